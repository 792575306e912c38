"""Choosing the fallback of a unit that has no factor of its own (MCV.8.3; MCV.9.3 in 2012)."""

from collections import defaultdict
from collections.abc import Callable
from datetime import date
from typing import NamedTuple

from declarations.rules.fallback import ACCEPTED_BASES, Benchmark, FactorBasis, Fallback, Peer
from declarations.rules.governing.facts import Declared, Facts, Reason, StoredFactor
from figures.technology import Technology


class Choice(NamedTuple):
    fallback: Fallback
    first_chosen_on: date
    """When it first had a value."""


class Peers:
    """What the agents had declared, and what the CND had accepted, on any day."""

    def __init__(self, facts: Facts) -> None:
        self._facts, self._codes = facts, {unit.id: unit.code for unit in facts.units}
        self._case_numbers = {(report.agent_id, report.year): report.case_number for report in facts.reports}
        self._outcomes: dict[int, list[StoredFactor]] = defaultdict(list)
        self._declared: dict[int, list[Declared]] = defaultdict(list)
        self._by_report: dict[tuple[int, int], list[StoredFactor]] = defaultdict(list)
        self._revocations: dict[int, set[tuple[int, date]]] = defaultdict(set)
        self._candidates: dict[tuple[str, int, date], list[Peer]] = {}
        for factor in facts.factors:
            if factor.reason is Reason.DECIDED and factor.basis is not FactorBasis.PROVISIONAL:
                self._outcomes[factor.year].append(factor)
                self._by_report[factor.agent_id, factor.year].append(factor)
                self._revocations[factor.year] |= {(factor.agent_id, factor.revoked_on)} if factor.revoked_on else set()
        for declared in facts.declared:
            self._declared[declared.year].append(declared)

    def is_concluded(self, agent_id: int, year: int, day: date) -> bool:
        return any(factor.stands_on(day) for factor in self._by_report[agent_id, year])

    def days_of_change(self, year: int) -> set[date]:
        return {
            *(day for factor in self._outcomes[year] for day in (factor.decided_on, factor.revoked_on) if day),
            *(declared.filed_on for declared in self._declared[year]),
            *(max(cost.first_day, cost.recorded_on) for cost in self._facts.efficient),
        }

    def choice(self, technology: str, year: int, since: date, day: date, owners: Callable[[date], set[int]]) -> Choice:
        """Choose on the day that it takes effect, and again when the reviews that were then open have all ended.

        No value of the unit's `owners` counts, and no filing or correction moves a choice that has been made. It is
        made again if the approval that gave its value is revoked.
        """
        chosen, first_chosen_on = self._choose(technology, year, since, owners(since)), since
        if chosen.value is not None and not chosen.is_provisional and not self._revocations[year]:
            return Choice(chosen, since)
        for later in sorted(one for one in self.days_of_change(year) if since < one <= day):
            waiting = [peer for peer in chosen.candidates if peer.basis is FactorBasis.PROVISIONAL]
            if chosen.value is None:
                chosen, first_chosen_on = self._choose(technology, year, later, owners(later)), later
            elif self._lost_its_value(chosen, year, later) or (
                waiting and all(self.is_concluded(peer.agent_id, year, later) for peer in waiting)
            ):
                chosen = self._choose(technology, year, later, owners(later))
        return Choice(chosen, first_chosen_on)

    def _lost_its_value(self, chosen: Fallback, year: int, day: date) -> bool:
        lowest = chosen.candidates[0] if chosen.candidates else None
        return bool(lowest and lowest.basis in ACCEPTED_BASES and (lowest.agent_id, day) in self._revocations[year])

    def _choose(self, technology: str, year: int, day: date, owners: set[int]) -> Fallback:
        if (technology, year, day) not in self._candidates:
            peers = [*self._accepted(technology, year, day), *self._in_review(technology, year, day)]
            self._candidates[technology, year, day] = sorted(peers, key=lambda peer: (peer.value, peer.name))
        candidates = tuple(peer for peer in self._candidates[technology, year, day] if peer.agent_id not in owners)
        costs = (it for it in self._facts.efficient if it.technology == technology)
        known = sorted((it for it in costs if max(it.first_day, it.recorded_on) <= day), key=lambda it: it.first_day)
        efficient = Benchmark(known[-1].value, known[-1].source) if known else None
        return Fallback(Technology(technology), candidates, efficient)

    def _accepted(self, technology: str, year: int, day: date) -> list[Peer]:
        last = {factor.unit_id: factor for factor in self._outcomes[year] if factor.stands_on(day)}
        return [
            self._peer(factor, factor.basis)
            for factor in last.values()
            if factor.technology == technology and factor.basis in ACCEPTED_BASES
        ]

    def _in_review(self, technology: str, year: int, day: date) -> list[Peer]:
        filed = [it for it in self._declared[year] if it.filed_on <= day]
        versions = {it.agent_id: it.version_id for it in filed if not self.is_concluded(it.agent_id, year, day)}
        return [
            self._peer(it, FactorBasis.PROVISIONAL)
            for it in filed
            if it.technology == technology and it.version_id == versions.get(it.agent_id)
        ]

    def _peer(self, one: StoredFactor | Declared, basis: FactorBasis) -> Peer:
        name = f"{self._facts.agent_names.get(one.agent_id, '')} · {self._codes[one.unit_id]}"
        case_number = self._case_numbers.get((one.agent_id, one.year), "")
        if isinstance(one, StoredFactor) and one.is_imported:
            case_number = one.case_number
        return Peer(one.agent_id, name, Technology(one.technology), one.value, basis, case_number)
