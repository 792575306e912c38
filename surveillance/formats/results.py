"""A day's results as JSON: what the command prints and what a stored run keeps."""

from typing import Any

from figures.numbers import plain
from surveillance.rules import parameters
from surveillance.rules.conduct import OfferComparison
from surveillance.rules.day import DayResult
from surveillance.rules.dominance import Dominance
from surveillance.rules.inputs import Hourly


def result_json(result: DayResult) -> dict[str, Any]:
    """Give a day's results, with messages as they are, for the caller to put in one language or in all."""
    references = {comparison.reference.key: comparison.reference for comparison in result.conduct.comparisons}
    provisional = {key for key, reference in references.items() if reference.provisional}
    return {
        "day": result.day.isoformat(),
        "outcome": result.outcome.value,
        "provisional": result.provisional,
        "what_if": bool(result.scenario),
        "scenario": result.scenario.to_json() if result.scenario else None,
        "parameters": parameters.in_force(),
        "demand": _hourly(result.inputs.demand.values),
        "availability": _hourly(result.supply.total),
        "agents": [_company(company) for company in result.dominance if not company.is_parent],
        "parents": [_company(company) for company in result.dominance if company.is_parent],
        "conduct": [_comparison(comparison, provisional) for comparison in result.conduct.comparisons],
        "not_tested": [{"resource": resource, "reason": reason} for resource, reason in result.conduct.not_tested],
        "references": {
            key: {"basis": reference.basis.to_json(), "figure": reference.figure().to_json()}
            for key, reference in references.items()
        },
    }


def _hourly(values: Hourly) -> list[str | None]:
    return [plain(value) for value in values]


def _company(company: Dominance) -> dict[str, Any]:
    return {
        "name": company.name,
        "ior": _hourly(company.ior),
        "controlled": _hourly(company.controlled),
        "pivotal_hours": list(company.pivotal_hours),
    }


def _comparison(comparison: OfferComparison, provisional: set[str]) -> dict[str, Any]:
    return {
        "resource": comparison.price.resource,
        "agent": comparison.price.agent,
        "configuration": comparison.price.configuration,
        "hour": comparison.hour,
        "offer": plain(comparison.price.value),
        "reference": plain(comparison.limit),
        "failed": comparison.failed,
        "provisional": comparison.reference.key in provisional,
        "reference_key": comparison.reference.key,
    }
