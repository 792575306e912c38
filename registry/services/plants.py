"""Keeping units, where more than the row itself is at stake."""

from collections.abc import Iterable
from datetime import date

from django.db import transaction
from django.db.models import F
from django.db.models.functions import TruncDate
from django.dispatch import Signal
from django.utils import timezone

from figures.calendars import ONE_DAY
from figures.messages import Message
from portal.errors import RefusedError
from portal.locale import today
from registry.history import fleet_of
from registry.models import Fuel, Organisation, Unit, UnitAmendment, User
from registry.rules import AMENDED, DATED
from registry.selectors import is_referred_to, is_relied_on, namesake_of
from registry.services.records import discard, keep, note, what_changes

retired_by_agent = Signal()
"""Sent with `unit` and `actor` when an agent sets or clears the retirement of a unit that records rest on."""


@transaction.atomic
def keep_unit(
    unit: Unit, actor: User, other_fuels: Iterable[Fuel] = (), reason: str = "", holds_from: date | None = None
) -> Unit:
    """Add or change a unit. Once records rest on it, a new code, capacity, fuel or group holds from a day, or today."""
    # No constraint can compare folded codes across an agent's plants, so its units are saved one at a time.
    agent = Organisation.objects.select_for_update(no_key=True).get(pk=unit.plant.organisation_id)
    stored = Unit.objects.filter(pk=unit.pk).first()
    if not (stored and stored.code == unit.code) and (namesake := namesake_of(unit, unit.code, agent)):
        raise RefusedError(Message("“{name}” is already registered.", name=namesake))
    if stored and (holds_from or is_relied_on(stored)):
        changes = {name: getattr(unit, name) for name in AMENDED if getattr(unit, name) != getattr(stored, name)}
        amend(stored, actor, reason, holds_from or today(), **changes)
        for name in AMENDED:
            setattr(unit, name, getattr(stored, name))
        if "retired_on" in changes and actor.organisation == agent:
            retired_by_agent.send(Unit, unit=unit, actor=actor)
    return keep(unit, actor, reason, {"other_fuels": other_fuels})


@transaction.atomic
def amend(unit: Unit, actor: User, reason: str, day: date, **changes: object) -> None:
    """Record changes that hold from a day. One from the unit's first day corrects its whole life."""
    fleet = fleet_of([unit])
    was = fleet.on(unit.pk, day)
    changes = {name: value for name, value in changes.items() if value != getattr(was, name)}
    if changes.keys() & set(DATED) and day > was.last_day:
        raise RefusedError(Message("{unit} left service on {day}.", unit=unit, day=was.last_day))
    if "retired_on" in changes and (successor := unit.successors.exclude(retired_on__lt=F("continues_from")).first()):
        raise RefusedError(Message("{unit} passed to its successor on {day}.", unit=unit, day=successor.continues_from))
    is_dated = day > was.first_day and bool(changes.keys() & set(DATED))
    for name, value in changes.items():
        UnitAmendment.objects.create(
            unit=unit,
            attribute=name,
            before=_text(getattr(was, name)),
            after=_text(value),
            holds_from=day if is_dated and name in DATED else None,
            recorded_at=timezone.now(),
        )
    if summary := what_changes(unit, {name: getattr(was, name) for name in changes}, changes):
        note(unit, actor, Message("From {day}. {changes}", day=day, changes=summary) if is_dated else summary, reason)
    _bring_up_to_date([unit])
    if "group_id" in changes:
        _follow_members(was.group_id, changes["group_id"], unit, actor, reason, day)


def apply_due_amendments() -> None:
    """Put in the units' rows the changes that were recorded in advance, and now hold."""
    in_advance = UnitAmendment.objects.filter(holds_from__lte=today(), holds_from__gte=TruncDate("recorded_at"))
    _bring_up_to_date(list(Unit.objects.filter(pk__in=in_advance.values("unit"))))


@transaction.atomic
def discard_unit(unit: Unit, actor: User) -> None:
    if is_relied_on(unit):
        raise RefusedError(Message("Reports rest on “{name}”. Give it a retirement date instead.", name=unit))
    for configuration in unit.configurations.all():
        discard(configuration, actor)
    discard(unit, actor)


def _bring_up_to_date(units: list[Unit]) -> None:
    fleet = fleet_of(units)
    for unit in units:
        now = fleet.on(unit.pk, today())
        if due := [name for name in AMENDED if getattr(unit, name) != getattr(now, name)]:
            for name in due:
                setattr(unit, name, getattr(now, name))
            unit.save(update_fields=due)


def _follow_members(left: int | None, joined: object, unit: Unit, actor: User, reason: str, day: date) -> None:
    """Begin a group with its first member, and end it with its last."""
    fleet = fleet_of(unit.plant.units.all())
    for group in unit.plant.units.filter(pk__in=[pk for pk in (left, joined) if pk]):
        if group.pk == left and not fleet.members(group.pk, day):
            amend(group, actor, reason, day, retired_on=min(group.retired_on or date.max, day - ONE_DAY))
        elif group.pk == joined and not fleet.periods(group.pk, day, day) and day > fleet.units[unit.pk].first_day:
            raise RefusedError(Message("{unit} is not in service on {day}.", unit=group, day=day))
        elif group.pk == joined and not (is_referred_to(group) or fleet.members(group.pk, day - ONE_DAY)):
            amend(group, actor, reason, day, in_service_on=max(day, group.in_service_on))


def _text(value: object) -> str | None:
    return None if value is None else str(value)
