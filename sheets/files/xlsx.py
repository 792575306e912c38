"""Excel workbooks, through calamine, once a survey has shown that they are safe to load."""

import io
import posixpath
import re
from xml.etree import ElementTree
from zipfile import ZipFile

from sheets.files.number_formats import Remarker, remarker
from sheets.files.refusals import damaged
from sheets.files.xlsx_survey import Survey, chunks, survey_sheet
from sheets.grid import EPOCH_1900, EPOCH_1904, Grid, cell_name, padded
from sheets.limits import MAX_CELLS, MAX_UNPACKED_BYTES, check_extent, check_unpacked

_TRUE = ("1", "true")
_PERCENTAGES = {"9": "0%", "10": "0.00%"}
_STRING_END = re.compile(rb"</(?:\w+:)?si>|<(?:\w+:)?si\s*/>")
_STRING_USE = re.compile(rb"""t=["']s["'][^>]*>\s*<(?:\w+:)?v>(\d+)""")
_STRING_COUNT = re.compile(rb"""uniqueCount=["'](\d+)""")


def read_xlsx(content: bytes, archive: ZipFile) -> list[Grid]:
    workbook = ElementTree.fromstring(archive.read("xl/workbook.xml"))
    # A program that writes formulas without computing them stores 0 and asks Excel to calculate on opening.
    never_calculated = _setting(workbook, "calcPr", "fullCalcOnLoad")
    epoch = EPOCH_1904 if _setting(workbook, "workbookPr", "date1904") else EPOCH_1900
    parts = _sheet_parts(workbook, archive)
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
    for grid in grids:
        grid.epoch = epoch
        _restore_faults(grid, surveys[grid.name])
        surveys[grid.name].appearance.put_on(grid)
    return grids


def _setting(workbook: ElementTree.Element, tag: str, attribute: str) -> bool:
    return any(element.get(attribute) in _TRUE for element in workbook.iterfind(f"{{*}}{tag}"))


def _sheet_parts(workbook: ElementTree.Element, archive: ZipFile) -> dict[str, str]:
    """Where the archive keeps each worksheet."""
    targets = {
        relation.attrib["Id"]: posixpath.normpath(posixpath.join("/xl", relation.attrib["Target"])).lstrip("/")
        for relation in ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
        if relation.attrib["Type"].endswith("/worksheet")
    }
    stored = {name.lower(): name for name in archive.namelist()}
    return {
        sheet.attrib["name"]: stored[targets[value].lower()]
        for sheet in workbook.iterfind("{*}sheets/{*}sheet")
        for key, value in sheet.items()
        if key.endswith("}id") and value in targets
    }


def _remarkers(archive: ZipFile) -> dict[int, Remarker]:
    """For each cell style whose number format has something to say."""
    part = next((name for name in archive.namelist() if name.lower() == "xl/styles.xml"), None)
    if part is None:
        return {}
    styles = ElementTree.fromstring(archive.read(part))
    codes = _PERCENTAGES | {
        one.get("numFmtId", ""): one.get("formatCode", "") for one in styles.iterfind("{*}numFmts/{*}numFmt")
    }
    used = (codes.get(style.get("numFmtId", ""), "") for style in styles.iterfind("{*}cellXfs/{*}xf"))
    return {at: found for at, code in enumerate(used) if (found := remarker(code))}


def _check_shared_strings(archive: ZipFile, sheet_parts: list[str], cells: int) -> None:
    """A text is stored once but loaded once for each cell that uses it."""
    lengths: list[int] = []
    for name in archive.namelist():
        if name.lower() == "xl/sharedstrings.xml":
            for chunk in chunks(archive, name, b"si>"):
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
        raise damaged() from None
    return grids


def _restore_faults(grid: Grid, survey: Survey) -> None:
    """Calamine gives error cells and formulas with no value as empty."""
    for (row, column), text in survey.faults.items():
        grid.rows.extend([] for _ in range(row + 1 - len(grid.rows)))
        grid.rows[row].extend([""] * (column + 1 - len(grid.rows[row])))
        grid.rows[row][column] = text
    if survey.faults:
        padded(grid.rows)
