from datetime import date, datetime
from decimal import Decimal

import pytest

from declarations.rules import deadlines
from declarations.rules.fallback import Benchmark, FactorBasis, Peer, fallback_for, takes_effect
from figures.calendars import WorkingDays
from figures.editions import Edition
from figures.markets import Market
from figures.technology import Technology

REVISED, OF_2012 = Edition.REVISED, Edition.OF_2012


@pytest.mark.parametrize(
    ("received", "late", "review_due"),
    [
        ("2026-01-30T23:59:59-05:00", False, date(2026, 3, 16)),
        ("2026-01-31T04:59:59Z", False, date(2026, 3, 16)),
        ("2026-01-31T05:00:00Z", True, date(2026, 3, 17)),
        ("2026-01-31T00:00:00", True, date(2026, 3, 17)),
    ],
)
def test_a_day_ends_at_midnight_in_panama(received, late, review_due):
    moment = datetime.fromisoformat(received)
    assert deadlines.is_late(2025, moment) is late
    assert deadlines.review_due(moment, REVISED) == review_due


def test_a_leap_day_is_one_of_the_45():
    assert deadlines.review_due(datetime.fromisoformat("2028-01-30T10:00"), REVISED) == date(2028, 3, 15)


def test_fixed_dates_do_not_roll_over_a_weekend():
    assert deadlines.annual_report_due(2026) == date(2027, 1, 30)  # A Saturday.


def test_the_2012_edition_has_no_review_term_or_quarters_but_a_yearly_audit():
    assert deadlines.review_due(datetime.fromisoformat("2026-01-30T10:00"), OF_2012) is None
    assert deadlines.quarterly_due(2025, OF_2012, WorkingDays(Market.PANAMA)) == []
    assert (deadlines.yearly_audit_due(2025, OF_2012), deadlines.yearly_audit_due(2025, REVISED)) == (
        date(2026, 12, 31),
        None,
    )


def test_quarters_fall_due_on_the_last_working_day():
    # 30 April 2022 was a Saturday, and 31 July a Sunday.
    assert deadlines.quarterly_due(2022, REVISED, WorkingDays(Market.PANAMA)) == [
        date(2022, 4, 29),
        date(2022, 7, 29),
        date(2022, 10, 31),
    ]
    assert deadlines.quarterly_due(2022, REVISED, WorkingDays(Market.PANAMA, {date(2022, 10, 31): False}))[2] == date(
        2022, 10, 28
    )


@pytest.mark.parametrize(
    ("year", "edition", "weeks", "first", "last"),
    [
        (2025, REVISED, ("saturday", "starts"), date(2026, 4, 4), date(2027, 4, 2)),
        (2022, REVISED, ("saturday", "starts"), date(2023, 4, 1), date(2024, 4, 5)),
        (2017, REVISED, ("saturday", "starts"), date(2018, 4, 7), date(2019, 4, 5)),
        (2025, REVISED, ("saturday", "contains"), date(2026, 3, 28), date(2027, 3, 26)),
        (2025, REVISED, ("monday", "starts"), date(2026, 4, 6), date(2027, 4, 4)),
        (2025, OF_2012, ("saturday", "starts"), date(2026, 4, 1), date(2027, 3, 31)),
    ],
)
def test_a_factor_is_in_force_from_april_to_april(year, edition, weeks, first, last):
    assert deadlines.validity(year, edition, deadlines.DispatchWeeks.named(*weeks)) == deadlines.Validity(first, last)


def peer(agent_id, value, basis="declared", technology="engine"):
    return Peer(agent_id, f"Agent {agent_id}", Technology(technology), Decimal(value), FactorBasis(basis))


def test_the_fallback_is_the_lowest_value_that_another_agent_of_the_technology_stood_by():
    peers = [
        peer(1, "1"),
        peer(2, "2", "fallback"),
        peer(3, "3", "provisional"),
        peer(4, "4", technology="steam"),
        peer(5, "9"),
        peer(6, "8.5", "agreed"),
    ]
    fallback = fallback_for(1, Technology.ENGINE, peers, Benchmark(Decimal(5), "A study"))
    assert [candidate.agent_id for candidate in fallback.candidates] == [6, 5]
    assert fallback.value == Decimal("8.5")
    assert "Agent 6" not in str(fallback.figure("").to_json())
    assert "Agent 6" in str(fallback.figure("", naming_peers=True).to_json())


def test_without_peers_the_fallback_is_the_efficient_cost_or_nothing():
    assert fallback_for(1, Technology.ENGINE, [peer(1, "1")], Benchmark(Decimal(5), "A study")).value == 5
    assert fallback_for(1, Technology.ENGINE, [peer(1, "1")], None).value is None


YEAR = deadlines.Validity(date(2026, 4, 4), date(2027, 4, 2))
JUNE = date(2026, 6, 10)


@pytest.mark.parametrize(
    ("running", "basis", "today", "edition", "first_day"),
    [
        (None, "declared", date(2026, 3, 1), REVISED, date(2026, 4, 4)),
        ("provisional", "agreed", JUNE, REVISED, JUNE),
        ("provisional", "agreed", date(2027, 4, 3), REVISED, None),
        ("fallback", "declared", JUNE, REVISED, None),
        ("declared", "fallback", JUNE, REVISED, JUNE),
        ("declared", "declared", JUNE, REVISED, None),
        (None, "declared", JUNE, REVISED, JUNE),
        (None, "declared", date(2027, 4, 3), REVISED, None),
        ("declared", "fallback", JUNE, OF_2012, JUNE),
        ("fallback", "declared", JUNE, OF_2012, None),
    ],
)
def test_a_decision_never_governs_backwards_and_displaces_only_what_it_may(running, basis, today, edition, first_day):
    assert takes_effect(FactorBasis(basis), running and FactorBasis(running), today, YEAR, edition) == first_day
