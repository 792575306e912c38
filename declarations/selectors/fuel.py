"""Inventories, valued afresh from their movements by the method approved for each day."""

from dataclasses import replace
from datetime import date
from decimal import Decimal
from functools import cached_property

from django.db.models import Q, QuerySet

from casework.selectors import filings_for
from declarations.models import AccountsPeriod, FuelMovement, FuelStock, SupportDemand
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
from registry.selectors import edition_for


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


def units_burning(plant: Plant, fuel: Fuel) -> QuerySet[Unit]:
    """Return the units that burn the fuel, or have had or will have it as their base."""
    changed = UnitAmendment.objects.filter(Q(before=fuel.pk) | Q(after=fuel.pk), attribute="fuel_id")
    return plant.units.filter(Q(fuel=fuel) | Q(other_fuels=fuel) | Q(pk__in=changed.values("unit")))


def accounts_of(stock: FuelStock) -> list[str]:
    """List a stock's fuel accounts. A plant with steam units and others on one fuel has both."""
    return sorted({fuel_account(Technology(unit.technology)) for unit in units_burning(stock.plant, stock.fuel)})


def lots_without_evidence(stock: FuelStock) -> QuerySet[FuelMovement]:
    """Return the lots whose heat value lacks evidence. Fuel that is bought by its energy has none to prove."""
    lots = standing_movements(stock).filter(kind__in=["opening", "receipt"], evidence=None).exclude(quantity=Decimal(0))
    return lots.none() if stock.measure.dimension is Dimension.ENERGY else lots


class Inventory:
    """A stock's movements, read once and valued up to any day."""

    def __init__(self, stock: FuelStock) -> None:
        self.stock = stock
        self.methods = approved_methods(stock.plant.organisation)
        self.movements = [row.movement for row in standing_movements(stock)]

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
        if valuation := self.up_to(priced_to):
            first_day = price_window(priced_to)[0]
            items[Item.FUEL_PRICE] = declared_price(valuation, first_day, symbol, edition)
            items[Item.HEAT_VALUE] = declared_heat_value(valuation, first_day, symbol, edition)
        latest = self.latest_accounts(priced_to)
        if period := latest.get(account or next(iter(latest), "")):
            items[Item.ASSOCIATED_COST] = associated_cost(period.figures, symbol, edition)
        return items

    def associated_costs(self, day: date, edition: Edition) -> dict[str, Figure]:
        """Give the associated cost of each account: 501 for the plant's steam units, and 547 for the rest."""
        periods = sorted(self.latest_accounts(day).items())
        return {account: associated_cost(it.figures, self.stock.measure.symbol, edition) for account, it in periods}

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

    @cached_property
    def _periods(self) -> list[AccountsPeriod]:
        return list(self.stock.accounts.all())
