"""Excel's XML Spreadsheet 2003, which many programs export under the name .xls."""

import re
from bisect import bisect_right
from datetime import datetime
from typing import Any
from xml.parsers import expat

from sheets.files.canvas import Canvas
from sheets.files.refusals import damaged
from sheets.grid import EPOCH_1900, EPOCH_1904, UNCALCULATED, Grid

_STRAY_AMPERSAND = re.compile(r"(<!\[CDATA\[.*?(?:\]\]>|\Z))|&(?!(?:amp|lt|gt|quot|apos|#\d+|#x[\da-fA-F]+);)", re.S)
_NUMBER = re.compile(r"\s*[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d\d?)?\s*", re.IGNORECASE | re.ASCII)


def read_xml_spreadsheet(text: str) -> list[Grid]:
    book = _Workbook()
    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler = book.start
    parser.EndElementHandler = book.end
    parser.CharacterDataHandler = book.text
    parser.EntityDeclHandler = _refuse_entity
    try:
        parser.Parse(_STRAY_AMPERSAND.sub(lambda found: found[1] or "&amp;", text.strip()), True)
    except (expat.ExpatError, ValueError):
        raise damaged() from None
    return book.grids


def _refuse_entity(*declaration: Any) -> None:
    raise damaged()


def _local(name: str) -> str:
    return name.rpartition(":")[2].lower()


def _count(attributes: dict[str, str], name: str, default: int = 0) -> int:
    return max(int(attributes.get(name) or default), 0)


class _Workbook:
    def __init__(self) -> None:
        self.grids: list[Grid] = []
        self.earlier_cells = 0
        self.epoch = EPOCH_1900
        self.formats: dict[str, str] = {}
        self.style = ""
        self.cell: dict[str, str] = {}
        self.pieces: list[str] | None = None
        self.value: Any = None
        self.in_comment = False
        self._start_sheet("")

    def _start_sheet(self, name: str) -> None:
        self.canvas = Canvas(name, self.earlier_cells)
        self.canvas.epoch = self.epoch
        self.hidden = False
        self.row = self.next_row = self.column = 0
        self.table_style = self.row_style = self.kind = ""
        self.column_starts = [0]
        self.column_styles: list[str] = []

    def start(self, name: str, written: dict[str, str]) -> None:
        name, attributes = _local(name), {_local(key): value for key, value in written.items()}
        if name == "cell":
            self.cell, self.value = attributes, None
            self.column = self._place(attributes, self.column)
        elif name in ("data", "visible") and not self.in_comment:
            self.pieces, self.kind = [], attributes.get("type", "").lower()
        elif name == "row":
            self._start_row(attributes)
        elif name == "column":
            self._start_column(attributes)
        elif name == "comment":
            self.in_comment = True
        else:
            self._start_setting(name, attributes)

    def _start_setting(self, name: str, attributes: dict[str, str]) -> None:
        if name == "worksheet":
            self._start_sheet(attributes.get("name") or str(len(self.grids) + 1))
        elif name == "table":
            self.table_style = attributes.get("styleid", "")
        elif name == "style":
            self.style = attributes.get("id", "")
            self.formats[self.style] = self.formats.get(attributes.get("parent", "Default"), "")
        elif name == "numberformat":
            self.formats[self.style] = attributes.get("format", "")
        elif name == "date1904":
            self.epoch = EPOCH_1904

    def _place(self, attributes: dict[str, str], following: int) -> int:
        """An index that goes back would write over a value."""
        place = _count(attributes, "index", following + 1) - 1
        if place < following:
            raise damaged()
        return place

    def _start_row(self, attributes: dict[str, str]) -> None:
        self.row, self.column = self._place(attributes, self.next_row), 0
        self.next_row, self.row_style = self.row + 1 + _count(attributes, "span"), attributes.get("styleid", "")
        if attributes.get("hidden") == "1" or attributes.get("height") == "0":
            self.canvas.appearance.hidden_rows.append((self.row, self.next_row))

    def _start_column(self, attributes: dict[str, str]) -> None:
        first = max(_count(attributes, "index") - 1, self.column_starts[-1])
        self.column_starts += [first, first + 1 + _count(attributes, "span")]
        self.column_styles += ["", attributes.get("styleid", "")]
        if attributes.get("hidden") == "1" or attributes.get("width") == "0":
            self.canvas.appearance.hidden_columns.append((first, self.column_starts[-1]))

    def text(self, text: str) -> None:
        if self.pieces is not None:
            self.pieces.append(text)

    def end(self, name: str) -> None:
        name = _local(name)
        if name == "data" and self.pieces is not None:
            self.value, self.pieces = _value(self.kind, "".join(self.pieces)), None
        elif name == "cell":
            self._end_cell()
        elif name == "visible" and self.pieces is not None:
            self.hidden, self.pieces = "Hidden" in "".join(self.pieces), None
        elif name == "comment":
            self.in_comment = False
        elif name == "worksheet":
            self.grids.append(self.canvas.grid("xml", self.hidden))
            self.earlier_cells += self.grids[-1].size

    def _end_cell(self) -> None:
        value = self.value if self.value is not None else ""
        if self.cell.get("formula") and value == "" and (self.value is None or self.kind != "string"):
            value = UNCALCULATED
        style = self.cell.get("styleid") or self.row_style
        if not style and self.column < self.column_starts[-1]:
            style = self.column_styles[bisect_right(self.column_starts, self.column) - 1]
        self.canvas.put(self.row, self.column, value, self.formats.get(style or self.table_style or "Default", ""))
        width = 1 + _count(self.cell, "mergeacross")
        if value != "":
            self.canvas.merge(self.row, self.column, 1 + _count(self.cell, "mergedown"), width)
        self.column += width


def _value(kind: str, text: str) -> Any:
    """What is not of the type that it claims stays a text, for its column to judge."""
    if kind == "number" and _NUMBER.fullmatch(text):
        return float(text)
    if kind == "boolean":
        return text.strip().lower() in ("1", "true")
    if kind == "datetime":
        try:
            moment = datetime.fromisoformat(text.strip()).replace(tzinfo=None)
        except ValueError:
            return text
        return moment.time() if moment.year < 1900 else moment
    return text
