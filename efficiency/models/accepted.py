"""The figures that dispatch uses. None ever changes: a later row replaces an earlier one from its own date."""

from datetime import date
from decimal import Decimal
from typing import Any

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from casework.models import Case, DecidedOrImported, Imported, Revocation
from casework.models.imports import decided_or_imported
from casework.triggers import ALWAYS
from efficiency.models.subject import Subject
from efficiency.rules.bases import Basis
from efficiency.rules.curves import LoadPoint, Polynomial
from efficiency.rules.manoeuvres import Manoeuvre
from efficiency.rules.triggers import first_test
from figures.units import FuelUnit
from portal.fields import ExactDecimalField, FigureField, enum_field


class Curve(Subject, DecidedOrImported):
    """Heat input in MMBtu/h against net MW, accepted by both the operator and the agent."""

    frozen_when = ALWAYS

    case = models.ForeignKey(Case, models.PROTECT, null=True, related_name="curves", related_query_name="curve")
    basis = enum_field(Basis, _("Basis of the curve"))
    valid_from = models.DateField()
    tested_on = models.DateField(null=True)
    generation_tests_began = models.DateField(null=True, help_text="Set where the curve stands in for a first test.")
    coefficients = models.JSONField(help_text="Decimal strings, constant first.")
    standard_error = ExactDecimalField()
    points = models.JSONField(help_text="Each with its `load`, `mw` and `heat_input`, in order of load.")

    class Meta:
        ordering = ["-valid_from", "-pk"]
        constraints = [decided_or_imported("curve")]

    def __str__(self) -> str:
        return self.subject

    def get_absolute_url(self) -> str:
        if self.origin_id:
            return reverse("efficiency:imported_curve", args=[self.pk])
        return reverse("efficiency:curve", args=[self.case_id])

    @property
    def polynomial(self) -> Polynomial:
        return Polynomial(tuple(map(Decimal, self.coefficients)))

    @property
    def load_points(self) -> list[LoadPoint]:
        """List the points as measured, zero load included."""
        return [LoadPoint(Decimal(point["mw"]), Decimal(point["heat_input"])) for point in self.points]

    @property
    def counted_from(self) -> date:
        """Return the day from which hours and maintenance count towards the next test."""
        return self.tested_on or self.generation_tests_began or self.valid_from

    @property
    def updated_on(self) -> date:
        """Return the day from which hours and maintenance count towards the next performance factor."""
        return max([self.counted_from, *self.standing_factors.values_list("measured_to", flat=True)])

    @property
    def standing_factors(self) -> "models.QuerySet[PerformanceFactor]":
        return self.factors.filter(revocation=None)

    @property
    def revoked_on(self) -> date | None:
        return self.revocation.day if hasattr(self, "revocation") else None

    @property
    def test_due(self) -> date | None:
        return first_test(self.generation_tests_began).legal_due if self.generation_tests_began else None

    def has_lapsed(self, day: date) -> bool:
        """Say whether it is design data past the day on which the unit's test was due (MCV.2.2)."""
        return self.test_due is not None and day > self.test_due


class StartStop(models.Model):
    """The approved consumption of one kind of start or stop. For banking, the totals over `hours`."""

    frozen_when = ALWAYS
    source: Any

    kind = enum_field(Manoeuvre)
    fuel_quantity = ExactDecimalField()
    fuel_unit = enum_field(FuelUnit)
    auxiliary_mwh = ExactDecimalField()
    net_generation_mwh = ExactDecimalField()
    minutes = ExactDecimalField()

    class Meta:
        abstract = True

    @property
    def hours(self) -> Decimal:
        return self.minutes / 60


class StartStopFigure(StartStop):
    """As a test in Veedor gave it."""

    curve = models.ForeignKey(Curve, models.PROTECT, related_name="start_stop")

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["curve", "kind"], name="one_figure_for_a_kind_of_start")]

    def __str__(self) -> str:
        return f"{self.curve} {self.kind}"

    def get_absolute_url(self) -> str:
        return reverse("efficiency:start_stop", args=[self.curve.case_id])

    @property
    def source(self) -> str:
        return self.curve.source


class ImportedStartStop(Imported, Subject, StartStop):
    """As it was approved before Veedor. It holds until a test in Veedor gives one of its kind."""

    valid_from = models.DateField()

    def __str__(self) -> str:
        return f"{self.subject} {self.kind}"


class PerformanceFactor(DecidedOrImported):
    """It multiplies the specific consumption of one curve, and ends with that curve (2012, MCV.3.1)."""

    frozen_when = ALWAYS

    case = models.ForeignKey(
        Case, models.PROTECT, null=True, related_name="performance_factors", related_query_name="performance_factor"
    )
    curve = models.ForeignKey(Curve, models.PROTECT, related_name="factors")
    value = ExactDecimalField()
    figure = FigureField()
    measured_to = models.DateField()
    valid_from = models.DateField()

    class Meta:
        ordering = ["-valid_from", "-pk"]
        constraints = [decided_or_imported("performance_factor")]

    def __str__(self) -> str:
        return f"{self.curve} {self.valid_from}"

    def get_absolute_url(self) -> str:
        return str((self.case or self.curve).get_absolute_url())

    @property
    def revoked_on(self) -> date | None:
        return self.revocation.day if hasattr(self, "revocation") else None


class CurveRevocation(Revocation):
    curve = models.OneToOneField(Curve, models.PROTECT, related_name="revocation")


class PerformanceRevocation(Revocation):
    factor = models.OneToOneField(PerformanceFactor, models.PROTECT, related_name="revocation")


def _standing(model: type[Curve] | type[PerformanceFactor]) -> property:
    """A case has one approval that is not revoked, which programs know by the name of a one-to-one relation."""
    missing = type("RelatedObjectDoesNotExist", (model.DoesNotExist, AttributeError), {})

    def get(case: Case) -> Curve | PerformanceFactor:
        if found := model.objects.filter(case=case, revocation=None).first():
            return found
        raise missing(f"Case has no {model.__name__}.")

    return property(get)


Case.curve, Case.performance_factor = _standing(Curve), _standing(PerformanceFactor)  # type: ignore[attr-defined]
