"""What the checks are given about a report's units, from the report and from the rest of the record."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from decimal import Decimal

from django.db.models import Q, QuerySet

from audits.rules.checks.comparisons import PeerFactor
from audits.rules.checks.of_unit import OnRecord
from audits.rules.checks.subject import Subject, Work
from audits.selectors.meters import metered_mwh
from audits.states import State
from casework.models import Version
from casework.selectors import last_filed_versions
from declarations.formats.filing import FiledLine
from declarations.models import AnnualReport, OmFactor, SettledEvent, UnitReport, WeeklyDeclaration
from declarations.models.fuel import AccountsPeriod
from declarations.rules.annual import MaintenanceKind
from declarations.rules.ledger import Line, Treatment
from declarations.rules.om_factor import Calculation
from declarations.rules.post_dispatch import EventKind
from declarations.rules.sharing import SharedScope
from declarations.selectors.annual import as_rule_lines, lines_of, locator_of, pools_of, rule_lines, shared_rule_lines
from declarations.selectors.factors import accepted_factors
from declarations.selectors.petitions import approved_cim
from declarations.selectors.weekly import lines_filed

FiledWeeks = list[tuple[WeeklyDeclaration, list[FiledLine]]]
_NOT_STANDING = (State.WITHDRAWN, State.DRAFT)
"""A report that was withdrawn, or opened again since, may have a filed version."""
_YEARS_OF_HISTORY = 10


def standing_unit_reports() -> QuerySet[UnitReport]:
    """Those of each report's last filed version."""
    return UnitReport.objects.filter(version__in=last_filed_versions().exclude(case__state__in=_NOT_STANDING))


def subject_of(unit: UnitReport) -> Subject:
    """Give a unit's year, with its share of each line that it shares."""
    done = unit.version.maintenance_done.filter(unit=unit.unit_id)
    works = [Work(work.first_day, work.last_day, MaintenanceKind(work.kind)) for work in done]
    lines = rule_lines(unit) + [
        line._replace(amount=share, unit=unit.name)
        for key, pool in unit.pools.items()
        for line in shared_rule_lines(unit, key)
        if (share := pool.share_of(unit.name, line.amount))
    ]
    return Subject(unit.name, unit.declared, unit.calculation, lines, locator_of(unit), works)


def as_booked(units: Sequence[UnitReport], subjects: Sequence[Subject]) -> list[Subject]:
    """Give each line once and whole: the units with their own lines, then each pool as if it were a unit."""
    own = [replace(it, lines=rule_lines(unit)) if unit.shared else it for unit, it in zip(units, subjects, strict=True)]
    holders = {key: unit for unit in units for key in unit.shared}
    for key, pool in pools_of(units).items():
        calculation = Calculation(SharedScope.of(pool.scopes), pool.totals, Decimal(0))
        own.append(
            Subject(pool.name, None, calculation, shared_rule_lines(holders[key], key), locator_of(holders[key]))
        )
    return own


def lines_of_other_years(version: Version, report: AnnualReport) -> list[Line]:
    """Those that counted, and have the amount of one of this version's."""
    return list(cells_of_other_years(version, report))


def cells_of_other_years(version: Version, report: AnnualReport) -> dict[Line, str]:
    """Give the cell of each of `lines_of_other_years`."""
    amounts = lines_of(version.unit_reports.all()).order_by().values("amount")
    others = standing_unit_reports().filter(version__case__organisation=report.agent).exclude(year=report.year)
    cells, taken = dict[Line, str](), set[tuple[int, str]]()
    for unit in others.order_by("year", "name").defer("totals", "generation"):
        alike = lines_of([unit]).filter(treatment=Treatment.COUNTED, amount__in=amounts)
        pools = {key: pool.name for key, pool in unit.pools.items() if (unit.year, key) not in taken}
        taken |= {(unit.year, key) for key in pools}
        names = {"": unit.name, **pools}
        if lines := [line for key, name in names.items() for line in as_rule_lines(alike.filter(shared_by=key), name)]:
            locate = locator_of(unit)
            cells |= {line: locate(line.row, "amount") for line in lines}
    return cells


def filed_weeks(report: AnnualReport) -> FiledWeeks:
    weeks = WeeklyDeclaration.objects.filter(organisation=report.agent, week__year=report.year, filed__isnull=False)
    return [(week, lines_filed(week)) for week in weeks.select_related("filed").order_by("week")]


def record_of(unit: UnitReport, report: AnnualReport, weeks: FiledWeeks) -> OnRecord:
    year = report.year
    past = OmFactor.objects.filter(unit=unit.unit_id, year__range=(year - _YEARS_OF_HISTORY, year - 1))
    declared = [line.declaration for _week, lines in weeks for line in lines if line.line.unit_key == str(unit.unit_id)]
    periods = AccountsPeriod.objects.filter(stock__plant=unit.unit.plant_id, last_day__year=year)
    approved = approved_cim(unit.unit, date(year, 12, 31))
    starts = SettledEvent.objects.filter(published__unit=unit.unit_id, kind=EventKind.START, begins__year=year)
    return OnRecord(
        history={factor.year: factor.value for factor in accepted_factors(past)},
        peers=_peers(unit, report),
        metered=metered_mwh([unit.unit_id], year)[unit.unit_id],
        has_associated_costs=any(one.associated_cost > 0 for one in declared)
        or any(period.total > period.from_inventory for period in periods),
        cim=max([approved.amount if approved else Decimal(0), *(one.cim for one in declared if one.cim_approved)]),
        starts=starts.filter(version__next=None).count(),
    )


def _peers(unit: UnitReport, report: AnnualReport) -> list[PeerFactor]:
    """Each other agent's unit as it declared for the year or, until it files, for the year before."""
    alike = Q(technology=unit.technology, year__in=(report.year - 1, report.year))
    of_others = alike & ~Q(unit__plant__organisation=report.agent)
    imported = accepted_factors(OmFactor.objects.filter(of_others)).filter(case=None)
    fields = ("year", "unit", "unit__plant__organisation")
    rows = [
        *imported.values_list(*fields, "value"),
        *standing_unit_reports().filter(of_others).values_list(*fields, "declared"),
    ]
    by_year = sorted(rows, key=lambda row: row[0])
    return list({peer: PeerFactor(agent, value) for _year, peer, agent, value in by_year if value is not None}.values())
