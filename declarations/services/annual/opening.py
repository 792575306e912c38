"""Opening an agent's report on a year."""

from datetime import datetime

from django.db import transaction

from casework.services.cases import open_case
from casework.services.obligations import open_obligation
from casework.services.sweeps import sweep
from declarations.models import AnnualReport
from declarations.rules import deadlines
from declarations.selectors.annual import dispatch_weeks, reporting_units, units_of_year
from declarations.services.annual.drafts import begin_draft
from figures.markets import Market
from figures.messages import Message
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
    if report := AnnualReport.objects.filter(agent=agent, year=year).first():
        return report
    if year > today().year:
        raise RefusedError(Message("The year {year} has not begun.", year=year))
    if not reporting_units(agent, year):
        raise RefusedError(
            Message("{agent} has no unit in service in {year}. Register its units first.", agent=agent.name, year=year)
        )
    edition = edition_for(year)
    validity = deadlines.validity(year, edition, dispatch_weeks())
    case = open_case(PROCEDURE, agent, Message("Annual variable-cost report {year}", year=year), actor)
    report = AnnualReport.objects.create(
        case=case, agent=agent, year=year, edition=edition, valid_from=validity.first_day, valid_to=validity.last_day
    )
    open_obligation(
        FILE_REPORT,
        agent,
        Message("File the annual report of {year}", year=year),
        report.due_on,
        edition.rules.annual_report_due.article,
        case=case,
        consequence=Message("A late report is marked so. With no report, the CND applies the fallback value."),
    )
    begin_draft(report)
    return report


@sweep
def open_season(now: datetime) -> None:
    """Open last year's reports, from 1 January until their factors take effect. Earlier years are opened by hand."""
    today = Market.PANAMA.day_of(now)
    year = today.year - 1
    if today < deadlines.validity(year, edition_for(year), dispatch_weeks()).first_day:
        agents = organisations_in(Market.PANAMA, Party.AGENT).filter(
            pk__in=units_of_year(year).values("plant__organisation")
        )
        for agent in agents.exclude(pk__in=AnnualReport.objects.filter(year=year).values("agent")):
            open_report(agent, year, None)
