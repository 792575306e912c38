"""Checking total rows against the lines."""

import re
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from decimal import Decimal
from functools import cached_property
from itertools import accumulate

from figures.findings import Finding, Severity
from figures.messages import Message
from figures.numbers import plain, round_half_up
from sheets.converting import Converted
from sheets.headers import CREDIT, DEBIT, NUMERIC
from sheets.layout import Kind
from sheets.options import Options
from sheets.placement import Placement
from sheets.problems import Problem
from sheets.rows.body import DOUBTFUL_ROWS, Body, TotalRow
from sheets.rows.lookalikes import doubt_about
from sheets.values.cells import spreadsheet_fault, text_of

_ZERO = Decimal(0)
_MOST_GROUPS = 2_000


def total_mismatch(stated: Decimal, expected: Decimal, cell: str) -> Finding:
    message = Message(
        "The total in this row is {stated}, but the lines add up to {expected}. The lines were used.",
        stated=plain(stated),
        expected=plain(expected),
    )
    return Finding("total_mismatch", Severity.WARNING, "", message, cell, amount=stated - expected)


class Sums:
    """What a total in one column could be the sum of."""

    def __init__(self, column: Converted, body: Body, groupings: Sequence[Converted]) -> None:
        self.figures = column.values
        if set(map(type, column.values)) != {Decimal}:
            self.figures = [value if isinstance(value, Decimal | int) else _ZERO for value in column.values]
        self.lines = body.lines
        self.groupings = groupings
        self.running: list[Decimal] = list(accumulate(self.figures, initial=_ZERO))
        self.breaks = sorted({0, len(self.lines), *(bisect_left(self.lines, index) for index in body.asides)})
        self.first_break: dict[Decimal, int] = {}
        self.last_break: dict[Decimal, int] = {}
        for place in self.breaks:
            self.first_break.setdefault(round_half_up(self.running[place]), place)
            self.last_break[round_half_up(self.running[place])] = place
        openings = [total.index for total in body.totals if total.label and total.label.is_opening]
        self.openings = {index: sum(column.totals.get(index, [])[:1], _ZERO) for index in openings}
        self._opening_rows, self._all_openings = openings, sum(self.openings.values(), _ZERO)

    def above(self, index: int) -> Decimal:
        """The lines since the last total or heading; all of them when there are none since."""
        place = bisect_left(self.lines, index)
        start = self.breaks[max(bisect_left(self.breaks, place) - 1, 0)]
        return self.running[place] - self.running[start] if place else self.running[-1]

    def below(self, index: int) -> Decimal:
        """Add the lines up to the next total or heading."""
        place = bisect_left(self.lines, index)
        following = self.breaks[min(bisect_left(self.breaks, place) + 1, len(self.breaks) - 1)]
        return self.running[following] - self.running[place]

    def opens_section(self, index: int, figure: Decimal) -> bool:
        place = bisect_left(self.lines, index)
        return self.last_break.get(round_half_up(self.running[place] + figure), 0) > place

    def without_openings(self, index: int, figure: Decimal) -> list[Decimal]:
        """Give the figure, and what is left of it if it includes its account's opening balance, or every account's."""
        last = bisect_left(self._opening_rows, index) - 1
        own = self.openings[self._opening_rows[last]] if last >= 0 else _ZERO
        return list(dict.fromkeys((figure, figure - own, figure - self._all_openings)))

    def closes_section(self, index: int, figure: Decimal) -> bool:
        place = bisect_left(self.lines, index)
        start = self.first_break.get(round_half_up(self.running[place] - figure))
        return start is not None and start < place

    def explains(self, index: int, figure: Decimal, words: set[str]) -> bool:
        """Whether the figure adds up the lines above it, those below it, all of them, or a group that its row names."""
        place = bisect_left(self.lines, index)
        following = self.breaks[min(bisect_left(self.breaks, place) + 1, len(self.breaks) - 1)]
        sums = [self.above(index), self.running[-1], self.running[following] - self.running[place]]
        if following == place:
            sums.pop()
        if self.closes_section(index, figure) or round_half_up(figure) in map(round_half_up, sums):
            return True
        return any(round_half_up(self.groups[word]) == round_half_up(figure) for word in words & self.groups.keys())

    @cached_property
    def groups(self) -> dict[str, Decimal]:
        """The sum for each account, with its sub-accounts, and for each unit or other repeated value."""
        sums: dict[str, Decimal] = defaultdict(Decimal)
        for grouping in self.groupings:
            names = {value: _group_names(value, grouping.column.kind) for value in grouping.meanings.values()}
            for value, figure in zip(grouping.values, self.figures, strict=True):
                for name in names[value]:
                    sums[name] += figure
        return sums


def _group_names(value: object, kind: Kind) -> set[str]:
    text = str(value).lower().replace(",", ".")
    return {text, *(text[: cut.start()] for cut in re.finditer(r"[.-]", text) if kind is Kind.CODE)}


class TotalChecker:
    def __init__(
        self, placement: Placement, body: Body, converted: dict[str, Converted], net: dict[str, Converted]
    ) -> None:
        self.placement = placement
        self.grid = placement.header.grid
        self.body = body
        self.converted = converted
        groupings = [
            one for one in converted.values() if one.column.kind not in NUMERIC and len(one.meanings) <= _MOST_GROUPS
        ]
        summed = {key: one for key, one in converted.items() if one.column.is_summed}
        self.sums = {key: Sums(one, body, groupings) for key, one in summed.items()}
        self.net_sums = {key: Sums(one, body, groupings) for key, one in net.items()}

    def check(self, options: Options) -> None:
        """Add a warning for each total that the lines do not bear out, and a problem for a row that may be a line."""
        for total in self.body.totals:
            differences = list(self._differences(total))
            is_balance = total.label is not None and total.label.is_balance
            if total.is_certain or (self._adds_up(total) and not differences):
                self.placement.findings += () if is_balance else [*differences, *self._unchecked(total)]
            elif not is_balance or options.doubtful_rows != "totals":
                self.placement.problems.append(self._doubt(total))

    def _doubt(self, total: TotalRow) -> Problem:
        if total.label and total.label.is_balance:
            question = replace(DOUBTFUL_ROWS, choices=DOUBTFUL_ROWS.choices[:1])  # It lacks a line's cells.
            return Problem(doubt_about(total.label.text), self._first_gap(total.index), question)
        message = Message(
            "This row lacks cells that a line needs, and it is not the total of the lines. Complete it or delete it."
        )
        return Problem(message, self._first_gap(total.index))

    def _unchecked(self, total: TotalRow) -> Iterator[Finding]:
        for key in self.sums:
            position = self.converted[key].position
            if fault := spreadsheet_fault(self.grid.rows[total.index][position]):
                message = Message("This total could not be checked. {cause}", cause=fault.message)
                yield Finding("total_unchecked", Severity.WARNING, "", message, self.grid.cell(total.index, position))

    def _words(self, total: TotalRow) -> set[str]:
        texts = [text_of(cell).lower().replace(",", ".") for cell in self.grid.rows[total.index] if cell != ""]
        return {word.strip(".:") for text in texts for word in (text, *text.split())}

    def _adds_up(self, total: TotalRow) -> bool:
        figures = [(key, one) for key, one in self.converted.items() if one.totals.get(total.index)]
        if not figures:
            return all(text_of(self.grid.rows[total.index][one.position]) == "" for one in self._identity()) or any(
                self.grid.rows[total.index][one.position] != "" for one in self.converted.values() if one.totals
            )
        return any(
            key in self.sums or Sums(one, self.body, ()).explains(total.index, one.totals[total.index][0], set())
            for key, one in figures
        )

    def _differences(self, total: TotalRow) -> Iterator[Finding]:
        words = self._words(total)
        for key, sums in self.sums.items():
            one = self.converted[key]
            figures = one.totals[total.index]
            if not any(figures) and total.label and total.label.is_balance:
                continue
            if not figures or self._explains(sums, total, figures, words):
                continue
            if self._is_net(one, total, words):
                continue
            is_last = total is self.body.totals[-1] and total.index > self.body.lines[-1]
            is_subtotal = total.label is not None and total.label.is_subtotal
            expected = sums.running[-1] if is_last and not is_subtotal else sums.above(total.index)
            expected = sums.below(total.index) if total.heads else expected
            yield total_mismatch(figures[0], expected, self.grid.cell(total.index, one.position))

    def _is_net(self, one: Converted, total: TotalRow, words: set[str]) -> bool:
        """Whether the row gives the balance of the two sides, rather than the sum of each."""
        key = one.column.key
        if key not in self.net_sums:
            return False
        sides = [self.converted.get(name) for name in (key + DEBIT, key + CREDIT)]
        debit: list[Decimal]
        credit: list[Decimal]
        debit, credit = (side.totals[total.index][:1] if side else [] for side in sides)
        stated = [sum(debit, _ZERO) - sum(credit, _ZERO)] if debit or credit else one.totals[total.index]
        return self._explains(self.net_sums[key], total, stated, words)

    def _explains(self, sums: Sums, total: TotalRow, figures: list[Decimal], words: set[str]) -> bool:
        if total.heads:
            return any(
                sums.opens_section(total.index, one) or sums.explains(total.index, one, words) for one in figures
            )
        parts = (part for figure in figures for part in sums.without_openings(total.index, figure))
        return any(sums.explains(total.index, part, words) for part in parts)

    def _identity(self) -> list[Converted]:
        return [
            one for one in self.converted.values() if not one.column.may_be_empty and one.column.kind not in NUMERIC
        ]

    def _first_gap(self, index: int) -> str:
        gaps = [one.position for one in self._identity() if text_of(self.grid.rows[index][one.position]) == ""]
        return self.grid.cell(index, min(gaps, default=0))
