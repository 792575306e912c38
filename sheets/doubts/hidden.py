"""What the file holds but its sender may not have seen."""

from figures.messages import Message
from sheets.doubts.lines import COUNT, Cause, Lines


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
