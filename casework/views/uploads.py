from collections.abc import Iterator
from decimal import Decimal
from functools import cached_property
from typing import Any

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.core.paginator import Paginator
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext_lazy as _

from casework.models import Upload
from casework.reconciling import reconciliations_of
from casework.selectors import uploads_for
from casework.services import uploads
from casework.upload_forms import AccountsForm, ReadingForm
from portal.access import Page
from portal.lists import ListPage
from portal.pages import FormPage
from portal.tables import Column, Table, to_own_page
from registry.roles import EVERYONE, PARTIES
from sheets import in_current_language
from sheets.answers import SETTINGS
from sheets.doubts.lines import COUNT_OR_NOT

PROBLEMS_A_PAGE = 100
PROBLEM_COLUMNS = (Column("cell", _("Cell")), Column("message", _("Problem")))


class UploadList(ListPage):
    roles = PARTIES
    title = _("Uploaded files")
    intro = _("Each file that your organisation has uploaded, as it came, and how it was read.")
    empty = _("No file has been uploaded yet. Files are uploaded from the page of the filing that needs them.")
    search_fields = ["document__name"]
    columns = (
        Column("document__name", _("File"), sort=True, link=to_own_page),
        Column("document__label", _("Contents")),
        Column("state", _("State"), sort=True, tone=lambda upload: upload.tone),
        Column("document__added_by__name", _("Uploaded by"), sort=True),
        Column("document__added_at", _("Date"), sort=True),
    )

    def get_queryset(self) -> QuerySet[Upload]:
        own = uploads_for(self.viewer).filter(document__owner=self.viewer.organisation)
        return own.select_related("document__added_by").defer("problems", "readings").order_by("-pk")


class UploadPage(FormPage):
    roles = EVERYONE
    template_name = "casework/upload.html"
    form_class = ReadingForm
    done_message = ""

    @cached_property
    def upload(self) -> Upload:
        return get_object_or_404(uploads_for(self.viewer), pk=self.kwargs["pk"])

    def get_form_kwargs(self) -> dict[str, Any]:
        return super().get_form_kwargs() | {"upload": self.upload, "suggest": True}

    def save(self, form: ReadingForm) -> str:
        return uploads.read_again(self.upload, self.viewer, form.chosen_options()).get_absolute_url()

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        upload = self.upload
        may_answer = uploads.may_answer(upload, self.viewer)
        can_reread = may_answer and not uploads.obstacle_to_rereading(upload)
        # An unknown value is listed at each of its cells, since the answer may be to correct them.
        problems = [
            problem
            for problem in upload.all_problems()
            if not (can_reread and problem.question and problem.question.option != "values")
        ]
        page = Paginator(problems, PROBLEMS_A_PAGE).get_page(self.request.GET.get("page"))
        context = super().get_context_data(**kwargs)
        readings = in_current_language(upload.readings)
        for column in (column for reading in readings for column in reading["unread_columns"]):
            for value in column.get("by_value", ()):
                name = f"answers.{value['name']}"
                value["field"] = context["form"][name] if can_reread and name in context["form"].filters else None
        unmapped = [own for own in upload.own_codes() if not own["account"]]
        return context | {
            "upload": upload,
            "is_own": upload.document.owner == self.viewer.organisation,
            "can_reread": can_reread,
            "is_waiting": upload.state == Upload.State.REFUSED and can_reread and all(one.question for one in problems),
            "page": page,
            "problems": Table(PROBLEM_COLUMNS, page.object_list),
            "readings": readings,
            "reconciliations": reconciliations_of(upload),
            "unmapped": unmapped,
            "unmapped_money": sum(Decimal(own.get("amount", 0)) for own in unmapped),
            "has_warnings": any(one.get("tone", "warn") != "info" for it in readings for one in it["warnings"]),
            "remembered": list(_remembered_names(upload)) if may_answer else [],
        }


class AccountsPage(UploadPage):
    template_name = "casework/upload_accounts.html"
    form_class = AccountsForm


def _remembered_names(upload: Upload) -> Iterator[tuple[str, object]]:
    """Each header and value of the organisation's own, with the label of what it means."""
    memory = uploads.memory_of(upload)
    known = memory.options
    columns = [column for reading in in_current_language(upload.readings) for column in reading["known_columns"]]
    labels = {column["key"]: column["label"] for column in columns}
    choices = {column["key"]: column["choices"] for column in columns}
    for header, key in known.columns.items():
        yield header, labels.get(key, key) or _("Not read")
    for key, meanings in known.values.items():
        for written, meant in meanings.items():
            if meant:
                yield written, dict(choices.get(key, ())).get(meant, meant)
    asked = {question.column: dict(question.choices) for it in upload.doubts() if (question := it.problem.question)}
    for options in memory.layouts.values():
        for question, label in SETTINGS.items():
            if answer := dict(question.choices).get(getattr(options, question.option)):
                yield str(label), answer
        for name, choice in options.answers.items():
            yield name, asked.get(name, COUNT_OR_NOT).get(choice, choice)


class ForgetOptions(Page):
    roles = PARTIES

    def post(self, request: HttpRequest, pk: int) -> HttpResponse:
        upload = get_object_or_404(uploads_for(self.viewer), document__owner=self.viewer.organisation, pk=pk)
        if not uploads.may_answer(upload, self.viewer):
            raise PermissionDenied
        uploads.forget(upload, self.viewer)
        messages.success(request, _("The next file of this kind will be read with no remembered answers."))
        return redirect(upload)
