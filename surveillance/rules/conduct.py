"""The conduct test: in a pivotal hour, is the offer above its reference price?"""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import NamedTuple

from figures.messages import Message
from surveillance.rules.dominance import Dominance
from surveillance.rules.inputs import DayInputs, MissingInputError, Price
from surveillance.rules.names import name_key
from surveillance.rules.spot import SpotReference, SpotReferences
from surveillance.rules.supply import Supply
from surveillance.rules.thermal import ThermalReference, ThermalReferences, thermal_fuels

Reference = SpotReference | ThermalReference


class OfferComparison(NamedTuple):
    price: Price
    hour: int
    reference: Reference
    limit: Decimal
    """The reference's value."""

    @property
    def failed(self) -> bool:
        return self.price.value > self.limit


class NotTested(NamedTuple):
    resource: str
    reason: Message


@dataclass
class Conduct:
    comparisons: list[OfferComparison] = field(default_factory=list)
    not_tested: list[NotTested] = field(default_factory=list)
    unknown_plants: Sequence[str] = ()


def assess_conduct(inputs: DayInputs, supply: Supply, dominance: Iterable[Dominance]) -> Conduct:
    pivotal = [company for company in dominance if company.pivotal_hours]
    if not pivotal:
        return Conduct()
    prices: dict[str, list[Price]] = defaultdict(list)
    for price in inputs.offers.prices:
        prices[name_key(price.resource)].append(price)
    fuels = thermal_fuels(inputs, supply.names)
    references = _References(inputs, fuels)
    must_offer = _obliged_to_offer(inputs, pivotal, prices) | supply.combined_cycles

    conduct = Conduct(unknown_plants=references.thermal.unknown_plants)
    for resource, hours in sorted(_pivotal_hours(pivotal).items()):
        name = supply.names[resource]
        if resource not in prices:
            if resource in must_offer:
                conduct.not_tested.append(NotTested(name, Message("OFEI has no offer price for it.")))
            continue
        try:
            limits = references.of(resource, sorted(hours))
        except MissingInputError as missing:
            conduct.not_tested.append(NotTested(name, missing.reason))
            continue
        offered = sorted(prices[resource], key=lambda price: price.configuration or 0)
        conduct.comparisons += [OfferComparison(price, *limit) for price in offered for limit in limits]
        if resource in supply.combined_cycles and (unpriced := _unpriced_configurations(inputs, resource, offered)):
            reason = Message("OFEI has no offer price for configuration {numbers}.", numbers=unpriced)
            conduct.not_tested.append(NotTested(name, reason))
    return conduct


class _References:
    def __init__(self, inputs: DayInputs, fuels: Mapping[str, str]) -> None:
        self._fuels = fuels
        self._spot = SpotReferences(inputs)
        self._by_hour: dict[int, tuple[int, Reference, Decimal]] = {}
        self.thermal = ThermalReferences(inputs, fuels)

    def of(self, resource: str, hours: Sequence[int]) -> list[tuple[int, Reference, Decimal]]:
        if resource in self._fuels:
            thermal = self.thermal.of(resource)
            value = thermal.value
            return [(hour, thermal, value) for hour in hours]
        for hour in hours:
            if hour not in self._by_hour:
                spot = self._spot.of(hour)
                self._by_hour[hour] = hour, spot, spot.value
        return [self._by_hour[hour] for hour in hours]


def _pivotal_hours(pivotal: Iterable[Dominance]) -> dict[str, set[int]]:
    """Give each resource's hours to test, once each, however many of its controllers are pivotal."""
    hours: dict[str, set[int]] = defaultdict(set)
    for company in pivotal:
        for resource in company.resources:
            hours[resource].update(company.pivotal_hours)
    return hours


def _obliged_to_offer(inputs: DayInputs, pivotal: Iterable[Dominance], prices: Mapping[str, object]) -> set[str]:
    """Name what must have a price. Small plants have none, but if a pivotal company has none, the file lacks them."""
    dispatched = {key for key, facts in inputs.registry.resources.items() if facts.centrally_dispatched}
    dispatched |= {name_key(declared.resource) for declared in inputs.offers.fuels}
    dispatched |= {name_key(resource) for _, resource in inputs.offers.blank_prices}
    return dispatched.union(*(company.resources for company in pivotal if company.resources.isdisjoint(prices)))


def _unpriced_configurations(inputs: DayInputs, resource: str, prices: Iterable[Price]) -> list[int]:
    priced = {price.configuration for price in prices}
    if priced == {None}:
        return []
    declared = {row.configuration for row in inputs.offers.configurations if name_key(row.name) == resource}
    return sorted(number for number in declared - priced if number is not None)
