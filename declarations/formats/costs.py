"""A line's costs as they are stored, so that a published week never has to be computed again."""

from collections.abc import Mapping
from dataclasses import asdict
from datetime import date
from decimal import Decimal
from typing import Any

from declarations.formats.declaration import declaration_json, read_declaration
from declarations.formats.filing import results_of
from declarations.rules.costs_in_force import CostBasis, LineCosts
from declarations.rules.lines import LineName
from declarations.rules.post_dispatch import Tariff
from declarations.rules.unit_cost import PointCost
from declarations.rules.weekly import Declaration
from efficiency.rules.manoeuvres import Manoeuvre
from figures.findings import Finding
from figures.numbers import plain
from figures.technology import Technology
from figures.trace import Figure
from sheets import JsonValue

_POINT_FIGURES = ("specific_consumption", "total_cost", "incremental_cost")


def costs_json(costs: LineCosts) -> dict[str, Any]:
    # Left out when empty, so that a week published without these keys still compares as unchanged.
    optional = {
        "peer_cases": {kind.value: case for kind, case in costs.peer_cases.items()},
        "days": [day.isoformat() for day in costs.days or ()],
    }
    return {
        "line": asdict(costs.line),
        "technology": costs.technology.value,
        "basis": costs.basis.value,
        "declaration": declaration_json(costs.declaration) if costs.declaration else None,
        "carried_from": costs.carried_from.isoformat() if costs.carried_from else None,
        "items": [figure.to_json() for figure in costs.items],
        "points": [
            {"mw": plain(point.mw), "hourly_cost": plain(point.hourly_cost)}
            | {name: getattr(point, name).to_json() for name in _POINT_FIGURES}
            for point in costs.points
        ],
        "no_load": costs.no_load.to_json() if costs.no_load else None,
        "manoeuvres": [
            {"kind": kind.value, "cost": cost.to_json(), "basis": costs.manoeuvre_bases[kind].value}
            for kind, cost in costs.manoeuvres.items()
        ],
        "findings": [finding.to_stored() for finding in costs.findings],
        "curve": costs.curve_source,
        "weekly_case": costs.weekly_case_id,
        "om_case": costs.om_case_id,
    } | {key: value for key, value in optional.items() if value}


def tariff_json(costs: LineCosts, declaration: Declaration) -> dict[str, Any]:
    """The values in force and their results, without the traces."""
    return {
        "line": asdict(costs.line),
        "values": declaration_json(declaration),
        "costs": results_of(declaration),
        "imposed": {kind.value: cost.to_json() for kind, cost in costs.imposed.items()},
    }


def read_tariffs(publication: Mapping[str, Any]) -> dict[str, Tariff]:
    """By line, from the content of a publication's version."""
    return {
        stored["line"]["key"]: Tariff(
            read_declaration(JsonValue("", stored["values"])),
            {Manoeuvre(kind): Figure.from_json(cost) for kind, cost in stored["imposed"].items()},
        )
        for stored in publication["lines"]
    }


def read_costs(stored: Mapping[str, Any]) -> LineCosts:
    return LineCosts(
        line=LineName(**stored["line"]),
        technology=Technology(stored["technology"]),
        basis=CostBasis(stored["basis"]),
        declaration=read_declaration(JsonValue("", stored["declaration"])) if stored["declaration"] else None,
        carried_from=date.fromisoformat(stored["carried_from"]) if stored["carried_from"] else None,
        items=tuple(map(Figure.from_json, stored["items"])),
        points=tuple(map(_point, stored["points"])),
        no_load=Figure.from_json(stored["no_load"]) if stored["no_load"] else None,
        manoeuvres={Manoeuvre(it["kind"]): Figure.from_json(it["cost"]) for it in stored["manoeuvres"]},
        manoeuvre_bases={Manoeuvre(it["kind"]): CostBasis(it["basis"]) for it in stored["manoeuvres"]},
        findings=tuple(map(Finding.from_stored, stored["findings"])),
        curve_source=stored["curve"],
        weekly_case_id=stored["weekly_case"],
        om_case_id=stored["om_case"],
        peer_cases={Manoeuvre(kind): case for kind, case in stored.get("peer_cases", {}).items()},
        days=(date.fromisoformat(days[0]), date.fromisoformat(days[1])) if (days := stored.get("days")) else None,
    )


def _point(stored: Mapping[str, Any]) -> PointCost:
    consumption, total, incremental = (Figure.from_json(stored[name]) for name in _POINT_FIGURES)
    hourly = None if stored["hourly_cost"] is None else Decimal(stored["hourly_cost"])
    return PointCost(Decimal(stored["mw"]), consumption, total, incremental, hourly)
