"""A page's tables as rows of cells, each at the column that its spans give it."""

import re
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from sheets.files.canvas import LAST_COLUMN
from sheets.files.html_styles import Style
from sheets.files.number_formats import is_date_format, remarker
from sheets.files.refusals import too_wide
from sheets.grid import UNCALCULATED, cell_name
from sheets.limits import check_extent
from sheets.values.units import CURRENCY

_STORED = re.compile(r"-?\d{1,20}(?:\.\d+)?(?:e[-+]?\d\d?)?", re.IGNORECASE | re.ASCII)
_UNAMBIGUOUS = re.compile(r"-?[1-9]\d{0,14}(?:\.\d\d?)?", re.ASCII)
_BARE_FIGURE = re.compile(r"[\d\s.,'#()-]*")
_LETTER = re.compile(r"[^\W\d]")
_WIDEST_SPAN = 1000


class Cell(NamedTuple):
    column: int
    value: Any
    style: Style = Style()
    height: int = 1
    width: int = 1


@dataclass(slots=True)
class Row:
    cells: list[Cell] = field(default_factory=list)
    """Those that hold something."""
    hidden: bool = False
    indent: int = 0
    """The column of the cell in which its table is nested."""


@dataclass
class OpenCell:
    attributes: dict[str, str]
    style: Style
    pieces: list[str] = field(default_factory=list)
    hidden_pieces: list[str] = field(default_factory=list)
    nested: list[Row] = field(default_factory=list)

    def write(self, text: str, hidden: bool) -> None:
        """Excel hides the end of a text that overflows its cell. A page hides a key to sort by, which is no value."""
        if not hidden or (_LETTER.search(text) and self.pieces and _LETTER.search(self.pieces[-1])):
            self.pieces.append(text)
        else:
            self.hidden_pieces.append(text)

    def value(self) -> Any:
        text = tidy(self.pieces)
        if not text and (text := tidy(self.hidden_pieces)):
            self.style = self.style._replace(hidden=True)
        code = self.style.number_format
        stored = self.attributes.get("x:num") or self.attributes.get("sdval") or ""
        if _STORED.fullmatch(stored) and (is_date_format(code) or remarker(code) or _says_no_more(text, stored)):
            return float(stored)
        if code and remarker(code) and _UNAMBIGUOUS.fullmatch(text):
            return float(text)
        return text or self.attributes.get("x:str") or (UNCALCULATED if self.attributes.get("x:fmla") else "")


def tidy(pieces: list[str]) -> str:
    lines = (" ".join(line.split()) for line in "".join(pieces).split("\n"))
    return "\n".join(filter(None, lines))


def _says_no_more(text: str, stored: str) -> bool:
    """Whether the text is only the stored number, with no "Cr", "€" or minus of its own."""
    is_negative = bool(re.search(r"^[-(]|-$", bare := CURRENCY.sub("", text).strip())) and bare != "-"
    return bool(_BARE_FIGURE.fullmatch(bare)) and (stored.startswith("-") or not is_negative)


def span_of(attributes: dict[str, str], name: str, most: int = _WIDEST_SPAN) -> int:
    found = re.match(r"\s*([0-9]{1,9})", attributes[name]) if name in attributes else None
    return min(max(int(found[1]), 1), most) if found else 1


class Table:
    def __init__(self, hidden: bool) -> None:
        self.hidden = hidden
        self.cell: OpenCell | None = None
        self.hidden_columns: list[tuple[int, int]] = []
        self.section, self.section_hidden = "", False
        self._rows: list[Row] = []
        self._footer: list[Row] = []
        self._row: Row | None = None
        self._nested: list[Row] = []
        self._taken_until: dict[int, int] = {}
        self._row_count = self._column = self._declared_columns = 0

    def declare_columns(self, count: int, hidden: bool) -> None:
        self._declared_columns += count
        if hidden:
            self.hidden_columns.append((self._declared_columns - count, self._declared_columns))

    def start_section(self, name: str, hidden: bool) -> None:
        self.end_row()
        self.section, self.section_hidden = name, hidden

    def start_row(self, hidden: bool) -> None:
        self.end_row()
        self._row, self._column = Row(hidden=hidden or self.hidden or self.section_hidden), 0

    def start_cell(self, attributes: dict[str, str], style: Style) -> None:
        self.end_cell()
        if self._row is None:
            self.start_row(False)
        while self._is_taken(self._column):
            self._column += 1
        self.cell = OpenCell(attributes, style)

    def _is_taken(self, column: int) -> bool:
        return self._taken_until.get(column, 0) > self._row_count

    def end_cell(self) -> None:
        cell, self.cell = self.cell, None
        if cell is None or self._row is None:
            return
        height, width = span_of(cell.attributes, "rowspan", 65_534), span_of(cell.attributes, "colspan")
        if self._column > LAST_COLUMN:
            raise too_wide()
        if height > 1:
            self._check_extent(max(self._column + width, len(self._taken_until)))
            self._taken_until |= dict.fromkeys(range(self._column, self._column + width), self._row_count + height)
        if (value := cell.value()) != "":
            self._row.cells.append(Cell(self._column, value, cell.style, height, width))
        for row in cell.nested:
            row.indent, row.hidden = row.indent + self._column, row.hidden or self._row.hidden or cell.style.hidden
        self._nested += cell.nested
        self._column += width

    def end_row(self) -> None:
        self.end_cell()
        if self._row is not None:
            self._check_extent(max(len(self._taken_until), len(self._row.cells), 1))
            own = [self._row] if self._row.cells or not self._nested else []
            (self._footer if self.section == "tfoot" else self._rows).extend([*own, *self._nested])
            self._row, self._nested, self._row_count = None, [], self._row_count + 1

    def add(self, rows: list[Row]) -> None:
        self.end_row()
        self._rows += rows

    def _check_extent(self, width: int) -> None:
        check_extent(self._row_count + 1, width, cell_name(self._row_count + 1, min(width - 1, LAST_COLUMN)))

    def rows(self) -> list[Row]:
        """A footer is shown last, wherever it is written, and no span reaches past its table."""
        self.end_row()
        for rows in (self._rows, self._footer) if self._taken_until else ():
            for index, row in enumerate(rows):
                row.cells = [cell._replace(height=min(cell.height, len(rows) - index)) for cell in row.cells]
        return self._rows + self._footer
