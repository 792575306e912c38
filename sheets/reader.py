"""From a file and a layout to a table."""

import gc
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from itertools import compress, islice
from types import NoneType
from typing import Any

from figures.messages import Message
from sheets.answers import answers_given
from sheets.converting import Converted, convert_columns
from sheets.doubts import account_for_file
from sheets.doubts.lines import Lines
from sheets.grid import split_cell_name
from sheets.headers import DEBIT
from sheets.layout import Kind, Layout
from sheets.limits import MAX_PROBLEMS, MAX_ROWS, too_many_rows
from sheets.locating import find_headers, is_meant, is_named_for, locate
from sheets.notes import take_notes
from sheets.options import NO_OPTIONS, Options
from sheets.parts import Part
from sheets.placement import Placement
from sheets.problems import Problem, ReadError
from sheets.qualifiers import cancelled_lines
from sheets.reading import describe
from sheets.reconciling import account_of
from sheets.rows.body import Aside, Body
from sheets.rows.lookalikes import totals_among_lookalikes
from sheets.rows.repeating import may_repeat, question_about_gaps
from sheets.rows.sorting import RowSorter
from sheets.rows.totals import TotalChecker
from sheets.sides import signed_amount
from sheets.source import Source
from sheets.table import Table
from sheets.values.cells import Fault, shown

_Columns = dict[str, Converted]
_View = tuple[Body, _Columns, _Columns]
"""Some of the lines, with the file's columns and each signed amount."""


def has_table(source: Source, layout: Layout, options: Options = NO_OPTIONS) -> bool:
    """Whether the file holds this table. The file is parsed once, however many tables are asked of one `Source`.

    A sheet that bears the table's name and some of its headers counts, so that its faults come to light.
    """
    return any(
        (not header.missing(layout) and is_meant(header, layout))
        or (is_named_for(header.grid, layout) and bool(header.candidates))
        for header in find_headers(source, layout, options)
    )


def read_table(source: Source, layout: Layout, options: Options = NO_OPTIONS) -> Table:
    """Find the layout's table in the file and convert it, or raise `ReadError` with every problem."""
    return _read(source, layout, options, despite_faults=False)[0]


def read_despite_faults(source: Source, layout: Layout, options: Options) -> tuple[Table, list[Problem]]:
    """Give the table with its lines' problems, so that the sound lines can be checked too. Read no faulty cell."""
    return _read(source, layout, options, despite_faults=True)


def _read(source: Source, layout: Layout, options: Options, *, despite_faults: bool) -> tuple[Table, list[Problem]]:
    with collector_paused():
        placement = locate(source, layout, options)
        body = RowSorter(placement, layout, options).sort()
        if len(body.lines) > MAX_ROWS:
            raise ReadError(source.name, [too_many_rows().problem])
        as_written = _convert(placement, body, layout, options)
        lines = Lines(placement, body, layout, options, *map(dict, as_written))
        if options.literal:
            # The file was accepted once, so nothing that is known since may refuse it.
            placement.findings += cancelled_lines(placement, body) if lines.net else ()
        elif not placement.header.missing(layout):
            account_for_file(lines)
        body, converted, net = view = _without(lines.left_out, body, lines.converted, lines.net)
        faults = list(islice(_cell_problems(converted, net, placement, body), MAX_PROBLEMS + 1))
        if body.lines and body.totals and not faults and not placement.problems:
            _check_totals(lines, as_written, view)
        if faults and not options.empty_cells:
            faults += _questions_about_gaps(converted, placement, body)
        reading = describe(layout, placement, body, converted) | account_of(lines)
    source.readings[layout.name.render("en")] = reading
    problems = [*placement.problems, *body.problems, *faults]
    if not problems and not body.lines and (lines.left_out or not layout.may_be_empty):
        why = Message("Every line was left out.") if lines.left_out else Message("The table has headers but no lines.")
        problems = [Problem(why, placement.cell(0)), *(doubt.problem for doubt in placement.doubts if lines.left_out)]
    if problems and (placement.problems or len(faults) > MAX_PROBLEMS or not despite_faults):
        raise ReadError(source.name, _in_order(problems), reading)
    table = _table(source, lines, view, reading)
    take_notes(table)
    return table, _in_order(problems)


def _table(source: Source, lines: Lines, view: _View, reading: dict[str, Any]) -> Table:
    placement, (body, converted, net) = lines.placement, view
    present = {key: one for key, one in (converted | net).items() if ":" not in key}
    columns = {
        column.key: present[column.key].values
        if column.key in present
        else ["" if column.kind in (Kind.TEXT, Kind.CODE) else None] * len(body.lines)
        for column in lines.layout.columns
    }
    first, *later = (
        Part(
            origin.offset,
            origin.sheet,
            {key: origin.columns.get(one.position, one.position) for key, one in present.items()},
        )
        for origin in lines.grid.origins or [lines.grid.origin(0)]
    )
    return Table(
        source.name,
        first.sheet,
        columns,
        [index + 1 for index in body.lines],
        first.positions,
        {key: placement.header.texts[one.position] for key, one in present.items()},
        reading,
        tuple(placement.findings),
        {key: one.cells for key, one in present.items()},
        later_parts=later,
        answers=tuple(answers_given(lines)),
        units={key: [units[place] for place in lines.counted] for key, units in lines.units.items()},
    )


def _without(places: Mapping[int, Aside], body: Body, converted: _Columns, net: _Columns) -> _View:
    if not places:
        return body, converted, net
    kept = [place not in places for place in range(len(body.lines))]
    asides = body.asides | {body.lines[place]: aside for place, aside in places.items()}
    shorter = [
        {
            key: replace(one, cells=list(compress(one.cells, kept)), values=list(compress(one.values, kept)))
            for key, one in columns.items()
        }
        for columns in (converted, net)
    ]
    return replace(body, lines=list(compress(body.lines, kept)), asides=dict(sorted(asides.items()))), *shorter  # type: ignore[return-value]


def _check_totals(lines: Lines, as_written: tuple[_Columns, _Columns], final: _View) -> None:
    """A file's totals may or may not take in its drafts, its unsigned credits and its other currencies."""
    sums = {place: aside for place, aside in lines.left_out.items() if aside is Aside.TOTAL}
    views = [_without(sums, lines.body, *as_written)]
    if lines.differences:
        views += [
            _without(sums, lines.body, lines.converted, lines.net),
            _without(lines.left_out, lines.body, *as_written),
            final,
            (lines.body, *as_written),
        ]
    trials = []
    for view in views:
        trials.append(trial := replace(lines.placement, problems=[], findings=[]))
        TotalChecker(trial, *view).check(lines.options)
        if not trial.problems and not trial.findings:
            return
    best = min(trials, key=lambda trial: (len(trial.problems), len(trial.findings)))
    lines.placement.problems += best.problems
    lines.placement.findings += best.findings


def _convert(placement: Placement, body: Body, layout: Layout, options: Options) -> tuple[_Columns, _Columns]:
    """The file's columns, and each signed amount. Lines that their figures show to be totals leave `body.lines`."""
    converted = convert_columns(placement, body, layout, options)
    net = {
        column.key: signed_amount(column, converted, placement, body, options)
        for column in layout.columns
        if column.debit_credit and placement.header.has(column)
    }
    amount = next((one for one in (*net.values(), *converted.values()) if one.column.is_summed), None)
    if not body.lookalikes or amount is None or Fault in set(map(type, amount.values)):
        return converted, net
    days = next((one.values for one in converted.values() if one.column.kind is Kind.DATE), ())
    if totals := totals_among_lookalikes(placement, body, amount, options, days):
        indexes = {row.index for row in totals}
        converted, net = (
            {key: one.without(indexes, body.lines) for key, one in columns.items()} for columns in (converted, net)
        )
        body.set_aside(totals)
    return converted, net


@contextmanager
def collector_paused() -> Iterator[None]:
    """A table is many lists and no cycles, which the collector would walk again and again as they are made."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


def _cell_problems(
    converted: dict[str, Converted], net: dict[str, Converted], placement: Placement, body: Body
) -> Iterator[Problem]:
    grid = placement.header.grid
    asked = set()
    for one in converted.values():
        if Fault not in set(map(type, one.meanings.values())):
            continue
        for index, value in zip(body.lines, one.values, strict=True):
            if type(value) is Fault and value.question not in asked:
                # One answer settles every ambiguous cell, so the first speaks for all.
                if value.question and value.question.option != "values":
                    asked.add(value.question)
                yield Problem(value.message, grid.cell(index, one.position), value.question)
    for key, one in (converted | net).items():
        if ":" in key or one.column.may_be_empty or not _may_have_gaps(one.values):
            continue
        for index, cell, value in zip(body.lines, one.cells, one.values, strict=True):
            if value is None or (type(value) is str and not value):
                yield Problem(_emptiness(one, cell, key + DEBIT in converted), grid.cell(index, one.position))


def _may_have_gaps(values: list[Any]) -> bool:
    types = set(map(type, values))
    return NoneType in types or (str in types and "" in values)


def _emptiness(one: Converted, cell: object, has_sides: bool) -> Message:
    if has_sides:
        return Message("The debit and the credit are both empty.")
    if shown(cell):
        return Message(
            "The column “{column}” needs a value here, not “{text}”.", column=one.column.label, text=shown(cell)
        )
    return Message("The cell is empty, and the column “{column}” needs a value.", column=one.column.label)


def _questions_about_gaps(converted: dict[str, Converted], placement: Placement, body: Body) -> Iterator[Problem]:
    for one in converted.values():
        if may_repeat(one.column) and (problem := question_about_gaps(placement, body, one.position, one.column)):
            yield problem


def _in_order(problems: list[Problem]) -> list[Problem]:
    ordered = sorted(problems, key=lambda problem: split_cell_name(problem.cell or "") or ("", -1, -1))
    if len(ordered) <= MAX_PROBLEMS:
        return ordered
    return [
        *ordered[:MAX_PROBLEMS],
        Problem(Message("There are more problems than these {count}.", count=MAX_PROBLEMS)),
    ]
