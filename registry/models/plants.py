from datetime import date
from decimal import Decimal
from typing import Any, cast

from django.core.validators import MinValueValidator
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from figures.markets import Market
from figures.technology import Technology
from figures.units import FuelUnit
from portal.fields import ExactDecimalField, enum_field
from portal.models import WithPage
from registry.models.organisations import Organisation
from registry.rules import Amendment

_POSITIVE_MW = MinValueValidator(Decimal("0.001"))


class Fuel(models.Model):
    name = models.CharField(_("Name"), max_length=80, unique=True)
    measure = enum_field(FuelUnit, _("Unit of measure"))

    class Meta:
        ordering = ["name"]

    def __str__(self) -> str:
        return self.name


class Plant(WithPage):
    page_route = "registry:plant"
    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="plants", verbose_name=_("Agent"))
    name = models.CharField(_("Name"), max_length=120)
    location = models.CharField(_("Location"), max_length=200, blank=True)

    class Meta:
        ordering = ["name"]
        constraints = [
            models.UniqueConstraint(
                fields=["organisation", "name"],
                name="one_plant_name_for_an_agent",
                violation_error_message=_("This name is already registered."),
            )
        ]

    def __str__(self) -> str:
        return self.name


class Unit(WithPage):
    """A generating unit, or a joint group of them. Costs are declared for whichever is in no group."""

    page_route = "registry:unit"
    plant = models.ForeignKey(Plant, models.PROTECT, related_name="units", verbose_name=_("Plant"))
    code = models.CharField(_("Code"), max_length=30, help_text=_("As the agent's files write it, such as M1."))
    technology = enum_field(Technology, _("Technology"))
    capacity_mw = ExactDecimalField(_("Capacity (MW)"), validators=[_POSITIVE_MW])
    fuel = models.ForeignKey(Fuel, models.PROTECT, related_name="+", verbose_name=_("Base fuel"))
    other_fuels = models.ManyToManyField(Fuel, blank=True, related_name="+", verbose_name=_("Other fuels"))
    in_service_on = models.DateField(_("In service since"))
    retired_on = models.DateField(_("Retired on"), null=True, blank=True)
    is_group = models.BooleanField(_("Joint generating group"), default=False)
    group = models.ForeignKey(
        "self", models.PROTECT, null=True, blank=True, related_name="members", verbose_name=_("Member of the group")
    )
    predecessor = models.ForeignKey(
        "self", models.PROTECT, null=True, editable=False, related_name="successors", help_text="As before a sale."
    )
    continues_from = models.DateField(null=True, editable=False, help_text="When it took its predecessor's place.")
    registered_at = models.DateTimeField(null=True, editable=False, default=timezone.now)

    class Meta:
        ordering = ["plant__name", "code"]
        constraints = [
            # A unit that is bought back returns to its old plant under its old code.
            models.UniqueConstraint(
                fields=["plant", "code"], condition=models.Q(predecessor=None), name="one_unit_code_in_a_plant"
            )
        ]

    def __str__(self) -> str:
        return f"{self.plant} {self.code}"


class UnitAmendment(models.Model):
    """A change to a unit that records rest on. The unit's own row holds today's values."""

    frozen_when = "1 = 1"

    unit = models.ForeignKey(Unit, models.PROTECT, related_name="amendments")
    attribute = models.CharField(max_length=20)
    before = models.TextField(null=True)  # noqa: DJ001
    after = models.TextField(null=True)  # noqa: DJ001
    holds_from = models.DateField(null=True, help_text="Empty for a correction, which holds from the start.")
    recorded_at = models.DateTimeField()

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"{self.unit_id} {self.attribute}"

    @property
    def rule(self) -> Amendment:
        field = cast("models.Field[Any, Any]", Unit._meta.get_field(self.attribute))
        before, after = field.to_python(self.before), field.to_python(self.after)
        recorded_on = Market.PANAMA.day_of(self.recorded_at)
        return Amendment(self.unit_id, self.attribute, before, after, self.holds_from or date.min, recorded_on)


class Configuration(models.Model):
    """A way to run a unit, such as a combined cycle with one gas turbine or with two."""

    unit = models.ForeignKey(Unit, models.PROTECT, related_name="configurations", verbose_name=_("Unit"))
    name = models.CharField(_("Name"), max_length=60)
    capacity_mw = ExactDecimalField(_("Capacity (MW)"), validators=[_POSITIVE_MW])

    class Meta:
        ordering = ["name"]
        constraints = [
            models.UniqueConstraint(
                fields=["unit", "name"],
                name="one_configuration_name_for_a_unit",
                violation_error_message=_("This name is already registered."),
            )
        ]

    def __str__(self) -> str:
        return self.name
