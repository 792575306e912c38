"""A file may give its quantities in one unit, and its prices or heat values by another."""

from dataclasses import replace
from decimal import Decimal

from declarations.rules.fuel import Movement
from declarations.rules.fuel_price import is_credible_heat_value
from figures.findings import Finding, Severity
from figures.messages import Message
from figures.text import fold
from figures.units import BTU_PER_MMBTU, FUEL_UNIT_NAMES, FuelUnit, MixedDimensionsError, convert_rate
from sheets import Problem, Table, refuse

_ENERGIES = {"BTU": Decimal(1), "MMBtu": BTU_PER_MMBTU}
_HEAT = {f"{energy}/{name}": (btu, unit) for energy, btu in _ENERGIES.items() for name, unit in FUEL_UNIT_NAMES.items()}

SIZES = {fold(unit.symbol): unit.size for unit in FuelUnit} | {
    name: unit.size for name, unit in FUEL_UNIT_NAMES.items()
}
HEAT_UNITS = {name: btu / unit.size for name, (btu, unit) in _HEAT.items()}


def in_one_unit(
    table: Table, rows: dict[int, Movement], kept_in: FuelUnit | None
) -> tuple[dict[int, Movement], list[Finding]]:
    """Restate each row's price and heat value by the unit of its quantity. `kept_in` is the inventory's."""
    none = [""] * len(table)
    said = zip(
        rows.items(), *(table.units.get(key, none) for key in ("quantity", "unit_price", "heat_value")), strict=True
    )
    restated, findings, problems = {}, dict[str, Finding](), list[Problem]()

    likely = _unit_of_heat_values(table)

    def note(code: str, severity: Severity, number: int, key: str, message: Message) -> None:
        findings.setdefault(message.render("en"), Finding(code, severity, "", message, table.cell(number, key)))

    for (number, movement), quantity, price, heat in said:
        headed, priced, (btu, heated) = (
            FUEL_UNIT_NAMES.get(quantity),
            FUEL_UNIT_NAMES.get(price),
            _HEAT.get(heat, (1, None)),
        )
        own = movement.unit or headed
        if headed and own is not headed and own:
            message = Message(
                "This row is in {own}, but the quantity's header says {other}.", own=own.symbol, other=headed.symbol
            )
            note("unit_not_converted", Severity.WARNING, number, "fuel_unit", message)
        unit = own or kept_in or heated or (likely if priced else None) or priced
        heat_value = None if movement.heat_value is None else movement.heat_value * btu
        if unit and priced and not own and _is_doubtful(unit, priced, heated, heat_value):
            message = Message(
                "Prices are by the {priced}, and the quantities have no unit. It was taken as {unit}.",
                priced=priced.symbol,
                unit=unit.symbol,
            )
            note("unit_assumed", Severity.WARNING, number, "quantity", message)
        rates = {"unit_price": (movement.unit_price, priced), "heat_value": (heat_value, heated)}
        values = {key: rate for key, (rate, _per) in rates.items()}
        for key, (rate, per) in rates.items():
            if rate is None or per is None or unit is None or per is unit:
                continue
            try:
                values[key] = convert_rate(rate, per, unit)
            except MixedDimensionsError as error:
                if key == "unit_price" and per is FuelUnit.MMBTU and heat_value:
                    values[key] = rate * convert_rate(heat_value, heated or unit, unit) / BTU_PER_MMBTU
                else:
                    problems.append(table.problem(number, key, error.message))
            message = Message(
                "“{header}” is by the {per}, and was restated by the {unit}, the unit of the quantities.",
                header=table.headers[key],
                per=per.symbol,
                unit=unit.symbol,
            )
            note("unit_converted", Severity.INFO, number, key, message)
        restated[number] = replace(movement, unit=own or (None if kept_in else unit), **values)
    refuse(table, problems)
    return restated, list(findings.values())


def _unit_of_heat_values(table: Table) -> FuelUnit | None:
    """Give the one unit, of the prices' dimension, in which the heat values can be believed."""
    priced = {FUEL_UNIT_NAMES[name].dimension for name in table.units.get("unit_price", ()) if name}
    values = {value for value in table.columns["heat_value"] if value}
    units = [
        one for one in FuelUnit if one.dimension in priced and all(is_credible_heat_value(each, one) for each in values)
    ]
    return units[0] if len(units) == 1 else None


def _is_doubtful(unit: FuelUnit, priced: FuelUnit, heated: FuelUnit | None, heat_value: Decimal | None) -> bool:
    is_odd = heat_value is not None and not heated and not is_credible_heat_value(heat_value, unit)
    return is_odd or priced is not unit or heated not in (None, unit)
