"""A sheet's cells as they are stored, before any meaning is given to them."""

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from functools import cache
from typing import Any, NamedTuple

UNCALCULATED = "#FORMULA!"
"""What stands in a grid for a formula with no stored value. Error cells stand as their own text, such as #REF!."""
EPOCH_1900 = date(1899, 12, 30)
EPOCH_1904 = date(1904, 1, 1)

Merge = tuple[tuple[int, int], tuple[int, int]]
"""The row and column of a merged range's first and last cells, from 0."""


@cache
def column_letters(index: int) -> str:
    quotient, remainder = divmod(index, 26)
    return (column_letters(quotient - 1) if quotient else "") + chr(ord("A") + remainder)


def cell_name(row_number: int, column_index: int, sheet: str = "") -> str:
    """`cell_name(5, 7)` is `H5`: rows count from 1 and columns from 0."""
    return f"{sheet}{'!' if sheet else ''}{column_letters(column_index)}{row_number}"


def column_index(letters: str) -> int:
    return (column_index(letters[:-1]) + 1) * 26 + ord(letters[-1]) - ord("A") if letters else -1


def split_cell_name(name: str) -> tuple[str, int, int] | None:
    """The sheet, row and column (from 0) of `Mayor!H5`. None for what is no cell's name."""
    found = re.fullmatch(r"(?:(.*)!)?([A-Z]{1,3})([1-9]\d{0,9})", name)
    return (found[1] or "", int(found[3]) - 1, column_index(found[2])) if found else None


def padded(rows: list[list[Any]]) -> list[list[Any]]:
    width = max(map(len, rows), default=0)
    for row in rows:
        if len(row) < width:
            row.extend([""] * (width - len(row)))
    return rows


class Origin(NamedTuple):
    """Where the rows from `offset` on come from, in a grid that was put together."""

    offset: int
    sheet: str
    columns: Mapping[int, int]
    """The sheet's own position for each column that has moved."""


@dataclass
class Grid:
    name: str
    """The sheet's name. Empty for a text file."""
    rows: list[list[Any]]
    """From A1, all of one width. A text file has only `str`; a workbook also numbers and dates. Empty is ""."""
    format: str = "csv"
    hidden: bool = False
    merges: Sequence[Merge] = ()
    epoch: date = EPOCH_1900
    """The day from which the workbook counts its dates."""
    encoding: str = ""
    separator: str = ""
    lengths: Sequence[int] = ()
    """How many fields each line of a text file had."""
    hidden_rows: Collection[int] = frozenset()
    """Hidden, filtered out or folded away, from 0."""
    hidden_columns: Collection[int] = frozenset()
    remarks: Mapping[tuple[int, int], str] = field(default_factory=dict)
    """What a number's format prints beside it, such as "Cr", "€" or "kWh", by row and column."""
    origins: Sequence[Origin] = ()
    added: int = 0
    """How many columns, at the right, the sheet itself lacks."""

    @property
    def size(self) -> int:
        return len(self.rows) * len(self.rows[0]) if self.rows else 0

    def cell(self, row_index: int, column_index: int) -> str:
        origin = self.origin(row_index)
        return cell_name(row_index - origin.offset + 1, origin.columns.get(column_index, column_index), origin.sheet)

    def origin(self, row_index: int) -> Origin:
        return next((one for one in reversed(self.origins) if one.offset <= row_index), Origin(0, self.name, {}))
