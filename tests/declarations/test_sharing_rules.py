from decimal import Decimal
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from declarations.rules.accounts import Category
from declarations.rules.ledger import Scope, Total
from declarations.rules.sharing import Key, Member, Pool, apportion
from figures.editions import DEFAULT_EDITION
from figures.technology import Technology

SCOPE = Scope(2025, Technology.ENGINE, DEFAULT_EDITION)
BUCKETS = st.tuples(
    st.integers(1, 12),
    st.sampled_from(["553", "555", "547"]),
    st.sampled_from([Category.VARIABLE, Category.START_STOP]),
)
AMOUNTS = st.decimals(-(10**9), 10**9, places=2)
WEIGHTS = st.lists(st.decimals(0, 10**6, places=3), min_size=2, max_size=6).filter(any)


@pytest.mark.parametrize(
    ("amount", "weights", "parts"),
    [
        ("100.00", "1 1 1", "33.34 33.33 33.33"),
        ("-100.00", "1 1 1", "-33.34 -33.33 -33.33"),
        ("0.05", "0 1 2", "0 0.02 0.03"),
        ("1.00", "1E+3 0.5", "1 0"),
    ],
)
def test_the_cents_left_over_go_to_the_largest_remainders(amount, weights, parts):
    assert apportion(Decimal(amount), [*map(Decimal, weights.split())]) == [*map(Decimal, parts.split())]


@given(st.dictionaries(BUCKETS, AMOUNTS, min_size=1, max_size=30), WEIGHTS)
def test_no_cent_is_lost_and_rounding_does_not_build_up(amounts, weights):
    members = tuple(Member(f"M{at}", Technology.ENGINE, weight) for at, weight in enumerate(weights))
    pool = Pool(Key.MWH, members, tuple(Total(2025, *key, 1, amount) for key, amount in amounts.items()), SCOPE)
    parts = [part for own in pool.parts.values() for part in own]
    for key, amount in amounts.items():
        assert sum(part.amount for part in parts if (part.month, part.account, part.category) == key) == amount
    counted = sum(
        amount for (_month, account, kind), amount in amounts.items() if account != "547" and kind == "variable"
    )
    for member in members:
        exact = Fraction(counted) * Fraction(member.weight) / Fraction(sum(weights))
        assert abs(Fraction(pool.eligible(member.name)) - exact) < Fraction(1, 100)
