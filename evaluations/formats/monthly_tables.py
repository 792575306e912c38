"""The method's monthly tables as they are stored: plain values, and the traces of the figures that have one."""

from decimal import Decimal
from typing import Any

from evaluations.formats.values import as_json
from evaluations.rules.evaluation import ModeRun, Month
from evaluations.rules.resolution import fuel_name
from evaluations.rules.traces import Tracer
from figures.messages import MONTHS, Message
from figures.trace import Figure


def store_months(tracer: Tracer) -> list[dict[str, Any]]:
    return [as_json(_month(tracer, index, month)) for index, month in enumerate(tracer.evaluation.months)]


def _month(tracer: Tracer, index: int, month: Month) -> dict[str, Any]:
    season = tracer.season(index)
    return {
        "marginal_cost": month.marginal_cost,
        "benefit": month.benefit,
        "days_cut": month.days_cut,
        "new_mw": season.new_mw,
        "existing_mw": season.existing_mw,
        "closed_share": season.closed_share,
        "price": tracer.evaluation.price,
        "contract_cost": month.plan.contract_cost,
        "existing_cost": month.plan.existing_cost,
        "cost_factor": month.cost_factor,
        "cost": tracer.cost(index).to_json(),
        "runs": [_run(tracer, index, run) for run in month.runs],
    }


def _run(tracer: Tracer, index: int, run: ModeRun) -> dict[str, Any]:
    supply = tracer.evaluation.offer.fuels[run.cost.role]
    return {
        "fuel": fuel_name(supply.fuel).to_json(),
        "cycle": run.cost.cycle.label.to_json(),
        "heat_rate": run.cost.heat_rate,
        "plant_price": run.cost.plant_price,
        "heat_value": tracer.terms.fuels[supply.fuel].heat_value,
        "fuel_cost": run.cost.fuel_cost,
        "non_fuel_cost": supply.non_fuel_cost,
        "variable_cost": run.cost.total,
        "margin": run.margin,
        "mw": run.mw,
        "hours": run.hours,
        "benefit": tracer.run(index, run).to_json(),
    }


def month_rows(stored: list[dict[str, Any]]) -> list[dict[str, Any]]:
    return [{**_revived(month), "month": name} for name, month in zip(MONTHS, stored, strict=True)]


def run_rows(stored: list[dict[str, Any]]) -> list[dict[str, Any]]:
    """Make one row for each month, fuel and cycle."""
    rows = [
        {**_revived(run), "month": name} for name, month in zip(MONTHS, stored, strict=True) for run in month["runs"]
    ]
    for row in rows:
        row["marginal_cost"], row["at_node"] = row["benefit"].inputs[:2]
    return rows


def _revived(stored: dict[str, Any]) -> dict[str, Any]:
    return {key: _value(value) for key, value in stored.items() if key != "runs"}


def _value(stored: Any) -> Decimal | Figure | Message:
    if isinstance(stored, str):
        return Decimal(stored)
    return Figure.from_json(stored) if "value" in stored else Message.from_json(stored)
