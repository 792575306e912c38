"""The forms of the acts from ordering an audit to ASEP's decision."""

from typing import Any

from django import forms
from django.utils.text import format_lazy
from django.utils.translation import gettext_lazy as _

from audits.display.reports import fallback_previews, proposals_table, results_table
from audits.forms.review import ShowsFigures, TermForm
from audits.selectors.disputes import audit_results, disputed_results, last_proposals
from audits.selectors.review import current_version
from casework.forms import ActForm, ReasonForm, RemarksForm
from declarations.display.annual import factors_table
from declarations.display.governing import governing_table
from declarations.forms.fields import factor_field
from declarations.rules.weekly import STYLE
from declarations.selectors.factors import awaiting_outcome
from declarations.selectors.governing import FactorRecord
from declarations.selectors.unit_reviews import unit_reviews
from figures.markets import Market
from portal.forms import FileField, text_area
from portal.inputs import NumberField
from portal.locale import today
from registry.models import Organisation
from registry.roles import Party
from registry.selectors import organisations_in

USUAL_AUDIT_DAYS = 45


class OrderAuditForm(ShowsFigures, TermForm):
    days = USUAL_AUDIT_DAYS
    field_order = ["firm"]

    firm = forms.ModelChoiceField(
        Organisation.objects.none(),
        label=_("Audit firm"),
        help_text=_("One that the administrator has registered as recognised. It will see this case's filings."),
    )

    def prepare(self) -> None:
        super().prepare()
        self.limit("firm", organisations_in(Market.PANAMA, Party.AUDIT_FIRM).filter(is_recognised=True))
        self.fields["text"].label = _("Grounds and scope of the audit")
        self.fields["answer_by"].label = _("Results due by")


class ResultsForm(ActForm):
    keyed_fields = {
        "audited": "The audited factor of every unit, by the unit's id.",
        "accounts": "Optional: the audited eligible amounts, by the unit's id and the account, as in `7:553`.",
    }

    report_file = FileField(label=_("Audit report"))
    text = text_area(_("Remarks"), required=False)

    def prepare(self) -> None:
        own = self.fields
        self.fields = {}
        for unit in current_version(self.case).unit_reports.all():
            label = format_lazy("{}: {}", unit.name, _("Audited factor"))
            self.add_keyed("audited", [(str(unit.unit_id), factor_field(label))])
            self.add_keyed(
                "accounts",
                [(f"{unit.unit_id}:{account}", _amount_field(unit.name, account)) for account in unit.scope.accounts],
            )
        self.fields |= own

    def preview_context(self) -> dict[str, Any]:
        return {"factors": factors_table(self.case, unit_reviews(current_version(self.case)))}


def _amount_field(unit: str, account: str) -> NumberField:
    label = _("%(unit)s: eligible expenses in account %(account)s (%(currency)s)")
    named = label % {"unit": unit, "account": account, "currency": STYLE.currency}
    return NumberField(label=named, required=False, max_digits=15, decimal_places=2)


class ShowsResults(ActForm):
    def preview_context(self) -> dict[str, Any]:
        return {"results": results_table(audit_results(self.case))}


class InformationForm(ShowsResults, TermForm):
    pass


class AgreementForm(ShowsResults, TermForm):
    keyed_fields = {"factors": "The proposed factor of every unit that is past the tolerance, by the unit's id."}

    def prepare(self) -> None:
        super().prepare()
        own = self.fields
        self.fields = {}
        for result in disputed_results(self.case):
            label = format_lazy("{}: {}", result.unit_report.name, _("Proposed factor"))
            self.add_keyed("factors", [(str(result.unit_report.unit_id), factor_field(label))])
        self.fields |= own


class EscalateForm(ActForm):
    text = text_area(_("Why no agreement was reached"), help_text=_("Both ASEP and the agent will read it."))

    def preview_context(self) -> dict[str, Any]:
        technologies = [result.unit_report.technology for result in disputed_results(self.case)]
        return {
            "results": results_table(audit_results(self.case)),
            "fallbacks": fallback_previews(self.case.annual_report, technologies, today()),
        }


class NotFiledForm(RemarksForm):
    def preview_context(self) -> dict[str, Any]:
        report, record = self.case.annual_report, FactorRecord()
        answers = awaiting_outcome(report, max(today(), report.valid_from), record)
        return {"factors": governing_table(record, answers, self.viewer)}


class ShowsProposals(ActForm):
    def preview_context(self) -> dict[str, Any]:
        return {"proposals": proposals_table(last_proposals(self.case), self.viewer)}


class ConsentForm(ShowsProposals, RemarksForm):
    pass


class DissentForm(ShowsProposals, ReasonForm):
    pass
