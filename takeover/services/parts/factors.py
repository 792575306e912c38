"""The O&M factors that were approved before Veedor."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date, datetime, time
from functools import cached_property
from typing import Any

from casework.models import Origin
from declarations.models import FactorRevocation, OmFactor, PublishedCost
from declarations.rules.deadlines import Validity
from declarations.rules.fallback import ACCEPTED_BASES, FactorBasis
from declarations.rules.governing.answer import Governing
from declarations.rules.governing.facts import DECISIONS, Reason, StoredFactor
from declarations.rules.om_factor import FACTOR_PLACES
from declarations.rules.weekly import PER_MWH
from declarations.selectors.annual import standing_reports
from declarations.selectors.governing import FactorRecord
from declarations.selectors.weeks import week_of
from figures import plausibility
from figures.findings import Severity
from figures.markets import Market
from figures.messages import Message
from figures.plausibility import Known
from figures.trace import Figure
from registry.models import Unit
from takeover.formats.figure_sheets import FACTORS
from takeover.formats.workbook import Line
from takeover.services.parts.base import FIRST_YEAR, Item, Part, odd_year
from takeover.services.parts.names import of_unit, was_ever_in_service
from takeover.services.parts.plants import units_with_records

_HOURS_IN_A_YEAR = 366 * 24
_OUTCOMES = (*ACCEPTED_BASES, FactorBasis.FALLBACK)
_BEFORE_A_REPORT = (FactorBasis.APPROVED, FactorBasis.INHERITED)


class Factors(Part):
    form, main_column = FACTORS, "factor"
    _in_the_file: dict[tuple[object, ...], Line] = {}

    def identify(self, line: Line) -> Item:
        return self._item(self.names.unit(line), line["year"])

    def in_order(self, items: list[Item]) -> list[Item]:
        self._in_the_file = {item.key: item.lines[0] for item in items}
        return items

    def read(self, item: Item) -> dict[str, Any]:
        [line] = item.lines
        year, last = line["year"], self.today.year - (line["basis"] not in _BEFORE_A_REPORT)
        if year < FIRST_YEAR:
            raise line.error("year", odd_year(year, last))
        if year > last:
            message = Message(
                "The year {year} has not ended. Give the year reported on: the factor that governs today is of {now}.",
                year=year,
                now=self._record.year_on(item.subject["unit"].plant.organisation_id, self.today),
            )
            raise line.error("year", message)
        return line.given("factor", "reference", "mwh", "basis")

    def held(self) -> Iterator[Item]:
        """What governs today comes last, even if no decision gave it, so that an export gives the same costs."""
        units = {pk: unit for pk, unit in self.names.units.items() if was_ever_in_service(unit)}
        decisions = (it for it in self._record.facts.factors if it.reason in DECISIONS and not it.revoked_on)
        for factor in sorted(decisions, key=lambda it: (it.first_day is not None, it.reason is Reason.DECIDED, it.id)):
            if factor.unit_id in units:
                yield self._as_held(units[factor.unit_id], factor)
        for unit in units.values():
            now = self._record.on(unit.pk, self.today)
            if now and now.decision:
                yield self._as_held(unit, now.decision)
            elif now and now.value is not None:
                yield from self._by_the_rules(unit, now)

    def obstacle(self, item: Item, held: Item | None) -> Message | None:
        unit, year = item.subject["unit"], item.subject["year"]
        report = self._record.reports.get((unit.plant.organisation_id, year))
        if obstacle := super().obstacle(item, held):
            return obstacle
        if report and report.case_id in self._reports_under_way and item.values:
            return Message("The report of {year} is decided in case {number}.", year=year, number=report.case_number)
        is_same = held and all(item.values.get(key) == held.values[key] for key in ("factor", "basis"))
        if held and held.row and not is_same and self._was_published(held.row):
            return Message(
                "A week was published with this factor. Correct it on the unit's page, which sends ASEP a copy."
            )
        return None

    def review(self, item: Item, held: Item | None) -> None:
        unit, year, values = item.subject["unit"], item.subject["year"], item.values
        stored = [it.value for it in self._record.stored.get((unit.pk, year - 1), ()) if not it.revoked_on]
        earlier = self._in_the_file.get((unit.pk, year - 1))
        before = earlier.get("factor") if earlier else next(reversed(stored), None)
        known = Known(Message("that of {year}", year=year - 1), before)
        self.ask(item, "factor", plausibility.OM_FACTOR.query("", "", values["factor"], known))
        self.ask(
            item, "mwh", plausibility.generation(unit.capacity_mw, _HOURS_IN_A_YEAR).query("", "", values.get("mwh"))
        )
        period = self._period(item)
        if not self._record.fleet.stints(unit.pk, date(year, 1, 1), period.last_day):
            message = Message("It governs no day: the unit was then out of service, or its group declared for it.")
            self.warn(item, "year", "factor_governs_no_day", message)
        elif year < unit.in_service_on.year and not values.get("basis"):
            message = Message("The unit was not in service in {year}, so this is taken for a new unit's.", year=year)
            self.warn(item, "year", "factor_of_a_new_unit", message, Severity.INFO)
        if self._first_day(item) != period.first_day:
            message = Message("Veedor has applied another factor in this period, and past days keep it.")
            self.warn(item, "factor", "factor_not_backdated", message)

    def write(self, item: Item, origin: Origin) -> None:
        unit, year, value = item.subject["unit"], item.subject["year"], item.values["factor"]
        basis = item.values.get("basis") or (
            FactorBasis.APPROVED if year < unit.in_service_on.year else FactorBasis.DECLARED
        )
        reason = Reason.DECIDED if basis in _OUTCOMES else Reason.APPROVED if basis in _BEFORE_A_REPORT else None
        period, article = self._period(item), self._record.facts.edition_of(year).rules.factor_in_force_article
        from_its_start = min(self.batch.at, Market.PANAMA.local(datetime.combine(period.first_day, time.min)))
        OmFactor.objects.create(
            origin=origin,
            unit=unit,
            technology=unit.technology,
            year=year,
            value=value,
            basis=basis,
            reason=reason or Reason.STANDING,
            mwh=item.values.get("mwh"),
            figure=Figure(Message("O&M factor"), value, PER_MWH, FACTOR_PLACES, origin.citation, article),
            first_day=self._first_day(item),
            last_day=period.last_day,
            decided_at=from_its_start if self.batch.is_retroactive else self.batch.at,
        )

    def remove(self, held: Item) -> None:
        """Until Veedor has applied a cost, a mistake is taken back whole."""
        if held.row:
            day = held.row.decided_on if self.batch.is_retroactive else self.today
            FactorRevocation.objects.create(factor_id=held.row.id, day=day)

    def outdated(self) -> Iterator[Item]:
        """A corrected technology or edition changes whose peer a factor is, and the day on which it starts."""
        for factor in (it for it in self._record.facts.factors if it.is_imported and not it.revoked_on):
            unit = self.names.units[factor.unit_id]
            held = self._as_held(unit, factor)
            starts_otherwise = self.batch.is_retroactive and factor.first_day != self._period(held).first_day
            if not was_ever_in_service(unit) and unit.pk not in self._with_records:
                yield replace(held, values={})
            elif starts_otherwise or (factor.technology != unit.technology and unit.pk not in self._with_records):
                yield held

    def _by_the_rules(self, unit: Unit, now: Governing) -> Iterator[Item]:
        item, is_firm = self._item(unit, now.year), now.is_fixed or now.basis is FactorBasis.INHERITED
        item.values = {"factor": now.value, "reference": now.reason.label.render("es"), "mwh": now.mwh}
        item.values["basis"] = now.basis if is_firm else FactorBasis.PROVISIONAL
        item.decided_in = now.reason.label if is_firm else ""
        # An approval is news, even if a stopgap happens to have its value.
        line = self._in_the_file.get(item.key)
        if is_firm or line is None or line.get("basis") is FactorBasis.PROVISIONAL:
            yield item

    def _first_day(self, item: Item) -> date | None:
        """A decision never governs backwards over days on which Veedor applied another value."""
        unit, period = item.subject["unit"], self._period(item)
        was_told = any(not it.is_imported for it in self._record.stored.get((unit.pk, item.subject["year"]), ()))
        if not was_told and (unit.pk, item.subject["year"]) not in self._published_without_decision:
            return period.first_day
        return max(self.today, period.first_day) if self.today <= period.last_day else None

    def _was_published(self, factor: StoredFactor) -> bool:
        """Say whether a week had it as the decision, or may have had it as last year's."""
        is_carried = (factor.unit_id, factor.year + 1) in self._published_without_decision
        last_day = self._record.period(factor.agent_id, factor.year).last_day
        lines = PublishedCost.objects.filter(unit=factor.unit_id, applied_factor=None).exclude(content__basis="missing")
        weeks = (week_of(factor.first_day or last_day), last_day)
        return is_carried or lines.filter(publication__dispatch_week__week__range=weeks).exists()

    def _as_held(self, unit: Unit, factor: StoredFactor) -> Item:
        values = {"factor": factor.value, "reference": factor.case_number, "mwh": factor.mwh, "basis": factor.basis}
        decided_in = "" if factor.is_imported else Message("case {number}", number=factor.case_number)
        return replace(self._item(unit, factor.year), values=values, row=factor, decided_in=decided_in)

    def _item(self, unit: Unit, year: int) -> Item:
        return Item((unit.pk, year), of_unit(unit) | {"year": year}, {"unit": unit, "year": year})

    def _period(self, item: Item) -> Validity:
        return self._record.period(item.subject["unit"].plant.organisation_id, item.subject["year"])

    @cached_property
    def _record(self) -> FactorRecord:
        return FactorRecord()

    @cached_property
    def _reports_under_way(self) -> set[int]:
        """Those that were filed in Veedor, or closed there as not filed."""
        return set(standing_reports().exclude(received_at=None, defaulted_at=None).values_list("case", flat=True))

    @cached_property
    def _published_without_decision(self) -> set[tuple[int, int | None]]:
        return set(PublishedCost.objects.exclude(applied_factor=None).order_by().values_list("unit", "applied_year"))

    @cached_property
    def _with_records(self) -> set[int]:
        return units_with_records()
