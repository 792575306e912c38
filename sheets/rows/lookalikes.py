"""Rows that are filled in like lines but labelled like totals. Their figures say which they are."""

import re
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date
from decimal import Decimal
from typing import Any, NamedTuple

from figures.findings import Finding, Severity
from figures.messages import Message
from figures.numbers import round_half_up
from figures.text import fold
from sheets.converting import Converted
from sheets.options import Options
from sheets.placement import Placement
from sheets.problems import Problem
from sheets.rows.body import DOUBTFUL_ROWS, Body, Lookalike
from sheets.rows.labels import label_of
from sheets.values.cells import shown

_NEAR = Decimal("0.1")
"""A total that misses its lines by less than this part of itself may be out of date rather than a line."""


class Evidence(NamedTuple):
    lines_summed: int
    """How many ordinary lines, directly above, add up to the row's figure. 0 if none do."""
    is_near: bool


def totals_among_lookalikes(
    placement: Placement, body: Body, amount: Converted, options: Options, days: Sequence[Any] = ()
) -> list[Lookalike]:
    """Those to set aside. The placement gets a problem for each that is in doubt, and a warning for each near miss."""
    totals: list[Lookalike] = []
    for row, figure, evidence in _weighed(body, amount.values, totals):
        cell = placement.header.grid.cell(row.index, amount.position)
        is_total = _is_total(row, figure, evidence, after_a_total=bool(totals))
        if not is_total and not options.literal and _opens_the_year(row, body, days):
            row = replace(row, label=replace(row.label, opens=True))
            is_total = options.doubtful_rows != "lines"
        elif is_total is None and options.doubtful_rows:
            is_total = options.doubtful_rows == "totals"
        elif not is_total and not options.literal and _is_a_balance(row, figure, placement, body):
            is_total = options.doubtful_rows != "lines"
        if is_total:
            totals.append(row)
        elif is_total is None:
            placement.problems.append(Problem(_with_figure(doubt_about(row.label.text), figure), cell, DOUBTFUL_ROWS))
        elif evidence.lines_summed > 1 or (row.label.is_bare and not row.has_own_text) or _is_named(row, options):
            message = Message("This row says “{label}” and was added as a line.", label=shown(row.label.text))
            placement.findings.append(Finding("may_be_total", Severity.WARNING, "", message, cell, amount=figure))
    return totals


def doubt_about(label: str) -> Message:
    return Message(
        "It is ambiguous whether the row that says “{label}” is a line, or a total or balance that must not be added.",
        label=shown(label),
    )


def _is_named(row: Lookalike, options: Options) -> bool:
    return (row.label.is_opening or row.label.is_ending) and not options.literal


def _with_figure(doubt: Message, figure: Decimal) -> Message:
    return Message("{doubt} Its figure is {figure}.", doubt=doubt, figure=f"{figure:,f}")


def _opens_the_year(row: Lookalike, body: Body, days: Sequence[Any]) -> bool:
    day = days[bisect_left(body.lines, row.index)] if days else None
    is_balance = row.label.is_opening or (
        row.label.is_balance and not row.has_own_text and re.search(r"\d", row.label.text)
    )
    return bool(is_balance) and isinstance(day, date) and (day.month, day.day) == (1, 1)


def _is_a_balance(row: Lookalike, figure: Decimal, placement: Placement, body: Body) -> bool:
    """Whether it names itself a period's total, or a balance with no line of its account before or after it."""
    label = row.label
    if label.is_loose and not (figure and (label.is_balance or row.has_own_text)):
        return True
    # An ending balance differs from its lines by the opening one.
    firsts = [one.label for one in body.lookalikes[:1]] + [one.label for one in body.totals[:1]]
    has_opening = any(first and first.is_opening for first in firsts)
    if not (label.is_opening or (label.is_ending and has_opening and not row.has_own_text)):
        return False
    rows, place = placement.header.grid.rows, bisect_left(body.lines, row.index)
    beside = place - 1 if row.label.is_opening else place + 1
    if not 0 <= beside < len(body.lines) or abs(body.lines[beside] - row.index) > 1:
        return True
    own, other = rows[row.index], rows[body.lines[beside]]
    is_another = any(own[at] != other[at] for at in placement.accounts)
    return is_another or any(type(cell) is str and label_of(cell) for cell in other)


def _is_total(row: Lookalike, figure: Decimal, evidence: Evidence, after_a_total: bool) -> bool | None:
    """None where the evidence does not settle it."""
    label, summed = row.label, evidence.lines_summed
    if label.is_subtotal:
        return True if summed else None
    if row.has_own_text:
        return None if label.is_bare and summed > 1 else False
    if label.is_balance:
        return True if summed or not figure else None
    if not label.is_bare:
        return None if summed > 1 else False
    # Total is also a supplier of fuel and oil, and two equal invoices in a row are common.
    if summed > 1 or (summed and (after_a_total or fold(label.text) != "total")):
        return True
    return None if summed or evidence.is_near or after_a_total else False


def _weighed(
    body: Body, figures: Sequence[Any], totals: list[Lookalike]
) -> Iterator[tuple[Lookalike, Decimal, Evidence]]:
    """Each lookalike against the lines above it, less those that the caller has put in `totals` by then."""
    lookalikes = {row.index: row for row in body.lookalikes}
    running = section_start = Decimal(0)
    ordinary = lines_before_section = 0
    sections = {running: 0}  # The running sum at which each section starts, and the ordinary lines before it.
    previous = -1
    for index, value in zip(body.lines, figures, strict=True):
        if index != previous + 1:
            section_start, lines_before_section = running, ordinary
            sections.setdefault(round_half_up(running), ordinary)
        figure, row = Decimal(value or 0), lookalikes.get(index)
        if row:
            summed = ordinary - sections.get(round_half_up(running - figure), ordinary) if figure else 0
            sums = [(running, ordinary), (running - section_start, ordinary - lines_before_section)]
            is_near = any(lines > 1 and abs(figure - total) < abs(figure) * _NEAR for total, lines in sums)
            yield row, figure, Evidence(summed, is_near)
            if totals and totals[-1].index == row.index:
                continue
        running += figure
        ordinary += row is None or row.has_own_text or not row.label.is_bare
        previous = index
