"""Invented fuel inventories that agree with the demo's generation and curves."""

import csv
import io
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal
from functools import cached_property
from random import Random
from typing import Any

from django.core.files.base import ContentFile

from casework.demo import Cast, first_person
from casework.services.acts import perform
from declarations.demo.ledgers import InventedYear
from declarations.models import FuelStock
from declarations.rules.fuel import Movement, MovementKind
from declarations.rules.fuel_price import summarise
from declarations.selectors.fuel import Inventory, accounts_of, lots_without_evidence
from declarations.services.fuel import open_stock
from efficiency.demo.generators import Generator
from efficiency.demo.machines import HEAT_VALUES
from efficiency.selectors import curves_in_force
from figures.calendars import last_of_month
from figures.numbers import round_half_up
from figures.units import BTU_PER_MMBTU
from registry.models import Unit, User
from registry.roles import Role

PRICES = {"Búnker C": "1.85", "Diésel": "2.55", "Carbón": "118", "Gas natural": "10.40"}
_ASSOCIATED_SHARE = Decimal("0.055")


def a_document(name: str) -> ContentFile[bytes]:
    return ContentFile("Documento ficticio de la demostración.\n".encode(), name=f"{name}.txt")


def invented_year(cast: Cast, generator: Generator, code: str, year: int) -> InventedYear:
    """Return the same invented year that the annual report uses."""
    return InventedYear(generator, code, year, 12 if year < cast.today.year else max(cast.today.month - 1, 1))


@dataclass
class Tank:
    """A generator's inventory since 1 January of last year."""

    cast: Cast
    generator: Generator
    recorded_to: date = date.min

    @cached_property
    def agent(self) -> User:
        return first_person(self.generator.organisation, Role.AGENT)

    @cached_property
    def units(self) -> list[Unit]:
        return list(Unit.objects.filter(plant__organisation=self.generator.organisation, group=None))

    @cached_property
    def stock(self) -> FuelStock:
        return open_stock(self.agent, self.units[0].plant, self.units[0].fuel)

    @cached_property
    def movements(self) -> list[Movement]:
        random, years = Random(self.generator.short_name), (self.cast.today.year - 1, self.cast.today.year)
        burnt = [issue for year in years for issue in self._issues(year)]
        price, heat_value = Decimal(PRICES[self.generator.fuel]), HEAT_VALUES[self.generator.fuel]

        def lot(day: date, kind: MovementKind, quantity: Decimal, reference: str = "") -> Movement:
            paid = round_half_up(price * random.randint(950, 1050) / 1000, 4)
            heat = (
                heat_value
                if heat_value == BTU_PER_MMBTU
                else round_half_up(heat_value * random.randint(992, 1008) / 1000, 0)
            )
            return Movement(day, kind, quantity, paid, heat, reference=reference)

        movements = [lot(date(years[0], 1, 1), MovementKind.OPENING, burnt[0][1])]
        for number, (day, quantity) in enumerate(burnt, 1):
            for_starts = round_half_up(quantity / 500, 0)
            movements += [
                lot(day - timedelta(days=3), MovementKind.RECEIPT, quantity + for_starts, f"Lote {number}"),
                Movement(day, MovementKind.START_ISSUE, for_starts),
                Movement(day, MovementKind.ISSUE, quantity),
            ]
        return [movement for movement in movements if movement.quantity]

    def _issues(self, year: int) -> Iterator[tuple[date, Decimal]]:
        """Invent four issues a month. A month that the demo's reports do not reach repeats the one before."""
        monthly = [
            (self._fuel_for_a_mwh(unit), invented_year(self.cast, self.generator, unit.code, year).monthly_mwh)
            for unit in self.units
        ]
        for month in range(1, 13):
            quantity = sum((rate * mwh.get(month, mwh[max(mwh)]) for rate, mwh in monthly), Decimal(0))
            for day in (7, 14, 21, last_of_month(year, month).day):
                yield date(year, month, day), round_half_up(quantity / 4, 0)

    def _fuel_for_a_mwh(self, unit: Unit) -> Decimal:
        curve = max(curves_in_force(unit, self.cast.today), key=lambda curve: curve.capacity_mw)
        mw = curve.capacity_mw * Decimal("0.9")
        return curve.polynomial.heat_input(mw) / mw * BTU_PER_MMBTU / HEAT_VALUES[self.generator.fuel]

    def act(self, name: str, **data: Any) -> None:
        perform(self.stock.case, name, self.agent, data)

    def upload_to(self, day: date) -> None:
        content = io.StringIO()
        rows = csv.writer(content)
        rows.writerow(["Fecha", "Tipo", "Cantidad", "Precio unitario", "Poder calorífico", "Lote"])
        for it in self.movements:
            if self.recorded_to < it.day <= day:
                rows.writerow([it.day, it.kind.label, it.quantity, it.unit_price, it.heat_value, it.reference])
        if content.getvalue().count("\n") > 1:
            self.act("upload_movements", file=ContentFile(content.getvalue().encode(), name=f"combustible-{day}.csv"))
            self.cast.work()
        self.recorded_to = max(day, self.recorded_to)
        if lots := list(lots_without_evidence(self.stock)):
            self.act("attach_evidence", movements=lots, evidence=a_document("certificados-de-laboratorio"))

    def record_accounts(self, first_day: date, last_day: date) -> None:
        if valuation := Inventory(self.stock).up_to(last_day):
            period = summarise(valuation, first_day)
            charged = round_half_up(period.issued_cost + period.start_cost)
            self.act(
                "record_accounts",
                first_day=first_day,
                last_day=last_day,
                account=accounts_of(self.stock)[0],
                total=round_half_up(charged * (1 + _ASSOCIATED_SHARE)),
                from_inventory=charged,
                quantity=period.issued_quantity + period.start_quantity,
            )
