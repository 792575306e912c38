from django.db import models
from django.utils.translation import gettext_lazy as _

from casework.models import Case, Document, OfCase
from casework.triggers import ALWAYS
from declarations.models.imported import ImportedMovement
from declarations.rules.fuel import Movement, MovementKind
from declarations.rules.fuel_price import FuelAccounts
from figures.units import FuelUnit
from portal.fields import ExactDecimalField, MoneyField, enum_field
from portal.models import WithPage
from registry.models import Fuel, Plant


class FuelStock(WithPage):
    """One plant's inventory of one fuel. Its case logs every entry."""

    page_route = "declarations:stock"
    case = models.OneToOneField(Case, models.PROTECT, primary_key=True, related_name="fuel_stock")
    plant = models.ForeignKey(Plant, models.PROTECT, related_name="+", verbose_name=_("Plant"))
    fuel = models.ForeignKey(Fuel, models.PROTECT, related_name="+", verbose_name=_("Fuel"))

    class Meta:
        ordering = ["plant__name", "fuel__name"]
        constraints = [models.UniqueConstraint(fields=["plant", "fuel"], name="one_stock_of_a_fuel_in_a_plant")]

    def __str__(self) -> str:
        return f"{self.plant} · {self.fuel}"

    @property
    def measure(self) -> FuelUnit:
        return FuelUnit(self.fuel.measure)


class FuelMovement(models.Model):
    """Kept as it was entered. A wrong one is voided, never edited."""

    frozen_when = "{row}.voided_at IS NOT NULL"

    stock = models.ForeignKey(FuelStock, models.PROTECT, related_name="movements")
    day = models.DateField(_("Date"))
    kind = enum_field(MovementKind, _("Kind of movement"))
    quantity = ExactDecimalField(_("Quantity"))
    fuel_unit = enum_field(FuelUnit, _("Unit of measure"))
    unit_price = ExactDecimalField(_("Unit price"), null=True, blank=True)
    heat_value = ExactDecimalField(_("Heat value"), null=True, blank=True)
    reference = models.TextField(_("Lot or document"), blank=True)
    source = models.TextField(blank=True, help_text="The file and cell that it came from.")
    evidence = models.ForeignKey(Document, models.PROTECT, null=True, related_name="+")
    imported = models.ForeignKey(ImportedMovement, models.PROTECT, null=True, editable=False, related_name="+")
    entry = models.PositiveIntegerField(help_text="The same for the movements that one act added.")
    recorded_at = models.DateTimeField()
    voided_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["day", "pk"]

    def __str__(self) -> str:
        return f"{self.day} · {MovementKind(self.kind).label} · {self.quantity} {FuelUnit(self.fuel_unit).symbol}"

    @property
    def movement(self) -> Movement:
        figures = (self.quantity, self.unit_price, self.heat_value)
        kind, unit = MovementKind(self.kind), FuelUnit(self.fuel_unit)
        return Movement(self.day, kind, *figures, unit, self.reference, self.source, self.pk)


class AccountsPeriod(models.Model):
    """The fuel accounts of one period. A later entry of the same account and last day replaces it."""

    frozen_when = ALWAYS

    stock = models.ForeignKey(FuelStock, models.PROTECT, related_name="accounts")
    first_day = models.DateField(_("First day"))
    last_day = models.DateField(_("Last day"))
    account = models.CharField(_("Account"), max_length=3)
    total = MoneyField(_("Total of the account"))
    from_inventory = MoneyField(_("Charged from account 151"))
    quantity = ExactDecimalField(_("Quantity transferred"))
    recorded_at = models.DateTimeField()

    class Meta:
        ordering = ["-last_day", "-pk"]

    def __str__(self) -> str:
        return f"{self.first_day} – {self.last_day}"

    @property
    def figures(self) -> FuelAccounts:
        return FuelAccounts(self.account, self.total, self.from_inventory, self.quantity, str(self))


class SupportDemand(OfCase):
    """The CND's demand that an agent document the price it declared for a period."""

    case = models.OneToOneField(Case, models.PROTECT, primary_key=True, related_name="support_demand")
    plant = models.ForeignKey(Plant, models.PROTECT, related_name="+", verbose_name=_("Plant"))
    fuel = models.ForeignKey(Fuel, models.PROTECT, related_name="+", verbose_name=_("Fuel"))
    first_day = models.DateField(_("First day"))
    last_day = models.DateField(_("Last day"))
