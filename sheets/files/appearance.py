"""What a sheet hides, and what its formats print beside its numbers."""

from array import array
from collections.abc import Iterable

from sheets.files.number_formats import INVISIBLE, Remarker
from sheets.grid import Grid

Span = tuple[int, int]
"""The first row or column, from 0, and the one after the last."""


class Appearance:
    """Gathered while a sheet is read, and put on its grid once the values are known."""

    def __init__(self) -> None:
        self.hidden_rows: list[Span] = []
        self.hidden_columns: list[Span] = []
        self._formatted: dict[Remarker, array[int]] = {}

    def format(self, row: int, column: int, remarker: Remarker | None) -> None:
        if remarker:
            if remarker not in self._formatted:
                self._formatted[remarker] = array("q")
            self._formatted[remarker].extend((row, column))

    def put_on(self, grid: Grid) -> Grid:
        rows = grid.rows
        height, width = len(rows), len(rows[0]) if rows else 0
        hidden, remarks = _covered(self.hidden_rows, height), {}
        for remarker, places in self._formatted.items():
            for row, column in zip(places[::2], places[1::2], strict=True):
                if 0 <= row < height and column < width and type(value := rows[row][column]) in (float, int):
                    if (remark := remarker(value)) == INVISIBLE:
                        hidden.add(row)
                    elif remark:
                        remarks[row, column] = remark
        grid.hidden_rows, grid.hidden_columns, grid.remarks = hidden, _covered(self.hidden_columns, width), remarks
        return grid


def _covered(spans: Iterable[Span], limit: int) -> set[int]:
    covered: set[int] = set()
    reached = 0
    for start, end in sorted(spans):
        covered.update(range(max(start, reached), min(end, limit)))
        reached = max(reached, end)
    return covered
