"""How the merit list moves with fuel prices, and what price would move an offer up."""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from functools import partial
from typing import Any

from evaluations.display.merit import OFFER, RANK, TRANSPORT
from evaluations.models import Placing, Ranking
from evaluations.rules.labels import PER_MW_MONTH, with_unit
from evaluations.rules.merit import RankedOffer
from evaluations.rules.resolution import fuel_name
from figures.messages import Message
from portal.tables import Column, Table

Scenarios = Sequence[Mapping[str, Any]]


def scenarios_by_fuel(ranking: Ranking) -> dict[str, list[Mapping[str, Any]]]:
    """Group the scenarios by fuel. The empty key holds those that move every fuel."""
    groups: dict[str, list[Mapping[str, Any]]] = {}
    for scenario in ranking.scenarios:
        groups.setdefault(scenario["fuel"] or "", []).append(scenario)
    return groups


def moved_name(fuel: str) -> Message:
    return fuel_name(fuel) if fuel else Message("All fuels")


def change_label(percent: int) -> str:
    return f"{percent:+}\N{NO-BREAK SPACE}%".replace("-", "−") if percent else "0\N{NO-BREAK SPACE}%"


def ranks_table(placings: Sequence[Placing], scenarios: Scenarios) -> Table:
    """Tabulate each offer's rank in each scenario, with an asterisk where it has no transport."""
    columns = [OFFER]
    for scenario in scenarios:
        outcomes = {offer["id"]: offer for offer in scenario["offers"]}
        label = change_label(scenario["percent"])
        columns.append(
            Column(label, Message.verbatim(label), partial(_rank, outcomes), 0, tone=partial(_movement, outcomes))
        )
    return Table(columns, placings)


def _rank(outcomes: Mapping[str, Any], placing: Placing) -> str:
    outcome = outcomes[placing.bid.label]
    arrow = {"good": "▲ ", "warn": "▼ "}.get(_movement(outcomes, placing), "")
    return f"{arrow}{outcome['rank']}{'' if outcome['has_transport'] else '*'}"


def _movement(outcomes: Mapping[str, Any], placing: Placing) -> str:
    rank = outcomes[placing.bid.label]["rank"]
    return "good" if rank < placing.rank else "warn" if rank > placing.rank else ""


def next_rank_table(placings: Sequence[Placing]) -> Table:
    columns = (
        RANK,
        OFFER,
        Column("price", with_unit(Message("Offered price"), PER_MW_MONTH), places=2),
        Column("price_to_next_rank", with_unit(Message("Price to move up"), PER_MW_MONTH), _target, places=2),
        Column("reduction", with_unit(Message("Reduction needed"), "%"), _reduction, places=2),
    )
    return Table(columns, placings)


def _target(placing: Placing) -> Decimal | Message | None:
    if placing.price_to_next_rank is None and placing.rank > 1:
        return Message("No price is enough")
    return placing.price_to_next_rank


def _reduction(placing: Placing) -> Decimal | None:
    return None if placing.price_to_next_rank is None else 100 * (1 - placing.price_to_next_rank / placing.price)


def what_if_table(placings: Sequence[Placing], standings: Sequence[RankedOffer]) -> Table:
    ranks = {placing.bid.label: placing.rank for placing in placings}
    columns = (
        Column("rank", Message("Rank"), places=0),
        Column("id", Message("Offer")),
        Column("ratio", Message("Benefit/cost ratio"), places=4),
        TRANSPORT,
        Column("actual", Message("Rank at the reference prices"), lambda standing: ranks[standing.id], places=0),
    )
    return Table(columns, standings)
