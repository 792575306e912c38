"""What the registry says of its units on any day, and what it said before a change was recorded."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from typing import Any, NamedTuple

from figures.calendars import ONE_DAY

DATED = ("code", "capacity_mw", "fuel_id", "group_id")
"""What changes on a day. A change to anything else corrects the unit's whole life."""
AMENDED = (*DATED, "technology", "in_service_on", "retired_on", "predecessor_id", "continues_from")


@dataclass(frozen=True)
class UnitFacts:
    id: int
    plant_id: int
    agent_id: int
    technology: str
    in_service_on: date
    capacity_mw: Decimal = Decimal(1)
    code: str = ""
    fuel_id: int = 0
    is_group: bool = False
    group_id: int | None = None
    retired_on: date | None = None
    """Its last day in service."""
    predecessor_id: int | None = None
    continues_from: date | None = None
    registered_on: date = date.min

    @property
    def first_day(self) -> date:
        return max(self.in_service_on, self.continues_from or date.min)

    @property
    def last_day(self) -> date:
        return self.retired_on or date.max


@dataclass(frozen=True)
class Amendment:
    unit_id: int
    attribute: str
    before: Any
    after: Any
    holds_from: date
    recorded_on: date


class Period(NamedTuple):
    """Days in service through which nothing about a unit changes."""

    first_day: date
    last_day: date
    unit: UnitFacts


class Stint(NamedTuple):
    """Unbroken days in which a unit or group declares its own costs."""

    unit_id: int
    first_day: date
    last_day: date


class Fleet:
    """Units with their amendments, given in the order recorded. Those recorded after `known_on` are undone."""

    def __init__(
        self, units: Iterable[UnitFacts], amendments: Iterable[Amendment] = (), known_on: date = date.max
    ) -> None:
        self._dated: dict[int, list[Amendment]] = defaultdict(list)
        self._periods: dict[int, list[Period]] = {}
        values: dict[int, dict[str, Any]] = defaultdict(dict)
        for one in amendments:
            values[one.unit_id].setdefault(one.attribute, one.before)
            if one.recorded_on <= known_on and one.attribute in DATED:
                self._add(one, values[one.unit_id][one.attribute])
            elif one.recorded_on <= known_on:
                values[one.unit_id][one.attribute] = one.after
        self.units = {unit.id: replace(unit, **values[unit.id]) if unit.id in values else unit for unit in units}
        """Each before its dated changes."""

    def on(self, unit_id: int, day: date) -> UnitFacts:
        changes = {one.attribute: one.after for one in self._dated.get(unit_id, ()) if one.holds_from <= day}
        return replace(self.units[unit_id], **changes) if changes else self.units[unit_id]

    def periods(self, unit_id: int, first_day: date = date.min, last_day: date = date.max) -> list[Period]:
        """List the unit's periods, cut to those two days."""
        if unit_id not in self._periods:
            self._periods[unit_id] = self._whole_life(self.units[unit_id])
        return [
            Period(max(first, first_day), min(last, last_day), unit)
            for first, last, unit in self._periods[unit_id]
            if first <= last_day and last >= first_day
        ]

    def stints(self, unit_id: int, first_day: date = date.min, last_day: date = date.max) -> list[Stint]:
        found: list[Stint] = []
        for first, last, unit in self.periods(unit_id, first_day, last_day):
            if unit.group_id is None:
                is_unbroken = bool(found) and found[-1].last_day + ONE_DAY == first
                found.append(Stint(unit_id, found.pop().first_day if is_unbroken else first, last))
        return found

    def declares_in(self, unit_id: int, year: int) -> bool:
        return bool(self.stints(unit_id, date(year, 1, 1), date(year, 12, 31)))

    def members(self, group_id: int, day: date) -> list[UnitFacts]:
        plant = self.units[group_id].plant_id
        alike = (unit.id for unit in self.units.values() if unit.plant_id == plant)
        return [it.unit for unit_id in alike for it in self.periods(unit_id, day, day) if it.unit.group_id == group_id]

    def predecessors(self, stint: Stint) -> dict[Stint, Decimal]:
        """Find what declared for the stint's machines before it began, each with the share of its MW that came over."""
        unit, day = self.units[stint.unit_id], stint.first_day
        if day == date.min or (day == unit.first_day and not (unit.is_group or unit.predecessor_id)):
            return {}
        is_whole = not unit.is_group or (unit.predecessor_id and day == unit.first_day)
        shares: dict[Stint, Decimal] = defaultdict(Decimal)
        for machine in [unit] if is_whole else self.members(unit.id, day):
            if before := self._last_period_before(machine, day):
                last, was = before.last_day, before.unit
                company = self.members(was.group_id, last) if was.group_id else [was]
                for earlier in self.stints(was.group_id or was.id):
                    if earlier.first_day <= last <= earlier.last_day:
                        shares[earlier] += was.capacity_mw / sum(it.capacity_mw for it in company)
        return shares

    def _add(self, change: Amendment, original: object) -> None:
        """Put a change in place of any other of that day. One back to the value of its eve only cancels that."""
        day = (change.attribute, change.holds_from)
        kept = [it for it in self._dated[change.unit_id] if (it.attribute, it.holds_from) != day]
        earlier = [it for it in kept if it.attribute == change.attribute and it.holds_from < change.holds_from]
        on_its_eve = earlier[-1].after if earlier else original
        changes = kept if change.after == on_its_eve else [*kept, change]
        self._dated[change.unit_id] = sorted(changes, key=lambda it: it.holds_from)

    def _last_period_before(self, unit: UnitFacts, day: date) -> Period | None:
        if earlier := self.periods(unit.id, last_day=day - ONE_DAY):
            return earlier[-1]
        return self._last_period_before(self.units[unit.predecessor_id], day) if unit.predecessor_id else None

    def _whole_life(self, unit: UnitFacts) -> list[Period]:
        changes = (one.holds_from for one in self._dated.get(unit.id, ()))
        found: list[Period] = []
        for day in sorted({unit.first_day, *(day for day in changes if day > unit.first_day)}):
            facts = self.on(unit.id, day)
            if day <= unit.last_day and not (found and found[-1].unit == facts):
                if found:
                    found[-1] = found[-1]._replace(last_day=day - ONE_DAY)
                found.append(Period(day, unit.last_day, facts))
        return found
