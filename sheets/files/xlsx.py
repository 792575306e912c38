"""Excel workbooks, through calamine, once a survey has shown that they are safe to load."""

import io
import re
from collections.abc import Mapping
from contextlib import suppress
from xml.etree import ElementTree
from zipfile import ZipFile

from sheets.files.number_formats import Remarker, remarker
from sheets.files.refusals import damaged
from sheets.files.xlsx_package import STRINGS, STYLES, Package
from sheets.files.xlsx_survey import Survey, chunks, survey_sheet
from sheets.grid import EPOCH_1900, EPOCH_1904, UNCALCULATED, Grid, cell_name, padded
from sheets.limits import MAX_CELLS, MAX_UNPACKED_BYTES, check_extent, check_unpacked

_PERCENTAGES = {"9": "0%", "10": "0.00%"}
_STRING_END = re.compile(rb"</(?:\w+:)?si>|<(?:\w+:)?si\s*/>")
_STRING_USE = re.compile(rb"""t=["']s["'][^>]*>\s*<(?:\w+:)?v>(\d+)""")
_STRING_COUNT = re.compile(rb"""uniqueCount=["'](\d+)""")


class _NotOpenedError(Exception):
    pass


def read_xlsx(content: bytes, archive: ZipFile, literal: bool = False) -> list[Grid]:
    package = Package(archive)
    if package.is_usual(content):
        with suppress(_NotOpenedError):  # Calamine is stricter than Excel about an archive's own bookkeeping.
            return _read(content, package, literal)
    content = package.repacked()
    try:
        return _read(content, Package(ZipFile(io.BytesIO(content))), literal)
    except _NotOpenedError:
        raise damaged() from None


def _read(content: bytes, package: Package, literal: bool) -> list[Grid]:
    archive = package.archive
    # A program that writes formulas without computing them stores 0 and asks Excel to calculate on opening.
    never_calculated = package.setting("calcPr", "fullCalcOnLoad")
    epoch = EPOCH_1904 if package.setting("workbookPr", "date1904") else EPOCH_1900
    parts = {sheet.attrib["name"]: part for sheet, part in package.sheets.items()}
    if len(parts) < len(package.sheets):
        raise damaged()
    surveys: dict[str, Survey] = {}
    remarkers = _remarkers(archive)
    cells = 0
    for name, part in parts.items():
        surveys[name] = survey = survey_sheet(archive, part, never_calculated, remarkers)
        corner = cell_name(survey.height, max(survey.width - 1, 0), name)
        check_extent(survey.height, survey.width, corner, cells)
        cells += survey.height * survey.width
    _check_shared_strings(archive, list(parts.values()), cells)
    grids = _load(content, surveys)
    # Others do not ask, and are given away by a formula such as =1250.5 with a stored 0.
    never_calculated |= any(any(survey.constants.values()) for survey in surveys.values())
    for grid in grids:
        survey, grid.epoch = surveys[grid.name], epoch
        stale = dict.fromkeys(survey.zeros if never_calculated else (), UNCALCULATED)
        _restore(grid, survey.faults if literal else survey.faults | stale | survey.constants)
        survey.appearance.put_on(grid)
    return grids


def _remarkers(archive: ZipFile) -> dict[int, Remarker]:
    """For each cell style whose number format has something to say."""
    if STYLES not in archive.namelist():
        return {}
    styles = ElementTree.fromstring(archive.read(STYLES))
    codes = _PERCENTAGES | {
        one.get("numFmtId", ""): one.get("formatCode", "") for one in styles.iterfind("{*}numFmts/{*}numFmt")
    }
    used = (codes.get(style.get("numFmtId", ""), "") for style in styles.iterfind("{*}cellXfs/{*}xf"))
    return {at: found for at, code in enumerate(used) if (found := remarker(code))}


def _check_shared_strings(archive: ZipFile, sheet_parts: list[str], cells: int) -> None:
    """A text is stored once but loaded once for each cell that uses it."""
    lengths: list[int] = []
    for chunk in chunks(archive, STRINGS, b"si>") if STRINGS in archive.namelist() else ():
        if not lengths and (count := _STRING_COUNT.search(chunk, 0, 2000)) and int(count[1]) > MAX_CELLS:
            raise damaged()
        is_plain = b":si" not in chunk and b"/>" not in chunk
        lengths += map(len, (chunk.split(b"</si>") if is_plain else _STRING_END.split(chunk))[:-1])
    if len(lengths) > MAX_CELLS:
        raise damaged()
    if max(lengths, default=0) * cells > MAX_UNPACKED_BYTES:
        uses = (use for part in sheet_parts for chunk in chunks(archive, part) for use in _STRING_USE.findall(chunk))
        check_unpacked(sum(lengths[index] for index in map(int, uses) if index < len(lengths)))


def _load(content: bytes, surveys: dict[str, Survey]) -> list[Grid]:
    from python_calamine import CalamineWorkbook, SheetVisibleEnum

    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        grids = []
        for about in book.sheets_metadata:
            if about.name in surveys:
                sheet = book.get_sheet_by_name(about.name)
                rows = sheet.to_python(skip_empty_area=False)
                hidden = about.visible != SheetVisibleEnum.Visible
                grids.append(Grid(about.name, rows, "xlsx", hidden, sheet.merged_cell_ranges or ()))
    except (KeyboardInterrupt, SystemExit, MemoryError):
        raise
    except BaseException:  # A panic in calamine's Rust is no `Exception`.
        raise _NotOpenedError from None
    return grids


def _restore(grid: Grid, cells: Mapping[tuple[int, int], str | float]) -> None:
    """Calamine gives error cells and formulas with no value as empty."""
    for (row, column), value in cells.items():
        grid.rows.extend([] for _ in range(row + 1 - len(grid.rows)))
        grid.rows[row].extend([""] * (column + 1 - len(grid.rows[row])))
        grid.rows[row][column] = value
    if cells:
        padded(grid.rows)
