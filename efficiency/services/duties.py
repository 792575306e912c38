"""Keeping each unit's obligations in step with its triggers, and warning of those that approach."""

from datetime import date, datetime

from django.db import transaction
from django.db.models import Q
from django.urls import reverse
from django.utils import timezone

from casework.models import Obligation
from casework.services.alerts import send_alert
from casework.services.jobs import Run, job
from casework.services.obligations import cancel, meet, open_obligation
from casework.services.sweeps import sweep
from efficiency.models import Curve, Duty, Forewarning
from efficiency.rules.triggers import Trigger
from efficiency.rules.usage import Usage
from efficiency.selectors.standing import due_on, standing_of
from efficiency.services.studies import lock_unit
from figures.editions import Edition
from figures.markets import Market
from figures.messages import Message
from registry.models import Unit
from registry.selectors import edition_for


@sweep
def review_units_daily(now: datetime) -> None:
    """Queue the day's review of all units: time alone brings a forecast near, retires a unit or changes the edition."""
    if Curve.objects.exists():
        review_units.enqueue(key=f"efficiency.review_units:{Market.PANAMA.day_of(now)}")


@job("efficiency.review_units", Message("Looking for tests that fall due"))
def review_units(run: Run) -> None:
    for unit in Unit.objects.filter(pk__in=Curve.objects.values("unit")).select_related("plant__organisation"):
        refresh_duties(unit, timezone.now())


@transaction.atomic
def refresh_duties(unit: Unit, now: datetime) -> None:
    lock_unit(unit)
    standing = standing_of(unit, Market.PANAMA.day_of(now))
    if standing.usage is None:
        return
    since, edition = standing.usage.since, edition_for(standing.today.year)
    arisen = {(trigger.cause.value, trigger.day): trigger for trigger in standing.triggers if not trigger.forecast}
    for duty in Duty.objects.filter(unit=unit, obligation__state=Obligation.State.OPEN):
        obligation = Obligation.objects.filter(pk=duty.obligation_id)
        if standing_trigger := arisen.pop((duty.cause, duty.arose_on), None):
            if standing_trigger.legal_due:  # A stored term never ends before the regulation's.
                due_at = Market.PANAMA.end_of(standing_trigger.legal_due)
                obligation.filter(due_at__lt=due_at).update(due_at=due_at)
            continue
        if since > duty.since and _was_measured_on(unit, since):
            meet(obligation, min(now, Market.PANAMA.end_of(since)))
        else:  # The entry behind it was corrected, the unit retired, or it was rebuilt and runs on design data.
            cancel(obligation, now)
    for trigger in arisen.values():
        _open(unit, trigger, since, edition)
    near = [trigger for trigger in standing.triggers if trigger.is_near(standing.today)]
    # A forecast that has receded is announced again when it comes back.
    Forewarning.objects.filter(unit=unit).exclude(cause__in=[trigger.cause for trigger in near]).delete()
    for trigger in near:
        _forewarn(unit, trigger, standing.usage, edition)


def _was_measured_on(unit: Unit, day: date) -> bool:
    on_that_day = Q(tested_on=day) | Q(factors__measured_to=day, factors__revocation=None)
    return Curve.objects.filter(on_that_day, unit=unit, revocation=None).exists()


def _open(unit: Unit, trigger: Trigger, since: date, edition: Edition) -> None:
    cause = trigger.cause
    if cause.renews_factor:
        label = Message("Update the performance factor of {unit}", unit=unit)
    else:
        label = Message("Run the efficiency test of {unit}", unit=unit)
    obligation = open_obligation(
        f"efficiency.{cause}",
        unit.plant.organisation,
        label,
        due_on(trigger),
        cause.article_in(edition),
        subject=f"unit-{unit.pk}-{Duty.objects.filter(unit=unit).count()}",
        consequence=Message("{cause}: required since {day}.", cause=cause, day=trigger.day),
        address=reverse("efficiency:unit", args=[unit.pk]),
    )
    Duty.objects.create(unit=unit, cause=cause, since=since, arose_on=trigger.day, obligation=obligation)


def _forewarn(unit: Unit, trigger: Trigger, usage: Usage, edition: Edition) -> None:
    _warning, is_new = Forewarning.objects.get_or_create(unit=unit, cause=trigger.cause, since=usage.since)
    if is_new:
        agent = unit.plant.organisation
        subject = Message("{unit} is approaching a test or update", unit=unit)
        context = {"unit": unit, "trigger": trigger, "usage": usage, "article": trigger.cause.article_in(edition)}
        people, template = agent.people.filter(is_active=True), "efficiency/mail/forewarning.txt"
        send_alert(Market.PANAMA, people, agent.email, subject, template, context)
