"""What the upload page shows of the whole file: its first lines, its total, and all that was not read."""

from collections import defaultdict
from collections.abc import Iterator
from decimal import Decimal
from itertools import islice
from typing import Any

from figures.messages import Message
from figures.numbers import plain, round_half_up
from sheets.code_forms import account_like
from sheets.doubts.lines import COUNT, LEAVE_OUT, ZERO, Difference, Lines
from sheets.doubts.status import cause_under
from sheets.grid import column_letters
from sheets.headers import CREDIT, DEBIT
from sheets.layout import Column, Kind
from sheets.reading import worded
from sheets.rows.body import Aside
from sheets.values.cells import Fault, has_no_value, shown

_FIRST_LINES = 8
_TITLES = 10
_VALUES = 12
_CODES = 300
_SAMPLE = 200
_STATED = {
    Aside.TOTAL: Message("Totals and subtotals"),
    Aside.BALANCE: Message("Balances of accounts"),
    Aside.HEADING: Message("Sums in the headings of groups"),
    Aside.WORKINGS: Message("Figures below the last total"),
}


def account_of(lines: Lines) -> dict[str, Any]:
    """Give the rest of `Table.reading`."""
    placement, grid = lines.placement, lines.grid
    titles = (" ".join(filter(None, map(shown, row[:20]))) for row in grid.rows[: lines.header.first_row])
    return {
        "steps": [step.to_json() for step in lines.header.steps],
        "titles": list(islice(filter(None, titles), _TITLES)),
        "doubts": [doubt.to_json() for doubt in placement.doubts],
        "first_lines": _first_lines(lines),
        "reconciliation": _reconciliation(lines),
        "unread_columns": list(_unread_columns(lines)),
        "own_codes": _own_codes(lines),
        "other_sheets": [
            {"name": one.name, "rows": len(one.rows), "hidden": one.hidden} for one in placement.other_sheets
        ],
    }


def _first_lines(lines: Lines) -> dict[str, Any]:
    columns = [lines.columns[column.key] for column in lines.layout.columns if column.key in lines.columns]

    def read(value: Any, column: Column) -> Any:
        if type(value) is Decimal:
            return {"number": plain(cents if (cents := round_half_up(value)) == value else value)}
        return {"text": "?" if type(value) is Fault else "" if value is None else worded(value, column).to_json()}

    position = lines.measure.position if lines.measure else 0
    return {
        "columns": [
            {"label": one.column.label.to_json(), "is_number": one.column.kind is Kind.DECIMAL} for one in columns
        ],
        "rows": [
            {
                "cell": lines.cell(place, position),
                "cells": [read(one.values[place], one.column) for one in columns],
            }
            for place in lines.counted[:_FIRST_LINES]
        ],
    }


def _reconciliation(lines: Lines) -> dict[str, Any] | None:
    measure = lines.measure
    if (
        measure is None
        or not measure.column.is_summed
        or any(type(value) is Fault for value in measure.meanings.values())
    ):
        return None
    steps = [step for step in (*_stated(lines), *_marked(lines), *lines.differences) if step.amount]
    end = lines.total(lines.counted) if lines.left_out else sum(lines.figures, ZERO)
    exact = round_half_up if lines.amount else Decimal
    return {
        "label": measure.column.label.to_json(),
        "is_money": lines.amount is not None,
        "start": plain(exact(end) - sum(exact(step.amount) for step in steps)),
        "steps": [
            {"reason": one.reason.to_json(), "lines": one.lines, "amount": plain(exact(one.amount))} for one in steps
        ],
        "lines": len(lines.counted),
        "end": plain(exact(end)),
    }


def _stated(lines: Lines) -> Iterator[Difference]:
    figures = defaultdict(list)
    for total in lines.body.totals:
        if figure := lines.stated(total.index):
            figures[lines.body.asides[total.index]].append(figure)
    return (Difference(_STATED[aside], len(some), -sum(some, ZERO)) for aside, some in figures.items())


def _marked(lines: Lines) -> Iterator[Difference]:
    """A column of marks has given credits their sign before any check."""
    for key, written in lines.converted.items():
        position = lines.placement.positions.get(key + CREDIT)
        if position is not None and key + DEBIT not in lines.converted:
            pairs = zip(written.values, lines.first_net[key].values, strict=True)
            changes = [net - own for own, net in pairs if type(own) is Decimal and own != net]
            reason = Message("Credits, as the column “{header}” marks them", header=lines.header.name(position))
            yield Difference(reason, len(changes), sum(changes, ZERO))


def _unread_columns(lines: Lines) -> Iterator[dict[str, Any]]:
    header, placement = lines.header, lines.placement
    sample = [lines.grid.rows[index] for index in lines.indexes[:_SAMPLE]]
    unnamed = [at for at in placement.spare if not all(has_no_value(row[at]) for row in sample)]
    for position in sorted({*placement.unread, *unnamed}):
        use, groups = placement.uses.get(position), lines.groups(position)
        sorts_lines = (
            len(groups) <= _VALUES and sum(map(len, groups.values())) > len(groups) and position in placement.spare
        )
        yield {
            "header": header.name(position),
            "letter": column_letters(position),
            "use": use.to_json() if use else None,
            "hidden": position in lines.grid.hidden_columns,
            "examples": list(islice(dict.fromkeys(filter(None, (shown(row[position]) for row in sample))), 3)),
            "by_value": [_value(lines, position, *group) for group in groups.items()] if sorts_lines else [],
        }


def _value(lines: Lines, position: int, value: str, places: list[int]) -> dict[str, Any]:
    name = cause_under(lines, "", position, value, places).name
    return {
        "value": shown(value),
        "lines": len(places),
        "amount": plain(lines.total(places)) if lines.measure else None,
        "name": "" if name in lines.asked else name,
        "taken": COUNT if lines.among_counted(places) else LEAVE_OUT,
    }


def _own_codes(lines: Lines) -> list[dict[str, Any]]:
    """Those still to be mapped come first, and the most money first among them."""
    account = lines.of_kind(Kind.CODE)
    if account is None or not account.own_codes:
        return []
    places = lines.under_own_codes(account)
    sums = {code: lines.total(under) for code, under in places.items()}
    texts, chart = [one for one in lines.texts() if one.column.describes], account.column.chart
    return [
        {
            "column": account.column.key,
            "code": own.code,
            "written": own.written,
            "lines": len(places[own.code]),
            "account": own.account,
            "amount": plain(round_half_up(sums[own.code])),
            "example": next((shown(one.cells[own.first_line]) for one in texts), ""),
            "likely": account_like(own.code, chart) if chart else "",
        }
        for own in sorted(account.own_codes, key=lambda own: (bool(own.account), -abs(sums[own.code])))[:_CODES]
    ]
