"""HTML, which many programs export under the name .xls. As in Excel, a page is one sheet with all its tables."""

import re
from html.parser import HTMLParser
from itertools import islice

from figures.messages import Message
from sheets.files.canvas import Canvas
from sheets.files.html_cells import Cell, Row, Table, span_of, tidy
from sheets.files.html_styles import Style, Stylesheet
from sheets.files.refusals import damaged
from sheets.grid import EPOCH_1904, Grid, cell_name
from sheets.limits import check_extent
from sheets.problems import FileError

_BLOCKS = {"br", "p", "div", "li", "hr", "caption", "center", "pre", "h1", "h2", "h3", "h4", "h5", "h6"}
_UNSEEN = {"script", "style", "title", "xml", "select", "template", "comment"}
_SECTIONS = {"thead", "tbody", "tfoot"}
_EMPTY = {"br", "hr", "img", "input", "meta", "link", "col", "base", "wbr"}
_DEEPEST = 50


def no_table() -> FileError:
    return FileError(Message("This is a web page or XML with no table in it. Open it in Excel and save it as xlsx."))


def read_web_page(text: str, name: str = "", css: str = "", earlier_cells: int = 0) -> Grid | None:
    """None for a page with no table."""
    page = _Page()
    page.styles.add(css)
    page.feed(text)
    page.finish()
    if not page.has_table:
        return None
    canvas = Canvas(name, earlier_cells)
    if re.search(r"<x:Date1904", text, re.IGNORECASE):
        canvas.epoch = EPOCH_1904
    _paint(page.rows, canvas)
    canvas.appearance.hidden_columns += page.hidden_columns
    return canvas.grid("html")


def _paint(rows: list[Row], canvas: Canvas) -> None:
    hidden: dict[int, list[int]] = {}
    shown: set[int] = set()
    for index, row in enumerate(rows):
        if row.hidden:
            canvas.appearance.hidden_rows.append((index, index + 1))
        for cell in row.cells:
            column = row.indent + cell.column
            canvas.put(index, column, cell.value, cell.style.number_format)
            canvas.merge(index, column, cell.height, cell.width)
            if cell.style.hidden:
                hidden.setdefault(column, []).append(index)
            elif len(row.cells) > 1:
                shown.add(column)
    for column, indexes in hidden.items():
        if column in shown:
            canvas.appearance.hidden_rows += [(index, index + 1) for index in indexes]
        else:
            canvas.appearance.hidden_columns.append((column, column + 1))


class _Page(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.styles = Stylesheet()
        self.rows: list[Row] = []
        self.hidden_columns: list[tuple[int, int]] = []
        self.has_table = False
        self._tables: list[Table] = []
        self._loose_text: list[str] = []
        self._unseen = ""
        self._hider, self._hider_depth, self._hider_tables = "", 0, 0
        self._awaits_end = False

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        attributes = {name: value or "" for name, value in attrs}
        style = self.styles.of(tag, attributes)
        if tag in ("td", "th", "tr", "col", "table", *_SECTIONS):
            self._unseen = self._unseen if self._unseen == "template" else ""
            if not self._unseen:
                self._start_in_table(tag, attributes, style)
        elif tag in _UNSEEN:
            self._unseen = self._unseen or tag
        elif tag == self._hider:
            self._hider_depth += 1
        elif style.hidden and not self._hider and tag not in _EMPTY:
            self._hider, self._hider_depth, self._hider_tables = tag, 1, len(self._tables)
        if tag in _BLOCKS or tag == "sup":  # A footnote's number must not become a digit of the figure.
            self._write("\n")

    def _start_in_table(self, tag: str, attributes: dict[str, str], style: Style) -> None:
        if tag == "table" or not self._tables:
            self._start_table(tag == "table" and style.hidden)
        table = self._tables[-1]
        self._leave_cell()
        if tag in ("td", "th"):
            code = style.number_format or "".join(attributes.get("sdnum", "").split(";", 2)[2:])
            table.start_cell(attributes, Style(style.hidden, code))
            self._awaits_end = True
        elif tag == "tr":
            self._end_loose_text()
            table.start_row(style.hidden)
        elif tag == "col":
            table.declare_columns(span_of(attributes, "span"), style.hidden or attributes.get("width") == "0")
        elif tag in _SECTIONS:
            table.start_section(tag, style.hidden)

    def _start_table(self, hidden: bool) -> None:
        if self._tables and not self._tables[-1].cell:
            self._end_table()
        if len(self._tables) == _DEEPEST:
            raise damaged()
        self._end_loose_text()
        self._tables.append(Table(hidden or bool(self._hider)))

    def _leave_cell(self) -> None:
        """What a cell opened ends with it."""
        if self._hider and self._hider_tables >= len(self._tables):
            self._hider = ""

    def handle_endtag(self, tag: str) -> None:
        if tag in ("table", "body", "html"):
            self._awaits_end = False
        if tag == self._unseen:
            self._unseen = ""
        elif tag == self._hider:
            self._hider_depth -= 1
            self._hider = tag if self._hider_depth else ""
        elif self._tables and tag in ("td", "th", "tr", "table", *_SECTIONS):
            self._end_in_table(tag)
        if tag in _BLOCKS:
            self._write("\n")

    def _end_in_table(self, tag: str) -> None:
        self._leave_cell()
        if tag == "table":
            self._end_table()
        elif tag == "tr":
            self._tables[-1].end_row()
        elif tag in _SECTIONS:
            self._tables[-1].start_section("", False)
        else:
            self._tables[-1].end_cell()

    def _end_table(self) -> None:
        table = self._tables.pop()
        rows = table.rows()
        filled = list(islice((row for row in rows if row.cells), 2))
        if not self._tables or not (outer := self._tables[-1].cell):
            self._add(rows)
        elif len(filled) == 1 and len(filled[0].cells) <= 2:  # It only lays out one value, such as "$" and a figure.
            self._unwrap(filled[0])
        elif filled:
            outer.nested += rows
        self.has_table |= bool(filled)
        self.hidden_columns += table.hidden_columns if not self._tables else ()

    def _unwrap(self, row: Row) -> None:
        outer = self._tables[-1].cell
        assert outer
        for cell in row.cells:
            outer.write(f"\n{cell.value}\n", row.hidden or cell.style.hidden)
        if len(row.cells) == 1 and type(row.cells[0].value) is float:
            outer.attributes["x:num"] = str(row.cells[0].value)
            outer.style = outer.style._replace(number_format=row.cells[0].style.number_format)

    def handle_data(self, data: str) -> None:
        if self._unseen == "style":
            self.styles.add(data)
        else:
            self._write(data.replace("\n", " "))

    def _write(self, text: str) -> None:
        if self._unseen:
            return
        if self._tables and (cell := self._tables[-1].cell):
            cell.write(text, bool(self._hider) and self._hider_tables == len(self._tables))
        elif not self._hider:
            self._loose_text.append(text)

    def _end_loose_text(self) -> None:
        """Titles and captions may name the currency or the period, so each line is a row."""
        if text := tidy(self._loose_text):
            rows = [Row([Cell(0, line)]) for line in text.split("\n")]
            if self._tables:
                self._tables[-1].add(rows)
            else:
                self._add(rows)
        self._loose_text = []

    def _add(self, rows: list[Row]) -> None:
        self.rows += rows
        check_extent(len(self.rows), 1, cell_name(len(self.rows), 0))

    def parse_marked_section(self, i: int, report: bool = True) -> int:
        """Excel writes `<![if …]>`, and the parser fails on the words that it does not know."""
        end = self.rawdata.find(">", i)
        return end + 1 if end >= 0 else -1

    def finish(self) -> None:
        """Not `close`, which takes quadratic time over tags that never end."""
        if self._awaits_end or re.search("<t[dr]", self.rawdata, re.IGNORECASE):
            raise damaged()
        while self._tables:
            self._end_table()
        self._end_loose_text()
