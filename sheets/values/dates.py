"""Dates, months and times, in figures or in Spanish or English words."""

import re
import unicodedata
from collections.abc import Iterable
from contextlib import suppress
from datetime import date, datetime, time, timedelta
from typing import Any

from figures.messages import MONTHS, Message
from figures.text import fold
from sheets.layout import Column, Kind
from sheets.problems import Question
from sheets.values.cells import Fault, has_no_value, shown, text_of
from sheets.values.conventions import Dilemma, either
from sheets.values.words import read_text

DATE_ORDER = Dilemma(
    Question("date_order", (("dmy", Message("day first (31/12/2025)")), ("mdy", Message("month first (12/31/2025)")))),
    Message(
        "The date “{text}” is ambiguous: it is {first} with the day first and {second} with the month first, "
        "and nothing in the column settles which."
    ).template,
)

DATED = (Kind.DATE, Kind.MONTH, Kind.TIMESTAMP)
ADJUSTMENT_PERIODS = range(13, 17)
"""The accounting periods that follow December."""

_SPANISH_MONTHS = "enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre"
MONTH_NAMES = {"set": 9, "setiembre": 9} | {
    name[:length]: number
    for names in (_SPANISH_MONTHS.split(), [month.template.lower() for month in MONTHS])
    for number, name in enumerate(names, start=1)
    for length in (3, 4, None)
}
_FILLERS = re.compile(
    r"^(lunes|martes|miercoles|jueves|viernes|sabado|domingo|lun|mie|jue|vie|sab|dom"
    r"|(mon|tues|wednes|thurs|fri|satur|sun)day|mon|tue|wed|thu|fri|sat|sun)\b|\b(del?|of)\b|(?<=\d)(st|nd|rd|th|ro|o)\b"
    r"|^c(?=\d\d )"  # Business Central marks the date of a closing entry so.
)
_CLOCK = re.compile(
    r"(?:^|[\sT,]+)(?P<hour>\d{1,2}):(?P<minute>\d\d)(?::(?P<second>\d\d)(?:[.,]\d+)?)?"
    r"\s*(?:(?P<half>[ap])\.?\s?m\.?|h(?:rs?|s)?\.?)?\s*(?P<offset>Z|[+-]\d\d(?::?\d\d)?)?$",
    re.IGNORECASE,
)
_TWO_DIGIT_PARTS = re.compile(r"\s*(\d\d)[-/.]\d\d[-/.](\d\d)(?!\d)")
_SERIAL = re.compile(r"\d{5}([.,]\d+)?")
_PLAUSIBLE_SERIALS = (20_000, 80_000)  # 1954 to 2119: smaller numbers are years, days or amounts.
_YEARS = range(1900, 2200)
_CENTURY_PIVOT = 70
_LONGEST = 80
_DAY = timedelta(days=1)

_REFUSALS = {
    Kind.DATE: Message("“{text}” is not a date like 2025-03-28."),
    Kind.MONTH: Message("“{text}” is not a month like 2025-03."),
    Kind.TIME: Message("“{text}” is not a time like 14:30."),
    Kind.TIMESTAMP: Message("“{text}” is not a date and time like 2025-03-28 14:30."),
}


def read_moment(cell: Any, column: Column, epoch: date) -> Any:
    """A value of the kind, its two `Readings` (day first, month first), None for no value, or a `Fault`."""
    if has_no_value(cell):
        return None
    kind = column.kind
    value: Any = None
    with suppress(ValueError, OverflowError):
        if kind is Kind.TIME:
            value = _time(cell, epoch)
        elif column.year and kind is Kind.MONTH and (month := _bare_month(cell)):
            value = date(column.year, month, 1)
        else:
            value = either(*(_as_kind(moment, kind) for moment in _moments(cell, kind, epoch)))
    return Fault(Message(_REFUSALS[kind].template, text=shown(cell))) if value is None else value


def _bare_month(cell: Any) -> int | None:
    word = fold(text_of(cell))
    return int(word) if re.fullmatch(r"\d\d?", text_of(cell)) else MONTH_NAMES.get(word)


def year_comes_first(cells: Iterable[Any]) -> bool:
    """Whether dates like 25-01-15 keep their first part and vary their last, as days do and a table's years do not."""
    parts = [found for cell in cells if isinstance(cell, str) and (found := _TWO_DIGIT_PARTS.match(cell))]
    return len({found[1] for found in parts}) < len({found[2] for found in parts}) > 2


def _as_kind(moment: datetime | None, kind: Kind) -> date | None:
    if moment is None or moment.year not in _YEARS:
        return None
    if kind is Kind.TIMESTAMP:
        return moment
    return moment.date().replace(day=1) if kind is Kind.MONTH else moment.date()


def _moments(cell: Any, kind: Kind, epoch: date) -> list[datetime | None]:
    if isinstance(cell, date):
        moment = cell if isinstance(cell, datetime) else datetime.combine(cell, time.min)
        # A small number in a cell that is formatted as a date shows as a day of 1900.
        return [_to_second(moment) if moment.year > _YEARS.start else None] * 2
    text = unicodedata.normalize("NFKC", read_text(cell)).removeprefix("'")
    if len(text) > _LONGEST:
        raise ValueError(text)
    if _SERIAL.fullmatch(text):
        serial = float(text.replace(",", "."))
        plausible = _PLAUSIBLE_SERIALS[0] <= serial <= _PLAUSIBLE_SERIALS[1]
        return [_to_second(datetime.combine(epoch, time.min) + serial * _DAY) if plausible else None] * 2
    clock = _CLOCK.search(text)
    words = re.findall(r"\d+|[a-z]+", _FILLERS.sub(" ", fold(text[: clock.start()] if clock else text)))
    orders = _month_orders(words) if kind is Kind.MONTH else None
    days = [_day(*order) for order in orders or _day_orders(words)]
    return [datetime.combine(day, _clock_time(clock) if clock else time.min) if day else None for day in days]


def _day_orders(words: list[str]) -> list[tuple[str, str, str]]:
    """Year, month and day if the day comes first, and if the month does."""
    if len(words) == 1 and len(digits := words[0]) == 8:
        year_first = _day(digits[:4], digits[4:6], digits[6:])
        words = [digits[:4], digits[4:6], digits[6:]] if year_first else [digits[:2], digits[2:4], digits[4:]]
    first, second, third = words
    if len(first) == 4 and first.isdigit():
        return [(first, second, third)] * 2
    if second in MONTH_NAMES:
        return [(third, second, first)] * 2
    if first in MONTH_NAMES:
        return [(third, first, second)] * 2
    return [(third, second, first), (third, first, second)]


def _month_orders(words: list[str]) -> list[tuple[str, str, str]] | None:
    if len(words) == 1 and len(words[0]) == 6:
        words = [words[0][:4], words[0][4:]]
    if len(words) != 2:
        return None
    first, second = words
    if len(first) == 4 and first.isdigit():
        return [(first, second, "1")] * 2
    return [(second, first, "1")] * 2 if len(second) == 4 or first in MONTH_NAMES else None


def _day(year: str, month: str, day: str) -> date | None:
    try:
        number = int(year)
        if len(year) == 2:
            number += 2000 if number < _CENTURY_PIVOT else 1900
        return date(number, MONTH_NAMES.get(month) or int(month), int(day)) if number in _YEARS else None
    except ValueError:
        return None


def _time(cell: Any, epoch: date) -> time | None:
    if isinstance(cell, float) and 0 <= cell < 1:
        cell = cell * _DAY
    if isinstance(cell, timedelta) and timedelta(0) <= cell < _DAY:
        cell = datetime.combine(epoch, time.min) + cell
    if isinstance(cell, time):
        cell = datetime.combine(epoch, cell)
    if isinstance(cell, datetime):
        return _to_second(cell).time()
    clock = _CLOCK.search(unicodedata.normalize("NFKC", text_of(cell))[-_LONGEST:])
    return _clock_time(clock) if clock else None


def _clock_time(clock: re.Match[str]) -> time:
    hour = int(clock["hour"])
    if clock["half"]:
        if hour > 12:
            raise ValueError(clock[0])
        hour = hour % 12 + (12 if clock["half"].lower() == "p" else 0)
    return time.fromisoformat(f"{hour:02}:{clock['minute']}:{clock['second'] or '00'}{(clock['offset'] or '').upper()}")


def _to_second(moment: datetime) -> datetime:
    """A fraction of a day is seldom a whole second."""
    return (moment + timedelta(milliseconds=500)).replace(microsecond=0)
