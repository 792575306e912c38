"""Where a printed table's columns stand, from its headers and the blank channels that run down its records."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise

from sheets.files.printed.words import AMOUNT, DATE, FIGURE, SIGN, UnclearColumnError, Word, may_be_one_figure, words_of

_HEADER_WORD = re.compile(r"(?:\S )+\S(?!\S)|\S+")
_HEADER = re.compile(r"(?:\S {1,2}(?=\S(?: |$)))+\S(?!\S)(?! \S)|\S+(?: \S+)*")
_ENOUGH_RECORDS = 8
"""In fewer, the spaces inside texts may line up by chance."""
_MARK = re.compile(r"[A-Z]{1,3}|[CD][rb]|\W{1,3}|B/\.")


@dataclass
class Column:
    start: int
    end: int
    words: list[Word] = field(default_factory=list)
    """What the records hold in it."""
    header_start: int | None = None

    def take(self, other: "Column") -> None:
        self.start, self.end = min(self.start, other.start), max(self.end, other.end)
        self.words += other.words
        for cached in ("figures", "holds_marks"):
            vars(self).pop(cached, None)

    def overlaps(self, other: "Column") -> bool:
        return self.start < other.end and other.start < self.end

    @cached_property
    def figures(self) -> list[Word]:
        """Empty unless they are most of what it holds."""
        said = [word for word in self.words if not _MARK.fullmatch(word.text)]
        figures = [word for word in said if FIGURE.fullmatch(word.text) and not DATE.fullmatch(word.text)]
        return figures if 2 * len(figures) > len(said) else []

    @cached_property
    def holds_marks(self) -> bool:
        return all(_MARK.fullmatch(word.text) for word in self.words)

    @property
    def amounts(self) -> list[Word]:
        return [word for word in self.figures if AMOUNT.fullmatch(word.text)]


def find_columns(header_lines: Sequence[str], rule: str, records: Sequence[str]) -> list[Column]:
    headers = _underlined(header_lines, rule) or _stacked([_spans(_HEADER, line) for line in header_lines])
    starts = [header.start for header in headers]
    headers, usual = _without_overruns(headers, [list(words_of(record, 0, starts)) for record in records])
    blocks = _blocks(usual)
    spaces = _spaces_in(header_lines)
    return _joined([part for header in headers for part in _parted(header, spaces, blocks, len(usual))], blocks)


def _spans(pattern: re.Pattern[str], line: str) -> list[Column]:
    return [Column(*found.span()) for found in pattern.finditer(line)]


def _underlined(header_lines: Sequence[str], rule: str) -> list[Column]:
    """A rule in pieces, one under each header, gives the columns' widths."""
    pieces, words = _spans(re.compile(r"[^ +]+"), rule), _spans(_HEADER_WORD, header_lines[-1])
    fit = all(any(piece.start <= word.start and word.end <= piece.end for piece in pieces) for word in words)
    return pieces if fit and len(pieces) > 1 else []


def _stacked(lines: list[list[Column]]) -> list[Column]:
    """Headers in two lines. One that spans several in the other line is no column."""
    spans = [span for line in lines for span in line]
    return _merged([span for span in spans if sum(map(span.overlaps, spans)) <= 2])


def _merged(spans: list[Column]) -> list[Column]:
    merged: list[Column] = []
    for span in sorted(spans, key=lambda span: span.start):
        if merged and merged[-1].overlaps(span):
            merged[-1].take(span)
        else:
            merged.append(span)
    return merged


def _without_overruns(headers: list[Column], records: list[list[Word]]) -> tuple[list[Column], list[list[Word]]]:
    """A few records may run from one column into the next. If most do, the two headers are words of one."""
    spans = Counter(word[:2] for record in records for word in record)
    crossings: Counter[int] = Counter()
    for (start, end), count in spans.items():
        crossings.update(dict.fromkeys(range(start + 1, end), count))
    kept, cuts = headers[:1], []
    for header in headers[1:]:
        cut = min(range(kept[-1].end, header.start + 1), key=crossings.__getitem__)
        if 2 * crossings[cut] > len(records):
            across = [word for record in records for word in record if word.start < cut < word.end]
            if doubtful := next((word for word in across if not word.text[0].isalpha()), None):
                raise UnclearColumnError(doubtful)
            kept[-1].take(header)
        else:
            kept.append(header)
            cuts += [cut] if crossings[cut] else []
    return kept, [one for one in records if not any(word.start < cut < word.end for cut in cuts for word in one)]


def _blocks(records: list[list[Word]]) -> list[Column]:
    spans: dict[tuple[int, int], list[Word]] = {}
    for record in records:
        for word in record:
            spans.setdefault(word[:2], []).append(word)
    return _merged([Column(start, end, words) for (start, end), words in spans.items()])


def _spaces_in(header_lines: Sequence[str]) -> list[tuple[int, int]]:
    words = _merged([span for line in header_lines for span in _spans(_HEADER_WORD, line)])
    return [(left.end, right.start) for left, right in pairwise(words)]


def _parted(header: Column, spaces: list[tuple[int, int]], blocks: list[Column], records: int) -> Iterator[Column]:
    """Words one space apart are several headers only where the records part there too."""
    start = header.start
    for end, following in (space for space in spaces if header.start < space[0] < header.end):
        left = [block for block in blocks if block.overlaps(Column(start, end))]
        right = [block for block in blocks if block.overlaps(Column(following, header.end))]
        # A word with nothing under it ends the header on its left, unless figures hang from the one on its right.
        goes_left = right and not right[0].figures and any(following < other <= right[0].start for _, other in spaces)
        if left and right and not goes_left and _are_apart(left[-1], right[0], records):
            yield Column(start, end, header_start=start)
            start = following
    yield Column(start, header.end, header_start=start)


def _are_apart(left: Column, right: Column, records: int) -> bool:
    if left.end > right.start or _is_signs(left) or _is_signs(right):
        return False
    if _is_mark(left, right):
        return len(right.words) == records and all(len(word.text) == 1 for word in right.words)
    if right.start - left.end > 1:
        return True
    if all(may_be_one_figure(word.text, "000") for word in left.words) and right.figures:
        return not any(may_be_one_figure("1", word.text) for word in right.words if word.start == left.end + 1)
    return records >= _ENOUGH_RECORDS or any(all(word.text[0].isdigit() for word in one.words) for one in (left, right))


def _is_signs(block: Column) -> bool:
    return all(SIGN.fullmatch(word.text) for word in block.words)


def _is_mark(before: Column, block: Column) -> bool:
    """Such as "CR" or "EUR" after an amount."""
    return block.holds_marks and bool(before.amounts)


def _joined(headers: list[Column], blocks: list[Column]) -> list[Column]:
    """Each block goes to the header over it. One with none goes to a neighbour, or is a column with no name."""
    blocks = _with_their_thousands(blocks, headers)
    owners = [next((header for header in headers if header.overlaps(block)), None) for block in blocks]
    for block, owner in zip(blocks, owners, strict=True):
        if owner:
            owner.take(block)
    columns = list(headers)
    for at, block in enumerate(blocks):
        if not owners[at]:
            left = max((one for one in columns if one.start < block.start), key=lambda one: one.start, default=None)
            right = next((one for one in headers if one.start > block.start), None)
            before, after = blocks[at - 1] if at else None, blocks[at + 1] if at + 1 < len(blocks) else None
            if owner := _owner_of_signs(block, before, after, left, right) or _owner(block, before, left, right):
                owner.take(block)
            else:
                columns.append(block)
    return _merged(columns)


def _with_their_thousands(blocks: list[Column], headers: list[Column]) -> list[Column]:
    """Spaces that group thousands line up too, and cut a column of figures in strips."""
    whole: list[Column] = []
    for before, block in pairwise([Column(-2, -2), *blocks]):
        strip = whole[-1] if whole else before
        is_strip = before.words and all(may_be_one_figure(word.text, "000") for word in before.words)
        if is_strip and block.figures and block.start - before.end < 2 and not any(map(strip.overlaps, headers)):
            whole[-1] = Column(strip.start, block.end, strip.words + block.words)
        else:
            whole.append(block)
    return whole


def _owner_of_signs(
    block: Column, before: Column | None, after: Column | None, left: Column | None, right: Column | None
) -> Column | None:
    """A minus may stand far from its figure, and must be neither lost nor given to another."""
    if not _is_signs(block):
        return None
    signs = {word.text for word in block.words}
    follows, leads = bool(before and before.figures), bool(after and after.figures)
    if signs <= {"-", "+"} and leads and before and (follows or block.start - before.end < 2):
        raise UnclearColumnError(block.words[0])
    return right if leads and signs != {")"} else left


def _owner(block: Column, before: Column | None, left: Column | None, right: Column | None) -> Column | None:
    is_right_empty = bool(right and not right.words)
    is_text = all(word.text[0].isalpha() for word in block.words)
    if left and not left.words and not is_text:  # Figures may stand to the right of their header, not to its left.
        if is_right_empty and len({word.start for word in block.amounts}) == 1 < len(
            {word.end for word in block.amounts}
        ):
            raise UnclearColumnError(block.amounts[0])
        return left
    if left and before and (block.start - before.end < 2 or _is_mark(before, block)):
        return left
    if is_text and right and right.words and not right.figures and right.start - block.end < 2:
        return right
    may_be_amounts = block.amounts or (block.figures and left and left.figures)
    return right if is_right_empty and not may_be_amounts else None
