"""An accounting period where a date should be."""

import re
from dataclasses import replace
from datetime import date
from itertools import islice
from typing import Any

from figures.findings import Finding, Severity
from figures.messages import Message
from figures.text import fold
from sheets.headers import Header, HeaderMatcher
from sheets.layout import Column, Kind
from sheets.layouts.building import Piece, with_columns, year_in_titles
from sheets.values.cells import Fault, text_of, words_of
from sheets.values.dates import ADJUSTMENT_PERIODS, MONTH_NAMES, read_moment

_PERIOD_WORDS = {"periodo", "period", "per", "mes", "month", "monat", "poper"}
_YEAR_WORDS = {"ano", "anio", "year", "ejercicio", "fy", "gjahr"}
_FILLERS = re.compile(r"\b(periodo|period|per|mes|month|de|del)\b|\b(fy|p|m)(?= ?\d)|(?<=\d)[pm](?=\d)")
_SAMPLE = 50


def dates_from_periods(header: Header, matcher: HeaderMatcher) -> Header | None:
    column = next((one for one in matcher.layout.columns if one.by_period), None)
    if column is None or not any(header.has(one) for one in matcher.layout.columns if one.is_summed):
        return None
    grid, start = header.grid, header.last_row + 1
    position = next(iter(header.candidates.get(column.key) or _headed(header, _PERIOD_WORDS)), None)
    if position is None or _has_dates(header, position, column):
        return None
    of_year = next((at for at in _headed(header, _YEAR_WORDS) if at != position), None)
    stated = year_in_titles(header)
    cells = [(row[position], "" if of_year is None else row[of_year]) for row in grid.rows[start:]]
    months = {pair: _month(*pair, stated or column.year, column, header) for pair in dict.fromkeys(cells)}
    if not any(months.values()):
        return None
    days = [*[""] * start, *(months[pair] or pair[0] for pair in cells)]
    rows = [[*row, day] for row, day in zip(grid.rows, days, strict=True)]
    step = Message("The lines have a period and no date. Each was dated the first day of its month.")
    consumed = {position} if of_year is None else {position, of_year}
    piece = Piece(grid, rows, {len(grid.rows[0]): position})
    dated = with_columns(header, [piece], {column.key: header.texts[position]}, consumed, step)
    if not stated and any(month and not _month(*pair, None, column, header) for pair, month in months.items()):
        message = Message("The file does not say the year of its periods. It was taken as {year}.", year=column.year)
        dated.findings.append(Finding("year_assumed", Severity.WARNING, "", message, grid.cell(start, position)))
    return dated


def _headed(header: Header, words: set[str]) -> list[int]:
    taken = {*header.declined, *header.consumed, *(positions[0] for positions in header.candidates.values())}
    return [at for at, text in enumerate(header.texts) if at not in taken and words_of(text) & words]


def _has_dates(header: Header, position: int, column: Column) -> bool:
    cells = (row[position] for row in islice(header.grid.rows, header.last_row + 1, None) if row[position] != "")
    moments = (read_moment(cell, column, header.grid.epoch) for cell in islice(cells, _SAMPLE))
    return any(moment is not None and not isinstance(moment, Fault) for moment in moments)


def _month(cell: Any, year_cell: Any, year: int | None, column: Column, header: Header) -> date | None:
    # Stored as a number, October's 2025.10 has lost its zero.
    text = f"{cell:.2f}" if isinstance(cell, float) and not cell.is_integer() else text_of(cell)
    words = re.findall(r"\d+|[a-z]+", _FILLERS.sub(" ", fold(text)))
    if len(words) == 1 and (joined := re.fullmatch(r"(20\d\d)(\d{2,3})|(\d{1,2})(20\d\d)", words[0])):
        words = [part for part in joined.groups() if part]
    if len(words) == 1 and (own := re.search(r"20\d\d", text_of(year_cell)) or year):
        words.append(own[0] if isinstance(own, re.Match) else str(own))
    if len(words) != 2:
        return None
    month, of = words[::-1] if re.fullmatch(r"\d{4}", words[0]) or words[1] in MONTH_NAMES else words
    month = "dic" if month in ("adj", "aj", "ajuste", "cierre") else month
    if month.isdigit() and len(month) <= 3:
        month = "12" if int(month) in ADJUSTMENT_PERIODS else str(int(month))
    found = read_moment(f"{month} {of}", replace(column, kind=Kind.MONTH, year=None), header.grid.epoch)
    return found if isinstance(found, date) else None
