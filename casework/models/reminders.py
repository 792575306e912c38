"""Proof that an alert was queued, so that no sweep sends it again."""

from datetime import datetime

from django.db import models
from django.utils import timezone

from casework.models.cases import Case
from casework.models.obligations import Obligation
from figures.markets import Market
from figures.messages import LabelledEnum, Message

DAYS_AHEAD = 7


class Stage(LabelledEnum):
    AHEAD = "ahead", Message("A term is approaching")
    DUE = "due", Message("A term ends today")
    OVERDUE = "overdue", Message("A term has passed")


def stage_of(obligation: Obligation, now: datetime) -> Stage | None:
    if obligation.state != Obligation.State.OPEN:
        return None
    if now > obligation.due_at:
        return Stage.OVERDUE
    market = Market(obligation.market)
    days = (market.day_of(obligation.due_at) - market.day_of(now)).days
    return Stage.DUE if days == 0 else Stage.AHEAD if days <= DAYS_AHEAD else None


class Reminder(models.Model):
    obligation = models.ForeignKey(Obligation, models.PROTECT, related_name="reminders")
    stage = models.CharField(max_length=10)
    sent_at = models.DateTimeField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["obligation", "stage"], name="one_reminder_for_a_stage")]

    def __str__(self) -> str:
        return f"{self.obligation} ({self.stage})"

    @property
    def is_stale(self) -> bool:
        return stage_of(self.obligation, timezone.now()) != self.stage


class TurnMessage(models.Model):
    case = models.ForeignKey(Case, models.PROTECT, related_name="turn_messages")
    sequence = models.PositiveIntegerField(help_text="Of the event that gave the turn, or assigned the case.")
    state = models.CharField(max_length=40)
    events_seen = models.PositiveIntegerField(help_text="The case is looked at again when it has more.")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["case", "sequence"], name="one_message_for_a_turn")]

    def __str__(self) -> str:
        return f"{self.case} #{self.sequence}"

    @property
    def is_stale(self) -> bool:
        has_moved = self.case.events.filter(sequence__gt=self.sequence).exclude(state=self.state)
        return has_moved.exists() or self.case.turn_messages.filter(sequence__gt=self.sequence).exists()
