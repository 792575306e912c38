"""Money given in thousands or millions."""

from collections.abc import Iterator
from decimal import Decimal

from figures.messages import Message
from sheets.converting import Converted
from sheets.doubts.lines import Cause, Lines
from sheets.doubts.signs import AS_WRITTEN, SIGN_CHOICES, SIGN_OUTCOMES
from sheets.headers import CREDIT, DEBIT
from sheets.values.cells import shown
from sheets.values.units import announces_scale, is_scale

_FACTORS: dict[str, Decimal | int] = {"thousands": 1_000, "millions": 1_000_000, "cents": Decimal("0.01")}
_CHOICES = {
    "thousands": Message("They are thousands: multiply them by 1,000"),
    "millions": Message("They are millions: multiply them by 1,000,000"),
    "cents": Message("They are cents: divide them by 100"),
    AS_WRITTEN: SIGN_CHOICES[AS_WRITTEN],
}
_OUTCOMES = SIGN_OUTCOMES | {
    name: Message("They were multiplied by {factor}.", factor=factor) for name, factor in _FACTORS.items()
}


def scaled_money(lines: Lines) -> None:
    for money in [one for one in lines.numeric() if one.column.is_money and lines.counted]:
        for text, cell in _announcements(lines, money):
            message = Message("The figures are in “{unit}”.", unit=shown(text))
            taken = lines.insist(Cause("scale", message, lines.counted, 0, cell=cell), _CHOICES, _OUTCOMES)
            if taken in _FACTORS:
                lines.multiply(money.column.key, lines.counted, _FACTORS[taken], message)
            break


def _announcements(lines: Lines, money: Converted) -> Iterator[tuple[str, str]]:
    key = money.column.key
    for one in filter(None, map(lines.converted.get, (key, key + DEBIT, key + CREDIT))):
        if is_scale(unit := lines.header.units.get(one.position, "")):
            yield unit, lines.placement.cell(one.position)
    if money.column.debit_credit:
        yield from ((text, cell) for text, cell in lines.titles() if announces_scale(text))
