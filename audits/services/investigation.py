"""The first day's investigation of a filed version, done by a worker before the reviewer opens the case."""

from collections import defaultdict
from collections.abc import Iterator

from django.db import transaction
from django.utils import timezone

from audits.models import Evidence, Investigation
from audits.rules.checks import outages, timing
from audits.rules.checks.double_counting import duplicate_elsewhere
from audits.rules.checks.energy import fuel_off_curve, price_off_inventory
from audits.rules.checks.of_unit import check_unit
from audits.rules.checks.subject import Clue, NotChecked, Outcome
from audits.selectors import fuel_records, unit_records
from audits.selectors.review import current_version
from audits.services.decisions import identity, keep_decisions
from casework.audience import INTERNAL
from casework.models import Finding, Version
from casework.services.acts import Step
from casework.services.findings import store_findings
from casework.services.jobs import Run, job
from casework.services.log import lock, record
from casework.urgency import background
from declarations.models import AnnualReport, FuelStock, UnitReport
from declarations.selectors.annual_content import ledgers_of
from declarations.selectors.books import NO_TRIAL_BALANCE, TRIAL_BALANCE_PART
from declarations.selectors.quarterly import differences_from_quarters, filed_statements, quarters_due
from declarations.services.paper import is_of_totals
from figures.messages import Message
from figures.numbers import plain
from registry.models import Plant, User

_NEED_DATES = (timing.YEAR_END_BUNCHING, outages.ENERGY_WHILE_OUT, outages.MAINTENANCE_NOT_RECORDED)


def start_investigation(version: Version, person: User | None = None) -> None:
    # On the last day for filing, an agent's upload must not wait behind these.
    with background(person is None):
        queued = investigate.enqueue(case=version.case, requested_by=person, version_id=version.pk)
    Investigation.objects.update_or_create(version=version, defaults={"job": queued})


def investigate_again(step: Step) -> None:
    start_investigation(current_version(step.case), step.person)


@job("audits.investigate", Message("Running the checks"))
def investigate(run: Run, version_id: int) -> None:
    version = Version.objects.select_related("case__annual_report__agent").get(pk=version_id)
    if not _is_wanted(version, run):
        return
    run.progress(10, Message("Running the checks"))
    outcomes = list(_outcomes(version, version.case.annual_report))
    run.progress(80, Message("Weighing the findings"))
    week, merit = fuel_records.merit_order()
    with transaction.atomic():
        lock(version.case)
        if _is_wanted(version, run):
            clues = [outcome for outcome in outcomes if isinstance(outcome, Clue)]
            _replace_findings(version, clues)
            Investigation.objects.filter(version=version).update(
                finished_at=timezone.now(),
                gaps=[(gap.subject, gap.reason.to_json()) for gap in outcomes if isinstance(gap, NotChecked)],
                merit_week=week if merit else None,
                costs={unit: [plain(part) for part in cost] for unit, cost in merit.items()},
            )
            summary = Message("The reviewer's checks ran on version {number}", number=version.number)
            record(version.case, None, "investigated", summary, data={"findings": len(clues)}, audience=INTERNAL)


def _is_wanted(version: Version, run: Run) -> bool:
    """Not once the case is closed, the version corrected, or a later run queued."""
    is_latest_run = Investigation.objects.filter(version=version, job=run.job).exists()
    return is_latest_run and not version.case.is_closed and current_version(version.case) == version


def _outcomes(version: Version, report: AnnualReport) -> Iterator[Outcome]:
    units = list(version.unit_reports.select_related("unit__plant"))
    subjects, weeks = list(map(unit_records.subject_of, units)), unit_records.filed_weeks(report)
    elsewhere = unit_records.cells_of_other_years(version, report)
    yield from duplicate_elsewhere(unit_records.as_booked(units, subjects), list(elsewhere), elsewhere)
    if TRIAL_BALANCE_PART not in version.backing.sources:
        yield NotChecked(report.agent.short_name, NO_TRIAL_BALANCE)
    of_totals = {file.pk for file in ledgers_of(version) if is_of_totals(file.upload.document)}
    for unit, subject in zip(units, subjects, strict=True):
        outcomes = check_unit(subject, unit_records.record_of(unit, report, weeks))
        if unit.ledger_id in of_totals:
            outcomes = (it for it in outcomes if not (isinstance(it, Clue) and it.finding.code in _NEED_DATES))
            yield NotChecked(unit.name, Message("Its expenses were transcribed from paper as totals, with no lines."))
        yield from outcomes
    yield from _of_fuel(report, units, weeks)
    yield from map(Clue, differences_from_quarters(version, report.agent, report.year))
    if quarters_due(report.year) and not filed_statements(report.agent, report.year):
        yield NotChecked(report.agent.short_name, Message("No quarterly report of the year has been filed."))


def _of_fuel(report: AnnualReport, units: list[UnitReport], weeks: unit_records.FiledWeeks) -> Iterator[Outcome]:
    plants: dict[Plant, list[UnitReport]] = defaultdict(list)
    for unit in units:
        plants[unit.unit.plant].append(unit)
    for plant, members in plants.items():
        kept = FuelStock.objects.filter(plant=plant).select_related("plant__organisation", "fuel")
        stocks = list(map(fuel_records.StockYear, kept))
        months = list(fuel_records.plant_months(members, stocks, report.year))
        yield from fuel_off_curve(plant.name, months, report.methodology)
        prices = {str(stock.stock): list(fuel_records.week_prices(stock, weeks)) for stock in stocks}
        for name, of_weeks in (prices or {plant.name: []}).items():
            yield from price_off_inventory(name, of_weeks, report.methodology)


def _replace_findings(version: Version, clues: list[Clue]) -> None:
    """A finding that still holds keeps its row. One that was decided or put to the agent stays on record anyway."""
    earlier = {identity(finding): finding for finding in version.findings.filter(evidence__isnull=False)}
    standing = {identity(clue.finding): clue for clue in clues}
    outdated = [finding.pk for key, finding in earlier.items() if key not in standing]
    version.findings.filter(pk__in=outdated, state=Finding.State.OPEN, questions=None, replies=None).delete()
    for is_internal in (False, True):
        new = [clue for key, clue in standing.items() if key not in earlier and clue.reveals_peers is is_internal]
        stored = store_findings(version.case, (clue.finding for clue in new), version, internal=is_internal)
        Evidence.objects.bulk_create(
            Evidence(finding=row, rows=clue.rows) for row, clue in zip(stored, new, strict=True)
        )
    keep_decisions(version)
