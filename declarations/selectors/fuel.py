"""Inventories, valued afresh from their movements by the method approved for each day."""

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
from registry.models import Fuel, Plant, Unit, User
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
    return plant.units.filter(Q(fuel=fuel) | Q(other_fuels=fuel))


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

    def items(self, priced_to: date, edition: Edition) -> dict[Item, Figure]:
        """Give the price, heat value and associated cost that a declaration made on that day should have."""
        symbol, items = self.stock.measure.symbol, {}
        if valuation := self.up_to(priced_to):
            first_day = price_window(priced_to)[0]
            items[Item.FUEL_PRICE] = declared_price(valuation, first_day, symbol, edition)
            items[Item.HEAT_VALUE] = declared_heat_value(valuation, first_day, symbol, edition)
        if period := self.stock.accounts.filter(last_day__lte=priced_to).first():
            items[Item.ASSOCIATED_COST] = associated_cost(period.figures, symbol, edition)
        return items

    def year_to(self, last_day: date) -> dict[str, Decimal]:
        """Sum the year's fuel for generation, and the associated costs of the periods that the accounts cover."""
        first_day, figures = last_day.replace(month=1, day=1), {}
        if valuation := self.up_to(last_day):
            summary = summarise(valuation, first_day)
            figures = {"quantity": round_half_up(summary.issued_quantity), "cost": round_half_up(summary.issued_cost)}
        counted_from = date.max
        for period in self.stock.accounts.filter(first_day__gte=first_day, last_day__lte=last_day):
            if period.last_day < counted_from:  # A later period replaces those that it overlaps.
                figures["associated"] = figures.get("associated", Decimal(0)) + period.total - period.from_inventory
                counted_from = period.first_day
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
        valuation = self.up_to(period.last_day)
        if valuation is None:
            return []
        edition = edition_for(period.last_day.year)
        return accounts_findings(period.figures, summarise(valuation, period.first_day), edition)
