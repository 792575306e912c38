"""Sign-up is closed: a person joins through a signed link that works once."""

import secrets
from collections.abc import Iterable
from datetime import timedelta

from django.core.mail import send_mail
from django.core.signing import BadSignature, Signer
from django.db import transaction
from django.template.loader import render_to_string
from django.utils import timezone

from figures.messages import Message
from portal.errors import RefusedError
from portal.locale import localised
from registry.models import Invitation, Organisation, User
from registry.models.credentials import INVITATION_SALT
from registry.roles import Role
from registry.selectors import pending_invitations
from registry.services.records import keep, note

LIFETIME = timedelta(days=7)


@transaction.atomic
def invite(actor: User | None, email: str, name: str, role: str, organisation: Organisation | None) -> Invitation:
    """The same invitation again returns the first. A different one to that address replaces it."""
    email = email.lower()
    earlier = pending_invitations().filter(email=email)
    if same := earlier.filter(name=name, role=role, organisation=organisation).first():
        return same
    for replaced in earlier:
        withdraw(replaced, actor)
    invitation = Invitation.objects.create(
        email=email,
        name=name,
        role=role,
        organisation=organisation,
        nonce=secrets.token_hex(16),
        invited_by=actor,
        expires_at=timezone.now() + LIFETIME,
    )
    note(invitation, actor, Message("Invited with the role: {role}", role=Role(role)))
    with localised(None):
        body = render_to_string("registry/mail/invitation.txt", {"invitation": invitation})
    send_mail("Invitación a Veedor", body, None, [email])
    return invitation


@transaction.atomic
def invite_imported(actor: User, people: Iterable[User]) -> list[Invitation]:
    return [invite(actor, person.email, person.name, person.role, person.organisation) for person in people]


@transaction.atomic
def withdraw(invitation: Invitation, actor: User | None) -> None:
    if pending_invitations().filter(pk=invitation.pk).update(withdrawn_at=timezone.now()):
        note(invitation, actor, Message("Invitation withdrawn"))
    invitation.refresh_from_db()


def invitation_with(key: str) -> Invitation | None:
    try:
        return pending_invitations().filter(nonce=Signer(salt=INVITATION_SALT, sep=".").unsign(key)).first()
    except BadSignature:
        return None


@transaction.atomic
def accept(invitation: Invitation, password: str) -> User:
    if not pending_invitations().filter(pk=invitation.pk).update(accepted_at=timezone.now()):
        raise RefusedError(Message("This invitation was already used, or is no longer valid."))
    imported = User.objects.filter(email=invitation.email, awaits_invitation=True).first()
    person = imported or User(email=invitation.email, organisation=invitation.organisation)
    person.name, person.role, person.awaits_invitation = invitation.name, invitation.role, False
    person.set_password(password)
    return keep(person, invitation.invited_by)
