"""The series of versions that a tender and an offer keep, and what each fixes of a result."""

from collections.abc import Sequence
from typing import Any

from evaluations.rules.merit import RankedOffer

TERMS, PRICES, MERIT = "terms", "prices", "merit"
"""A tender's."""
OFFER, RESULT, PENALTY = "", "result", "penalty"
"""An offer's."""


def merit_record(standings: Sequence[RankedOffer]) -> list[dict[str, Any]]:
    return [
        {
            "id": standing.id,
            "benefit": standing.benefit,
            "cost": standing.evaluation.cost,
            "ratio": standing.ratio,
            "has_transport": standing.has_transport,
        }
        for standing in standings
    ]
