"""A whole tender in one JSON file: terms, fuel prices and offers."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any

from evaluations.formats import values
from evaluations.formats.offer_json import offer_document, read_offer
from evaluations.formats.terms_json import SECTIONS, read_price, read_terms, terms_document
from evaluations.rules.evaluation import evaluate_all
from evaluations.rules.merit import RankedOffer, merit_list
from evaluations.rules.offer import Offer
from evaluations.rules.terms import Prices, Terms
from figures.messages import Message
from sheets import JsonValue

LARGEST_BENEFIT = Decimal(10) ** 13


@dataclass(frozen=True)
class OpenedTender:
    """All that an evaluation needs."""

    terms: Terms
    prices: Prices
    offers: Sequence[Offer]
    replaced: Mapping[str, Decimal] = field(default_factory=dict)

    def standings(self) -> list[RankedOffer]:
        return merit_list(self.terms, evaluate_all(self.terms, self.prices, self.offers), self.replaced)


def read_tender(document: JsonValue) -> OpenedTender:
    terms = read_terms(document.only(*SECTIONS, "name", "offers", "replaced_benefits"))
    prices = {name: read_price(fuel["price"]) for name, fuel in document["fuels"].members().items()}
    given = document["offers"].elements()
    offers = values.read_each(given, lambda offer: read_offer(offer, terms))
    ids: set[str] = set()
    for offer, place in zip(offers, given, strict=True):
        if offer.id in ids:
            raise place["id"].error(Message("“{name}” appears twice.", name=offer.id))
        ids.add(offer.id)
    benefits = replaced.only(*sorted(ids)).members() if (replaced := document.get("replaced_benefits")) else {}
    amounts = {name: values.amount(benefit, maximum=LARGEST_BENEFIT) for name, benefit in benefits.items()}
    return OpenedTender(terms, prices, offers, amounts)


def tender_document(tender: OpenedTender) -> dict[str, Any]:
    document = terms_document(tender.terms)
    for name, fuel in document["fuels"].items():
        fuel["price"] = values.as_json(tender.prices[name])
    offers = [offer_document(offer) for offer in tender.offers]
    return {**document, "offers": offers, "replaced_benefits": values.as_json(dict(tender.replaced))}
