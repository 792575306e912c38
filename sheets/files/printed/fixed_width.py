"""Text whose columns are kept apart by spaces alone."""

import re
from collections import Counter

from sheets.files.delimited import HeaderCounter
from sheets.files.printed.columns import find_columns
from sheets.files.printed.cutting import SUMMARY, Cutter
from sheets.files.printed.lines import lines_of
from sheets.files.printed.words import AMOUNT, DATE, FIGURE, PHRASE, RULE, UnclearColumnError
from sheets.files.refusals import too_wide
from sheets.grid import Grid, cell_name, padded
from sheets.limits import MAX_HEADING_ROWS, check_extent
from sheets.problems import FileError

_SAMPLE = 64 * 1024
_WIDEST = 2000
_MOST_MEASURED = 20_000
_SEPARATOR = re.compile(r"[\t;|]|\d,(?!\d)|\s,|,[^\s\d]")
_PAGE = re.compile(r"\b(?:p[aá]g(?:ina|e)?)\b[\s.:#]*(?:n[or°º.]*\s*)?\d+(?:\s*(?:de|of|/)\s*\d+)?(?![\d.,])", re.I)
_LETTERS = re.compile(r"[^\W\d]")


def find_header_rows(text: str, count_headers: HeaderCounter) -> range:
    """The one or two lines with the headers. Empty if the text is no fixed-width table."""
    lines = lines_of(text[:_SAMPLE])[: 2 * MAX_HEADING_ROWS]
    if max(map(len, lines)) > _WIDEST:
        return range(0)
    known = {at: _known(line, count_headers) for at, line in enumerate(lines[:MAX_HEADING_ROWS]) if _is_wordy(line)}
    is_known = max(known.values(), default=0) > 1
    if is_known:
        main = max(known, key=lambda at: (known[at], _phrases(lines[at])))
    else:
        first = min(_records(lines, 0), default=0)
        main = max((at for at in known if at < first), key=lambda at: (_phrases(lines[at]), at), default=-1)
    records = _records(lines, main + 1)
    if main < 0 or not records:
        return range(0)
    separated = sum(bool(_SEPARATOR.search(lines[at])) for at in records)
    if not is_known and (_phrases(lines[main]) < 2 or _SEPARATOR.search(lines[main]) or 2 * separated > len(records)):
        return range(0)
    if main + 1 in known and _phrases(lines[main + 1]) > 1:
        return range(main, main + 2)
    has_upper = known.get(main - 1) and (_phrases(lines[main - 1]) > 1 or lines[main - 1].startswith(" "))
    return range(main - bool(has_upper), main + 1)


def _phrases(line: str) -> int:
    return len(PHRASE.findall(line))


def _is_wordy(line: str) -> bool:
    has_values = DATE.search(line) or _has_amount(line) or re.match(r"\s*\d", line)
    return bool(_LETTERS.search(line)) and not (has_values or re.search(r"[\t;|]", line) or RULE.fullmatch(line))


def _known(line: str, count_headers: HeaderCounter) -> int:
    """Words count one by one only where most are headers, as they are not in a title."""
    singly = count_headers(words := line.split())
    return max(count_headers(PHRASE.findall(line)), singly if 2 * singly > len(words) else 0)


def _records(lines: list[str], start: int) -> list[int]:
    """The lines that are surely the table's own: those with a date in its usual place, if it has dates."""
    dated: dict[int, list[tuple[int, int]]] = {}
    undated = []
    for at, line in enumerate(lines[start:], start):
        words = line.split()
        if len(words) < 2 or _PAGE.search(line):
            continue
        has_figure = any(FIGURE.fullmatch(word) and not DATE.fullmatch(word) for word in reversed(words))
        if has_figure and (date := DATE.search(line)) and not line[: date.start()].rstrip().endswith(":"):
            dated[at] = [(0, date.start()), (1, date.end())]
        elif has_figure and not SUMMARY.search(line) and ("  " in line or not _LETTERS.match(line)):
            undated.append(at)
    if 10 * len(dated) < len(undated) or not dated:
        return undated
    usual = Counter(edge for edges in dated.values() for edge in edges).most_common(1)[0][0]
    return [at for at, edges in dated.items() if usual in edges]


def read_fixed_width(text: str, header_rows: range, encoding: str) -> Grid:
    lines = lines_of(text)
    if max(map(len, lines)) > _WIDEST:
        raise too_wide()
    records = _records(lines, header_rows.stop)
    rule = next((line for line in lines[header_rows.stop :][:1] if RULE.fullmatch(line)), "")
    measured = [lines[at] for at in records[:: len(records) // _MOST_MEASURED + 1]]
    try:
        cutter = Cutter(find_columns([lines[at] for at in header_rows], rule, measured), measured)
    except UnclearColumnError as doubt:
        row = next(at for at in records if lines[at][doubt.word.start : doubt.word.end] == doubt.word.text)
        column = len(PHRASE.findall(lines[header_rows[-1]][: doubt.word.end]))
        raise FileError(doubt.message, cell_name(row + 1, max(column - 1, 0))) from None
    check_extent(len(lines), len(cutter.columns), cell_name(len(lines), len(cutter.columns) - 1))
    # An entry above the headers is no title: it keeps its cells, so that the reader sees it.
    early = {at for at, line in enumerate(lines[: header_rows.start]) if DATE.search(line) and _has_amount(line)}
    own = {*records, *(at for at in early if not SUMMARY.search(lines[at]))}
    titles = {_without_figures(line) for line in lines[: header_rows.start] if _LETTERS.search(line)}
    rows: list[list[str]] = []
    for at, line in enumerate(lines):
        if at not in own and RULE.fullmatch(line):
            rows.append([])
        elif at not in own and (at < header_rows.start or _heads_a_page(line, titles)):
            rows.append(["  ".join(PHRASE.findall(line))])
        else:
            try:
                rows.append(cutter.cells(line, at in own))
            except UnclearColumnError as doubt:
                raise FileError(doubt.message, cell_name(at + 1, cutter.left_of(doubt.word.start))) from None
    return Grid("", padded(rows), "txt", encoding=encoding, separator=" ")


def _without_figures(line: str) -> str:
    return re.sub(r"[\d\s]+", "", line)


def _heads_a_page(line: str, titles: set[str]) -> bool:
    """Such a line is one cell, so that the number of its page is never an amount."""
    if _without_figures(line) in titles:
        return True
    page = _PAGE.search(line)
    return page is not None and not any(map(FIGURE.fullmatch, line[page.end() :].split())) and not _has_amount(line)


def _has_amount(line: str) -> bool:
    return any(map(AMOUNT.fullmatch, line.split()))
