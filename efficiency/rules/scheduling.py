"""Fixing the day of a test, and fixing it again after an invalidation (MCV.2.8)."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date

from figures.calendars import add_months
from figures.editions import DEFAULT_EDITION, Edition
from figures.findings import Finding, Severity
from figures.messages import LabelledEnum, Message


class Consideration(LabelledEnum):
    SECURITY = "security", Message("Operating security analysis")
    ENERGY = "energy", Message("Energy analysis")
    PLANT_CONDITION = "plant_condition", Message("Current operating condition of the plant")
    OTHER_TESTS = "other_tests", Message("Coordination with other tests")
    OTHER_CONDITIONS = "other_conditions", Message("Other conditions that the CND considers important")


@dataclass(frozen=True)
class Booking:
    unit: str
    plant: str
    first_day: date
    last_day: date


def clashes(booking: Booking, others: Iterable[Booking], edition: Edition) -> list[Finding]:
    findings = []
    for other in others:
        if other.first_day > booking.last_day or other.last_day < booking.first_day:
            continue
        day = max(booking.first_day, other.first_day)
        if other.plant == booking.plant:
            message = Message("{unit}, of the same plant, is also under test on {day}.", unit=other.unit, day=day)
        else:
            message = Message(
                "{unit} of {plant} is also under test on {day}.", unit=other.unit, plant=other.plant, day=day
            )
        findings.append(Finding("schedule_clash", Severity.WARNING, edition.rules.coordination_article, message))
    return findings


def repeat_by(invalidated_on: date, edition: Edition = DEFAULT_EDITION) -> date:
    """Return the last day on which an invalidated test may be run again."""
    return add_months(invalidated_on, edition.rules.rescheduling_months.value)
