from datetime import date, timedelta
from decimal import Decimal

import pytest

from efficiency.rules.triggers import (
    Overhaul,
    first_test,
    renewal_for_age,
    renewal_for_maintenance,
    retest_for_hours,
    retest_for_maintenance,
)
from efficiency.rules.usage import Spell, Usage
from figures.technology import Technology

TESTED = date(2024, 3, 31)


def ran(hours, days):
    return Usage([Spell(TESTED + timedelta(1), TESTED + timedelta(days), Decimal(hours))], TESTED)


@pytest.mark.parametrize(
    ("capacity", "hours", "triggered"),
    [
        ("5", "10000", False),
        ("5", "10000.01", True),
        ("5.001", "10000.01", False),
        ("5.001", "12000", False),
        ("5.001", "12000.01", True),
    ],
)
def test_hours_trigger_at_its_edges(capacity, hours, triggered):
    assert retest_for_hours(ran(hours, 700), Decimal(capacity)).forecast is not triggered


def test_the_trigger_is_dated_on_the_day_that_the_limit_was_passed():
    # At 20 hours a day, day 600 ends on exactly 12,000.
    trigger = retest_for_hours(ran(14_000, 700), Decimal(17))
    assert trigger.day == TESTED + timedelta(601)
    assert trigger.due(grace_days=90) == TESTED + timedelta(691)


def test_the_pace_of_use_warns_ahead():
    trigger = retest_for_hours(ran(10_000, 500), Decimal(17))
    assert (trigger.forecast, trigger.day) == (True, TESTED + timedelta(601))
    assert not trigger.is_near(TESTED + timedelta(510))
    assert trigger.is_near(TESTED + timedelta(511))


def test_the_pace_is_recent_and_an_idle_unit_has_no_forecast():
    idle = Spell(date(2025, 1, 1), date(2025, 12, 31), Decimal(0))
    usage = Usage([Spell(date(2024, 4, 1), date(2024, 12, 31), Decimal(6000)), idle], TESTED)
    assert (usage.hours, usage.pace) == (6000, 0)
    assert retest_for_hours(usage, Decimal(17)) is None


def test_a_spell_across_the_test_counts_by_its_days_after_it():
    usage = Usage([Spell(date(2026, 4, 1), date(2026, 4, 30), Decimal(600))], date(2026, 4, 20))
    assert usage.hours == 200
    assert usage.unreported_days(date(2026, 5, 31)) == 31


@pytest.mark.parametrize(
    ("plant_units", "overhauled", "month"),
    [(4, "A", None), (4, "A A", None), (4, "A B", 2), (5, "A B", None), (5, "A B C", 3), (1, "A", 1)],
)
def test_half_the_units(plant_units, overhauled, month):
    overhauls = [Overhaul(date(2025, at, 1), [unit], plant_units) for at, unit in enumerate(overhauled.split(), 1)]
    trigger = retest_for_maintenance(overhauls, TESTED)
    assert (trigger and trigger.day.month) == month


def test_a_test_covers_the_maintenance_before_it():
    assert retest_for_maintenance([Overhaul(TESTED, ["A", "B"], 2)], TESTED) is None


def test_a_new_unit_has_twelve_months():
    assert first_test(date(2024, 2, 29)).due(grace_days=90) == date(2025, 2, 28)


@pytest.mark.parametrize(
    ("technology", "hours", "days", "due", "forecast"),
    [
        ("steam", 0, 30, date(2025, 3, 31), False),
        ("engine", 1000, 100, date(2025, 3, 31), False),
        ("engine", 1000, 276, date(2025, 12, 31), False),  # Reached on 1 January 2025.
        ("engine", 1000, 275, date(2025, 3, 31), False),
        ("engine", 1000, 500, date(2025, 12, 31), False),
        ("gas_turbine", 998, 499, date(2025, 12, 31), True),
    ],
)
def test_factor_renewal_is_at_the_later_of_a_year_and_a_thousand_hours(technology, hours, days, due, forecast):
    trigger = renewal_for_age(ran(hours, days), Technology(technology))
    assert (trigger.legal_due, trigger.forecast) == (due, forecast)


def test_factor_renewal_follows_the_units_own_maintenance():
    overhauls = [Overhaul(date(2024, 6, 1), ["B"], 4), Overhaul(date(2024, 9, 1), ["A"], 4)]
    assert renewal_for_maintenance(overhauls, ["A"], TESTED).day == date(2024, 9, 1)
    assert renewal_for_maintenance(overhauls, ["C"], TESTED) is None
