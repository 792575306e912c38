"""Entering for an agent what it sent on paper."""

from collections.abc import Callable
from dataclasses import replace
from datetime import date, datetime, time
from typing import Any

from django.core.files import File
from django.utils import timezone

from casework.models import Case
from casework.services.acts import Paper, Step
from casework.services.documents import store_file
from casework.services.log import name_of, record
from casework.services.notices import Letter, issue_notice
from figures.messages import Message
from registry.models import User

_SCAN = Message("Scan of the paper")


def receipt_context(step: Step) -> dict[str, Any]:
    """Give what `casework/letters/_received.html` and `_paper.html` need."""
    return {"at": step.received_at, "paper": step.paper}


def from_paper(do: Callable[..., str | None]) -> Callable[..., str | None]:
    """Make an agent's service into the one with which the operator's staff enter it."""

    def enter(
        step: Step, scan: File[Any], received_on: date, received_time: time | None = None, **data: Any
    ) -> str | None:
        step.paper = _paper(step.case, step.person, scan, received_on, received_time)
        step.documents.append(step.paper.scan)
        step.facts["paper"] = step.paper.as_fact()
        reached = do(step, **data)
        done = step.summary or step.act.done
        step.summary = _on_paper(done, received_on)
        step.letters = [letter for one in step.letters if (letter := _passed_on(one, step.case, step.paper))]
        if not any(letter.is_receipt for letter in step.letters):
            step.send(_receipt(step.case, step.paper, done, step.text))
        return reached

    return enter


def mark_as_paper(
    case: Case, actor: User, scan: File[Any], received_on: date, received_time: time | None = None
) -> None:
    """Mark a case that a paper opened, such as a request, and give the agent its receipt."""
    paper, done = _paper(case, actor, scan, received_on, received_time), Message("Request sent")
    facts = {"paper": paper.as_fact(), "documents": [paper.scan.reference()]}
    record(case, actor, "paper", _on_paper(done, received_on), data=facts)
    issue_notice(case, actor, _receipt(case, paper, done, ""))


def _paper(case: Case, person: User, scan: File[Any], day: date, hour: time | None) -> Paper:
    """With no hour, it counts from the end of its day."""
    market = case.workflow.market
    received_at = market.local(datetime.combine(day, hour)) if hour else market.end_of(day)
    document = store_file(scan, _SCAN, person, case=case)
    return Paper(document, min(received_at, timezone.now()), hour is not None, name_of(person))


def _on_paper(done: Message, day: date) -> Message:
    return Message("{act} (received on paper on {day})", act=done, day=day)


def _passed_on(letter: Letter, case: Case, paper: Paper) -> Letter | None:
    """Nothing is signed in the agent's name. What it wrote to a third party, the operator forwards."""
    if letter.sender != case.organisation:
        return letter
    others = [organisation for organisation in letter.to if organisation != paper.scan.owner]
    forwarded = {"sender": None, "to": others, "copy_to": (), "enclosures": [paper.scan, *letter.enclosures]}
    return replace(letter, **forwarded) if others else None  # type: ignore[arg-type]


def _receipt(case: Case, paper: Paper, done: Message, text: str) -> Letter:
    context = {"at": paper.received_at, "paper": paper, "done": done, "text": text}
    subject = f"Constancia de recepción en papel: {case.title.render('es')}"
    return Letter("casework/letters/paper_received.html", subject, [case.organisation], context, is_receipt=True)
