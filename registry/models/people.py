import secrets
from functools import cached_property

from django.conf import settings
from django.contrib.auth.base_user import AbstractBaseUser, BaseUserManager
from django.db import models
from django.utils.crypto import salted_hmac
from django.utils.translation import gettext_lazy as _

from figures.markets import Market
from portal.fields import enum_field
from portal.models import WithPage
from registry.models.organisations import Organisation, served_markets
from registry.roles import PARTY_OF_ROLE, Party, Role


class User(WithPage, AbstractBaseUser):
    page_route = "registry:person"
    email = models.EmailField(_("E-mail"), unique=True)
    name = models.CharField(_("Name"), max_length=200)
    role = enum_field(Role, _("Role"))
    organisation = models.ForeignKey(
        Organisation, models.PROTECT, null=True, blank=True, related_name="people", verbose_name=_("Organisation")
    )
    language = models.CharField(_("Language"), max_length=2, choices=settings.LANGUAGES, default="es")
    is_active = models.BooleanField(_("Active"), default=True)
    awaits_invitation = models.BooleanField(
        default=False, editable=False, help_text="Imported, and gets no mail and no way in until they accept one."
    )
    session_salt = models.CharField(
        max_length=32, blank=True, editable=False, help_text="A new one ends every session."
    )
    principal = models.ForeignKey(
        "self",
        models.PROTECT,
        null=True,
        blank=True,
        editable=False,
        related_name="seats",
        help_text="Set on a seat: the same person at another agent, who signs in as the principal.",
    )

    clerk_of: Organisation | None = None
    """The real organisation of someone who stands in for an agent, in memory alone, to enter its paper."""

    objects = BaseUserManager["User"]()

    USERNAME_FIELD = EMAIL_FIELD = "email"

    class Meta:
        ordering = ["name"]
        constraints = [
            models.CheckConstraint(
                condition=models.Q(role="administrator", organisation=None)
                | (~models.Q(role="administrator") & models.Q(organisation__isnull=False)),
                name="only_administrators_lack_an_organisation",
            ),
            models.UniqueConstraint(fields=["principal", "organisation"], name="one_seat_at_an_agent"),
        ]

    def __str__(self) -> str:
        return self.name

    def _get_session_auth_hash(self, secret: str | None = None) -> str:
        proof = f"{self.password}:{self.session_salt}"
        return salted_hmac("registry.User.session", proof, secret=secret, algorithm="sha256").hexdigest()

    def end_sessions(self) -> None:
        self.session_salt = secrets.token_hex(16)
        self.save(update_fields=["session_salt"])

    def serves(self, market: Market) -> bool:
        return market in self.markets

    @cached_property
    def markets(self) -> list[Market]:
        """List a person's own market or, for an administrator, all that the installation serves."""
        return [self.market] if self.market else served_markets()

    @property
    def account(self) -> "User":
        """Give the row that holds the person's password, second factor and address."""
        return self.principal or self

    @property
    def has_other_seats(self) -> bool:
        return self.role == Role.AGENT and (bool(self.principal_id) or self.seats.filter(is_active=True).exists())

    @property
    def address(self) -> str:
        return self.account.email

    @property
    def has_joined(self) -> bool:
        return not self.account.awaits_invitation

    @property
    def market(self) -> Market | None:
        return Market(self.organisation.market) if self.organisation else None

    @property
    def party(self) -> Party | None:
        return PARTY_OF_ROLE.get(Role(self.role))

    @property
    def is_operator(self) -> bool:
        return self.party is Party.OPERATOR

    @property
    def employer(self) -> Organisation:
        """Return the organisation, for code that administrators never reach."""
        if self.organisation is None:
            raise ValueError("An administrator belongs to no organisation.")
        return self.organisation


class Absence(models.Model):
    """Days on which a person's reminders go to a colleague too."""

    person = models.ForeignKey(User, models.PROTECT, related_name="absences", verbose_name=_("Who is away"))
    deputy = models.ForeignKey(User, models.PROTECT, related_name="+", verbose_name=_("Deputy"))
    first_day = models.DateField(_("From"))
    last_day = models.DateField(_("Until"))

    class Meta:
        ordering = ["first_day", "pk"]

    def __str__(self) -> str:
        return f"{self.person} → {self.deputy}"

    @property
    def organisation(self) -> Organisation:
        return self.person.employer
