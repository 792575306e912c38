from decimal import Decimal

import pytest

from audits.rules.tolerance import FactorComparison, is_borne_out


def compare(declared, audited):
    return FactorComparison(Decimal(declared), Decimal(audited))


@pytest.mark.parametrize(
    ("declared", "audited", "passes"),
    [
        ("7.25", "7.6125", True),
        ("7.25", "6.8875", True),
        ("7.25", "7.61250001", False),
        ("7.25", "6.88749999", False),
        ("7.25", "7.6125" + "0" * 30 + "1", False),
        ("100", "95", True),  # It would fail if measured against the audited factor.
        ("95", "100", False),
        ("0", "0", True),
        ("0", "0.0001", False),
    ],
)
def test_five_per_cent_of_the_declared_factor_passes_and_no_more(declared, audited, passes):
    assert compare(declared, audited).passes is passes


def test_one_unit_past_the_tolerance_fails_the_report_and_so_does_no_result_at_all():
    assert is_borne_out([compare("10", "10"), compare("10", "10.5")])
    assert not is_borne_out([compare("10", "10"), compare("10", "10.6")])
    assert not is_borne_out([])


def test_a_difference_that_fails_never_shows_as_five_per_cent():
    assert compare("100", "105.0003").places == 4
    assert compare("100", "112").places == 2
