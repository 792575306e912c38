"""What the file holds but its sender may not have seen."""

import re
from datetime import date

from figures.findings import Finding, Severity
from figures.messages import Message
from sheets.doubts.lines import COUNT, Cause, Lines
from sheets.layout import Kind
from sheets.values.cells import text_of
from sheets.values.words import read_code

_SAMPLE = 100
_DATE = re.compile(r"\d+[-/.]\w+[-/.]\d+")


def hidden_cells(lines: Lines) -> None:
    grid, measure = lines.grid, lines.measure
    if grid.hidden_rows:
        places = [place for place, index in enumerate(lines.indexes) if index in grid.hidden_rows]
        message = Message("Some rows are hidden, or filtered out of view.")
        lines.weigh(Cause("hidden_rows", message, places, measure.position if measure else 0), COUNT)
    if not lines.counted:
        return
    for one in lines.converted.values():
        if one.position in grid.hidden_columns and one.column.required:
            message = Message("The column “{header}” is hidden, and was read.", header=lines.header.name(one.position))
            lines.tell(Cause("hidden_column", message, lines.counted, 0, cell=lines.placement.cell(one.position)))
    if grid.hidden and lines.options.sheet != grid.name:
        message = Message("The sheet “{name}” is hidden, and was read.", name=grid.name)
        lines.tell(Cause("hidden_sheet", message, lines.counted, 0, cell=lines.placement.cell(0)))


def unread_sheets(lines: Lines) -> None:
    """A sheet may have lines of the ledger under headers that are not known."""
    account, day = lines.of_kind(Kind.CODE), lines.of_kind(Kind.DATE)
    if not (account and day and account.column.chart):
        return
    told = {(one.cell or "").rpartition("!")[0] for one in lines.placement.findings if one.code == "sheet_not_read"}
    chart = account.column.chart
    for grid in (grid for grid in lines.placement.other_sheets if grid.name not in told):
        rows = [(index, row) for index, row in enumerate(grid.rows[:_SAMPLE]) if len(row) - row.count("") > 2]
        found = [
            index
            for index, row in rows
            if any(isinstance(code := read_code(cell), str) and chart.lists(code) for cell in row if cell != "")
            and any(isinstance(cell, date) or _DATE.match(text_of(cell)) for cell in row)
        ]
        if found and 2 * len(found) >= len(rows):
            message = Message("The sheet “{name}” has such lines too, and was not read.", name=grid.name)
            lines.placement.findings.append(
                Finding("sheet_not_read", Severity.WARNING, "", message, grid.cell(found[0], 0))
            )
