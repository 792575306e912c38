"""A printed line's cells. A figure whose column is in doubt ends the reading."""

import re
from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from operator import attrgetter

from sheets.files.printed.columns import Column
from sheets.files.printed.words import (
    AMOUNT,
    FIGURE,
    PHRASE,
    UnclearColumnError,
    Word,
    is_value,
    may_be_one_figure,
    words_of,
)

SUMMARY = re.compile(r"\b(?:(?:sub)?tota(?:l|les|ls)|sumas?|saldo|balance|van|vienen|forward)\b", re.IGNORECASE)
_FIGURE_CELL = re.compile(r"[-+($]* ?(?:B/\. ?)?[-(]?\d[\d.,' ]*[-)]?(?: ?[A-Za-z]{1,3})?")
_Edge = Callable[[Word], int]
_SLACK = 3
_FEW = 3
_LONE_SIGNS = ("-", "(", "$-", "-$", "$(", "($")


class Cutter:
    def __init__(self, columns: list[Column], records: Sequence[str]) -> None:
        self.columns = columns
        self._starts, self._ends = [column.start for column in columns], [column.end for column in columns]
        self._hold_amounts = [bool(column.amounts) for column in columns]
        self._group_otherwise = [
            any(re.search(r"\d{4}|\d[.,']\d{3}[.,']", word.text) for word in column.figures) for column in columns
        ]
        figures: list[list[Word]] = [[] for _ in columns]
        for record in records:
            with suppress(UnclearColumnError):  # It is raised again where its line is known.
                for at, piece in self._pieces(record, is_record=True):
                    figures[at] += [piece] if _FIGURE_CELL.fullmatch(piece.text) else []
        self._alignments = [_alignment(found) if self._is_checked(at) else {} for at, found in enumerate(figures)]

    def _is_checked(self, at: int) -> bool:
        """Codes may be indented. Whole figures are checked only where they could pass for their neighbours."""
        numeric = [bool(column.figures) for column in self.columns[max(at - 1, 0) : at + 2]]
        return self._hold_amounts[at] or (bool(self.columns[at].figures) and sum(numeric) > 1)

    def left_of(self, position: int) -> int:
        return max(bisect_right(self._starts, position) - 1, 0)

    def cells(self, line: str, is_record: bool) -> list[str]:
        cells = [""] * len(self.columns)
        for at, piece in self._pieces(line, is_record):
            if self._alignments[at] and self._strays(at, piece, line, is_record):
                raise UnclearColumnError(piece)
            # Two spaces, so that two figures never read as one.
            cells[at] = f"{cells[at]}  {piece.text}" if cells[at] else piece.text
        return cells

    def _pieces(self, line: str, is_record: bool) -> Iterator[tuple[int, Word]]:
        for found in PHRASE.finditer(line):
            phrase = Word(*found.span(), found[0])
            if len(under := self._under(phrase)) > 1:
                yield from self._parted(phrase, is_record)
            else:
                yield under[0] if under else self._between(phrase, line, is_record), phrase

    def _under(self, word: Word) -> range:
        return range(bisect_right(self._ends, word.start), bisect_left(self._starts, word.end))

    def _strays(self, at: int, piece: Word, line: str, is_record: bool) -> bool:
        """A long text may have pushed it here, or its place may say that it is a credit."""
        if not _FIGURE_CELL.fullmatch(piece.text):
            return False
        # Some programs pad a text by its bytes, which pulls the rest of its line to the left.
        slack = len(line[: piece.start].encode()) - piece.start + (0 if self._hold_amounts[at] else _SLACK)
        if any(abs(edge(piece) - usual) <= slack for edge, usual in self._alignments[at].items()):
            return False
        return is_record or (any(map(AMOUNT.fullmatch, piece.text.split())) and not SUMMARY.search(line))

    def _between(self, phrase: Word, line: str, is_record: bool) -> int:
        """The column for what stands under none."""
        at = self.left_of(phrase.start)
        is_figure = phrase.text in _LONE_SIGNS or (FIGURE if is_record else AMOUNT).fullmatch(phrase.text)
        beside_figures = any(column.figures for column in self.columns[at : at + 2])
        if is_figure and beside_figures and self.columns[at].words and (is_record or not SUMMARY.search(line)):
            raise UnclearColumnError(phrase)
        return at

    def _parted(self, phrase: Word, is_record: bool) -> Iterator[tuple[int, Word]]:
        """Columns may be one space apart, and a title or a label may run across several."""
        first, *others = words_of(phrase.text, phrase.start, self._starts)
        at, start, last, overran = self._column_of(first), first.start, first, not self._fits(first)
        for word in others:
            its_own = self._column_of(word)
            is_amount = self._hold_amounts[its_own] and AMOUNT.fullmatch(word.text)
            if its_own != at and (is_amount or (self._fits(word) and not overran)):
                is_whole_cell = last.start == start and not overran and self._stands_alone(at, last)
                if self._may_belong_together(last, word, is_whole_cell) or (
                    is_record and self._may_end_text(last, word)
                ):
                    raise UnclearColumnError(Word(last.start, word.end, f"{last.text} {word.text}"))
                yield at, _part(phrase, start, last.end)
                at, start, overran = its_own, word.start, False
            last, overran = word, overran or word.end > self._ends[at]
        yield at, _part(phrase, start, last.end)

    def _column_of(self, word: Word) -> int:
        if not (under := self._under(word)):
            return self.left_of(word.start)
        return under[-1] if AMOUNT.fullmatch(word.text) else under[0]

    def _fits(self, word: Word) -> bool:
        at = self._column_of(word)
        return self._starts[at] <= word.start and word.end <= self._ends[at]

    def _stands_alone(self, at: int, word: Word) -> bool:
        column = self.columns[at]
        return column.header_start is not None and (bool(column.figures) or word.start == column.start)

    def _may_belong_together(self, left: Word, right: Word, is_whole_cell: bool) -> bool:
        """A figure and its thousands, its sign or its "CR"."""
        at = self._column_of(right)
        if AMOUNT.fullmatch(left.text) and right.text.startswith(("CR", "Cr")):
            column = self.columns[at]
            return not column.holds_marks if len(right.text) == 2 else right.start < (column.header_start or 0)
        if may_be_one_figure(left.text, right.text):
            if not FIGURE.fullmatch(right.text):
                return True
            return bool(self.columns[at].figures) and not is_whole_cell and not self._group_otherwise[at]
        return left.text in _LONE_SIGNS and bool(self.columns[at].figures)

    def _may_end_text(self, left: Word, right: Word) -> bool:
        """As 447 ends "Factura 447", where nothing shows that its column holds such figures."""
        if is_value(left.text) or not right.text.isdigit():
            return False
        at = self._column_of(right)
        return self._hold_amounts[at] or 0 < len(self.columns[at].figures) < _FEW


def _digits_end(figure: Word) -> int:
    return figure.start + len(re.sub(r"\D+$", "", figure.text))


def _units_end(figure: Word) -> int:
    return figure.start + len(re.sub(r"(?:[.,]\d+)?\D*$", "", figure.text))


def _alignment(figures: list[Word]) -> dict[_Edge, int]:
    """The edges along which most of a column's figures line up, and where each lies."""
    edges: list[_Edge] = [attrgetter("end"), _digits_end, _units_end, attrgetter("start")]
    usual = {edge: Counter(map(edge, figures)).most_common(1)[0] for edge in edges} if figures else {}
    most = max((count for _, count in usual.values()), default=0)
    return {edge: place for edge, (place, count) in usual.items() if count == most}


def _part(phrase: Word, start: int, end: int) -> Word:
    return Word(start, end, phrase.text[start - phrase.start : end - phrase.start])
