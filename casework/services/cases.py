"""What can be done to any case, whatever its procedure and state."""

from collections.abc import Iterable

from django.db import transaction
from django.utils import timezone

from casework import chain
from casework.audience import ALL_PARTIES, INTERNAL, SHARED
from casework.models import Case, Participant
from casework.procedure import PROCEDURES
from casework.services.log import lock, record
from casework.services.numbering import next_number
from figures.messages import Message
from portal.errors import ForbiddenError, RefusedError
from registry.models import Organisation, User
from registry.selectors import staff_of


@transaction.atomic
def open_case(procedure_key: str, organisation: Organisation, title: Message, actor: User | None) -> Case:
    procedure, now = PROCEDURES[procedure_key], timezone.now()
    case = Case(
        procedure=procedure.key,
        market=procedure.market,
        number=next_number(f"{procedure.market}-{procedure.market.day_of(now).year}"),
        title=title,
        organisation=organisation,
        opened_at=now,
        changed_at=now,
        chain_head=chain.START,
    )
    place(case, next(iter(procedure.states)))
    case.save()
    record(case, actor, "opened", Message("Case opened"), audience=ALL_PARTIES, at=now)
    return case


def place(case: Case, state: str) -> None:
    case.state = str(state)
    case.is_closed = state not in case.workflow.turns
    case.turn = case.workflow.turns.get(state) or ""


def admit(case: Case, organisation: Organisation) -> None:
    if organisation != case.organisation:
        Participant.objects.get_or_create(case=case, organisation=organisation)


def dismiss(case: Case, organisation: Organisation) -> None:
    Participant.objects.filter(case=case, organisation=organisation).delete()


@transaction.atomic
def assign(case: Case, actor: User, assignee: User | None) -> None:
    _require_operator(case, actor)
    if assignee and assignee not in staff_of(case.workflow.market):
        raise RefusedError(Message("A case can only be assigned to the operator's staff."))
    lock(case)
    if case.assignee != assignee:
        case.assignee = assignee
        case.save(update_fields=["assignee"])
        summary = Message("Assigned to {name}", name=assignee.name) if assignee else Message("Assignment removed")
        record(case, actor, "assigned", summary, audience=INTERNAL)


@transaction.atomic
def reassign(cases: Iterable[Case], actor: User, assignee: User) -> None:
    for case in sorted(cases, key=lambda case: case.pk):
        assign(case, actor, assignee)


@transaction.atomic
def add_note(case: Case, actor: User, text: str, *, shared: bool = False, request_key: str = "") -> None:
    _require_operator(case, actor)
    lock(case)
    if not (request_key and case.events.filter(request_key=request_key).exists()):
        summary, audience = (Message("Shared note"), SHARED) if shared else (Message("Internal note"), INTERNAL)
        record(case, actor, "note", summary, text=text, audience=audience, request_key=request_key)


def _require_operator(case: Case, actor: User) -> None:
    if not (actor.is_operator and actor.market == case.market):
        raise ForbiddenError(Message("Only the operator's staff may do this."))
