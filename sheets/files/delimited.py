"""CSV and its relatives."""

import csv
import io
import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from itertools import islice

from figures.messages import Message
from sheets.files.refusals import too_wide
from sheets.grid import Grid, cell_name, padded
from sheets.limits import MAX_HEADING_ROWS, MAX_ROWS, check_extent, too_many_rows
from sheets.problems import FileError

SEPARATORS = ("\t", ";", ",", "|")
_DECLARATION = re.compile(r'"?sep=(.)"?[,;\t ]*(?:\r\n|\r|\n)', re.IGNORECASE)
_SAMPLE = 64 * 1024
_MOST_FIELDS = 16_384

HeaderCounter = Callable[[Sequence[str]], int]
"""How many cells of a row are headers that the caller expects."""


def find_separator(text: str, count_headers: HeaderCounter) -> str:
    """The one that the file declares; else the one that brings out most headers; else the most regular."""
    if declared := _DECLARATION.match(text):
        return declared[1]

    def merit(separator: str) -> tuple[int, int]:
        rows = [row for row in islice(_records(text[:_SAMPLE], separator), MAX_HEADING_ROWS) if len(row) > 1]
        return max(map(count_headers, rows), default=0), max(Counter(map(len, rows)).values(), default=0)

    return max(SEPARATORS, key=merit)


def is_surely_delimited(text: str, separator: str, count_headers: HeaderCounter) -> bool:
    rows = islice(_records(text[:_SAMPLE], separator), MAX_HEADING_ROWS)
    return bool(_DECLARATION.match(text)) or any(count_headers(row) > 1 for row in rows)


def without_sep_line(text: str) -> str:
    return text[declared.end() :] if (declared := _DECLARATION.match(text)) else text


def read_delimited(text: str, separator: str, encoding: str) -> Grid:
    """Rows are numbered as a spreadsheet shows them: a `sep=` line is none, and a quoted line break starts none."""
    text = without_sep_line(text).rstrip(" \r\n")
    if re.search(rf"(?:\A|[\r\n])(?:[^\r\n{re.escape(separator)}]*+{re.escape(separator)}){{{_MOST_FIELDS}}}", text):
        raise too_wide()
    rows: list[list[str]] = []
    width = 0
    try:
        for row in _records(text, separator):
            rows.append(row)
            if len(row) > width or not len(rows) % 1000:
                width = max(width, len(row))
                _check_size(len(rows), width)
    except csv.Error:
        raise _unclosed_quote(cell_name(len(rows) + 1, 0)) from None
    _check_size(len(rows), width)
    if '"' in text:
        _check_quotes(rows, separator)
    lengths = list(map(len, rows))
    return Grid("", padded(rows), encoding=encoding, separator=separator, lengths=lengths)


def _records(text: str, separator: str) -> Iterator[list[str]]:
    return csv.reader(io.StringIO(text, newline=None), delimiter=separator, skipinitialspace=separator != " ")


def _check_size(height: int, width: int) -> None:
    if height > MAX_ROWS + MAX_HEADING_ROWS:
        raise too_many_rows()
    check_extent(height, width, cell_name(height, max(width - 1, 0)))


def _check_quotes(rows: list[list[str]], separator: str) -> None:
    """A stray quote swallows the lines after it into one cell, and may leave a row that looks whole."""
    usual_width = Counter(map(len, filter(None, rows))).most_common(1)[0][0]
    for number, row in enumerate(rows, start=1):
        for position, cell in enumerate(row):
            if (
                "\n" in cell
                and cell.count(separator) >= max(min(usual_width, len(row)) - 1, 1)
                and _has_figures(cell, separator)
            ):
                raise _unclosed_quote(cell_name(number, position))


def _has_figures(cell: str, separator: str) -> bool:
    return re.search(rf"[\n{re.escape(separator)}] ?[-(]?\d", cell) is not None


def _unclosed_quote(cell: str) -> FileError:
    return FileError(Message("A quotation mark opens here and is not closed, so it swallows the next lines."), cell)
