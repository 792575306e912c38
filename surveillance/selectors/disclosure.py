"""The part of a run that one organisation may read, and how it differs from another run's."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from figures.messages import Message
from figures.trace import Figure
from portal.display import NOTHING, number
from registry.models import Organisation
from registry.roles import Party
from surveillance.models import DayRun, ResourceResult, Standing
from surveillance.rules.spot import PRICE_PLACES

Verdict = ResourceResult.Verdict
_LEADING = 10


@dataclass(frozen=True)
class DisclosedPart:
    run: DayRun
    standings: list[Standing]
    results: list[ResourceResult]
    withheld: list[ResourceResult]
    """Failures under a control that is not verified: the agent learns the resource and the hours, but no price."""
    resources: frozenset[str] | None
    """The keys of the resources whose inputs it holds, or None for all."""

    @property
    def is_whole(self) -> bool:
        return self.resources is None

    @property
    def pivotal(self) -> list[Standing]:
        return [standing for standing in self.standings if standing.pivotal_hours]

    @property
    def leading(self) -> list[Standing]:
        """List the pivotal companies, and those that come nearest."""
        return [one for place, one in enumerate(self.standings) if place < _LEADING or one.pivotal_hours]

    @property
    def failed(self) -> list[ResourceResult]:
        return [result for result in self.results if result.verdict == Verdict.FAILED]

    @property
    def not_tested(self) -> list[ResourceResult]:
        return [result for result in self.results if result.verdict == Verdict.NOT_TESTED]

    @property
    def tested(self) -> list[ResourceResult]:
        return [result for result in self.results if result.verdict != Verdict.NOT_TESTED]

    @property
    def failed_count(self) -> int:
        """Count the resources that failed, however many of their configurations did."""
        return len({result.key for result in (*self.failed, *self.withheld)})

    @property
    def other_pivotal(self) -> list[str]:
        """List the pivotal companies, not in this part, that brought its resources to the conduct test."""
        own = {standing.name for standing in self.standings}
        return sorted({name for result in self.results for name in result.pivotal} - own)

    @property
    def has_failed(self) -> bool:
        return bool(self.failed or self.withheld)

    @property
    def provisional(self) -> bool:
        return any(result.provisional for result in self.results)

    def failed_references(self) -> list[tuple[str, Figure]]:
        """List each reference that explains a failure, once, with the resources that were above it."""
        names: dict[str, list[str]] = defaultdict(list)
        for result in self.failed:
            names[result.strictest["reference_key"]].append(str(result))
        return [(", ".join(resources), self.run.reference(key)) for key, resources in names.items()]

    def figures(self) -> dict[str, Any]:
        """Give what a case's version freezes, for `verify_dossier` to compute again."""
        keys = {hour["reference_key"] for result in self.results for hour in result.hours}
        return {
            "day": self.run.day,
            "run": self.run.number,
            **{name: self.run.totals[name] for name in ("demand", "availability", "parameters")},
            "companies": [{"name": one.name, "ior": one.ior, "controlled": one.controlled} for one in self.standings],
            "offers": [
                {"resource": one.name, "configuration": one.configuration, "offer": one.offer, "hours": one.hours}
                for one in self.tested
            ],
            "components": {key: [given.value for given in self.run.reference(key).inputs] for key in keys},
            "not_tested": sorted({result.key for result in self.not_tested}),
        }

    def rows(self, section: str) -> list[dict[str, Any]]:
        return [row for row in self.run.inputs[section] if self.resources is None or row["of"] in self.resources]


def part_of(run: DayRun, organisation: Organisation) -> DisclosedPart:
    results = list(run.results.select_related("agent"))
    if organisation.kind != Party.AGENT:
        return DisclosedPart(run, list(run.standings.all()), results, [], None)
    standings = list(run.standings.filter(agent__organisation=organisation))
    disclosed = frozenset(key for standing in standings for key in standing.disclosed)
    undisclosed = {key for standing in standings for key in standing.resources} - disclosed
    withheld = [result for result in results if result.key in undisclosed and result.verdict == Verdict.FAILED]
    return DisclosedPart(run, standings, [result for result in results if result.key in disclosed], withheld, disclosed)


def differences(before: DisclosedPart, after: DisclosedPart) -> list[Message]:
    return [*conduct_differences(before, after), *_dominance_differences(before, after)]


def conduct_differences(before: DisclosedPart, after: DisclosedPart) -> Iterator[Message]:
    old, new = (_by_offer(part) for part in (before, after))
    for key in sorted(old.keys() | new.keys()):
        (was, old_facts), (now, new_facts) = (side.get(key, (_LEFT_OUT, None)) for side in (old, new))
        if old_facts != new_facts:
            yield Message("{name}: before, {was}; now, {now}.", name=key[0], was=was, now=now)


_LEFT_OUT = Message("not in the conduct test")


def _by_offer(part: DisclosedPart) -> dict[tuple[str, bool], tuple[Message, object]]:
    """Put each result in words, with the figures that must be equal for it to be the same."""
    found: dict[tuple[str, bool], tuple[Message, object]] = {}
    for result in part.withheld:
        words = Message("above the reference in hours {hours}", hours=result.failed_ranges)
        found[str(result), True] = words, result.failed_ranges
    for result in part.results:
        hours = [(hour["hour"], Decimal(hour["reference"])) for hour in result.hours]
        found[str(result), bool(hours)] = _in_words(result), (result.offer, hours, result.provisional)
    return found


def _in_words(result: ResourceResult) -> Message:
    if not result.hours:
        return Message("not tested")
    words = Message(
        "offer {offer}, lowest reference {reference}, hours tested {tested}, hours failed {failed}",
        offer=number(result.offer, PRICE_PLACES),
        reference=number(result.lowest_reference, PRICE_PLACES),
        tested=result.tested_ranges,
        failed=result.failed_ranges or NOTHING,
    )
    return Message("{result} (provisional)", result=words) if result.provisional else words


def _dominance_differences(before: DisclosedPart, after: DisclosedPart) -> Iterator[Message]:
    old, new = ({standing.name: standing for standing in part.standings} for part in (before, after))
    moved = 0
    for name in sorted(old.keys() | new.keys()):
        was, now = (side[name].pivotal_ranges if name in side else "" for side in (old, new))
        if was != now:
            yield Message(
                "{name}: pivotal hours before, {was}; now, {now}.", name=name, was=was or NOTHING, now=now or NOTHING
            )
        moved += name not in old or name not in new or old[name].values != new[name].values
    if moved:
        yield Message("Agents and parents whose IOR changed: {count}.", count=moved)
