"""The merit list as the command and the API give it."""

from collections.abc import Sequence
from typing import Any

from evaluations.formats.values import as_json
from evaluations.rules.evaluation import Evaluation
from evaluations.rules.merit import RankedOffer
from evaluations.rules.sensitivity import Scenario, prices_to_next_rank


def evaluation_document(evaluation: Evaluation) -> dict[str, Any]:
    months = [
        {"marginal_cost": month.marginal_cost, "benefit": month.benefit, "cost": month.cost, "days_cut": month.days_cut}
        for month in evaluation.months
    ]
    return as_json(
        {
            "id": evaluation.offer.id,
            "benefit": evaluation.benefit,
            "cost": evaluation.cost,
            "ratio": evaluation.ratio,
            "entry_month": evaluation.entry_month,
            "adjusted_price": evaluation.price,
            "months": months,
        }
    )


def standings_document(standings: Sequence[RankedOffer]) -> list[dict[str, Any]]:
    prices = prices_to_next_rank(standings)
    return [
        evaluation_document(standing.evaluation)
        | as_json(
            {
                "rank": standing.rank,
                "benefit": standing.benefit,
                "method_benefit": standing.evaluation.benefit,
                "ratio": standing.ratio,
                "tied": standing.tied,
                "has_transport": standing.has_transport,
                "binding": [
                    {"kind": room.link, "name": room.name, "left_mw": room.left_mw} for room in standing.binding
                ],
                "price_to_next_rank": prices[standing.id],
            }
        )
        for standing in standings
    ]


def scenarios_document(scenarios: Sequence[Scenario]) -> list[dict[str, Any]]:
    return [
        {
            "fuel": scenario.fuel,
            "percent": scenario.percent,
            "offers": [
                as_json({"id": one.id, "rank": one.rank, "ratio": one.ratio, "has_transport": one.has_transport})
                for one in scenario.standings
            ],
        }
        for scenario in scenarios
    ]
