"""The readings workbook: the blank form that a protocol generates, and the same form filled in."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

from efficiency.formats.columns import ENERGY_UNITS, LOAD, fuel_units, heat_value_column, not_positive
from efficiency.formats.points import TESTED
from efficiency.rules.loads import Load
from efficiency.rules.readings import READING_MINUTES, Reading, misplaced
from figures.messages import Message
from figures.units import FuelUnit
from sheets import Column, Kind, Layout, Problem, ReadError, Sheet, Table, write_xlsx

ONE_METER_ONLY = Message("Give both meters, or leave both empty if the reading was not taken.")


@dataclass(frozen=True)
class ReadingsFile:
    readings: list[Reading]
    heat_value: Decimal | None


def readings_layout(fuel_unit: FuelUnit) -> Layout:
    return Layout(
        Message("Meter readings"),
        (
            Column("point", Kind.INTEGER, Message("Point"), aliases=("punto",)),
            LOAD,
            Column("minute", Kind.INTEGER, Message("Minute"), aliases=("minuto",)),
            Column("fuel_meter", Kind.DECIMAL, Message("Fuel meter"), blank=True, units=fuel_units(fuel_unit)),
            Column("energy_meter", Kind.DECIMAL, Message("Net energy meter"), blank=True, units=ENERGY_UNITS),
            heat_value_column(fuel_unit, required=False),
        ),
        subjects=TESTED,
    )


def blank_workbook(title: str, loads: Sequence[Load], fuel_unit: FuelUnit) -> bytes:
    rows = [(point, load, minute) for point, load in enumerate(loads, 1) for minute in READING_MINUTES]
    instructions = Message("Write each meter's cumulative reading. Write the laboratory's heat value once.")
    sheet = Sheet.for_layout(readings_layout(fuel_unit), rows, [title, instructions])
    units = (fuel_unit.symbol, "MWh", f"BTU/{fuel_unit.symbol}")
    with_units = [f"{header} ({unit})" for header, unit in zip(sheet.headers[3:], units, strict=True)]
    return write_xlsx([replace(sheet, headers=[*sheet.headers[:3], *with_units])])


def readings_from(table: Table) -> ReadingsFile:
    """A line with both meters empty is a reading that was not taken: the checks report it as a gap."""
    problems = [*not_positive(table, "heat_value"), *_second_heat_values(table)]
    readings, numbers = [], []
    for number, point, load, minute, fuel, energy in table.records(
        "point", "load", "minute", "fuel_meter", "energy_meter"
    ):
        if fuel is not None and energy is not None:
            cells = table.cell(number, "fuel_meter"), table.cell(number, "energy_meter")
            readings.append(Reading(point, load, minute, fuel, energy, *cells))
            numbers.append(number)
        elif fuel is not None or energy is not None:
            problems.append(table.problem(number, "fuel_meter" if fuel is None else "energy_meter", ONE_METER_ONLY))
    problems += [table.problem(numbers[index], key, message) for index, key, message in misplaced(readings)]
    if not readings and not problems:
        problems.append(Problem(Message("The form has no readings."), table.cell(table.numbers[0], "fuel_meter")))
    if problems:
        raise ReadError(table.source_name, problems, table.reading)
    return ReadingsFile(readings, next(filter(None, table.columns["heat_value"]), None))


def _second_heat_values(table: Table) -> Iterator[Problem]:
    given = [(number, value) for number, value in table.records("heat_value") if value is not None]
    for number, value in given:
        if value != given[0][1]:
            message = Message("A test has one heat value, and {first} was given above.", first=given[0][1])
            yield table.problem(number, "heat_value", message)
