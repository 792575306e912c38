"""What either side can say in a case at any time: a plain letter, or a reply to a finding."""

from collections.abc import Iterable, Sequence
from datetime import timedelta
from typing import Any

from django.conf import settings
from django.core.files import File

from casework.audience import INTERNAL
from casework.models import Document, Finding, Obligation, Reply
from casework.services.acts import Step
from casework.services.notices import Letter
from casework.services.obligations import open_obligation
from casework.services.targets import OWN_TARGET, READ_REPLY
from figures.messages import Message
from registry.models import Organisation
from registry.selectors import operator_of


def enclose(step: Step, files: Iterable[File[Any]]) -> list[Document]:
    return [step.attach(file, Message("Attachment of a letter")) for file in files]


def send_letter(
    step: Step, subject: str, text: str, attachments: Sequence[File[Any]] = (), to: Iterable[Organisation] = ()
) -> None:
    """Write to the operator or, from it, to the agent unless `to` names others of the case's parties."""
    operator = operator_of(step.case.workflow.market)
    # The letter's own events tell its parties of it, and nobody else in the case.
    step.text, step.audience = text, "" if step.paper else INTERNAL
    step.facts |= {"subject": subject, "sender": step.author.pk}
    recipients = (list(to) or [step.case.organisation]) if step.author == operator else [operator]
    enclosures = enclose(step, attachments)
    template = "casework/letters/plain.html"
    step.send(Letter(template, subject, recipients, {"text": text}, enclosures=enclosures, sender=step.author))


def reply_to_finding(step: Step, finding: Finding, text: str, evidence: File[Any] | None = None) -> None:
    document = step.attach(evidence, Message("Support for the agent's answer")) if evidence else None
    Reply.objects.create(finding=finding, text=text, evidence=document, given_at=step.at)
    step.text, step.facts["finding"] = text, finding.pk
    step.summary = Message("The agent replied to a finding: {finding}", finding=finding.message)
    if not step.case.obligations.filter(code=READ_REPLY, state=Obligation.State.OPEN).exists():
        operator, due = operator_of(step.case.workflow.market), step.today + timedelta(days=settings.VEEDOR_TARGET_DAYS)
        label = Message("Act on the agent's reply to a finding")
        open_obligation(READ_REPLY, operator, label, due, "", case=step.case, consequence=OWN_TARGET)
