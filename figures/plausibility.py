"""What a value can plausibly be, and the slip that would explain one that is not.

The bands are Veedor's own, and no regulation sets them. They ask a question and refuse nothing.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import NamedTuple

from figures.markets import Market
from figures.messages import Message
from figures.numbers import round_half_up
from figures.technology import Technology
from figures.units import BTU_PER_MMBTU, KWH_PER_MWH, Dimension, FuelUnit, convert_rate

IMPLAUSIBLE = "implausible_value"
"""The code of the finding that such a value leaves."""
WEIGHTY_SHARE = Decimal("0.05")
"""A finding that is worth more of the factor than this is waived by itself."""

_STYLE = Market.PANAMA.style
_PER_MWH = f"{_STYLE.currency}/MWh"


class Slip(NamedTuple):
    times: Decimal
    """What the right value was multiplied by."""
    cause: Message


class Known(NamedTuple):
    """A value that the one in question should resemble."""

    label: Message
    value: Decimal | None


def the_last(value: Decimal | None) -> Known:
    return Known(Message("the last one"), value)


@dataclass(frozen=True)
class Query:
    """A question about one value."""

    key: str
    """Which quantity of what. A reason that was given for a like value under this key answers it."""
    subject: str
    value: Decimal
    message: Message
    field: str = ""
    """Where it is typed."""


@dataclass(frozen=True)
class Band:
    label: Message
    unit: str
    low: Decimal
    high: Decimal
    usual: Decimal
    """Of several slips, the one that leads nearest to it is named."""
    far: Decimal
    """How many times a known value, or what fraction of it, is worth a question."""
    slips: Sequence[Slip]
    places: int = 2

    def holds(self, value: Decimal) -> bool:
        return self.low <= value <= self.high

    def objection(self, value: Decimal, *known: Known) -> Message | None:
        """Say why a value is implausible, and which slip would explain it."""
        near = [(it.label, it.value) for it in known if it.value and self.holds(it.value)]
        far = [(label, other) for label, other in near if self._is_far(value, other)]
        if not self.holds(value):
            fault = Message(
                "{label}: {value} is outside the plausible range, {low} to {high}.",
                label=self.label,
                value=self.shown(value),
                low=self._number(self.low),
                high=self.shown(self.high),
            )
        elif far:
            fault = Message(
                "{label}: {value} is far from {what}, {other}.",
                label=self.label,
                value=self.shown(value),
                what=far[0][0],
                other=self.shown(far[0][1]),
            )
        else:
            return None
        slip = self._likely_slip(value, next((other for _label, other in far or near), None))
        if slip is None:
            return fault
        meant = self.shown(value / slip.times)
        return Message("{fault} {cause} It would then be {meant}.", fault=fault, cause=slip.cause, meant=meant)

    def query(self, key: str, subject: str, value: Decimal | None, *known: Known, field: str = "") -> list[Query]:
        objection = None if value is None else self.objection(value, *known)
        return [Query(key, subject, value, objection, field)] if objection and value is not None else []

    def named(self, label: Message) -> "Band":
        return replace(self, label=label)

    def shown(self, value: Decimal) -> str:
        parts = (self.unit, self._number(value)) if self.unit == _STYLE.currency else (self._number(value), self.unit)
        return "\N{NO-BREAK SPACE}".join(parts).strip()

    def _number(self, value: Decimal) -> str:
        places = max(self.places, 1 - value.adjusted()) if value else 0
        return _STYLE.number(round_half_up(value, min(places, 8)).normalize(), None)

    def _is_far(self, value: Decimal, other: Decimal) -> bool:
        return value >= other * self.far or value * self.far <= other

    def _likely_slip(self, value: Decimal, known: Decimal | None) -> Slip | None:
        fitting = [
            slip
            for slip in self.slips
            if value > 0 and self.holds(meant := value / slip.times) and not (known and self._is_far(meant, known))
        ]
        return min(fitting, key=lambda slip: abs((value / slip.times / (known or self.usual)).ln()), default=None)


def _either_way(times: Decimal | int, cause: Message) -> tuple[Slip, Slip]:
    return Slip(Decimal(times), cause), Slip(1 / Decimal(times), cause)


_MARK = Message("Is the decimal mark out of place?")
_DECIMAL_MARK = tuple(slip for times in (10, 100, 1000, 10_000) for slip in _either_way(times, _MARK))
_GALLONS_IN_A_BARREL = FuelUnit.BARREL.size / FuelUnit.GALLON.size
_PER = {
    FuelUnit.GALLON: Message("Is it by the gallon?"),
    FuelUnit.BARREL: Message("Is it by the barrel?"),
    FuelUnit.LITRE: Message("Is it by the litre?"),
    FuelUnit.CUBIC_METRE: Message("Is it by the cubic metre?"),
    FuelUnit.TONNE: Message("Is it by the tonne?"),
    FuelUnit.KILOGRAM: Message("Is it by the kilogram?"),
}
_IN_KWH = Message("Is it in kWh?")
_FUEL_MISMEASURED = (
    *_either_way(FuelUnit.GALLON.size, Message("Were litres and gallons confused?")),
    *_either_way(_GALLONS_IN_A_BARREL, Message("Were barrels and gallons confused?")),
)


def _limits(*numbers: str) -> tuple[Decimal, Decimal, Decimal, Decimal]:
    low, high, usual, far = map(Decimal, numbers)
    return low, high, usual, far


_BY_THE_KWH = Slip(1 / KWH_PER_MWH, Message("Is it by the kWh?"))
OM_FACTOR = Band(Message("O&M factor"), _PER_MWH, *_limits("0.5", "40", "6", "2"), (_BY_THE_KWH, *_DECIMAL_MARK), 4)
VARIABLE_COST = Band(Message("Total variable cost"), _PER_MWH, *_limits("10", "700", "120", "2"), ())
PERFORMANCE_FACTOR = Band(
    Message("Performance factor"), "", *_limits("0.8", "1.3", "1", "1.15"), (*_FUEL_MISMEASURED, *_DECIMAL_MARK), 4
)

_HEAT_RATES = {
    Technology.COMBINED_CYCLE: _limits("5500", "11000", "7500", "1.2"),
    Technology.ENGINE: _limits("7000", "13000", "8800", "1.2"),
    Technology.GAS_TURBINE: _limits("8000", "20000", "11500", "1.2"),
    Technology.STEAM: _limits("8000", "18000", "11000", "1.2"),
}


MOST_HEAT_RATE = Decimal(50_000)
"""BTU/kWh, at any load of any technology."""


def heat_rate(technology: Technology) -> Band:
    """Give the band at base load."""
    slips = (Slip(KWH_PER_MWH, Message("Is it in BTU/MWh?")), *_FUEL_MISMEASURED, *_DECIMAL_MARK)
    return Band(Message("Heat rate at base load"), "BTU/kWh", *_HEAT_RATES[technology], slips, 0)


class _Fuels(NamedTuple):
    """The fuels that are measured alike, with their limits for one unit."""

    unit: FuelUnit
    price: tuple[Decimal, Decimal, Decimal, Decimal]
    heat_value: tuple[Decimal, Decimal, Decimal, Decimal]


_FUELS = {
    Dimension.VOLUME: _Fuels(
        FuelUnit.GALLON, _limits("0.3", "8", "2.2", "1.5"), _limits("70000", "165000", "140000", "1.15")
    ),
    Dimension.MASS: _Fuels(FuelUnit.TONNE, _limits("20", "2000", "200", "1.5"), _limits("8e6", "56e6", "27e6", "1.15")),
    Dimension.ENERGY: _Fuels(FuelUnit.MMBTU, _limits("1", "60", "9", "1.5"), _limits("9e5", "11e5", "1e6", "1.15")),
}
_GAS = _Fuels(FuelUnit.CUBIC_METRE, _limits("0.03", "2.2", "0.3", "1.5"), _limits("28000", "48000", "36000", "1.15"))


def fuel_price(unit: FuelUnit, btu_per_unit: Decimal | None = None) -> Band:
    fuels = _fuels_of(unit, btu_per_unit)
    return _per(unit, fuels.unit, Band(Message("Fuel price"), _STYLE.currency, *fuels.price, (), 4))


def associated_cost(unit: FuelUnit, btu_per_unit: Decimal | None = None) -> Band:
    """Handling a fuel may cost nothing, and never half of what the dearest one does."""
    price = fuel_price(unit, btu_per_unit)
    return replace(
        price, label=Message("Associated costs"), low=Decimal(0), high=price.high / 2, usual=price.usual / 20
    )


def heat_value(unit: FuelUnit, btu_per_unit: Decimal | None = None) -> Band:
    fuels, in_millions = _fuels_of(unit, btu_per_unit), Slip(1 / BTU_PER_MMBTU, Message("Is it in millions of BTU?"))
    return _per(unit, fuels.unit, Band(Message("Heat value"), "BTU", *fuels.heat_value, (in_millions,), 0))


def _fuels_of(unit: FuelUnit, btu_per_unit: Decimal | None) -> _Fuels:
    """Only its heat value tells a cubic metre of gas from one of a liquid."""
    is_gas = unit is FuelUnit.CUBIC_METRE and btu_per_unit is not None and btu_per_unit < _GAS.heat_value[1] * 2
    return _GAS if is_gas else _FUELS[unit.dimension]


def _per(unit: FuelUnit, stated_in: FuelUnit, band: Band) -> Band:
    low, high, usual = (convert_rate(limit, stated_in, unit) for limit in (band.low, band.high, band.usual))
    others = (Slip(it.size / unit.size, cause) for it, cause in _PER.items() if it.dimension is unit.dimension)
    slips = (*(slip for slip in others if slip.times != 1), *band.slips, *_DECIMAL_MARK)
    return replace(band, unit=f"{band.unit}/{unit.symbol}", low=low, high=high, usual=usual, slips=slips)


def generation(capacity_mw: Decimal, hours: int) -> Band:
    """Give the band of a unit's MWh over some hours. An idle year is no slip, so only a far larger change is asked."""
    most = capacity_mw * hours
    slips = (Slip(KWH_PER_MWH, _IN_KWH), Slip(1 / KWH_PER_MWH, Message("Is it in GWh?")), *_DECIMAL_MARK)
    return Band(Message("Generation"), "MWh", Decimal(0), most * Decimal("1.1"), most / 3, Decimal(100), slips)


_START_COST_PER_MW = _limits("0", "500", "40", "3")
LARGEST_UNIT_MW = Decimal(700)
"""Stands in for the capacity where a start cost is a whole technology's."""


CAPACITY = Band(
    Message("Capacity"),
    "MW",
    Decimal("0.1"),
    LARGEST_UNIT_MW,
    Decimal(30),
    Decimal(2),
    (Slip(KWH_PER_MWH, Message("Is it in kW?")), *_DECIMAL_MARK),
)


def start_cost(label: Message, capacity_mw: Decimal) -> Band:
    low, high, usual, far = _START_COST_PER_MW
    slips = (*_FUEL_MISMEASURED, *_DECIMAL_MARK)
    return Band(label, _STYLE.currency, low, high * capacity_mw, usual * capacity_mw, far, slips)


def start_fuel(label: Message, unit: FuelUnit, capacity_mw: Decimal) -> Band:
    """Give the fuel that a plausible start cost buys at a usual price. A cubic metre may be of gas."""
    cost, price = start_cost(label, capacity_mw), fuel_price(unit, _GAS.heat_value[2]).usual
    return replace(cost, unit=unit.symbol, high=round_half_up(cost.high / price, 0), usual=cost.usual / price)


def start_energy(technology: Technology, capacity_mw: Decimal) -> tuple[Band, Band]:
    """Give the bands of the MWh that a start's auxiliaries take, and of those that it delivers."""
    is_slow = technology in (Technology.STEAM, Technology.COMBINED_CYCLE)
    hours = 24 if is_slow else 2
    taken = generation(capacity_mw / 10, hours)
    return replace(taken, usual=taken.high / 20), generation(capacity_mw, hours)


def stock_heat(capacity_mw: Decimal) -> Decimal:
    """Give the most BTU that a plant would store: what it could burn in two years at the worst heat rate."""
    return capacity_mw * 2 * 8760 * KWH_PER_MWH * max(limits[1] for limits in _HEAT_RATES.values())
