"""Sheets that continue each other."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from figures.messages import Message
from figures.text import fold
from sheets.grid import Grid
from sheets.headers import Header
from sheets.layout import Layout
from sheets.layouts.building import Piece, stacked
from sheets.placement import Placement
from sheets.rows.shape import Shape, filled_cells
from sheets.values.cells import compact
from sheets.values.dates import MONTH_NAMES
from sheets.values.units import unit_name

_SERIES_WORDS = re.compile(
    r"\d+(?:er|ro|do|to|st|nd|rd|th|o)?|\b(i{1,3}|iv|primer|segundo|tercer|cuarto|cont\w*|parte?|first|second|third|fourth)\b"
)
_PAGE_WORDS = {"", "hoja", "sheet", "page", "pagina", "q", "t", "trimestre", "quarter", "semestre", "mes", "periodo"}
_SAMPLE = 20


def without_headers(grid: Grid, first: Header, layout: Layout) -> Header | None:
    """The first sheet's headers for a sheet that has none, if it begins with lines in the same columns."""
    shape, width = _shape(first, layout), len(first.texts)
    if first.steps or not shape.dates or not grid.rows or len(grid.rows[0]) <= max(shape.needed + shape.figures[:1]):
        return None
    rows = [[*row, *[""] * (width - len(row))] for row in grid.rows[:_SAMPLE]]
    filled = [row for row in rows if len(filled_cells(row)) > 1]
    if not filled or not shape.is_whole(filled[0]) or 2 * sum(map(shape.is_whole, filled)) < len(filled):
        return None
    return replace(first, grid=grid, first_row=-1, last_row=-1, findings=[])


def are_a_series(headers: Sequence[Header], layout: Layout) -> bool:
    """Whether the sheets are named like the pages or months of one table, and no line is in two of them."""
    stems = {_stem(header.grid.name) for header in headers}
    named = {fold(name) for name in (*layout.sheet_names, *layout.name.to_json().values())}
    is_of_months = all(set(fold(header.grid.name).split()) & MONTH_NAMES.keys() for header in headers)
    is_by_account = all(header.steps and header.grid.name[:3].isdigit() for header in headers)
    if not (is_by_account or (len(stems) == 1 and (is_of_months or stems <= _PAGE_WORDS | named))):
        return False
    lines = [_lines(header, layout) for header in headers]
    return all(lines) and sum(map(len, lines)) == len(set().union(*lines)) and can_be_joined(headers)


def can_be_joined(headers: Sequence[Header]) -> bool:
    """Each sheet must give its figures in the same way and the same unit."""
    ways = {
        frozenset(
            (key, unit)
            for key, (position, *_) in header.candidates.items()
            if (unit := unit_name(header.units.get(position, ""))) or ":" in key
        )
        for header in headers
    }
    return len(ways) == 1


def joined(headers: Sequence[Header], layout: Layout) -> Header:
    """One table under the first sheet's headers, with a further column for any that only a later sheet has."""
    first = headers[0]
    texts = [*first.texts, *[""] * (len(first.grid.rows[0]) - len(first.texts))]
    candidates, headings = dict(first.candidates), set(first.headings)
    pieces = [Piece(first.grid, [list(row) for row in first.grid.rows], {})]
    for header in headers[1:]:
        columns, offset = _matching_columns(header, texts, candidates), sum(len(piece.rows) for piece in pieces)
        rows = [[row[columns[at]] if at in columns else "" for at in range(len(texts))] for row in header.grid.rows]
        shape = _shape(header, layout)
        titles = [index for index in range(header.last_row + 1) if not shape.is_whole(header.grid.rows[index])]
        for index in titles:
            words = " ".join(filled_cells(header.grid.rows[index]).values())
            rows[index] = [words if index < header.first_row else "", *[""] * (len(texts) - 1)]
        headings.update(offset + index for index in (*titles, *header.headings))
        pieces.append(Piece(header.grid, rows, columns))
    step = Message("The sheets {names} were read as one table.", names=[header.grid.name for header in headers])
    findings = [finding for header in headers for finding in header.findings]
    changed = {"texts": texts, "candidates": candidates, "headings": headings, "findings": findings}
    return replace(first, grid=stacked(pieces), steps=[*first.steps, step], **changed)  # type: ignore[arg-type]


def _matching_columns(header: Header, texts: list[str], candidates: dict[str, list[int]]) -> dict[int, int]:
    """The sheet's position for each of the table's columns, which grow by those that are new."""
    keys = {positions[0]: key for key, positions in header.candidates.items()}
    columns = {candidates[key][0]: position for position, key in keys.items() if key in candidates}
    for position in sorted(set(range(len(header.grid.rows[0]))) - set(columns.values())):
        text = header.texts[position] if position < len(header.texts) else ""
        alike = [at for at, known in enumerate(texts) if at not in columns and compact(known) == compact(text)]
        if not alike:
            alike = [len(texts)]
            texts.append(text)
        columns[position if position in alike else alike[0]] = position
        if position in keys:
            candidates[keys[position]] = alike[:1]
    return {at: position for at, position in columns.items() if position < len(header.grid.rows[0])}


def _shape(header: Header, layout: Layout) -> Shape:
    return Shape(Placement(header, {key: positions[0] for key, positions in header.candidates.items()}), layout)


def _stem(name: str) -> str:
    return " ".join(word for word in _SERIES_WORDS.sub(" ", fold(name)).split() if word not in MONTH_NAMES)


def _lines(header: Header, layout: Layout) -> set[tuple[Any, ...]]:
    shape = _shape(header, layout)
    positions = [header.candidates[key][0] for key in sorted(header.candidates)]
    dated = {cell for at in shape.dates for cell in {row[at] for row in header.grid.rows} if shape.reads(cell, at)}
    rows = (row for row in header.grid.rows[header.last_row + 1 :] if any(row[at] in dated for at in shape.dates))
    return {tuple(row[at] for at in positions) for row in rows if shape.has_figures(row)}
