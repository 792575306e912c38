"""Quarterly reports, and the other reports of their year."""

from collections.abc import Iterator, Mapping
from datetime import date
from decimal import Decimal
from functools import cached_property
from typing import Any

from django.db.models import QuerySet

from casework.models import Version
from casework.selectors import filings_for
from declarations.formats.quarterly import calculation_of, decimals, read_statement
from declarations.formats.totals import totals_from_json, units_in
from declarations.models import FuelStock, QuarterlyReport
from declarations.rules.deadlines import quarterly_due
from declarations.rules.quarterly import (
    FUEL_FIGURES,
    QUARTERS,
    Difference,
    FuelUse,
    Statement,
    UnitCosts,
    period_name,
    quarter_end,
    reconcile,
    reconciliation_findings,
    statement_findings,
)
from declarations.rules.sharing import Key, Member, Pool
from declarations.rules.special_cases import UnitYear
from declarations.selectors.annual import latest_filed, pools_of, reporting_units, years_of
from declarations.selectors.fuel import Inventory
from figures.editions import Edition
from figures.findings import Finding
from figures.markets import Market
from figures.messages import MONTHS, Message
from figures.units import FuelUnit
from portal.locale import today
from registry.models import Organisation, Unit, User
from registry.selectors import edition_for, working_days


def quarterlies_for(viewer: User) -> QuerySet[QuarterlyReport]:
    return QuarterlyReport.objects.filter(case__in=filings_for(viewer)).select_related("case", "organisation")


def quarters_due(year: int) -> dict[int, date]:
    """Return each quarter's due day, or nothing under an edition that has no quarterly reports."""
    return dict(zip(QUARTERS, quarterly_due(year, edition_for(year), working_days(Market.PANAMA)), strict=False))


def quarterly_edition(year: int) -> Edition:
    return edition_for(year).providing(lambda rules: rules.quarterly_months)


def ended_quarters() -> list[tuple[int, int]]:
    """List the ended quarters of this year and the last, the latest first."""
    years = (today().year, today().year - 1)
    return [(y, q) for y in years for q in reversed(quarters_due(y)) if quarter_end(y, q) < today()]


def units_of_quarter(agent: Organisation, year: int, quarter: int) -> dict[str, Unit]:
    units = reporting_units(agent, year)
    years, last_day = years_of(units.values(), year), quarter_end(year, quarter)
    return {name: unit for name, unit in units.items() if years[unit.pk].service[0].first_day <= last_day}


def statement_of(report: QuarterlyReport, version: Version | None) -> Statement | None:
    return read_statement(version.content, report.year, report.quarter) if version else None


def filed_statements(agent: Organisation, year: int) -> list[Statement]:
    """List the latest version of each quarter, in order."""
    reports = QuarterlyReport.objects.filter(organisation=agent, year=year).select_related("filed").order_by("quarter")
    return [read_statement(report.filed.content, year, report.quarter) for report in reports if report.filed]


def annual_statement(version: Version, year: int) -> Statement:
    rows = list(version.unit_reports.all())
    units = {it.unit_id: UnitCosts(it.name, it.calculation) for it in rows}
    return Statement(period_name(year, 4), 12, units, pools=pools_of(rows))


def counterparts(report: QuarterlyReport) -> list[Statement]:
    """List the agent's other filed reports on the year, the annual one last."""
    others = [it for it in filed_statements(report.organisation, report.year) if it.last_month != report.last_day.month]
    annual = latest_filed(report.organisation, report.year)
    return [*others, annual_statement(annual, report.year)] if annual else others


def reconciliations(report: QuarterlyReport, statement: Statement) -> list[tuple[Statement, list[Difference]]]:
    return [
        (other, reconcile(*sorted((statement, other), key=lambda it: it.last_month))) for other in counterparts(report)
    ]


def differences_from_quarters(version: Version, agent: Organisation, year: int) -> list[Finding]:
    """Find where a version of the annual report departs from the last quarterly report, which holds the others."""
    annual = annual_statement(version, year)
    return [finding for last in filed_statements(agent, year)[-1:] for finding in reconciliation_findings(last, annual)]


class QuarterDraft:
    """What the agent gave. Generation starts from the last quarter's report, and fuel from the inventory."""

    def __init__(self, report: QuarterlyReport, *, as_filed: bool = False) -> None:
        """With `as_filed`, it leaves out what the agent has given and not filed."""
        self.report, versions = report, report.case.versions.filter(series="")
        latest = (versions.exclude(submitted_at=None) if as_filed else versions).last()
        self.given: dict[str, Any] = {"totals": {}, "mwh": {}, "fuel": {}, "files": {}}
        self.given |= latest.content.get("given", {}) if latest else {}
        self.units = units_of_quarter(report.organisation, report.year, report.quarter)

    def months_of(self, unit: Unit) -> list[int]:
        return [month for month in self._years[unit.pk].months_in_service if month <= self.report.last_day.month]

    @cached_property
    def _years(self) -> dict[int, UnitYear]:
        return years_of(self.units.values(), self.report.year)

    @cached_property
    def statement(self) -> Statement:
        report, earlier, edition = self.report, self._previous, quarterly_edition(self.report.year)
        units = {}
        for name, unit in self.units.items():
            before = earlier.units.get(unit.pk) if earlier else None
            mwh = {str(month): str(value) for month, value in before.calculation.monthly_mwh.items()} if before else {}
            mwh |= self.given["mwh"].get(str(unit.pk), {})
            totals = self.given["totals"].get(str(unit.pk), [])
            units[unit.pk] = UnitCosts(name, calculation_of(report.year, unit.technology, totals, mwh, edition))
        pools = dict(self._pools(units))
        units = {pk: unit.with_parts_of(pools.values()) for pk, unit in units.items()}
        period = period_name(report.year, report.quarter)
        return Statement(period, report.last_day.month, units, dict(self._fuels()), pools)

    def _pools(self, units: Mapping[int, UnitCosts]) -> Iterator[tuple[str, Pool]]:
        """Split shared lines by the period's MWh or, if there are none, by MW."""
        for owner, totals in self.given.get("shared", {}).items():
            if sharing := [units[pk] for pk in units_in(owner) if pk in units]:
                key = Key.MWH if any(unit.calculation.mwh for unit in sharing) else Key.MW
                weights = {
                    it.name: it.calculation.mwh if key is Key.MWH else self.units[it.name].capacity_mw for it in sharing
                }
                members = tuple(Member(it.name, it.calculation.scope.technology, weights[it.name]) for it in sharing)
                yield owner, Pool(key, members, tuple(totals_from_json(totals)), sharing[0].calculation.scope)

    @property
    def gaps(self) -> list[Message]:
        """List what must still be given before it is filed."""
        gaps = [] if self.given["totals"] else [Message("The ledger of expenses has not been uploaded.")]
        for name, unit in self.units.items():
            known = self.statement.units[unit.pk].calculation.monthly_mwh
            if months := [MONTHS[month - 1] for month in self.months_of(unit) if month not in known]:
                gaps.append(Message("{unit} lacks the generation of {months}.", unit=name, months=months))
        for fuel in self.statement.fuels.values():
            if lacking := [label for key, label in FUEL_FIGURES.items() if key not in fuel.reported]:
                gaps.append(Message("{fuel} lacks: {figures}.", fuel=fuel.name, figures=lacking))
        return gaps

    @property
    def findings(self) -> list[Finding]:
        by_file = {source["document"]["id"]: source["findings"] for source in self.given["files"].values()}
        found = [Finding.from_stored(stored) for findings in by_file.values() for stored in findings]
        found += statement_findings(self.statement)
        return [*found, *reconciliation_findings(self._previous, self.statement)] if self._previous else found

    @cached_property
    def _previous(self) -> Statement | None:
        filed = reversed(filed_statements(self.report.organisation, self.report.year))
        return next((it for it in filed if it.last_month < self.report.last_day.month), None)

    def _fuels(self) -> Iterator[tuple[str, FuelUse]]:
        kept = FuelStock.objects.filter(plant__in={unit.plant_id for unit in self.units.values()})
        stocks = {(stock.plant, stock.fuel): stock for stock in kept.select_related("plant__organisation", "fuel")}
        for plant, fuel in dict.fromkeys([*((unit.plant, unit.fuel) for unit in self.units.values()), *stocks]):
            key, stock = f"{plant.pk}-{fuel.pk}", stocks.get((plant, fuel))
            inventory = Inventory(stock or FuelStock(plant=plant, fuel=fuel))
            has_issues = any(not movement.kind.is_lot for movement in inventory.movements)
            on_record: dict[str, Decimal] = inventory.year_to(self.report.last_day) if stock or has_issues else {}
            reported = on_record | decimals(self.given["fuel"].get(key, {}))
            yield key, FuelUse(f"{plant} · {fuel}", FuelUnit(fuel.measure).symbol, reported, on_record)
