"""Reminders ahead of a term, on its last day and once it has passed."""

from datetime import datetime, timedelta

from django.db import transaction
from django.utils import timezone

from casework.models import Obligation, Reminder
from casework.models.reminders import DAYS_AHEAD, Stage, stage_of
from casework.services.alerts import send_alert
from casework.services.sweeps import sweep
from figures.markets import Market
from figures.messages import Message
from registry.models import User
from registry.roles import Party, Role
from registry.selectors import staff_of
from registry.services.absences import with_deputies

_TEMPLATE = "casework/mail/reminder.txt"


@sweep
def send_reminders(now: datetime) -> None:
    """Send each term's reminder for the stage that holds now, so that downtime brings no stale one."""
    near = Obligation.objects.filter(state=Obligation.State.OPEN, due_at__lte=now + timedelta(days=DAYS_AHEAD + 1))
    for obligation in near.exclude(reminders__stage=Stage.OVERDUE).prefetch_related("reminders"):
        stage = stage_of(obligation, now)
        if stage and stage not in {reminder.stage for reminder in obligation.reminders.all()}:
            _remind(obligation, stage, now)


@transaction.atomic
def _remind(obligation: Obligation, stage: Stage, now: datetime) -> None:
    reminder, is_new = Reminder.objects.get_or_create(obligation=obligation, stage=stage, defaults={"sent_at": now})
    if not is_new:
        return
    market, (people, mailbox) = Market(obligation.market), _responsible(obligation)
    about = obligation.case.organisation if obligation.case else obligation.owner
    subject = Message("{stage}: {label} ({name})", stage=stage, label=obligation.label, name=about.short_name)
    context = {"obligation": obligation, "address": obligation.get_absolute_url()}
    send_alert(market, people, mailbox, subject, _TEMPLATE, context, reminder=reminder)
    if stage is Stage.OVERDUE:
        heads = with_deputies(staff_of(market).filter(role=Role.SUPERVISOR), market.day_of(now))
        supervisors = [person for person in heads if person not in people]
        context["address"] = obligation.address_for(is_owner=obligation.owner.kind == Party.OPERATOR)
        send_alert(market, supervisors, "", subject, _TEMPLATE, context, reminder=reminder)


def _responsible(obligation: Obligation) -> tuple[list[User], str]:
    """Return the case's assignee if the term is the operator's, or else its owner's people and mailbox."""
    owner, assignee = obligation.owner, obligation.case.assignee if obligation.case else None
    if assignee and assignee.is_active and assignee.organisation_id == owner.pk:
        return with_deputies([assignee], Market(obligation.market).day_of(timezone.now())), ""
    return list(owner.people.filter(is_active=True)), owner.email if owner.is_active else ""
