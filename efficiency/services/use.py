"""Recording operating hours and major maintenance. Each change reviews the triggers at once."""

from collections.abc import Collection, Iterable, Mapping
from datetime import date
from decimal import Decimal

from django.db import transaction
from django.utils import timezone

from casework.models import Obligation
from efficiency.models import Duty, HoursReport, MajorMaintenance
from efficiency.rules.triggers import Cause
from efficiency.rules.usage import Spell
from efficiency.selectors.standing import machines_of
from efficiency.services.duties import refresh_duties
from efficiency.services.studies import lock_unit
from figures.messages import Message
from figures.technology import Technology
from portal.errors import ForbiddenError, RefusedError
from registry.models import Plant, Unit, User


@transaction.atomic
def report_hours(actor: User, unit: Unit, first_day: date, last_day: date, hours: Decimal) -> HoursReport:
    """A report for exactly the same days replaces the earlier one."""
    _require_concerned(unit.plant, actor)
    lock_unit(unit)
    spell = Spell(first_day, last_day, hours)
    if not spell.is_possible:
        raise RefusedError(Message("{unit} cannot run {hours} hours in those days.", unit=unit, hours=hours))
    for other in HoursReport.objects.filter(unit=unit, voided_at=None):
        if other.spell == spell:
            return other
        if (other.first_day, other.last_day) == (first_day, last_day):
            if other.origin_id and not actor.is_operator:
                raise RefusedError(
                    Message("The CND imported these hours of {unit}, so only it can change them.", unit=unit)
                )
            if hours < other.hours and not actor.is_operator and _owes_for_hours(unit):
                raise RefusedError(
                    Message("{unit} owes a test or update for its hours, so only the CND can lower them.", unit=unit)
                )
            _void(other, actor, "")
        elif other.spell.overlaps(spell):
            message = Message(
                "{unit} already has hours from {first} to {last}. To correct them, give exactly those days.",
                unit=unit,
                first=other.first_day,
                last=other.last_day,
            )
            raise RefusedError(message)
    report = HoursReport.objects.create(
        unit=unit, first_day=first_day, last_day=last_day, hours=hours, recorded_by=actor, recorded_at=timezone.now()
    )
    _review([unit])
    return report


@transaction.atomic
def report_period(actor: User, first_day: date, last_day: date, hours: Mapping[Unit, Decimal]) -> None:
    for unit, run in hours.items():
        report_hours(actor, unit, first_day, last_day, run)


def _owes_for_hours(unit: Unit) -> bool:
    owed = Duty.objects.filter(unit=unit, obligation__state=Obligation.State.OPEN)
    counted = [Cause.HOURS] if unit.technology == Technology.STEAM else [Cause.HOURS, Cause.FACTOR_AGE]
    return owed.filter(cause__in=counted).exists()


@transaction.atomic
def record_maintenance(
    actor: User, plant: Plant, finished_on: date, description: str, units: Collection[Unit] = ()
) -> MajorMaintenance:
    """No `units` means the whole plant."""
    _require_concerned(plant, actor)
    Plant.objects.select_for_update(no_key=True).get(pk=plant.pk)
    machines = set(machines_of(plant, finished_on))
    if not machines or not machines >= set(units):
        raise RefusedError(Message("Choose units that were in service in this plant on {day}.", day=finished_on))
    overhauled = set(units) or machines
    for other in plant.major_maintenance.filter(finished_on=finished_on, voided_at=None):
        if set(other.units.all()) == overhauled:
            return other
    entry = MajorMaintenance.objects.create(
        plant=plant,
        plant_units=len(machines),
        finished_on=finished_on,
        description=description,
        recorded_by=actor,
        recorded_at=timezone.now(),
    )
    entry.units.set(overhauled)
    _review(plant.units.filter(group=None))
    return entry


@transaction.atomic
def void_entry(actor: User, entry: HoursReport | MajorMaintenance, reason: str) -> None:
    """Only the operator may, since it can lift an obligation."""
    if not actor.is_operator:
        raise ForbiddenError(Message("Only the operator's staff may do this."))
    _void(entry, actor, reason)
    _review([entry.unit] if isinstance(entry, HoursReport) else entry.plant.units.filter(group=None))


def _void(entry: HoursReport | MajorMaintenance, actor: User, reason: str) -> None:
    standing = type(entry).objects.filter(pk=entry.pk, voided_at=None)
    standing.update(voided_by=actor, voided_at=timezone.now(), void_reason=reason)


def _review(units: Iterable[Unit]) -> None:
    for unit in units:
        refresh_duties(unit, timezone.now())


def _require_concerned(plant: Plant, actor: User) -> None:
    is_its_operator = actor.is_operator and actor.market == plant.organisation.market
    if not (is_its_operator or actor.organisation == plant.organisation):
        raise ForbiddenError(Message("Only the plant's agent and the operator may do this."))
