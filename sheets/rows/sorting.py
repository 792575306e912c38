"""Which rows are lines."""

import re
from collections.abc import Iterator, Sequence
from operator import itemgetter
from typing import Any

from figures.messages import Message
from figures.text import fold
from sheets.headers import HeaderMatcher
from sheets.layout import Kind, Layout
from sheets.options import Options
from sheets.placement import Placement
from sheets.problems import Problem
from sheets.rows.body import Aside, Body, Lookalike, TotalRow
from sheets.rows.labels import Label, label_of, labels_among
from sheets.rows.notes import is_note, set_workings_aside
from sheets.rows.repeating import fill_merged, may_repeat
from sheets.rows.shape import WORD, Shape, filled_cells
from sheets.rows.shifted import shifted_lines
from sheets.values.cells import has_no_value, text_of

_STAMP = re.compile(r"^[^\W\d][^;|\t]*, [^;|\t]*\b\d\d?:\d\d\b[^,;|\t]*$")
_TOTAL_MARKS = {"*" * level for level in range(1, 6)}
"""How SAP labels its totals."""


class RowSorter:
    def __init__(self, placement: Placement, layout: Layout, options: Options) -> None:
        self.placement = placement
        self.header = header = placement.header
        self.rows = header.grid.rows
        self.matcher = HeaderMatcher(layout, options)
        self.shape = shape = Shape(placement, layout)
        self.repeating = [at for at in shape.identity if options.empty_cells and may_repeat(shape.columns[at])]
        self.headings = {_folded(row): Aside.NOTE for row in self.rows[: header.first_row] if not shape.is_whole(row)}
        self.headings |= {_folded(row): Aside.HEADER for row in self.rows[header.first_row : header.last_row + 1]}
        self.is_literal, self.is_register = options.literal, layout.is_register
        self.body = Body()

    def sort(self) -> Body:
        body, shape = self.body, self.shape
        fill_merged(self.placement, shape.columns)
        body.problems += self._lines_above_headers()
        indexes = range(self.header.last_row + 1, len(self.rows))
        suspects = self._suspects(indexes) | self.header.headings
        body.lines = [index for index in indexes if index not in suspects or self._is_line(index)]
        if shape.is_ledger and not self.repeating:
            self.placement.findings += set_workings_aside(shape, body)
        if shifted := shifted_lines(self.header, shape.columns, shape.needed, body.lines):
            body.problems += shifted.values()
            body.lines = [index for index in body.lines if index not in shifted]
        return body

    def _lines_above_headers(self) -> Iterator[Problem]:
        """Sorting a sheet can move its headers down among the lines."""
        for index in range(self.header.first_row):
            if self.shape.is_whole(self.rows[index]):
                message = Message("This row looks like a line, but stands above the headers. Move it below them.")
                yield Problem(message, self.header.grid.cell(index, 0))

    def _suspects(self, indexes: range) -> set[int]:
        """The few rows that need a closer look, found by column for speed."""
        if not self.shape.needed:
            return set(indexes)
        rows = self.rows[indexes.start :]
        suspects: set[int] = set()
        for position in range(len(self.header.texts)):
            cells = list(map(itemgetter(position), rows))
            texts = [cell for cell in dict.fromkeys(cells) if type(cell) is str]
            odd = labels_among(texts)
            if position in self.shape.needed:
                odd.update(self._odd_for(position, texts))
            if odd:
                suspects.update(index for index, cell in zip(indexes, cells, strict=True) if cell in odd)
        return suspects

    def _odd_for(self, position: int, texts: list[str]) -> Iterator[str]:
        """Cells that a line would not have in a column that it needs."""
        shape, heading = self.shape, text_of(self.rows[self.header.first_row][position]).lower()
        shows_words = position in shape.typed and position in (shape.identity or shape.figures)
        for text in texts:
            bare = text.strip().lower()
            is_words = shows_words and WORD.search(bare) and not shape.reads(text, position)
            if is_words or bare == heading or not bare.strip("-=_*."):
                yield text

    def _is_line(self, index: int) -> bool:
        row = self.rows[index]
        if not (filled := filled_cells(row)):
            return False
        has_figures = self.shape.has_figures(row)
        if index in self.header.headings:
            self.body.asides[index] = self._as_heading(index, filled, has_figures)
            return False
        aside = None if has_figures and self.shape.is_whole(row) else self.headings.get(_folded(row))
        if aside is None and not has_figures:
            aside = self._as_headers(index)
        if aside is None and self.is_register and not _is_a_remark(filled):
            return True
        if aside is None and self.shape.figures:
            aside = self._as_total(index, filled, has_figures)
        if aside is None and not has_figures and (is_note(self.shape, index, filled) or self._is_stamp(filled)):
            aside = Aside.NOTE
        if aside is None and self.is_register and len(filled) == 1:
            aside = Aside.NOTE
        if aside:
            self.body.asides[index] = aside
        return aside is None

    def _is_stamp(self, filled: dict[int, str]) -> bool:
        """Whether the row only says when the report was printed, which has commas and figures as a line does."""
        return len(filled) <= 2 and not self.is_literal and any(map(_STAMP.search, filled.values()))

    def _as_heading(self, index: int, filled: dict[int, str], has_figures: bool) -> Aside:
        if has_figures:
            label = next(filter(None, map(label_of, filled.values())), None)
            self.body.totals.append(TotalRow(index, label, is_certain=True, heads=True))
        return Aside.HEADING

    def _as_headers(self, index: int) -> Aside | None:
        """Headers may come again in other words. In another order or unit, the lines under them would be misread."""
        if not self.shape.typed or self.matcher.count(self.rows[index]) < 2:
            return None
        again = self.matcher.header_at(self.header.grid, index, index)
        if again.missing(self.matcher.layout):
            return None
        if not self.header.agrees_with(again):
            message = Message(
                "These headers differ from those of row {row}. Give every line the same columns, in the same order.",
                row=self.header.first_row + 1,
            )
            self.body.problems.append(Problem(message, self.header.grid.cell(index, 0)))
        return Aside.HEADER

    def _as_total(self, index: int, filled: dict[int, str], has_figures: bool) -> Aside | None:
        shape, row = self.shape, self.rows[index]
        labels = {at: label for at, text in filled.items() if (label := self._label(at, text))}
        others = [at for at in filled if at in shape.columns and at not in labels and at not in shape.figures]
        label = max(labels.values(), key=lambda one: one.is_bare, default=None)
        if label is None:
            is_total = shape.identity and has_figures and (not others or self._sums_an_account(index, others))
            is_total = is_total or (has_figures and self._is_marked(row))
            return self._keep(TotalRow(index, None, is_certain=False)) if is_total else None
        if not shape.identity:
            is_labelled = label.is_bare or labels.keys() & shape.figures
            return self._keep(TotalRow(index, label, is_certain=True)) if is_labelled else None
        if all(self._identifies(at, row[at], labels.get(at), label) for at in shape.identity):
            return self._as_lookalike(index, label, others, has_figures)
        says_little_else = len(others) <= 2 if label.is_bare else not others and not self.repeating
        if not has_figures:
            return self._keep(TotalRow(index, label, is_certain=True)) if says_little_else else None
        is_plain = not label.is_balance or (not self.is_literal and (label.is_opening or label.is_ending))
        return self._keep(TotalRow(index, label, says_little_else and is_plain))

    def _is_marked(self, row: Sequence[Any]) -> bool:
        is_undated = self.shape.dates and not any(text_of(row[at]) for at in self.shape.dates)
        return bool(is_undated) and not self.is_literal and not _TOTAL_MARKS.isdisjoint(map(text_of, row))

    def _keep(self, total: TotalRow) -> Aside:
        self.body.totals.append(total)
        return Aside.BALANCE if total.label and total.label.is_balance else Aside.TOTAL

    def _sums_an_account(self, index: int, others: list[int]) -> bool:
        """Whether the row gives only the account of the line above, which has more than a date besides."""
        shape, row, above = self.shape, self.rows[index], self.rows[index - 1]
        if others != shape.accounts or self.repeating or row[others[0]] != above[others[0]]:
            return False
        lacking = {at for at in shape.columns.keys() - shape.figures if text_of(above[at]) and not text_of(row[at])}
        return len(lacking) > 1 and bool(lacking.intersection(shape.dates))

    def _label(self, position: int, text: str) -> Label | None:
        label = label_of(text)
        if label is None or (label.is_balance and not self.shape.is_ledger) or (label.is_loose and self.is_literal):
            return None
        # "553 Mantenimiento total" is an account and its name.
        return None if position in self.shape.accounts and not label.is_bare and text[:1].isdigit() else label

    def _identifies(self, position: int, cell: Any, own_label: Label | None, label: Label) -> bool:
        if own_label:
            return position not in self.shape.typed and not own_label.is_bare
        return not has_no_value(cell) or (position in self.repeating and not label.is_bare)

    def _as_lookalike(self, index: int, label: Label, others: list[int], has_figures: bool) -> Aside | None:
        row, above = self.rows[index], self.rows[index - 1]
        own_texts = [at for at in others if self.shape.columns[at].kind is Kind.TEXT and row[at] != above[at]]
        if label.is_balance and not has_figures and len(own_texts) <= 1:
            return Aside.BALANCE
        has_own_text = any(not self._is_grouping(at, index) for at in own_texts)
        self.body.lookalikes.append(Lookalike(index, label, has_own_text))
        return None

    def _is_grouping(self, position: int, index: int) -> bool:
        """Whether a cell says which group its row belongs to, as a unit's name does: the rows below say the same."""
        below = self.rows[index + 1 : index + 3]
        return len(below) == 2 and all(row[position] == self.rows[index][position] for row in below)


def _is_a_remark(filled: dict[int, str]) -> bool:
    """Whether a register's row is a bare total, or a sentence that stands alone."""
    first = next(iter(filled.values()))
    label = label_of(first)
    return bool(label and label.is_bare) or (len(filled) == 1 and (":" in first or len(first.split()) > 5))


def _folded(row: Sequence[Any]) -> tuple[str, ...]:
    """Without its page number, so that "Page 2" repeats "Page 1"."""
    return tuple(re.sub(r"\b(pagina|page|pag|hoja) \d+", "page", fold(text_of(cell))) for cell in row)
