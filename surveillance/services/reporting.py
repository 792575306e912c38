"""Sending a run to the regulator and to each agent concerned."""

from django.db import transaction
from django.utils import timezone

from casework.services.acts import perform
from casework.services.cases import open_case
from casework.services.obligations import meet, obligation_on
from figures.markets import Market
from figures.messages import Message
from portal.errors import RefusedError
from portal.locale import localised
from registry.models import Organisation, User
from registry.selectors import operator_of
from surveillance.models import ConductCase, DayCase, DayRun, Report, ResourceResult
from surveillance.selectors import is_superseded
from surveillance.selectors.disclosure import conduct_differences, differences, part_of
from surveillance.services.policy import REPORT_DUTY, lock_policy
from surveillance.states import ConductState
from surveillance.workflow import CONDUCT_CASE, DAY_CASE


@transaction.atomic
def report(run: DayRun, actor: User | None) -> None:
    """Report a run. After a rerun, only those whose part changed are written to again."""
    lock_policy()
    if run.number is None:
        raise RefusedError(Message("A what-if never sends a notice."))
    if Report.objects.filter(run=run).exists():
        return
    if is_superseded(run):
        raise RefusedError(Message("The day has a later version. Only the last one can be reported."))
    now, operator = timezone.now(), operator_of(Market.COLOMBIA)
    Report.objects.create(run=run, reported_at=now)
    with localised(Market.COLOMBIA):
        _tell_regulator(run, operator, actor)
        for organisation in _concerned(run):
            _tell_agent(run, organisation, actor)
    meet(obligation_on(REPORT_DUTY, operator, run.day.isoformat()), now)


def _tell_regulator(run: DayRun, operator: Organisation, actor: User | None) -> None:
    part, changes = part_of(run, operator), []
    if known := DayCase.objects.filter(day=run.day).first():
        if not (changes := differences(part_of(known.run, operator), part)):
            return
        known.run = run
    else:
        title = Message("Market-power tests of {day}", day=run.day)
        known = DayCase(case=open_case(DAY_CASE.key, operator, title, actor), day=run.day, run=run)
    known.save()
    perform(known.case, "report", None, {"part": part, "changes": changes})


def _concerned(run: DayRun) -> list[Organisation]:
    """List the agents that represent or control a failing resource, and those that did in an earlier version."""
    failed = set(run.results.filter(verdict=ResourceResult.Verdict.FAILED).values_list("key", flat=True))
    standings = run.standings.select_related("agent__organisation") if failed else ()
    found = [one.agent.organisation for one in standings if one.agent and not failed.isdisjoint(one.resources)]
    return list(dict.fromkeys([*found, *(one.organisation for one in ConductCase.objects.filter(day=run.day))]))


def _tell_agent(run: DayRun, organisation: Organisation, actor: User | None) -> None:
    part, changes = part_of(run, organisation), []
    if known := ConductCase.objects.filter(day=run.day, organisation=organisation).first():
        changes = list(conduct_differences(part_of(known.run, organisation), part))
        if not changes or (known.case.state == ConductState.WITHDRAWN and not part.has_failed):
            return
        known.run = run
    else:
        case = open_case(CONDUCT_CASE.key, organisation, Message("Conduct test of {day}", day=run.day), actor)
        known = ConductCase(case=case, day=run.day, organisation=organisation, run=run)
    known.save()
    perform(known.case, "notify" if part.has_failed else "withdraw", None, {"part": part, "changes": changes})
