"""What an import means for the terms that are running, and for those that the calendar will open."""

from collections.abc import Iterator

from audits.states import State
from casework.services.acts import perform
from declarations.models import AnnualReport
from declarations.rules.deadlines import annual_report_due
from declarations.selectors.annual import standing_reports, units_of_year
from declarations.selectors.governing import FactorRecord
from declarations.selectors.imported import closed_before_veedor, reported_before_veedor
from declarations.services.annual.opening import settle_filing_term
from declarations.services.factor_watch import void_duties_never_owed
from declarations.services.imported import settle_imported_filings
from efficiency.selectors.standing import Status, standing_of
from efficiency.services.duties import review_units
from figures.findings import Finding, Severity
from figures.messages import Message
from registry.selectors import edition_for
from takeover.services.parts.base import Context
from takeover.services.parts.names import Names

_MOST_NAMED = 12


def settle_duties(context: Context) -> None:
    now = context.batch.at
    settle_imported_filings(now)
    for report in AnnualReport.objects.filter(case__state=State.DRAFT).select_related("case", "agent"):
        by_the_calendar = report.case.events.filter(kind="opened", actor=None).exists() and not report.reinstated_at
        if by_the_calendar and report.agent_id in closed_before_veedor(report.year):
            perform(report.case, "close_as_imported", None)
        else:
            settle_filing_term(report, now)
    if context.batch.is_retroactive:
        void_duties_never_owed(now)
    if context.touched:
        review_units.enqueue()


def warn_of_consequences(context: Context, names: Names) -> None:
    changed = {change.sheet for change in context.plan.changes}
    context.plan.findings += _retests(context, names)
    if "factors" in changed:
        context.plan.findings += _without_a_factor(context, names)
    if changed & {"units", "factors", "filings"}:
        context.plan.findings += _reports_owed(context)


def _retests(context: Context, names: Names) -> Iterator[Finding]:
    for unit in (names.units[pk] for pk in sorted(context.touched)):
        standing = standing_of(unit, context.today)
        if standing.status in (Status.OVERDUE, Status.DUE) and standing.next:
            message = Message(
                "By these figures {unit} owes a test or update, due on {due}. {cause}: required since {day}.",
                unit=str(unit),
                due=standing.due,
                cause=standing.next.cause,
                day=standing.next.day,
            )
            article = standing.next.cause.article_in(edition_for(context.today.year))
            yield Finding("retest_owed", Severity.WARNING, article, message, None, str(unit))


def _without_a_factor(context: Context, names: Names) -> Iterator[Finding]:
    """All years one too early would leave every unit so."""
    record = FactorRecord()
    answers = {unit: record.on(unit.pk, context.today) for unit in names.units.values()}
    lacking = {
        str(unit): answer.year
        for unit, answer in answers.items()
        if answer and not answer.decision and not answer.can_be_carried
    }
    if lacking:
        message = Message(
            "Units with no factor of {year}, the year that governs today ({count}): {names}. They get the fallback.",
            year=max(lacking.values()),
            count=len(lacking),
            names=_first(sorted(lacking)),
        )
        yield Finding("no_factor_today", Severity.WARNING, "", message)


def _reports_owed(context: Context) -> Iterator[Finding]:
    """From the due day until April, the calendar opens as overdue each report of which it knows nothing."""
    year = context.today.year - 1
    edition, record = edition_for(year), FactorRecord()
    filed = standing_reports().filter(year=year).exclude(received_at=None).values_list("agent", flat=True)
    known = reported_before_veedor(year) | set(filed)
    agents = dict(units_of_year(year).values_list("plant__organisation", "plant__organisation__short_name"))
    owing = [name for pk, name in agents.items() if pk not in known and record.year_on(pk, context.today) < year]
    if owing and context.today > annual_report_due(year, edition):
        message = Message(
            "Nothing says that these agents reported on {year}, so their reports are overdue: {names}. If they came "
            "in, give them in the sheet of reports received.",
            year=year,
            names=_first(sorted(owing)),
        )
        yield Finding("report_owed", Severity.WARNING, edition.rules.annual_report_due.article, message)


def _first(names: list[str]) -> list[str]:
    return [*names[:_MOST_NAMED], "…"] if len(names) > _MOST_NAMED else names
