"""A unit's total variable cost and incremental cost at each load point (MCV.8.4; MCV.9.4 in 2012)."""

from dataclasses import dataclass
from decimal import Decimal

from declarations.rules.start_stop import start_stop_findings
from declarations.rules.weekly import PER_MWH, STYLE, Declaration, Item, Point
from efficiency.rules.curve_checks import check_points
from efficiency.rules.curves import LoadPoint
from efficiency.rules.heat_rates import HeatRateUnit
from figures.findings import Finding, Severity
from figures.messages import Message
from figures.trace import Figure
from figures.units import BTU_PER_MMBTU, KWH_PER_MWH

AT_FULL_LOAD = Message("Total variable cost at full load")


@dataclass(frozen=True)
class PointCost:
    mw: Decimal
    specific_consumption: Figure
    total_cost: Figure
    incremental_cost: Figure
    hourly_cost: Decimal | None


def point_costs(declaration: Declaration) -> list[PointCost]:
    """Cost each load point, in the order declared."""
    return [_point_cost(point, declaration) for point in declaration.points]


def full_load_cost(declaration: Declaration) -> Decimal | None:
    return _point_cost(max(declaration.points, key=lambda point: point.mw), declaration).total_cost.value


def no_load_cost(declaration: Declaration) -> Figure:
    heat = declaration.no_load_heat_input
    burnt = None if heat is None else heat * BTU_PER_MMBTU * _ageing(declaration) / declaration.heat_value
    items = (Item.FUEL_PRICE, Item.ASSOCIATED_COST, Item.NO_LOAD_HEAT_INPUT, Item.HEAT_VALUE)
    return Figure(
        Message("Hourly cost at zero load"),
        None if burnt is None else burnt * (declaration.fuel_price + declaration.associated_cost),
        f"{STYLE.currency}/h",
        formula=Message("(Fuel price + associated costs) × heat input × 1,000,000 ÷ heat value"),
        article=declaration.edition.rules.curves_article,
        inputs=tuple(map(declaration.figure, items)),
    )


def cost_findings(declaration: Declaration) -> list[Finding]:
    loads = [LoadPoint(point.mw, _heat_input(point)) for point in declaration.points if point.heat_rate]
    findings = [*check_points(loads, declaration.edition), *start_stop_findings(declaration)]
    if declaration.performance_factor not in (None, _ageing(declaration)):
        message = Message("Only the 2012 edition has a performance factor, so it is left out.")
        findings.append(
            Finding("performance_factor_ignored", Severity.WARNING, declaration.edition.rules.form_article, message)
        )
    return findings


def _point_cost(point: Point, declaration: Declaration) -> PointCost:
    consumption = _specific_consumption(point.heat_rate, Message("Net heat rate"), declaration)
    total = _cost_of(consumption, Message("Total variable cost"), declaration.edition.rules.form_article, declaration)
    slope: Decimal | None
    if point.incremental is not None:
        label, slope = Message("Incremental heat rate, from the accepted curve"), point.incremental
    else:
        label, slope = Message("Incremental heat rate, from the load point below"), _slope(point, declaration)
    incremental = _cost_of(
        _specific_consumption(slope, label, declaration),
        Message("Incremental cost"),
        declaration.edition.rules.fit_article,
        declaration,
    )
    hourly = no_load_cost(declaration).value if total.value is None else total.value * point.mw
    return PointCost(point.mw, consumption, total, incremental, hourly)


def _specific_consumption(heat_rate: Decimal | None, label: Message, declaration: Declaration) -> Figure:
    inputs = [Figure(label, heat_rate, "BTU/kWh"), declaration.figure(Item.HEAT_VALUE)]
    formula = Message("Heat rate × 1,000 ÷ heat value")
    if _ageing(declaration) != 1:
        inputs.append(declaration.figure(Item.PERFORMANCE_FACTOR))
        formula = Message("Heat rate × 1,000 ÷ heat value × performance factor")
    return Figure(
        Message("Specific consumption"),
        None if heat_rate is None else heat_rate * KWH_PER_MWH * _ageing(declaration) / declaration.heat_value,
        f"{declaration.fuel_symbol}/MWh",
        4,
        formula,
        declaration.edition.rules.specific_consumption_article,
        tuple(inputs),
    )


def _cost_of(consumption: Figure, label: Message, article: str, declaration: Declaration) -> Figure:
    delivered = declaration.fuel_price + declaration.associated_cost
    price, associated, om_factor = map(declaration.figure, (Item.FUEL_PRICE, Item.ASSOCIATED_COST, Item.OM_FACTOR))
    return Figure(
        label,
        None if consumption.value is None else delivered * consumption.value + declaration.om_factor,
        PER_MWH,
        formula=Message("(Fuel price + associated costs) × specific consumption + O&M factor"),
        article=article,
        inputs=(price, associated, consumption, om_factor),
    )


def _slope(point: Point, declaration: Declaration) -> Decimal | None:
    """Give the slope from the point below, in BTU/kWh. The lowest has one only if the zero-load input is known."""
    known = {other.mw: _heat_input(other) for other in declaration.points if other.heat_rate}
    if declaration.no_load_heat_input is not None:
        known[Decimal(0)] = declaration.no_load_heat_input
    below = max((mw for mw in known if mw < point.mw), default=None)
    if below is None:
        return None
    return HeatRateUnit.MMBTU_PER_MWH.to_btu_per_kwh(known[point.mw] - known[below]) / (point.mw - below)


def _heat_input(point: Point) -> Decimal:
    return HeatRateUnit.MMBTU_PER_MWH.from_btu_per_kwh(point.heat_rate or Decimal(0)) * point.mw


def _ageing(declaration: Declaration) -> Decimal:
    return (declaration.performance_factor if declaration.edition.rules.has_performance_factor else None) or Decimal(1)
