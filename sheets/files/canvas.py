"""A sheet that is filled cell by cell, from markup in which a few bytes can name a far place."""

from datetime import datetime, timedelta
from typing import Any

from sheets.files.appearance import Appearance
from sheets.files.number_formats import is_date_format, remarker
from sheets.grid import EPOCH_1900, Grid, Merge, cell_name, padded
from sheets.limits import check_extent

LAST_COLUMN = 16_383
_WIDEST_MERGE = 64


class Canvas:
    def __init__(self, name: str, earlier_cells: int) -> None:
        self.name, self.earlier_cells = name, earlier_cells
        self.rows: list[list[Any]] = []
        self.width = 0
        self.merges: list[Merge] = []
        self.appearance = Appearance()
        self.epoch = EPOCH_1900
        self._merged_until: dict[int, int] = {}

    def put(self, row: int, column: int, value: Any, number_format: str = "") -> None:
        if value == "":
            return
        if row >= len(self.rows) or column >= self.width:
            height, self.width = max(len(self.rows), row + 1), max(self.width, column + 1)
            corner = cell_name(height, min(self.width - 1, LAST_COLUMN), self.name)
            check_extent(height, self.width, corner, self.earlier_cells)
            self.rows.extend([] for _ in range(height - len(self.rows)))
        if number_format and type(value) is float:
            if is_date_format(number_format) and 1 <= value < 2_900_000:
                value = datetime.combine(self.epoch, datetime.min.time()) + timedelta(seconds=round(value * 86_400))
            else:
                self.appearance.format(row, column, remarker(number_format))
        cells = self.rows[row]
        cells += [""] * (column + 1 - len(cells))
        cells[column] = value

    def merge(self, row: int, column: int, height: int, width: int) -> None:
        """One that overlaps an earlier one is left out, since no workbook can hold both."""
        columns = range(column, min(column + min(width, _WIDEST_MERGE), LAST_COLUMN + 1))
        if height * len(columns) > 1 and all(self._merged_until.get(at, 0) <= row for at in columns):
            self._merged_until |= dict.fromkeys(columns, row + height)
            self.merges.append(((row, column), (row + height - 1, columns[-1])))

    def grid(self, file_format: str, hidden: bool = False) -> Grid:
        return self.appearance.put_on(Grid(self.name, padded(self.rows), file_format, hidden, self.merges, self.epoch))
