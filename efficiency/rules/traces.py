"""The figures of a load point, each with the readings or coefficients that give it."""

from dataclasses import dataclass
from decimal import Decimal

from efficiency.rules.assessment import Assessment
from efficiency.rules.curves import LoadPoint, Polynomial
from efficiency.rules.fitting import deviation
from efficiency.rules.loads import Load
from efficiency.rules.readings import Measured, PointRun
from efficiency.rules.wording import equation
from figures.editions import Edition
from figures.messages import Message
from figures.trace import Figure
from figures.units import KWH_PER_MWH

_POWER, _HEAT_INPUT = Message("Net power"), Message("Heat input")


@dataclass(frozen=True)
class TracedPoint:
    load: Load
    mw: Figure
    heat_input: Figure
    heat_rate: Figure | None
    specific_consumption: Figure | None
    fitted: Figure | None
    incremental: Figure | None
    deviation: Decimal | None


def traced_points(
    assessment: Assessment, curve: Polynomial | None, heat_value: Decimal | None, fuel_unit: str, edition: Edition
) -> list[TracedPoint]:
    runs = {run.load_point: run for run in assessment.runs}
    traced = []
    for load, point in assessment.points:
        mw, heat_input = _measured(runs[point], point, fuel_unit, edition) if runs else _given(point)
        fitted, incremental = _on_curve(curve, point.mw, mw, edition) if curve else (None, None)
        heat_rate = Figure(
            Message("Net heat rate"),
            point.heat_rate,
            "BTU/kWh",
            0,
            Message("Heat input × 1,000 ÷ net power"),
            edition.rules.specific_consumption_article,
            (heat_input, mw),
        )
        miss = deviation(curve, point) if curve else None
        rate, specific = (heat_rate, _specific(heat_rate, heat_value, fuel_unit)) if point.mw > 0 else (None, None)
        traced.append(TracedPoint(load, mw, heat_input, rate, specific, fitted, incremental, miss))
    return traced


def _specific(heat_rate: Figure, heat_value: Decimal | None, fuel_unit: str) -> Figure | None:
    if not (heat_rate.value and heat_value):
        return None
    return Figure(
        Message("Specific consumption"),
        heat_rate.value * KWH_PER_MWH / heat_value,
        f"{fuel_unit}/MWh",
        4,
        Message("Net heat rate × 1,000 ÷ heat value"),
        heat_rate.article,
        (heat_rate, Figure(Message("Heat value"), heat_value, f"BTU/{fuel_unit}", 0)),
    )


def _given(point: LoadPoint) -> tuple[Figure, Figure]:
    return Figure(_POWER, point.mw, "MW", 3), Figure(_HEAT_INPUT, point.heat_input, "MMBtu/h", 3)


def _measured(run: PointRun, point: LoadPoint, fuel_unit: str, edition: Edition) -> tuple[Figure, Figure]:
    article, counted = edition.rules.measurement_article, run.counted
    hours = Figure(Message("Hours that count"), run.hours, "h")
    energy = tuple(Figure(_span(each), each.mwh, "MWh", 3, source=each.closing.energy_cell or "") for each in counted)
    fuel = tuple(Figure(_span(each), each.fuel, fuel_unit, 3, source=each.closing.fuel_cell or "") for each in counted)
    heat_value = Figure(Message("Heat value"), counted[0].heat_value, f"BTU/{fuel_unit}", 0)
    power_formula = Message("Zero by definition") if run.load is Load.ZERO else Message("Net energy ÷ hours")
    heat_formula = Message("Fuel × heat value ÷ 1,000,000 ÷ hours")
    return (
        Figure(_POWER, point.mw, "MW", 3, power_formula, article, (*energy, hours)),
        Figure(_HEAT_INPUT, point.heat_input, "MMBtu/h", 3, heat_formula, article, (*fuel, heat_value, hours)),
    )


def _span(measured: Measured) -> Message:
    return Message("Interval ending at minute {minute}", minute=measured.closing.minute)


def _on_curve(curve: Polynomial, load: Decimal, mw: Figure, edition: Edition) -> tuple[Figure, Figure]:
    article, written = edition.rules.fit_article, equation(curve.coefficients)
    slope = Message("1,000 × the derivative of {equation}", equation=written)
    return (
        Figure(
            Message("Fitted heat input"),
            curve.heat_input(load),
            "MMBtu/h",
            3,
            Message.verbatim(written),
            article,
            (mw,),
        ),
        Figure(Message("Incremental heat rate"), curve.incremental(load), "BTU/kWh", 0, slope, article, (mw,)),
    )
