"""How a sheet of the workbook is described, and the columns that several share."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from functools import cached_property
from typing import Any

from figures.messages import LabelledEnum, Message
from figures.units import FUEL_UNIT_NAMES, FuelUnit
from sheets import Column, Kind, Layout
from takeover.formats.choices import Answer, other_names


@dataclass(frozen=True, eq=False)
class SheetForm:
    key: str
    """Public: it names the sheet in a file, and in the counts."""
    name: Message
    help: Message
    columns: tuple[Column, ...]
    examples: Sequence[Mapping[str, Any]]
    """Each has something plainly invented, so that no real row equals it."""
    other_names: tuple[str, ...] = ()
    positive: tuple[str, ...] = ()
    """Any other figure may be zero too, unless it is `signed`."""
    signed: tuple[str, ...] = ()

    @cached_property
    def layout(self) -> Layout:
        return Layout(self.name, self.columns, (self.key, *self.other_names), may_be_empty=True, is_register=True)


def text(key: str, label: Message, *aliases: str) -> Column:
    return Column(key, Kind.TEXT, label, aliases)


def day(key: str, label: Message, *aliases: str) -> Column:
    return Column(key, Kind.DATE, label, aliases)


def whole(key: str, label: Message, *aliases: str) -> Column:
    return Column(key, Kind.INTEGER, label, aliases)


def number(key: str, label: Message, *aliases: str, **more: Any) -> Column:
    return Column(key, Kind.DECIMAL, label, aliases, **more)


def choice(key: str, label: Message, choices: type[LabelledEnum], *aliases: str) -> Column:
    names: Mapping[str, LabelledEnum] = FUEL_UNIT_NAMES if choices is FuelUnit else other_names(choices)
    return Column(key, Kind.CHOICE, label, aliases, choices=choices, choice_aliases=names)


def optional(column: Column) -> Column:
    return replace(column, required=False)


POWER_UNITS = {"MW": Decimal(1), "kW": Decimal("0.001")}
PER_MWH_UNITS = {"MWh": Decimal(1), "kWh": Decimal(1000)}

AGENT = text("agent", Message("Agent"), "empresa", "generador", "company", "owner", "propietario")
PLANT = text("plant", Message("Plant"), "planta", "central")
UNIT = text("unit", Message("Unit"), "code", "codigo", "codigo de unidad", "unit code")
FUEL = text("fuel", Message("Fuel"))
CONFIGURATION = optional(text("configuration", Message("Configuration")))
CAPACITY = number("mw", Message("Capacity (MW)"), "capacidad", "capacity", "potencia", units=POWER_UNITS)
VALID_FROM = day("valid_from", Message("In force from"), "vigente desde", "rige desde", "vigencia", "desde", "from")
REFERENCE = text("reference", Message("Approving letter"), "referencia", "nota", "letter", "oficio", "carta")
SOURCE = text("reference", Message("Source"), "referencia", "nota")
WITHDRAW = optional(choice("withdraw", Message("Withdraw this row"), Answer, "retirar"))

OF_A_UNIT = (optional(AGENT), PLANT, UNIT)
OF_A_CURVE = (*OF_A_UNIT, CONFIGURATION, FUEL)
OF_A_STOCK = (optional(AGENT), PLANT, FUEL)

EXAMPLE_AGENT, EXAMPLE_FUEL, EXAMPLE_LETTER = "EJEMPLO", "Combustible de ejemplo", "NOTA-EJEMPLO-001"
EXAMPLE_DAY = date(2024, 6, 15)
EXAMPLE_PLANT = {"agent": EXAMPLE_AGENT, "plant": "Central de Ejemplo"}
EXAMPLE_UNIT = EXAMPLE_PLANT | {"unit": "M1"}
