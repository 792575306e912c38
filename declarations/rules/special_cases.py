"""The three cases in which an O&M factor need not, or must not, rest on the year's expenses (MCV.4.3)."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from itertools import groupby
from typing import NamedTuple

from declarations.rules.weekly import PER_MWH, STYLE
from figures.editions import DEFAULT_EDITION, Edition
from figures.messages import MONTHS, LabelledEnum, Message
from figures.trace import Figure


class SpecialCase(LabelledEnum):
    LATE_ENTRY = "late_entry", Message("In service after 30 September")
    NOT_DISPATCHED = "not_dispatched", Message("Not dispatched for more than three months")
    LOW_GENERATION = "low_generation", Message("Very low or no generation")

    @property
    def article(self) -> str:
        return self.article_in(DEFAULT_EDITION)

    def article_in(self, edition: Edition) -> str:
        rules = edition.providing(lambda rules: rules.has_special_cases).rules
        own = {self.LATE_ENTRY: rules.late_entry_after.article, self.NOT_DISPATCHED: rules.longest_idle_months.article}
        return own.get(self, rules.years_averaged.article)

    @property
    def is_mandatory(self) -> bool:
        return self is SpecialCase.NOT_DISPATCHED


class Ground(LabelledEnum):
    """What the factor rests on instead of the year's expenses."""

    LAST_YEAR = "last_year", Message("Last year's factor")
    LOWEST_PEER = "lowest_peer", Message("Lowest factor of the same technology and fuel")
    THREE_YEAR_MEAN = "three_year_mean", Message("Mean of the last three years")
    DESIGN = "design", Message("Design or manufacturer's data")
    EXPECTED = "expected", Message("Expected costs")

    @property
    def is_supplied_by_agent(self) -> bool:
        return self in (Ground.DESIGN, Ground.EXPECTED)


_GROUNDS = {
    SpecialCase.LATE_ENTRY: (Ground.DESIGN, Ground.EXPECTED),
    SpecialCase.NOT_DISPATCHED: (Ground.LAST_YEAR, Ground.LOWEST_PEER, Ground.DESIGN, Ground.EXPECTED),
    SpecialCase.LOW_GENERATION: (Ground.THREE_YEAR_MEAN, Ground.DESIGN, Ground.EXPECTED),
}


class Service(NamedTuple):
    """Days of a year in which a unit declared its own costs, at one capacity."""

    first_day: date
    last_day: date
    capacity_mw: Decimal


@dataclass(frozen=True)
class UnitYear:
    year: int
    in_service_on: date
    capacity_mw: Decimal
    monthly_mwh: Mapping[int, Decimal]
    """By month, from 1. A month that is absent is unknown, not idle."""
    service: Sequence[Service] = ()
    """Unless given, from `in_service_on` to the year's end."""

    @property
    def is_new(self) -> bool:
        return self.in_service_on.year >= self.year

    @property
    def months_in_service(self) -> list[int]:
        return sorted({month for it in self._service for month in range(it.first_day.month, it.last_day.month + 1)})

    @property
    def unknown_months(self) -> list[int]:
        return [month for month in self.months_in_service if month not in self.monthly_mwh]

    @property
    def capacity_factor(self) -> Decimal | None:
        """Work out the capacity factor over the days in service. None while a month is unknown."""
        most = sum(it.capacity_mw * 24 * ((it.last_day - it.first_day).days + 1) for it in self._service)
        return sum(self.monthly_mwh.values(), Decimal(0)) / most if most and not self.unknown_months else None

    @property
    def _service(self) -> Sequence[Service]:
        rest = Service(max(self.in_service_on, date(self.year, 1, 1)), date(self.year, 12, 31), self.capacity_mw)
        return self.service or ([rest] if self.in_service_on.year <= self.year else [])


@dataclass(frozen=True)
class Detection:
    case: SpecialCase
    reason: Message


@dataclass(frozen=True)
class PeerFactor:
    name: str
    """Empty where the reader may not learn whose it is."""
    value: Decimal
    source: str = ""


@dataclass(frozen=True)
class History:
    own_factors: Mapping[int, Decimal]
    """By the year reported."""
    peers: Sequence[PeerFactor] = ()
    """Other plants of the same technology and fuel."""
    design: Decimal | None = None
    expected: Decimal | None = None


def detect(unit: UnitYear, low_capacity_factor: Decimal, edition: Edition) -> list[Detection]:
    if not edition.rules.has_special_cases or unit.in_service_on.year > unit.year:
        return []
    found = []
    if unit.in_service_on > date(unit.year, *edition.rules.late_entry_after.value):
        found.append(Detection(SpecialCase.LATE_ENTRY, Message("It entered service on {day}.", day=unit.in_service_on)))
    idle = _longest_idle_run(unit)
    if len(idle) > edition.rules.longest_idle_months.value:
        first, last = MONTHS[idle[0] - 1], MONTHS[idle[-1] - 1]
        reason = Message("It generated nothing from {first} to {last}.", first=first, last=last)
        found.append(Detection(SpecialCase.NOT_DISPATCHED, reason))
    if unit.capacity_factor is not None and unit.capacity_factor < low_capacity_factor:
        reason = Message(
            "Its capacity factor was {factor}, under {limit}.",
            factor=STYLE.percent(unit.capacity_factor),
            limit=STYLE.percent(low_capacity_factor),
        )
        found.append(Detection(SpecialCase.LOW_GENERATION, reason))
    return found


def is_ruled_out(case: SpecialCase, unit: UnitYear, edition: Edition) -> bool:
    """Say whether the facts contradict a claim. What is very low generation is for the CND to judge."""
    if not edition.rules.has_special_cases:
        return True
    if case is SpecialCase.LOW_GENERATION or (case is SpecialCase.NOT_DISPATCHED and unit.unknown_months):
        return False
    return case not in {found.case for found in detect(unit, Decimal(0), edition)}


def permitted_grounds(case: SpecialCase, unit: UnitYear) -> list[Ground]:
    return [ground for ground in _GROUNDS[case] if ground is not Ground.DESIGN or unit.is_new]


def factor_on(
    ground: Ground, case: SpecialCase, year: int, history: History, edition: Edition = DEFAULT_EDITION
) -> Figure:
    """Work out the factor on a ground. Where the record lacks what it needs, the formula says what."""
    value: Decimal | None
    inputs: tuple[Figure, ...] = ()
    if ground is Ground.LOWEST_PEER:
        peers = sorted(history.peers, key=lambda peer: (peer.value, peer.name))
        inputs = tuple(Figure(Message.verbatim(p.name), p.value, PER_MWH, 4, source=p.source) for p in peers if p.name)
        value = peers[0].value if peers else None
        formula = Message("The lowest of {count} accepted factors of other plants", count=len(peers))
    elif ground.is_supplied_by_agent:
        value = history.design if ground is Ground.DESIGN else history.expected
        formula = Message("Given by the agent, with evidence")
    else:
        averaged = edition.providing(lambda rules: rules.has_special_cases).rules.years_averaged
        years = range(year - (1 if ground is Ground.LAST_YEAR else averaged.value), year)
        inputs = tuple(Figure(Message.verbatim(str(y)), history.own_factors.get(y), PER_MWH, 4) for y in years)
        if missing := [y for y in years if y not in history.own_factors]:
            value, formula = None, Message("No accepted factor for {years}", years=missing)
        else:
            value = sum((history.own_factors[y] for y in years), Decimal(0)) / len(years)
            formula = Message("From the accepted factors of {years}", years=list(years))
    return Figure(ground.label, value, PER_MWH, 4, formula, case.article_in(edition), inputs)


def _longest_idle_run(unit: UnitYear) -> list[int]:
    idle_months = {month for month in unit.months_in_service if unit.monthly_mwh.get(month) == 0}
    runs = groupby(range(1, 13), lambda month: month in idle_months)
    return max((list(months) for idle, months in runs if idle), key=len, default=[])
