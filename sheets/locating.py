"""Which sheet, or which sheets, hold a table."""

from decimal import Decimal
from hashlib import sha256

from figures.findings import Finding, Severity
from figures.messages import Message
from figures.numbers import plain
from figures.text import fold
from sheets.files.opening import read_grids
from sheets.grid import Grid
from sheets.headers import CREDIT, DEBIT, Header, HeaderMatcher
from sheets.layout import Kind, Layout
from sheets.layouts import as_plain_table
from sheets.layouts.continued import are_a_series, can_be_joined, joined, without_headers
from sheets.layouts.months_across import MONTHS_ACROSS
from sheets.options import ALL_SHEETS, Options
from sheets.placement import Placement, place_columns, settle_sides
from sheets.problems import Doubt, Problem, Question
from sheets.rows.labels import label_of
from sheets.source import Source
from sheets.values.cells import compact, text_of
from sheets.values.numbers import figures_among

_ROWS_THAT_NAME = 30


def find_headers(source: Source, layout: Layout, options: Options) -> list[Header]:
    """The likeliest headers of each sheet that has any, with a printed layout turned into a plain table."""
    matcher = HeaderMatcher(layout, options)
    headers = [header for grid in read_grids(source, options, matcher.count) if (header := matcher.find(grid))]
    found = headers if options.literal else _as_plain_tables(headers, matcher)
    if (wider := layout.apart_from) and len(found) > 1:
        taken = {header.grid.name for header in find_headers(source, wider, options) if not header.missing(wider)}
        own = [header for header in found if header.grid.name not in taken or is_named_for(header.grid, layout)]
        return own if any(not header.missing(layout) for header in own) else found
    return found


def _as_plain_tables(headers: list[Header], matcher: HeaderMatcher) -> list[Header]:
    layout, options = matcher.layout, matcher.options
    tables = [as_plain_table(header, matcher) for header in headers]
    # Beside the table itself, one with the months across is a summary of it.
    has_lines = any(MONTHS_ACROSS not in one.steps and not one.missing(layout) and _has_lines(one) for one in tables)
    return [
        header if has_lines and MONTHS_ACROSS in table.steps and table.grid.name != options.sheet else table
        for header, table in zip(headers, tables, strict=True)
    ]


def signature_of(source: Source, layout: Layout, options: Options) -> str:
    """Tell one layout from another: files with the same headers come from the same report."""
    matcher = HeaderMatcher(layout, options)
    found = [header for grid in read_grids(source, options, matcher.count) if (header := matcher.find(grid))]
    best = max(found, key=lambda header: len(header.candidates), default=None)
    names = ("".join(filter(str.isalpha, compact(text))) for text in (best.texts if best else ()))
    return sha256("|".join([layout.name.render("en"), *filter(None, names)]).encode()).hexdigest()[:16]


def is_named_for(grid: Grid, layout: Layout) -> bool:
    names = (*layout.sheet_names, *layout.name.to_json().values())
    return bool(grid.name) and compact(grid.name) in {compact(name[:31]) for name in names}


def is_meant(header: Header, layout: Layout) -> bool:
    """Any summary may have the months across. Unasked, it is taken for a table only if it names the table's unit."""
    if MONTHS_ACROSS not in header.steps or any(column.kind is Kind.CODE for column in layout.columns):
        return True
    words = set(fold(" ".join(text_of(cell) for row in header.grid.rows[:_ROWS_THAT_NAME] for cell in row)).split())
    return any(fold(unit) in words for column in layout.columns for unit in column.units)


def locate(source: Source, layout: Layout, options: Options) -> Placement:
    headers = find_headers(source, layout, options)
    if not headers:
        names = [column.label for column in layout.columns if column.required]
        raise source.error(
            Message("No row has the headers of the table. It needs these columns: {names}.", names=names)
        )
    holders = _with_continuations(source, headers, layout, options)
    chosen = _choose_sheets(source, headers, holders, layout, options)
    header = joined(chosen, layout) if len(chosen) > 1 else chosen[0]
    placement = Placement(header, findings=list(header.findings))
    _account_for_sheets(placement, chosen, holders, layout, options)
    read = {one.grid.name for one in chosen}
    placement.other_sheets = [grid for grid in read_grids(source, options) if grid.name not in read and grid.rows]
    if not options.literal:
        settle_sides(header, layout)
    place_columns(placement, layout)
    return placement


def _with_continuations(source: Source, headers: list[Header], layout: Layout, options: Options) -> list[Header]:
    """The sheets that have lines of the table, under their own headers or those of a sheet before them."""
    filled = {header.grid.name: header for header in headers if not header.missing(layout) and _has_lines(header)}
    if options.literal or not headers[0].grid.name:
        return list(filled.values())
    holders: list[Header] = []
    for grid in read_grids(source, options):
        if header := filled.get(grid.name) or (without_headers(grid, holders[-1], layout) if holders else None):
            holders.append(header)
    return holders


def _choose_sheets(
    source: Source, headers: list[Header], holders: list[Header], layout: Layout, options: Options
) -> list[Header]:
    whole = [header for header in headers if not header.missing(layout)]
    if options.sheet == ALL_SHEETS and holders and can_be_joined(holders):
        return holders
    if options.sheet != ALL_SHEETS and (chosen := _asked_for(source, headers, whole, options)):
        return [chosen]
    named = [header for header in headers if is_named_for(header.grid, layout) and header.candidates]
    if not whole:
        return [max(named or headers, key=lambda header: len(header.candidates))]
    filled = [header for header in holders if header in whole]
    visible = [header for header in filled if not header.grid.hidden] or filled
    preferred = [header for header in named if header in visible or header not in whole]
    if layout.may_be_empty:
        preferred = preferred or named
    # "Mayor (2)" beside "Mayor" may be its copy or its second half.
    stems = tuple(compact(header.grid.name) for header in preferred if header in whole)
    preferred += [one for one in visible if one not in preferred and compact(one.grid.name).startswith(stems)]
    best = preferred or visible or whole[:1]
    if len(best) > 1 and not (all(one in whole for one in best) and are_a_series(best, layout)):
        names = [header.grid.name for header in best]
        message = Message(
            "Several sheets have this table's headers: {names}. Choose one, or say that they continue each other.",
            names=names,
        )
        raise source.error(message, question=_sheet_question(names, can_be_joined(holders)))
    return _with_those_that_follow(best, holders)


def _with_those_that_follow(chosen: list[Header], holders: list[Header]) -> list[Header]:
    sheets, is_taken = [], False
    for header in holders:
        is_taken = header in chosen or (is_taken and header.last_row < 0 and not header.grid.hidden)
        sheets += [header] if is_taken else []
    return sheets or chosen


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


def _sheet_question(names: list[str], may_join: bool = False) -> Question:
    together = [(ALL_SHEETS, Message("all of them, as one table"))] if may_join else []
    return Question("sheet", (*((name, Message.verbatim(name)) for name in names), *together))


def _has_lines(header: Header) -> bool:
    return any(cell != "" for row in header.grid.rows[header.last_row + 1 :] for cell in row)


def _account_for_sheets(
    placement: Placement, chosen: list[Header], holders: list[Header], layout: Layout, options: Options
) -> None:
    """Say of every further sheet with such lines whether it was read, and offer the other choice."""
    found = []
    for header in holders:
        if header is not chosen[0]:
            name, total = header.grid.name, _total(header, layout, options)
            if header in chosen:
                code, what = "sheet_added", Message("The sheet “{name}” was read as a continuation.", name=name)
            else:
                code, what = (
                    "sheet_not_read",
                    Message("The sheet “{name}” has such lines too, and was not read.", name=name),
                )
            if total is not None:
                what = Message("{what} Its figures add up to {total}.", what=what, total=plain(total))
            is_settled = header in chosen and options.sheet == ALL_SHEETS
            amount = total if any(column.debit_credit for column in layout.columns) else None
            cell = header.grid.cell(max(header.first_row, 0), 0)
            found.append(
                Finding(code, Severity.INFO if is_settled else Severity.WARNING, "", what, cell, amount=amount)
            )
    placement.findings += found
    if found:
        names = [header.grid.name for header in holders if header.last_row >= 0]
        problem = Problem(found[0].message, found[0].cell, _sheet_question(names, can_be_joined(holders)))
        taken = ALL_SHEETS if len(chosen) > 1 else chosen[0].grid.name
        placement.doubts.append(Doubt(problem, taken, is_open=not options.sheet))


def _total(header: Header, layout: Layout, options: Options) -> Decimal | None:
    """Of the rows that have all that a line needs, and no total's label."""
    key = next((column.key for column in layout.columns if column.is_summed), None)
    if key is None:
        return None
    needed = [header.candidates[one.key][0] for one in layout.columns if one.required and one.key != key]
    rows = [row for row in header.grid.rows[header.last_row + 1 :] if all(text_of(row[at]) for at in needed)]
    rows = [row for row in rows if not any(label_of(cell) for cell in row if isinstance(cell, str))]
    signs = {key: 1} if key in header.candidates else {key + DEBIT: 1, key + CREDIT: -1}
    total = Decimal(0)
    for name, sign in signs.items():
        position = header.candidates[name][0]
        cells = [row[position] for row in rows if position < len(row)]
        total += sign * sum(filter(None, figures_among(cells, options.decimal)))
    return total
