"""Where a unit stands against the triggers of a new test or a new performance factor."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from django.conf import settings
from django.db.models import QuerySet

from efficiency.models import Curve, HoursReport, MajorMaintenance
from efficiency.rules import triggers
from efficiency.rules.triggers import Cause, Overhaul, Trigger
from efficiency.rules.usage import Usage
from efficiency.selectors.in_force import curves_in_force
from figures.calendars import ONE_DAY, add_months
from figures.editions import Edition
from figures.messages import LabelledEnum, Message
from figures.technology import Technology
from registry.models import Plant, Unit
from registry.selectors import edition_for, units_in_service


class Status(LabelledEnum):
    NO_CURVE = "no_curve", Message("No accepted curve")
    OVERDUE = "overdue", Message("Past its term")
    DUE = "due", Message("Test or update required")
    NEAR = "near", Message("Trigger approaching")
    UNREPORTED = "unreported", Message("Hours not reported")
    DESIGN_DATA = "design_data", Message("Awaiting its first test")
    CURRENT = "current", Message("Up to date")
    RETIRED = "retired", Message("Unit retired")


@dataclass(frozen=True)
class RetestStanding:
    today: date
    usage: Usage | None
    """Since the last test or update. None for a unit with no curve on its base fuel."""
    hours_limit: Decimal | None
    triggers: Sequence[Trigger]
    """Those that have arisen, then those expected, the most pressing first."""
    is_retired: bool = False

    @property
    def unreported_days(self) -> int:
        """Count unreported days up to the end of the month before last: a month's hours come in during the next."""
        until = add_months(self.today, -1).replace(day=1) - ONE_DAY
        return self.usage.unreported_days(until) if self.usage else 0

    @property
    def next(self) -> Trigger | None:
        return self.triggers[0] if self.triggers else None

    @property
    def due(self) -> date | None:
        return due_on(self.next) if self.next and not self.next.forecast else None

    @property
    def expected(self) -> date | None:
        """Say when the next trigger will be reached at the present pace."""
        return next((trigger.day for trigger in self.triggers if trigger.forecast), None)

    @property
    def status(self) -> Status:
        if self.is_retired:
            return Status.RETIRED
        if self.usage is None:
            return Status.NO_CURVE
        if self.due and self.due < self.today:
            return Status.OVERDUE
        # A term that the regulation sets runs for a year, and is pressing only towards its end.
        if any(each.legal_due is None and not each.forecast for each in self.triggers) or (
            self.due and (self.due - self.today).days <= triggers.WARNING_DAYS
        ):
            return Status.DUE
        if any(trigger.is_near(self.today) for trigger in self.triggers):
            return Status.NEAR
        if self.unreported_days:
            return Status.UNREPORTED
        return Status.DESIGN_DATA if any(each.cause is Cause.FIRST_TEST for each in self.triggers) else Status.CURRENT


def due_on(trigger: Trigger) -> date:
    return trigger.due(settings.VEEDOR_RETEST_DAYS)


def machines_of(plant: Plant, day: date) -> QuerySet[Unit]:
    return units_in_service(day, day).filter(plant=plant, is_group=False)


def standing_of(unit: Unit, today: date) -> RetestStanding:
    """Work out a unit's triggers, on its base fuel (MCV.2.7) and the configuration left longest without a test."""
    # A curve counts from its acceptance, even if it takes effect later.
    curves = [curve for curve in curves_in_force(unit, date.max) if curve.fuel_id == unit.fuel_id]
    is_retired = unit.retired_on is not None and unit.retired_on < today
    if not curves:
        return RetestStanding(today, None, None, (), is_retired)
    edition = edition_for(today.year)
    since = min(curve.updated_on if edition.rules.has_performance_factor else curve.counted_from for curve in curves)
    usage = Usage([report.spell for report in HoursReport.objects.filter(unit=unit, voided_at=None)], since)
    if edition.rules.has_performance_factor:
        limit = None if unit.technology == Technology.STEAM else edition.rules.factor_hours.value
        found = _renewals(unit, usage, edition)
    else:
        limit, found = triggers.hours_limit(unit.capacity_mw, edition), _retests(unit, curves, usage, edition)
    ordered = sorted(
        filter(None, found if unit.group_id is None else ()), key=lambda trigger: (trigger.forecast, due_on(trigger))
    )
    return RetestStanding(today, usage, limit, () if is_retired else ordered, is_retired)


def _overhauls(unit: Unit) -> list[Overhaul]:
    entries = MajorMaintenance.objects.filter(plant=unit.plant_id, voided_at=None).prefetch_related("units")
    return [
        Overhaul(entry.finished_on, [machine.code for machine in entry.units.all()], entry.plant_units)
        for entry in entries
    ]


def _retests(unit: Unit, curves: Sequence[Curve], usage: Usage, edition: Edition) -> list[Trigger | None]:
    began = min((curve.generation_tests_began for curve in curves if curve.generation_tests_began), default=None)
    return [
        triggers.first_test(began) if began else None,
        triggers.retest_for_hours(usage, unit.capacity_mw, edition),
        triggers.retest_for_maintenance(_overhauls(unit), usage.since, edition),
    ]


def _renewals(unit: Unit, usage: Usage, edition: Edition) -> list[Trigger | None]:
    machines = [unit.code, *unit.members.values_list("code", flat=True)]
    return [
        triggers.renewal_for_age(usage, Technology(unit.technology), edition),
        triggers.renewal_for_maintenance(_overhauls(unit), machines, usage.since),
    ]
