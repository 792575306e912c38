"""Valuing a fuel inventory (MCV.3.2; MCV.4.2 in 2012)."""

from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal, localcontext
from itertools import groupby

from figures.markets import Market
from figures.messages import LabelledEnum, Message
from figures.numbers import round_half_up
from figures.units import FuelUnit, convert_quantity

# A share of a lot is cut here and the lot keeps the rest, so value in = value out + stock holds exactly.
_SHARE_PLACES = 12
_WORKING_DIGITS = 60
_ZERO = Decimal(0)


class Method(LabelledEnum):
    FIFO = "fifo", Message("First in, first out")
    MOVING_AVERAGE = "moving_average", Message("Moving weighted average")
    PERIODIC_AVERAGE = "periodic_average", Message("Periodic weighted average")


class MovementKind(LabelledEnum):
    """In the order that one day's movements are valued."""

    OPENING = "opening", Message("Opening stock")
    RECEIPT = "receipt", Message("Fuel received")
    START_ISSUE = "start_issue", Message("Issued for start-up")
    ISSUE = "issue", Message("Issued for generation")

    @property
    def is_lot(self) -> bool:
        return self in (MovementKind.OPENING, MovementKind.RECEIPT)


_DAY_ORDER = {kind: position for position, kind in enumerate(MovementKind)}


@dataclass(frozen=True, slots=True)
class Movement:
    day: date
    kind: MovementKind
    quantity: Decimal
    unit_price: Decimal | None = None
    heat_value: Decimal | None = None
    unit: FuelUnit | None = None
    """What the quantity, price and heat value are measured in. None means the inventory's own unit."""
    reference: str = ""
    cell: str = ""
    key: int | None = None
    """Lets the caller find its own record of the movement."""


@dataclass(frozen=True, slots=True)
class Line:
    """A valued movement and the stock after it, in the inventory's unit."""

    movement: Movement
    method: Method
    quantity: Decimal
    value: Decimal
    heat_value: Decimal | None
    stock_quantity: Decimal
    stock_value: Decimal | None
    """None inside a period of the periodic average, which values stock only at the period's close."""
    stock_heat_value: Decimal | None

    @property
    def unit_price(self) -> Decimal | None:
        return self.value / self.quantity if self.quantity else None


@dataclass(frozen=True)
class Valuation:
    lines: tuple[Line, ...]
    next_price: Decimal | None
    """What the next unit to leave would cost. None when the stock is empty."""


class NegativeStockError(ValueError):
    def __init__(self, movement: Movement, wanted: Decimal, held: Decimal) -> None:
        self.movement = movement
        self.message = Message(
            "On {day} an issue of {wanted} exceeds the stock of {held}. Stock cannot be negative.",
            day=movement.day,
            wanted=Market.PANAMA.style.number(_shortened(wanted, 6), None),
            held=Market.PANAMA.style.number(_shortened(held, 6), None),
        )
        super().__init__(self.message)


def value_movements(
    movements: Iterable[Movement],
    method: Method,
    unit: FuelUnit | None = None,
    *,
    changes: Sequence[tuple[date, Method]] = (),
    monthly: bool = False,
) -> Valuation:
    """Value the movements. `changes` are later methods by first day. A periodic average spans all, or each month."""

    def period_of(movement: Movement) -> tuple[Method, date | None]:
        in_force = max((change for change in changes if change[0] <= movement.day), default=(None, method))[1]
        return in_force, movement.day.replace(day=1) if monthly else None

    with localcontext(prec=_WORKING_DIGITS):
        stock = _Stock(unit)
        lines: list[Line] = []
        for (in_force, _), period in groupby(stock.in_order(movements), period_of):
            lines.extend(stock.value_period(list(period), in_force))
        return Valuation(tuple(lines), stock.next_price())


def _shortened(value: Decimal, places: int = _SHARE_PLACES) -> Decimal:
    """Round to at most `places` decimals, with no zeros added."""
    rounded = round_half_up(value, places)
    return value if rounded == value else rounded


@dataclass(slots=True)
class _Lot:
    size: Decimal
    value: Decimal


class _Stock:
    """Sizes are in the dimension's base unit, in which every unit is a finite decimal."""

    def __init__(self, unit: FuelUnit | None) -> None:
        self.unit = unit
        self.unit_size = unit.size if unit else Decimal(1)
        self.lots: deque[_Lot] = deque()
        self.size = _ZERO
        self.value = _ZERO
        self.heat: Decimal | None = _ZERO

    def in_order(self, movements: Iterable[Movement]) -> list[Movement]:
        # A day's lots keep the order given. Its issues go by size, so that row order cannot move a rounding.
        return sorted(
            movements, key=lambda m: (m.day, _DAY_ORDER[m.kind], _ZERO if m.kind.is_lot else self._size_of(m))
        )

    def value_period(self, period: list[Movement], method: Method) -> Iterator[Line]:
        periodic = method is Method.PERIODIC_AVERAGE
        if periodic:
            self.lots.extend(self._lot_of(m) for m in period if m.kind.is_lot and m.quantity)
        for position, movement in enumerate(period, 1):
            if movement.kind.is_lot:
                value, heat_value = self._receive(movement, pooled_already=periodic)
            else:
                value, heat_value = self._issue(movement, averaged=method is not Method.FIFO), None
            yield Line(
                movement,
                method,
                self._in_own_unit(movement),
                value,
                heat_value,
                self._quantity(self.size),
                self.value if not periodic or position == len(period) else None,
                self._per_unit(self.heat, self.size),
            )
        if method is not Method.FIFO:
            self._pool()

    def next_price(self) -> Decimal | None:
        return self._per_unit(self.lots[0].value, self.lots[0].size) if self.lots else None

    def _receive(self, movement: Movement, *, pooled_already: bool) -> tuple[Decimal, Decimal | None]:
        lot = self._lot_of(movement)
        if not lot.size:
            return _ZERO, None
        if not pooled_already:
            self.lots.append(lot)
        heat = None if movement.heat_value is None else movement.quantity * movement.heat_value
        self.heat = None if heat is None or self.heat is None else self.heat + heat
        self.size += lot.size
        self.value += lot.value
        return lot.value, self._per_unit(heat, lot.size)

    def _issue(self, movement: Movement, *, averaged: bool) -> Decimal:
        wanted = self._size_of(movement)
        if wanted > self.size:
            raise NegativeStockError(movement, self._in_own_unit(movement), self._quantity(self.size))
        if averaged:
            self._pool()
        cost = self._draw(wanted)
        # Fuel mixes in the tank whatever the accounts say, so what stays keeps the blend's heat value.
        if wanted == self.size:
            self.heat = _ZERO
        elif self.heat is not None:
            self.heat = self.heat * (self.size - wanted) / self.size
        self.size -= wanted
        self.value -= cost
        return cost

    def _draw(self, wanted: Decimal) -> Decimal:
        cost = _ZERO
        while wanted:
            lot = self.lots[0]
            taken = min(wanted, lot.size)
            share = lot.value if taken == lot.size else _shortened(lot.value * taken / lot.size)
            lot.size -= taken
            lot.value -= share
            wanted -= taken
            cost += share
            if not lot.size:
                self.lots.popleft()
        return cost

    def _pool(self) -> None:
        if len(self.lots) > 1:
            size = sum((lot.size for lot in self.lots), _ZERO)
            self.lots = deque([_Lot(size, sum((lot.value for lot in self.lots), _ZERO))])

    def _lot_of(self, movement: Movement) -> _Lot:
        if movement.unit_price is None and movement.quantity:
            raise ValueError(f"The lot of {movement.day} has no price.")
        return _Lot(self._size_of(movement), movement.quantity * (movement.unit_price or _ZERO))

    def _size_of(self, movement: Movement) -> Decimal:
        if movement.unit and not self.unit:
            raise ValueError("Movements that name their unit need an inventory that names its own.")
        return movement.quantity * (movement.unit.size if movement.unit else self.unit_size)

    def _in_own_unit(self, movement: Movement) -> Decimal:
        if movement.unit and self.unit:
            return _shortened(convert_quantity(movement.quantity, movement.unit, self.unit))
        return movement.quantity

    def _quantity(self, size: Decimal) -> Decimal:
        return _shortened(size / self.unit_size)

    def _per_unit(self, total: Decimal | None, size: Decimal) -> Decimal | None:
        return _shortened(total * self.unit_size / size) if total is not None and size else None
