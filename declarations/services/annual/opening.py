"""Opening an agent's report on a year."""

from datetime import datetime
from decimal import Decimal

from django.db import transaction

from casework.models import Finding, Obligation
from casework.procedure import WITHDRAWN
from casework.services.acts import Step
from casework.services.cases import open_case
from casework.services.findings import store_findings
from casework.services.obligations import open_obligation, void
from casework.services.queries import ask
from casework.services.remedies import reinstate
from casework.services.sweeps import sweep
from declarations.models import AnnualReport
from declarations.rules import deadlines
from declarations.selectors.annual import dispatch_weeks, reporting_units, standing_reports, units_of_year
from declarations.selectors.imported import closed_before_veedor, reported_before_veedor
from declarations.services.annual.drafts import begin_draft
from figures.markets import Market
from figures.messages import Message
from figures.plausibility import IMPLAUSIBLE, Query
from portal.errors import ForbiddenError, RefusedError
from portal.locale import today
from registry.models import Organisation, User
from registry.roles import Party
from registry.selectors import agents_for, edition_for, organisations_in

PROCEDURE = "annual_report"
FILE_REPORT = "file_annual_report"


@transaction.atomic
def open_report(agent: Organisation, year: int, actor: User | None) -> AnnualReport:
    """Open an agent's one report on a year, or return it if it is open already."""
    if actor and not (actor.party and agents_for(actor).filter(pk=agent.pk).exists()):
        raise ForbiddenError(Message("Only the agent or the operator may open this report."))
    Organisation.objects.select_for_update(no_key=True).get(pk=agent.pk)
    report = AnnualReport.objects.filter(agent=agent, year=year).first()
    if report and report.case.state != WITHDRAWN:
        return report
    if year > today().year:
        raise RefusedError(Message("The year {year} has not begun.", year=year))
    if not reporting_units(agent, year):
        raise RefusedError(
            Message("{agent} has no unit in service in {year}. Register its units first.", agent=agent.name, year=year)
        )
    if report:
        reinstate(report.case)
        report.refresh_from_db()
    else:
        report = _create(agent, year, actor)
        _open_filing_term(report)
    begin_draft(report)
    if actor:
        store_findings(report.case, ask(_year_query(report), actor, report.case))
    return report


def open_again(step: Step) -> None:
    """Start a withdrawn report afresh. What was filed in it stays on record, and counts for nothing."""
    report = AnnualReport.objects.get(case=step.case)
    report.received_at = report.entered_at = report.defaulted_at = None
    report.reinstated_at = step.at
    report.save()
    step.case.findings.filter(version=None, code=IMPLAUSIBLE, state=Finding.State.OPEN).delete()
    _open_filing_term(report)


def is_owed(report: AnnualReport) -> bool:
    """Say whether its year has ended, its agent had a unit then, and its factors could still govern when it opened."""
    is_current = report.year < today().year and report.opened_on <= report.valid_to
    is_open = is_current and report.agent_id not in closed_before_veedor(report.year)
    return is_open and bool(reporting_units(report.agent, report.year))


def _create(agent: Organisation, year: int, actor: User | None) -> AnnualReport:
    edition = edition_for(year)
    validity = deadlines.validity(year, edition, dispatch_weeks())
    case = open_case(PROCEDURE, agent, Message("Annual variable-cost report {year}", year=year), actor)
    return AnnualReport.objects.create(
        case=case, agent=agent, year=year, edition=edition, valid_from=validity.first_day, valid_to=validity.last_day
    )


def settle_filing_term(report: AnnualReport, now: datetime) -> None:
    """End the term of a report that was filed before Veedor, and give it back if an import no longer says so."""
    terms = report.case.obligations.filter(code=FILE_REPORT)
    if report.agent_id in reported_before_veedor(report.year):
        void(terms.filter(state=Obligation.State.OPEN), now)
    elif not terms.filter(is_void=False).exists():
        _open_filing_term(report, subject=str(terms.count()))


def _open_filing_term(report: AnnualReport, subject: str = "") -> None:
    if report.agent_id in reported_before_veedor(report.year):
        return
    open_obligation(
        FILE_REPORT,
        report.agent,
        Message("File the annual report of {year}", year=report.year),
        report.due_on,
        report.methodology.rules.annual_report_due.article,
        case=report.case,
        subject=subject,
        consequence=Message("A late report is marked so. With no report, the CND applies the fallback value."),
    )


def _year_query(report: AnnualReport) -> list[Query]:
    years = {"year": report.year, "usual": today().year - 1}
    if report.year == today().year:
        message = Message("The year {year} has not ended. The report now due is that of {usual}.", **years)
    elif report.valid_to < today():
        message = Message(
            "The factors of {year} stopped governing on {day}, and its report would be overdue at once. The one now "
            "due is that of {usual}.",
            day=report.valid_to,
            **years,
        )
    else:
        return []
    opening = report.case.events.filter(kind="reinstate").count()
    return [Query(f"year:{report.pk}:{opening}", "", Decimal(report.year), message, "year")]


@sweep
def open_season(now: datetime) -> None:
    """Open last year's reports, from 1 January until their factors take effect. Earlier years are opened by hand."""
    today = Market.PANAMA.day_of(now)
    year = today.year - 1
    if today < deadlines.validity(year, edition_for(year), dispatch_weeks()).first_day:
        agents = organisations_in(Market.PANAMA, Party.AGENT).filter(
            pk__in=units_of_year(year).values("plant__organisation")
        )
        agents = agents.exclude(pk__in=reported_before_veedor(year))
        for agent in agents.exclude(pk__in=standing_reports().filter(year=year).values("agent")):
            open_report(agent, year, None)
