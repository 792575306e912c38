"""Reads of the registry. Those that take a viewer return only what that person may see."""

from datetime import date

from django.db.models import CASCADE, F, ManyToOneRel, Model, Q, QuerySet
from django.utils import timezone

from figures.calendars import WorkingDays
from figures.editions import DEFAULT_EDITION, Edition
from figures.markets import Market
from figures.messages import Message
from figures.text import fold
from portal.errors import RefusedError
from portal.locale import today
from registry.history import fleet_of
from registry.models import (
    CalendarOverride,
    Change,
    Configuration,
    EditionPeriod,
    Invitation,
    Organisation,
    Plant,
    Token,
    Unit,
    UnitAmendment,
    User,
)
from registry.roles import Party, Role


def organisations_in(market: Market, kind: Party) -> QuerySet[Organisation]:
    return Organisation.objects.filter(market=market, kind=kind, is_active=True)


def _only(market: Market, kind: Party) -> Organisation:
    if organisation := organisations_in(market, kind).first():
        return organisation
    raise RefusedError(
        Message("The administrator must first register this organisation: {kind}, {market}.", kind=kind, market=market)
    )


def operator_of(market: Market) -> Organisation:
    return _only(market, Party.OPERATOR)


def regulator_of(market: Market) -> Organisation:
    return _only(market, Party.REGULATOR)


def staff_of(market: Market) -> QuerySet[User]:
    return User.objects.filter(organisation__market=market, organisation__kind=Party.OPERATOR, is_active=True)


def organisations_for(viewer: User) -> QuerySet[Organisation]:
    if viewer.role == Role.ADMINISTRATOR:
        return Organisation.objects.all()
    return Organisation.objects.filter(Q(market=viewer.market) if viewer.is_operator else Q(pk=viewer.employer.pk))


def editable_organisations(viewer: User) -> QuerySet[Organisation]:
    """A supervisor keeps the market's agents and audit firms, but cannot redirect the regulator's mail."""
    organisations = organisations_for(viewer)
    if viewer.role == Role.SUPERVISOR:
        return organisations.filter(kind__in=[Party.AGENT, Party.AUDIT_FIRM])
    return organisations if viewer.role == Role.ADMINISTRATOR else organisations.none()


def people_for(viewer: User) -> QuerySet[User]:
    people = User.objects.select_related("organisation", "principal")
    return people if viewer.role == Role.ADMINISTRATOR else people.filter(organisation__in=organisations_for(viewer))


def pending_invitations() -> QuerySet[Invitation]:
    return Invitation.objects.filter(accepted_at=None, withdrawn_at=None, expires_at__gt=timezone.now())


def administrators() -> QuerySet[User]:
    """Those who can sign in."""
    return User.objects.filter(role=Role.ADMINISTRATOR, is_active=True, awaits_invitation=False)


def uninvited_people() -> QuerySet[User]:
    """Those who were imported, and have no invitation to accept."""
    waiting = User.objects.filter(awaits_invitation=True, is_active=True).select_related("organisation")
    return waiting.exclude(email__in=pending_invitations().values("email"))


def live_tokens() -> QuerySet[Token]:
    return Token.objects.filter(revoked_at=None, expires_at__gt=timezone.now())


def agents_for(viewer: User) -> QuerySet[Organisation]:
    """Every agent of the market for its operator, and an agent's own organisation for it."""
    agents = Organisation.objects.filter(kind=Party.AGENT)
    if viewer.role == Role.ADMINISTRATOR:
        return agents
    return agents.filter(market=viewer.market) if viewer.is_operator else agents.filter(pk=viewer.employer.pk)


def plants_for(viewer: User) -> QuerySet[Plant]:
    return Plant.objects.filter(organisation__in=agents_for(viewer)).select_related("organisation")


def units_for(viewer: User) -> QuerySet[Unit]:
    return Unit.objects.filter(plant__organisation__in=agents_for(viewer)).select_related("plant__organisation", "fuel")


def configurations_for(viewer: User) -> QuerySet[Configuration]:
    return Configuration.objects.filter(unit__plant__organisation__in=agents_for(viewer)).select_related("unit__plant")


def namesake_of(unit: Unit, code: str, agent: Organisation) -> Unit | None:
    """Another unit of the agent that a file writing this code could mean."""
    others = Unit.objects.filter(plant__organisation=agent).exclude(pk=unit.pk)
    fleet = fleet_of(others)
    announced = ((other, it.unit.code) for other in others for it in fleet.periods(other.pk, today()))
    codes = [*((other, other.code) for other in others), *announced]
    return next((other for other, its in codes if fold(code).replace(" ", "") == fold(its).replace(" ", "")), None)


def is_referred_to(row: Model) -> bool:
    """Whether anything outside the registry, such as a report or a test, points at this row."""
    keys = (one.field for one in row._meta.get_fields(include_hidden=True) if isinstance(one, ManyToOneRel))
    return row.pk is not None and any(
        key.model._base_manager.filter(**{key.name: row}).exists()
        for key in keys
        if key.model._meta.app_label != "registry" and key.remote_field.on_delete is not CASCADE
    )


def is_relied_on(unit: Unit) -> bool:
    """Whether reports rest on the unit, on one of its configurations or on its group, or it has a dated past."""
    if unit.pk is None:
        return False
    if unit.predecessor_id or unit.amendments.exists():
        return True
    if UnitAmendment.objects.filter(Q(before=unit.pk) | Q(after=unit.pk), attribute="group_id").exists():
        return True
    return any(is_referred_to(row) for row in (unit, unit.group, *unit.configurations.all()) if row)


def changes_for(viewer: User) -> QuerySet[Change]:
    changes = Change.objects.select_related("actor")
    if viewer.role == Role.ADMINISTRATOR:
        return changes
    if viewer.is_operator:
        return changes.filter(market=viewer.employer.market)
    own_plants = Q(kind="plant", row_id__in=plants_for(viewer).values("pk"))
    return changes.filter(own_plants | Q(kind="unit", row_id__in=units_for(viewer).values("pk")))


def overrides_for(viewer: User) -> QuerySet[CalendarOverride]:
    return CalendarOverride.objects.filter(market__in=viewer.markets)


def declaring_units(first_day: date, last_day: date) -> QuerySet[Unit]:
    """The units and joint groups that declare costs and were in service at some time between the two days."""
    regrouped = fleet_of(Unit.objects.filter(pk__in=UnitAmendment.objects.filter(attribute="group_id").values("unit")))
    alone = [pk for pk in regrouped.units if regrouped.stints(pk, first_day, last_day)]
    declares = Q(pk__in=alone) | (Q(group=None) & ~Q(pk__in=list(regrouped.units)))
    return units_in_service(first_day, last_day).filter(declares).select_related("plant__organisation", "fuel")


def units_in_service(first_day: date, last_day: date) -> QuerySet[Unit]:
    """Those of Panama, members of groups included, that their agent had in service between the two days."""
    units = Unit.objects.filter(in_service_on__lte=last_day, plant__organisation__market=Market.PANAMA)
    units = units.exclude(continues_from__gt=last_day).exclude(retired_on__lt=first_day)
    return units.filter(Q(continues_from=None) | Q(retired_on=None) | Q(continues_from__lte=F("retired_on")))


def edition_for(year: int) -> Edition:
    period = EditionPeriod.objects.filter(first_year__lte=year).first()
    return Edition(period.edition) if period else DEFAULT_EDITION


def working_days(market: Market) -> WorkingDays:
    return WorkingDays(market, dict(CalendarOverride.objects.filter(market=market).values_list("day", "is_working")))
