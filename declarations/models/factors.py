from datetime import date
from decimal import Decimal

from django.db import models
from django.utils.translation import gettext_lazy as _

from casework.models import Case, DecidedOrImported, Importable, OfCase, Revocation, Version
from casework.models.imports import decided_or_imported
from casework.triggers import ALWAYS
from declarations.rules.fallback import FactorBasis
from declarations.rules.governing.facts import Reason
from declarations.rules.om_factor import FACTOR_PLACES
from declarations.rules.weekly import PER_MWH, STYLE
from efficiency.rules.manoeuvres import Manoeuvre
from figures import plausibility
from figures.calendars import ONE_DAY
from figures.messages import Message
from figures.technology import Technology
from figures.trace import Figure
from portal.fields import ExactDecimalField, FigureField, choices_of, enum_field, lazy_text
from registry.models import Unit, User

OM_FACTOR = "om_factor"


class OmFactor(DecidedOrImported):
    """A decision on a unit's factor, or a factor that the rules gave and the agent was told. None is ever changed."""

    frozen_when = ALWAYS

    case = models.ForeignKey(Case, models.PROTECT, null=True, related_name="om_factors")
    unit = models.ForeignKey(Unit, models.PROTECT, related_name="om_factors", verbose_name=_("Unit"))
    technology = enum_field(Technology, _("Technology"))
    year = models.PositiveSmallIntegerField(_("Year reported"))
    value = ExactDecimalField()
    basis = enum_field(FactorBasis, _("Basis"))
    reason = enum_field(Reason, _("Why it governs"), default=Reason.DECIDED.value)
    mwh = ExactDecimalField(null=True, help_text="Of the year reported, by which a group weighs the factor.")
    figure = FigureField(help_text="The agent may read it, so it names no other agent.")
    first_day = models.DateField(null=True, help_text="Empty if another was already in force for good.")
    last_day = models.DateField()
    decided_at = models.DateTimeField()

    class Meta:
        ordering = ["pk"]
        indexes = [models.Index(fields=["year", "technology"])]
        constraints = [decided_or_imported("om_factor")]

    def __str__(self) -> str:
        return f"{self.unit} {self.year}"

    @property
    def starts_on(self) -> date | None:
        """None if it never governs a day. Like `ends_on`, it needs a row from `factors_for`."""
        return None if self._gone_on and self.first_day and self._gone_on <= self.first_day else self.first_day

    @property
    def ends_on(self) -> date | None:
        return self.starts_on and (min(self._gone_on - ONE_DAY, self.last_day) if self._gone_on else self.last_day)

    @property
    def _gone_on(self) -> date | None:
        return min(filter(None, (getattr(self, name, None) for name in ("replaced_on", "revoked_on"))), default=None)


class FactorRevocation(Revocation):
    factor = models.OneToOneField(OmFactor, models.PROTECT, related_name="revocation")


class FirstWeeklyFactor(models.Model):
    """The factor in a unit's first weekly declaration. It governs only while nothing else can."""

    unit = models.OneToOneField(Unit, models.CASCADE, primary_key=True, related_name="+")
    version = models.ForeignKey(Version, models.PROTECT, related_name="+")
    value = ExactDecimalField()

    def __str__(self) -> str:
        return f"{self.unit_id}: {self.value}"


class UnitFile(OfCase):
    """The case for what is said and decided of a unit's factor outside an annual report."""

    case = models.OneToOneField(Case, models.PROTECT, primary_key=True, related_name="unit_file")
    unit = models.OneToOneField(Unit, models.PROTECT, related_name="+")


class _Counting(models.Manager["EfficientCost"]):
    """Leaves out the imported costs that were corrected before any could have been applied."""

    def get_queryset(self) -> "models.QuerySet[EfficientCost]":
        return super().get_queryset().exclude(origin__replacement__batch__is_retroactive=True)


class EfficientCost(Importable):
    """The CND's reference for a technology. A correction is a new row, and the latest for a day governs."""

    frozen_when = ALWAYS

    technology = enum_field(Technology, _("Technology"))
    concept = models.CharField(
        _("Cost"), max_length=40, choices=[(OM_FACTOR, lazy_text(Message("O&M factor"))), *choices_of(Manoeuvre)]
    )
    value = ExactDecimalField(_("Value"), help_text=_("In B/. for each MWh, or for each start or stop."))
    first_day = models.DateField(_("In force from"))
    source = models.CharField(_("Source"), max_length=300, help_text=_("The study or reference that supports it."))
    recorded_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    recorded_at = models.DateTimeField()

    objects = _Counting()

    class Meta:
        ordering = ["-first_day", "-pk"]

    def __str__(self) -> str:
        return f"{self.technology} {self.concept} {self.first_day}"

    @property
    def cited(self) -> str:
        return self.origin.source if self.origin else self.source

    @property
    def figure(self) -> Figure:
        unit, places = (PER_MWH, FACTOR_PLACES) if self.concept == OM_FACTOR else (STYLE.currency, 2)
        formula = Message("The CND's efficient cost from {day}", day=self.first_day)
        return Figure(Message("Efficient cost"), self.value, unit, places, formula, source=self.cited)

    def queries(self, *known: plausibility.Known) -> list[plausibility.Query]:
        is_factor, most = self.concept == OM_FACTOR, plausibility.LARGEST_UNIT_MW
        band = plausibility.OM_FACTOR if is_factor else plausibility.start_cost(Manoeuvre(self.concept).label, most)
        return band.query(f"efficient:{self.technology}:{self.concept}", "", Decimal(self.value), *known, field="value")
