"""Telling people that a case now waits for them."""

from collections.abc import Collection
from datetime import datetime
from typing import Any

from django.db import transaction
from django.db.models import Exists, OuterRef
from django.dispatch import receiver
from django.utils import timezone

from casework.audience import INTERNAL
from casework.models import Case, Event, Obligation, TurnMessage
from casework.procedure import PROCEDURES
from casework.services.alerts import send_alert
from casework.services.log import lock, record
from casework.services.sweeps import sweep
from figures.messages import Message
from registry.models import Organisation, User
from registry.roles import PARTY_OF_ROLE, Party
from registry.services.absences import with_deputies
from registry.services.people import person_removed


@sweep
def announce_turns(now: datetime) -> None:
    """Tell each party of the cases that now wait for it. Earlier turns are not announced."""
    seen = TurnMessage.objects.filter(case=OuterRef("pk"), events_seen=OuterRef("event_count"))
    for case in Case.objects.filter(~Exists(seen), is_closed=False, procedure__in=PROCEDURES).exclude(turn=""):
        _announce(case)


@transaction.atomic
def _announce(case: Case) -> None:
    lock(case)
    if not case.turn:
        return
    before = case.events.exclude(state=case.state).last()
    since = case.events.filter(sequence__gt=before.sequence if before else 0)
    assignment = since.filter(kind="assigned").last() if case.turn == Party.OPERATOR else None
    cause = assignment or since.earliest("sequence")
    message, is_new = TurnMessage.objects.update_or_create(
        case=case, sequence=cause.sequence, defaults={"state": case.state, "events_seen": case.event_count}
    )
    if is_new and (assignment or not _stays_with_same_people(case, cause, before)):
        for organisation in _holders(case):
            _write(message, organisation, cause)


def _stays_with_same_people(case: Case, cause: Event, before: Event | None) -> bool:
    roles = _next_roles(case, case.state)
    is_own_doing = cause.actor is not None and cause.actor.role in roles
    return is_own_doing and (before is None or _next_roles(case, before.state) == roles)


def _next_roles(case: Case, state: str) -> Collection[str]:
    """Return the roles of the party's first act in the table that moves the case on."""
    roles = {role for role, party in PARTY_OF_ROLE.items() if party == case.workflow.turns.get(state)}
    onward = (roles & set(act.roles) for act in case.workflow.acts if state in act.sources and act.targets)
    return next(filter(None, onward), roles)


def _holders(case: Case) -> list[Organisation]:
    if case.turn == Party.OPERATOR:
        return list(Organisation.objects.filter(market=case.market, kind=Party.OPERATOR))
    involved = [case.organisation, *(one.organisation for one in case.participants.select_related("organisation"))]
    return [organisation for organisation in involved if organisation.kind == case.turn]


def _write(message: TurnMessage, organisation: Organisation, cause: Event) -> None:
    case = message.case
    people = list(organisation.people.filter(is_active=True, role__in=_next_roles(case, case.state)))
    # An assignee who has just proposed something is not the one to decide it.
    if case.assignee in people and (cause.kind == "assigned" or case.assignee != cause.actor):
        people = [person for person in people if person == case.assignee]
    subject = Message("Your turn: {title} ({name})", title=case.title, name=case.organisation.short_name)
    terms = case.obligations.filter(owner=organisation, state=Obligation.State.OPEN)
    people = with_deputies(people, case.workflow.market.day_of(timezone.now()))
    readers = [person for person in people if person != cause.actor]
    context = {"case": case, "terms": terms}
    send_alert(case.workflow.market, readers, "", subject, "casework/mail/turn.txt", context, turn_message=message)


@receiver(person_removed)
def free_cases(sender: object, person: User, actor: User, **_signal: Any) -> None:
    """Give a leaver's cases back to the whole staff, who are then told of those that wait."""
    for case in Case.objects.filter(assignee=person, is_closed=False).order_by("pk"):
        lock(case)
        case.assignee = None
        case.save(update_fields=["assignee"])
        record(case, actor, "assigned", Message("Assignment removed"), audience=INTERNAL)
