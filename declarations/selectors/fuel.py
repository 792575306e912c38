"""Inventories, valued afresh from their movements by the method approved for each day."""

from dataclasses import replace
from datetime import date
from decimal import Decimal
from functools import cached_property

from django.db.models import Exists, OuterRef, Q, QuerySet

from casework.selectors import filings_for
from declarations.models import (
    AccountsPeriod,
    FuelMovement,
    FuelStock,
    ImportedAssociatedCost,
    ImportedMovement,
    SupportDemand,
)
from declarations.rules.fuel import Line, Valuation, value_movements
from declarations.rules.fuel_price import (
    accounts_findings,
    associated_cost,
    declared_heat_value,
    declared_price,
    fuel_account,
    price_window,
    summarise,
)
from declarations.rules.weekly import Item
from declarations.selectors.petitions import approved_methods
from figures.editions import Edition
from figures.findings import Finding, Severity
from figures.messages import Message
from figures.numbers import round_half_up
from figures.technology import Technology
from figures.trace import Figure
from figures.units import Dimension
from registry.models import Fuel, Plant, Unit, UnitAmendment, User
from registry.selectors import edition_for, plants_for


def stocks_for(viewer: User) -> QuerySet[FuelStock]:
    return FuelStock.objects.filter(case__in=filings_for(viewer)).select_related("case", "plant__organisation", "fuel")


def movements_for(viewer: User) -> QuerySet[FuelMovement]:
    return FuelMovement.objects.filter(stock__case__in=filings_for(viewer))


def accounts_for(viewer: User) -> QuerySet[AccountsPeriod]:
    return AccountsPeriod.objects.filter(stock__case__in=filings_for(viewer))


def demands_for(viewer: User) -> QuerySet[SupportDemand]:
    return SupportDemand.objects.filter(case__in=filings_for(viewer)).select_related("case", "plant", "fuel")


def standing_movements(stock: FuelStock) -> QuerySet[FuelMovement]:
    return stock.movements.filter(voided_at=None)


def imported_movements(stock: FuelStock) -> QuerySet[ImportedMovement]:
    return ImportedMovement.objects.filter(plant=stock.plant_id, fuel=stock.fuel_id).select_related("origin")


def kept_stocks() -> QuerySet[FuelStock]:
    """Leave out those that were withdrawn, where an imported stock counts as if none had been opened."""
    return FuelStock.objects.filter(case__is_closed=False)


def unopened_stocks_for(viewer: User) -> list[FuelStock]:
    """List, unsaved, the imported stocks whose agents have yet to open their inventories."""
    opened = kept_stocks().filter(plant=OuterRef("plant"), fuel=OuterRef("fuel"))
    rows = ImportedMovement.objects.filter(~Exists(opened), plant__in=plants_for(viewer))
    pairs = ((row.plant, row.fuel) for row in rows.select_related("plant__organisation", "fuel"))
    return sorted((FuelStock(plant=plant, fuel=fuel) for plant, fuel in dict.fromkeys(pairs)), key=str)


def units_burning(plant: Plant, fuel: Fuel) -> QuerySet[Unit]:
    """Return the units that burn the fuel, or have had or will have it as their base."""
    changed = UnitAmendment.objects.filter(Q(before=fuel.pk) | Q(after=fuel.pk), attribute="fuel_id")
    return plant.units.filter(Q(fuel=fuel) | Q(other_fuels=fuel) | Q(pk__in=changed.values("unit")))


def accounts_of(stock: FuelStock) -> list[str]:
    """List a stock's fuel accounts. A plant with steam units and others on one fuel has both."""
    return sorted({fuel_account(Technology(unit.technology)) for unit in units_burning(stock.plant, stock.fuel)})


def lots_without_evidence(stock: FuelStock) -> QuerySet[FuelMovement]:
    """Return the lots whose heat value lacks evidence. Fuel that is bought by its energy has none to prove."""
    own = FuelMovement.objects.filter(stock=stock.pk or 0, voided_at=None, imported=None)
    lots = own.filter(kind__in=["opening", "receipt"], evidence=None).exclude(quantity=Decimal(0))
    return lots.none() if stock.measure.dimension is Dimension.ENERGY else lots


class Inventory:
    """A stock's movements, read once and valued up to any day. An unsaved stock has only what was imported."""

    def __init__(self, stock: FuelStock) -> None:
        self.stock = stock
        self.methods = approved_methods(stock.plant.organisation)
        rows = standing_movements(stock) if stock.pk else imported_movements(stock)
        self.movements = [row.movement for row in rows]
        self._imported = {row.movement for row in rows if isinstance(row, ImportedMovement) or row.imported_id}

    def up_to(self, last_day: date = date.max) -> Valuation | None:
        """Value the stock up to a day, or return None until the CND approves a method."""
        if not self.methods:
            return None
        movements = (movement for movement in self.movements if movement.day <= last_day)
        return value_movements(movements, self.methods[0][1], self.stock.measure, changes=self.methods, monthly=True)

    @cached_property
    def lines(self) -> dict[int | None, Line]:
        """Give the valued lines by the movement's id, in the order valued."""
        valuation = self.up_to()
        return {line.movement.key: line for line in valuation.lines} if valuation else {}

    def latest_accounts(self, day: date = date.max) -> dict[str, AccountsPeriod]:
        """Give each account's last period that had ended by a day, the latest first."""
        latest: dict[str, AccountsPeriod] = {}
        for period in self._periods:
            if period.last_day <= day:
                latest.setdefault(period.account, period)
        return latest

    def items(self, priced_to: date, edition: Edition, account: str = "") -> dict[Item, Figure]:
        """Give the price, heat value and associated cost of that day. The last is of `account`, or of the latest."""
        symbol, items = self.stock.measure.symbol, {}
        if (self.stock.pk or self.movements) and (valuation := self.up_to(priced_to)):
            first_day = price_window(priced_to)[0]
            items[Item.FUEL_PRICE] = declared_price(valuation, first_day, symbol, edition)
            items[Item.HEAT_VALUE] = declared_heat_value(valuation, first_day, symbol, edition)
            if imported := self._imported_stock(valuation, first_day):
                items = {item: replace(it, inputs=(*it.inputs, imported)) for item, it in items.items()}
        costs = self.associated_costs(priced_to, edition)
        if cost := costs.get(account or next(iter(self.latest_accounts(priced_to) or costs), "")):
            items[Item.ASSOCIATED_COST] = cost
        return items

    def associated_costs(self, day: date, edition: Edition) -> dict[str, Figure]:
        """Give the associated cost of each account: 501 for the plant's steam units, and 547 for the rest."""
        symbol, periods = self.stock.measure.symbol, self.latest_accounts(day).items()
        costs = {it.account: it.figure(symbol) for it in self._imported_costs}
        costs |= {account: associated_cost(it.figures, symbol, edition) for account, it in periods}
        return dict(sorted(costs.items()))

    def year_to(self, last_day: date) -> dict[str, Decimal]:
        """Sum the year's fuel for generation, and the associated costs of the periods that the accounts cover."""
        first_day, figures = last_day.replace(month=1, day=1), {}
        if valuation := self.up_to(last_day):
            summary = summarise(valuation, first_day)
            figures = {"quantity": round_half_up(summary.issued_quantity), "cost": round_half_up(summary.issued_cost)}
        counted_from: dict[str, date] = {}
        for period in (it for it in self._periods if first_day <= it.first_day and it.last_day <= last_day):
            # A later period replaces those of its account that it overlaps.
            if period.last_day < counted_from.get(period.account, date.max):
                figures["associated"] = figures.get("associated", Decimal(0)) + period.total - period.from_inventory
                counted_from[period.account] = period.first_day
        return figures

    def evidence_findings(self, priced_to: date, edition: Edition) -> list[Finding]:
        lots = lots_without_evidence(self.stock).filter(day__range=price_window(priced_to))
        days = sorted({lot.day for lot in lots})
        message = Message("No evidence of the heat value has been filed for the lots of {days}.", days=days)
        return (
            [Finding("lot_without_evidence", Severity.WARNING, edition.rules.heat_value_article, message)]
            if days
            else []
        )

    def accounts_findings(self, period: AccountsPeriod) -> list[Finding]:
        """Check a period against the stock, which feeds all the plant's accounts together."""
        valuation, edition = self.up_to(period.last_day), edition_for(period.last_day.year)
        if valuation is None:
            return []
        days = (period.first_day, period.last_day)
        same = {it.account: it for it in reversed(self._periods) if (it.first_day, it.last_day) == days}
        if lacking := [account for account in accounts_of(self.stock) if account not in same]:
            message = Message(
                "Account {accounts} is not recorded for {period}, so the accounts are not checked against the stock.",
                accounts=lacking,
                period=str(period),
            )
            return [Finding("fuel_account_missing", Severity.WARNING, edition.rules.associated_cost_article, message)]
        together = replace(
            period.figures,
            from_inventory=sum((it.from_inventory for it in same.values()), Decimal(0)),
            quantity=sum((it.quantity for it in same.values()), Decimal(0)),
        )
        return accounts_findings(together, summarise(valuation, period.first_day), edition)

    def _imported_stock(self, valuation: Valuation, first_day: date) -> Figure | None:
        """Trace the stock that was imported, until as much fuel has been issued."""
        lots = [it for it in valuation.lines if it.movement.kind.is_lot and it.movement in self._imported]
        issued = (it.quantity for it in valuation.lines if not it.movement.kind.is_lot and it.movement.day < first_day)
        quantity = sum((lot.quantity for lot in lots), Decimal(0))
        if quantity <= sum(issued):
            return None
        return Figure(Message("Imported stock"), quantity, self.stock.measure.symbol, source=lots[0].movement.cell)

    @cached_property
    def _periods(self) -> list[AccountsPeriod]:
        return list(self.stock.accounts.all()) if self.stock.pk else []

    @cached_property
    def _imported_costs(self) -> list[ImportedAssociatedCost]:
        costs = ImportedAssociatedCost.objects.filter(plant=self.stock.plant_id, fuel=self.stock.fuel_id)
        return list(costs.select_related("origin"))
