"""Changing and removing people. Nobody is deleted, because the record names them."""

from allauth.account.models import EmailAddress
from allauth.mfa.models import Authenticator
from allauth.socialaccount.models import SocialAccount
from django.db import transaction
from django.db.models import Q
from django.dispatch import Signal

from figures.messages import Message
from portal.errors import RefusedError
from registry.models import User
from registry.selectors import administrators, pending_invitations
from registry.services.invitations import withdraw
from registry.services.records import keep, note
from registry.services.seats import seats_of
from registry.services.tokens import revoke

person_removed = Signal()
"""Sent with `person` and `actor`, inside the transaction, so that the apps above can free what the person held."""


@transaction.atomic
def keep_person(person: User, actor: User | None, reason: str = "") -> User:
    if was := User.objects.filter(pk=person.pk).exclude(email=person.email, role=person.role).first():
        for invitation in pending_invitations().filter(email=was.email):
            withdraw(invitation, actor)
    if User.objects.filter(pk=person.pk).exclude(email=person.email).exists():
        # Either would still let the old address in.
        EmailAddress.objects.filter(user=person).delete()
        SocialAccount.objects.filter(user=person).delete()
        person.end_sessions()
    person.seats.update(name=person.name)
    return keep(person, actor, reason)


@transaction.atomic
def remove(person: User, actor: User | None) -> None:
    if list(administrators().select_for_update(no_key=True).order_by("pk")) == [person]:
        raise RefusedError(Message("The last administrator cannot be removed."))
    person.is_active = False
    keep(person, actor)
    _end_access(person)
    for invitation in pending_invitations().filter(Q(invited_by=person) | Q(email=person.email)):
        withdraw(invitation, actor)
    person_removed.send(User, person=person, actor=actor)
    for seat in person.seats.filter(is_active=True):
        remove(seat, actor)


def reinstate(person: User, actor: User) -> None:
    if person.organisation and not person.organisation.is_active:
        raise RefusedError(Message("The person's organisation is not active."))
    if not person.account.is_active and person.principal:
        raise RefusedError(Message("First restore the access of the account with which this person signs in."))
    person.is_active = True
    keep(person, actor)


@transaction.atomic
def reset_second_factor(person: User, actor: User | None) -> None:
    """For someone who lost both the device and the recovery codes. No `actor` means the server's command."""
    if person == actor:
        raise RefusedError(Message("Another administrator must reset your second factor."))
    Authenticator.objects.filter(user=person.account).delete()
    for row in seats_of(person):
        _end_access(row)
    _end_access(person)
    note(person, actor, Message("Second factor reset"))


def choose_language(person: User, language: str) -> None:
    person.language = language
    User.objects.filter(pk__in=[person.pk, *seats_of(person).values_list("pk", flat=True)]).update(language=language)


def _end_access(person: User) -> None:
    person.end_sessions()
    revoke(person.tokens.all())
