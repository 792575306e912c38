"""Lists drawn in a frame of bars and dashes, as SAP and database consoles print them."""

import re
from bisect import bisect_left
from collections import Counter
from itertools import pairwise

from sheets.files.printed.lines import lines_of
from sheets.files.printed.words import FIGURE, RULE
from sheets.grid import Grid, cell_name, padded
from sheets.limits import check_extent

_SAMPLE = 64 * 1024
_WIDEST = 8000
_BARS = str.maketrans("│║", "||")


def is_framed(text: str) -> bool:
    head = text[:_SAMPLE]
    if not re.search(r"(?:^|[\r\n]) *[|│║]", head) or re.search(r'\|"[^"|]*"\|"', head):
        return False
    lines = lines_of(head.translate(_BARS))
    framed = [line for line in lines if line.lstrip().startswith("|") and line.endswith("|")]
    return len(framed) > 1 and max(map(len, lines)) < _WIDEST and any(map(RULE.fullmatch, lines))


def read_framed(text: str, encoding: str) -> Grid:
    """Column A is what stands outside the frame, as when the bar is taken for a separator."""
    lines = ["" if RULE.fullmatch(line) else line for line in lines_of(text.translate(_BARS))]
    width = max(line.count("|") for line in lines) + 1
    check_extent(len(lines), width, cell_name(len(lines), min(width, 16_384) - 1))
    places = Counter(map(_bars, lines))
    usual = max(places, key=lambda bars: (len(bars) > 2, places[bars], len(bars)))
    rows = [[cell.strip() for cell in _cells(line, usual)] for line in lines]
    lengths = list(map(len, rows))
    return Grid("", padded(rows), "txt", encoding=encoding, separator="|", lengths=lengths)


def _bars(line: str) -> tuple[int, ...]:
    return tuple(found.start() for found in re.finditer(r"\|", line))


def _cells(line: str, usual: tuple[int, ...]) -> list[str]:
    if line.count("|") in (0, len(usual)):
        return line.split("|")
    bars = _bars(line)
    if set(bars) > set(usual):  # A text holds a bar.
        return [line[start + 1 : end] for start, end in pairwise((-1, *usual, len(line)))]
    if not set(bars) < set(usual):
        return line.split("|")
    cells = [line[: bars[0]], *[""] * len(usual)]
    for start, end in pairwise((*bars, len(line))):  # A label or a sum spans several columns.
        content = line[start + 1 : end]
        first, last = (bisect_left(usual, place) for place in (start + 1, start + 1 + len(content.rstrip())))
        label, _, figure = content.rstrip().rpartition("  ")
        if last > first and FIGURE.fullmatch(figure.strip()):
            cells[first], cells[last] = label, figure
        else:
            cells[first] = content
    return cells
