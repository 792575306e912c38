"""Performing an act: one transaction checks it, and writes its change, event, obligations and letters."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date, datetime
from typing import Any

from django.core.files import File
from django.db import transaction
from django.utils import timezone

from casework.models import Case, Document, Event
from casework.procedure import Act
from casework.selectors import cases_for, obstacle_to
from casework.services.cases import place
from casework.services.documents import store_file
from casework.services.log import lock, record
from casework.services.notices import Letter, issue_notice
from casework.services.obligations import cancel, meet
from casework.services.showing import show_case
from casework.services.targets import DECIDE_EXTENSION, READ_REPLY, TARGET, keep_on_a_clock
from figures.messages import Message
from portal.errors import ForbiddenError, RefusedError
from portal.rehearsal import current_rehearsal
from registry.models import Organisation, User
from registry.roles import Party


@dataclass(frozen=True)
class Paper:
    """What an act that the operator's staff enter for the agent came on."""

    scan: Document
    received_at: datetime
    has_hour: bool
    entered_by: str

    def as_fact(self) -> dict[str, Any]:
        return {"received_at": self.received_at, "scan": self.scan.reference(), "entered_by": self.entered_by}


@dataclass
class Step:
    """An act under way. Its service reads the first fields, and adds to the rest."""

    case: Case
    act: Act
    actor: User | None
    at: datetime
    text: str = ""
    """What the person wrote, for the timeline."""
    summary: Message | None = None
    """Replaces the act's usual line on the timeline."""
    facts: dict[str, Any] = field(default_factory=dict)
    """Figures and digests that the event fixes. Everyone in the act's audience can read them. With an `upload`'s id,
    the act's page goes on to that upload, and its endpoint names it in `Location`."""
    documents: list[Document] = field(default_factory=list)
    letters: list[Letter] = field(default_factory=list)
    audience: str = ""
    """Replaces the act's own for its event."""
    opens_target: bool = False
    """Whether the operator gets a target of its own even if some other term of its is running."""
    paper: Paper | None = None

    @property
    def received_at(self) -> datetime:
        """When it counts for a term."""
        return self.paper.received_at if self.paper else self.at

    @property
    def author(self) -> Organisation:
        """Whose act it is."""
        return self.case.organisation if self.paper else self.person.employer

    @property
    def today(self) -> date:
        return self.case.workflow.market.day_of(self.at)

    @property
    def person(self) -> User:
        """The actor of an act that the system never performs."""
        if self.actor is None:
            raise ValueError(f"{self.act.name} needs a person.")
        return self.actor

    def attach(self, file: File[Any], label: Message) -> Document:
        document = store_file(file, label, self.person, case=self.case, audience=self.audience or self.act.audience)
        self.documents.append(document)
        return document

    def send(self, letter: Letter) -> None:
        """Issued once the act is in the log, so that the letter carries its hash."""
        self.letters.append(letter)


def perform(
    case: Case,
    name: str,
    actor: User | None,
    data: Mapping[str, Any] | None = None,
    *,
    revision: int | None = None,
    request_key: str = "",
) -> Event:
    """Do an act. No `actor` means the system. Inside `rehearsing`, it also says what it sends and fixes.

    A repeated `request_key` returns the first event, and a stale `revision` is refused.
    """
    # The legal time is when the request came, however long it then waits for the lock.
    rehearsal = current_rehearsal()
    at = rehearsal.began_at if rehearsal else timezone.now()
    with transaction.atomic():
        lock(case)
        step = Step(case, case.workflow.act(name, case.state), actor, at)
        if repeated := earlier_request(case, name, actor, request_key):
            return repeated
        check(case, step.act, actor)
        if revision is not None and revision != case.revision:
            raise RefusedError(Message("The case changed after you opened this page. Check it, then send this again."))
        if actor and actor.is_operator:
            meet(case.obligations.filter(code=READ_REPLY), step.at)
        reached = step.act.do(step, **(data or {})) if step.act.do else None
        _move(step, reached)
        keep_on_a_clock(case, step.at, despite_terms=step.opens_target)
        event = _record(step, request_key)
        for letter in step.letters:
            issue_notice(case, actor, letter)
        case.act_drafts.filter(name=name, author=actor).delete()
        if rehearsal and actor and rehearsal.has_consequences and (step.act.targets or rehearsal.figures):
            show_case(case, rehearsal)
        return event


def earlier_request(case: Case, name: str, actor: User | None, request_key: str) -> Event | None:
    kind = case.workflow.act(name).kind
    return case.events.filter(request_key=request_key, kind=kind, actor=actor).first() if request_key else None


def check(case: Case, act: Act, actor: User | None) -> None:
    """Raise the reason why the act cannot be done now, if there is one."""
    if actor and not (actor.role in act.roles and cases_for(actor).filter(pk=case.pk).exists()):
        raise ForbiddenError(Message("Your role does not allow “{act}” in this case.", act=act.label))
    if case.state not in act.sources:
        raise RefusedError(
            Message(
                "“{act}” is not possible while the case is in the state “{state}”.", act=act.label, state=case.stage
            )
        )
    if act.applies and not act.applies(case):
        raise RefusedError(Message("“{act}” does not apply to this case.", act=act.label))
    if actor and (obstacle := obstacle_to(case, act, actor)):
        raise RefusedError(obstacle)


def _move(step: Step, reached: str | None) -> None:
    case, targets = step.case, step.act.targets
    if reached and reached not in targets:
        raise ValueError(f"The table does not let {step.act.name} reach {reached}.")
    if targets and case.state != (state := reached or targets[0]):
        meet(case.obligations.filter(code=TARGET), step.at)
        cancel(case.obligations.filter(code=DECIDE_EXTENSION), step.at)
        was_asked = case.state in case.workflow.awaits_answer
        place(case, state)
        step.opens_target |= was_asked and case.turn == Party.OPERATOR
    case.revision += 1
    case.changed_at = step.at
    case.save(update_fields=["state", "turn", "is_closed", "revision", "changed_at"])


def _record(step: Step, request_key: str) -> Event:
    documents = {"documents": [document.reference() for document in step.documents]} if step.documents else {}
    return record(
        step.case,
        step.actor,
        step.act.kind,
        step.summary or step.act.done,
        text=step.text,
        data=step.facts | documents,
        audience=step.audience or step.act.audience,
        at=step.at,
        request_key=request_key,
    )


def keep_text(step: Step, text: str = "") -> None:
    """The service of an act that only puts someone's words on record."""
    step.text = text
