from datetime import date, timedelta
from typing import ClassVar

from django.db import models
from django.utils.translation import gettext_lazy as _

from casework.models import Case, Importable, OfCase, Version
from casework.models.imports import Unreplaced
from casework.triggers import ALWAYS
from declarations.models.fuel import FuelStock
from figures.editions import Edition
from portal.fields import ExactDecimalField, enum_field
from portal.models import WithPage
from registry.models import Organisation, User


class WeeklyDeclaration(WithPage, OfCase):
    """An agent's costs for one dispatch week. Each version's content holds its lines."""

    page_route = "declarations:weekly"
    case = models.OneToOneField(Case, models.PROTECT, primary_key=True, related_name="weekly")
    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="+", verbose_name=_("Agent"))
    week = models.DateField(_("Dispatch week"), help_text="Its first day.")
    edition = enum_field(Edition, _("Edition"))
    filed = models.OneToOneField(
        Version, models.PROTECT, null=True, related_name="+", help_text="The version that counts, if any."
    )
    is_late = models.BooleanField(_("Filed late"), default=False)

    class Meta:
        ordering = ["-week", "organisation__short_name"]
        constraints = [models.UniqueConstraint(fields=["organisation", "week"], name="one_declaration_a_week")]

    @property
    def last_day(self) -> date:
        return self.week + timedelta(days=6)


class Revaluation(models.Model):
    """A filed week for which the inventory now gives another price or heat value. The filing itself never changes."""

    stock = models.ForeignKey(FuelStock, models.PROTECT, related_name="revaluations")
    declaration = models.ForeignKey(WeeklyDeclaration, models.PROTECT, related_name="revaluations")
    price_then = ExactDecimalField(null=True)
    price_now = ExactDecimalField(null=True)
    heat_value_then = ExactDecimalField(null=True)
    heat_value_now = ExactDecimalField(null=True)

    class Meta:
        ordering = ["-declaration__week"]
        constraints = [models.UniqueConstraint(fields=["stock", "declaration"], name="one_revaluation_of_a_week")]

    def __str__(self) -> str:
        return f"{self.stock} · {self.declaration}"


class ExpectedMarginalCost(Importable):
    """What the CND expects the system's marginal cost to be. Before dispatch it values start and stop energy."""

    frozen_when = ALWAYS

    first_day = models.DateField(_("Applies from"))
    value = ExactDecimalField(_("Marginal cost (B/./MWh)"))
    source = models.CharField(_("Source"), max_length=200)
    recorded_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    recorded_at = models.DateTimeField()

    objects: ClassVar[models.Manager["ExpectedMarginalCost"]] = Unreplaced()

    class Meta:
        ordering = ["-first_day", "-pk"]

    def __str__(self) -> str:
        return f"{self.first_day}: {self.value}"

    @property
    def cited(self) -> str:
        return self.origin.source if self.origin else self.source
