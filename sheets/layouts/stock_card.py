"""A stock card: what came in, what went out and what is left, each in columns of its own."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any

from figures.findings import Finding, Severity
from figures.messages import LabelledEnum, Message
from figures.numbers import plain, round_half_up
from figures.text import fold
from sheets.headers import Header, HeaderMatcher
from sheets.layout import Kind, StockCard
from sheets.layouts.building import Piece, with_columns
from sheets.rows.labels import label_of
from sheets.rows.shape import WORD
from sheets.values.cells import has_no_value, text_of, words_of
from sheets.values.numbers import figures_among
from sheets.values.units import BALANCE_WORDS, factor_of

_IN, _OUT, _LEFT = "in", "out", "left"
_SIDES = {
    _LEFT: {"saldo", "saldos", "existencia", "existencias", "balance", "stock", "inventario", "hand", "closing"},
    _OUT: {
        *("salida", "salidas", "egreso", "egresos", "consumo", "consumos", "consumido", "despacho", "despachos"),
        *("out", "outward", "outwards", "issue", "issues", "issued", "used", "usage", "consumption", "consumed"),
    },
    _IN: {
        *("entrada", "entradas", "ingreso", "ingresos", "compra", "compras", "recibido", "recibos", "recepcion"),
        *("recepciones", "in", "inward", "inwards", "receipt", "receipts", "received", "purchases", "deliveries"),
    },
}
_PRICE_WORDS = {"unitario", "unit", "precio", "price", "rate", "promedio", "average", "cu", "pu", "vu", "u"}
_VALUE_WORDS = {"total", "valor", "importe", "monto", "value", "amount", "costo", "cost", "ct", "vt"}
_OPENING = re.compile(r"\b(inicial|anterior|apertura|opening|beginning|initial|forward)\b")


@dataclass
class _Side:
    quantities: list[int] = field(default_factory=list)
    price: int | None = None
    value: int | None = None


def movements_from_stock_card(header: Header, matcher: HeaderMatcher) -> Header | None:
    card = matcher.layout.stock_card
    if card is None or (card.kind in header.candidates and len(header.candidates.get(card.quantity, ())) == 1):
        return None
    top, grid = header.first_row, header.grid
    for first, last in ((top, top + 1), (top - 1, top), (top, top)):
        if first >= 0 and last < len(grid.rows) and (first == last or _is_lower_tier(grid.rows[last])):
            tiers = matcher.header_at(grid, first, last)
            sides = _sides(tiers, card)
            if sides[_IN].quantities and sides[_OUT].quantities:
                return _Card(tiers, matcher, card, sides).movements()
    return None


def _is_lower_tier(row: list[Any]) -> bool:
    texts = [text for text in map(text_of, row) if text]
    return len(texts) > 1 and not any(text[0].isdigit() for text in texts)


def _sides(header: Header, card: StockCard) -> dict[str, _Side]:
    """A side's name may stand once, over its quantity, its price and its value."""
    rows, sides, group = header.grid.rows, {side: _Side() for side in _SIDES}, ""
    own = {positions[0] for key, positions in header.candidates.items() if key not in (card.quantity, card.price)}
    for position in range(len(header.texts)):
        upper, lower = (text_of(rows[index][position]) for index in (header.first_row, header.last_row))
        group = upper or (group if lower and header.first_row < header.last_row else "")
        words = words_of(re.sub(r"\(.*?\)", " ", f"{group} {lower}"))
        side = next((sides[side] for side, names in _SIDES.items() if words & names), None)
        if side is None or position in own or position in header.declined:
            continue
        if words & _PRICE_WORDS:
            side.price = position
        elif words & _VALUE_WORDS:
            side.value = position
        else:
            side.quantities.append(position)
    return sides


class _Card:
    def __init__(self, header: Header, matcher: HeaderMatcher, card: StockCard, sides: dict[str, _Side]) -> None:
        self.header, self.matcher, self.card, self.sides = header, matcher, card, sides
        self.rows, self.start = header.grid.rows, header.last_row + 1
        # Beside "Existencia", "Saldo" is what the stock is worth.
        in_kind = [at for at in sides[_LEFT].quantities if not words_of(header.texts[at]) & BALANCE_WORDS]
        self.left = next(iter((in_kind or sides[_LEFT].quantities)[-1:]), None)
        positions = (at for side in sides.values() for at in (*side.quantities, side.price, side.value))
        self.used = [at for at in positions if at is not None]
        self.price = next((at for at in header.candidates.get(card.price, ()) if at not in self.used), None)
        cells = [row[at] for at in self.used for row in self.rows]
        figures, height = figures_among(cells, matcher.options.decimal), len(self.rows)
        self.figures = {at: figures[place * height : (place + 1) * height] for place, at in enumerate(self.used)}
        self.opening = None if self.left is None else self._opening_row(self.figures[self.left])

    def movements(self) -> Header:
        card, header, width = self.card, self.header, len(self.rows[0])
        flows = [(side, at) for side in (_IN, _OUT) for at in self.sides[side].quantities]
        pieces: list[Piece] = []
        for side, position in [*flows, *([(_LEFT, self.left)] if self.left is not None else [])]:
            rows = [[*row, "", "", ""] if not pieces else [""] * (width + 3) for row in self.rows[: self.start]]
            rows += self._lines(side, position)
            price = self._price_column(side)
            pieces.append(
                Piece(header.grid, rows, {width: position, width + 1: position, width + 2: price or position})
            )
        name, price = " / ".join(header.texts[at] for _side, at in flows), self._price_column(_IN)
        names = {card.kind: name, card.quantity: name, card.price: "" if price is None else header.texts[price]}
        kind = header.candidates.get(card.kind, [])
        consumed = {*self.used, *kind, *([] if self.price is None else [self.price])}
        step = Message("The stock card's columns were read as receipts and issues.")
        lines = with_columns(header, pieces, names, consumed, step)
        lines.units[width + 1] = self._unit([at for _side, at in flows], card.quantity)
        lines.units[width + 2] = "" if price in (None, self.sides[_IN].value) else self._unit([price or 0], card.price)
        lines.findings += list(self._unequal_balances(flows))[:1]
        return lines

    def _price_column(self, side: str) -> int | None:
        own = self.sides[side]
        return next((at for at in (own.price, self.price, own.value) if at is not None), None)

    def _unit(self, positions: list[int], key: str) -> str:
        column, texts = self.matcher.columns[key], [self.header.texts[at] for at in positions]
        units = [unit for text in texts for unit in re.findall(r"\((.*?)\)", text)]
        units = units or [text.split()[-1] for text in texts if text and factor_of(text.split()[-1], column)]
        return " ".join(dict.fromkeys(units))

    def _lines(self, side: str, position: int) -> Iterator[list[Any]]:
        figures = [figure for figure in self.figures[position][self.start :] if figure]
        is_signed = side == _OUT and bool(figures) and max(figures) < 0
        for index in range(self.start, len(self.rows)):
            row, quantity = self.rows[index], self.figures[position][index]
            is_header = any(row[position] == self.rows[at][position] for at in range(self.header.first_row, self.start))
            is_blank = has_no_value(row[position]) or quantity == 0 or is_header
            if is_blank or (side == _LEFT and index != self.opening) or self._is_total(row):
                yield [""] * (len(row) + 3)
                continue
            others = ["" if at in self.used else cell for at, cell in enumerate(row)]
            cell = float(-quantity) if is_signed and quantity else row[position]
            yield [*others, self._kind(side, position, row).value, cell, self._price(side, index, quantity)]

    def _is_total(self, row: list[Any]) -> bool:
        labels = [label for cell in row if isinstance(cell, str) and (label := label_of(cell))]
        is_dated = any(re.search(r"\d", text_of(row[at])) for at in self._dates())
        return any(not label.is_opening and (label.is_balance or not is_dated) for label in labels)

    def _dates(self) -> list[int]:
        keys = [column.key for column in self.matcher.layout.columns if column.kind is Kind.DATE]
        return [at for key in keys for at in self.header.candidates.get(key, ())]

    def _opening_row(self, stocks: list[Decimal | None]) -> int | None:
        """The first row with a stock, if nothing came in or went out on it."""
        index = next((index for index in range(self.start, len(self.rows)) if stocks[index] is not None), None)
        moves = (*self.sides[_IN].quantities, *self.sides[_OUT].quantities)
        return None if index is None or any(self.figures[at][index] for at in moves) else index

    def _kind(self, side: str, position: int, row: list[Any]) -> LabelledEnum:
        words = fold(" ".join(cell for cell in row if isinstance(cell, str) and WORD.search(cell)))
        if side == _OUT:
            said = f"{fold(self.header.texts[position])} {words}"
            others = self.card.other_outward.items()
            return next((kind for word, kind in others if re.search(rf"\b{word}", said)), self.card.outward)
        return self.card.opening if side == _LEFT or _OPENING.search(words) else self.card.inward

    def _price(self, side: str, index: int, quantity: Decimal | None) -> Any:
        """What goes out is valued by the inventory's method, whatever the card says."""
        own = self.sides[side]
        others = (self.sides[_IN].price,) if side == _LEFT else ()
        cells = (self.rows[index][at] for at in (own.price, self.price, *others) if at is not None and side != _OUT)
        if (price := next((cell for cell in cells if not has_no_value(cell)), None)) is not None:
            return price
        value = None if own.value is None or side == _OUT else self.figures[own.value][index]
        return float(value / quantity) if value and quantity else ""

    def _unequal_balances(self, flows: list[tuple[str, int]]) -> Iterator[Finding]:
        if self.left is None:
            return
        stock = Decimal(0)
        for index in range(self.start, len(self.rows)):
            if self._is_total(self.rows[index]):
                continue
            stated = self.figures[self.left][index]
            for side, position in flows:
                quantity = self.figures[position][index] or Decimal(0)
                stock += quantity if side == _IN else -abs(quantity)
            if stated is not None and index != self.opening and round_half_up(stated) != round_half_up(stock):
                message = Message(
                    "The card's stock is {stated}, but its movements leave {expected}. The movements were used.",
                    stated=plain(stated),
                    expected=plain(stock),
                )
                yield Finding(
                    "balance_mismatch", Severity.WARNING, "", message, self.header.grid.cell(index, self.left)
                )
            stock = stock if stated is None else stated
