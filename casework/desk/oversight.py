"""A regulator's view of the market. It is made only of what was sent to it."""

from dataclasses import dataclass
from datetime import datetime

from django.db.models import Count, F, Max, OuterRef, Q, QuerySet, Subquery

from casework.models import Case
from casework.procedure import WITHDRAWN
from casework.selectors import cases_for, notices_for, with_next_due
from registry.models import Organisation, User
from registry.roles import Party


@dataclass(frozen=True)
class Record:
    """One agent's history before the regulator."""

    agent: Organisation
    cases: int
    open_cases: int
    notices: int
    last_notice_at: datetime | None


def reported_cases(viewer: User) -> QuerySet[Case]:
    """With `due_at`, and `reported_at`: when the viewer last got a notice in each."""
    received = notices_for(viewer).filter(case=OuterRef("pk")).exclude(sender=viewer.organisation)
    cases = with_next_due(cases_for(viewer), viewer).annotate(reported_at=Subquery(received.values("issued_at")[:1]))
    return cases.order_by(F("reported_at").desc(nulls_last=True), "-pk")


def open_escalations(viewer: User) -> QuerySet[Case]:
    """The longest waiting first."""
    return reported_cases(viewer).filter(turn=Party.REGULATOR).order_by("reported_at", "pk")


def reported_agents(viewer: User) -> QuerySet[Organisation]:
    return Organisation.objects.filter(kind=Party.AGENT, pk__in=cases_for(viewer).values("organisation"))


def records(viewer: User) -> list[Record]:
    by_agent = cases_for(viewer).order_by().values_list("organisation")
    cases = {
        pk: counts
        for pk, *counts in by_agent.annotate(all=Count("pk", ~Q(state=WITHDRAWN)), open=Count("pk", Q(is_closed=False)))
    }
    received = notices_for(viewer).exclude(sender=viewer.organisation).order_by().values_list("case__organisation")
    notices = {pk: rest for pk, *rest in received.annotate(count=Count("pk"), last=Max("issued_at"))}
    found = [Record(agent, *cases[agent.pk], *notices.get(agent.pk, (0, None))) for agent in reported_agents(viewer)]
    return sorted(found, key=lambda record: (-record.open_cases, -record.cases))
