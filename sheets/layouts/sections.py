"""A fuel, a unit, a status or a currency printed once, as a heading over its lines."""

import re
from collections import defaultdict
from itertools import chain, compress, count
from operator import itemgetter, not_
from typing import Any

from figures.messages import Message
from sheets.headers import Header, HeaderMatcher
from sheets.layouts.building import Piece, with_columns
from sheets.placement import Placement
from sheets.rows.labels import label_of
from sheets.rows.shape import WORD, Shape, filled_cells

UNNAMED = "§"
"""The header of the column that is made of headings with no caption."""

_CAPTIONED = re.compile(r"([^\W\d][^:\d]{1,30}): *([^:]{1,60})")
_COUNT = re.compile(r"\s*\(\d+\)$")
_PAGE = re.compile(r"p[aá]g|page|hoja|sheet|impres|print|nota|note|hora|time", re.IGNORECASE)
_LONGEST = 40

_Headings = dict[int, tuple[int, str]]
"""By row, the heading's position and what it says."""


def sections_into_columns(header: Header, matcher: HeaderMatcher) -> Header | None:
    if header.missing(matcher.layout) or header.grid.origins[1:]:
        return None
    shape = Shape(Placement(header, {key: at[0] for key, at in header.candidates.items()}), matcher.layout)
    found = _headings(header, shape) if shape.figures else {}
    result = None
    for caption, headings in found.items():
        is_opened = min(headings) <= header.last_row + 2 or caption != UNNAMED
        if len({text for _at, text in headings.values()}) > 1 and is_opened and not _PAGE.match(caption):
            result = _with_section(result or header, matcher, _name(caption, headings), headings)
    return result


def _headings(header: Header, shape: Shape) -> dict[str, _Headings]:
    rows, found = header.grid.rows, defaultdict[str, _Headings](dict)
    most = 2 + len(shape.figures) * shape.is_ledger
    fewest_gaps = max(len(rows[0]) - most, 1)
    gaps = (compress(count(), map(not_, map(itemgetter(at), rows))) for at in {*shape.needed, *shape.figures[:1]})
    for index in (index for index in sorted(set(chain(*gaps))) if rows[index].count("") >= fewest_gaps):
        if index in header.headings or header.first_row <= index <= header.last_row:
            continue
        if heading := _heading(rows[index], shape):
            position, text = heading
            if captioned := _CAPTIONED.fullmatch(text):
                found[captioned[1].strip()][index] = position, captioned[2].strip()
            elif index > header.last_row and len(text) <= _LONGEST and ":" not in text:
                found[UNNAMED][index] = position, text
    return found


def _heading(row: list[Any], shape: Shape) -> tuple[int, str] | None:
    """Only a ledger's heading may have figures, which are then the sums of its lines."""
    filled = filled_cells(row)
    cells = {
        at: text
        for at, text in filled.items()
        if not (shape.is_ledger and at in shape.figures and not WORD.search(text))
    }
    if not cells or any(at in shape.typed and shape.reads(row[at], at) for at in cells):
        return None
    (position, first), *others = cells.items()
    if (others and (len(others) > 1 or not first.endswith(":"))) or (cells != filled and position not in shape.dates):
        return None
    text = _COUNT.sub("", " ".join(cells.values()))
    is_a_line = position in shape.needed and position not in shape.typed
    return None if is_a_line or label_of(text) or not re.search(r"[^\W\d]", text) else (position, text)


def _name(caption: str, headings: _Headings) -> str:
    """ "Unit 1" and "Unit 2" name their own column."""
    first_words = {text.split()[0] for _at, text in headings.values()}
    return first_words.pop() if caption == UNNAMED and len(first_words) == 1 else caption


def _with_section(header: Header, matcher: HeaderMatcher, name: str, headings: _Headings) -> Header:
    grid, current, rows = header.grid, "", []
    for index, row in enumerate(grid.rows):
        current = headings[index][1] if index in headings else current
        is_a_line = (
            index > header.last_row
            and index not in headings
            and any(row[at[0]] != "" for at in header.candidates.values())
        )
        rows.append([*row, current if is_a_line and len(filled_cells(row)) > 1 else ""])
    piece = Piece(grid, rows, {len(grid.rows[0]): next(iter(headings.values()))[0]})
    key = matcher.key_of(name)
    is_read = key and key not in header.candidates and not matcher.columns[key.partition(":")[0]].is_summed
    step = Message("The headings over the lines were read as the column “{header}”.", header=name)
    lines = with_columns(header, [piece], {key if is_read else "": name}, (), step)
    lines.candidates.pop("", None)
    lines.headings = header.headings | {index for index in headings if index > header.last_row}
    return lines
