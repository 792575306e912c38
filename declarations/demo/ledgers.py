"""Invented but plausible years of generation, maintenance and expenses. The same arguments give the same year."""

import csv
import io
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal
from random import Random

from declarations.rules.accounts import Category
from declarations.rules.annual import MaintenanceKind
from efficiency.demo.generators import Generator
from figures.calendars import last_of_month
from figures.numbers import round_half_up
from figures.technology import Technology


@dataclass(frozen=True)
class Entry:
    day: date
    unit: str
    account: str
    description: str
    document: str
    supplier: str
    amount: Decimal
    category: str = ""


@dataclass(frozen=True)
class Expense:
    account: str
    description: str
    supplier: str
    share: str
    """Of the year's eligible expenses."""
    in_outage: bool = False
    """Spent in the month of the planned maintenance, not month by month."""


_ENERGY = Expense("555", "Energía de servicios propios", "Liquidación del mercado", "0.08")
_ENGINES = (
    Expense("550.1.01", "Aceite lubricante", "Lubricantes Ficticios", "0.20"),
    Expense("550.1.03", "Químicos para el agua de enfriamiento", "Química Imaginaria", "0.05"),
    Expense("550.1.07", "Filtros y consumibles", "Suministros de Ejemplo", "0.09"),
    Expense("553.01", "Repuestos de mantenimiento preventivo", "Repuestos Inventados", "0.34"),
    Expense("553.02", "Repuestos de la inspección programada", "Repuestos Inventados", "0.15", in_outage=True),
    Expense("553.03", "Mano de obra de la inspección programada", "Servicios Supuestos", "0.09", in_outage=True),
    _ENERGY,
)
_BOILERS = (
    Expense("508.01", "Químicos para el agua de alimentación", "Química Imaginaria", "0.16"),
    Expense("508.02", "Lubricantes y aceites de control", "Lubricantes Ficticios", "0.08"),
    Expense("512.01", "Mantenimiento preventivo de la caldera", "Servicios Supuestos", "0.24"),
    Expense("513.01", "Repuestos preventivos del turbogrupo", "Repuestos Inventados", "0.14"),
    Expense("514.01", "Mantenimiento preventivo de auxiliares", "Suministros de Ejemplo", "0.08"),
    Expense("512.02", "Inspección programada de la caldera", "Servicios Supuestos", "0.12", in_outage=True),
    Expense("513.02", "Inspección programada de la turbina", "Repuestos Inventados", "0.10", in_outage=True),
    _ENERGY,
)
# Thermal plant runs most in the dry season, from January to April.
_SEASON = ("1.15", "1.2", "1.25", "1.2", "1.05", "0.95", "0.9", "0.9", "0.85", "0.8", "0.8", "0.95")


class InventedYear:
    def __init__(self, generator: Generator, code: str, year: int, last_month: int = 12) -> None:
        self.generator, self.code, self.year = generator, code, year
        self._random = Random(f"{generator.short_name} {code} {year}")
        self._serial = 1000 * list(generator.units).index(code)
        self._months = range(1, last_month + 1)
        self.outage_start = date(year, self._random.randint(6, 10), self._random.randint(3, 12))
        self.monthly_mwh = {month: self._generation(month) for month in self._months}
        self.entries = sorted([*self._eligible(), *self._excluded()], key=lambda entry: entry.day)

    @property
    def maintenance(self) -> list[dict[str, object]]:
        last_day = self.outage_start + timedelta(days=9)
        work = {"kind": MaintenanceKind.ROUTINE, "description": "Inspección programada según el fabricante"}
        return (
            [{"first_day": self.outage_start, "last_day": last_day, **work}] if last_day.month in self._months else []
        )

    def _vary(self, amount: Decimal, percent: int) -> Decimal:
        return round_half_up(amount * (10_000 + self._random.randint(-100 * percent, 100 * percent)) / 10_000)

    def _generation(self, month: int) -> Decimal:
        days = last_of_month(self.year, month).day - (10 if month == self.outage_start.month else 0)
        usual = self.generator.units[self.code] * 24 * days * Decimal(self.generator.capacity_factor)
        return self._vary(usual * Decimal(_SEASON[month - 1]), 8)

    def _entry(self, month: int, expense: Expense, amount: Decimal, category: str = "") -> Entry:
        self._serial += 1
        day = date(self.year, month, self._random.randint(13, 28))
        document = f"F-{self.year % 100}{self._serial:04}"
        return Entry(day, self.code, expense.account, expense.description, document, expense.supplier, amount, category)

    @property
    def _expenses(self) -> tuple[Expense, ...]:
        return _BOILERS if self.generator.technology in (Technology.STEAM, Technology.COMBINED_CYCLE) else _ENGINES

    def _eligible(self) -> Iterator[Entry]:
        factor = self._vary(Decimal(self.generator.usual_factor), 5)
        for expense in self._expenses:
            rate = factor * Decimal(expense.share)
            if not expense.in_outage:
                for month, mwh in self.monthly_mwh.items():
                    yield self._entry(month, expense, self._vary(rate * mwh, 15))
            elif self.maintenance:
                for _invoice in range(3):
                    yield self._entry(
                        self.outage_start.month, expense, self._vary(rate * sum(self.monthly_mwh.values()) / 3, 15)
                    )

    def _excluded(self) -> Iterator[Entry]:
        supplies, parts = self._expenses[0].account, self._expenses[3].account
        yearly = Decimal(self.generator.usual_factor) * sum(self.monthly_mwh.values())
        starts = Expense(supplies, "Consumibles para arranques", "Suministros de Ejemplo", "")
        for month in self._months[2::3]:
            yield self._entry(month, starts, self._vary(yearly / 400, 30), Category.START_STOP.label.render("es"))
        repair = Expense(parts, "Reparación de bomba averiada", "Talleres Hipotéticos", "")
        month, category = self._random.choice(self._months), Category.CORRECTIVE_AUXILIARY.label.render("es")
        yield self._entry(month, repair, self._vary(yearly / 25, 50), category)


def ledger_csv(entries: Iterable[Entry]) -> bytes:
    content = io.StringIO()
    rows = csv.writer(content)
    rows.writerow(["Fecha", "Unidad", "Cuenta", "Descripción", "Documento", "Proveedor", "Monto", "Categoría"])
    rows.writerows(vars(entry).values() for entry in entries)
    return content.getvalue().encode("utf-8-sig")


def trial_balance_csv(entries: Iterable[Entry]) -> bytes:
    balances: dict[str, Decimal] = defaultdict(Decimal)
    for entry in entries:
        balances[entry.account] += entry.amount
    rows = (f"{account},{amount}" for account, amount in sorted(balances.items()))
    return "\n".join(["Cuenta,Saldo", *rows]).encode("utf-8-sig")
