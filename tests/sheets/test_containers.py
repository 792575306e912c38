"""Workbooks that Excel opens though they are packed in an unusual way."""

import io
import struct
from datetime import date

import pytest
import xlsxwriter
import xlwt

from sheets import Source, read_grids
from tests.sheets.containers import BOOK, ODD_CONTAINERS, SHEET, STRINGS, STYLES, repacked, rewritten, without
from tests.sheets.ledgers import DAY, HEADER, amounts, decimals, ods, problems, read, xls

ROWS = [HEADER, [DAY, "553", "Cigüeñal", 1250.5], [DAY, "555", "Año", -40]]
LINES = [(2, DAY, "553", "Cigüeñal", 1250.5), (3, DAY, "555", "Año", -40)]


def workbook(rows=ROWS, **settings):
    output = io.BytesIO()
    with xlsxwriter.Workbook(output, {"default_date_format": "dd/mm/yyyy", **settings}) as book:
        page = book.add_worksheet("Año")
        for index, row in enumerate(rows):
            page.write_row(index, 0, row)
        notes = book.add_worksheet("Notas")
        notes.write(0, 0, 5, book.add_format({"num_format": '0" Cr"'}))
        notes.hide()
    return output.getvalue()


def lines(content):
    return list(read(content).records("date", "account", "description", "amount"))


@pytest.mark.parametrize("name", ODD_CONTAINERS)
def test_an_odd_container_gives_the_same_sheets(name):
    content = ODD_CONTAINERS[name](workbook(date_1904=True))
    assert lines(content) == LINES
    sheets = [(grid.name, grid.hidden, grid.remarks) for grid in read_grids(Source("ledger", content))]
    assert sheets == [("Año", False, {}), ("Notas", True, {(0, 0): "Cr"})]


@pytest.mark.parametrize("name", ODD_CONTAINERS)
def test_an_odd_container_is_held_to_the_limits(name):
    far = rewritten(b"</sheetData>", b'<row r="900000"><c r="B900000"><v>1</v></c></row></sheetData>', SHEET)
    assert "reach this far" in problems(ODD_CONTAINERS[name](far(workbook())))["Año!D900000"]


@pytest.mark.parametrize(
    "change",
    [
        without(STYLES),
        rewritten(rb"(?s).+", b"", STYLES),
        rewritten(rb"(?s).+", b"<styleSheet/>", STYLES),
        rewritten(rb' r="[A-Z]*\d+"', b"", SHEET),
        rewritten(rb' s="1"', b' s="77"', SHEET),
        rewritten(rb' s="1"><v>\d+', b' t="d"><v>2025-03-28T00:00:00', SHEET),
        rewritten(rb"<v>1250.5", b"<v> 1.2505E3 ", SHEET),
        rewritten(rb"<t>(Cig)", rb"<r><t>\1</t></r><r><t>", STRINGS),
        rewritten(rb'name="A[^>]*sheetId="1"', rb'\g<0> state=""', BOOK),
    ],
)
def test_what_is_missing_or_written_otherwise(change):
    assert lines(rewritten(rb"(<r><t>[^<]*</t>)</si>", rb"\1</r></si>", STRINGS)(change(workbook()))) == LINES


@pytest.mark.parametrize("part", [SHEET, STRINGS, BOOK])
def test_a_workbook_without_a_part_that_holds_values_is_damaged(part):
    assert "damaged" in problems(without(part)(workbook()))[None]


@pytest.mark.parametrize("part", [SHEET, STRINGS, BOOK, STYLES])
@pytest.mark.parametrize("name", ["backslashes", "UTF-16"])
def test_entities_are_never_expanded(part, name):
    declared = rewritten(rb"\?>", b'?><!DOCTYPE a [<!ENTITY b "553">]>', part)
    assert "damaged" in problems(ODD_CONTAINERS[name](declared(workbook())))[None]


def as_formulas(content, stored):
    content = rewritten(rb'(r="D[23]")><v>([^<]*)</v>', rb"\1><f>\2</f>" + stored, SHEET)(content)
    return rewritten(rb"<calcPr[^>]*>", b"", BOOK)(content)


@pytest.mark.parametrize("stored", [b"<v>0.0</v>", b"<v>0</v>", b"<v/>", b""])
def test_a_formula_that_is_only_a_figure_is_that_figure(stored):
    assert amounts(as_formulas(workbook(), stored)) == decimals("1250.5 -40")


def test_such_a_formula_shows_that_the_other_zeros_were_never_calculated():
    content = as_formulas(workbook([*ROWS, [DAY, "553", "", "=2*21"]]), b"<v>0.0</v>")
    assert "no stored value" in problems(content)["Año!D4"]
    assert amounts(content, literal=True) == [0, 0, 0]


@pytest.mark.parametrize(
    "change",
    [ODD_CONTAINERS[name] for name in ("backslashes", "leading slashes", "junk before", "junk after")]
    + [without("mimetype"), without("META-INF/manifest.xml"), repacked(str.upper)],
)
def test_ods(change):
    assert lines(change(ods(Mayor=ROWS))) == LINES


def bare_records(version, rows):
    """As small programs write them: no container, no styles and no code page."""
    content = struct.pack("<6H", 0x809, 8, version, 0x10, 0, 0)
    for index, row in enumerate(rows):
        for position, cell in enumerate(row):
            if isinstance(cell, str | date):
                text = str(cell).encode("cp1252")
                content += struct.pack("<6H", 0x204, 8 + len(text), index, position, 0, len(text)) + text
            else:
                content += struct.pack("<5Hd", 0x203, 14, index, position, 0, cell)
    return content + struct.pack("<2H", 0x0A, 0)


@pytest.mark.parametrize("version", [0, 0x400, 0x500])
def test_bare_records(version):
    assert lines(bare_records(version, ROWS)) == LINES
    assert "damaged" in problems(bare_records(version, ROWS)[:-22])[None]


def test_a_workbook_s_stream_without_its_container():
    book = xlwt.Workbook()
    page = book.add_sheet("Mayor")
    for position, cells in enumerate(zip(HEADER, ["2025-03-28", "553", "Año", 7], strict=True)):
        for index, cell in enumerate(cells):
            page.write(index, position, cell)
    assert amounts(book.get_biff_data()) == [7]


def test_an_xls_whose_container_claims_a_sector_twice():
    """The root's entry points at the workbook's own sectors, as some libraries leave it."""
    content = bytearray(xls(Mayor=ROWS))
    struct.pack_into("<2i", content, content.index("Root Entry".encode("utf-16-le")) + 116, 0, 4096)
    assert lines(bytes(content)) == LINES


def test_junk_around_an_xls():
    assert lines(b"\xef\xbb\xbf\r\n" + xls(Mayor=ROWS) + b"<html></html>") == LINES
