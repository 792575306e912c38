"""Valuation methods, stocks and associated costs."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from decimal import Decimal
from functools import cached_property
from typing import Any

from casework.models import Origin
from casework.services.acts import perform
from declarations.formats.fuel import entry_faults, movement_faults
from declarations.models import (
    AccountsPeriod,
    FuelMovement,
    FuelStock,
    ImportedAssociatedCost,
    ImportedMethod,
    ImportedMovement,
    MethodRequest,
)
from declarations.rules.fuel import Method, Movement, MovementKind, NegativeStockError, value_movements
from declarations.rules.fuel_price import associated_cost, fuel_account
from declarations.rules.queries import associated_query, fuel_queries
from declarations.selectors.fuel import kept_stocks, standing_movements
from declarations.selectors.petitions import approved_methods
from figures import plausibility
from figures.editions import DEFAULT_EDITION
from figures.messages import DEFAULT_LANGUAGE, Message
from figures.technology import Technology
from figures.units import BTU_PER_MMBTU, FuelUnit
from registry.models import Fuel, Organisation, Plant
from sheets import Problem
from takeover.formats.figure_sheets import ASSOCIATED_COSTS, METHODS, STOCKS
from takeover.formats.workbook import Line, RowError
from takeover.services.parts.base import Item, Part, decided
from takeover.services.parts.names import burns, of_plant

_OF_A_MOVEMENT = ("date", "kind", "quantity", "unit_price", "heat_value", "fuel_unit", "lot")
"""In the order of a `Movement`'s fields."""


class Methods(Part):
    form, main_column, is_dated = METHODS, "method", True

    def identify(self, line: Line) -> Item:
        return self._item(self.names.agent(line), self.first_day(line))

    def read(self, item: Item) -> dict[str, Any]:
        return item.lines[0].given("method", "reference")

    def held(self) -> Iterator[Item]:
        imported = list(ImportedMethod.objects.select_related("agent", "origin"))
        for row in imported:
            values = {"method": Method(row.method), "reference": row.origin.reference}
            yield replace(self._item(row.agent, row.effective_on), values=values, row=row)
        requests = MethodRequest.objects.select_related("case__organisation").order_by("pk")
        for agent, number in {it.case.organisation: it.case.number for it in requests}.items():
            for day, method in approved_methods(agent)[sum(row.agent == agent for row in imported) :]:
                item, values = (
                    self._item(agent, None if day == date.min else day),
                    {"method": method, "reference": number},
                )
                yield replace(item, values=values, decided_in=Message("case {number}", number=number))

    def write(self, item: Item, origin: Origin) -> None:
        ImportedMethod.objects.create(origin=origin, method=item.values["method"], **item.subject)

    def _item(self, agent: Organisation, day: date | None) -> Item:
        names = {"agent": agent.short_name, "valid_from": day}
        return Item((agent.pk, day or date.min), names, {"agent": agent, "effective_on": day})


class _OfAStock(Part):
    def _stock_in(self, line: Line) -> tuple[Plant, Fuel]:
        plant = self.names.plant(line)
        return plant, self.names.fuel_of(line, self.names.units_of(plant), plant)

    def _item(self, plant: Plant, fuel: Fuel, **account: str) -> Item:
        key, names = (plant.pk, fuel.pk, *account.values()), of_plant(plant) | {"fuel": fuel.name} | account
        return Item(key, names, {"plant": plant, "fuel": fuel, **account})

    def _is_burnt(self, plant: Plant, fuel: Fuel) -> bool:
        return any(burns(unit, fuel) for unit in self.names.units_of(plant))


class Stocks(_OfAStock):
    form, main_column, has_several_rows = STOCKS, "quantity", True
    labels, moving = {"movements": Message("Movements (date, kind, quantity, price, heat value)")}, ("movements",)

    def identify(self, line: Line) -> Item:
        return self._item(*self._stock_in(line))

    def read(self, item: Item) -> dict[str, Any]:
        measure = FuelUnit(item.subject["fuel"].measure)
        movements = sorted((self._movement(line, measure) for line in item.lines), key=lambda it: it.day)
        try:
            valued = [line.movement for line in value_movements(movements, Method.FIFO, measure).lines]
        except NegativeStockError as error:
            raise RowError(Problem(error.message, error.movement.cell)) from None
        openings = sum(it.kind is MovementKind.OPENING for it in valued)
        if late := next((it for it in valued[openings:] if it.kind is MovementKind.OPENING), None):
            message = Message(
                "The opening stock of {day} follows other movements, so it would count the same fuel twice.",
                day=late.day,
            )
            raise RowError(Problem(message, late.cell))
        sources = dict.fromkeys(filter(None, (line["reference"] for line in item.lines)))
        return {"movements": list(map(_as_values, movements)), "reference": "; ".join(sources)}

    def held(self) -> Iterator[Item]:
        related, items = ("plant__organisation", "fuel"), dict[tuple[int, int], Item]()
        for row in ImportedMovement.objects.select_related(*related, "origin"):
            new = replace(self._item(row.plant, row.fuel), values={"movements": [], "reference": row.origin.reference})
            items.setdefault((row.plant_id, row.fuel_id), new).values["movements"].append(_as_values(row.movement))
        own = FuelMovement.objects.filter(voided_at=None, imported=None)
        for movement in own.select_related("stock__case", *(f"stock__{name}" for name in related)):
            stock = movement.stock
            new = replace(self._item(stock.plant, stock.fuel), values={"movements": []})
            item = items.setdefault((stock.plant_id, stock.fuel_id), new)
            item.values["movements"].append(_as_values(movement.movement))
        for item in items.values():
            item.values["movements"].sort(key=lambda values: values[0])
        return (item for item in items.values() if self._is_burnt(**item.subject))

    def rows_of(self, held: Item) -> Iterator[dict[str, Any]]:
        for values in held.values["movements"]:
            yield held.names | held.values | dict(zip(_OF_A_MOVEMENT, values, strict=True))

    @staticmethod
    def abridged(key: str, written_value: Any) -> Any:
        if key != "movements":
            return written_value
        return [
            [day, MovementKind(kind).label.render(DEFAULT_LANGUAGE), _measured(quantity, unit), price, heat]
            for day, kind, quantity, price, heat, unit, _lot in written_value
        ]

    def obstacle(self, item: Item, held: Item | None) -> Message | None:
        """A file can correct only what an earlier one gave, and what comes before the agent's own movements."""
        stock = self._opened.get(item.key)
        own = list(standing_movements(stock).filter(imported=None)) if stock else []
        if item.values and (days := _openings(held)) and not (_openings(item) or own):
            return Message(
                "These rows would replace the opening stock of {day}. Give it again above them, or withdraw it first.",
                day=days[0],
            )
        if not (stock and own):
            return None
        given, kept = item.values.get("movements", ()), [_as_values(row.movement) for row in own]
        if not standing_movements(stock).exclude(imported=None).exists() or any(
            values[0] > own[0].day or values in kept for values in given
        ):
            return decided(Message("case {number}", number=stock.case.number))
        return None

    def review(self, item: Item, held: Item | None) -> None:
        most = plausibility.stock_heat(
            sum((it.capacity_mw for it in self.names.units_of(item.subject["plant"])), Decimal(0))
        )
        for line in item.lines:
            lot, row = self._movement(line, FuelUnit(item.subject["fuel"].measure)), replace(item, lines=[line])
            for query in fuel_queries("", "", FuelUnit(lot.unit or ""), (lot.unit_price, lot.heat_value)):
                self.ask(row, query.field.replace("fuel_", "unit_"), [query])
            if lot.quantity * (lot.heat_value or 0) > most:
                message = Message("It is more than the plant could burn in two years. Check its unit of measure.")
                self.warn(row, "quantity", plausibility.IMPLAUSIBLE, message)
        if (last := max(line["date"] for line in item.lines)).year < self.today.year - 1:
            message = Message("Its last row is of {day}, and its price is the one that the week will take.", day=last)
            self.warn(item, "date", "stock_is_old", message)

    def write(self, item: Item, origin: Origin) -> None:
        names = ("day", "kind", "quantity", "unit_price", "heat_value", "fuel_unit", "reference")
        ImportedMovement.objects.bulk_create(
            ImportedMovement(origin=origin, **item.subject, **dict(zip(names, values, strict=True)))
            for values in item.values["movements"]
        )

    def stored(self, item: Item) -> None:
        if stock := self._opened.get(item.key):
            perform(stock.case, "take_imported", None)

    def _movement(self, line: Line, measure: FuelUnit) -> Movement:
        kind, unit = line["kind"] or MovementKind.OPENING, line["fuel_unit"] or measure
        price, heat = (line["unit_price"], line["heat_value"]) if kind.is_lot else (None, None)
        movement = Movement(line["date"], kind, line["quantity"], price, heat, unit, line["lot"], line.cell("quantity"))
        for key, message in movement_faults(movement, measure):
            raise line.error(key, message)
        for key, message in entry_faults(movement, measure, self.today):
            raise line.error(key, message)
        return replace(movement, heat_value=BTU_PER_MMBTU) if kind.is_lot and unit is FuelUnit.MMBTU else movement

    @cached_property
    def _opened(self) -> dict[tuple[object, ...], FuelStock]:
        return {(it.plant_id, it.fuel_id): it for it in kept_stocks().select_related("case")}


def _measured(quantity: str, unit: str | None) -> str:
    return f"{quantity} {FuelUnit(unit).symbol}" if unit else quantity


def _openings(item: Item | None) -> list[date]:
    movements = item.values.get("movements", ()) if item else ()
    return [day for day, kind, *_rest in movements if kind is MovementKind.OPENING]


def _as_values(it: Movement) -> tuple[Any, ...]:
    return it.day, it.kind, it.quantity, it.unit_price, it.heat_value, it.unit, it.reference


class AssociatedCosts(_OfAStock):
    form, main_column = ASSOCIATED_COSTS, "cost"

    def identify(self, line: Line) -> Item:
        plant, fuel = self._stock_in(line)
        accounts = self._accounts(plant, fuel)
        if (account := line["account"] or (accounts[0] if len(accounts) == 1 else "")) not in accounts:
            raise line.error(
                "account", Message("Give the account of this plant's fuel: {accounts}.", accounts=accounts)
            )
        return self._item(plant, fuel, account=account)

    def read(self, item: Item) -> dict[str, Any]:
        return item.lines[0].given("cost", "reference")

    def held(self) -> Iterator[Item]:
        related, items = ("plant__organisation", "fuel"), []
        for row in ImportedAssociatedCost.objects.select_related(*related, "origin"):
            values = {"cost": row.value, "reference": row.origin.reference}
            items.append(replace(self._item(row.plant, row.fuel, account=row.account), values=values, row=row))
        periods = AccountsPeriod.objects.filter(last_day__lte=self.today).reverse()
        for period in periods.select_related("stock__case", *(f"stock__{name}" for name in related)):
            stock, cost = period.stock, associated_cost(period.figures, "", DEFAULT_EDITION).value
            item, number = self._item(stock.plant, stock.fuel, account=period.account), stock.case.number
            values = {"cost": cost or Decimal(0), "reference": number}
            items.append(replace(item, values=values, decided_in=Message("case {number}", number=number)))
        return (it for it in items if it.subject["account"] in self._accounts(it.subject["plant"], it.subject["fuel"]))

    def review(self, item: Item, held: Item | None) -> None:
        measure = FuelUnit(item.subject["fuel"].measure)
        self.ask(item, "cost", associated_query("", "", measure, item.values["cost"], None))

    def write(self, item: Item, origin: Origin) -> None:
        ImportedAssociatedCost.objects.create(origin=origin, value=item.values["cost"], **item.subject)

    def _accounts(self, plant: Plant, fuel: Fuel) -> list[str]:
        burning = (unit for unit in self.names.units_of(plant) if burns(unit, fuel))
        return sorted({fuel_account(Technology(unit.technology)) for unit in burning})
