"""`Governance.on` is the one place that says what governs a unit on a day.

A day's answer uses only what was recorded by that day, so no later act changes it, and it waits for no sweep.
"""

from bisect import bisect_right
from collections import defaultdict
from datetime import date

from declarations.rules import deadlines
from declarations.rules.deadlines import Validity
from declarations.rules.fallback import FactorBasis, takes_effect
from declarations.rules.governing.answer import Governing, Span
from declarations.rules.governing.facts import Facts, StoredFactor
from declarations.rules.governing.order import Order
from declarations.rules.governing.peers import Peers
from figures.calendars import ONE_DAY
from figures.editions import Edition
from registry.rules import Fleet


class Governance:
    def __init__(self, facts: Facts) -> None:
        self.facts, self.peers = facts, Peers(facts)
        self.fleet = Fleet(facts.units, facts.amendments)
        """The registry as it is now known."""
        self.reports = {(report.agent_id, report.year): report for report in facts.reports}
        self.stored: dict[tuple[int, int], list[StoredFactor]] = defaultdict(list)
        """By unit and year."""
        for factor in facts.factors:
            self.stored[factor.unit_id, factor.year].append(factor)
        self._amended_on = sorted({amendment.recorded_on for amendment in facts.amendments})
        self._views: dict[int, Order] = {}
        self._starts: dict[tuple[int, int], date] = {}

    def on(self, unit_id: int, day: date) -> Governing | None:
        """Say what governs a unit or group on a day, and why. None if it does not declare costs of its own then."""
        # A change that was recorded late gives the unit days which the registry did not then know of.
        known = bisect_right(self._amended_on, max(day, self.fleet.units[unit_id].registered_on))
        for view in map(self._view, range(known, len(self._amended_on) + 1)):
            for stint in view.fleet.stints(unit_id):
                if stint.first_day <= day <= stint.last_day:
                    return view.answer(stint, day)
        return None

    def if_in_service(self, unit_id: int, day: date) -> Governing | None:
        """Answer also for a unit that has left service: its report still gets an outcome, which a successor takes."""
        stints = self.fleet.stints(unit_id)
        nearest = [stint for stint in stints if stint.first_day <= day][-1:] or stints[:1]
        view = self._view(len(self._amended_on))
        return self.on(unit_id, day) or (view.answer(nearest[0], day) if nearest else None)

    def over(self, unit_id: int, first_day: date, last_day: date) -> list[Span]:
        """List what governs between two days, through the days in which the unit declares."""
        unit, spans = self.fleet.units[unit_id], list[Span]()
        days = self._days_of_change(unit.agent_id, range(first_day.year - 3, last_day.year + 1))
        for stint in self.fleet.stints(unit_id, first_day, last_day):
            starts = sorted({stint.first_day, *(day for day in days if stint.first_day < day <= stint.last_day)})
            for start, end in zip(starts, [*(day - ONE_DAY for day in starts[1:]), stint.last_day], strict=True):
                if answer := self.on(unit_id, start):
                    goes_on = spans and spans[-1].last_day + ONE_DAY == start and answer.is_same_as(spans[-1].governing)
                    spans.append(spans.pop()._replace(last_day=end) if goes_on else Span(start, end, answer))
        return spans

    def edition(self, agent_id: int, year: int) -> Edition:
        report = self.reports.get((agent_id, year))
        return report.edition if report else self.facts.edition_of(year)

    def period(self, agent_id: int, year: int) -> Validity:
        """Give the days of a year's factors. They run to the eve of the next year's, even across two editions."""
        return Validity(self._start(agent_id, year), self._start(agent_id, year + 1) - ONE_DAY)

    def year_on(self, agent_id: int, day: date) -> int:
        return day.year - (1 if day >= self._start(agent_id, day.year - 1) else 2)

    def begun(self, unit_id: int, year: int, day: date) -> list[StoredFactor]:
        """List the unit's stored factors of a year that had taken effect by a day, those revoked included."""
        return [it for it in self.stored[unit_id, year] if it.first_day and it.first_day <= day]

    def start_of_outcome(self, unit_id: int, agent_id: int, year: int, basis: FactorBasis, day: date) -> date | None:
        """Say from when a report's outcome that is decided on a day would govern, if ever."""
        now = self.if_in_service(unit_id, day)
        # What filled in for a revoked outcome gives way to the next one, however firm it has since become.
        was_revoked = any(it.first_day and it.is_revoked_by(day) for it in self.stored[unit_id, year])
        running = now.running if now and (now.decision or not was_revoked) else None
        return takes_effect(basis, running, day, self.period(agent_id, year), self.edition(agent_id, year))

    def _start(self, agent_id: int, year: int) -> date:
        if (agent_id, year) not in self._starts:
            report = self.reports.get((agent_id, year))
            usual = deadlines.validity(year, self.facts.edition_of(year), self.facts.weeks).first_day
            self._starts[agent_id, year] = report.valid_from if report else usual
        return self._starts[agent_id, year]

    def _view(self, known: int) -> Order:
        if known not in self._views:
            known_on = self._amended_on[known - 1] if known else date.min
            self._views[known] = Order(self, Fleet(self.facts.units, self.facts.amendments, known_on))
        return self._views[known]

    def _days_of_change(self, agent_id: int, years: range) -> set[date]:
        facts = self.facts
        days = {
            *self._amended_on,
            *(unit.registered_on for unit in facts.units),
            *(day for factor in facts.factors for day in (factor.first_day, factor.revoked_on)),
            *(value.filed_on for value in facts.first_values.values()),
            *(day for report in facts.reports for day in (report.valid_from, report.defaulted_on)),
            *(day for year in years for day in (self._start(agent_id, year), *self.peers.days_of_change(year))),
        }
        return {day for day in days if day}
