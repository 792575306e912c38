"""One person at several agents. Each agent has its own row for them, a seat, so no selector mixes two agents' data."""

import secrets

from django.db import transaction
from django.db.models import Q, QuerySet

from figures.messages import Message
from portal.errors import RefusedError
from registry.models import Organisation, User
from registry.roles import Party, Role
from registry.services.records import keep


def seats_of(person: User) -> QuerySet[User]:
    """Give the rows through which a person can act, their own first."""
    account_id = person.principal_id or person.pk
    rows = User.objects.filter(Q(pk=account_id) | Q(principal=account_id), is_active=True)
    return rows.select_related("organisation", "principal").order_by("pk")


@transaction.atomic
def add_seat(person: User, agent: Organisation, actor: User | None) -> User:
    account = person.account
    if not (account.role == Role.AGENT and account.is_active):
        raise RefusedError(Message("Only an agent's person who has access can work for other agents too."))
    if not (agent.kind == Party.AGENT and agent.is_active and agent.market == account.employer.market):
        raise RefusedError(Message("Choose an active agent of the same market."))
    if seats_of(account).filter(organisation=agent).exists():
        raise RefusedError(Message("{name} already works for {agent}.", name=account.name, agent=agent.name))
    # Nobody signs in with its address, which no mail can reach.
    new = User(principal=account, organisation=agent, role=Role.AGENT, email=f"{secrets.token_hex(8)}@seat.invalid")
    seat = account.seats.filter(organisation=agent).first() or new
    seat.name, seat.language, seat.is_active = account.name, account.language, True
    seat.set_unusable_password()
    return keep(seat, actor)
