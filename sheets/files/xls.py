"""Excel 97-2003 workbooks, through xlrd, which unlike calamine tells an error cell from an empty one."""

import io
import re
from typing import Any

from sheets.files.appearance import Appearance
from sheets.files.number_formats import Remarker, remarker
from sheets.files.refusals import damaged, protected, wrong_type
from sheets.grid import EPOCH_1900, EPOCH_1904, Grid, cell_name, padded
from sheets.limits import check_extent
from sheets.problems import FileError

BARE_RECORDS = re.compile(rb"\x09[\x00\x02\x04\x08][\x04\x06\x08\x10]\x00..[\x05\x10\x00][\x00\x01]", re.DOTALL)
"""How an xls begins that has no container around its records, as old and small programs write it."""
_LONE_SHEET = re.compile(rb"\x09\x08..\x00[\x05\x06]\x10\x00", re.DOTALL)


def read_xls(content: bytes) -> list[Grid]:
    if "EncryptedPackage".encode("utf-16-le") in content:
        raise protected()
    if "WordDocument".encode("utf-16-le") in content and "Workbook".encode("utf-16-le") not in content:
        raise wrong_type("Word")
    grids: list[Grid] = []
    try:
        book = _open(content)
        remarkers = _remarkers(book)
        for index in range(book.nsheets):
            sheet = book.sheet_by_index(index)
            grids.append(_appearance(sheet, remarkers).put_on(_grid(sheet, sum(grid.size for grid in grids))))
            book.unload_sheet(index)
    except FileError:
        raise
    except Exception as error:  # On a damaged file xlrd fails with whatever its parsing happens to hit.
        raise (protected() if "encrypted" in str(error) else damaged()) from None
    return grids


def _open(content: bytes) -> Any:
    import xlrd

    if _LONE_SHEET.match(content):  # xlrd takes a sheet with no workbook around it only from Excel 4 or older.
        content = content[:4] + b"\x00\x04" + content[6:]
    # Some libraries claim a sector twice, which Excel overlooks. A stream that is cut short is still refused.
    settings = {"logfile": io.StringIO(), "on_demand": True, "ragged_rows": True, "ignore_workbook_corruption": True}
    return xlrd.open_workbook(file_contents=content, formatting_info=True, **settings)


def _remarkers(book: Any) -> dict[int, Remarker]:
    codes = {key: known.format_str or "" for key, known in book.format_map.items()}
    return {at: found for at, style in enumerate(book.xf_list) if (found := remarker(codes.get(style.format_key, "")))}


def _appearance(sheet: Any, remarkers: dict[int, Remarker]) -> Appearance:
    import xlrd

    appearance = Appearance()
    appearance.hidden_rows = [(at, at + 1) for at, row in sheet.rowinfo_map.items() if row.hidden or not row.height]
    appearance.hidden_columns = [(at, at + 1) for at, one in sheet.colinfo_map.items() if one.hidden or not one.width]
    for row in range(sheet.nrows) if remarkers else ():
        for column, kind in enumerate(sheet.row_types(row)):
            if kind == xlrd.XL_CELL_NUMBER:
                appearance.format(row, column, remarkers.get(sheet.cell_xf_index(row, column)))
    return appearance


def _grid(sheet: Any, earlier_cells: int) -> Grid:
    datemode = sheet.book.datemode
    rows = [_row(sheet.row_types(index), sheet.row_values(index), datemode) for index in range(sheet.nrows)]
    while rows and not rows[-1]:
        rows.pop()
    width = max(map(len, rows), default=1)
    check_extent(len(rows), width, cell_name(len(rows), width - 1, sheet.name), earlier_cells)
    merges = [((top, left), (bottom - 1, right - 1)) for top, bottom, left, right in sheet.merged_cells]
    return Grid(sheet.name, padded(rows), "xls", bool(sheet.visibility), merges, EPOCH_1904 if datemode else EPOCH_1900)


def _row(types: list[int], values: list[Any], datemode: int) -> list[Any]:
    import xlrd

    row = list(values)
    for position, kind in enumerate(types):
        if kind == xlrd.XL_CELL_ERROR:
            row[position] = xlrd.error_text_from_code.get(row[position], "#N/A")
        elif kind == xlrd.XL_CELL_BOOLEAN:
            row[position] = bool(row[position])
        elif kind == xlrd.XL_CELL_DATE and 0 <= row[position] < 2_900_000:
            moment = xlrd.xldate_as_datetime(row[position], datemode)
            row[position] = moment.time() if row[position] < 1 else moment
    while row and row[-1] == "":
        row.pop()
    return row
