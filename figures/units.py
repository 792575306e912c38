"""The units that fuel is measured in. Conversions use the defining factors and never cross dimensions."""

from decimal import Decimal

from figures.messages import LabelledEnum, Message
from figures.text import fold

BTU_PER_MMBTU = Decimal(1_000_000)
KWH_PER_MWH = Decimal(1000)


class Dimension(LabelledEnum):
    VOLUME = "volume", Message("volume")
    MASS = "mass", Message("mass")
    ENERGY = "energy", Message("energy")


class FuelUnit(LabelledEnum):
    GALLON = "gallon", Message("US gallon")
    BARREL = "barrel", Message("Barrel (42 gallons)")
    LITRE = "litre", Message("Litre")
    CUBIC_METRE = "m3", Message("Cubic metre")
    TONNE = "tonne", Message("Tonne (1,000 kg)")
    SHORT_TON = "short_ton", Message("Short ton (2,000 lb)")
    KILOGRAM = "kg", Message("Kilogram")
    MMBTU = "mmbtu", Message("Million BTU")

    @property
    def dimension(self) -> Dimension:
        return _DEFINITIONS[self][0]

    @property
    def size(self) -> Decimal:
        """In litres, kilograms or MMBtu. Each is a finite decimal, so sums across units stay exact."""
        return _DEFINITIONS[self][1]

    @property
    def symbol(self) -> str:
        return _DEFINITIONS[self][2]


_LITRES_PER_GALLON = Decimal("3.785411784")
_KILOGRAMS_PER_POUND = Decimal("0.45359237")

_DEFINITIONS = {
    FuelUnit.GALLON: (Dimension.VOLUME, _LITRES_PER_GALLON, "gal"),
    FuelUnit.BARREL: (Dimension.VOLUME, 42 * _LITRES_PER_GALLON, "bbl"),
    FuelUnit.LITRE: (Dimension.VOLUME, Decimal(1), "L"),
    FuelUnit.CUBIC_METRE: (Dimension.VOLUME, Decimal(1000), "m³"),
    FuelUnit.TONNE: (Dimension.MASS, Decimal(1000), "t"),
    FuelUnit.SHORT_TON: (Dimension.MASS, 2000 * _KILOGRAMS_PER_POUND, "sh tn"),
    FuelUnit.KILOGRAM: (Dimension.MASS, Decimal(1), "kg"),
    FuelUnit.MMBTU: (Dimension.ENERGY, Decimal(1), "MMBtu"),
}

# A bare "ton" is left out: it means a tonne to some suppliers and a short ton to others.
_OTHER_NAMES = {
    FuelUnit.GALLON: ("gallons", "us gallon", "gals", "gl", "gls", "gln", "glns", "galon", "galones"),
    FuelUnit.BARREL: ("barrels", "bbls", "bl", "bls", "barril", "barriles"),
    FuelUnit.LITRE: ("litres", "liter", "liters", "litro", "litros", "lt", "lts", "ltr"),
    FuelUnit.CUBIC_METRE: ("cubic metre", "cubic metres", "cubic meter", "metro cubico", "metros cubicos"),
    FuelUnit.TONNE: ("tonnes", "metric ton", "tm", "tonelada", "toneladas", "tonelada metrica", "toneladas metricas"),
    FuelUnit.SHORT_TON: ("short tons", "tonelada corta", "toneladas cortas"),
    FuelUnit.KILOGRAM: ("kilogram", "kilograms", "kilogramo", "kilogramos"),
    FuelUnit.MMBTU: ("mm btu", "million btu", "millon de btu", "millones de btu"),
}

FUEL_UNIT_NAMES = {fold(name): unit for unit in FuelUnit for name in (unit.value, unit.symbol, *_OTHER_NAMES[unit])}
"""What people call each unit, folded."""


class MixedDimensionsError(ValueError):
    """Such a conversion needs a density or a heat value, which a unit does not have."""

    def __init__(self, source: FuelUnit, target: FuelUnit) -> None:
        self.message = Message(
            "{source} measures {source_dimension} and cannot be converted to {target}, which measures {dimension}.",
            source=source.symbol,
            source_dimension=source.dimension,
            target=target.symbol,
            dimension=target.dimension,
        )
        super().__init__(self.message)


def require_same_dimension(source: FuelUnit, target: FuelUnit) -> None:
    if source.dimension is not target.dimension:
        raise MixedDimensionsError(source, target)


def convert_quantity(quantity: Decimal, source: FuelUnit, target: FuelUnit) -> Decimal:
    require_same_dimension(source, target)
    return quantity if source is target else quantity * source.size / target.size


def convert_rate(rate: Decimal, source: FuelUnit, target: FuelUnit) -> Decimal:
    """A price or heat value per `source`, restated per `target`."""
    require_same_dimension(source, target)
    return convert_quantity(rate, target, source)
