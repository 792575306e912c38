"""The office's own affairs: its editions, the reports that it had received, and the numbers of its letters."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from functools import cached_property
from typing import Any

from django.db.models import Model

from casework import models as casework
from casework.services.numbering import is_a_pattern, set_numbering_of, upcoming
from declarations.models import ImportedFiling, MaintenanceProgramme, QuarterlyReport
from declarations.rules.deadlines import FilingKind
from declarations.rules.quarterly import quarter_end
from declarations.selectors.annual import standing_reports
from figures.editions import Edition
from figures.markets import Market
from figures.messages import Message
from registry.models import EditionPeriod, Organisation
from registry.roles import Party
from registry.selectors import operator_of, organisations_in
from takeover.formats.choices import Series
from takeover.formats.figure_sheets import FILINGS
from takeover.formats.registry_sheets import EDITIONS, NUMBERING
from takeover.formats.workbook import Line
from takeover.services.parts.base import FIRST_YEAR, Item, Part, case_of, decided, odd_year
from takeover.services.parts.registered import Registered

_QUARTERS = (1, 2, 3)
_MOST_LETTERS, _LONGEST_PATTERN = 10**8, 60


class Editions(Registered):
    form, main_column = EDITIONS, "edition"

    def identify(self, line: Line) -> Item:
        return Item((line["first_year"],), {"first_year": line["first_year"]})

    def read(self, item: Item) -> dict[str, Any]:
        return item.lines[0].given("edition")

    def held(self) -> Iterator[Item]:
        for row in EditionPeriod.objects.reverse():
            yield Item(
                (row.first_year,), {"first_year": row.first_year}, {}, {"edition": Edition(row.edition)}, row=row
            )

    def obstacle(self, item: Item, held: Item | None) -> Message | None:
        if self.batch.is_retroactive or item.names["first_year"] > self.today.year:
            return None
        return Message("Veedor has applied costs under the editions as they stand. Change them on their own page.")

    def store(self, item: Item, reason: str) -> Model:
        return self.keep(item, item.row or EditionPeriod(), reason, **item.names, **item.values)


class Filings(Part):
    form, main_column = FILINGS, "received_on"

    def identify(self, line: Line) -> Item:
        agent, kind, quarter = self.names.agent(line), line["kind"], line["quarter"]
        if kind is FilingKind.QUARTERLY and quarter not in _QUARTERS:
            raise line.error("quarter", Message("Give the quarter: {quarters}.", quarters=_QUARTERS))
        if not FIRST_YEAR <= line["year"] <= self.today.year + 1:
            raise line.error("year", odd_year(line["year"], self.today.year + 1))
        return self._item(agent, kind, line["year"], quarter if kind is FilingKind.QUARTERLY else None)

    def read(self, item: Item) -> dict[str, Any]:
        [line] = item.lines
        self.require_past(line, "received_on")
        self.require_past(line, "answered_on")
        year, quarter, received_on = item.subject["year"], item.subject["quarter"], line["received_on"]
        ends = {FilingKind.ANNUAL: date(year, 12, 31), FilingKind.PROGRAMME: date(year - 2, 12, 31)}
        if received_on <= (quarter_end(year, quarter) if quarter else ends[line["kind"]]):
            message = Message("A report on {year} cannot have come on {day}.", year=year, day=received_on)
            raise line.error("received_on", message)
        if line["answered_on"] and line["answered_on"] < received_on:
            raise line.error("answered_on", Message("It cannot be before {day}.", day=received_on))
        return line.given("received_on", "answered_on", "reference")

    def held(self) -> Iterator[Item]:
        for report in standing_reports().exclude(received_at=None).select_related("agent", "case"):
            item = self._item(report.agent, FilingKind.ANNUAL, report.year)
            yield self._as_filed(item, report, report.received_at)
        for model, kind in ((QuarterlyReport, FilingKind.QUARTERLY), (MaintenanceProgramme, FilingKind.PROGRAMME)):
            rows: Any = model.objects.exclude(filed=None).select_related("organisation", "case", "filed")
            for row in rows:
                item = self._item(row.organisation, kind, row.year, getattr(row, "quarter", None))
                yield self._as_filed(item, row, row.filed.received_at)
        for filing in ImportedFiling.objects.select_related("agent", "origin"):
            item = self._item(filing.agent, FilingKind(filing.kind), filing.year, filing.quarter)
            values = {"received_on": filing.received_on, "answered_on": filing.answered_on}
            yield replace(item, values=values | {"reference": filing.origin.reference}, row=filing)

    def obstacle(self, item: Item, held: Item | None) -> Message | None:
        reports = standing_reports().filter(agent=item.subject["agent"], year=item.subject["year"])
        under_way = reports.exclude(received_at=None, defaulted_at=None).select_related("case")
        if item.subject["kind"] is FilingKind.ANNUAL and (report := under_way.first()):
            return decided(case_of(report))
        return super().obstacle(item, held)

    def write(self, item: Item, origin: casework.Origin) -> None:
        days = {key: item.values.get(key) for key in ("received_on", "answered_on")}
        ImportedFiling.objects.create(origin=origin, **days, **item.subject)

    def _as_filed(self, item: Item, row: Any, received_at: Any) -> Item:
        values = {"received_on": Market.PANAMA.day_of(received_at), "reference": row.case.number}
        return replace(item, values=values, row=row, decided_in=case_of(row))

    def _item(self, agent: Organisation, kind: FilingKind, year: int, quarter: int | None = None) -> Item:
        which = {"kind": kind, "year": year, "quarter": quarter}
        return Item((agent.pk, kind, year, quarter), {"agent": agent.short_name} | which, {"agent": agent} | which)


class Numbering(Part):
    form, main_column, moving = NUMBERING, "next_number", ("next_number",)

    def identify(self, line: Line) -> Item:
        return self._item(line["series"] or Series.LETTERS)

    def read(self, item: Item) -> dict[str, Any]:
        [line] = item.lines
        if (pattern := line["pattern"]) and (len(pattern) > _LONGEST_PATTERN or not is_a_pattern(pattern)):
            raise line.error(
                "pattern", Message("Write {n} once. Besides the year, use letters, digits, spaces and . / - ( )")
            )
        if line["next_number"] > _MOST_LETTERS:
            raise line.error("next_number", Message("This number is too large."))
        return {"next_number": line["next_number"]} | ({"pattern": pattern} if pattern else {})

    def held(self) -> Iterator[Item]:
        for operator in organisations_in(Market.PANAMA, Party.OPERATOR):
            patterned = casework.Numbering.objects.filter(organisation=operator).values_list("series", flat=True)
            for series in Series:
                pattern, number = upcoming(operator, series, self.today.year)
                if series in patterned or (series is Series.LETTERS and number > 1):
                    yield replace(self._item(series), values={"pattern": pattern, "next_number": number})

    def obstacle(self, item: Item, held: Item | None) -> Message | None:
        goes_back = held and item.values["next_number"] < held.values["next_number"]
        if held and goes_back and casework.Notice.objects.filter(sender=self._operator).exists():
            return Message("Veedor has issued letters, and its next is {number}.", number=held.values["next_number"])
        return None

    def write(self, item: Item, origin: casework.Origin) -> None:
        series, year = item.names["series"], self.today.year
        pattern = item.values.get("pattern") or upcoming(self._operator, series, year)[0]
        set_numbering_of(self._operator, self.batch.actor, series.value, pattern, item.values["next_number"], year)

    @cached_property
    def _operator(self) -> Organisation:
        return operator_of(Market.PANAMA)

    def _item(self, series: Series) -> Item:
        return Item((series,), {"series": series})
