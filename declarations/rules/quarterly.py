"""Cumulative quarterly costs, and how they reconcile with each other and with the annual report (MCV.8.1)."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from decimal import Decimal
from itertools import groupby

from declarations.rules.accounts import account_label
from declarations.rules.om_factor import Calculation
from declarations.rules.sharing import Pool, SharedScope, SharedTotal
from declarations.rules.weekly import STYLE
from figures.calendars import last_of_month
from figures.editions import DEFAULT_EDITION, Edition
from figures.findings import Finding, Severity
from figures.messages import MONTHS, Message
from figures.numbers import round_half_up

QUARTERS = (1, 2, 3)
"""The fourth is part of the annual report."""
FUEL_FIGURES = {
    "quantity": Message("Quantity issued"),
    "cost": Message("Cost of the fuel issued"),
    "associated": Message("Associated costs"),
}

FuelFigures = Mapping[str, Decimal]
"""By the keys of `FUEL_FIGURES`. Whatever is not known is absent."""


def quarter_end(year: int, quarter: int) -> date:
    return last_of_month(year, quarter * 3)


def period_name(year: int, quarter: int) -> Message:
    return Message("January to {month} {year}", month=MONTHS[quarter * 3 - 1], year=year)


@dataclass(frozen=True)
class UnitCosts:
    name: str
    calculation: Calculation

    @property
    def own(self) -> Calculation:
        """Give it without its part of the shared lines."""
        totals = [total for total in self.calculation.totals if not isinstance(total, SharedTotal)]
        return replace(self.calculation, totals=totals)

    def with_parts_of(self, pools: Iterable[Pool]) -> "UnitCosts":
        parts = [part for pool in pools for part in pool.parts.get(self.name, ())]
        return replace(self, calculation=replace(self.calculation, totals=[*self.calculation.totals, *parts]))


@dataclass(frozen=True)
class FuelUse:
    """One plant's use of one fuel for generation since 1 January."""

    name: str
    symbol: str
    reported: FuelFigures
    on_record: FuelFigures


@dataclass(frozen=True)
class Statement:
    """What a quarterly or annual report says of the months up to `last_month`."""

    label: Message
    last_month: int
    units: Mapping[int, UnitCosts]
    fuels: Mapping[str, FuelUse] = field(default_factory=dict)
    pools: Mapping[str, Pool] = field(default_factory=dict)
    """The lines that its units share, whose parts are in the units' calculations."""

    @property
    def edition(self) -> Edition:
        return next((unit.calculation.scope.edition for unit in self.units.values()), DEFAULT_EDITION)

    @property
    def article(self) -> str:
        return self.edition.rules.quarterly_months.article


@dataclass(frozen=True)
class Difference:
    subject: str
    concept: Message
    month: int | None
    earlier: Decimal | None
    later: Decimal | None
    is_money: bool

    @property
    def change(self) -> Decimal:
        return (self.later or Decimal(0)) - (self.earlier or Decimal(0))


def reconcile(earlier: Statement, later: Statement) -> list[Difference]:
    """Compare two statements month by month, so that an expense moved between two months does not cancel out."""
    found: list[Difference] = []
    for key, unit in {**earlier.units, **later.units}.items():
        sides = [it.units[key].own if key in it.units else None for it in (earlier, later)]
        found += _unit_differences(unit.name, sides, range(1, earlier.last_month + 1))
    # Shared lines are compared whole, since each unit's part moves as the year's generation grows.
    for owner, pool in {**earlier.pools, **later.pools}.items():
        totals = (it.pools[owner].totals if owner in it.pools else () for it in (earlier, later))
        sides = [Calculation(SharedScope.of(pool.scopes), one, Decimal(0)) for one in totals]
        found += _unit_differences(pool.name, sides, range(1, earlier.last_month + 1))
    # Fuel is reported as a running total, which can only grow.
    for key_of_fuel in sorted(earlier.fuels.keys() & later.fuels.keys()):
        before, after = earlier.fuels[key_of_fuel], later.fuels[key_of_fuel]
        found += [
            Difference(after.name, label, None, before.reported[name], after.reported[name], name != "quantity")
            for name, label in FUEL_FIGURES.items()
            if name in before.reported and name in after.reported and after.reported[name] < before.reported[name]
        ]
    return found


def _unit_differences(name: str, sides: Sequence[Calculation | None], months: range) -> Iterator[Difference]:
    for account in sorted({account for side in sides if side for account in side.by_account}):
        for month in months:
            before, after = (side.eligible_in(month, account) if side else Decimal(0) for side in sides)
            if before != after:
                yield Difference(name, account_label(account), month, before, after, is_money=True)
    for month in months:
        first, second = (side.monthly_mwh.get(month) if side else None for side in sides)
        if first != second:
            yield Difference(name, Message("Generation (MWh)"), month, first, second, is_money=False)


def reconciliation_findings(earlier: Statement, later: Statement) -> Iterator[Finding]:
    """Yield one finding for each unit or fuel and concept that does not reconcile."""
    for (subject, concept), group in groupby(reconcile(earlier, later), lambda it: (it.subject, it.concept)):
        differences = list(group)
        change = sum((it.change for it in differences), Decimal(0))
        if months := [MONTHS[it.month - 1] for it in differences if it.month]:
            code = "differs_from_quarter"
            message = Message(
                "{concept}: differs from the report on {period} in {months}. Net change: {change}.",
                concept=concept,
                period=earlier.label,
                months=months,
                change=STYLE.number(change),
            )
        else:
            code = "cumulative_falls"
            message = Message(
                "{concept}: the running total is {change} lower than in the report on {period}.",
                concept=concept,
                period=earlier.label,
                change=STYLE.number(-change),
            )
        amount = change if differences[0].is_money else None
        yield Finding(code, Severity.WARNING, earlier.article, message, None, subject, amount)


def statement_findings(statement: Statement) -> Iterator[Finding]:
    yield from (replace(finding, lines={}) for pool in statement.pools.values() for finding in pool.findings())
    for unit in statement.units.values():
        if not unit.calculation.counted:
            message = Message("No eligible expense is reported for this unit.")
            yield Finding("no_expenses", Severity.WARNING, statement.article, message, subject=unit.name)
    for fuel in statement.fuels.values():
        for name, reported in fuel.reported.items():
            if name not in fuel.on_record:
                message = Message("{item}: nothing on record supports the declared value.", item=FUEL_FIGURES[name])
                yield Finding("fuel_unsupported", Severity.WARNING, statement.article, message, subject=fuel.name)
            elif gap := round_half_up(reported) - round_half_up(fuel.on_record[name]):
                message = Message(
                    "{item}: {declared} declared, but the record gives {expected}.",
                    item=FUEL_FIGURES[name],
                    declared=STYLE.number(reported),
                    expected=STYLE.number(fuel.on_record[name]),
                )
                amount = None if name == "quantity" else gap
                yield Finding("fuel_differs", Severity.WARNING, statement.article, message, None, fuel.name, amount)
