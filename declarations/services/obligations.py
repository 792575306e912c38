"""The terms that the calendar opens and closes by itself."""

from collections.abc import Iterator
from datetime import date, datetime

from django.db.models import Exists, Max, OuterRef, Q, QuerySet
from django.urls import reverse

from casework.models import Obligation
from casework.services.acts import perform
from casework.services.obligations import cancel, meet, obligation_on, open_obligation
from casework.services.sweeps import sweep
from declarations.models import ImportedFiling, MaintenanceProgramme, QuarterlyReport, WeeklyDeclaration
from declarations.rules import quarterly
from declarations.rules.deadlines import FilingKind
from declarations.rules.programme import programme_due
from declarations.selectors.dispatch import publication_of
from declarations.selectors.quarterly import quarters_due
from declarations.selectors.record import slots_by_unit
from declarations.selectors.weekly import lines_filed
from declarations.selectors.weeks import WEEK, declarable_weeks, filing_due, last_day_of, upcoming_week, week_of
from declarations.services.dispatch import PUBLICATION_TERM
from declarations.services.programme import PROGRAMME_TERM
from declarations.services.quarterly import QUARTERLY_TERM
from declarations.services.weekly import FILING_TERM, close_if_undeclared
from figures.calendars import ONE_DAY
from figures.markets import Market
from figures.messages import Message
from portal.locale import today
from registry.models import Organisation, Unit
from registry.roles import Party
from registry.selectors import declaring_units, edition_for, organisations_in
from registry.services.plants import apply_due_amendments

_PROGRAMME_OPENS_IN = 11
_UNDECLARED_UNITS = "weekly_undeclared_units"


@sweep
def date_the_registry(now: datetime) -> None:
    apply_due_amendments()


@sweep
def open_weekly_terms(now: datetime) -> None:
    """Open each agent's terms, from the first week that it could still declare in time, and skip none."""
    terms = Obligation.objects.filter(code=FILING_TERM).order_by().values_list("owner").annotate(last=Max("due_at"))
    last_due, upcoming = dict(terms), upcoming_week()
    for agent in _agents_between(upcoming, last_day_of(upcoming)):
        for week in _weeks_after(last_due.get(agent.pk), upcoming):
            if agent in _agents_between(week, last_day_of(week)):
                _open_filing_term(agent, week)
                _open_publication_term(week)


@sweep
def close_weeks(now: datetime) -> None:
    running = Obligation.objects.filter(state=Obligation.State.OPEN, due_at__lt=now).select_related("owner")
    for term in running.filter(code=FILING_TERM):
        if (week := date.fromisoformat(term.key.rpartition(":")[2])) <= today():
            close_if_undeclared(term.owner, week)
    past = WeeklyDeclaration.objects.filter(case__is_closed=False, week__lte=today() - WEEK)
    being_corrected = Obligation.objects.filter(state=Obligation.State.OPEN, due_at__gte=now, case__isnull=False)
    for declaration in past.exclude(case__in=being_corrected.values("case")):
        perform(declaration.case, "close_week", None)
    cancel(running.filter(code=PUBLICATION_TERM, due_at__lt=now - WEEK), now)


@sweep
def ask_for_undeclared_units(now: datetime) -> None:
    """Ask an agent to file a week again if a change of the registry has since left one of its units with no line."""
    asked = Obligation.objects.filter(code=_UNDECLARED_UNITS, state=Obligation.State.OPEN)
    cancel(asked.filter(due_at__lt=now), now)
    own = Unit.objects.filter(plant__organisation=OuterRef("organisation"))
    filed_at = OuterRef("filed__submitted_at")
    changed = Exists(own.filter(Q(registered_at__gte=filed_at) | Q(amendments__recorded_at__gte=filed_at)))
    filed = WeeklyDeclaration.objects.filter(changed, week__in=declarable_weeks(), case__is_closed=True)
    for declaration in filed.exclude(case__in=asked.values("case")):
        keys = {line.line.key for line in lines_filed(declaration)}
        units = slots_by_unit(declaration.week, declaration.organisation_id)
        if lacking := [unit.code for unit, slots in units.items() if not keys & {slot.line.key for slot in slots}]:
            open_obligation(
                _UNDECLARED_UNITS,
                declaration.organisation,
                Message("Declare {units} too, for the week of {week}", units=lacking, week=declaration.week),
                declaration.last_day,
                edition_for(declaration.week.year).rules.weekly_article,
                case=declaration.case,
                consequence=Message("Until you file a new version, the unit has no cost for dispatch."),
            )


@sweep
def open_periodic_terms(now: datetime) -> None:
    year = today().year
    for quarter, due in quarters_due(year).items():
        if (last_day := quarterly.quarter_end(year, quarter)) < today() <= due:
            filed = QuarterlyReport.objects.filter(year=year, quarter=quarter).exclude(filed=None)
            label = Message("Report the costs of {period}", period=quarterly.period_name(year, quarter))
            article = edition_for(year).rules.quarterly_months.article
            address = f"{reverse('declarations:new_quarterly')}?period={year}-{quarter}"
            owing = _agents_between(date(year, 1, 1), last_day).exclude(pk__in=filed.values("organisation"))
            for agent in _unless_imported(owing, FilingKind.QUARTERLY, year, quarter):
                subject = f"{year}-{quarter}"
                open_obligation(QUARTERLY_TERM, agent, label, due, article, subject=subject, address=address)
    if today().month >= _PROGRAMME_OPENS_IN:
        _open_programme_terms(year + 1)


def _open_programme_terms(year: int) -> None:
    if due := programme_due(year, edition_for(year)):
        filed = MaintenanceProgramme.objects.filter(year=year).exclude(filed=None).values("organisation")
        label = Message("File the maintenance programme for {year}", year=year)
        article, address = edition_for(year).rules.requires_programme.article, reverse("declarations:new_programme")
        owing = _agents_between(date(year, 1, 1), date(year, 12, 31)).exclude(pk__in=filed)
        for agent in _unless_imported(owing, FilingKind.PROGRAMME, year):
            open_obligation(PROGRAMME_TERM, agent, label, due, article, subject=str(year), address=address)


def _unless_imported(
    agents: QuerySet[Organisation], kind: FilingKind, year: int, quarter: int | None = None
) -> QuerySet[Organisation]:
    return agents.exclude(pk__in=ImportedFiling.objects.filter(kind=kind, year=year, quarter=quarter).values("agent"))


def _agents_between(first_day: date, last_day: date) -> QuerySet[Organisation]:
    owners = declaring_units(first_day, last_day).values("plant__organisation")
    return organisations_in(Market.PANAMA, Party.AGENT).filter(pk__in=owners)


def _weeks_after(last_due: datetime | None, upcoming: date) -> Iterator[date]:
    week = week_of(Market.PANAMA.day_of(last_due)) + 2 * WEEK if last_due else upcoming
    while week <= upcoming:
        yield week
        week += WEEK


def _open_filing_term(agent: Organisation, week: date) -> None:
    open_obligation(
        FILING_TERM,
        agent,
        Message("Declare the costs for the week of {week}", week=week),
        filing_due(week),
        edition_for(week.year).rules.weekly_article,
        subject=week.isoformat(),
        consequence=Message("The last declaration is carried forward."),
        address=f"{reverse('declarations:new_weekly')}?week={week}",
    )
    declaration = WeeklyDeclaration.objects.filter(organisation=agent, week=week).first()
    if declaration and declaration.filed and declaration.filed.submitted_at:
        meet(obligation_on(FILING_TERM, agent, week.isoformat()), declaration.filed.submitted_at)


def _open_publication_term(week: date) -> None:
    operator = organisations_in(Market.PANAMA, Party.OPERATOR).first()
    if operator and not publication_of(week):
        label, address = (
            Message("Publish the costs for the week of {week}", week=week),
            reverse("declarations:week", args=[week]),
        )
        article = edition_for(week.year).rules.weekly_article
        open_obligation(
            PUBLICATION_TERM, operator, label, week - ONE_DAY, article, subject=week.isoformat(), address=address
        )
