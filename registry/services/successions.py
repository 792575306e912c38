"""Sales and regroupings, and whatever else puts one unit in another's place from a day."""

from collections.abc import Collection
from datetime import date
from decimal import Decimal

from django.db import transaction
from django.db.models import F

from figures.calendars import ONE_DAY
from figures.messages import Message
from portal.errors import ForbiddenError, RefusedError
from registry.history import fleet_of
from registry.models import Configuration, Organisation, Plant, Unit, User
from registry.roles import REGISTRARS
from registry.rules import DATED, Fleet, UnitFacts
from registry.selectors import is_referred_to
from registry.services.plants import amend, keep_unit, require_credible
from registry.services.records import discard, keep, note


@transaction.atomic
def record_sale(actor: User, units: Collection[Unit], buyer: Organisation, day: date, reason: str) -> list[Unit]:
    """Pass units or groups of one plant to the buyer. Each agent keeps a row of its own, so sees only its own time."""
    plant, fleet = _begin(actor, units, day)
    if buyer == plant.organisation:
        raise RefusedError(Message("{agent} already owns these units.", agent=buyer.name))
    home = Plant.objects.filter(organisation=buyer, name=plant.name).first()
    home = home or keep(Plant(organisation=buyer, name=plant.name, location=plant.location), actor, reason)
    bought = [_sell(unit, fleet, home, actor, day, reason) for unit in units]
    codes = [unit.code for unit in bought]
    for each in (plant, home):
        note(
            each,
            actor,
            Message("From {day}, {units} belong to {agent}", day=day, units=codes, agent=buyer.name),
            reason,
        )
    if not plant.units.exists() and not is_referred_to(plant):
        discard(plant, actor)
    return bought


@transaction.atomic
def record_regrouping(actor: User, units: Collection[Unit], code: str, day: date, reason: str) -> Unit | None:
    """Put machines of one plant in the group with that code, which may be new. With no code, each declares alone."""
    plant, fleet = _begin(actor, units, day)
    machines = [fleet.on(unit.pk, day) for unit in units]
    if any(machine.is_group for machine in machines):
        raise RefusedError(Message("A group cannot be a member of another."))
    group = _group_for(machines, plant, fleet, code, actor, day, reason) if code else None
    moved = [machine for machine in machines if machine.group_id != (group.pk if group else None)]
    if not moved:
        raise RefusedError(Message("The units are already grouped so on {day}.", day=day))
    for machine in moved:
        amend(Unit.objects.get(pk=machine.id), actor, reason, day, group_id=group.pk if group else None)
    after = fleet_of(plant.units.all())
    for touched in plant.units.filter(pk__in={group.pk if group else None, *(it.group_id for it in moved)} - {None}):
        if members := after.members(touched.pk, day):
            amend(touched, actor, reason, day, capacity_mw=sum(member.capacity_mw for member in members))
    codes = [machine.code for machine in moved]
    summary = Message("From {day}, {units} declare as {group}", day=day, units=codes, group=code)
    note(plant, actor, summary if group else Message("From {day}, {units} declare alone", day=day, units=codes), reason)
    return group and Unit.objects.get(pk=group.pk)


@transaction.atomic
def record_continuation(actor: User, unit: Unit, predecessor: Unit, day: date, reason: str) -> Unit:
    """Record that a unit which was registered as new is an earlier one, under another code or agent, from a day."""
    _begin(actor, [unit], day)
    if unit.predecessor_id or unit.successors.exists() or predecessor.successors.exists() or unit == predecessor:
        raise RefusedError(Message("One of the two units already continues another, or is continued by one."))
    if (unit.technology, unit.is_group) != (predecessor.technology, predecessor.is_group):
        raise RefusedError(Message("A unit continues one of its own technology, and a group continues a group."))
    if not fleet_of([predecessor]).periods(predecessor.pk, last_day=day - ONE_DAY):
        raise RefusedError(Message("{unit} was not in service before {day}.", unit=predecessor, day=day))
    amend(predecessor, actor, reason, day, retired_on=min(predecessor.retired_on or date.max, day - ONE_DAY))
    amend(unit, actor, reason, day, predecessor_id=predecessor.pk, continues_from=day)
    amend(unit, actor, reason, day, in_service_on=predecessor.in_service_on)
    note(unit, actor, Message("It continues an earlier unit from {day}", day=day), reason)
    return unit


def _begin(actor: User, units: Collection[Unit], day: date) -> tuple[Plant, Fleet]:
    if actor.role not in REGISTRARS:
        raise ForbiddenError(Message("Only the operator's staff may do this."))
    plants = {unit.plant for unit in units}
    if len(plants) != 1:
        raise RefusedError(Message("Choose units of one plant."))
    plant = plants.pop()
    require_credible(day)
    Organisation.objects.select_for_update(no_key=True).get(pk=plant.organisation_id)
    fleet = fleet_of(plant.units.all())
    for unit in units:
        if not fleet.periods(unit.pk, day, day):
            raise RefusedError(Message("{unit} is not in service on {day}.", unit=unit, day=day))
    return plant, fleet


def _sell(unit: Unit, fleet: Fleet, home: Plant, actor: User, day: date, reason: str) -> Unit:
    whole, members = fleet.on(unit.pk, day), fleet.members(unit.pk, day)
    if whole.group_id:
        raise RefusedError(Message("{unit} is in a group. Sell the group, or take it out first.", unit=unit))
    for facts in (whole, *members):
        if later := fleet.periods(facts.id, day)[1:]:
            raise RefusedError(Message("{unit} has a later change, from {day}.", unit=unit, day=later[0].first_day))
    if unit.predecessor and (unit.predecessor.plant, unit.continues_from) == (home, day):
        return [_take_back(facts, actor, day, reason) for facts in (*members, whole)][-1]
    bought = _pass_on(whole, home, None, actor, day, reason)
    for member in members:
        _pass_on(member, home, bought, actor, day, reason)
    return bought


def _take_back(facts: UnitFacts, actor: User, day: date, reason: str) -> Unit:
    """Undo a sale. The buyer's row stays, with no day in service, only if something already rests on it."""
    bought, sold = Unit.objects.get(pk=facts.id), Unit.objects.get(successors=facts.id)
    ways = list(bought.configurations.all())
    if bought.amendments.exists() or bought.members.exists() or any(map(is_referred_to, (bought, *ways))):
        amend(bought, actor, reason, day, retired_on=day - ONE_DAY)
    else:
        for row in (*ways, bought):
            discard(row, actor)
    amend(sold, actor, reason, day, retired_on=facts.retired_on)
    return sold


def _pass_on(facts: UnitFacts, home: Plant, group: Unit | None, actor: User, day: date, reason: str) -> Unit:
    sold = Unit.objects.get(pk=facts.id)
    amend(sold, actor, reason, day, retired_on=day - ONE_DAY)
    note(sold, actor, Message("Sold to {agent} from {day}", agent=home.organisation.name, day=day), reason)
    if home.units.filter(code=facts.code, successors=None).exclude(retired_on__lt=F("continues_from")).exists():
        raise RefusedError(
            Message("The buyer has already registered {unit}. On its page, link it to this one.", unit=sold)
        )
    bought = Unit.objects.create(
        **{name: getattr(facts, name) for name in (*DATED, "technology", "in_service_on", "retired_on", "is_group")}
        | {"group_id": group.pk if group else None},
        plant=home,
        predecessor=sold,
        continues_from=day,
    )
    bought.other_fuels.set(sold.other_fuels.all())
    for way in sold.configurations.all():
        Configuration.objects.create(unit=bought, name=way.name, capacity_mw=way.capacity_mw)
    note(bought, actor, Message("Bought from {agent} from {day}", agent=sold.plant.organisation.name, day=day), reason)
    return bought


def _group_for(
    machines: list[UnitFacts], plant: Plant, fleet: Fleet, code: str, actor: User, day: date, reason: str
) -> Unit:
    groups = plant.units.filter(is_group=True)
    group = next((it for it in groups.order_by("-pk") if fleet.on(it.pk, day).code == code), None)
    if len({*(machine.technology for machine in machines), *([group.technology] if group else [])}) > 1:
        raise RefusedError(Message("A group's members share its plant and its technology."))
    if group:
        return group
    largest = max(machines, key=lambda machine: machine.capacity_mw)
    group = Unit(plant=plant, code=code, is_group=True, technology=largest.technology, fuel_id=largest.fuel_id)
    group.in_service_on, group.capacity_mw = day, sum((machine.capacity_mw for machine in machines), Decimal(0))
    units = Unit.objects.filter(pk__in=[machine.id for machine in machines])
    fuels = {fuel for unit in units for fuel in (unit.fuel, *unit.other_fuels.all())} - {group.fuel}
    return keep_unit(group, actor, fuels, reason)
