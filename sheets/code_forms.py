"""The forms in which systems write an account that the chart knows: padded, within a path, or among segments."""

import re
from collections.abc import Collection
from typing import Any, NamedTuple

from sheets.layout import Chart
from sheets.values.cells import text_of
from sheets.values.words import read_code

_SEGMENTS = re.compile(r"[.\-/_\s]+")
_CODE_IN_BRACKETS = re.compile(r"[^\W\d].*[(\[]\s*(\d[\d.\-]*)\s*[)\]]|[(\[](\d[\d.\-]*)[)\]].*")
_PATH = re.compile(r":|\s*[>›→\\|]\s*|\s/\s")
_SHORTEST = 3


class Segments(NamedTuple):
    """The places, from 0, at which a file's codes could have their account."""

    places: list[int]
    likeliest: int


def plain_code(cell: Any, code: str, chart: Chart) -> str:
    """Give the code without leading zeros, or the one at the end of a path. Any other is returned as it is."""
    text = text_of(cell)
    if _PATH.search(text):
        code = _end_of_path(text, code, chart)
    if chart.knows(code):
        return code
    named = _CODE_IN_BRACKETS.fullmatch(text)
    forms = (code.lstrip("0"), (named[1] or named[2]).lstrip("0") if named else "")
    return next((form for form in forms if form and chart.knows(form)), code)


def _end_of_path(text: str, code: str, chart: Chart) -> str:
    """ "550 Supplies:550.1 Lubricants" ends in an account. "553 Upkeep: 500 hours" does not."""
    for step in _PATH.split(text)[1:]:
        inner = read_code(step)
        is_within = not chart.knows(code) or step.strip().startswith(code.rstrip("0")) or step == step.lstrip()
        if isinstance(inner, str) and chart.knows(inner) and is_within:
            code = inner
    return code


def from_segment(code: str, place: int) -> str:
    return _SEGMENTS.split(code, maxsplit=place)[-1].lstrip("0") if place else code


def segments_of(codes: Collection[str], chart: Chart) -> Segments | None:
    """Find whether a later segment of the codes is as like an account as the first, which may be a business unit."""
    split = [_SEGMENTS.split(code) for code in codes if code[:1].isdigit()]
    found = {
        place: {parts[place] for parts in split if place < len(parts)}
        for place in range(max(map(len, split), default=0))
        if 2 * sum(place < len(parts) and chart.lists(parts[place].lstrip("0")) for parts in split) > len(split)
    }
    if not found.keys() - {0}:
        return None
    return Segments(sorted({0, *found}), max(found, key=lambda place: len(found[place])))


def account_like(code: str, chart: Chart) -> str:
    """Give the account that a code spells but for its zeros and separators: 553 for 553000, 550.1 for 550-001."""
    main, *rest = _SEGMENTS.split(code.lstrip("0"))
    if not main.isdigit():
        return ""
    if len(main) > _SHORTEST:
        main, rest = main[:_SHORTEST], [main[_SHORTEST:], *rest]
    inner = f"{main}.{rest[0].strip('0')}" if rest else ""
    return inner if inner in chart.accounts else main if chart.knows(main) else ""


def is_only_padded(code: str, account: str) -> bool:
    return code.isdigit() and bool(account) and code.strip("0") == account.replace(".", "").rstrip("0")
