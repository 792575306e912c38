"""The agent's pages for filling in a draft."""

from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from casework.columns import finding_columns
from casework.views.acts import CaseFormPage
from casework.views.base import CasePage
from declarations.display.annual import factors_table
from declarations.display.books import books_context
from declarations.forms.drafts import BackingForm, FactorsForm, FileForm, GenerationForm, MaintenanceForm
from declarations.forms.sharing import SharingForm
from declarations.rules.sharing import Key
from declarations.selectors.annual_content import form_of, ledgers_of, missing_from, uploads_of
from declarations.selectors.unit_reviews import unit_reviews
from declarations.services.annual import drafts, files
from declarations.views.annual import InReport
from figures.findings import Severity
from portal.errors import RefusedError
from portal.exports import attachment
from portal.tables import Table
from registry.roles import AGENTS

FINDINGS_SHOWN = 15


class InDraft(InReport):
    roles = AGENTS

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        try:
            return super().dispatch(request, *args, **kwargs)
        except RefusedError as refusal:
            messages.error(request, str(refusal))
            return redirect(self.case)

    def back_url(self) -> str:
        return reverse("declarations:draft", args=[self.case.pk])


class DraftPage(InDraft, CasePage):
    template_name = "declarations/annual/draft.html"

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        if not (drafts.accepts_versions(self.report) and self.case.versions.filter(submitted_at=None).exists()):
            return redirect(self.case)
        return super().get(request, *args, **kwargs)

    def post(self, request: HttpRequest, pk: int) -> HttpResponse:
        if "discard" in request.POST:
            drafts.discard_draft(self.report, self.viewer)
            return redirect(self.case)
        if (chosen := request.POST.get("remove_maintenance", "")).isdecimal() and len(chosen) < 18:
            drafts.remove_maintenance(self.report, self.viewer, int(chosen))
        elif (chosen := request.POST.get("remove_ledger", "")).isdecimal() and len(chosen) < 18:
            drafts.remove_ledger(self.report, self.viewer, int(chosen))
        elif "remove_trial_balance" in request.POST:
            drafts.remove_trial_balance(self.report, self.viewer)
        else:
            drafts.begin_draft(self.report, self.viewer)
        return redirect(self.back_url())

    def contents(self) -> dict[str, Any]:
        form = FileForm(case=self.case, viewer=self.viewer)
        draft, missing = form.draft, dict[str, list[object]]()
        for part, message in missing_from(draft, self.report.methodology):
            missing.setdefault(str(part), []).append(message)
        return {
            "draft": draft,
            "form": form,
            "missing": missing,
            "uploads": uploads_of(draft)[:5],
            "reviews": (reviews := unit_reviews(draft)),
            "factors": factors_table(self.case, reviews),
            "files": ledgers_of(draft),
            "ledger_has_faults": any(one["severity"] != Severity.INFO for one in draft.backing.line_findings or ()),
            **books_context(self.case, draft, reviews),
            "maintenance": draft.maintenance_done.select_related("unit"),
            "findings": Table(
                finding_columns(self.case), draft.findings.all()[:FINDINGS_SHOWN], _("The checks have found nothing.")
            ),
            "further_findings": max(0, draft.findings.count() - FINDINGS_SHOWN),
        }


class FormDownload(InDraft):
    def get(self, request: HttpRequest, pk: int) -> HttpResponse:
        return attachment(*form_of(self.report, drafts.begin_draft(self.report, self.viewer)))


class DraftFormPage(InDraft, CaseFormPage):
    pass


class FilePage(DraftFormPage):
    form_class = FileForm
    title = _("Upload a file")
    submit_label = _("Upload and check")
    done_message = ""

    def get_initial(self) -> dict[str, Any]:
        return {"part": self.request.GET.get("part", "")}

    def save(self, form: FileForm) -> str:
        return files.upload_file(self.report, self.viewer, **form.cleaned_data).get_absolute_url()


class GenerationPage(DraftFormPage):
    form_class = GenerationForm
    template_name = "declarations/annual/generation.html"
    title = _("Monthly generation")
    intro = _("In MWh. Write 0 for a month with none: an empty month counts as missing.")

    def save(self, form: GenerationForm) -> str:
        drafts.set_generation(self.report, self.viewer, form.monthly())
        return self.back_url()


class FactorsPage(DraftFormPage):
    form_class = FactorsForm
    template_name = "declarations/annual/declare.html"
    title = _("Declared factors")
    intro = _(
        "A factor from incurred expenses should be the recomputed one. Expected costs need a supporting document."
    )

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        context = super().get_context_data(**kwargs)
        return context | {"factors": factors_table(self.case, unit_reviews(context["form"].draft))}

    def save(self, form: FactorsForm) -> str:
        drafts.set_factors(self.report, self.viewer, form.factors())
        return self.back_url()


class SharingPage(DraftFormPage):
    form_class = SharingForm
    template_name = "declarations/annual/sharing.html"
    title = _("Key for shared costs")
    intro = _("It splits the ledger's lines that name no unit. The CND sees the key and its effect on each factor.")

    def save(self, form: SharingForm) -> str:
        drafts.set_sharing(self.report, self.viewer, Key(form.cleaned_data["key"]), form.weights())
        return f"{self.back_url()}#sharing"


class MaintenancePage(DraftFormPage):
    form_class = MaintenanceForm
    title = _("Add maintenance carried out")

    def save(self, form: MaintenanceForm) -> str:
        drafts.add_maintenance(self.report, self.viewer, **form.cleaned_data)
        return self.back_url()


class BackingPage(DraftFormPage):
    form_class = BackingForm
    title = _("Audit and supporting documents")
    intro = _("You can save this in parts. The draft says what is still needed.")

    def save(self, form: BackingForm) -> str:
        drafts.set_backing(self.report, self.viewer, **form.cleaned_data)
        return self.back_url()
