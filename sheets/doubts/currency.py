"""Money that is not in dollars or balboas, said in a column, a header, a title or a number format."""

import re
from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import Any

from figures.findings import Severity
from figures.messages import Message
from figures.text import fold
from sheets.converting import Converted
from sheets.doubts.lines import COUNT_OR_NOT, LEAVE_OUT, Cause, Groups, Lines
from sheets.headers import CREDIT, DEBIT, FOREIGN_WORDS, LOCAL_WORDS
from sheets.options import RATE
from sheets.values.cells import shown, words_of
from sheets.values.units import CURRENCY, currency_of_title, is_foreign, other_currency

_HEADERS = {
    "moneda",
    "divisa",
    "currency",
    "curr",
    "cur",
    "ccy",
    "mon",
    "crcy",
    "lcurr",
    "lcur",
    "waers",
    "hwaer",
    "cy",
}
_LOCAL = {"lcurr", "lcur", "hwaer", *LOCAL_WORDS}
_MONEY = {
    "importe",
    "monto",
    "valor",
    "amount",
    "amt",
    "value",
    "precio",
    "price",
    "costo",
    "cost",
    "total",
    "equivalente",
}
_RATE = {"cambio", "tc", "trm", "tasa", "rate", "exchange", "fx", "cotizacion"}
_EXCHANGE = _RATE - {"tasa", "rate", "cotizacion"}
_OF_OTHERS = {"proveedor", "supplier", "vendor", "banco", "bank", "pago", "payment", "grupo", "group", "reporting"}
_OWN = re.compile(r"0*[01]|m ?[nl]|lcy|b|dls?|dol|bal|loc|nac|.*\b(local|nacional|base|funcional|functional)\b.*")
_OTHER, _UNKNOWN = "other_currency", "currency_unknown"
_CONVERTED, _COLUMN, _TIMES, _DIVIDED = "converted", "column", "times", "divided"


def other_currencies(lines: Lines) -> None:
    settled: set[int] = set()
    for money in [one for one in lines.numeric() if one.column.is_money]:
        for cause in _causes(lines, money):
            priced = [at for at in lines.among_counted(cause.places) if money.values[at] and at not in settled]
            if priced:
                settled.update(priced)
                _convert(lines, money.column.key, cause._replace(places=priced))


def _causes(lines: Lines, money: Converted) -> Iterator[Cause]:
    key, everything = money.column.key, range(len(lines.indexes))
    own = [lines.converted[one].position for one in (key, key + DEBIT, key + CREDIT) if one in lines.converted]
    headers = " ".join(lines.header.texts[position] for position in own)
    for position in own:
        for remark, places in lines.remarks(position).items():
            if currency := other_currency(remark) or (remark if is_foreign(remark) else ""):
                message = Message("The number format shows these figures in {currency}.", currency=currency)
                yield Cause(_OTHER, message, places, position, f"currency:{currency}")
    if currency := other_currency(headers):
        message = Message("The header gives these figures in {currency}.", currency=currency)
        yield Cause(_OTHER, message, everything, 0, f"currency:{currency}", lines.placement.cell(own[0]))
    columns = _currency_columns(lines)
    # A header that names the dollar or the balboa is of converted figures. A bare $ may be any peso.
    if not any(found != "$" for found in CURRENCY.findall(headers)):
        yield from _beside(lines, money, _governing(lines, columns, words_of(headers)))


def _beside(lines: Lines, money: Converted, governing: list[int]) -> Iterator[Cause]:
    everything = range(len(lines.indexes))
    for position in governing:
        unknown = _unknown_among(lines.groups(position))
        for value, places in lines.groups(position).items():
            if (is_foreign(value) or value in unknown) and not _is_converted(lines, money, value, places):
                message = Message(
                    "The column “{header}” gives these figures in {currency}.",
                    header=lines.header.name(position),
                    currency=shown(value),
                )
                yield Cause(_OTHER if is_foreign(value) else _UNKNOWN, message, places, position, f"currency:{value}")
    if not governing:
        yield from _by_rate(lines, money)
    for text, cell in () if governing else (*lines.titles(), (lines.grid.name, lines.placement.cell(money.position))):
        if currency := currency_of_title(text):
            message = Message("The title “{title}” gives the figures in another currency.", title=shown(text))
            yield Cause(_OTHER, message, everything, 0, f"currency:{currency}", cell)


def _unknown_among(groups: Groups) -> list[str]:
    """Give the codes that are not the books' own, such as 2 beside 1, or ME beside MN."""
    others = [value for value in groups if not CURRENCY.search(value) and not _OWN.fullmatch(fold(value))]
    if len(others) == len(groups) and not any(map(is_foreign, others)):
        others.remove(max(others, key=lambda value: len(groups[value])))
    return others


def _by_rate(lines: Lines, money: Converted) -> Iterator[Cause]:
    """A rate of exchange other than 1 shows another currency, unless the figures are another column's times it."""
    for position, words in lines.spare():
        rates = lines.numbers(position) if words & _RATE and money.column.debit_credit else []
        places = [place for place, rate in enumerate(rates) if rate and rate != 1 and lines.figures[place]]
        others = [lines.numbers(at) for at, _words in lines.spare() if at != position] if places else []
        if not places or any(_is_product(lines.figures, other, rates, places) for other in others):
            continue
        if words & _EXCHANGE or any(_is_product(other, lines.figures, rates, places) for other in others):
            header = lines.header.name(position)
            message = Message("The column “{header}” gives these lines a rate of exchange.", header=header)
            yield Cause(_UNKNOWN, message, places, position, f"currency:{header}")


def _is_product(products: Sequence[Any], figures: Sequence[Any], rates: Sequence[Any], places: list[int]) -> bool:
    return all(
        products[at] and figures[at] and abs(abs(products[at]) - abs(figures[at] * rates[at])) < 1 for at in places
    )


def _currency_columns(lines: Lines) -> dict[int, bool]:
    """Give each column of currencies, with whether it is of the books' own."""
    found = {}
    for position, words in lines.spare():
        is_coded = words <= _HEADERS | {"id", "codigo", "code", "de"}
        values = [value for value in lines.groups(position) if is_coded or not value.lstrip("-(")[:1].isdigit()]
        if words & _OF_OTHERS:
            continue
        names = [value for value in values if len(value) < 25 and (other_currency(value) or CURRENCY.fullmatch(value))]
        is_plain = len(names) == len(values) and all(len(value.split()) < 3 for value in values)
        if values and (words & _HEADERS or (is_plain and any(len(value) <= 3 for value in values))):
            lines.placement.uses[position] = Message("The currency of each line")
            found[position] = bool(words & _LOCAL)
    return found


def _governing(lines: Lines, columns: dict[int, bool], header_words: set[str]) -> list[int]:
    local = [position for position, is_local in columns.items() if is_local]
    return local if header_words & LOCAL_WORDS else [position for position in columns if position not in local] or local


def _is_converted(lines: Lines, money: Converted, currency: str, places: list[int]) -> bool:
    """Whether another column plainly has the foreign figure, so that the one that was read is its conversion."""
    for position, words in lines.spare():
        is_foreign_figure = (
            words & (FOREIGN_WORDS | {"original"}) or {"amount", "currency"} <= words or words & {"divisa", "moneda"}
        )
        if is_foreign_figure and words & _MONEY and not words & LOCAL_WORDS:
            numbers = lines.numbers(position)
            if all(
                (one := numbers[at]) is not None and abs(one) != abs(money.values[at] or 0)
                for at in places
                if type(money.values[at]) is Decimal
            ):
                message = Message(
                    "The figures in {currency} stand in “{header}”. Those that were read are their conversion.",
                    currency=shown(currency),
                    header=lines.header.name(position),
                )
                lines.tell(Cause("currency_converted", message, places, position), Severity.INFO)
                return True
    return False


def _convert(lines: Lines, key: str, cause: Cause) -> None:
    choices, sources = dict[str, Message](), {}
    for position, words in lines.spare():
        header = lines.header.name(position)
        is_rate, is_money = words & _RATE, words & (_MONEY | LOCAL_WORDS) or CURRENCY.search(header)
        if (is_rate or is_money) and all((numbers := lines.numbers(position))[place] for place in cause.places):
            sources[header] = numbers
            if is_rate:
                choices[f"{_TIMES}:{header}"] = Message("Multiply them by “{header}”", header=header)
                choices[f"{_DIVIDED}:{header}"] = Message("Divide them by “{header}”", header=header)
            else:
                choices[f"{_COLUMN}:{header}"] = Message("Take their dollars from “{header}”", header=header)
    choices |= {
        RATE: Message("Convert them at a rate that I give"),
        _CONVERTED: Message("The figures are already in dollars or balboas"),
        LEAVE_OUT: COUNT_OR_NOT[LEAVE_OUT],
    }
    how, _, source = lines.options.answer_to(lines.question(cause, choices)).partition(":")
    outcomes = {
        _CONVERTED: Message("They were taken as dollars or balboas."),
        LEAVE_OUT: Message("They were left out."),
        RATE: Message("They were converted at {rate} dollars a unit.", rate=source),
    } | dict.fromkeys(
        (_COLUMN, _TIMES, _DIVIDED), Message("They were converted with the column “{header}”.", header=source)
    )
    if cause.code == _UNKNOWN:
        lines.ask(cause, choices, _CONVERTED, outcomes)
    else:
        lines.insist(cause, choices, outcomes)
    reason = Message("{cause} {extent}", cause=cause.message, extent=outcomes.get(how, ""))
    if how == LEAVE_OUT:
        lines.leave_out(cause.places, cause.message)
    elif how == RATE:
        lines.multiply(key, cause.places, Decimal(source), reason)
    elif source:
        values, others = lines.columns[key].values, sources[source]
        places = [place for place in cause.places if type(values[place]) is Decimal]
        lines.change(key, {place: _with(how, values[place], others[place]) for place in places}, reason)


def _with(how: str, figure: Decimal, other: Decimal | None) -> Decimal:
    assert other
    return abs(other).copy_sign(figure) if how == _COLUMN else figure * other if how == _TIMES else figure / other
