"""How a unit's totals are stored."""

from collections.abc import Iterable, Mapping
from decimal import Decimal
from typing import Any

from declarations.rules.accounts import Category
from declarations.rules.ledger import Scope, Total
from declarations.rules.sharing import Key, Member, Pool
from figures.numbers import plain
from figures.technology import Technology


def totals_to_json(totals: Iterable[Total]) -> list[list[Any]]:
    return [[one.year, one.month, one.account, one.category.value, one.lines, plain(one.amount)] for one in totals]


def totals_from_json(stored: Iterable[list[Any]]) -> list[Total]:
    return [
        Total(year, month, account, Category(category), lines, Decimal(amount))
        for year, month, account, category, lines, amount in stored
    ]


def pool_to_json(pool: Pool) -> dict[str, Any]:
    members = [[one.name, one.technology.value, plain(one.weight)] for one in pool.members]
    return {"key": pool.key.value, "members": members, "totals": totals_to_json(pool.totals)}


def pool_from_json(stored: Mapping[str, Any], scope: Scope) -> Pool:
    members = tuple(
        Member(name, Technology(technology), None if weight is None else Decimal(weight))
        for name, technology, weight in stored["members"]
    )
    return Pool(Key(stored["key"]), members, tuple(totals_from_json(stored["totals"])), scope)


def owner_key(unit_ids: Iterable[int]) -> str:
    """Name the unit that bears a line, or the units that share it, as in `,3,4,`. SQL can find one unit in that."""
    return f",{','.join(map(str, sorted(unit_ids)))},"


def units_in(key: str) -> list[int]:
    return [int(unit) for unit in key.strip(",").split(",")]
