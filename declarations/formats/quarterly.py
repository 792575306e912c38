"""A quarterly report as its version stores it."""

from collections.abc import Mapping
from decimal import Decimal
from typing import Any

from declarations.formats.totals import pool_from_json, pool_to_json, totals_from_json, totals_to_json
from declarations.rules.ledger import Scope
from declarations.rules.om_factor import Calculation
from declarations.rules.quarterly import FuelUse, Statement, UnitCosts, period_name
from figures.editions import DEFAULT_EDITION, Edition
from figures.technology import Technology


def statement_json(statement: Statement) -> dict[str, Any]:
    units = [
        {
            "unit": key,
            "name": unit.name,
            "technology": unit.calculation.scope.technology.value,
            "edition": unit.calculation.scope.edition.value,
            "totals": totals_to_json(unit.own.totals),
            "by_account": unit.calculation.by_account,
            "mwh": {str(month): mwh for month, mwh in unit.calculation.monthly_mwh.items()},
        }
        for key, unit in statement.units.items()
    ]
    fuels = [
        {"key": key, "name": use.name, "symbol": use.symbol, "reported": use.reported, "on_record": use.on_record}
        for key, use in statement.fuels.items()
    ]
    pools = {owner: pool_to_json(pool) for owner, pool in statement.pools.items()}
    return {"units": units, "fuels": fuels} | ({"pools": pools} if pools else {})


def read_statement(stored: Mapping[str, Any], year: int, quarter: int) -> Statement:
    units = {
        it["unit"]: UnitCosts(
            it["name"], calculation_of(year, it["technology"], it["totals"], it["mwh"], edition_of(it))
        )
        for it in stored["units"]
    }
    fuels = {
        it["key"]: FuelUse(it["name"], it["symbol"], decimals(it["reported"]), decimals(it["on_record"]))
        for it in stored["fuels"]
    }
    pools = {
        owner: pool_from_json(it, next(iter(units.values())).calculation.scope)
        for owner, it in stored.get("pools", {}).items()
    }
    units = {key: unit.with_parts_of(pools.values()) for key, unit in units.items()}
    return Statement(period_name(year, quarter), quarter * 3, units, fuels, pools)


def edition_of(unit: Mapping[str, Any]) -> Edition:
    """Read a stored unit's edition. 0.1.0 stored none, since only one of its editions had quarterly reports."""
    return Edition(unit.get("edition", "revised"))


def calculation_of(
    year: int, technology: str, totals: list[Any], mwh: Mapping[str, str | None], edition: Edition = DEFAULT_EDITION
) -> Calculation:
    monthly = {int(month): value for month, value in decimals(mwh).items()}
    scope = Scope(year, Technology(technology), edition)
    return Calculation(scope, totals_from_json(totals), sum(monthly.values(), Decimal(0)), monthly)


def decimals(stored: Mapping[str, str | None]) -> dict[str, Decimal]:
    return {key: Decimal(value) for key, value in stored.items() if value is not None}
