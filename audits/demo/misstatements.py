"""Misstatements planted in one demo ledger, for the reviewer's desk to surface."""

from dataclasses import replace
from datetime import date, timedelta
from decimal import Decimal

from declarations.demo.ledgers import Entry, InventedYear
from efficiency.demo.generators import GENERATORS
from figures.numbers import round_half_up

MISSTATING = next(generator for generator in GENERATORS if generator.short_name == "Épsilon")


def with_misstatements(entries: list[Entry]) -> list[Entry]:
    year, unit = entries[0].day.year, entries[0].unit
    yearly = sum((entry.amount for entry in entries), Decimal(0))

    def planted(number: int, month: int, day: int, account: str, description: str, percent: str) -> Entry:
        amount = round_half_up(yearly * Decimal(percent) / 100)
        supplier = "Suministros de Ejemplo"
        return Entry(date(year, month, day), unit, account, description, f"F-91{number:02}", supplier, amount)

    repeated = next(entry for entry in entries if entry.account == "512.02")
    document, supplier = repeated.document.lower().replace("-", " "), f"{repeated.supplier.upper()} S.A."
    last_years = [entry for entry in InventedYear(MISSTATING, unit, year - 1).entries if entry.account == "513.01"][-1]
    outage = repeated.day.month
    return [
        *entries,
        replace(repeated, day=repeated.day + timedelta(days=19), document=document, supplier=supplier),
        replace(last_years, day=date(year, 1, 9)),
        planted(1, outage, 18, "513.01", "Cambio de álabes fisurados tras disparo de la turbina", "3.2"),
        planted(2, 3, 11, "508.03", "Diésel para arranques en frío", "0.9"),
        planted(3, 5, 20, "508.04", "Aditivo para el combustible de respaldo", "0.6"),
        planted(4, 5, 20, "547", "Aditivos y tratamiento del combustible", "0.6"),
        *(planted(5 + n, 12, 29 + n, "508.01", "Compra de químicos para inventario", f"3.{n}") for n in range(3)),
        # These two only look wrong.
        planted(8, 4, 14, "514.01", "Mantenimiento del motor de arranque", "0.3"),
        planted(9, outage, 16, "513.02", "Boroscopia de la parada programada, sin daños", "0.4"),
    ]
