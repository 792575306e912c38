"""Reading the workbook into lines, each of which knows its cells."""

from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from decimal import Decimal
from typing import Any

from figures.findings import Finding, Severity
from figures.messages import Message
from sheets import Grid, Options, Problem, ReadError, Row, Source, Table, match_sheets, read_despite_faults
from sheets.options import ALL_SHEETS
from sheets.writing.xlsx import LISTS
from takeover.formats.columns import SheetForm

INSTRUCTIONS = Message("Instructions")
_OF_NO_TABLE = {LISTS, *INSTRUCTIONS.to_json().values(), *Message("Problems").to_json().values()}
_CREDIBLE_YEARS = range(1901, 2101)
_LONGEST_TEXT = 300


class RowError(Exception):
    """A row that cannot be taken. With no problem, its fault has been told already."""

    def __init__(self, problem: Problem | None = None) -> None:
        self.problem = problem


@dataclass(frozen=True)
class Line:
    table: Table
    row: Row
    faulty: Collection[str] = ()

    def __getitem__(self, key: str) -> Any:
        if key in self.faulty:
            raise RowError
        return self.row[key]

    def get(self, key: str) -> Any:
        """Give None for a faulty cell too, or a column that the sheet cannot have."""
        return self.row[key] if key in self.table.columns and key not in self.faulty else None

    def given(self, *keys: str) -> dict[str, Any]:
        """Give the values of those columns that the file has. One that it lacks says nothing."""
        return {key: self[key] for key in keys if self.table.has(key)}

    def cell(self, key: str = "") -> str:
        return self.table.cell(self.row, key)

    def error(self, key: str, message: Message) -> RowError:
        return RowError(Problem(message, self.cell(key)))


@dataclass
class Workbook:
    name: str
    lines: dict[str, list[Line]] = field(default_factory=dict)
    """By the key of each sheet that was read."""
    unreadable: set[str] = field(default_factory=set)
    left: list[str] = field(default_factory=list)
    """The sheets that are another role's to bring."""
    problems: list[Problem] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)


def read_workbook(
    source: Source,
    options: Options,
    forms: Sequence[SheetForm],
    wanted: Collection[SheetForm],
    on_sheet: Callable[[SheetForm, float], None],
) -> Workbook:
    """Read every `wanted` sheet to its end, whatever its faults. `on_sheet` is told how much of the file is read."""
    workbook, by_layout = Workbook(source.name), {form.layout: form for form in forms}
    only, options = options.sheet, replace(options, sheet=None)
    matches = [
        match
        for match in match_sheets(source, list(by_layout), options)
        if match.grid.name not in _OF_NO_TABLE and (only in (None, ALL_SHEETS, match.grid.name) or not match.grid.name)
    ]
    for done, (grid, alone, layouts) in enumerate(matches):
        if len(layouts) > 1:
            message = Message(
                "These headers fit several sheets: {names}. Give the sheet one of those names.",
                names=[layout.name for layout in layouts],
            )
            workbook.problems.append(Problem(message, grid.cell(0, 0)))
        elif not layouts or (grid.hidden and not only):
            workbook.findings.append(_not_read(grid, is_known=bool(layouts)))
        elif (form := by_layout[layouts[0]]) in wanted:
            on_sheet(form, done / len(matches))
            _read_sheet(workbook, form, alone, options)
            source.readings.update({f"{done}": reading for reading in alone.readings.values()})
        elif _has_own_rows(form, alone, options):
            workbook.left.append(form.key)
    if not any(match.layouts for match in matches):
        message = Message(
            "No sheet of this file is one of the workbook's, by its name or its headers: {names}.",
            names=[form.name for form in forms],
        )
        raise source.error(message)
    return workbook


def _not_read(grid: Grid, *, is_known: bool) -> Finding:
    message = Message("The sheet “{name}” is none of the workbook's, and was not read.", name=grid.name)
    if is_known:
        message = Message("The sheet “{name}” is hidden, and was not read.", name=grid.name)
    return Finding("sheet_not_read", Severity.WARNING, "", message, grid.cell(0, 0))


def _has_own_rows(form: SheetForm, source: Source, options: Options) -> bool:
    scratch = Workbook(source.name)
    _read_sheet(scratch, form, source, options)
    return bool(scratch.lines[form.key] or scratch.problems)


def _read_sheet(workbook: Workbook, form: SheetForm, source: Source, options: Options) -> None:
    lines = workbook.lines.setdefault(form.key, [])
    try:
        table, problems = read_despite_faults(source, form.layout, options)
    except ReadError as error:
        workbook.problems += error.problems
        workbook.unreadable.add(form.key)
        return
    if any(problem.question and problem.question.option != "values" for problem in problems):
        # One doubt speaks for all the cells that share it, so no row can be trusted until it is answered.
        workbook.problems += problems
        workbook.unreadable.add(form.key)
        return
    workbook.problems += map(_with_its_choices, problems)
    workbook.findings += [*table.findings, *_unread_columns(table)]
    faulty_cells, examples = {problem.cell for problem in problems}, list[Line]()
    for row in table.rows:
        faulty = {key for key in table.positions if faulty_cells and table.cell(row, key) in faulty_cells}
        faults = dict(_faults(form, Line(table, row, faulty)))
        workbook.problems += [table.problem(row, key, message) for key, message in faults.items()]
        line = Line(table, row, faulty | faults.keys())
        (examples if _is_an_example(form, line) else lines).append(line)
    if examples and lines:
        message = Message("The example is not imported.")
        workbook.findings.append(Finding("example_left_out", Severity.INFO, "", message, examples[0].cell()))


def _with_its_choices(problem: Problem) -> Problem:
    if problem.question is None:
        return problem
    names = [label for _value, label in problem.question.choices]
    return replace(problem, message=Message("{fault} It is one of: {names}.", fault=problem.message, names=names))


def _unread_columns(table: Table) -> Iterator[Finding]:
    if headers := [column["header"] for column in table.reading["unread_columns"] if column["header"]]:
        message = Message("These columns are not the workbook's, and were not read: {names}.", names=headers)
        yield Finding("columns_not_read", Severity.WARNING, "", message, f"{table.sheet}!A1".lstrip("!"))


def _faults(form: SheetForm, line: Line) -> Iterator[tuple[str, Message]]:
    for key in line.table.positions:
        value = line.get(key)
        if isinstance(value, Decimal | int) and key in form.positive and value <= 0:
            yield key, Message("{value} must be greater than zero here.", value=value)
        elif isinstance(value, Decimal | int) and key not in form.signed and value < 0:
            yield key, Message("{value} cannot be negative here.", value=value)
        elif isinstance(value, date) and value.year not in _CREDIBLE_YEARS:
            yield key, Message("Check the year of {day}.", day=value)
        elif isinstance(value, str) and len(value) > _LONGEST_TEXT and key != "description":
            yield key, Message("This text is over the limit of {limit} characters.", limit=_LONGEST_TEXT)


def _is_an_example(form: SheetForm, line: Line) -> bool:
    filled = {key: value for key in line.table.positions if (value := line.get(key)) not in (None, "")}
    return not line.faulty and filled in form.examples
