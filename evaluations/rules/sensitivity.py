"""What would change the merit list: other fuel prices, or another offered price."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import ROUND_CEILING, Decimal

from evaluations.rules.evaluation import ZERO, evaluate_all
from evaluations.rules.merit import RankedOffer, merit_list
from evaluations.rules.offer import Offer
from evaluations.rules.terms import Prices, Terms
from figures.numbers import round_half_up

CENT = Decimal("0.01")
PERCENT_CHANGES = (-30, -20, -10, 0, 10, 20, 30)


@dataclass(frozen=True)
class Scenario:
    fuel: str | None
    """The fuel whose price moves. None moves them all."""
    percent: int
    standings: list[RankedOffer]


def fuels_in_use(terms: Terms, offers: Sequence[Offer]) -> list[str]:
    used = {month.fuel for month in terms.reference}
    used |= {supply.fuel for offer in offers for supply in offer.fuels.values()}
    return [name for name in terms.fuels if name in used]


def price_scenarios(
    terms: Terms, prices: Prices, offers: Sequence[Offer], replaced: Mapping[str, Decimal]
) -> list[Scenario]:
    """Rank the offers at other prices. A replaced benefit stays: only another simulation could say how it moves."""
    scenarios = []
    for fuel in (None, *fuels_in_use(terms, offers)):
        for percent in PERCENT_CHANGES:
            moved = {
                name: price * (100 + percent) / 100 if fuel in (None, name) else price for name, price in prices.items()
            }
            scenarios.append(Scenario(fuel, percent, merit_list(terms, evaluate_all(terms, moved, offers), replaced)))
    return scenarios


def price_to_pass(standing: RankedOffer, above: RankedOffer) -> Decimal | None:
    """Find the highest offered price, in cents, at which an offer outranks the one above it, or None if none would."""
    evaluation = standing.evaluation
    paid_mw = sum((month.plan.paid_mw * month.cost_factor for month in evaluation.months), ZERO)
    if not (above.ratio and standing.benefit and paid_mw):
        return None
    level = evaluation.offer.price + (standing.benefit / above.ratio - evaluation.cost) / paid_mw
    # Rounding first drops the noise of the divisions, so that a price that only ties is not taken to win.
    price = (round_half_up(level, 8) / CENT).to_integral_value(ROUND_CEILING) * CENT - CENT
    cost = evaluation.cost + (price - evaluation.offer.price) * paid_mw
    return price if price > 0 and cost > 0 else None


def prices_to_next_rank(standings: Sequence[RankedOffer]) -> dict[str, Decimal | None]:
    return {
        standing.id: price_to_pass(standing, standings[index - 1]) if index else None
        for index, standing in enumerate(standings)
    }
