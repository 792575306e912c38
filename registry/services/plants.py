"""Keeping units, where more than the row itself is at stake."""

from collections.abc import Iterable
from datetime import date

from django.db import transaction
from django.db.models import F
from django.db.models.functions import TruncDate
from django.dispatch import Signal
from django.utils import timezone

from figures.calendars import ONE_DAY, add_months
from figures.messages import Message
from portal.errors import RefusedError
from portal.locale import today
from registry.history import fleet_of
from registry.models import Fuel, Organisation, Unit, UnitAmendment, User
from registry.rules import AMENDED, DATED
from registry.selectors import is_referred_to, is_relied_on, namesake_of
from registry.services.records import discard, keep, note, what_changes

retirement_changed = Signal()
"""Sent with `unit` and `actor` when someone sets or clears the retirement of a unit that records rest on."""
_MONTHS_AHEAD = 12


@transaction.atomic
def keep_unit(
    unit: Unit, actor: User, other_fuels: Iterable[Fuel] = (), reason: str = "", holds_from: date | None = None
) -> Unit:
    """Add or change a unit. Once records rest on it, a new code, capacity, fuel or group holds from a day, or today.

    A day with no change says that the unit is then as it is today, which cancels a change or brings one forward.
    """
    # No constraint can compare folded codes across an agent's plants, so its units are saved one at a time.
    agent = Organisation.objects.select_for_update(no_key=True).get(pk=unit.plant.organisation_id)
    stored, other_fuels = Unit.objects.filter(pk=unit.pk).first(), set(other_fuels)
    if not (stored and stored.code == unit.code) and (namesake := namesake_of(unit, unit.code, agent)):
        raise RefusedError(Message("“{name}” is already registered.", name=namesake))
    if stored and (holds_from or is_relied_on(stored)):
        changes = {name: getattr(unit, name) for name in AMENDED if getattr(unit, name) != getattr(stored, name)}
        if holds_from and not changes and other_fuels == set(stored.other_fuels.all()):
            changes = _as_today(stored, holds_from)
        if holds_from and ("group_id" in changes or holds_from > (stored.continues_from or stored.in_service_on)):
            require_credible(holds_from)
        members = list(stored.members.filter(retired_on=stored.retired_on)) if "retired_on" in changes else []
        amend(stored, actor, reason, holds_from or today(), **changes)
        for member in members:
            amend(member, actor, reason, today(), retired_on=stored.retired_on)
        for name in AMENDED:
            setattr(unit, name, getattr(stored, name))
        if "retired_on" in changes:
            retirement_changed.send(Unit, unit=unit, actor=actor)
    return keep(unit, actor, reason, {"other_fuels": other_fuels})


def require_credible(day: date) -> None:
    """Refuse the day of a change if its year looks mistyped, or it would reach into years that are closed."""
    first, last = date(today().year - 1, 1, 1), add_months(today(), _MONTHS_AHEAD)
    if not first <= day <= last:
        raise RefusedError(Message("Check the year. A change can hold from {first} to {last}.", first=first, last=last))


def _as_today(unit: Unit, day: date) -> dict[str, object]:
    then = fleet_of([unit]).on(unit.pk, day)
    if changes := {name: getattr(unit, name) for name in DATED if getattr(unit, name) != getattr(then, name)}:
        return changes
    raise RefusedError(Message("The unit already has these values on {day}.", day=day))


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
        for group in unit.plant.units.filter(pk__in={was.group_id, changes["group_id"]} - {None}):
            _fit_to_members(group, actor, reason, day, was_joined=group.pk != was.group_id)


def apply_due_amendments() -> None:
    """Put in the units' rows the changes that were recorded in advance, and now hold."""
    in_advance = UnitAmendment.objects.filter(holds_from__lte=today(), holds_from__gte=TruncDate("recorded_at"))
    _bring_up_to_date(list(Unit.objects.filter(pk__in=in_advance.values("unit"))))


@transaction.atomic
def discard_unit(unit: Unit, actor: User | None) -> None:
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


def _fit_to_members(group: Unit, actor: User, reason: str, day: date, *, was_joined: bool) -> None:
    """Begin a group with its first member and end it with its last, so that no machine is ever counted twice."""
    fleet = fleet_of(group.plant.units.all())
    spans = sorted(it[:2] for unit_id in fleet.units for it in fleet.periods(unit_id) if it.unit.group_id == group.pk)
    its, has_days = fleet.units[group.pk], bool(fleet.periods(group.pk))
    if was_joined and has_days and its.last_day < day - ONE_DAY:
        raise RefusedError(Message("{unit} left service on {day}.", unit=group, day=its.last_day))
    has_founders = any(unit.group_id == group.pk for unit in fleet.units.values())
    first_day = min([day, *(first for first, _last in spans)])
    if has_days and not has_founders and its.in_service_on < first_day and is_referred_to(group):
        return  # It has declared with no member on record.
    last_day = spans[0][1] if spans else its.in_service_on - ONE_DAY
    for first, last in spans:
        if first - ONE_DAY > last_day:
            raise RefusedError(
                Message("{unit} would have no member after {day}, and then again.", unit=group, day=last_day)
            )
        last_day = max(last_day, last)
    if not (was_joined and (its.last_day < day or not has_days)):
        last_day = min(last_day, its.last_day)
    since = spans[0][0] if spans and not (has_founders and its.in_service_on < spans[0][0]) else its.in_service_on
    since = its.in_service_on if group.predecessor_id else since
    amend(group, actor, reason, day, in_service_on=since, retired_on=None if last_day == date.max else last_day)


def _text(value: object) -> str | None:
    return None if value is None else str(value)
