"""What was approved or received before Veedor, where Veedor would have kept it in a case."""

from django.db import models

from casework.models import Imported
from declarations.rules.deadlines import FilingKind
from declarations.rules.fuel import Method, Movement, MovementKind
from declarations.rules.weekly import STYLE, Item
from figures.trace import Figure
from figures.units import FuelUnit
from portal.fields import ExactDecimalField, MoneyField, enum_field
from registry.models import Fuel, Organisation, Plant, Unit


class ImportedCim(Imported):
    unit = models.ForeignKey(Unit, models.PROTECT, related_name="+")
    amount = MoneyField()
    effective_on = models.DateField()


class ImportedMethod(Imported):
    agent = models.ForeignKey(Organisation, models.PROTECT, related_name="+")
    method = enum_field(Method)
    effective_on = models.DateField(null=True, help_text="Empty for the first.")


class ImportedMovement(Imported):
    """It prices the plant's fuel until the agent opens the inventory, which then begins with it."""

    plant = models.ForeignKey(Plant, models.PROTECT, related_name="+")
    fuel = models.ForeignKey(Fuel, models.PROTECT, related_name="+")
    day = models.DateField()
    kind = enum_field(MovementKind)
    quantity = ExactDecimalField()
    fuel_unit = enum_field(FuelUnit)
    unit_price = ExactDecimalField(null=True)
    heat_value = ExactDecimalField(null=True)
    reference = models.TextField(blank=True)

    class Meta:
        ordering = ["day", "pk"]

    @property
    def movement(self) -> Movement:
        figures = (self.quantity, self.unit_price, self.heat_value)
        kind, unit = MovementKind(self.kind), FuelUnit(self.fuel_unit)
        return Movement(self.day, kind, *figures, unit, self.reference, self.source)


class ImportedAssociatedCost(Imported):
    """For a unit of fuel. It holds until the agent records a period of that account."""

    plant = models.ForeignKey(Plant, models.PROTECT, related_name="+")
    fuel = models.ForeignKey(Fuel, models.PROTECT, related_name="+")
    account = models.CharField(max_length=3)
    value = ExactDecimalField()

    def figure(self, symbol: str) -> Figure:
        return Figure(Item.ASSOCIATED_COST.label, self.value, f"{STYLE.currency}/{symbol}", 4, self.origin.citation)


class ImportedFiling(Imported):
    """Says that a report reached the CND before Veedor. Its figures are not here."""

    agent = models.ForeignKey(Organisation, models.PROTECT, related_name="+")
    kind = enum_field(FilingKind)
    year = models.PositiveSmallIntegerField()
    quarter = models.PositiveSmallIntegerField(null=True)
    received_on = models.DateField()
    answered_on = models.DateField(null=True, help_text="When the CND met its term of review, if it has.")
