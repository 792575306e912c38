"""A year's generation, by month."""

from collections import defaultdict
from collections.abc import Callable, Hashable
from dataclasses import dataclass
from decimal import Decimal
from typing import Generic, TypeVar

from declarations.formats.ledger import OWNERS, UNIT
from declarations.formats.notes import notes_of
from declarations.rules.weekly import STYLE
from figures.findings import Finding, Severity
from figures.messages import MONTHS, Message
from figures.text import fold
from sheets import Column, Kind, Layout, Subject, Table, refuse

Owner = TypeVar("Owner", bound=Hashable)

_ENERGY_UNITS = {"MWh": Decimal(1), "kWh": Decimal("0.001"), "GWh": Decimal(1000)}
_ENERGY_UNITS |= {
    f"{many} {unit}": 1000 * _ENERGY_UNITS[unit] for many in ("miles de", "thousand") for unit in ("kWh", "MWh")
}
_ENERGY_NAMES = ("generacion", "generacion neta", "net generation", "energia", "energy", "mwh generados")
_MORE_ENERGY_NAMES = ("energia neta", "net energy", "neta", "net", "generation", "produccion", "kwh", "gwh")
_MEASURED = (
    "bruta|bruto|gross",
    "auxiliares|auxiliary|consumo|consumption",
    "horas|hours|arranques|starts",
    "combustible|fuel|galones|gallons",
    "factor|disponibilidad|availability|potencia|capacidad|capacity",
    "neta|net|generacion|generation|energia|energy|mwh|kwh",
)
_METERING = Subject(Message("What is measured"), (), _MEASURED, expected="neta")


def generation_layout(year: int) -> Layout:
    return Layout(
        Message("Generation"),
        (
            UNIT,
            Column("month", Kind.MONTH, Message("Month"), ("mes", "periodo", "period", "fecha", "date"), year=year),
            Column("year", Kind.INTEGER, Message("Year"), ("año",), required=False),
            Column(
                "mwh",
                Kind.DECIMAL,
                Message("MWh"),
                _ENERGY_NAMES,
                blank=True,
                summed=True,
                units=_ENERGY_UNITS,
                more_aliases=_MORE_ENERGY_NAMES,
            ),
        ),
        subjects=(*OWNERS, _METERING),
    )


@dataclass(frozen=True)
class Generation(Generic[Owner]):
    monthly: dict[Owner, dict[int, Decimal]]
    """A month that the file leaves empty is absent, not zero."""
    findings: list[Finding]


def read_generation(table: Table, year: int, owner_of: Callable[[str], Owner]) -> Generation[Owner]:
    """Read the generation, and add the rows of one owner and month. `owner_of` gives a unit cell's owner."""
    monthly: dict[Owner, dict[int, Decimal]] = defaultdict(dict)
    findings, problems, seen, of_other_years = notes_of(table), [], set(), []
    records = zip(table.records("unit", "month", "year", "mwh"), table.written["month"], strict=True)
    for (row, unit, month, stated_year, mwh), period in records:
        if mwh is None:
            continue
        own_year = stated_year if stated_year and month.year == year else month.year
        if mwh < 0:
            problems.append(table.problem(row, "mwh", Message("Generation cannot be negative.")))
        elif own_year != year:
            of_other_years.append((row, unit, own_year, mwh))
        else:
            months = monthly[owner_of(unit)]
            months[month.month] = months.get(month.month, Decimal(0)) + mwh
            if (fold(unit), period) in seen and not any(found.code == "month_repeated" for found in findings):
                message = Message("{month} has several rows, which are added.", month=MONTHS[month.month - 1])
                findings.append(
                    Finding("month_repeated", Severity.WARNING, "", message, table.cell(row, "month"), unit)
                )
            seen.add((fold(unit), period))  # As written, so that the days of a month are not repeats.
    refuse(table, problems)
    if of_other_years:
        findings.append(_left_out(table, year, of_other_years))
    return Generation(dict(monthly), findings)


def _left_out(table: Table, year: int, records: list[tuple[int, str, int, Decimal]]) -> Finding:
    rows, units, years, mwh = zip(*records, strict=True)
    message = Message(
        "This generation is of {other}, not {year}, and is left out.", other=sorted(set(years)), year=year
    )
    if len(rows) > 1:
        message = Message(
            "{cause} It has {count} rows, for {mwh} MWh.", cause=message, count=len(rows), mwh=STYLE.number(sum(mwh))
        )
    subject = units[0] if len(set(units)) == 1 else ""
    return Finding("outside_year", Severity.WARNING, "", message, table.cell(rows[0], "month"), subject)
