"""A row for each account or unit, with a column for each month."""

import re
from dataclasses import replace
from datetime import date
from decimal import Decimal
from itertools import pairwise
from typing import Any

from figures.findings import Finding
from figures.messages import Message
from figures.numbers import round_half_up
from figures.text import fold
from sheets.grid import Grid
from sheets.headers import Header, HeaderMatcher
from sheets.layout import Column, Kind
from sheets.layouts.building import Piece, with_columns, year_in_titles
from sheets.limits import MAX_CELLS
from sheets.rows.totals import total_mismatch
from sheets.values.cells import has_no_value, text_of, words_of
from sheets.values.dates import MONTH_NAMES, read_moment
from sheets.values.numbers import figures_among
from sheets.values.units import unit_name

MONTHS_ACROSS = Message("Each month's column was read as lines of that month.")

_MOST_ROWS_SEARCHED = 30
_TOTAL_WORDS = {"total", "totales", "anual", "annual", "acumulado", "ytd"}
_QUARTER = re.compile(r"[tqs] ?[1-4]( \d+)?|.*\b(trim\w*|quarter|semestre)\b.*")
_AMOUNT = re.compile(r"\W*[\d.,]*\d[.,]\d\d\W*")
_FILLER = re.compile(
    r"de|en|in|mes|month|[kmg]wh|b|usd?|real|actual|net[ao]?|monto|importe|amount|gen\w*|energ\w+|total|fy"
)
_ANY_YEAR = 1900


def months_into_lines(header: Header, matcher: HeaderMatcher) -> Header | None:
    columns = matcher.layout.columns
    when = next((one for one in columns if one.required and (one.kind is Kind.MONTH or one.by_period)), None)
    figure = next((one for one in columns if one.is_summed), None)
    if when is None or figure is None or not header.missing(matcher.layout):
        return None
    grid = header.grid
    found = ((index, _months_of(row, when, grid)) for index, row in enumerate(grid.rows[:_MOST_ROWS_SEARCHED]))
    index, months = next(((index, months) for index, months in found if months), (0, {}))
    if not months or grid.size * len(months) > MAX_CELLS:
        return None
    header = matcher.header_at(grid, index, index)
    year = year_in_titles(header) or when.year
    width, pieces = len(grid.rows[0]), list[Piece]()
    for position, month in months.items():
        # With no year at hand, the month stays as it is written. A column of years may go with it.
        day = month if month.year != _ANY_YEAR else month.replace(year=year) if year else header.texts[position]
        rows = _rows_of_month(grid, index, position, day, months, keeps_titles=not pieces)
        pieces.append(Piece(grid, rows, {width: position, width + 1: position}))
    total = next((at for at, text in enumerate(header.texts) if at not in months and words_of(text) & _TOTAL_WORDS), -1)
    first, *_, last = (header.texts[at] for at in months)
    names = dict.fromkeys((when.key, figure.key), f"{first} … {last}")
    header.candidates = {key: at for key, at in header.candidates.items() if key.partition(":")[0] not in names}
    quarters = [at for at, text in enumerate(header.texts) if _QUARTER.fullmatch(fold(text))]
    lines = with_columns(header, pieces, names, {*months, *quarters, total} - {-1}, MONTHS_ACROSS)
    lines.units[width + 1] = " ".join(
        dict.fromkeys(filter(None, (_unit_of(header.texts[at], figure) for at in months)))
    )
    if total >= 0:
        lines.findings += _unequal_totals(header, list(months), total, matcher.options.decimal)
    return lines


def _months_of(row: list[Any], when: Column, grid: Grid) -> dict[int, date]:
    """Each month's position, if the row heads columns with months that follow each other."""
    if any(_AMOUNT.fullmatch(text_of(cell)) for cell in row[:100] if not _month(cell, when, grid)):
        return {}
    months = {at: month for at, cell in enumerate(row[:100]) if cell != "" and (month := _month(cell, when, grid))}
    numbers = [month.month for month in months.values()]
    follow = all((later - earlier) % 12 == 1 for earlier, later in pairwise(numbers))
    is_named = all(isinstance(row[at], str) and re.search(r"[^\W\d]{3}", row[at]) for at in months)
    if len(months) >= 2 and (follow or is_named) and len(set(months.values())) == len(months):
        return months if is_named or len(months) > 2 else {}
    numbered = {at: text for at, cell in enumerate(row[:100]) if re.fullmatch(r"(?i)[pm]?\d\d?", text := text_of(cell))}
    if [int(text.lstrip("pPmM")) for text in numbered.values()] == list(range(1, 13)):
        return {at: date(_ANY_YEAR, month, 1) for month, at in enumerate(numbered, 1)}
    return {}


def _month(cell: Any, when: Column, grid: Grid) -> date | None:
    if not isinstance(cell, str | date):
        return None
    if isinstance(month := read_moment(cell, replace(when, kind=Kind.MONTH, year=None), grid.epoch), date):
        return month
    words = fold(text_of(cell)).split()
    named = [MONTH_NAMES[word] for word in words if word in MONTH_NAMES]
    others = [word for word in words if word.isalpha() and word not in MONTH_NAMES and not _FILLER.fullmatch(word)]
    years = [int(word) for word in words if re.fullmatch(r"20\d\d", word)]
    return (
        date(years[0] if years else _ANY_YEAR, named[0], 1)
        if len(named) == 1 and len(words) <= 4 and not others
        else None
    )


def _rows_of_month(
    grid: Grid, index: int, position: int, day: date | str, months: dict[int, date], keeps_titles: bool
) -> list[list[Any]]:
    empty = [""] * (len(grid.rows[0]) + 2)
    rows = [[*row, "", ""] if keeps_titles else empty for row in grid.rows[: index + 1]]
    for row in grid.rows[index + 1 :]:
        others = ["" if at in months else cell for at, cell in enumerate(row)]
        if has_no_value(row[position]) or row[position] == grid.rows[index][position]:
            is_note = keeps_titles and sum(cell != "" for cell in row) == 1
            rows.append([*others, "", ""] if is_note else empty)
        else:
            is_total = any(isinstance(cell, str) and fold(cell).startswith(("total", "subtotal")) for cell in others)
            rows.append([*others, "" if is_total else day, row[position]])
    return rows


def _unit_of(text: str, figure: Column) -> str:
    bracketed = re.search(r"\((.*)\)", text)
    known = {unit_name(unit) for unit in figure.units}
    return bracketed[1] if bracketed else next((word for word in text.split() if unit_name(word) in known), "")


def _unequal_totals(header: Header, months: list[int], total: int, decimal: str | None) -> list[Finding]:
    rows, positions = header.grid.rows[header.last_row + 1 :], [*months, total]
    figures = iter(figures_among([row[at] for row in rows for at in positions], decimal))
    findings = []
    for index in range(header.last_row + 1, len(header.grid.rows)):
        *parts, stated = (next(figures) for _ in positions)
        expected = sum(filter(None, parts), Decimal(0))
        if stated is not None and round_half_up(stated) != round_half_up(expected):
            findings.append(total_mismatch(stated, expected, header.grid.cell(index, total)))
    return findings
