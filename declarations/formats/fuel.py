"""The file of fuel movements."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date

from declarations.formats.fuel_units import HEAT_UNITS, SIZES, in_one_unit
from declarations.rules.fuel import Movement, MovementKind
from declarations.rules.fuel_price import is_credible_heat_value
from figures.findings import Finding
from figures.fuels import FUEL_HEADERS, FUEL_NAMES
from figures.messages import Message
from figures.units import BTU_PER_MMBTU, FUEL_UNIT_NAMES, FuelUnit, MixedDimensionsError, require_same_dimension
from sheets import Column, Kind, Layout, Problem, ReadError, StockCard, Subject, Table, refuse

_KIND_NAMES = {
    MovementKind.OPENING: ("opening balance", "apertura", "inicial", "saldo inicial", "existencia inicial"),
    MovementKind.RECEIPT: ("purchase", "delivery", "entrada", "compra", "recepcion", "recibo", "ingreso"),
    MovementKind.ISSUE: ("consumption", "salida", "consumo"),
    MovementKind.START_ISSUE: ("start up", "arranque", "salida arranque", "consumo arranque", "consumo de arranque"),
}

MOVEMENTS = Layout(
    Message("Fuel movements"),
    (
        Column(
            "date", Kind.DATE, Message("Date"), more_aliases=("posting date", "fecha de movimiento", "fecha contable")
        ),
        Column(
            "kind",
            Kind.CHOICE,
            Message("Kind of movement"),
            aliases=(
                "tipo",
                "movimiento",
                "type",
                "movement",
                "clase",
                "entry type",
                "movement type",
                "transaction type",
            ),
            choices=MovementKind,
            choice_aliases={name: kind for kind, names in _KIND_NAMES.items() for name in names},
        ),
        Column(
            "quantity",
            Kind.DECIMAL,
            Message("Quantity"),
            ("volumen", "volume", "qty", "galones", "gallons", "barriles", "barrels", "litros", "litres"),
            units=SIZES,
            keeps_unit=True,
        ),
        Column(
            "unit_price",
            Kind.DECIMAL,
            Message("Unit price"),
            ("costo unitario", "precio", "price", "unit cost", "incoming rate", "costo unit"),
            blank=True,
            units=SIZES,
            in_dollars=True,
            keeps_unit=True,
        ),
        Column(
            "heat_value",
            Kind.DECIMAL,
            Message("Heat value"),
            ("valor calorifico",),
            required=False,
            units=HEAT_UNITS,
            keeps_unit=True,
        ),
        Column(
            "fuel_unit",
            Kind.CHOICE,
            Message("Unit of measure"),
            aliases=("medida", "uom"),
            required=False,
            choices=FuelUnit,
            choice_aliases=FUEL_UNIT_NAMES,
        ),
        Column("reference", Kind.TEXT, Message("Lot or document"), ("lote", "documento", "lot"), required=False),
    ),
    sheet_names=("combustible", "inventario", "fuel"),
    subjects=(
        Subject(Message("Fuel"), FUEL_HEADERS, FUEL_NAMES),
        Subject(Message("Plant"), ("planta", "central", "sitio", "plant", "site"), is_single=False),
    ),
    stock_card=StockCard(
        "kind",
        "quantity",
        "unit_price",
        MovementKind.OPENING,
        MovementKind.RECEIPT,
        MovementKind.ISSUE,
        dict.fromkeys(("arranque", "start"), MovementKind.START_ISSUE),
    ),
)


def movements_layout(fuel: str) -> Layout:
    """Give the movements of an inventory whose fuel is known."""
    return replace(MOVEMENTS, subjects=(replace(MOVEMENTS.subjects[0], expected=fuel), *MOVEMENTS.subjects[1:]))


@dataclass(frozen=True)
class MovementsFile:
    movements: list[Movement]
    unit: FuelUnit | None
    findings: tuple[Finding, ...]


def read_movements(table: Table, unit: FuelUnit | None = None) -> MovementsFile:
    """Read movements in `unit`, the inventory's. Without it, the file must keep to one unit or name none."""
    keys = [column.key for column in MOVEMENTS.columns]
    rows = {number: Movement(*values, table.cell(number, "quantity")) for number, *values in table.records(*keys)}  # type: ignore[call-arg]
    rows, findings = in_one_unit(table, _with_issues_positive(rows), unit)
    if unit is None and (named := sorted({movement.unit for movement in rows.values() if movement.unit})):
        if len(named) > 1:
            message = Message("The file mixes {units}. Name the unit of the result.", units=[u.symbol for u in named])
            raise ReadError(table.source_name, [table.problem(table.numbers[0], "fuel_unit", message)])
        unit = named[0]
    problems: list[Problem] = [
        table.problem(number, key, message)
        for number, movement in rows.items()
        for key, message in movement_faults(movement, unit)
    ]
    refuse(table, problems)
    return MovementsFile(list(rows.values()), unit, (*table.findings, *table.answers, *findings))


def _with_issues_positive(rows: dict[int, Movement]) -> dict[int, Movement]:
    """Some systems write all that goes out with a minus. One such row among positive ones is a slip, or a return."""
    issues = {number: one for number, one in rows.items() if not one.kind.is_lot and one.quantity}
    if any(one.quantity > 0 for one in issues.values()):
        return rows
    return rows | {number: replace(one, quantity=-one.quantity) for number, one in issues.items()}


def movement_faults(movement: Movement, unit: FuelUnit | None) -> Iterator[tuple[str, Message]]:
    """Yield each fault with the key of its column."""
    if movement.quantity < 0:
        yield "quantity", Message("A quantity cannot be negative: the kind of movement gives its direction.")
    if movement.kind.is_lot:
        if movement.unit_price is None and movement.quantity:
            yield "unit_price", Message("Opening stock and receipts need a unit price.")
        if movement.unit_price is not None and movement.unit_price < 0:
            yield "unit_price", Message("A price cannot be negative.")
        if movement.heat_value is not None and movement.heat_value <= 0 and movement.quantity:
            yield "heat_value", Message("The value must be greater than zero.")
    if movement.unit and unit:
        try:
            require_same_dimension(movement.unit, unit)
        except MixedDimensionsError as error:
            yield "fuel_unit", error.message


def entry_faults(movement: Movement, unit: FuelUnit, today: date) -> Iterator[tuple[str, Message]]:
    """Yield what a kept inventory refuses besides."""
    if movement.day > today:
        yield "date", Message("A movement cannot be dated in the future.")
    if not (movement.kind.is_lot and movement.quantity):
        return
    if unit is FuelUnit.MMBTU and movement.heat_value not in (None, BTU_PER_MMBTU):
        yield "heat_value", Message("Fuel measured in MMBtu has 1,000,000 BTU a unit. Leave this empty.")
    if unit is not FuelUnit.MMBTU and movement.heat_value is None:
        yield "heat_value", Message("Each lot needs its heat value, in BTU for each unit of fuel.")
    elif movement.heat_value and not is_credible_heat_value(movement.heat_value, movement.unit or unit):
        symbol = (movement.unit or unit).symbol
        yield "heat_value", Message("No fuel has this heat value in BTU/{unit}. Check the row's unit.", unit=symbol)
