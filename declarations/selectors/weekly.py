"""Weekly declarations. A draft stores only the agent's changes, so the rest of it follows the record."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta
from functools import cached_property
from typing import Any

from django.db.models import QuerySet

from casework.selectors import filings_for
from casework.services.queries import as_findings
from declarations.formats.declaration import read_declaration, values_json
from declarations.formats.filing import FiledLine, filed_lines
from declarations.models import SupportDemand, WeeklyDeclaration
from declarations.rules.departures import Reference, departures, on_curve
from declarations.rules.lines import LineFinder, LineName
from declarations.rules.queries import factor_query, line_queries
from declarations.rules.unit_cost import cost_findings
from declarations.rules.weekly import Declaration, Item
from declarations.selectors.governing import FactorRecord
from declarations.selectors.record import FuelRecord, Slot, slots_by_unit, standing_reference
from declarations.selectors.weeks import filing_due
from figures.editions import Edition
from figures.findings import Finding
from figures.markets import Market
from figures.messages import Message
from figures.plausibility import Known, Query
from figures.trace import Figure
from portal.locale import today
from registry.models import Fuel, Plant, User
from sheets import JsonValue, ReadError


def declarations_for(viewer: User) -> QuerySet[WeeklyDeclaration]:
    rows = WeeklyDeclaration.objects.filter(case__in=filings_for(viewer))
    return rows.select_related("case", "organisation")


def last_filed(agent_id: int, week: date) -> WeeklyDeclaration | None:
    """The declaration that counts for a week: its own, or else the latest before it."""
    filed = WeeklyDeclaration.objects.filter(organisation=agent_id, week__lte=week, filed__isnull=False)
    return filed.select_related("case", "filed").first()


def lines_filed(declaration: WeeklyDeclaration | None) -> list[FiledLine]:
    return filed_lines(declaration.filed.content) if declaration and declaration.filed else []


def lines_shown(viewer: User, declaration: WeeklyDeclaration) -> "Sequence[DraftLine | FiledLine]":
    """The agent's draft while it has the turn, and otherwise the version that counts."""
    return Draft(declaration).lines if declaration.case.turn == viewer.party else lines_filed(declaration)


def lines_priced_from(declaration: WeeklyDeclaration, plant: Plant, fuel: Fuel) -> list[FiledLine]:
    units = {str(pk) for pk in plant.units.values_list("pk", flat=True)}
    return [it for it in lines_filed(declaration) if it.line.unit_key in units and it.line.fuel_key == str(fuel.pk)]


def declared_prices(demand: SupportDemand) -> list[tuple[WeeklyDeclaration, FiledLine]]:
    """The lines filed for the weeks that touch the demand's period."""
    weeks = (demand.first_day - timedelta(days=6), demand.last_day)
    filed = WeeklyDeclaration.objects.filter(organisation=demand.case.organisation, week__range=weeks)
    return [(it, line) for it in filed.reverse() for line in lines_priced_from(it, demand.plant, demand.fuel)]


@dataclass(frozen=True)
class DraftLine:
    slot: Slot
    reference: Reference
    prefilled: Mapping[str, Any]
    """From the record, and where that is silent from the last declaration."""
    changes: Mapping[str, Any]
    last: Declaration | None = None

    @property
    def line(self) -> LineName:
        return self.slot.line

    @property
    def values(self) -> dict[str, Any]:
        return {**self.prefilled, **self.changes}

    @property
    def sources(self) -> Mapping[Item, Figure]:
        return self.reference.items

    @property
    def curve_source(self) -> str:
        return self.reference.curve_source

    def read(self, values: Mapping[str, Any], path: str = "") -> Declaration:
        return on_curve(read_declaration(JsonValue(self.line.name, values, path)), self.reference)

    @cached_property
    def declaration(self) -> Declaration | None:
        """None while a value is missing."""
        try:
            return self.read(self.values)
        except ReadError:
            return None

    @cached_property
    def queries(self) -> list[Query]:
        if (declared := self.declaration) is None:
            return []
        found, on_record = line_queries(self.slot.source, declared, self.last), self.reference.value(Item.OM_FACTOR)
        if declared.om_factor != on_record and declared.om_factor:
            known = Known(Message("the one in force"), on_record)
            found += factor_query(self.slot.unit.pk, self.line.name, declared.om_factor, known, field=Item.OM_FACTOR)
        return found

    @cached_property
    def findings(self) -> list[Finding]:
        if self.declaration is None:
            return []
        found = [
            *as_findings(self.queries),
            *departures(self.declaration, self.reference),
            *cost_findings(self.declaration),
        ]
        return [replace(finding, subject=self.line.name) for finding in found]


class Draft:
    def __init__(self, declaration: WeeklyDeclaration, *, as_filed: bool = False) -> None:
        """With `as_filed`, it leaves out what the agent has changed and not filed."""
        self.week, self.edition = declaration.week, Edition(declaration.edition)
        self.priced_to = min(today(), Market.PANAMA.day_of(filing_due(self.week)))
        versions = declaration.case.versions.filter(series="")
        latest = (versions.exclude(submitted_at=None) if as_filed else versions).last()
        self.changes: dict[str, Any] = dict(latest.content.get("changes", {})) if latest else {}
        self._units = slots_by_unit(self.week, declaration.organisation_id)
        self._last = {it.line.key: it for it in lines_filed(last_filed(declaration.organisation_id, self.week))}
        self._fuel = FuelRecord(self.priced_to, self.edition)
        self.slots = {slot.line.key: slot for slots in self._units.values() for slot in slots}

    @cached_property
    def lines(self) -> list[DraftLine]:
        """For each unit, those with a curve or with changes; failing those, last week's, or the unit as a whole."""
        chosen = []
        for slots in self._units.values():
            lines = [self.line(slot.line.key) for slot in slots]
            usual = [it for it in lines if it.reference.curve] or [it for it in lines if it.line.key in self._last]
            changed = [it for it in lines if it.line.key in self.changes]
            chosen += [it for it in lines if it in usual or it in changed] or lines[:1]
        return chosen

    @cached_property
    def _factors(self) -> FactorRecord:
        return FactorRecord()

    @cached_property
    def finder(self) -> LineFinder:
        return LineFinder(slot.line for slot in self.slots.values())

    def line(self, key: str) -> DraftLine:
        slot = self.slots[key]
        standing = standing_reference(slot, self.week, self.edition, self._factors, for_agent=True)
        reference = self._fuel.added_to(standing, slot)
        on_record = values_json({item: reference.value(item) for item in Item}, reference.points, reference.tested)
        filed = self._last.get(key)
        last = filed.values if filed else {}
        if last.get("technology") != slot.technology or last.get("fuel_unit") != slot.measure:
            last = {}
        # A performance factor ends with its curve, and a heat input at zero load belongs to one.
        of_the_curve = (Item.PERFORMANCE_FACTOR, Item.NO_LOAD_HEAT_INPUT) if reference.curve else ()
        prefilled = {
            Item.CIM.value: "0",
            **{name: value for name, value in last.items() if name not in of_the_curve},
            **{name: value for name, value in on_record.items() if value},
            "technology": slot.technology.value,
            "edition": self.edition.value,
            "fuel_unit": slot.measure.value,
            "cim_approved": Item.CIM in reference.items,
        }
        return DraftLine(slot, reference, prefilled, self.changes.get(key, {}), filed.declaration if filed else None)
