"""Reading, editing and importing a tender's terms."""

from functools import cached_property
from typing import Any

from django.conf import settings
from django.contrib import messages
from django.forms import BaseFormSet
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from casework.services import acts
from casework.views.base import CasePage
from evaluations.display.terms import terms_sections
from evaluations.formats.terms_gaps import gaps_in
from evaluations.formats.terms_tables import TABLES, TermsTable, place_of
from evaluations.forms.tenders import FileForm, line_formset, suggestions
from evaluations.services.terms import upload_tables
from evaluations.states import TenderState
from evaluations.views.base import InTenderCase
from portal.errors import RefusedError
from portal.pages import FormPage
from registry.roles import STAFF
from sheets import ReadError

_SPARE_FIELDS = 50


class TermsTab(InTenderCase, CasePage):
    template_name = "evaluations/terms.html"

    def contents(self) -> dict[str, Any]:
        document, is_draft = self.tender.terms_document(), self.case.state == TenderState.DRAFT
        return {
            "tender": self.tender,
            "sections": terms_sections(document),
            "editable": is_draft and self.viewer.is_operator,
            "gaps": gaps_in(document) if is_draft else [],
            "signs_before_closing": is_draft
            and document["parameters"]["signing_date"] < self.tender.closes_at.date().isoformat(),
        }


class TableEditor(InTenderCase, CasePage):
    roles = STAFF
    template_name = "evaluations/table_editor.html"

    @cached_property
    def table(self) -> TermsTable:
        if self.kwargs["table"] not in TABLES:
            raise Http404
        return TABLES[self.kwargs["table"]]

    def back_url(self) -> str:
        return reverse("evaluations:terms", args=[self.case.pk])

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        lines = self.table.cells(self.tender.terms_document())
        if self.case.state != TenderState.DRAFT:
            return redirect(self.back_url())
        if len(lines) * (len(self.table.layout.columns) + 1) + _SPARE_FIELDS > settings.DATA_UPLOAD_MAX_NUMBER_FIELDS:
            messages.info(request, _("This table is too long for a form. Export it, change it and import it."))
            return redirect(self.back_url())
        return self._show(line_formset(self.table)(initial=lines))

    def post(self, request: HttpRequest, **_path: Any) -> HttpResponse:
        formset = line_formset(self.table)(request.POST)
        if not formset.is_valid():
            return self._show(formset, *map(str, formset.non_form_errors()))
        kept = [form for form in formset if form not in formset.deleted_forms and form.has_changed()]
        keys = [column.key for column in self.table.layout.columns]
        data = {"table": self.table.key, "lines": [{key: form.cleaned_data[key] for key in keys} for form in kept]}
        sent = request.POST.get("revision", "")
        try:
            acts.perform(
                self.case, "set_table", self.viewer, data, revision=int(sent[:9]) if sent.isdecimal() else None
            )
        except RefusedError as refusal:
            return self._show(formset, str(refusal))
        except ReadError as error:
            placed = [(*place_of(problem), str(problem.message)) for problem in error.problems]
            for index, key, message in placed:
                if index is not None:
                    kept[index].add_error(key if key in keys else keys[0], message)
            return self._show(formset, *(message for index, _key, message in placed if index is None))
        messages.success(request, _("Saved."))
        return redirect(request.path if "more" in request.POST else self.back_url())

    def _show(self, formset: BaseFormSet[Any], *errors: str) -> HttpResponse:
        headers = [self.table.header(column) for column in self.table.layout.columns]
        grid = {"headers": [*headers, *[_("Remove")] * formset.can_delete], "rows": list(enumerate(formset))}
        lists = suggestions(self.table, self.tender.terms_document())
        return self.render_to_response(self.get_context_data(formset=formset, errors=errors, lists=lists, **grid))


class ImportTerms(InTenderCase, FormPage):
    roles = STAFF
    form_class = FileForm
    title = _("Import tables")
    intro = _("Each table in the file replaces the tender's own. The export shows their sheets and columns.")
    submit_label = _("Upload")
    done_message = ""

    def save(self, form: FileForm) -> str:
        return upload_tables(self.tender, self.viewer, form.cleaned_data["file"]).get_absolute_url()
