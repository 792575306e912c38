"""Which sheet holds a table."""

from figures.findings import Finding, Severity
from figures.messages import Message
from sheets.files.opening import read_grids
from sheets.grid import Grid
from sheets.headers import Header, HeaderMatcher
from sheets.layout import Layout
from sheets.options import Options
from sheets.placement import Placement, place_columns
from sheets.problems import Question
from sheets.source import Source
from sheets.values.cells import compact


def find_headers(source: Source, layout: Layout, options: Options) -> list[Header]:
    """The likeliest headers of each sheet that has any."""
    matcher = HeaderMatcher(layout, options)
    found = [header for grid in read_grids(source, options, matcher.count) if (header := matcher.find(grid))]
    if (wider := layout.apart_from) and len(found) > 1:
        taken = {header.grid.name for header in find_headers(source, wider, options) if not header.missing(wider)}
        own = [header for header in found if header.grid.name not in taken or is_named_for(header.grid, layout)]
        return own if any(not header.missing(layout) for header in own) else found
    return found


def is_named_for(grid: Grid, layout: Layout) -> bool:
    names = (*layout.sheet_names, *layout.name.to_json().values())
    return bool(grid.name) and compact(grid.name) in {compact(name[:31]) for name in names}


def locate(source: Source, layout: Layout, options: Options) -> Placement:
    headers = find_headers(source, layout, options)
    if not headers:
        names = [column.label for column in layout.columns if column.required]
        raise source.error(
            Message("No row has the headers of the table. It needs these columns: {names}.", names=names)
        )
    placement = _choose_sheet(source, headers, layout, options)
    place_columns(placement, layout)
    return placement


def _choose_sheet(source: Source, headers: list[Header], layout: Layout, options: Options) -> Placement:
    whole = [header for header in headers if not header.missing(layout)]
    filled = [header for header in whole if _has_lines(header)]
    if chosen := _asked_for(source, headers, whole, options):
        return Placement(chosen, findings=[_left_unread(header) for header in filled if header is not chosen])
    named = [header for header in headers if is_named_for(header.grid, layout) and header.candidates]
    if not whole:
        return Placement(max(named or headers, key=lambda header: len(header.candidates)))
    visible = [header for header in filled if not header.grid.hidden] or filled
    preferred = [header for header in named if header in visible or header not in whole]
    if layout.may_be_empty:
        preferred = preferred or named
    # "Mayor (2)" beside "Mayor" may be its copy or its second half.
    stems = tuple(compact(header.grid.name) for header in preferred if header in whole)
    preferred += [one for one in visible if one not in preferred and compact(one.grid.name).startswith(stems)]
    best = preferred or visible or whole[:1]
    if len(best) > 1:
        names = [header.grid.name for header in best]
        message = Message(
            "Several sheets have this table's headers: {names}. Only one is read: choose it, or join them in one.",
            names=names,
        )
        raise source.error(message, question=_sheet_question(names))
    return Placement(best[0], findings=[_left_unread(header) for header in filled if header is not best[0]])


def _asked_for(source: Source, headers: list[Header], whole: list[Header], options: Options) -> Header | None:
    """A workbook may hold several tables, so the sheet that the user names binds only a table that it can hold."""
    names = [grid.name for grid in read_grids(source, options)] if options.sheet and headers[0].grid.name else []
    if not options.sheet or not names:
        return None
    wanted = options.sheet if options.sheet in names else None
    wanted = wanted or next((name for name in names if compact(name) == compact(options.sheet)), None)
    if wanted is None:
        message = Message("The workbook has no sheet called “{name}”.", name=options.sheet)
        raise source.error(message, question=_sheet_question(names))
    return next((header for header in whole or headers if header.grid.name == wanted), None)


def _sheet_question(names: list[str]) -> Question:
    return Question("sheet", tuple((name, Message.verbatim(name)) for name in names))


def _has_lines(header: Header) -> bool:
    return any(cell != "" for row in header.grid.rows[header.last_row + 1 :] for cell in row)


def _left_unread(header: Header) -> Finding:
    message = Message("The sheet “{name}” has the same headers and was not read.", name=header.grid.name)
    return Finding("sheet_not_read", Severity.WARNING, "", message, header.grid.cell(header.first_row, 0))
