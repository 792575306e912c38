"""The entry that closes the year, and leaves every expense account at zero."""

import re
from collections import defaultdict
from datetime import date
from decimal import Decimal
from itertools import compress

from figures.messages import Message
from figures.numbers import round_half_up
from sheets.converting import Converted
from sheets.doubts.lines import COUNT, LEAVE_OUT, ZERO, Cause, Lines
from sheets.doubts.wording import marked_as, saying
from sheets.layout import Kind
from sheets.values.dates import ADJUSTMENT_PERIODS

_HINTS = (
    "cierre",
    "clos",
    "regulariza",
    "resultado",
    "ganancia",
    "retained",
    "summary",
    "saldos",
    "profit",
    "p&l",
    "pyg",
)
_OF_CLOSING = re.compile(
    r"\b(cierre|closing|close|closed|regularizacion|resultados?|ganancias|retained earnings|income summary"
    r"|profit and loss|p l|pyg|cancelacion de saldos)\b"
)
_PLAINLY_CLOSING = re.compile(
    r"\b((asiento|partida|poliza|comprobante) de (cierre|regularizacion)"
    r"|cierre (de |del )?(ejercicio|ano|anual|fiscal|cuentas|gastos|resultados)"
    r"|closing (entry|entries|voucher|journal)|year ?end clos\w+|close income statement"
    r"|cancelacion de (las )?(cuentas de (resultados?|gastos?)|saldos)"
    r"|retained earnings|income summary|^(cierre|closing)( \d+)?$"
    r"|(traspaso|traslado|transfer) (a|al|to) (resultados?|retained earnings|perdidas y ganancias))\b"
)
_ADJUSTS = re.compile(r"\b(ajustes?|provision\w*|accrual|adjust\w+|reclas\w+|revers\w+|inventario|inventory)\b")
_YEAR_ENDS = ((12, 31), (12, 1))
"""The second is where a thirteenth period is dated."""

_STRETCH = 2_000

_Account = tuple[str, int]


def closing_entries(lines: Lines) -> None:
    account, day, amount = lines.of_kind(Kind.CODE), lines.of_kind(Kind.DATE), lines.amount
    if account is None or day is None or amount is None:
        return
    days, figures = day.values, lines.figures
    negative = lines.among_counted(list(compress(range(len(figures)), map(Decimal.is_signed, figures))))
    last = [at for at in negative if isinstance(one := days[at], date) and (one.month, one.day) in _YEAR_ENDS]
    is_worded = any(saying(lines, _HINTS, _OF_CLOSING, negative))
    if not is_worded and not last:
        return
    worded = {place for _at, places in saying(lines, _HINTS, _OF_CLOSING) for place in places} if is_worded else set()
    marked = marked_as(lines, r"(is |es )?(closing|cierre)( entry)?", ADJUSTMENT_PERIODS)
    worded.update(lines.among_counted(marked[1]) if marked else ())
    worded.update(place for place in last if str(day.cells[place]).startswith("C"))  # Business Central's C12/31/25.
    books = _Books(lines, account, day, [*worded, *last], credited=-lines.total(negative))
    closing = books.zeroing(sorted(worded))
    if worded:
        plain = {at for _, places in saying(lines, _HINTS, _PLAINLY_CLOSING, sorted(worded)) for at in places}
        plain -= {at for _, places in saying(lines, _HINTS, _ADJUSTS, sorted(worded)) for at in places}
        closed_on = {days[place] for place in closing}
        closing = sorted({*closing, *(place for place in plain if figures[place] < 0 or days[place] in closed_on)})
    if closing:
        message = Message("These lines are the entry that closes the year's accounts, and no expense.")
        closing.sort(key=lambda place: figures[place] >= 0)
        credited = round_half_up(lines.total([place for place in closing if figures[place] < 0]))
        lines.weigh(Cause("closing_entry", message, closing, amount.position, worth=credited), LEAVE_OUT)
    if wordless := books.zeroing(lines.among_counted(last)):
        message = Message(
            "At the end of the year, these credits leave their accounts at zero, as a closing entry does."
        )
        # With a balance left elsewhere, they may have moved the expense to another account.
        is_whole = round_half_up(lines.total(lines.counted)) == 0 and len(lines.counted) > 2
        cause = Cause("closing_entry", message, wordless, amount.position, "zeroed_accounts")
        lines.weigh(cause, LEAVE_OUT if is_whole else COUNT)


class _Books:
    """The year's balance of each account that some lines belong to."""

    def __init__(self, lines: Lines, account: Converted, day: Converted, places: list[int], credited: Decimal) -> None:
        self.lines, self.codes, self.days = lines, account.cells, day.values
        self.openings = {-lines.stated(row.index) for row in lines.body.totals if row.label and row.label.is_opening}
        self.balances: dict[_Account, Decimal] = defaultdict(Decimal)
        years = {one: getattr(one, "year", 0) for one in day.meanings.values()}
        wanted = {(self.codes[place], years[self.days[place]]) for place in places}
        for place, (code, when, figure) in enumerate(zip(self.codes, self.days, lines.figures, strict=True)):
            if place not in lines.left_out:
                self.balances[code, years[when]] += figure
            # Past all the file's credits, no balance can come back to zero, and a long ledger need not be added up.
            if not place % _STRETCH and all(
                self.balances[key] > credited + max({ZERO, *self.openings}) for key in wanted
            ):
                break

    def zeroing(self, places: list[int]) -> list[int]:
        """Give those that bring their account to zero."""
        own: dict[_Account, list[int]] = defaultdict(list)
        for place in places:
            own[self.codes[place], getattr(self.days[place], "year", 0)].append(place)
        zeros = {0, *self.openings}
        closed = (
            some for key, some in own.items() if self.lines.total(some) and round_half_up(self.balances[key]) in zeros
        )
        return sorted(place for some in closed for place in some)
