"""Rulings, the decision, the award and the days cut."""

from datetime import date
from typing import Any

from django import forms
from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from casework.forms import ActForm
from evaluations.display.merit import COLUMNS, merit_summary
from evaluations.formats.tender_json import LARGEST_BENEFIT
from evaluations.formats.values import YEARS
from evaluations.forms.fields import amount_field
from evaluations.models import Bid
from evaluations.rules.year import DAYS
from evaluations.selectors import latest_ranking, opened_bids, penalties_of
from portal.display import day
from portal.forms import FileField, text_area
from portal.inputs import DayField, SeveralRowsField
from portal.tables import Table


class RulingForm(ActForm):
    offer = forms.ModelChoiceField(Bid.objects.none(), label=_("Offer"))
    text = text_area(_("Reason"))

    def prepare(self) -> None:
        self.limit("offer", self.eligible(opened_bids(self.case.tender)))
        self.order_fields(["offer", "benefit"])

    def eligible(self, bids: QuerySet[Bid]) -> QuerySet[Bid]:
        return bids.filter(exclusion=None)


class SimulatedBenefitForm(RulingForm):
    benefit = amount_field(_("Annual benefit (USD)"), decimal_places=2, max_value=LARGEST_BENEFIT)
    file = FileField(label=_("Results of the simulation"))


class FinalBenefitForm(RulingForm):
    benefit = amount_field(
        _("Annual benefit (USD)"),
        decimal_places=2,
        max_value=LARGEST_BENEFIT,
        required=False,
        help_text=_("Leave it empty to count the method's own."),
    )
    file = FileField(label=_("Results of the simulation"), required=False)


class RestoreBenefitForm(RulingForm):
    def eligible(self, bids: QuerySet[Bid]) -> QuerySet[Bid]:
        return bids.exclude(replacement=None)


class ReadmitForm(RulingForm):
    def eligible(self, bids: QuerySet[Bid]) -> QuerySet[Bid]:
        return bids.exclude(exclusion=None)


class TieForm(RulingForm):
    def eligible(self, bids: QuerySet[Bid]) -> QuerySet[Bid]:
        return bids.filter(placings__ranking=latest_ranking(self.case.tender), placings__is_tied=True)


class DecisionForm(ActForm):
    qualified = SeveralRowsField(
        Bid.objects.none(), label=_("Offers that qualify"), required=False, widget=forms.CheckboxSelectMultiple
    )
    none_qualifies = forms.BooleanField(label=_("No offer qualifies"), required=False)
    text = text_area(_("Grounds"), help_text=_("Every bidder reads them in its notice."))

    def prepare(self) -> None:
        self.ranking = latest_ranking(self.case.tender)
        self.limit("qualified", Bid.objects.filter(placings__ranking=self.ranking).order_by("placings__rank"))

    def clean(self) -> dict[str, Any]:
        cleaned = super().clean()
        if cleaned.pop("none_qualifies") == bool(cleaned.get("qualified")) and "qualified" in cleaned:
            self.add_error("qualified", _("Choose the offers that qualify, or say that none does."))
        return cleaned

    def preview_context(self) -> dict[str, Any]:
        summary = merit_summary(self.ranking)
        return summary | {"merit": Table(COLUMNS, summary["placings"], _("No offer is on the merit list."))}


class AwardForm(ActForm):
    supply_starts_on = DayField(
        label=_("Start of supply"), help_text=_("The contract's annual periods run from this day.")
    )
    text = text_area(_("Grounds"))

    def clean_supply_starts_on(self) -> date:
        start: date = self.cleaned_data["supply_starts_on"]
        if start.year not in YEARS:
            raise forms.ValidationError(forms.DateField.default_error_messages["invalid"])
        return start


class DaysForm(ActForm):
    first_day = DayField(label=_("First day cut"))
    last_day = DayField(label=_("Last day cut"))
    text = text_area(_("Reason"))

    def clean(self) -> dict[str, Any]:
        cleaned = super().clean()
        if not self.errors and not 0 <= (cleaned["last_day"] - cleaned["first_day"]).days <= sum(DAYS):
            self.add_error("last_day", _("The last day must be within a year from the first."))
        return cleaned


class CutsForm(DaysForm):
    overcost = amount_field(
        _("Substitution overcost (USD/MMBtu)"),
        required=False,
        help_text=_("For each of those days. Record a day again to add or correct it."),
    )
    text = text_area(_("Remarks"), required=False)
    field_order = ["first_day", "last_day", "overcost"]


class PenaltyForm(ActForm):
    period = forms.TypedChoiceField(
        label=_("Annual period"), coerce=date.fromisoformat, help_text=_("By its first day.")
    )
    text = text_area(_("Remarks"), required=False)

    def prepare(self) -> None:
        periods = reversed(penalties_of(self.case.bid))
        choices = [(one.first_day.isoformat(), f"{day(one.first_day)} – {day(one.last_day)}") for one in periods]
        self.fields["period"].choices = choices  # type: ignore[attr-defined]
