"""Rows that add up other rows without saying so."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from datetime import date, timedelta
from decimal import Decimal
from itertools import accumulate
from typing import Any

from figures.messages import Message
from figures.numbers import round_half_up
from figures.text import fold
from sheets.converting import Converted
from sheets.doubts.lines import COUNT, LEAVE_OUT, ZERO, Cause, Lines
from sheets.doubts.wording import wording_of
from sheets.layout import Kind
from sheets.rows.body import Aside
from sheets.rows.shape import WORD
from sheets.values.cells import Fault, text_of
from sheets.values.dates import MONTH_NAMES

MOST_CANDIDATES = 5_000
_VARYING = {"nota", "notas", "note", "notes", "linea", "line", "saldo", "balance", "id", "item", "detalle"}
_NO_PURCHASE = re.compile(r"^$|\b(balance|saldo|total)\b")
_SPLIT = re.compile(r"\b(split|desglos\w+|dividid[oa])\b")
_SUM = Message("These rows add up the lines beside them.")
_MAY_BE_SUM = Message("The amount of these rows is the sum of the lines beside them, so they may be totals.")


def summary_rows(lines: Lines) -> None:
    account, day, amount = lines.of_kind(Kind.CODE), lines.of_kind(Kind.DATE), lines.amount
    if account is None or day is None or amount is None:
        return
    if undated := _undated_sums(lines, account, day):
        lines.leave_out(undated, _SUM, Aside.TOTAL)
    sums = {at: summed for at, summed in _sums_of_runs(lines, account, day) if isinstance(day.values[at], date)}
    wordings = {place: _wording(lines, place) for place in sums}
    counts = Counter(wordings.values())
    proven = {wordings[place] for place, summed in sums.items() if summed > 1 and counts[wordings[place]] > 1}
    is_undated = {place: lines.cells(day.position)[place] == "" for place in sums}
    has_undated = any(is_undated[place] and summed > 1 for place, summed in sums.items())
    # Round figures add up by chance: 100, 200, 300.
    is_telling = {place: summed > 2 or (summed == 2 and lines.figures[place] % 10) for place, summed in sums.items()}
    sure = [
        place
        for place, summed in sums.items()
        if (is_undated[place] and (summed > 1 or (has_undated and wordings[place] != _wording(lines, place - 1))))
        or (wordings[place] in proven and (wordings[place] or is_undated[place] or _ends_month(day.values[place])))
        or (is_telling[place] and _ends_month(day.values[place]))
    ]
    lines.weigh(Cause("summary_row", _SUM, sorted(sure), amount.position), LEAVE_OUT, aside=Aside.TOTAL)
    likely = [
        place
        for place, summed in sums.items()
        if is_telling[place]
        or (summed == 2 and _ends_month(day.values[place]))
        or (is_undated[place] and not wordings[place])
    ]
    lines.weigh(Cause("may_be_total", _MAY_BE_SUM, sorted(likely), amount.position), COUNT)


def _undated_sums(lines: Lines, account: Converted, day: Converted) -> list[int]:
    """Find the rows that have no date, so cannot be lines, and whose figure is that of the lines above or below."""
    odd = {cell for cell, value in day.meanings.items() if value is None or (type(value) is Fault and _is_words(cell))}
    rows = [place for place, cell in enumerate(day.cells) if cell in odd] if odd else []
    if not rows:
        return []
    undated, codes = set(rows), account.values
    running = list(accumulate((ZERO if at in undated else one for at, one in enumerate(lines.figures)), initial=ZERO))
    changes = [
        at for at in range(1, len(codes)) if codes[at] != codes[at - 1] or lines.indexes[at - 1] + 1 < lines.indexes[at]
    ]
    bounds: dict[Decimal, list[int]] = defaultdict(list)
    for bound in sorted({0, len(codes), *rows, *changes}):
        bounds[round_half_up(running[bound])].append(bound)
    spans, described = {}, []
    for place in rows:
        figure = lines.figures[place]
        above = [place - at for at in bounds.get(round_half_up(running[place] - figure), ()) if at < place]
        below = [at - place - 1 for at in bounds.get(round_half_up(running[place] + figure), ()) if at > place + 1]
        if figure and (above or below) and not _has_document(lines, place):
            spans[place] = min(above + below)
            if not below and day.values[place] is None and not _NO_PURCHASE.search(_wording(lines, place)):
                described.append(place)
    if len(spans) == 1 and described:
        return []
    # A row that repeats the one beside it may be a second, equal invoice.
    is_the_way = any(span > 1 for span in spans.values())
    return lines.among_counted([place for place in spans if is_the_way or day.values[place] is not None])


def _is_words(cell: Any) -> bool:
    return bool(WORD.search(text_of(cell))) and not re.search(r"\d+\W+\w+\W+\d{2,4}$", text_of(cell))


def _has_document(lines: Lines, place: int) -> bool:
    return any(one.values[place] for one in lines.texts() if one.column.names_a_line)


def without_document(lines: Lines) -> Sequence[int]:
    documents = next((one for one in lines.texts() if one.column.names_a_line), None)
    if documents is None:
        return lines.counted
    return (
        lines.among_counted([at for at, text in enumerate(documents.values) if not text])
        if "" in documents.meanings.values()
        else []
    )


def _ends_month(day: Any) -> bool:
    return isinstance(day, date) and (day + timedelta(days=1)).day == 1


def _wording(lines: Lines, place: int) -> str:
    has_description = any(column.describes for column in lines.layout.columns)
    texts = [one.values[place] for one in lines.texts() if one.column.describes or not has_description]
    words = fold(" ".join(text for text in texts if isinstance(text, str)))
    return " ".join(word for word in words.split() if word.isalpha() and word not in MONTH_NAMES)


def _sums_of_runs(lines: Lines, account: Converted, day: Converted) -> Iterator[tuple[int, int]]:
    """Yield each line that is the sum of the rest of its run of one account or month, with how many it adds."""
    places = without_document(lines)
    if len(places) > MOST_CANDIDATES:
        ends = {one for one in day.meanings.values() if _ends_month(one)}
        own = lines.cells(day.position)
        places = [place for place in places if day.values[place] in ends or own[place] == ""]
    months = {one: (one.year, one.month) if isinstance(one, date) else None for one in day.meanings.values()}
    codes, days, found = account.cells, day.values, set[int]()
    keys: list[Callable[[int], Any]] = [
        lambda at: (codes[at], months[days[at]]),
        codes.__getitem__,
        lambda at: months[days[at]],
        lambda _at: None,
    ]
    for key in keys:
        for place in places:
            summed = (
                0
                if place in found
                else _run_summed(lines, place, key, -1, found) or _run_summed(lines, place, key, 1, found)
            )
            if summed > 1 or (summed and key in keys[:2]):
                found.add(place)
                yield place, summed


def _run_summed(lines: Lines, place: int, key: Callable[[int], Any], step: int, sums: set[int]) -> int:
    figures, own, end = lines.figures, key(place), len(lines.figures)
    if not figures[place] or (0 <= place - step < end and place - step not in sums and key(place - step) == own):
        return 0
    total, count, at = ZERO, 0, place + step
    while 0 <= at < end and key(at) == own:
        if at not in sums and at not in lines.left_out:
            total, count = total + figures[at], count + 1
        at += step
    # Of two equal lines, only the second can be the first one's total.
    return count if total == figures[place] and (count > 1 or step < 0) else 0


def split_entries(lines: Lines) -> None:
    """An entry may be listed whole, and again in its parts."""
    day, amount = lines.of_kind(Kind.DATE), lines.amount
    if day is None or amount is None:
        return
    names = next((one.values for one in lines.texts() if one.column.names_a_line), day.values)
    in_threes = [at for at, one in enumerate(names[2:]) if one == names[at] == names[at + 1]]
    free = {
        one.position for one in lines.converted.values() if one.column.kind is not Kind.TEXT or one.column.describes
    }
    shared = [at for at in lines.placement.positions.values() if at not in free]
    shared += [at for at, words in lines.spare() if not words & _VARYING]

    def entry(place: int) -> tuple[Any, ...]:
        return day.values[place], *(lines.grid.rows[lines.indexes[place]][at] for at in shared)

    places = sorted({at + step for at in in_threes[:MOST_CANDIDATES] for step in (0, 2)})
    wholes = [
        place
        for place in lines.among_counted(places)
        if any(entry(place)[1:]) and max(_run_summed(lines, place, entry, step, set()) for step in (1, -1)) > 1
    ]
    is_said = any(_SPLIT.search(wording_of(lines, place)) for place in wholes)
    told = {one.cell for one in lines.placement.findings if one.code == "may_be_total"}
    if wholes and (is_said or lines.cell(wholes[0], amount.position) not in told):
        message = Message("These lines are the sum of the others of their entry, which may be its parts.")
        lines.weigh(Cause("split_entry", message, wholes, amount.position), LEAVE_OUT if is_said else COUNT)
