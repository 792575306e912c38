"""The CND's form for the annual report (MCV.7.2; MCV.8.2 in 2012): a workbook of four tables."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal

from declarations.formats.generation import generation_layout
from declarations.formats.ledger import UNIT, ledger_layout
from declarations.rules.accounts import Category
from declarations.rules.annual import DeclaredFrom, MaintenanceKind, UnitDeclaration
from figures.editions import Edition
from figures.messages import LabelledEnum, Message
from sheets import Column, Kind, Layout, ReadError, Sheet, Table, refuse, write_xlsx


class FormPart(LabelledEnum):
    LEDGER = "ledger", Message("Ledger")
    GENERATION = "generation", Message("Generation")
    MAINTENANCE = "maintenance", Message("Maintenance carried out")
    FACTORS = "factors", Message("Declared factors")

    def layout(self, year: int) -> Layout:
        fixed = {FormPart.LEDGER: ledger_layout(year), FormPart.MAINTENANCE: MAINTENANCE, FormPart.FACTORS: FACTORS}
        return fixed.get(self) or generation_layout(year)


_KIND_NAMES = {
    MaintenanceKind.ROUTINE: ("routine", "preventive", "rutinario", "preventivo", "predictivo", "menor", "inspeccion"),
    MaintenanceKind.MAJOR: ("overhaul", "mayor"),
    MaintenanceKind.CORRECTIVE: ("correctivo",),
}
MAINTENANCE = Layout(
    FormPart.MAINTENANCE.label,
    (
        UNIT,
        Column("first_day", Kind.DATE, Message("From"), ("inicio", "fecha de inicio", "start", "start date")),
        Column("last_day", Kind.DATE, Message("Until"), ("fin", "fecha de fin", "end", "end date", "to")),
        Column(
            "kind",
            Kind.CHOICE,
            Message("Kind of maintenance"),
            ("tipo", "type"),
            choices=MaintenanceKind,
            choice_aliases={name: kind for kind, names in _KIND_NAMES.items() for name in names},
        ),
        Column("description", Kind.TEXT, Message("Description"), ("alcance", "trabajo", "scope")),
    ),
    sheet_names=("mantenimientos", "maintenance"),
)
FACTORS = Layout(
    FormPart.FACTORS.label,
    (
        UNIT,
        Column("factor", Kind.DECIMAL, Message("Declared factor"), ("factor de o&m", "o&m factor"), blank=True),
        Column("declared_from", Kind.CHOICE, Message("Based on"), ("base", "basis"), False, choices=DeclaredFrom),
    ),
    sheet_names=("factores", "factors"),
)


@dataclass(frozen=True)
class Work:
    unit: str
    first_day: date
    last_day: date
    kind: MaintenanceKind
    description: str


def maintenance_fault(first_day: date, last_day: date, year: int) -> Message | None:
    if last_day < first_day:
        return Message("The maintenance ends before it starts.")
    if not first_day.year <= year <= last_day.year:
        return Message("The maintenance falls outside {year}.", year=year)
    return None


def read_maintenance(table: Table, year: int, units: Mapping[str, str]) -> list[Work]:
    keys = [column.key for column in MAINTENANCE.columns]
    works = {row: Work(units[unit], *rest) for row, unit, *rest in table.records(*keys)}
    faults = {row: maintenance_fault(work.first_day, work.last_day, year) for row, work in works.items()}
    if problems := [table.problem(row, "last_day", fault) for row, fault in faults.items() if fault]:
        raise ReadError(table.source_name, problems)
    return list(works.values())


def read_factors(table: Table, units: Mapping[str, str]) -> dict[str, tuple[Decimal, DeclaredFrom]]:
    """Read the declared factors, by unit. A row with no factor declares nothing."""
    factors, problems = {}, []
    for row, unit, factor, declared_from in table.records("unit", "factor", "declared_from"):
        if factor is None:
            continue
        if factor < 0:
            problems.append(table.problem(row, "factor", Message("A factor cannot be negative.")))
        if units[unit] in factors:
            problems.append(table.problem(row, "unit", Message("{unit} already has a factor.", unit=units[unit])))
        factors[units[unit]] = (factor, declared_from or DeclaredFrom.INCURRED)
    refuse(table, problems)
    return factors


def form_workbook(
    agent: str, year: int, edition: Edition, units: Sequence[UnitDeclaration], works: Iterable[Work]
) -> bytes:
    """Write the form, filled in with what is already declared, except for the ledger."""
    rows: dict[FormPart, list[dict[str, object]]] = {
        FormPart.LEDGER: [],
        FormPart.GENERATION: [
            {"unit": unit.name, "month": f"{year}-{month:02}", "mwh": unit.service.monthly_mwh.get(month)}
            for unit in units
            for month in unit.service.months_in_service
        ],
        FormPart.MAINTENANCE: [vars(work) for work in works],
        FormPart.FACTORS: [
            {"unit": one.name, "factor": one.declared, "declared_from": one.declared_from} for one in units
        ],
    }
    title = Message("Annual variable-cost report {year} · {agent}", year=year, agent=agent)
    guide = Sheet(
        Message("Instructions"), (), [[title], [edition.label], [], *_guide(edition, units)], widths={0: 48, 1: 60}
    )
    names = [unit.name for unit in units]
    return write_xlsx([guide, *(_sheet(part.layout(year), rows[part], title, names) for part in FormPart)])


def _sheet(layout: Layout, rows: list[dict[str, object]], title: Message, names: list[str]) -> Sheet:
    layout = replace(layout, columns=tuple(column for column in layout.columns if column.key != "year"))
    keys = [column.key for column in layout.columns]
    sheet = Sheet.for_layout(layout, [[row.get(key) for key in keys] for row in rows], [title])
    widths = {at: 44 if key == "description" else 24 for at, key in enumerate(keys)}
    return replace(sheet, choices={**sheet.choices, keys.index("unit"): names}, widths=widths)


def _guide(edition: Edition, units: Sequence[UnitDeclaration]) -> Iterator[list[object]]:
    yield [Message("Fill in the four sheets and upload this workbook. A sheet left empty changes nothing.")]
    yield [Message("Ledger: one row for each entry, in balboas. A credit note is a negative amount.")]
    yield [Message("Generation: the MWh of each month. Write 0 for a month with none.")]
    yield [Message("Declared factors: in B/. for each MWh.")]
    yield []
    for unit in units:
        yield [unit.name, Message("The accounts that count are {accounts}.", accounts=unit.calculation.scope.accounts)]
    yield []
    yield [Message("An entry with no category is variable.")]
    for category in Category:
        yield [
            category.label,
            Message("It counts.") if category in edition.rules.counted_categories.value else Message("It is left out."),
        ]
