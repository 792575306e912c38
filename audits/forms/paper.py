"""An annual report as the CND's staff transcribe it from paper."""

from datetime import date

from django import forms
from django.utils.translation import gettext_lazy as _

from audits.forms.disputes import PositionForm
from casework.common_forms import UnaskedPaperForm
from casework.forms import RemarksForm
from declarations.display.annual import per_mwh
from declarations.forms.paper import Transcription
from declarations.rules.annual import DeclaredFrom, Opinion
from declarations.rules.ledger import Scope
from declarations.selectors.annual import reporting_units, years_of
from declarations.selectors.imported import imported_receipt
from figures.markets import Market
from figures.technology import Technology
from portal.fields import choices_of
from registry.models import Organisation
from registry.roles import Party
from registry.selectors import organisations_in


class PaperReportForm(Transcription, RemarksForm):
    keyed_fields = {
        "declared": "The declared factor, by the unit's id.",
        "declared_from": "`incurred`, `expected` or `special_case`, by the unit's id.",
        "expenses": "The year's eligible expenses, by the unit's id and the account, as in `7:553`.",
        "mwh": "By the unit's id and the month, as in `7:12`.",
    }

    audit_firm = forms.ModelChoiceField(Organisation.objects.none(), label=_("Audit firm"), required=False)
    opinion = forms.ChoiceField(
        label=_("Kind of opinion"), choices=[("", "---------"), *choices_of(Opinion)], required=False
    )

    def prepare(self) -> None:
        report = self.case.annual_report
        units = {(unit.pk, name): unit for name, unit in reporting_units(report.agent, report.year).items()}
        if report.received_at is None and (earlier := imported_receipt(report.agent_id, report.year)):
            self.initial["received_on"] = earlier.received_on
        years = years_of(units.values(), report.year)
        self.limit("audit_firm", organisations_in(Market.PANAMA, Party.AUDIT_FIRM).filter(is_recognised=True))
        for pk, name in units:
            ground = forms.ChoiceField(
                label=f"{name}: {_('Based on')}", choices=choices_of(DeclaredFrom), initial=DeclaredFrom.INCURRED.value
            )
            self.add_keyed("declared_from", [(str(pk), ground)])
        factor = per_mwh(_("Declared factor"))
        self.add_grid(_("Declared factors"), "declared", {name: {str(factor): str(pk)} for pk, name in units})
        scopes = {key: Scope(report.year, Technology(it.technology), report.methodology) for key, it in units.items()}
        self.add_expenses({key: scope.accounts for key, scope in scopes.items()})
        self.add_generation({key: years[key[0]].months_in_service for key in units}, "{unit}:{month}")

    def first_possible_day(self) -> date:
        return date(self.case.annual_report.year + 1, 1, 1)


class PaperPositionForm(UnaskedPaperForm, PositionForm):
    pass
