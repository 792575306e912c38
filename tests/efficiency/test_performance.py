from decimal import Decimal

import pytest

from efficiency.rules.curves import LoadPoint, Polynomial
from efficiency.rules.performance import OperatingPeriod, check_declared_change, check_factor, performance_factor

CURVE = Polynomial((Decimal(10), Decimal(8)))
RANGE = [LoadPoint(Decimal(8), Decimal(74)), LoadPoint(Decimal(17), Decimal(146))]


def run(hours, mwh, fuel):
    return OperatingPeriod(Decimal(hours), Decimal(mwh), Decimal(fuel), Decimal(150_000))


def test_the_factor_is_actual_over_theoretical_fuel():
    # 90 MMBtu/h for 100 h and 138 MMBtu/h for 50 h are 15,900 MMBtu, or 106,000 gallons.
    runs = [run(100, 1000, 62_000), run(50, 800, 47_180)]
    factor = performance_factor(runs, CURVE, "gal")
    assert [figure.value for figure in (factor, *factor.inputs)] == [Decimal("1.03"), 109_180, 106_000]
    assert check_factor(factor.value, runs, RANGE) == []


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        (run(100, 500, 34_000), ["outside_curve"]),
        (run(100, 1000, 70_000), ["unusual_factor"]),
        (run(100, 1000, 0), ["impossible_heat_rate", "no_factor"]),
    ],
)
def test_doubtful_periods(given, expected):
    factor = performance_factor([given], CURVE, "gal").value
    assert [finding.code for finding in check_factor(factor, [given], RANGE)] == expected


@pytest.mark.parametrize(
    ("declared", "supported"), [("0.05", True), ("0.055", True), ("0.056", False), ("-0.05", False)]
)
def test_a_declared_change_needs_a_factor_that_supports_it(declared, supported):
    assert (not check_declared_change(Decimal(declared), Decimal("1.071"), Decimal("1.02"))) is supported
