"""The CND's metered energy, by unit and month, for any number of agents."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from decimal import Decimal
from itertools import product

from declarations.formats.generation import Generation, generation_layout, read_generation
from figures.messages import Message
from figures.text import fold
from sheets import Column, Kind, Layout, Problem, Question, ReadError, Table

_PLANT = Column("plant", Kind.TEXT, Message("Plant"), ("central", "planta", "agente", "agent"), required=False)
_MOST_PROBLEMS = 50


@dataclass(frozen=True)
class MeteredUnit:
    id: int
    declarer: int
    """Its joint group, or itself."""
    code: str
    plant: str
    agent_names: tuple[str, ...]
    other_codes: tuple[str, ...] = ()
    declarers: tuple[tuple[int, int], ...] = ()
    """Each month with whoever declared it, where a sale or a regrouping makes that differ within the year."""

    def declarers_of(self, month: int) -> list[int]:
        return [declarer for its_month, declarer in self.declarers if its_month == month] or [self.declarer]

    @property
    def name(self) -> str:
        return f"{self.plant} {self.code}"


def meter_layout(year: int) -> Layout:
    return Layout(Message("Meter data"), (_PLANT, *generation_layout(year).columns))


def read_meters(table: Table, year: int, units: Iterable[MeteredUnit]) -> Generation[int]:
    """By the id of the unit or group that declares. A group's members are added up."""
    written = [_key(f"{plant} {unit}") for _row, plant, unit in table.records("plant", "unit")]
    unit_of = _match(table, written, list(units))
    named = replace(table, columns={**table.columns, "unit": [unit_of[key].name for key in written]})
    read = read_generation(named, year, {unit.name: unit for unit in unit_of.values()}.__getitem__)
    if not read.monthly:
        raise ReadError(table.source_name, [Problem(Message("The file has no metered energy of {year}.", year=year))])
    own_rows = {(unit.id, month) for unit, months in read.monthly.items() for month in months}
    for key, unit in unit_of.items():
        months = read.monthly.get(unit, ())
        groups = ((it, month) for month in months for it in unit.declarers_of(month) if it != unit.id)
        if own_rows.intersection(groups):
            message = Message("{unit} and its joint group both have rows, so it would count twice.", unit=unit.name)
            raise ReadError(table.source_name, [table.problem(table.numbers[written.index(key)], "unit", message)])
    return Generation(_by_declarer(read.monthly), read.findings)


def _by_declarer(metered: Mapping[MeteredUnit, Mapping[int, Decimal]]) -> dict[int, dict[int, Decimal]]:
    """Add up each declarer's months. A month that two share cannot be split, so neither has it."""
    rows = [(unit.declarers_of(month), month, mwh) for unit, months in metered.items() for month, mwh in months.items()]
    shared = {(declarer, month) for declarers, month, _ in rows if len(declarers) > 1 for declarer in declarers}
    monthly: dict[int, dict[int, Decimal]] = defaultdict(dict)
    for (declarer, *_others), month, mwh in rows:
        if (declarer, month) not in shared:
            monthly[declarer][month] = monthly[declarer].get(month, Decimal(0)) + mwh
    return dict(monthly)


def _match(table: Table, written: list[str], units: list[MeteredUnit]) -> dict[str, MeteredUnit]:
    known: dict[str, set[MeteredUnit]] = defaultdict(set)
    for unit in units:
        for owner in ("", unit.plant, *unit.agent_names):
            known[_key(f"{owner} {unit.code}")].add(unit)
    for unit in units:
        for owner, code in product(("", unit.plant, *unit.agent_names), unit.other_codes):
            known.setdefault(_key(f"{owner} {code}"), {unit})
    first_rows = {key: index for index, key in reversed(list(enumerate(written)))}
    problems = [_unmatched(table, at, known[key], units) for key, at in first_rows.items() if len(known[key]) != 1]
    if problems:
        raise ReadError(table.source_name, problems[::-1][:_MOST_PROBLEMS])
    return {key: next(iter(known[key])) for key in first_rows}


def _unmatched(table: Table, at: int, namesakes: set[MeteredUnit], units: list[MeteredUnit]) -> Problem:
    plant, text = table.columns["plant"][at], table.columns["unit"][at]
    names = sorted(unit.name for unit in namesakes or units)
    if namesakes:
        message = Message("“{text}” could be {units}. Name its plant in a column.", text=text, units=names)
    else:
        message = Message("“{text}” is not a registered unit of that year.", text=f"{plant} {text}".strip())
    # An answer holds for every row with that text, so it suits only a file with no plants.
    choices = tuple((name, Message.verbatim(name)) for name in names)
    question = Question("values", choices, "unit", text) if text and not table.has("plant") else None
    return Problem(message, table.cell(table.numbers[at], "unit"), question)


def _key(name: str) -> str:
    return fold(name).replace(" ", "")
