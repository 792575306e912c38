"""A table's columns as typed values, each read by the convention that its evidence settles."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from decimal import Decimal
from functools import partial
from itertools import compress
from operator import itemgetter
from typing import Any, Self

from figures.findings import Finding, Severity
from figures.messages import Message
from sheets.code_forms import plain_code
from sheets.codes import OwnCode, mapping_finding, own_codes, without_padding
from sheets.headers import NUMERIC
from sheets.layout import Column, Kind, Layout
from sheets.options import Options
from sheets.placement import Placement
from sheets.problems import Problem
from sheets.rows.body import Body
from sheets.rows.repeating import may_repeat, repeated
from sheets.values import conventions
from sheets.values.cells import convert_distinct, text_of
from sheets.values.conventions import Dilemma, Readings
from sheets.values.dates import DATE_ORDER, DATED, read_moment, year_comes_first
from sheets.values.numbers import DECIMAL_MARK, POINT, read_number, whole
from sheets.values.units import factor_of
from sheets.values.words import choice_name, read_choice, read_code, read_text, read_texts


@dataclass
class Converted:
    """One column of the file. A cell that cannot be read has a `Fault` for its value."""

    column: Column
    position: int
    cells: list[Any]
    meanings: dict[Any, Any]
    """The value of each different cell."""
    values: list[Any] = field(default_factory=list)
    totals: dict[int, Any] = field(default_factory=dict)
    """The figures in the total rows, by row index."""
    convention: Message | None = None
    own_codes: list[OwnCode] = field(default_factory=list)

    def without(self, totals: set[int], lines: list[int]) -> Self:
        """The column once the rows in `totals` have proved to be no lines."""
        kept = [index not in totals for index in lines]
        moved = {index: value for index, value in zip(lines, self.values, strict=True) if index in totals}
        figures = {index: _total_figures(value, []) for index, value in moved.items() if self.column.kind in NUMERIC}
        cells, values = (list(compress(column, kept)) for column in (self.cells, self.values))
        return replace(self, cells=cells, values=values, totals=self.totals | figures, own_codes=self._own_among(cells))

    def _own_among(self, cells: list[Any]) -> list[OwnCode]:
        counts = Counter(cells if self.own_codes else ())
        first = {cell: line for line, cell in reversed(list(enumerate(cells)))} if counts else {}
        return [
            replace(own, lines=sum(map(counts.__getitem__, own.cells)), first_line=min(map(first.__getitem__, present)))
            for own in self.own_codes
            if (present := first.keys() & own.cells)
        ]


def convert_columns(placement: Placement, body: Body, layout: Layout, options: Options) -> dict[str, Converted]:
    rows = placement.header.grid.rows
    lines = [rows[index] for index in body.lines]
    converted = {}
    for key, position in placement.positions.items():
        column = layout.column(key.partition(":")[0])
        is_repeated = options.empty_cells and may_repeat(column)
        cells = repeated(placement, body, position, column) if is_repeated else list(map(itemgetter(position), lines))
        if bool in set(map(type, cells)):  # TRUE would pass for the number 1.
            cells = [text_of(cell) if type(cell) is bool else cell for cell in cells]
        read = _reader(column, placement, position, options)
        meanings = read_texts(cells) if read is read_text else convert_distinct(cells, read)
        converted[key] = Converted(column, position, cells, meanings)
        if column.kind is Kind.CODE:
            _map_codes(converted[key], placement, body, options)
        if column.kind in NUMERIC:
            converted[key].totals = {total.index: read(rows[total.index][position]) for total in body.totals}
    _settle_numbers([one for one in converted.values() if one.column.kind in NUMERIC], placement, options)
    _settle_dates([one for one in converted.values() if one.column.kind in DATED], placement, options)
    for one in converted.values():
        one.values = list(map(one.meanings.__getitem__, one.cells))
    return converted


def _reader(column: Column, placement: Placement, position: int, options: Options) -> Any:
    if column.kind in NUMERIC:
        factor = factor_of(placement.header.units.get(position, ""), column)
        return partial(read_number, column=column, header_factor=factor)
    meanings = {choice_name(written): meant for written, meant in options.values.get(column.key, {}).items()}
    if column.kind is Kind.CHOICE:
        return partial(read_choice, column=column, meanings=meanings)
    if column.kind is Kind.CODE:
        return read_code
    if column.kind is Kind.TEXT:
        exact = options.values.get(column.key, {})
        return (lambda cell: read_text(exact.get(text_of(cell), cell))) if exact else read_text
    return partial(read_moment, column=column, epoch=placement.header.grid.epoch)


def _map_codes(one: Converted, placement: Placement, body: Body, options: Options) -> None:
    meanings, told = without_padding(one.meanings), options.values.get(one.column.key, {})
    if (chart := one.column.chart) and not options.literal:
        kept = {read_code(written) for written, meant in told.items() if meant}
        meanings = {
            cell: plain_code(cell, code, chart) if isinstance(code, str) and code not in kept else code
            for cell, code in meanings.items()
        }
    one.own_codes = own_codes(one.column, one.cells, meanings, told)
    mapped = {own.code: own for own in one.own_codes if own.account}
    one.meanings = {cell: mapped[code].account if code in mapped else code for cell, code in meanings.items()}
    for own in mapped.values():
        placement.findings.append(
            mapping_finding(own, placement.header.grid.cell(body.lines[own.first_line], one.position))
        )


def _settle_numbers(columns: Sequence[Converted], placement: Placement, options: Options) -> None:
    answer = DECIMAL_MARK.index(options.decimal)
    elsewhere = conventions.proven(value for one in columns for value in (*one.meanings.values(), *one.totals.values()))
    for one in columns:
        mark = conventions.choose(one.meanings, answer, elsewhere)
        if mark is None and _point_goes_without_saying(one, placement):
            mark = POINT
            message = Message(
                "The column “{column}” was read with a decimal point, as commas separate the file's cells.",
                column=one.column.label,
            )
            placement.findings.append(
                Finding("decimal_point", Severity.INFO, "", message, placement.cell(one.position))
            )
        _settle(one, mark, DECIMAL_MARK)
        if one.column.kind is Kind.INTEGER:
            one.meanings = {cell: whole(value) for cell, value in one.meanings.items()}
        marks = [choice for choice in (mark, answer, elsewhere) if choice is not None]
        one.totals = {index: _total_figures(value, marks) for index, value in one.totals.items()}


def _point_goes_without_saying(one: Converted, placement: Placement) -> bool:
    """Instruments log three decimals, and no decimal-comma program separates with commas. Money is always asked."""
    doubts = conventions.doubtful(one.meanings)
    if placement.header.grid.separator != "," or one.column.is_summed:
        return False
    plain = all(cell.strip().lstrip("-").replace(".", "").isdigit() for cell in doubts)
    return one.column.kind is Kind.DECIMAL and plain and not all(cell.strip().endswith("0") for cell in doubts)


def _total_figures(value: Any, marks: list[int]) -> list[Decimal]:
    """What a total's cell may mean. It is only compared, so doubt about it is no reason to refuse the file."""
    if type(value) is not Readings:
        return [value] if isinstance(value, Decimal) else []
    return [value[marks[0]]] if marks and None not in value else [figure for figure in value if figure is not None]


def _settle_dates(columns: Sequence[Converted], placement: Placement, options: Options) -> None:
    elsewhere = conventions.proven(value for one in columns for value in one.meanings.values())
    for one in columns:
        if not options.date_order and year_comes_first(one.meanings):
            message = Message("These dates seem to start with a year of two digits. Write the year in full.")
            placement.problems.append(Problem(message, placement.cell(one.position)))
        placement.findings += _swapped_by_excel(one, placement)
        _settle(one, conventions.choose(one.meanings, DATE_ORDER.index(options.date_order), elsewhere), DATE_ORDER)


def _swapped_by_excel(one: Converted, placement: Placement) -> Iterator[Finding]:
    """Given dates in the other order, Excel swaps those that it can and leaves the rest as text."""
    stored = [cell for cell in one.meanings if isinstance(cell, date)]
    left_as_text = any(conventions.proofs(one.meanings.values())) and not conventions.doubtful(one.meanings)
    if left_as_text and all(day.day <= 12 for day in stored) and any(day.day != day.month for day in stored):
        message = Message(
            "In the column “{column}” the dates past the 12th are text and the others are not: "
            "Excel may have swapped their day and month.",
            column=one.column.label,
        )
        yield Finding("dates_may_be_swapped", Severity.WARNING, "", message, placement.cell(one.position))


def _settle(one: Converted, convention: int | None, dilemma: Dilemma) -> None:
    one.meanings = conventions.settle(one.meanings, convention, dilemma)
    one.convention = None if convention is None else dilemma.label(convention)
