"""Workbooks with typed cells."""

import io
import re
from collections.abc import Iterable, Iterator, Sequence
from datetime import date, datetime, time
from decimal import Decimal
from itertools import chain, count, islice, zip_longest
from typing import Any

from figures.messages import Message
from figures.numbers import plain
from sheets.grid import column_letters
from sheets.writing.sheet import Formula, Marked, Sheet, as_text

SHEET_ROWS = 1_048_576
_LONGEST_TEXT = 32_767
_LONGEST_NAME = 31
_DIGITS_OF_A_DOUBLE = 15
_FORM_ROWS = 20_000
_ROWS_MEASURED = 200
_WIDTHS = (11, 60)
LISTS = "Listas"
_DATE_FORMATS = {date: "yyyy-mm-dd", datetime: "yyyy-mm-dd hh:mm", time: "hh:mm"}
_TITLE = {"bold": True}
_HEADER = {"bold": True, "bg_color": "#E3E9F0", "bottom": 1, "text_wrap": True, "valign": "top"}
_INPUT = {"font_color": "#0000FF", "bg_color": "#FFFBE6"}
_MARK = {"font_color": "#9C0006", "bg_color": "#FFC7CE"}


def write_xlsx(sheets: Iterable[Sheet]) -> bytes:
    """A table longer than a sheet carries on in the next, so nothing is ever left out."""
    import xlsxwriter

    output = io.BytesIO()
    sheets = list(sheets)
    # Row by row, a long export takes little memory; but then cells cannot be merged down.
    settings = {"constant_memory": not any(sheet.merges for sheet in sheets), "remove_timezone": True}
    with xlsxwriter.Workbook(output, settings | {"nan_inf_to_errors": True}) as workbook:
        book = _Book(workbook)
        for sheet in sheets:
            rows = iter(sheet.rows)
            room = SHEET_ROWS - len(sheet.titles) - 2
            _Page(book, sheet).write(islice(rows, room))
            for carried_over in rows:
                _Page(book, sheet).write(chain([carried_over], islice(rows, room - 1)))
        book.write_lists()
    return output.getvalue()


class _Book:
    def __init__(self, workbook: Any) -> None:
        self.workbook = workbook
        self.names = {LISTS.lower(), "history"}
        self.formats: dict[tuple[Any, ...], Any] = {}
        self.lists: list[list[str]] = []

    def add_sheet(self, wanted: str) -> Any:
        name = re.sub(r"[\[\]:*?/\\\x00-\x1f]", " ", wanted)[:_LONGEST_NAME].strip("' ") or "1"
        numbered = (f"{name[: _LONGEST_NAME - 6]} ({number})" for number in count(2))
        name = next(one for one in chain([name], numbered) if one.lower() not in self.names)
        self.names.add(name.lower())
        return self.workbook.add_worksheet(name)

    def format(self, properties: dict[str, Any]) -> Any:
        key = tuple(properties.items())
        if key not in self.formats:
            self.formats[key] = self.workbook.add_format(properties) if properties else None
        return self.formats[key]

    def list_range(self, choices: Sequence[Message | str]) -> str:
        """A list written into the rule itself can hold neither commas nor more than 255 characters."""
        letters = column_letters(len(self.lists))
        self.lists.append([as_text(choice) for choice in choices])
        return f"={LISTS}!${letters}$1:${letters}${len(choices)}"

    def write_lists(self) -> None:
        if self.lists:
            page = self.workbook.add_worksheet(LISTS)
            # Row by row: to save memory, a row that has been left is closed.
            for index, row in enumerate(zip_longest(*self.lists)):
                for position, choice in enumerate(row):
                    if choice is not None:
                        page.write_string(index, position, choice)
            page.hide()


class _Page:
    def __init__(self, book: _Book, sheet: Sheet) -> None:
        self.book = book
        self.sheet = sheet
        self.page = book.add_sheet(str(sheet.name))
        self.header_row = len(sheet.titles) + 1 if sheet.titles else 0
        self.first_row = self.header_row + bool(sheet.headers)

    def write(self, rows: Iterator[Sequence[Any]]) -> None:
        sample = list(islice(rows, _ROWS_MEASURED))
        self._set_columns(sample)
        for first, last in self.sheet.merges:
            if first != last and (last[0] - first[0] + 1) * (last[1] - first[1] + 1) <= _FORM_ROWS:
                self.page.merge_range(*first, *last, "")
        if self.sheet.hidden:
            self.page.hide()
        self._write_headings()
        styles: list[dict[str, Any]] = []
        for index, row in enumerate(chain(sample, rows), start=self.first_row):
            styles += map(self._style, range(len(styles), len(row)))
            for position, value in enumerate(row):
                self._cell(index, position, value, styles[position])
        for position, choices in self.sheet.choices.items():
            if choices:
                rule = {"validate": "list", "source": self.book.list_range(choices)}
                self.page.data_validation(self.first_row, position, self.first_row + _FORM_ROWS, position, rule)

    def _write_headings(self) -> None:
        for index, title in enumerate(self.sheet.titles):
            self._cell(index, 0, title, _TITLE if index == 0 else {})
        for position, header in enumerate(self.sheet.headers):
            self._cell(self.header_row, position, header, _HEADER)
        if self.sheet.headers:
            self.page.freeze_panes(self.first_row, 0)

    def _style(self, position: int) -> dict[str, Any]:
        style: dict[str, Any] = dict(_INPUT) if position in self.sheet.inputs else {}
        if (places := self.sheet.places.get(position)) is not None:
            style["num_format"] = f"#,##0.{'0' * places}".rstrip(".")
        return style

    def _set_columns(self, sample: list[Sequence[Any]]) -> None:
        for position in range(max(map(len, [self.sheet.headers, *sample]))):
            cells = [row[position] for row in sample if position < len(row)]
            header = min(len(as_text(self.sheet.headers[position])), 28) if position < len(self.sheet.headers) else 0
            fitted = min(max(_WIDTHS[0], header, *map(_width, cells)), _WIDTHS[1]) + 2
            style = {"num_format": "@"} if position in self.sheet.text_columns else {}
            self.page.set_column(position, position, self.sheet.widths.get(position, fitted), self.book.format(style))

    def _cell(self, row: int, column: int, value: Any, style: dict[str, Any]) -> None:
        page, formatted = self.page, self.book.format
        if isinstance(value, Marked):
            page.write_comment(row, column, value.comment[:_LONGEST_TEXT], {"x_scale": 2.5, "y_scale": 1.5})
            self._cell(row, column, value.value, style | _MARK)
        elif isinstance(value, Formula):
            page.write_formula(row, column, value.expression, formatted(style), value.value)
        elif value is None or value == "":
            page.write_blank(row, column, None, formatted(style))
        elif isinstance(value, Decimal | int) and abs(value) >= 10 ** (_DIGITS_OF_A_DOUBLE - 2):
            page.write_string(row, column, plain(Decimal(value)), formatted(style))  # A double would lose its cents.
        elif isinstance(value, Decimal | int | float) and not isinstance(value, bool):
            page.write_number(row, column, float(value), formatted(style))
        elif type(value) in _DATE_FORMATS and getattr(value, "year", 2000) > 1900:
            page.write_datetime(row, column, value, formatted(style | {"num_format": _DATE_FORMATS[type(value)]}))
        else:
            self._text(row, column, as_text(value).encode(errors="replace").decode(), formatted(style))

    def _text(self, row: int, column: int, text: str, style: Any) -> None:
        if text.startswith("<r>") and text.endswith("</r>"):
            text += " "  # XlsxWriter would take it for its own rich text, and write it unescaped.
        self.page.write_string(
            row, column, text if len(text) <= _LONGEST_TEXT else f"{text[: _LONGEST_TEXT - 1]}…", style
        )


def _width(value: Any) -> int:
    if isinstance(value, Formula | Marked):
        return _width(value.value)
    if isinstance(value, Decimal | int | float):
        return len(f"{value:,.4f}")
    return len("2025-12-31 23:59") if isinstance(value, datetime) else len(as_text(value))
