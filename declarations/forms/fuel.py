from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from casework.forms import ActForm
from declarations.formats.fuel import entry_faults, movement_faults
from declarations.forms.fields import term_field
from declarations.models import FuelMovement
from declarations.rules.accounts import FUEL_ACCOUNTS
from declarations.rules.fuel import Movement, MovementKind
from declarations.selectors.fuel import accounts_of, lots_without_evidence, standing_movements, units_burning
from figures.calendars import ONE_DAY, add_months
from figures.markets import Market
from figures.units import FuelUnit
from portal.display import day, number
from portal.fields import choices_of
from portal.forms import FileField, Form, text_area
from portal.inputs import DayField, SeveralRowsField, number_field, require_order
from portal.locale import today
from registry.models import Fuel, Plant
from registry.selectors import plants_for


class StockForm(Form):
    plant = forms.ModelChoiceField(Plant.objects.none(), label=_("Plant"))
    fuel = forms.ModelChoiceField(Fuel.objects.all(), label=_("Fuel"))

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        plants = plants_for(self.viewer).filter(organisation__market=Market.PANAMA)
        self.limit("plant", plants)
        if len(plants) == 1:
            self.initial.setdefault("plant", plants[0].pk)

    def clean(self) -> dict[str, Any]:
        data = super().clean()
        if data.get("plant") and data.get("fuel") and not units_burning(data["plant"], data["fuel"]).exists():
            self.add_error("fuel", _("No unit of this plant is registered with this fuel."))
        return data


class MovementForm(ActForm):
    date = DayField(_("Date"))
    kind = forms.ChoiceField(label=_("Kind of movement"), choices=choices_of(MovementKind))
    quantity = number_field(_("Quantity"))
    fuel_unit = forms.ChoiceField(
        label=_("Unit of measure"),
        choices=choices_of(FuelUnit),
        initial="",
        help_text=_("The quantity, the price and the heat value are all in this unit."),
    )
    unit_price = number_field(_("Unit price"), required=False, help_text=_("For opening stock and receipts, in B/."))
    heat_value = number_field(_("Heat value"), required=False, help_text=_("For opening stock and receipts, in BTU."))
    reference = forms.CharField(label=_("Lot or document"), required=False, max_length=200)
    evidence = FileField(
        label=_("Evidence of a lot's heat value"),
        required=False,
        help_text=_("The supplier's or the laboratory's certificate."),
    )

    def prepare(self) -> None:
        self.measure = self.case.fuel_stock.measure
        alike = [pair for pair in choices_of(FuelUnit) if FuelUnit(pair[0]).dimension is self.measure.dimension]
        self.fields["fuel_unit"].choices = alike  # type: ignore[attr-defined]
        self.initial = {"fuel_unit": self.measure.value, "kind": MovementKind.RECEIPT.value, **self.initial}

    def clean(self) -> dict[str, Any]:
        data = super().clean()
        if self.errors:
            return data
        kind, unit = MovementKind(data["kind"]), FuelUnit(data["fuel_unit"])
        figures = (data["quantity"], data["unit_price"], data["heat_value"])
        movement = Movement(data["date"], kind, *figures, unit, data["reference"])
        for key, message in (*movement_faults(movement, self.measure), *entry_faults(movement, self.measure, today())):
            self.add_error(key, str(message))
        for key in () if kind.is_lot else ("unit_price", "heat_value", "evidence"):
            if data.get(key):
                self.add_error(key, _("An issue takes this from the stock. Leave it empty."))
        return {"movement": movement, "evidence": data.get("evidence")}


class _MovementsField(SeveralRowsField):
    def label_from_instance(self, row: FuelMovement) -> str:
        quantity = f"{number(row.quantity)} {FuelUnit(row.fuel_unit).symbol}"
        return " · ".join(filter(None, (day(row.day), quantity, row.reference)))


class VoidForm(ActForm):
    movements = _MovementsField(FuelMovement.objects.none(), label=_("Movements"), widget=forms.MultipleHiddenInput)
    whole_file = forms.BooleanField(label=_("Also void every movement that came in the same file"), required=False)
    text = text_area(_("Reason"))

    def prepare(self) -> None:
        self.standing = standing_movements(self.case.fuel_stock)
        self.limit("movements", self.standing)

    def preview_context(self) -> dict[str, Any]:
        chosen = [pk for pk in self["movements"].value() or () if str(pk).isdecimal() and len(str(pk)) < 19]
        return {"chosen": self.standing.filter(pk__in=chosen)}


class EvidenceForm(ActForm):
    movements = _MovementsField(
        FuelMovement.objects.none(), label=_("Lots that it covers"), widget=forms.CheckboxSelectMultiple
    )
    evidence = FileField(
        label=_("Evidence of a lot's heat value"), help_text=_("The supplier's or the laboratory's certificate.")
    )

    def prepare(self) -> None:
        self.limit("movements", lots_without_evidence(self.case.fuel_stock))


class AccountsForm(ActForm):
    first_day = DayField(_("First day"))
    last_day = DayField(_("Last day"))
    account = forms.ChoiceField(
        label=_("Account"),
        choices=[(account, account) for account in sorted(FUEL_ACCOUNTS)],
        help_text=_("501 for steam plants; 547 for gas turbines, engines and combined cycles."),
    )
    total = number_field(_("Total of the account"), places=2, help_text="B/.")
    from_inventory = number_field(_("Charged from account 151"), places=2, help_text="B/.")
    quantity = number_field(_("Quantity transferred"))

    def prepare(self) -> None:
        stock = self.case.fuel_stock
        if accounts := accounts_of(stock):
            self.fields["account"].choices = [(it, it) for it in accounts]  # type: ignore[attr-defined]
            self.initial.setdefault("account", accounts[0])
        self.fields["quantity"].help_text = str(stock.measure.label)
        this_month = today().replace(day=1)
        self.initial = {"first_day": add_months(this_month, -1), "last_day": this_month - ONE_DAY, **self.initial}

    def clean(self) -> dict[str, Any]:
        data = super().clean()
        require_order(self)
        if data.get("last_day") and data["last_day"] > today():
            self.add_error("last_day", _("The period must have ended."))
        if data.get("quantity") == 0:
            self.add_error("quantity", _("The value must be greater than zero."))
        if not self.errors and data["total"] < data["from_inventory"]:
            self.add_error(
                "total", _("The account's total includes the charge from account 151, so it cannot be less.")
            )
        return data


class DemandForm(StockForm):
    first_day = DayField(_("First day"))
    last_day = DayField(_("Last day"))
    answer_by = term_field()
    text = text_area(_("What must be documented"))

    def clean(self) -> dict[str, Any]:
        data = super().clean()
        require_order(self)
        return data


class DemandMoreForm(ActForm):
    answer_by = term_field()
    text = text_area(_("What must be documented"))


class SupportForm(ActForm):
    text = text_area(_("Explanation"))
    evidence = FileField(label=_("Supporting document"), help_text=_("Several documents can go in one zip file."))
