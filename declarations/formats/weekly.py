"""The weekly declaration as a workbook of three sheets. A file may hold any of them; the rest stays as prefilled."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any

from declarations.rules.lines import LineFinder, UnknownLineError
from declarations.rules.weekly import Item
from efficiency.rules.heat_rates import HeatRateUnit
from efficiency.rules.manoeuvres import Manoeuvre, manoeuvres_of
from figures.messages import Message
from figures.technology import Technology
from figures.units import FUEL_UNIT_NAMES, FuelUnit
from sheets import Column, Kind, Layout, Problem, Row, Sheet, Table, refuse, write_xlsx

CONSUMPTION_LABELS = {
    "fuel": Message("Fuel burnt"),
    "auxiliary_mwh": Message("Auxiliary energy (MWh)"),
    "net_generation_mwh": Message("Net generation (MWh)"),
    "hours": Message("Duration (hours)"),
}
_LINE = Column("line", Kind.TEXT, Message("Unit"))
_ALWAYS_GIVEN = (Item.FUEL_PRICE, Item.HEAT_VALUE)

VALUES = Layout(
    Message("Declared values"),
    (
        _LINE,
        Column("fuel_unit", Kind.CHOICE, Message("Unit of measure"), choices=FuelUnit, choice_aliases=FUEL_UNIT_NAMES),
        *(Column(item.value, Kind.DECIMAL, item.label, required=item in _ALWAYS_GIVEN) for item in Item),
    ),
)
POINTS = Layout(
    Message("Load points"),
    (
        _LINE,
        Column("mw", Kind.DECIMAL, Message.verbatim("MW")),
        Column("heat_rate", Kind.DECIMAL, Message("Net efficiency"), ("regimen termico",), blank=True),
        Column("heat_rate_unit", Kind.CHOICE, Message("Expressed in"), choices=HeatRateUnit),
    ),
    may_be_empty=True,
)
MANOEUVRES = Layout(
    Message("Starts and stops"),
    (
        _LINE,
        Column("kind", Kind.CHOICE, Message("Event"), choices=Manoeuvre),
        *(
            Column(key, Kind.DECIMAL, label, required=key == "fuel", blank=True)
            for key, label in CONSUMPTION_LABELS.items()
        ),
    ),
    may_be_empty=True,
)
LAYOUTS = (VALUES, POINTS, MANOEUVRES)


def weekly_workbook(lines: Sequence[tuple[str, Mapping[str, Any]]]) -> bytes:
    """Write the declaration's workbook from each line's name and values."""

    def numbers(values: Mapping[str, Any] | None, keys: Iterable[str]) -> list[Decimal | None]:
        return [None if not values or values.get(key) is None else Decimal(values[key]) for key in keys]

    unit = HeatRateUnit.BTU_PER_MWH
    single = [[name, FuelUnit(values["fuel_unit"]), *numbers(values, Item)] for name, values in lines]
    points = [
        [name, mw, unit.from_btu_per_kwh(heat_rate) if heat_rate else None, unit]
        for name, values in lines
        for mw, heat_rate in (numbers(point, ("mw", "heat_rate")) for point in values.get("points", ()))
    ]
    manoeuvres = [
        [name, kind, *numbers(values.get(kind), CONSUMPTION_LABELS)]
        for name, values in lines
        for kind in manoeuvres_of(Technology(values["technology"]))
    ]
    return write_xlsx(map(Sheet.for_layout, LAYOUTS, (single, points, manoeuvres)))


@dataclass
class WeeklyFile:
    """The lines as the API takes them, and the cell that each of their paths came from."""

    finder: LineFinder
    lines: list[dict[str, Any]] = field(default_factory=list)
    cells: dict[str, str] = field(default_factory=dict)

    def add(self, layout: Layout, table: Table) -> None:
        add_row = {VALUES: self._add_values, POINTS: self._add_point, MANOEUVRES: self._add_manoeuvre}[layout]
        problems = []
        for row in table.rows:
            try:
                values, path = self._line(row["line"], table.cell(row, "line"))
            except UnknownLineError as error:
                problems.append(table.problem(row, "line", error.message))
                continue
            if not add_row(table, row, values, path):
                problems.append(table.problem(row, "line", Message("This row repeats an earlier one.")))
        refuse(table, problems)

    def at_cell(self, problem: Problem) -> Problem:
        """Place a problem at its cell. A value that the file lacks is reported at its line, with its name."""
        path = problem.cell or ""
        if path in self.cells:
            return Problem(problem.message, self.cells[path])
        line, _, key = path.partition(".")
        return Problem(Message("{key}: {problem}", key=key, problem=problem.message), self.cells.get(line))

    def _line(self, text: str, cell: str) -> tuple[dict[str, Any], str]:
        key = self.finder.find(text).key
        if key not in (keys := [line["line"] for line in self.lines]):
            self.cells[f"lines[{len(keys)}]"] = cell
            self.lines.append({"line": key})
            keys.append(key)
        return self.lines[keys.index(key)], f"lines[{keys.index(key)}]"

    def _copy(self, table: Table, row: Row, keys: Iterable[str], path: str) -> dict[str, Any]:
        present = [key for key in keys if table.has(key)]
        self.cells |= {f"{path}.{key}": table.cell(row, key) for key in present}
        return {key: row[key] for key in present}

    def _add_values(self, table: Table, row: Row, values: dict[str, Any], path: str) -> bool:
        is_first = "fuel_unit" not in values
        values |= self._copy(table, row, ("fuel_unit", *(item.value for item in Item)), path)
        return is_first

    def _add_point(self, table: Table, row: Row, values: dict[str, Any], path: str) -> bool:
        points = values.setdefault("points", [])
        point = self._copy(table, row, ("mw", "heat_rate"), f"{path}.points[{len(points)}]")
        if point["heat_rate"] is not None:
            point["heat_rate"] = row["heat_rate_unit"].to_btu_per_kwh(point["heat_rate"])
        points.append(point)
        return True

    def _add_manoeuvre(self, table: Table, row: Row, values: dict[str, Any], path: str) -> bool:
        kind = row["kind"].value
        is_first = kind not in values
        self.cells[f"{path}.{kind}"] = table.cell(row, "kind")
        used = self._copy(table, row, CONSUMPTION_LABELS, f"{path}.{kind}")
        values[kind] = used if any(value is not None for value in used.values()) else None
        return is_first
