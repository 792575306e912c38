"""What an agent declares for one unit each week (MCV.8.4; MCV.9.4 in 2012)."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import Decimal

from efficiency.rules.manoeuvres import Manoeuvre
from figures.editions import Edition
from figures.markets import Market
from figures.messages import LabelledEnum, Message
from figures.technology import Technology
from figures.trace import Figure
from figures.units import FuelUnit

STYLE = Market.PANAMA.style
PER_MWH = f"{STYLE.currency}/MWh"


class Item(LabelledEnum):
    """The form's single values. Each code is also a field of `Declaration`."""

    FUEL_PRICE = "fuel_price", Message("Fuel price")
    HEAT_VALUE = "heat_value", Message("Heat value")
    ASSOCIATED_COST = "associated_cost", Message("Associated costs")
    OM_FACTOR = "om_factor", Message("O&M factor")
    MARGINAL_COST = "marginal_cost", Message("System marginal cost")
    CIM = "cim", Message("Incremental maintenance cost (CIM)")
    PERFORMANCE_FACTOR = "performance_factor", Message("Performance factor")
    NO_LOAD_HEAT_INPUT = "no_load_heat_input", Message("Heat input at zero load")

    def unit(self, fuel_symbol: str) -> str:
        return _FORMS[self][0].format(money=STYLE.currency, fuel=fuel_symbol)

    @property
    def places(self) -> int:
        """Give the decimals to which the form is prefilled and compared."""
        return _FORMS[self][1]


_FORMS = {
    Item.FUEL_PRICE: ("{money}/{fuel}", 6),
    Item.HEAT_VALUE: ("BTU/{fuel}", 2),
    Item.ASSOCIATED_COST: ("{money}/{fuel}", 6),
    Item.OM_FACTOR: ("{money}/MWh", 4),
    Item.MARGINAL_COST: ("{money}/MWh", 2),
    Item.CIM: ("{money}", 2),
    Item.PERFORMANCE_FACTOR: ("", 4),
    Item.NO_LOAD_HEAT_INPUT: ("MMBtu/h", 3),
}


@dataclass(frozen=True)
class Point:
    mw: Decimal
    heat_rate: Decimal | None
    """BTU/kWh. Zero load has none."""
    incremental: Decimal | None = None
    """The accepted curve's derivative here, in BTU/kWh."""


@dataclass(frozen=True)
class Consumption:
    """What one start, stop or spell of banking uses."""

    fuel: Decimal
    auxiliary_mwh: Decimal = Decimal(0)
    net_generation_mwh: Decimal = Decimal(0)
    hours: Decimal | None = None


@dataclass(frozen=True)
class Declaration:
    technology: Technology
    edition: Edition
    fuel_price: Decimal
    associated_cost: Decimal
    heat_value: Decimal
    om_factor: Decimal
    points: tuple[Point, ...]
    marginal_cost: Decimal = Decimal(0)
    manoeuvres: Mapping[Manoeuvre, Consumption] = field(default_factory=dict)
    cim: Decimal = Decimal(0)
    cim_approved: bool = True
    performance_factor: Decimal | None = None
    no_load_heat_input: Decimal | None = None
    fuel_unit: FuelUnit | None = None

    @property
    def fuel_symbol(self) -> str:
        return self.fuel_unit.symbol if self.fuel_unit else "u"

    def value(self, item: Item) -> Decimal | None:
        value: Decimal | None = getattr(self, item.value)
        return value

    def figure(self, item: Item) -> Figure:
        return Figure(item.label, self.value(item), item.unit(self.fuel_symbol), item.places)
