"""What a valued inventory gives for a declaration: the price, the heat value and the associated cost."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import date, timedelta
from decimal import Decimal

from declarations.rules.accounts import OTHER_FUEL, STEAM_FUEL
from declarations.rules.fuel import Line, MovementKind, Valuation
from declarations.rules.weekly import STYLE
from figures.calendars import add_months
from figures.editions import DEFAULT_EDITION, Edition
from figures.findings import Finding, Severity
from figures.messages import Message, long_date
from figures.numbers import round_half_up
from figures.technology import Technology
from figures.trace import Figure
from figures.units import Dimension, FuelUnit

PRICE_WINDOW = timedelta(days=7)
"""A weekly declaration prices the fuel issued in this many days, ending on the day that it is due."""

# BTU in a litre of gas or of liquid, a kilogram or an MMBtu. No regulation sets these: they are wide enough for any
# fuel, and narrow enough to catch a barrel taken for a gallon.
_CREDIBLE_HEAT_VALUES = {
    Dimension.VOLUME: ((10, 130), (10_000, 60_000)),
    Dimension.MASS: ((3_000, 140_000),),
    Dimension.ENERGY: ((1_000_000, 1_000_000),),
}


@dataclass(frozen=True)
class FuelSummary:
    """One period of an inventory. Issued figures leave out start-up fuel (MCV.3.1)."""

    opening_quantity: Decimal
    opening_heat_value: Decimal | None
    lots: tuple[Line, ...]
    issues: tuple[Line, ...]
    start_issues: tuple[Line, ...]
    closing_quantity: Decimal
    closing_value: Decimal | None

    @property
    def issued_quantity(self) -> Decimal:
        return _total(line.quantity for line in self.issues)

    @property
    def issued_cost(self) -> Decimal:
        return _total(line.value for line in self.issues)

    @property
    def unit_price(self) -> Decimal | None:
        return self.issued_cost / self.issued_quantity if self.issued_quantity else None

    @property
    def start_quantity(self) -> Decimal:
        return _total(line.quantity for line in self.start_issues)

    @property
    def start_cost(self) -> Decimal:
        return _total(line.value for line in self.start_issues)

    @property
    def heat_value(self) -> Decimal | None:
        """Average the heat value by the volume of opening stock and receipts. None when any of them lacks one."""
        parts = [(self.opening_quantity, self.opening_heat_value)] + [(x.quantity, x.heat_value) for x in self.lots]
        parts = [(quantity, heat) for quantity, heat in parts if quantity]
        if not parts or any(heat is None for _, heat in parts):
            return None
        return _total(quantity * heat for quantity, heat in parts if heat) / _total(quantity for quantity, _ in parts)


def summarise(valuation: Valuation, first_day: date = date.min) -> FuelSummary:
    """Sum up the valuation from `first_day` to its last movement."""
    before = next((line for line in reversed(valuation.lines) if line.movement.day < first_day), None)
    within = [line for line in valuation.lines if line.movement.day >= first_day]
    last = valuation.lines[-1] if valuation.lines else None
    return FuelSummary(
        opening_quantity=before.stock_quantity if before else Decimal(0),
        opening_heat_value=before.stock_heat_value if before else None,
        lots=tuple(line for line in within if line.movement.kind.is_lot),
        issues=tuple(line for line in within if line.movement.kind is MovementKind.ISSUE),
        start_issues=tuple(line for line in within if line.movement.kind is MovementKind.START_ISSUE),
        closing_quantity=last.stock_quantity if last else Decimal(0),
        closing_value=last.stock_value if last else Decimal(0),
    )


def price_window(due_day: date) -> tuple[date, date]:
    return due_day - PRICE_WINDOW + timedelta(days=1), due_day


def declared_price(valuation: Valuation, first_day: date, symbol: str, edition: Edition) -> Figure:
    """Work out the cost of the fuel issued since `first_day` or, if none was, of the next to leave the stock."""
    summary = summarise(valuation, first_day)
    if summary.unit_price is None:
        value = valuation.next_price
        formula = Message(
            "Nothing was issued for generation since {day}: the cost of the next fuel to leave the stock", day=first_day
        )
        inputs: tuple[Figure, ...] = (
            Figure(Message("Closing stock"), summary.closing_quantity, symbol),
            Figure(Message("Value of the closing stock"), summary.closing_value, STYLE.currency),
        )
    else:
        value = summary.unit_price
        formula = Message(
            "Cost of the fuel issued since {day} ÷ its quantity ({method})",
            day=first_day,
            method=summary.issues[-1].method,
        )
        costs = tuple(_of_line(line, line.value, STYLE.currency) for line in summary.issues)
        quantities = tuple(_of_line(line, line.quantity, symbol) for line in summary.issues)
        inputs = (
            Figure(Message("Cost of the fuel issued"), summary.issued_cost, STYLE.currency, inputs=costs),
            Figure(Message("Quantity issued"), summary.issued_quantity, symbol, inputs=quantities),
        )
    unit = f"{STYLE.currency}/{symbol}"
    return Figure(Message("Fuel price"), value, unit, 4, formula, edition.rules.valuation_article, inputs)


def declared_heat_value(valuation: Valuation, first_day: date, symbol: str, edition: Edition) -> Figure:
    summary = summarise(valuation, first_day)
    unit = f"BTU/{symbol}"

    def weighted(label: Message, quantity: Decimal, heat_value: Decimal | None, source: str = "") -> Figure:
        weight = Figure(Message("Quantity"), quantity, symbol)
        return Figure(label, heat_value, unit, 0, inputs=(weight,), source=source)

    parts = [weighted(long_date(x.movement.day), x.quantity, x.heat_value, _source(x)) for x in summary.lots]
    if summary.opening_quantity:
        parts.insert(0, weighted(MovementKind.OPENING.label, summary.opening_quantity, summary.opening_heat_value))
    formula = Message("Mean of the opening stock and the receipts since {day}, weighted by volume", day=first_day)
    article = edition.rules.heat_value_article
    return Figure(Message("Heat value"), summary.heat_value, unit, 0, formula, article, tuple(parts))


def inventory_findings(valuation: Valuation, edition: Edition) -> list[Finding]:
    findings = []
    article = edition.rules.valuation_article
    moved = False
    for movement in (line.movement for line in valuation.lines):
        cell = movement.cell or None
        if movement.kind is MovementKind.OPENING and moved:
            message = Message("The opening stock of {day} follows other movements and adds to them.", day=movement.day)
            findings.append(Finding("late_opening", Severity.WARNING, article, message, cell))
        if movement.kind.is_lot and movement.quantity and movement.heat_value is None:
            message = Message("The lot of {day} has no heat value, so none can be weighted.", day=movement.day)
            findings.append(
                Finding("heat_value_missing", Severity.WARNING, edition.rules.heat_value_article, message, cell)
            )
        if not movement.kind.is_lot and movement.unit_price:
            message = Message("The price on the issue of {day} is not used: the method sets it.", day=movement.day)
            findings.append(Finding("issue_price_ignored", Severity.INFO, article, message, cell))
        moved = moved or movement.kind is not MovementKind.OPENING
    by_cause: dict[str, list[Finding]] = defaultdict(list)
    for finding in findings:
        by_cause[finding.code].append(finding)
    return list(map(_as_one, by_cause.values()))


def _as_one(alike: list[Finding]) -> Finding:
    first = alike[0]
    message = Message("{first} Other movements that are alike: {count}.", first=first.message, count=len(alike) - 1)
    return replace(first, message=message) if alike[1:] else first


def is_credible_heat_value(heat_value: Decimal, unit: FuelUnit) -> bool:
    return any(low <= heat_value / unit.size <= high for low, high in _CREDIBLE_HEAT_VALUES[unit.dimension])


def earliest_method_change(requested_on: date, edition: Edition = DEFAULT_EDITION) -> date:
    return add_months(requested_on, edition.rules.method_notice_months.value)


def fuel_account(technology: Technology) -> str:
    """Return its fuel's account. A combined cycle goes with steam for O&M, but with the gas turbines for fuel."""
    return STEAM_FUEL if technology is Technology.STEAM else OTHER_FUEL


@dataclass(frozen=True)
class FuelAccounts:
    """One period of account 501 or 547, and what account 151 transferred to it."""

    account: str
    total: Decimal
    from_inventory: Decimal
    quantity: Decimal
    source: str = ""


def associated_cost(accounts: FuelAccounts, symbol: str, edition: Edition) -> Figure:
    rule = edition.rules.steam_fuel_account if accounts.account == STEAM_FUEL else edition.rules.other_fuel_account
    total = Message("Total of account {account}", account=accounts.account)
    return Figure(
        Message("Associated costs"),
        (accounts.total - accounts.from_inventory) / accounts.quantity if accounts.quantity else None,
        f"{STYLE.currency}/{symbol}",
        4,
        Message("(Account {account} − charged from account 151) ÷ quantity transferred", account=accounts.account),
        rule.article,
        (
            Figure(total, accounts.total, STYLE.currency, source=accounts.source),
            Figure(Message("Charged from account 151"), accounts.from_inventory, STYLE.currency),
            Figure(Message("Quantity transferred"), accounts.quantity, symbol),
        ),
    )


def accounts_findings(accounts: FuelAccounts, period: FuelSummary, edition: Edition) -> list[Finding]:
    """Check the accounts against the stock. Account 151 transfers all that left it, start-up fuel included."""
    article = edition.rules.associated_cost_article
    findings = []
    quantity = period.issued_quantity + period.start_quantity
    if round_half_up(quantity) != round_half_up(accounts.quantity):
        message = Message(
            "The accounts transfer a quantity of {booked}, but the inventory issued {issued}.",
            booked=STYLE.number(accounts.quantity),
            issued=STYLE.number(quantity),
        )
        findings.append(Finding("transfer_quantity_differs", Severity.WARNING, article, message))
    cost = round_half_up(period.issued_cost + period.start_cost)
    if cost != accounts.from_inventory:
        message = Message(
            "Account 151 charged {booked}, but the inventory values the issues at {issued}.",
            booked=STYLE.money(accounts.from_inventory),
            issued=STYLE.money(cost),
        )
        difference = accounts.from_inventory - cost
        findings.append(Finding("transfer_value_differs", Severity.WARNING, article, message, amount=difference))
    return findings


def _total(values: Iterable[Decimal]) -> Decimal:
    return sum(values, Decimal(0))


def _of_line(line: Line, value: Decimal, unit: str) -> Figure:
    return Figure(long_date(line.movement.day), value, unit, source=_source(line))


def _source(line: Line) -> str:
    return " · ".join(filter(None, (line.movement.reference, line.movement.cell)))
