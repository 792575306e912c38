"""When a unit must be tested again (MCV.2.2 and MCV.2.7), or renew its performance factor (2012, MCV.3.2)."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal
from typing import Any

from efficiency.rules.usage import Usage
from figures.calendars import add_months
from figures.editions import DEFAULT_EDITION, Edition, in_every_edition
from figures.editions.rulebook import Provision, Rulebook
from figures.messages import LabelledEnum, Message
from figures.technology import Technology

WARNING_DAYS = 90
_FIRST_TEST_MONTHS = in_every_edition(lambda rules: rules.first_test_months)


class Cause(LabelledEnum):
    FIRST_TEST = "first_test", Message("First test of a new, repowered or rehabilitated unit")
    HOURS = "hours", Message("Operating hours since the last test")
    MAINTENANCE = "maintenance", Message("Major maintenance of the plant or of half its units")
    FACTOR_AGE = "factor_age", Message("Periodic renewal of the performance factor")
    FACTOR_MAINTENANCE = "factor_maintenance", Message("Performance factor after major maintenance")

    @property
    def renews_factor(self) -> bool:
        return self in (Cause.FACTOR_AGE, Cause.FACTOR_MAINTENANCE)

    @property
    def article(self) -> str:
        return self.article_in(DEFAULT_EDITION)

    def article_in(self, edition: Edition) -> str:
        def entry(rules: Rulebook) -> Provision[Any]:
            if self.renews_factor:
                return rules.factor_months
            return rules.first_test_months if self is Cause.FIRST_TEST else rules.large_unit_hours

        return entry(edition.providing(entry).rules).article


@dataclass(frozen=True)
class Trigger:
    cause: Cause
    day: date
    """When it arose, or is expected to."""
    legal_due: date | None = None
    """None where the regulation sets no term."""
    forecast: bool = False

    def due(self, grace_days: int) -> date:
        return self.legal_due or self.day + timedelta(grace_days)

    def is_near(self, today: date) -> bool:
        return self.forecast and (self.day - today).days <= WARNING_DAYS


@dataclass(frozen=True)
class Overhaul:
    finished_on: date
    units: Collection[str]
    """Single machines. An overhaul of the whole plant lists them all."""
    plant_units: int


def hours_limit(capacity_mw: Decimal, edition: Edition = DEFAULT_EDITION) -> Decimal:
    rules = edition.rules
    return (rules.large_unit_hours if capacity_mw > rules.small_unit_mw.value else rules.small_unit_hours).value


def first_test(generation_tests_began: date) -> Trigger:
    due = add_months(generation_tests_began, _FIRST_TEST_MONTHS)
    return Trigger(Cause.FIRST_TEST, generation_tests_began, due)


def retest_for_hours(usage: Usage, capacity_mw: Decimal, edition: Edition = DEFAULT_EDITION) -> Trigger | None:
    limit = hours_limit(capacity_mw, edition)
    if crossed := usage.crossed_on(limit):
        return Trigger(Cause.HOURS, crossed)
    expected = usage.expected_on(limit)
    return Trigger(Cause.HOURS, expected, forecast=True) if expected else None


def retest_for_maintenance(
    overhauls: Iterable[Overhaul], last_test: date, edition: Edition = DEFAULT_EDITION
) -> Trigger | None:
    """Find when the overhauls since the unit's last test call for another. Each machine counts once."""
    overhauled: set[str] = set()
    for overhaul in sorted(overhauls, key=lambda each: each.finished_on):
        if overhaul.finished_on > last_test:
            overhauled.update(overhaul.units)
            if len(overhauled) >= overhaul.plant_units * edition.rules.overhauled_share.value:
                return Trigger(Cause.MAINTENANCE, overhaul.finished_on)
    return None


def renewal_for_age(usage: Usage, technology: Technology, edition: Edition = DEFAULT_EDITION) -> Trigger | None:
    """Find when the factor must be renewed. That is the later of its anniversary and the end of the hours' year."""
    rules = edition.providing(lambda rules: rules.has_performance_factor).rules
    anniversary = add_months(usage.since, rules.factor_months.value)
    if technology is Technology.STEAM:
        return Trigger(Cause.FACTOR_AGE, usage.since, anniversary)
    if reached := usage.crossed_on(rules.factor_hours.value, reaching_counts=True):
        return Trigger(Cause.FACTOR_AGE, reached, max(anniversary, date(reached.year, 12, 31)))
    expected = usage.expected_on(rules.factor_hours.value, reaching_counts=True)
    if expected is None:
        return None
    due = max(anniversary, date(expected.year, 12, 31))
    return Trigger(Cause.FACTOR_AGE, due, due, forecast=True)


def renewal_for_maintenance(overhauls: Iterable[Overhaul], machines: Collection[str], updated: date) -> Trigger | None:
    """Find the first overhaul of `machines`, the unit or a joint group's members, since the last update."""
    days = [each.finished_on for each in overhauls if each.finished_on > updated and set(each.units) & set(machines)]
    return Trigger(Cause.FACTOR_MAINTENANCE, min(days)) if days else None
