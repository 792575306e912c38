"""The ways in, other than a password."""

from django.conf import settings
from django.core.signing import Signer
from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from portal.fields import enum_field
from portal.models import WithPage
from registry.models.organisations import Organisation
from registry.models.people import User
from registry.roles import Role

INVITATION_SALT = "registry.Invitation"


class Invitation(WithPage):
    page_route = "registry:invitation"

    class State(models.TextChoices):
        PENDING = "pending", _("Pending")
        ACCEPTED = "accepted", _("Invitation accepted")
        WITHDRAWN = "withdrawn", _("Invitation withdrawn")
        EXPIRED = "expired", _("Invitation expired")

    email = models.EmailField(_("E-mail"))
    name = models.CharField(_("Name"), max_length=200)
    role = enum_field(Role, _("Role"))
    organisation = models.ForeignKey(
        Organisation, models.PROTECT, null=True, blank=True, related_name="+", verbose_name=_("Organisation")
    )
    nonce = models.CharField(max_length=32, unique=True, editable=False)
    invited_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+", editable=False)
    expires_at = models.DateTimeField(editable=False)
    accepted_at = models.DateTimeField(null=True, editable=False)
    withdrawn_at = models.DateTimeField(null=True, editable=False)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return self.email

    @property
    def state(self) -> State:
        if self.accepted_at:
            return self.State.ACCEPTED
        if self.withdrawn_at:
            return self.State.WITHDRAWN
        return self.State.PENDING if timezone.now() < self.expires_at else self.State.EXPIRED

    @property
    def link(self) -> str | None:
        """Give the address at which it is accepted, while it can be."""
        if self.state != self.State.PENDING:
            return None
        key = Signer(salt=INVITATION_SALT, sep=".").sign(self.nonce)
        return f"{settings.VEEDOR_URL}{reverse('registry:join', args=[key])}"


class Token(models.Model):
    """A secret that a program presents in a person's name. Only its hash is kept."""

    class Scope(models.TextChoices):
        API = "api", "API"
        CALENDAR = "calendar", _("Calendar of deadlines")

    person = models.ForeignKey(User, models.PROTECT, related_name="tokens")
    name = models.CharField(_("Name"), max_length=80)
    scope = models.CharField(max_length=10, choices=Scope, default=Scope.API)
    digest = models.CharField(max_length=64, unique=True)
    created_at = models.DateTimeField()
    expires_at = models.DateTimeField()
    last_used_at = models.DateTimeField(null=True)
    revoked_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return self.name


class SecondFactorRule(models.Model):
    """A role whose people must use a second factor."""

    role = enum_field(Role, _("Role"), unique=True)

    def __str__(self) -> str:
        return f"MFA: {self.role}"
