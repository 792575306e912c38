"""Where a table's lines stand in the file, when one sheet's rows do not number them all."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from sheets.grid import cell_name, split_cell_name


class Part(NamedTuple):
    """A sheet that continues another, or one month's column of a table that has the months across. Fit for JSON."""

    offset: int
    """A line's number is this plus its row in the sheet."""
    sheet: str
    positions: Mapping[str, int]


def cell_in(parts: Sequence[Part], number: int, key: str) -> str:
    """Name a line's cell. Column A stands in for an absent column."""
    part = next((part for part in reversed(parts) if part.offset < number), parts[0])
    return cell_name(number - part.offset, part.positions.get(key, 0), part.sheet)


def numbers_at(parts: Sequence[Part], cell: str) -> list[int]:
    """List the numbers of the lines that a cell may belong to: several where months share their account's cell."""
    if not (place := split_cell_name(cell)):
        return []
    sheet, row, position = place
    of_sheet = [part for part in parts if part.sheet == sheet]
    holding = [part for part in of_sheet if position in part.positions.values()]
    return [part.offset + row + 1 for part in holding or of_sheet]
