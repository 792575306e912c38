"""Numbers as accountants write them."""

import re
import unicodedata
from collections.abc import Sequence
from decimal import Decimal
from typing import Any

from figures.messages import Message
from sheets.layout import Column
from sheets.limits import MAX_DECIMALS, MAX_DIGITS
from sheets.problems import Question
from sheets.values import conventions
from sheets.values.cells import Fault, convert_distinct, exact, has_no_value, shown
from sheets.values.conventions import Dilemma, Readings, either
from sheets.values.units import CURRENCY, factor_of
from sheets.values.words import read_text

POINT = 0
DECIMAL_MARK = Dilemma(
    Question(
        "decimal", (("point", Message("decimal point (1,234.56)")), ("comma", Message("decimal comma (1.234,56)")))
    ),
    Message(
        "“{text}” is ambiguous: it is {first} with a decimal point and {second} with a decimal comma, "
        "and nothing in the column settles which."
    ).template,
)

_PLAIN = re.compile(r"-?\d{1,15}(\.(?:\d{1,2}|\d{4,20}))?", re.ASCII)
_PARTS = re.compile(
    r"(?P<before>[^\d.,]*)(?P<figure>[.,]?\d(?:[\d.,' ]*\d)?(?:e[+-]?\d{1,3})?)(?P<after>.*)", re.I | re.A
)
_SIGNS = {("", ""): 1, ("+", ""): 1, ("", "+"): 1, ("-", ""): -1, ("", "-"): -1, ("(", ")"): -1, ("<", ">"): -1}
_SIDES = {"cr": -1, "dr": 1, "db": 1}
_LOOKALIKES = str.maketrans("−–—‐‑’´`", "-----'''")


def _grammar(mark: str, group: str) -> re.Pattern[str]:
    # Colombia marks millions with an apostrophe and thousands with a point: 1'234.567,89.
    grouped = rf"[1-9]\d{{0,2}}(?:(?:[{group}']\d{{3}})+|(?: \d{{3}})+)"
    return re.compile(rf"(\d*|{grouped})(?:[{mark}](\d+))?(e[+-]?\d+)?", re.IGNORECASE)


_GRAMMARS = (_grammar(".", ","), _grammar(",", "."))


def read_number(cell: Any, column: Column | None = None, header_factor: Decimal | None = None) -> Any:
    """A `Decimal`, its two `Readings`, None for no value, or a `Fault`. A stored number is never reread as text."""
    if type(cell) is float and header_factor is None and 1e-9 < abs(cell) < 1e13:
        return Decimal(f"{cell:.15g}")  # What the next lines give for nearly every stored number, in half the time.
    if type(cell) is float or type(cell) is int:
        return _scaled(bounded(exact(cell), cell), header_factor)
    if not isinstance(cell, str):
        return not_a_number(cell)
    if plain := _PLAIN.fullmatch(cell):
        number = _scaled(Decimal(cell), header_factor)
        return Readings(number, None) if plain[1] else number
    return None if has_no_value(cell) else _read_written(cell, column, header_factor)


def figures_among(cells: Sequence[Any], decimal: str | None = None) -> list[Decimal | None]:
    """The figures of a column that serves only as evidence: None for a cell that is not plainly one."""
    meanings = convert_distinct(cells, read_number)
    mark = conventions.choose(meanings, DECIMAL_MARK.index(decimal), None)
    settled = conventions.settle(meanings, mark, DECIMAL_MARK)
    return [value if type(value := settled[cell]) is Decimal else None for cell in cells]


def _read_written(cell: str, column: Column | None, factor: Decimal | None) -> Any:
    text = read_text(cell)
    if re.search("[²³¹⁰-₉¼-¾]", re.sub(r"[a-zA-Z][²³]", "", text)):
        return not_a_number(cell)
    text = CURRENCY.sub(" ", unicodedata.normalize("NFKC", text.translate(_LOOKALIKES))).strip().removeprefix("'")
    if text == "-":
        return Decimal(0)  # Excel's accounting format, after its currency sign.
    parts = _PARTS.fullmatch(text)
    if not parts:
        return not_a_number(cell)
    before, after = parts["before"].replace(" ", ""), parts["after"].strip()
    sign = _SIGNS.get((before, after))
    if sign is None and column:
        sign, factor = _sign_and_unit(before, after, column, factor)
    if sign is None:
        return not_a_number(cell)
    values = [_figure(grammar, parts["figure"]) for grammar in _GRAMMARS]
    for value in values:
        if value is not None and isinstance(fault := bounded(value, cell), Fault):
            return fault
    first, second = (None if value is None else _scaled(value.copy_sign(sign), factor) for value in values)
    return not_a_number(cell) if first is None and second is None else either(first, second)


def _sign_and_unit(
    before: str, after: str, column: Column, factor: Decimal | None
) -> tuple[int | None, Decimal | None]:
    if column.debit_credit and not before and after.lower() in _SIDES:
        return _SIDES[after.lower()], factor
    own = factor_of(after or before, column) if not (before and after) or before in "+-" else None
    if own is None:
        return None, factor
    return (-1 if "-" in before or after.endswith("-") else 1), own


def _figure(grammar: re.Pattern[str], figure: str) -> Decimal | None:
    parts = grammar.fullmatch(figure)
    if not parts or (parts[3] and not parts[1].isdigit()):
        return None
    whole = re.sub(r"\D", "", parts[1]) or "0"
    return Decimal(f"{whole}.{parts[2] or ''}{parts[3] or ''}")


def _scaled(number: Any, factor: Decimal | None) -> Any:
    return number if factor is None or factor == 1 or isinstance(number, Fault) else number * factor


def bounded(number: Decimal, cell: Any) -> Decimal | Fault:
    if not number.is_finite():
        return not_a_number(cell)
    if number and not -MAX_DECIMALS <= number.adjusted() < MAX_DIGITS:
        return Fault(Message("“{text}” is too large or too small to be a real figure.", text=shown(cell)))
    return number if number or abs(number.adjusted()) < MAX_DECIMALS else Decimal(0)


def not_a_number(cell: Any) -> Fault:
    return Fault(Message("“{text}” is not a number.", text=shown(cell)))


def whole(number: Any) -> Any:
    """A converted cell as an `int`."""
    if not isinstance(number, Decimal):
        return number
    if number != number.to_integral_value():
        return Fault(Message("“{text}” is not a whole number.", text=number))
    return int(number)
