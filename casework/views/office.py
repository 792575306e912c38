"""An office's own pages: a colleague's draft, the numbering of its letters, and handing cases over."""

from functools import cached_property
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils.datastructures import MultiValueDict
from django.utils.translation import gettext_lazy as _

from casework.desk.drafts import read_draft
from casework.display import rehearsal_context
from casework.forms import NumberingForm, ReassignForm
from casework.models import ActDraft, Numbering
from casework.selectors import drafts_for
from casework.services.cases import reassign
from casework.services.numbering import upcoming, written
from casework.services.typed import held_documents
from portal.inputs import is_an_id
from portal.locale import today
from portal.pages import FormPage, TemplatePage
from portal.tables import Column, Table
from registry.models import User
from registry.roles import PARTIES, REGULATORS, STAFF, SUPERVISORS

OFFICE_HEADS = SUPERVISORS | REGULATORS


class ActDraftPage(TemplatePage):
    roles = PARTIES
    title = _("Draft")
    template_name = "casework/act_draft.html"

    @cached_property
    def draft(self) -> ActDraft:
        return get_object_or_404(drafts_for(self.viewer), pk=self.kwargs["pk"])

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        draft, reading = self.draft, read_draft(self.draft, self.viewer)
        held = held_documents(MultiValueDict(draft.typed), self.viewer)
        context = {
            "draft": draft,
            "faults": reading.faults,
            "texts": [text for name in ("subject", "text", "reason") for text in draft.typed.get(name, ()) if text],
            "files": [document for documents in held.values() for document in documents],
            "may_continue": self.viewer.role in draft.act.roles and draft.case.state in draft.act.sources,
        }
        shown = rehearsal_context(reading.rehearsal) if reading.rehearsal else {}
        return super().get_context_data(**kwargs) | context | shown

    def post(self, request: HttpRequest, pk: int) -> HttpResponse:
        self.draft.delete()
        messages.success(request, str(_("The draft was discarded.")))
        return redirect(self.draft.case)


def series_of(viewer: User) -> list[dict[str, Any]]:
    rows, year = [], today().year
    for series in Numbering.Series:
        pattern, number = upcoming(viewer.employer, series, year)
        row = {"series": series.value, "label": series.label, "pattern": pattern, "next_number": number}
        rows.append(row | {"next_notice": written(pattern, number, year)})
    return rows


class NumberingPage(FormPage):
    roles = OFFICE_HEADS
    form_class = NumberingForm
    template_name = "casework/numbering.html"
    title = _("Numbering of letters")
    intro = _("Receipts are numbered with the letters until you give them a pattern. Issued numbers never change.")
    back_route = "casework:notices"

    def series(self) -> Table:
        columns = (
            Column("label", _("Series")),
            Column("pattern", _("Pattern")),
            Column("next_notice", _("Next number")),
        )
        return Table(columns, series_of(self.viewer))

    def save(self, form: NumberingForm) -> str:
        form.commit()
        return reverse("casework:numbering")


class ReassignPage(FormPage):
    """`?of=` ticks one person's cases, or with `null` those that nobody has, and lists no others."""

    roles = STAFF
    form_class = ReassignForm
    title = submit_label = _("Reassign cases")
    done_message = _("The cases were reassigned.")
    back_route = "casework:workload"

    def get_form(self, form_class: Any = None) -> ReassignForm:
        form: ReassignForm = super().get_form(form_class)
        holder = self.request.GET.get("of", "")
        if not form.is_bound and (holder == "null" or is_an_id(holder)):
            held = form.open_cases.filter(assignee=None if holder == "null" else int(holder)).order_by("pk")
            form.limit("cases", held)
            form.initial["cases"] = list(held)
        return form

    def save(self, form: ReassignForm) -> str:
        reassign(form.cleaned_data["cases"], self.viewer, form.cleaned_data["assignee"])
        return self.back_url()
