"""Results that left the operator, and the cases that they opened."""

from django.db import models

from casework.models import Case, OfCase
from casework.triggers import ALWAYS
from registry.models import Organisation
from surveillance.models.runs import DayRun


class Report(models.Model):
    """Marks a run as one that agents and the regulator may read."""

    frozen_when = ALWAYS

    run = models.OneToOneField(DayRun, models.PROTECT, primary_key=True, related_name="report")
    reported_at = models.DateTimeField()

    def __str__(self) -> str:
        return str(self.run)


class DayCase(OfCase):
    """The operator's own case for a day, which holds its reports to the regulator."""

    case = models.OneToOneField(Case, models.PROTECT, primary_key=True, related_name="+")
    day = models.DateField(unique=True)
    run = models.ForeignKey(DayRun, models.PROTECT, related_name="+", help_text="The last that was sent.")


class ConductCase(OfCase):
    """One agent's failed test on one day."""

    case = models.OneToOneField(Case, models.PROTECT, primary_key=True, related_name="+")
    day = models.DateField()
    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="+")
    run = models.ForeignKey(DayRun, models.PROTECT, related_name="+", help_text="The last that was sent.")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["day", "organisation"], name="one_case_for_an_agents_day")]
