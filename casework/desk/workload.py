"""How the operator's work is shared, and how punctual each agent has been."""

from dataclasses import dataclass
from datetime import datetime, timedelta

from django.db.models import Count, F, Min, Q, QuerySet

from casework.models import Case, Obligation
from casework.time_left import URGENT_DAYS
from figures.markets import Market
from registry.models import Organisation, User
from registry.roles import Party
from registry.selectors import staff_of


@dataclass(frozen=True)
class Load:
    person: User | None
    """None for the cases that nobody has."""
    cases: int = 0
    waiting: int = 0
    urgent: int = 0
    overdue: int = 0
    next_due: datetime | None = None


def loads(cases: QuerySet[Case], market: Market, now: datetime) -> list[Load]:
    """Count the open ones among these cases, and the operator's terms in them, by assignee."""
    held = cases.filter(is_closed=False).order_by().values("assignee")
    counts = {
        row.pop("assignee"): row
        for row in held.annotate(cases=Count("pk"), waiting=Count("pk", Q(turn=Party.OPERATOR)))
    }
    terms = Obligation.objects.filter(case__in=cases, owner__kind=Party.OPERATOR, state=Obligation.State.OPEN)
    soon = market.end_of(market.day_of(now) + timedelta(days=URGENT_DAYS))
    by_assignee = terms.order_by().values(assignee=F("case__assignee"))
    for row in by_assignee.annotate(
        urgent=Count("pk", Q(due_at__range=(now, soon))), overdue=Count("pk", Q(due_at__lt=now)), next_due=Min("due_at")
    ):
        counts.setdefault(row.pop("assignee"), {}).update(row)
    staff = [Load(person, **counts.get(person.pk, {})) for person in staff_of(market)]
    return [*sorted(staff, key=lambda load: (-load.waiting, -load.cases)), Load(None, **counts.get(None, {}))]


def punctuality(market: Market, now: datetime) -> QuerySet[Organisation]:
    """Return the agents that have had a term, with `on_time`, `late`, `lapsed`, `overdue` and `running` counts."""
    met, pending = Q(obligations__state=Obligation.State.MET), Q(obligations__state=Obligation.State.OPEN)
    closed_late = Q(obligations__closed_at__gt=F("obligations__due_at"))
    conditions = {
        "on_time": met & Q(obligations__closed_at__lte=F("obligations__due_at")),
        "late": met & closed_late,
        "lapsed": Q(obligations__state=Obligation.State.CANCELLED) & closed_late,
        "overdue": pending & Q(obligations__due_at__lt=now),
        "running": pending & Q(obligations__due_at__gte=now),
    }
    agents = Organisation.objects.filter(market=market, kind=Party.AGENT, obligations__isnull=False)
    counts = {
        name: Count("obligations", condition & Q(obligations__is_void=False)) for name, condition in conditions.items()
    }
    return agents.annotate(**counts).order_by("-overdue", "name")
