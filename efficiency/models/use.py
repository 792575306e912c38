"""How units are used and maintained, and the tests that this calls for."""

from django.db import models
from django.utils.translation import gettext_lazy as _

from casework.models import Importable, Obligation
from efficiency.rules.triggers import Cause
from efficiency.rules.usage import Spell
from portal.fields import ExactDecimalField, enum_field
from registry.models import Plant, Unit, User


class Entry(Importable):
    """A mistaken entry is voided and stays on record."""

    recorded_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    recorded_at = models.DateTimeField()
    voided_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    voided_at = models.DateTimeField(null=True)
    void_reason = models.TextField(blank=True)

    class Meta:
        abstract = True


class HoursReport(Entry):
    unit = models.ForeignKey(Unit, models.PROTECT, related_name="hours_reports", verbose_name=_("Unit"))
    first_day = models.DateField()
    last_day = models.DateField()
    hours = ExactDecimalField()

    class Meta:
        ordering = ["-last_day", "-pk"]

    def __str__(self) -> str:
        return f"{self.unit} {self.first_day} – {self.last_day}"

    @property
    def spell(self) -> Spell:
        return Spell(self.first_day, self.last_day, self.hours)


class MajorMaintenance(Entry):
    plant = models.ForeignKey(Plant, models.PROTECT, related_name="major_maintenance", verbose_name=_("Plant"))
    units = models.ManyToManyField(Unit, related_name="+", help_text="Single machines, never joint groups.")
    plant_units = models.PositiveSmallIntegerField(help_text="How many machines the plant had on that day.")
    finished_on = models.DateField()
    description = models.TextField()

    class Meta:
        ordering = ["-finished_on", "-pk"]

    def __str__(self) -> str:
        return f"{self.plant} {self.finished_on}"


class Duty(models.Model):
    """The trigger behind an obligation to test a unit or renew its factor."""

    unit = models.ForeignKey(Unit, models.PROTECT, related_name="+")
    cause = enum_field(Cause)
    since = models.DateField(help_text="The test or update from which it was counted.")
    arose_on = models.DateField()
    obligation = models.OneToOneField(Obligation, models.PROTECT, related_name="+")

    def __str__(self) -> str:
        return f"{self.unit} {self.cause}"


class Forewarning(models.Model):
    """Proof that an approaching trigger was announced, so that it is announced once."""

    unit = models.ForeignKey(Unit, models.PROTECT, related_name="+")
    cause = enum_field(Cause)
    since = models.DateField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["unit", "cause", "since"], name="one_forewarning")]

    def __str__(self) -> str:
        return f"{self.unit} {self.cause}"
