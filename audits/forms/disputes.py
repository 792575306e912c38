"""The forms of the acts from ordering an audit to ASEP's decision."""

from decimal import Decimal
from typing import Any

from django import forms
from django.utils.text import format_lazy
from django.utils.translation import gettext_lazy as _

from audits.display.reports import (
    escalation_context,
    fallback_previews,
    proposals_context,
    results_table,
)
from audits.forms.review import ShowsFigures, TermForm
from audits.selectors.disputes import audit_results, disputed_results, last_proposals
from audits.selectors.review import current_version
from casework.common_forms import attachments_field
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


class CorrectionForm(ResultsForm):
    report_file = FileField(
        label=_("Audit report"), required=False, help_text=_("Leave it empty if the report itself does not change.")
    )
    text = text_area(_("What was wrong"))

    def prepare(self) -> None:
        super().prepare()
        for result in audit_results(self.case):
            unit = result.unit_report.unit_id
            self.initial.setdefault(f"audited.{unit}", result.audited)
            for account, amount in result.by_account.items():
                self.initial.setdefault(f"accounts.{unit}:{account}", Decimal(amount))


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
    text = text_area(_("The CND's grounds"), help_text=_("Both ASEP and the agent will read it."))

    def preview_context(self) -> dict[str, Any]:
        disputed = disputed_results(self.case)
        technologies = [result.unit_report.technology for result in disputed]
        fallbacks = fallback_previews(self.case.annual_report, technologies, today())
        values = {str(fallback.technology): fallback.figure.value for fallback in fallbacks}
        rewards = (result.reward_in(values[result.unit_report.technology] or Decimal(0)) for result in disputed)
        results = results_table(audit_results(self.case))
        return {"results": results, "fallbacks": fallbacks, "would_reward": list(filter(None, rewards))}


class NotFiledForm(RemarksForm):
    def preview_context(self) -> dict[str, Any]:
        report, record = self.case.annual_report, FactorRecord()
        answers = awaiting_outcome(report, max(today(), report.valid_from), record)
        return {"factors": governing_table(record, answers, self.viewer)}


class ShowsProposals(ActForm):
    def preview_context(self) -> dict[str, Any]:
        return proposals_context(last_proposals(self.case), self.viewer)


class ConsentForm(ShowsProposals, RemarksForm):
    pass


class DissentForm(ShowsProposals, ReasonForm):
    pass


class _BeforeRegulator(ActForm):
    def preview_context(self) -> dict[str, Any]:
        return escalation_context(self.case, self.viewer)


class NoObjectionForm(_BeforeRegulator, RemarksForm):
    resolution = FileField(label=_("ASEP's resolution"), required=False, help_text=_("It goes to the CND alone."))


class ObjectionForm(NoObjectionForm):
    text = text_area(_("Reason"))


class RegulatorsRequestForm(_BeforeRegulator, TermForm):
    of = forms.ChoiceField(
        label=_("Addressed to"),
        choices=[
            (Party.OPERATOR.value, _("The CND alone")),
            (Party.AGENT.value, _("The agent, with a copy to the CND")),
        ],
        initial=Party.OPERATOR.value,
        widget=forms.RadioSelect,
        help_text=_("The agent must not learn whose factor the fallback is."),
    )
    field_order = ["of"]


class PositionForm(ActForm):
    text = text_area(_("Text of the letter"))
    attachments = attachments_field()


class InformRegulatorForm(_BeforeRegulator, PositionForm):
    copy_agent = forms.BooleanField(label=_("Copy it to the agent: it says nothing of other agents"), required=False)
