"""OpenDocument spreadsheets.

A few bytes of one can repeat a cell a billion times, and calamine hides error cells, so the content is read here, in
the one pass that would be needed to check it.
"""

import re
from bisect import bisect_right
from datetime import datetime, timedelta
from typing import IO, Any
from xml.parsers import expat
from zipfile import ZipFile

from sheets.files.appearance import Appearance
from sheets.files.archives import Parts
from sheets.files.ods_styles import Styles
from sheets.files.refusals import protected
from sheets.grid import UNCALCULATED, Grid, Merge, cell_name, padded
from sheets.limits import check_extent

_CELLS = ("table:table-cell", "table:covered-table-cell")
_GROUPS = ("table:table-row-group", "table:table-column-group")
_SPACING = {"text:s": " ", "text:tab": "\t", "text:line-break": "\n"}
_DURATION = re.compile(r"PT(\d{1,6})H(\d{1,2})M([\d.]{1,12})S")


def read_ods(archive: ZipFile) -> list[Grid]:
    parts = Parts(archive)
    if (manifest := parts.find("META-INF/manifest.xml")) and b"encryption-data" in archive.read(manifest):
        raise protected()
    content = _Content()
    if styles := parts.find("styles.xml"):
        with archive.open(styles) as part:
            _parse(part, content.styles)
    with archive.open(parts.find("content.xml")) as part:
        _parse(part, content)
    return content.grids


def _parse(part: IO[bytes], content: "_Content | Styles") -> None:
    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler = content.start
    parser.EndElementHandler = content.end
    parser.CharacterDataHandler = content.text
    parser.ParseFile(part)


class _Content:
    def __init__(self) -> None:
        self.grids: list[Grid] = []
        self.styles = Styles()
        self.appearance = Appearance()
        self.column_starts = [0]
        self.column_styles: list[str] = []
        self.row_style = ""
        self.folded_groups: list[bool] = [False]
        self.table: dict[str, str] = {}
        self.rows: list[list[Any]] = []
        self.merges: list[Merge] = []
        self.row: list[Any] = []
        self.cell: dict[str, str] = {}
        self.paragraphs: list[str] = []
        self.row_index = self.column_index = self.width = self.earlier_cells = 0
        self.row_repeats = 1
        self.in_paragraph = self.in_comment = False

    def start(self, name: str, attributes: dict[str, str]) -> None:
        if name in _CELLS:
            self.cell, self.paragraphs = attributes, []
        elif name == "text:p" and not self.in_comment:
            self.in_paragraph = True
            self.paragraphs.append("")
        elif name in _SPACING:
            self.text(_SPACING[name])
        elif name == "table:table-row":
            self.row, self.column_index = [], 0
            self.row_repeats = _count(attributes, "table:number-rows-repeated")
            self.row_style = attributes.get("table:default-cell-style-name", "")
            if self._is_hidden(attributes):
                self.appearance.hidden_rows.append((self.row_index, self.row_index + self.row_repeats))
        elif name == "table:table-column":
            self._start_column(attributes)
        elif name in _GROUPS:
            self.folded_groups.append(self.folded_groups[-1] or attributes.get("table:display") == "false")
        elif name == "table:table":
            self.table, self.rows, self.merges = attributes, [], []
            self.appearance, self.column_starts, self.column_styles = Appearance(), [0], []
            self.row_index = self.width = 0
        elif name == "office:annotation":
            self.in_comment = True
        else:
            self.styles.start(name, attributes)

    def _start_column(self, attributes: dict[str, str]) -> None:
        first = self.column_starts[-1]
        self.column_starts.append(first + _count(attributes, "table:number-columns-repeated"))
        self.column_styles.append(attributes.get("table:default-cell-style-name", ""))
        if self._is_hidden(attributes):
            self.appearance.hidden_columns.append((first, self.column_starts[-1]))

    def _is_hidden(self, line: dict[str, str]) -> bool:
        is_shown = line.get("table:visibility", "visible") == "visible"
        return not is_shown or self.folded_groups[-1] or line.get("table:style-name") in self.styles.hiding

    def text(self, text: str) -> None:
        if self.in_paragraph:
            self.paragraphs[-1] += text
        else:
            self.styles.text(text)

    def end(self, name: str) -> None:
        if name == "text:p":
            self.in_paragraph = False
        elif name in _CELLS:
            self._end_cell()
        elif name == "table:table-row":
            self._end_row()
        elif name == "office:annotation":
            self.in_comment = False
        elif name == "table:table":
            hidden = self.table.get("table:style-name") in self.styles.hiding
            grid = Grid(self.table.get("table:name", ""), padded(self.rows), "ods", hidden, self.merges)
            self.grids.append(self.appearance.put_on(grid))
            self.earlier_cells += grid.size
        elif name in _GROUPS:
            self.folded_groups.pop()
        else:
            self.styles.end(name)

    def _end_cell(self) -> None:
        first = self.column_index
        self.column_index += _count(self.cell, "table:number-columns-repeated")
        value = _value(self.cell, self.paragraphs)
        if value == "":
            return
        height = self.row_index + self.row_repeats
        if self.column_index > self.width or not self.row:
            self.width = max(self.width, self.column_index)
            corner = cell_name(height, min(self.width, 16_384) - 1, self.table.get("table:name", ""))
            check_extent(height, self.width, corner, self.earlier_cells)
        self.row += [""] * (first - len(self.row)) + [value] * (self.column_index - first)
        if type(value) is float:
            self._note_formats(first)
        if "table:number-rows-spanned" in self.cell or "table:number-columns-spanned" in self.cell:
            bottom = self.row_index + _count(self.cell, "table:number-rows-spanned") - 1
            right = first + _count(self.cell, "table:number-columns-spanned") - 1
            self.merges.append(((self.row_index, first), (bottom, right)))

    def _note_formats(self, first: int) -> None:
        """The extent has been checked, so the repeats are bounded."""
        for column in range(first, self.column_index):
            style = self.cell.get("table:style-name") or self.row_style
            if not style and column < self.column_starts[-1]:
                style = self.column_styles[bisect_right(self.column_starts, column) - 1]
            if remarker := self.styles.remarker(style):
                for row in range(self.row_index, self.row_index + self.row_repeats):
                    self.appearance.format(row, column, remarker)

    def _end_row(self) -> None:
        if self.row:
            self.rows.extend([] for _ in range(self.row_index - len(self.rows)))
            self.rows.extend(self.row.copy() for _ in range(self.row_repeats))
        self.row_index += self.row_repeats


def _count(attributes: dict[str, str], name: str) -> int:
    return max(int(attributes.get(name, 1)), 1)


def _value(cell: dict[str, str], paragraphs: list[str]) -> Any:
    kind, text = cell.get("office:value-type"), "\n".join(paragraphs)
    if cell.get("calcext:value-type") == "error":
        return text if text.startswith("#") else "#VALUE!"
    if kind in ("float", "currency", "percentage") and "office:value" in cell:
        return float(cell["office:value"])
    if kind == "date":
        return datetime.fromisoformat(cell["office:date-value"])
    if kind == "time" and (parts := _DURATION.fullmatch(cell["office:time-value"])):
        return timedelta(hours=int(parts[1]), minutes=int(parts[2]), seconds=float(parts[3]))
    if kind == "boolean":
        return cell["office:boolean-value"] == "true"
    # A formula whose result is "" has an empty paragraph, and one that was never calculated has none.
    if "table:formula" in cell and kind != "string" and not paragraphs and "calcext:value-type" not in cell:
        return UNCALCULATED
    return cell.get("office:string-value") or text
