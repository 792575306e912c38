from django.db import models

from casework.models.documents import Document
from casework.models.jobs import Job
from casework.models.notices import Recipient
from casework.models.reminders import Reminder, TurnMessage


class Mail(models.Model):
    """An e-mail in the outbox. Until it is sent, its job says how delivery stands."""

    addresses = models.JSONField()
    subject = models.CharField(max_length=600)
    body = models.TextField()
    attachments = models.ManyToManyField(Document, related_name="+")
    recipient = models.ForeignKey(Recipient, models.PROTECT, null=True, related_name="mails")
    reminder = models.ForeignKey(Reminder, models.PROTECT, null=True, related_name="mails")
    turn_message = models.ForeignKey(TurnMessage, models.PROTECT, null=True, related_name="mails")
    job = models.OneToOneField(Job, models.PROTECT, null=True, related_name="mail")
    queued_at = models.DateTimeField()
    sent_at = models.DateTimeField(null=True)
    withdrawn_at = models.DateTimeField(null=True, help_text="When it was dropped unsent, as no longer true.")

    def __str__(self) -> str:
        return self.subject

    @property
    def is_stale(self) -> bool:
        """Say whether the reminder or the turn has been overtaken while the mail waited."""
        return any(cause.is_stale for cause in (self.reminder, self.turn_message) if cause)
