"""A plant's row beside those of its units."""

from collections import defaultdict
from typing import Any

from figures.messages import Message
from sheets.doubts.lines import COUNT, LEAVE_OUT, Cause, Lines
from sheets.layout import Kind
from sheets.rows.body import Aside
from sheets.values.cells import shown


def totals_of_units(lines: Lines) -> None:
    month = lines.of_kind(Kind.MONTH)
    if month is None or lines.measure is None:
        return
    by_month: dict[Any, list[int]] = defaultdict(list)
    for place in lines.counted:
        by_month[month.values[place]].append(place)
    totals = {one: lines.total(places) for one, places in by_month.items()}
    for position in (*(one.position for one in lines.texts()), *(at for at, _words in lines.spare())):
        for name, places in lines.groups(position).items():
            own = [place for place in lines.among_counted(places) if lines.figures[place]]
            # Half of a month's figures, beside two others or more, is their sum.
            if own and all(
                len(by_month[month.values[at]]) > 2 and 2 * lines.figures[at] == totals[month.values[at]] for at in own
            ):
                message = Message("The rows of “{name}” are the sum of the others in each month.", name=shown(name))
                default = LEAVE_OUT if len(own) > 2 else COUNT
                lines.weigh(Cause("summary_row", message, places, position), default, aside=Aside.TOTAL)
                return
