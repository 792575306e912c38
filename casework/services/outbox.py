"""E-mail is stored with the act that causes it, and delivered afterwards by a worker."""

from collections.abc import Iterable, Sequence
from urllib.parse import urlsplit

from django.conf import settings
from django.core.mail import EmailMessage, get_connection
from django.core.mail.backends.base import BaseEmailBackend
from django.db import transaction
from django.utils import timezone

from casework.models import Document, Mail, Recipient, Reminder, TurnMessage
from casework.services.jobs import Run, job
from casework.services.receipts import note_delivery
from casework.services.smtp import PartlyRefusedError
from figures.messages import Message


@transaction.atomic
def queue_mail(
    addresses: Iterable[str],
    subject: str,
    body: str,
    attachments: Iterable[Document] = (),
    recipient: Recipient | None = None,
    **cause: Reminder | TurnMessage,
) -> None:
    unique = sorted(set(addresses))
    if not unique:
        return
    one_line = " ".join(subject.split())[:600]
    mail = Mail.objects.create(
        addresses=unique, subject=one_line, body=body, recipient=recipient, queued_at=timezone.now(), **cause
    )
    mail.attachments.set(attachments)
    mail.job = deliver.enqueue(mail_id=mail.pk)
    mail.save(update_fields=["job"])


@job("casework.deliver", Message("Sending an e-mail"), queue="mail", attempts=30)
def deliver(run: Run, mail_id: int, refused: list[str] | None = None) -> None:
    """Send a mail. Once the server has taken it for some addresses, later attempts are for the `refused` ones."""
    mail = Mail.objects.get(pk=mail_id)
    if mail.sent_at or mail.withdrawn_at:
        return
    if mail.is_stale:
        Mail.objects.filter(pk=mail_id).update(withdrawn_at=timezone.now())
        return
    connection = get_connection(settings.VEEDOR_DELIVERY_BACKEND)
    message = EmailMessage(
        mail.subject, mail.body, to=refused or mail.addresses, connection=connection, headers=_headers(mail)
    )
    for document in mail.attachments.all():
        message.attach(document.name, document.read())
    try:
        message.send()
    except PartlyRefusedError as error:
        run.update(arguments={"mail_id": mail_id, "refused": error.addresses})
        raise
    with transaction.atomic():
        if mail.recipient:
            note_delivery(mail.recipient)
        Mail.objects.filter(pk=mail_id).update(sent_at=timezone.now())


def _headers(mail: Mail) -> dict[str, str]:
    # A worker that dies between sending and saying so sends again. The same id lets mail programs drop the copy.
    identifier = f"<{mail.pk}.{mail.queued_at:%Y%m%d%H%M%S%f}@{urlsplit(settings.VEEDOR_URL).hostname}>"
    return {"Message-ID": identifier, "Auto-Submitted": "auto-generated"}


class OutboxBackend(BaseEmailBackend):
    """Puts Django's own mail, such as invitations and password resets, in the outbox."""

    def send_messages(self, email_messages: Sequence[EmailMessage]) -> int:
        for message in email_messages:
            queue_mail(message.recipients(), str(message.subject), str(message.body))
        return len(email_messages)
