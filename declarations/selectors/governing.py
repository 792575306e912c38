"""The recorded facts, read once, so that any unit and day can be asked about."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import replace
from datetime import date, datetime, timedelta
from decimal import Decimal
from functools import cache, cached_property
from typing import Any

from django.db.models import BooleanField, ExpressionWrapper, Min, Q, TextField
from django.db.models.functions import Coalesce

from declarations.models import (
    EfficientCost,
    FirstWeeklyFactor,
    ImportedFiling,
    OmFactor,
    PublishedCost,
    UnitReport,
)
from declarations.models.factors import OM_FACTOR
from declarations.rules.deadlines import FilingKind, validity
from declarations.rules.fallback import FactorBasis
from declarations.rules.governing.answer import Governing, Span
from declarations.rules.governing.facts import Declared, Efficient, Facts, FirstValue, Reason, Report, StoredFactor
from declarations.rules.governing.governance import Governance
from declarations.selectors.annual import dispatch_weeks, standing_reports
from figures.editions import DEFAULT_EDITION, Edition
from figures.markets import Market
from figures.messages import Message
from figures.trace import Figure
from registry.history import registry_facts
from registry.models import EditionPeriod, Organisation, Unit


class FactorRecord(Governance):
    """`Governance` over the database as it is now, with what each agent has been told."""

    def __init__(self) -> None:
        super().__init__(_facts())
        self._rows: dict[int, OmFactor] = {}

    def for_week(self, unit_id: int, week: date) -> Governing | None:
        """Answer for the week's first day in which the unit is in service and has a factor."""
        answers = [it for days in range(7) if (it := self.on(unit_id, week + timedelta(days)))]
        return next((it for it in answers if it.value is not None), answers[0] if answers else None)

    def as_told(self, unit_id: int, answer: Governing) -> Governing:
        """Give the agent's view: a value that comes from another agent is withheld until the CND applies it."""
        if not answer.reveals_peers or answer.value in self._values_told(unit_id, answer.year):
            return replace(answer, fallback=None)
        reason = Reason.PREDECESSOR if answer.reason is Reason.PREDECESSOR else Reason.FALLBACK
        why = Message("{reason}. You will learn its value when the CND applies it.", reason=reason)
        return Governing(answer.year, None, FactorBasis.PROVISIONAL, reason, why, answer.article)

    def is_newcomer(self, unit_id: int) -> bool:
        """Say whether the CND has yet to decide, notify or publish any factor of the unit."""
        has_past = any(self.fleet.predecessors(stint) for stint in self.fleet.stints(unit_id))
        applied = (unit for (unit, _year), values in self._applied.items() if values)
        return not has_past and unit_id not in {*applied, *(it.unit_id for it in self.facts.factors)}

    def row_of(self, unit_id: int, answer: Governing, day: date = date.max) -> OmFactor | None:
        """Return the decision behind an answer, or the last record of its being told that began by a day."""
        stored = answer.decision or self._telling(unit_id, answer, day)
        if stored and stored.id not in self._rows:
            same_year = (it.id for one in self.stored.values() for it in one if it.year == stored.year)
            wanted = same_year if self._rows else [stored.id]  # Whoever asks for a second is going through a list.
            self._rows |= OmFactor.objects.select_related("case", "origin").in_bulk(wanted)
        return self._rows[stored.id] if stored else None

    def figure_of(self, unit_id: int, answer: Governing) -> Figure:
        row = self.row_of(unit_id, answer) if answer.decision else None
        if row is None:
            return answer.figure
        return replace(row.figure, value=row.value, source=row.approval)

    def open_report_of(self, unit_id: int, year: int) -> Report | None:
        """Return the report that is to give the unit that year's factor, unless it has had its outcome."""
        report = self.reports.get((self.fleet.units[unit_id].agent_id, year))
        is_open = report and not self.peers.is_concluded(report.agent_id, year, date.max)
        return report if is_open and self.fleet.declares_in(unit_id, year) else None

    def untold(self, unit_id: int, today: date, *, by_staff: bool = False) -> list[Span]:
        """List what has governed in this period that no decision gave, and of which the agent has not been told."""
        now = self.on(unit_id, today)
        if now is None or now.value is None or now.decision:
            return []
        begun = self.begun(unit_id, now.year, today)
        since = None if begun and now.is_same_as(begun[-1]) else self._applies_from(unit_id, now, today, by_staff)
        if since is None:
            return []
        spans = self.over(unit_id, max([since, *(it.first_day or since for it in begun)]), today)
        spans = spans[1:] if begun and spans[0].governing.is_same_as(begun[-1]) else spans
        return [it for it in spans if it.governing.value is not None and not it.governing.decision]

    def _applies_from(self, unit_id: int, now: Governing, today: date, by_staff: bool) -> date | None:
        """Say from when the CND applies the rules to a unit. One that its agent alone made up is told nothing."""
        unit = self.fleet.units[unit_id]
        start, report = self.period(unit.agent_id, now.year).first_day, self.open_report_of(unit_id, now.year)
        was_told = any(it.unit_id == unit_id and not it.is_imported for it in self.facts.factors)
        if now.reason is Reason.PREDECESSOR or was_told:
            return start
        if report:
            is_filed = any((it.unit_id, it.year) == (unit_id, now.year) for it in self.facts.declared)
            is_known = unit.registered_on < start and (is_filed or (report.filed_on or start) >= start)
            if by_staff or is_known or not now.reveals_peers:
                return max(start, min(unit.registered_on, today))
        published = min(self._applied[unit_id, now.year].values(), default=date.max)
        return max(start, published) if published <= today else None

    def _values_told(self, unit_id: int, year: int) -> set[Decimal]:
        return {it.value for it in self.stored[unit_id, year]} | self._applied[unit_id, year].keys()

    def _telling(self, unit_id: int, answer: Governing, day: date) -> StoredFactor | None:
        return next((it for it in reversed(self.begun(unit_id, answer.year, day)) if answer.is_same_as(it)), None)

    @cached_property
    def _applied(self) -> dict[tuple[int, int], dict[Decimal, date]]:
        """By unit and year, each value that was published with no decision behind it, and its first week."""
        applied: dict[tuple[int, int], dict[Decimal, date]] = defaultdict(dict)
        rows = PublishedCost.objects.exclude(applied_factor=None).order_by()
        first_weeks = rows.values_list("unit", "applied_year", "applied_factor")
        for unit_id, year, value, week in first_weeks.annotate(Min("publication__dispatch_week__week")):
            applied[unit_id, year][value] = week
        return applied


def _facts() -> Facts:
    units, amendments = registry_facts(Unit.objects.all())
    factors = OmFactor.objects.values_list(
        *("pk", "unit", "unit__plant__organisation", "technology", "year", "value", "basis", "reason"),
        *("first_day", "decided_at", "mwh", Coalesce("case__number", "origin__reference", output_field=TextField())),
        *("revocation__day", ExpressionWrapper(Q(case=None), BooleanField())),
    )
    rows = standing_reports().values_list(
        *("agent", "year", "edition", "valid_from", Coalesce("reinstated_at", "case__opened_at")),
        *("received_at", "defaulted_at", "case__number", "case", "entered_at"),
    )
    reports = [Report._make([*it[:2], Edition(it[2]), *it[3:]]) for it in _by_day(rows)]
    filed_on = {(report.agent_id, report.year): report.filed_on or date.max for report in reports}
    filed = UnitReport.objects.filter(version__submitted_at__isnull=False, declared__isnull=False)
    # Not by id: a draft can be older than a paper that was filed before it.
    declared = filed.order_by("version__number", "pk").values_list(
        "version", "version__submitted_at", "version__case__organisation", "year", "unit", "technology", "declared"
    )
    costs = EfficientCost.objects.filter(concept=OM_FACTOR).select_related("origin__batch").order_by("pk")
    first_values = FirstWeeklyFactor.objects.values_list("unit", "version", "version__submitted_at", "value")
    periods = list(EditionPeriod.objects.values_list("first_year", "edition"))

    @cache
    def edition_of(year: int) -> Edition:
        return Edition(max((it for it in periods if it[0] <= year), default=(0, DEFAULT_EDITION))[1])

    return Facts(
        units,
        amendments,
        [StoredFactor._make([*it[:6], FactorBasis(it[6]), Reason(it[7]), *it[8:]]) for it in _by_day(factors)],
        _with_imported(reports, edition_of),
        # What was filed before a withdrawal declares nothing.
        [it for it in map(Declared._make, _by_day(declared)) if it.filed_on >= filed_on.get(it[2:4], date.max)],
        [Efficient(it.technology, it.first_day, _known_on(it), it.value, it.cited) for it in costs],
        {it[0]: FirstValue(*it[1:]) for it in _by_day(first_values)},
        edition_of,
        dispatch_weeks(),
        dict(Organisation.objects.filter(market=Market.PANAMA).values_list("pk", "short_name")),
    )


def _known_on(cost: EfficientCost) -> date:
    is_retroactive = cost.origin and cost.origin.batch.is_retroactive
    return cost.first_day if is_retroactive else Market.PANAMA.day_of(cost.recorded_at)


def _with_imported(reports: Iterable[Report], edition_of: Callable[[int], Edition]) -> list[Report]:
    """Add the reports that were received before Veedor, whether or not their figures have been entered since."""
    known = {(report.agent_id, report.year): report for report in reports}
    rows = ImportedFiling.objects.filter(kind=FilingKind.ANNUAL).values_list(
        "agent", "year", "received_on", "origin__batch__at", "origin__batch__is_retroactive"
    )
    for agent_id, year, received_on, imported_on, is_retroactive in _by_day(rows):
        valid_from = validity(year, edition_of(year), dispatch_weeks()).first_day
        report = known.get((agent_id, year)) or Report(agent_id, year, edition_of(year), valid_from, received_on)
        entered_on = None if is_retroactive else imported_on
        known[agent_id, year] = report._replace(filed_on=received_on, entered_on=entered_on)
    return list(known.values())


def _by_day(rows: Iterable[tuple[Any, ...]]) -> list[Any]:
    """Put each moment as its day in Panama."""
    day_of = cache(Market.PANAMA.day_of)
    return [[day_of(it) if isinstance(it, datetime) else it for it in row] for row in rows]
