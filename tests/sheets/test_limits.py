"""Files past the limits are given to the real command, in a process that may use little memory and CPU."""

import io
import resource
import subprocess
import sys
import zipfile
from random import Random

import pytest
import xlsxwriter
import xlwt
from xlsxwriter.utility import xl_rowcol_to_cell

from sheets import limits
from sheets.files.xlsx_survey import survey_sheet
from sheets.limits import MEGABYTE
from tests.commands import ROOT
from tests.sheets.ledgers import DAY, HEADER, amounts, edited, ods, problems, saved, xlsx

MEMORY = 500 * MEGABYTE
CPU_SECONDS = 30
SHEET = "xl/worksheets/sheet1.xml"
ROWS = [HEADER, [DAY, 553, "Aceite", 10]]


def cap():
    resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))
    resource.setrlimit(resource.RLIMIT_CPU, (CPU_SECONDS, CPU_SECONDS))


def run_capped(content, folder):
    (folder / "ledger").write_bytes(content)
    command = [sys.executable, ROOT / "manage.py", "om_factor", folder / "ledger", "--language", "en"]
    flags = ["--technology", "engine", "--year", "2025", "--mwh", "1"]
    return subprocess.run([*command, *flags], capture_output=True, text=True, check=False, preexec_fn=cap)


def with_rows(xml):
    return edited(xlsx(Mayor=ROWS), SHEET, lambda sheet: sheet.replace(b"</sheetData>", xml + b"</sheetData>"))


def far_cell():
    return with_rows(b'<row r="1048576"><c r="BZ1048576"><v>1</v></c></row>')


def far_cell_without_a_name():
    return with_rows(b'<row r="400000">' + b"<c/>" * 5000 + b"<c><v>1</v></c></row>")


def far_cell_in_xls():
    book = xlwt.Workbook()
    book.add_sheet("Mayor").write(65535, 255, 1)
    return saved(book)


def repeated_cells_in_ods():
    def repeat(xml):
        xml = xml.replace(b"<table:table-row>", b'<table:table-row table:number-rows-repeated="400000">')
        return xml.replace(b"<table:table-cell ", b'<table:table-cell table:number-columns-repeated="4000" ')

    return edited(ods(Mayor=ROWS), "content.xml", repeat)


def large_when_unpacked():
    output = io.BytesIO(xlsx(Mayor=ROWS))
    with zipfile.ZipFile(output, "a", zipfile.ZIP_DEFLATED, compresslevel=1) as book, book.open("pad.xml", "w") as part:
        for _ in range(401):
            part.write(bytes(MEGABYTE))
    return output.getvalue()


def one_long_text_in_many_cells():
    rows = b"".join(b'<row r="%d"><c r="C%d" t="s"><v>0</v></c></row>' % (row, row) for row in range(3, 30_000))
    output = io.BytesIO()
    with xlsxwriter.Workbook(output) as book:
        book.add_worksheet().write(0, 0, "x" * 32_000)
    return edited(output.getvalue(), SHEET, lambda sheet: sheet.replace(b"</sheetData>", rows + b"</sheetData>"))


def too_many_lines():
    return b"date,account,amount\n" + b"2025-03-28,553,1\n" * 500_001


def too_many_bytes():
    return b"x" * (50 * MEGABYTE + 1)


def too_many_columns():
    return b"date,account,amount\n" + b"," * 40_000_000 + b"1"


def one_wide_line_among_many():
    return b"date,account,amount" + b",x" * 10_000 + b"\n" + b"2025-03-28,553,1\n" * 400_000


def one_wide_row_in_a_page():
    return b"<table><tr>" + b"<td>1" * 8_000_000 + b"</table>"


def tags_that_never_end():
    return b"<table><tr><td>1" + b"<a " * 200_000


def one_long_printed_line():
    return b"date        account  amount\n" + b"2025-03-28  553        1.00\n" * 5000 + b"1  " * 9_000_000


def one_wide_line_in_a_frame():
    return b"-----\n|date|account|amount|\n" + b"|2025-03-28|553|1|\n" * 5000 + b"|" * 9_000_000


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (far_cell, "Mayor!BZ1048576: The values reach this far"),
        (far_cell_without_a_name, "The values reach this far"),
        (far_cell_in_xls, "Mayor!IV65536: The values reach this far"),
        (repeated_cells_in_ods, "The values reach this far"),
        (large_when_unpacked, "over the limit of 400 MB"),
        (one_long_text_in_many_cells, "over the limit of 400 MB"),
        (too_many_lines, "over the limit of 500 000 rows"),
        (too_many_bytes, "over the limit of 50 MB"),
        (too_many_columns, "more columns than a spreadsheet can hold"),
        (one_wide_line_among_many, "The values reach this far"),
        (one_wide_row_in_a_page, "more columns than a spreadsheet can hold"),
        (tags_that_never_end, "cut short"),
        (one_long_printed_line, "more columns than a spreadsheet can hold"),
        (one_wide_line_in_a_frame, "The values reach this far"),
    ],
)
def test_a_file_past_a_limit_is_refused_in_little_memory(make, cause, tmp_path):
    finished = run_capped(make(), tmp_path)
    assert (finished.returncode, "Traceback" in finished.stderr) == (1, False)
    assert cause in finished.stderr


def test_formatting_far_from_the_table_is_no_value(tmp_path):
    content = with_rows(b'<row r="1048576"><c r="XFD1048576" s="0"/></row>')
    merged = b'</sheetData><mergeCells><mergeCell ref="F1:XFD1048576"/></mergeCells>'
    finished = run_capped(edited(content, SHEET, lambda xml: xml.replace(b"</sheetData>", merged)), tmp_path)
    assert finished.returncode == 0, finished.stderr


def test_a_sheet_is_measured_to_its_farthest_value_in_whatever_order_its_cells_come():
    for random in map(Random, range(200)):
        row, column = random.randint(2, 10 ** random.randint(1, 5)), random.randint(4, 80)
        places = [(row + random.randint(0, 2), column + random.randint(0, 2)) for _ in range(3)]
        xml = "".join(f'<row r="{r}"><c r="{xl_rowcol_to_cell(r - 1, c - 1)}"><v>1</v></c></row>' for r, c in places)
        survey = survey_sheet(zipfile.ZipFile(io.BytesIO(with_rows(xml.encode()))), SHEET, never_calculated=False)
        assert (survey.height, survey.width) == tuple(map(max, zip(*places, strict=True)))


def test_the_last_row_allowed_is_read(monkeypatch):
    monkeypatch.setattr("sheets.reader.MAX_ROWS", 3)
    text = "Compañía\ndate,account,amount\n" + "2025-03-28,553,1\n" * 3
    assert amounts(text + "Total,,3") == [1, 1, 1]
    assert "over the limit" in problems(text + "2025-03-28,553,1")[None]


def test_a_flood_of_problems_is_cut_off_and_says_so():
    found = problems("date,account,amount\n" + "2025-03-28,553,x\n" * (limits.MAX_PROBLEMS + 10))
    assert (len(found), found[None]) == (5001, "There are more problems than these 5000.")
