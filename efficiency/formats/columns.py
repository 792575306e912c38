"""Columns that several files share, and the checks on their signs."""

from collections.abc import Iterator
from decimal import Decimal

from efficiency.rules.loads import Load
from figures.messages import Message
from figures.units import FUEL_UNIT_NAMES, FuelUnit, convert_quantity
from sheets import Column, Kind, Problem, Table

ENERGY_UNITS = {"MWh": Decimal(1), "kWh": Decimal("0.001"), "GWh": Decimal(1000)}

LOAD = Column(
    "load",
    Kind.CHOICE,
    Message("Kind of load"),
    aliases=("carga", "punto de carga", "load point"),
    choices=Load,
    choice_aliases={
        "cero": Load.ZERO,
        "vacio": Load.ZERO,
        "minima": Load.MINIMUM,
        "intermedia": Load.INTERMEDIATE,
        "maxima": Load.MAXIMUM,
        "emergencia": Load.EMERGENCY,
    },
)


def fuel_units(target: FuelUnit) -> dict[str, Decimal]:
    """Give the units that a header may name for a quantity of this fuel: those of its own dimension."""
    alike = {name: unit for name, unit in FUEL_UNIT_NAMES.items() if unit.dimension is target.dimension}
    return {name: convert_quantity(Decimal(1), unit, target) for name, unit in alike.items()}


def heat_value_column(fuel_unit: FuelUnit, *, required: bool) -> Column:
    units = {f"BTU/{name}": 1 / size for name, size in fuel_units(fuel_unit).items()}
    label = Message("Heat value")
    return Column("heat_value", Kind.DECIMAL, label, aliases=("poder calorifico",), required=required, units=units)


def not_positive(table: Table, *keys: str) -> Iterator[Problem]:
    for key in keys:
        for number, value in table.records(key):
            if value is not None and value <= 0:
                yield table.problem(number, key, Message("{value} must be greater than zero here.", value=value))
