"""The row of an account that adds up the rows of its sub-accounts."""

import re
from bisect import bisect_left
from collections import defaultdict
from itertools import pairwise
from typing import Any

from figures.messages import Message
from sheets.converting import Converted
from sheets.doubts.lines import COUNT, LEAVE_OUT, Cause, Lines
from sheets.doubts.summaries import MOST_CANDIDATES, without_document
from sheets.layout import Kind
from sheets.rows.body import Aside
from sheets.values.words import read_code


def parent_accounts(lines: Lines) -> None:
    account, day, amount = lines.of_kind(Kind.CODE), lines.of_kind(Kind.DATE), lines.amount
    if account is None or amount is None:
        return
    stems = {cell: _stem(cell) for cell in account.meanings}
    ordered = sorted(set(filter(None, stems.values())))
    parents = {stem for stem, following in pairwise(ordered) if following.startswith(stem)}
    places = without_document(lines) if parents else []
    candidates = [place for place in places if stems[account.cells[place]] in parents]
    if not candidates or len(candidates) > MOST_CANDIDATES:
        return
    own: dict[str, list[int]] = defaultdict(list)
    for place in lines.counted:
        own[stems[account.cells[place]]].append(place)
    sums, unequal, free, is_proven = set[int](), [], set(candidates), day is None
    for stem in sorted({stems[account.cells[place]] for place in candidates}, key=len, reverse=True):
        family = ordered[bisect_left(ordered, stem) + 1 : bisect_left(ordered, stem + "~")]
        children = [place for child in family for place in own[child] if place not in sums]
        found = _summing(lines, [place for place in own[stem] if place in free], children, day)
        sums.update(found)
        is_proven = is_proven or 0 < len(found) < len(children)
        unequal += [] if found or day else own[stem]
    message = Message("These rows of an account equal the sum of the rows of its sub-accounts.")
    cause = Cause("parent_account", message, sorted(sums), amount.position)
    lines.weigh(cause, LEAVE_OUT if is_proven else COUNT, is_sure=day is None, aside=Aside.TOTAL)
    if sums:
        message = Message("These accounts have sub-accounts too, whose rows do not add up to theirs.")
        lines.weigh(Cause("parent_account", message, sorted(unequal), amount.position, "unequal_parent"), COUNT)


def _stem(cell: Any) -> str:
    """Give a code's digits without the zeros that fill the levels below it."""
    code = read_code(cell)
    if not isinstance(code, str) or not code[:1].isdigit():
        return ""
    first, *rest = re.findall(r"\d+", code)
    while rest and not int(rest[-1]):
        rest.pop()
    return ".".join([first, *rest]).lstrip("0") if rest else first.strip("0")


def _summing(lines: Lines, rows: list[int], children: list[int], day: Converted | None) -> list[int]:
    """Give the parent's rows if they add up to the children's, on each of its days or, having one day, in all."""
    days = day.values if day else [None] * len(lines.indexes)
    own, theirs = defaultdict[Any, list[int]](list), defaultdict[Any, list[int]](list)
    for places, by_day in ((rows, own), (children, theirs)):
        for place in places:
            by_day[days[place]].append(place)
    is_whole = len(own) == 1 and (len(children) > 1 or day is None) and lines.total(rows) == lines.total(children)
    is_daily = all(lines.total(places) == lines.total(theirs[one]) for one, places in own.items())
    return rows if lines.total(rows) and (is_whole or is_daily) else []
