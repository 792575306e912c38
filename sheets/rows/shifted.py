"""Lines of a text file in which an unquoted separator, as in 12,500.50, has pushed cells one column along."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping

from figures.messages import Message
from sheets.headers import NUMERIC, Header
from sheets.layout import Column, Kind
from sheets.problems import Problem

_HEAD = re.compile(r"[^\d.,]*(?:B/\. ?)?-?\d{1,3}(?:\.\d{3})*")
_TAIL = re.compile(r"\d{2,3}(?:\.\d+)?[)-]?")
_TAIL_WITH_CENTS = re.compile(r"\d{3}\.\d\d[)-]?|000")


def shifted_lines(
    header: Header, columns: Mapping[int, Column], needed: list[int], lines: list[int]
) -> dict[int, Problem]:
    grid = header.grid
    message = Message(
        "This line has more cells than there are headers. A “{separator}” inside a number or a text "
        "needs quotation marks around it.",
        separator=grid.separator.replace("\t", "TAB") or ",",
    )
    found = dict(_overlong(header, needed, lines)) if grid.lengths and lines else {}
    if grid.separator in (",", ""):  # A workbook may be such a file, saved again with its cells as text.
        found.update(_split_figures(header, columns, lines))
    return {index: Problem(message, grid.cell(index, position)) for index, position in found.items()}


def _overlong(header: Header, needed: list[int], lines: list[int]) -> Iterator[tuple[int, int]]:
    lengths, rows = header.grid.lengths, header.grid.rows
    width = max(lengths[header.first_row : header.last_row + 1])
    if len(rows[0]) - header.grid.added == width:
        return
    own = len(rows[0]) - header.grid.added
    named = max((at + 1 for at, text in enumerate(header.texts[:own]) if text), default=width)
    usual = Counter(lengths[index] for index in lines).most_common(1)[0][0]
    for index in lines:
        spills = any(cell.strip() for cell in rows[index][width:own])
        if spills or (lengths[index] > max(width, usual) and named - 1 not in needed):
            yield index, named


def _split_figures(header: Header, columns: Mapping[int, Column], lines: list[int]) -> Iterator[tuple[int, int]]:
    """The second half of a figure can land in a cell that is free to hold it, and leave the line no longer."""
    lengths, rows = header.grid.lengths, header.grid.rows
    named = max((at + 1 for at, text in enumerate(header.texts) if text), default=0)
    width = max(lengths[header.first_row : header.last_row + 1], default=named)
    for position, column in columns.items():
        after = position + 1
        if column.kind not in NUMERIC or after >= len(rows[0]) - header.grid.added:
            continue
        is_unnamed = not "".join(header.texts[after : after + 1])
        takes_text = after in columns and columns[after].kind is Kind.TEXT
        for index in lines:
            head, tail = rows[index][position : after + 1]
            if type(head) is str and type(tail) is str and _TAIL.fullmatch(tail) and _HEAD.fullmatch(head):
                is_long = lengths[index] > width if lengths else any(rows[index][width:])
                if is_unnamed or is_long or (takes_text and _TAIL_WITH_CENTS.fullmatch(tail)):
                    yield index, after
