from datetime import date
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from declarations.rules.accounts import Category, parent_account
from declarations.rules.annual import agrees
from declarations.rules.ledger import Line, Scope, reclassified, totals_of
from declarations.rules.left_out import left_out_findings
from declarations.rules.om_factor import Calculation
from figures.editions import Edition
from figures.technology import Technology

ENGINE = Scope(2025, Technology.ENGINE, Edition.REVISED)


def line(code="553", amount="100.00", category="variable", day=date(2025, 6, 1), row=2):
    return Line(row, day, code, parent_account(code), Decimal(amount), Category(category))


def calculate(lines, scope=ENGINE, mwh=10):
    return Calculation(scope, totals_of(lines), Decimal(mwh))


@pytest.mark.parametrize(
    ("code", "parent"),
    [
        *[(code, "553") for code in ("553", "553.02", "553-002", "553/1", "553.1.7")],
        *[(code, "550.1") for code in ("550.1", "550.1.04", "550-1", "550.1-04")],
        *[(code, "550") for code in ("550", "550.2", "550.15", "550.10", "550.01")],
        ("151", "151"),
        ("500", "500"),
        ("557.3", "557"),
        *[(code, "") for code in ("499", "558", "5530", "55", "6105-553", "", "٥٥٣", "abc")],
    ],
)
def test_a_code_belongs_to_its_parent_account(code, parent):
    assert parent_account(code) == parent


@pytest.mark.parametrize(
    ("technology", "accounts"),
    [
        ("steam", ["508", "512", "513", "514", "555"]),
        ("combined_cycle", ["508", "512", "513", "514", "555"]),
        ("gas_turbine", ["550.1", "553", "555"]),
        ("engine", ["550.1", "553", "555"]),
    ],
)
def test_each_technology_counts_its_own_accounts(technology, accounts):
    lines = [line(str(code), "1.00") for code in (151, *range(500, 558), "550.1")]
    result = calculate(lines, Scope(2025, Technology(technology), Edition.REVISED))
    assert result.by_account == dict.fromkeys(accounts, 1)
    assert result.excluded == 60 - len(accounts)


@pytest.mark.parametrize(
    ("category", "in_2012", "in_revised"),
    [
        ("variable", True, True),
        ("start_stop", False, False),
        ("corrective_main", False, False),
        ("corrective_auxiliary", False, False),
        ("corrective_other", False, True),
        ("routine_unapproved", False, False),
        ("unplanned", False, True),
        ("out_of_service", False, True),
        ("out_of_service_damage", False, False),
    ],
)
def test_each_edition_counts_its_own_categories(category, in_2012, in_revised):
    for edition, counts in ((Edition.OF_2012, in_2012), (Edition.REVISED, in_revised)):
        result = calculate([line("555", category=category)], Scope(2025, Technology.ENGINE, edition))
        assert (result.eligible, result.excluded) == ((100, 0) if counts else (0, 100))


def test_the_year_includes_its_first_and_last_day_and_no_other():
    days = [date(2024, 12, 31), date(2025, 1, 1), date(2025, 12, 31), date(2026, 1, 1)]
    lines = [line(amount=10**power, day=day, row=power + 2) for power, day in enumerate(days)]
    assert calculate(lines).eligible == 110
    found = list(left_out_findings(lines, ENGINE, lambda row, key: f"{key}{row}"))
    assert [(one.code, one.cell, one.amount) for one in found] == [("outside_year", "date2", 1001)]


def test_accounts_that_are_left_out_are_told_apart():
    lines = [line("547", row=2), line("6105", row=3), line("553", row=4)]
    found = {one.code: one for one in left_out_findings(lines, ENGINE, lambda row, key: f"{key}{row}")}
    assert {code: one.cell for code, one in found.items()} == {
        "account_not_eligible": "account2",
        "account_unknown": "account3",
    }
    assert (found["account_unknown"].severity, found["account_unknown"].article) == ("error", "MCV.1.3")


def test_very_many_codes_with_one_fault_still_account_for_all_the_money():
    lines = [line(f"547.{number}", amount=number, row=number) for number in range(1, 1001)]
    found = list(left_out_findings(lines, ENGINE, lambda row, key: str(row)))
    assert len(found) == 101
    assert sum(one.amount for one in found) == 500_500
    assert found[0].cell == "1000"


def test_with_no_generation_there_is_no_factor():
    result = calculate([line()], mwh=0)
    assert result.factor is None
    assert [(one.code, one.article) for one in result.findings()] == [("no_generation", "MCV.4.3")]


def test_credits_beyond_the_expenses_are_a_finding():
    result = calculate([line(amount="100"), line(amount="-130")])
    assert result.factor == -3
    assert [one.code for one in result.findings()] == ["negative_expenses"]


@pytest.mark.parametrize(
    ("declared", "expected"),
    [
        ("3.7027", True),
        ("3.70", True),
        ("3.7", True),
        ("3.703", True),
        ("3.7028", False),
        ("3.71", False),
        ("4", False),
    ],
)
def test_a_declared_factor_agrees_at_the_decimals_that_it_has(declared, expected):
    assert agrees(Decimal(declared), Decimal(21_005_996) / 5_673_115) is expected


LINES = st.lists(
    st.builds(
        line,
        st.sampled_from(["550.1", "553.02", "555", "550", "512", "9000"]),
        st.decimals("-99999.99", "99999.99", places=2),
        st.sampled_from([category.value for category in Category]),
        st.dates(date(2024, 12, 1), date(2026, 1, 31)),
    ),
    max_size=30,
)


@given(LINES)
def test_every_cent_is_either_eligible_or_excluded_for_one_cause(lines):
    result = calculate(lines)
    counted = [
        one.amount
        for one in lines
        if one.day.year == 2025
        and one.code in ("550.1", "553.02", "555")
        and one.category in ("variable", "corrective_other", "unplanned", "out_of_service")
    ]
    assert result.eligible == sum(counted) == sum(result.by_month.values()) == sum(result.by_account.values())
    assert (
        sum(one.amount for one in result.exclusions)
        == result.excluded
        == sum(one.amount for one in lines) - sum(counted)
    )


@given(LINES, st.sampled_from(list(Category)))
def test_reclassifying_totals_is_the_same_as_summing_the_changed_lines(lines, category):
    changed = [one._replace(category=category, account="553") for one in lines[:3]]
    assert reclassified(totals_of(lines), zip(lines, changed, strict=False)) == totals_of(changed + lines[3:])
