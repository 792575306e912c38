"""Reading and writing CSV files and workbooks. Nothing here needs Django.

    LEDGER = Layout(Message("Ledger"), (
        Column("date", Kind.DATE, Message("Date"), aliases=("fecha de asiento",)),
        Column("amount", Kind.DECIMAL, Message("Amount"), debit_credit=True),
    ))
    table = read_table(Source.from_path("ledger.xlsx"), LEDGER)
    for row in table.rows:
        print(row["date"], row["amount"], table.cell(row, "amount"))

Whatever cannot be read raises `ReadError`, with every problem and its cell.
"""

from sheets.checks import negatives, refuse
from sheets.files.decoding import decode_text
from sheets.files.delimited import without_sep_line
from sheets.files.opening import read_grids
from sheets.grid import Grid, cell_name
from sheets.json_input import JsonValue, read_json
from sheets.layout import Chart, Column, Kind, Layout, StockCard, Subject
from sheets.locating import signature_of
from sheets.matching import match_sheets
from sheets.notes import Notes, notes_of_reading, open_doubts
from sheets.options import Options
from sheets.parts import Part, cell_in, numbers_at
from sheets.problems import Doubt, Problem, Question, ReadError
from sheets.reader import collector_paused, has_table, read_despite_faults, read_table
from sheets.reading import in_current_language
from sheets.source import Source
from sheets.table import Row, Table
from sheets.writing.delimited import write_csv
from sheets.writing.marking import marked_workbook
from sheets.writing.sheet import Formula, Sheet
from sheets.writing.xlsx import write_xlsx

__all__ = [
    "Chart",
    "Column",
    "Doubt",
    "Formula",
    "Grid",
    "JsonValue",
    "Kind",
    "Layout",
    "Notes",
    "Options",
    "Part",
    "Problem",
    "Question",
    "ReadError",
    "Row",
    "Sheet",
    "Source",
    "StockCard",
    "Subject",
    "Table",
    "cell_in",
    "cell_name",
    "collector_paused",
    "decode_text",
    "has_table",
    "in_current_language",
    "marked_workbook",
    "match_sheets",
    "negatives",
    "notes_of_reading",
    "numbers_at",
    "open_doubts",
    "read_despite_faults",
    "read_grids",
    "read_json",
    "read_table",
    "refuse",
    "signature_of",
    "without_sep_line",
    "write_csv",
    "write_xlsx",
]
