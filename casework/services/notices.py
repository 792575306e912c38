"""Issuing, rendering, sending, acknowledging and superseding numbered letters."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import Any

from django.conf import settings
from django.db import transaction
from django.template.loader import render_to_string
from django.utils import timezone
from django.utils.html import format_html

from casework import chain
from casework.audience import INTERNAL
from casework.letter_pdf import signed_pdf
from casework.models import Case, Document, Notice, Recipient
from casework.selectors import addresses_of, supersedable_by
from casework.services.cases import admit
from casework.services.documents import store_document
from casework.services.jobs import Run, job
from casework.services.log import lock
from casework.services.numbering import next_notice_number
from casework.services.outbox import queue_mail
from casework.services.receipts import note_opening, record_on_notice
from casework.services.showing import show_letter
from figures.messages import Message
from figures.trace import Figure
from portal.errors import ForbiddenError, RefusedError
from portal.locale import localised
from portal.rehearsal import asides
from registry.models import Organisation, User
from registry.roles import Party
from registry.selectors import operator_of

_MOST_MAILED_BYTES = 10 * 2**20


@dataclass(frozen=True)
class Letter:
    template: str
    """The body alone, in Spanish. Its name, without the extension, is the notice's kind."""
    subject: str
    to: Sequence[Organisation]
    context: Mapping[str, Any] = field(default_factory=dict)
    copy_to: Sequence[Organisation] = ()
    article: str = ""
    answer_by: date | None = None
    figures: Sequence[Figure] = ()
    """What the letter states, with traces. They are embedded in the PDF, so every recipient may read them."""
    enclosures: Sequence[Document] = ()
    sender: Organisation | None = None
    """The market's operator unless given."""
    mails_enclosures: bool = False
    """Attach them to the e-mail too, if they are small. Otherwise only someone who signs in gets them."""
    supersedes: Notice | None = None
    is_receipt: bool = False
    """It takes its number from the series of receipts, if the sender keeps one."""


def subject_on(case: Case, matter: str) -> str:
    return f"{matter}: {case.title.render('es')}, {case.organisation.short_name}"


@transaction.atomic
def issue_notice(case: Case, actor: User | None, letter: Letter) -> Notice:
    lock(case)
    market, now = case.workflow.market, timezone.now()
    sender = letter.sender or operator_of(market)
    reference = asides().outside_reference
    with localised(market):
        body = render_to_string(letter.template, {"case": case, "answer_by": letter.answer_by, **letter.context})
    if reference:
        body = format_html("<p><strong>Referencia:</strong> {}</p>\n", reference) + body
    notice = Notice.objects.create(
        case=case,
        sender=sender,
        number=next_notice_number(sender, market.day_of(now).year, is_receipt=letter.is_receipt),
        outside_reference=reference,
        kind=letter.template.rpartition("/")[2].partition(".")[0],
        subject=letter.subject[:500],
        body=body,
        article=letter.article,
        answer_by=letter.answer_by,
        figures=chain.as_json(list(letter.figures)),
        mails_enclosures=letter.mails_enclosures,
        supersedes=letter.supersedes,
        issued_at=now,
        issued_by=actor,
        chain_head=case.chain_head,
    )
    notice.enclosures.set(letter.enclosures)
    for organisation in dict.fromkeys([*letter.to, *letter.copy_to]):
        Recipient.objects.create(notice=notice, organisation=organisation, is_copy=organisation not in letter.to)
        if organisation.kind == Party.REGULATOR:
            admit(case, organisation)
    statement = notice.statement()
    facts = {"statement": chain.digest_of(statement), "enclosures": statement["enclosures"]}
    record_on_notice(notice, actor, "notice_issued", Message("Notice {number} issued", number=notice.number), facts)
    render_notice.enqueue(case=case, notice_id=notice.pk)
    show_letter(notice)
    return notice


@transaction.atomic
def acknowledge(notice: Notice, actor: User) -> None:
    lock(notice.case)
    note_opening(notice, actor)
    recipient = notice.recipients.filter(organisation=actor.organisation).first()
    if recipient is None:
        raise ForbiddenError(Message("Only a recipient can acknowledge a notice."))
    if recipient.acknowledged_at is None:
        recipient.acknowledged_at, recipient.acknowledged_by = timezone.now(), actor
        recipient.save()
        summary = Message("Receipt of notice {number} acknowledged", number=notice.number)
        record_on_notice(notice, actor, "notice_acknowledged", summary, {"organisation": actor.organisation_id})


@transaction.atomic
def supersede(wrong: Notice, actor: User, reason: str, text: str = "") -> Notice:
    """Send the same recipients a notice that replaces this one. Without `text`, it repeats the first one's."""
    lock(wrong.case)
    if later := Notice.objects.filter(supersedes=wrong).first():
        raise RefusedError(Message("Notice {number} has already superseded this one.", number=later.number))
    if not supersedable_by(actor).filter(pk=wrong.pk).exists():
        raise ForbiddenError(Message("Only the sender can supersede a notice. At the operator, a supervisor does."))
    recipients = list(wrong.recipients.select_related("organisation"))
    letter = Letter(
        "casework/letters/replacement.html",
        wrong.subject,
        to=[recipient.organisation for recipient in recipients if not recipient.is_copy],
        copy_to=[recipient.organisation for recipient in recipients if recipient.is_copy],
        context={"wrong": wrong, "reason": reason, "text": text},
        article=wrong.article,
        answer_by=wrong.answer_by,
        figures=() if text else [Figure.from_json(figure) for figure in wrong.figures],
        enclosures=list(wrong.enclosures.all()),
        sender=wrong.sender,
        mails_enclosures=wrong.mails_enclosures,
        supersedes=wrong,
    )
    notice = issue_notice(wrong.case, actor, letter)
    summary = Message("Notice {wrong} superseded by {number}", wrong=wrong.number, number=notice.number)
    record_on_notice(wrong, actor, "notice_superseded", summary, {"by": notice.number}, reason)
    return notice


@job("casework.render_notice", Message("Signing a notice"), queue="letters", attempts=10)
def render_notice(run: Run, notice_id: int) -> None:
    notice = Notice.objects.get(pk=notice_id)
    if notice.document_id:
        return
    with localised(notice.case.workflow.market):
        pdf = signed_pdf(notice)
        with transaction.atomic():
            lock(notice.case)
            notice.refresh_from_db(fields=["document"])
            if notice.document_id is None:
                _send(notice, _store(notice, pdf))


def _store(notice: Notice, pdf: bytes) -> Document:
    label = Message("Notice {number}", number=notice.number)
    name = f"{notice.number.replace('/', '-')}.pdf"
    document = store_document(name, pdf, label, notice.sender, case=notice.case, audience=INTERNAL)
    notice.document = document
    notice.save(update_fields=["document"])
    summary = Message("Notice {number} signed", number=notice.number)
    record_on_notice(notice, None, "notice_rendered", summary, {"documents": [document.reference()]})
    return document


def _send(notice: Notice, pdf: Document) -> None:
    body = render_to_string("casework/mail/notice.txt", {"notice": notice, "site": settings.VEEDOR_URL})
    enclosures = list(notice.enclosures.all()) if notice.mails_enclosures else []
    files = [pdf, *enclosures] if sum(document.size for document in enclosures) <= _MOST_MAILED_BYTES else [pdf]
    for recipient in notice.recipients.select_related("organisation"):
        if addresses := addresses_of(recipient.organisation):
            queue_mail(addresses, f"{notice.number}: {notice.subject}", body, files, recipient)
        else:
            name = recipient.organisation.short_name
            summary = Message("Notice {number} not mailed: {name} has no address", number=notice.number, name=name)
            record_on_notice(notice, None, "notice_not_mailed", summary, {"organisation": recipient.organisation_id})
