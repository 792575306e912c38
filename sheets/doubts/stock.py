"""What a file of stock movements may say of its prices and of what went out."""

import re
from decimal import Decimal

from figures.messages import Message
from figures.numbers import round_half_up
from figures.text import fold
from sheets.doubts.lines import COUNT, Cause, Lines
from sheets.doubts.signs import AS_WRITTEN, SIGN_CHOICES, SIGN_OUTCOMES
from sheets.doubts.wording import saying
from sheets.values.cells import shown, words_of
from sheets.values.units import measures_in

_PER = re.compile(r"price unit|unidad de precio|cantidad base|base de precio|per|por")
_WHOLE = {"costo", "cost", "valor", "value", "importe", "monto", "amount", "total"}
_EACH = {"unitario", "unit", "precio", "price", "rate", "promedio", "average", "por", "per", "u"}
_HINTS = ("devol", "trasl", "transf", "return", "venta", "sale", "merma", "ajuste", "adjust", "stamo", "loan")
_NOT_BURNT = re.compile(
    r"\b(devolucion|traslado|transferencia|transfer|return|venta|sale|merma|ajuste|adjustment|prestamo|loan)\b"
)
_DIVIDE = "divide"


def prices_of_several_units(lines: Lines) -> None:
    """A price may be that of a hundred units, or the value of the whole lot."""
    card = lines.layout.stock_card
    if card is None or card.price not in lines.columns or card.quantity not in lines.columns:
        return
    price = lines.columns[card.price]
    priced = [place for place, value in enumerate(price.values) if type(value) is Decimal]
    header = lines.header.texts[price.position]
    is_vague = words_of(header) & _WHOLE and not words_of(header) & _EACH and not measures_in(header)
    if is_vague and card.price in lines.header.by_user:
        message = Message("The column “{header}” may give the value of each lot, not its unit price.", header=header)
        cause = Cause("price_basis", message, [at for at in priced if lines.figures[at]], price.position)
        _divide(lines, card.price, cause, list(lines.figures), Message("Quantity"), default="")
    for position, _words in lines.spare():
        if _PER.fullmatch(fold(lines.header.texts[position])):
            counts, name = lines.numbers(position), lines.header.name(position)
            message = Message("The column “{header}” gives these prices for more than one unit.", header=name)
            cause = Cause("price_basis", message, [at for at in priced if (counts[at] or 1) != 1], position)
            _divide(lines, card.price, cause, counts, name, default=_DIVIDE)


def _divide(lines: Lines, key: str, cause: Cause, divisors: list[Decimal | None], by: object, default: str) -> None:
    if not cause.places:
        return
    choices = {_DIVIDE: Message("Divide them by “{header}”", header=by), AS_WRITTEN: SIGN_CHOICES[AS_WRITTEN]}
    outcomes = SIGN_OUTCOMES | {_DIVIDE: Message("They were divided by “{header}”.", header=by)}
    prices = {place: lines.columns[key].values[place] / divisors[place] for place in cause.places}
    cause = cause._replace(
        worth=round_half_up(sum((lines.figures[at] * one for at, one in prices.items()), Decimal(0)))
    )
    if (lines.ask(cause, choices, default, outcomes) if default else lines.insist(cause, choices, outcomes)) == _DIVIDE:
        lines.change(key, prices, cause.message)


def not_burnt(lines: Lines) -> None:
    card = lines.layout.stock_card
    if card is None or card.kind not in lines.columns:
        return
    kinds = lines.columns[card.kind].values
    issues = [place for place in lines.counted if kinds[place] is card.outward]
    for position, places in saying(lines, _HINTS, _NOT_BURNT, issues):
        message = Message(
            "An issue says “{text}”, so its fuel may not have been burnt.", text=shown(lines.cells(position)[places[0]])
        )
        lines.weigh(Cause("not_burnt", message, places, position), COUNT)
        return
