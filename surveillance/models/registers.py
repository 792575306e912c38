"""What the operator knows that XM's daily files do not say."""

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

from casework.models import Document
from portal.fields import ExactDecimalField, enum_field
from portal.models import WithPage
from registry.models import Organisation, User
from surveillance.rules.control import Control, ControlKind
from surveillance.rules.matching import Ground
from surveillance.rules.names import CODE_LENGTH, NAME_LENGTH


class Named(models.Model):
    name = models.CharField(_("Name"), max_length=NAME_LENGTH)
    key = models.TextField(unique=True, help_text="What every spelling of the name has in common.")

    class Meta:
        abstract = True
        ordering = ["key"]

    def __str__(self) -> str:
        return self.name


class Agent(Named):
    """A name in OFEI. An organisation that changes its name comes to have two."""

    code = models.CharField(_("SIC code"), max_length=CODE_LENGTH, blank=True)
    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="+", verbose_name=_("Organisation"))


class Resource(Named):
    code = models.CharField(_("SIC code"), max_length=CODE_LENGTH, blank=True)
    agent = models.ForeignKey(Agent, models.PROTECT, null=True, blank=True, verbose_name=_("Agent"))
    is_thermal = models.BooleanField(_("Thermal"), default=False)
    fuel = models.CharField(_("Fuel"), max_length=NAME_LENGTH, blank=True)
    is_centrally_dispatched = models.BooleanField(_("Centrally dispatched"), default=False)


class Unit(Named):
    """With no confirmed resource it is its own. A proposal changes no result."""

    agent = models.ForeignKey(Agent, models.PROTECT, null=True, verbose_name=_("Agent"))
    resource = models.ForeignKey(
        Resource, models.PROTECT, null=True, blank=True, related_name="units", verbose_name=_("Resource")
    )
    proposed = models.ForeignKey(Resource, models.PROTECT, null=True, related_name="+")
    ground = enum_field(Ground, _("Ground for the match"), blank=True)
    confirmed_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    confirmed_at = models.DateTimeField(null=True)

    @property
    def is_doubtful(self) -> bool:
        """Say whether its proposal rests on little, or would undo a confirmed match."""
        return self.ground == Ground.POSITION or self.resource_id is not None


class ControlDeclaration(WithPage):
    page_route = "surveillance:declaration"
    controller = models.CharField(_("Controller"), max_length=NAME_LENGTH)
    kind = enum_field(ControlKind, _("What is controlled"))
    controlled = models.CharField(_("Controlled"), max_length=NAME_LENGTH)
    filed_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    filer = models.ForeignKey(Organisation, models.PROTECT, related_name="+")
    evidence = models.ForeignKey(Document, models.PROTECT, null=True, related_name="+")
    received_on = models.DateField(_("Declared on"))
    applies_from = models.DateField()
    ended_on = models.DateField(null=True)
    ended_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    lapses_on = models.DateField(null=True)
    verified_by = models.ForeignKey(
        User,
        models.PROTECT,
        null=True,
        related_name="+",
        help_text="The tests apply a declaration at once, but it opens another agent's offers only when verified.",
    )

    class Meta:
        ordering = ["-received_on", "-pk"]

    def __str__(self) -> str:
        return f"{self.controller} → {self.controlled}"

    def to_control(self) -> Control:
        dates = (self.applies_from, self.lapses_on, self.received_on)
        return Control(self.controller, ControlKind(self.kind), self.controlled, *dates)


class Cro1(models.Model):
    month = models.DateField(_("Month"), unique=True)
    value = ExactDecimalField(_("CRO1 (COP/kWh)"))
    source = models.CharField(_("Source of the value"), max_length=200, blank=True)
    set_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    set_at = models.DateTimeField()

    class Meta:
        ordering = ["-month"]

    def __str__(self) -> str:
        return f"{self.month:%Y-%m}"


class Policy(models.Model):
    """The operator's choices, in a single row. Locking it puts the writers of this app in line."""

    is_automatic = models.BooleanField(_("Test and report each day automatically"), default=True)
    first_day = models.DateField(
        _("First operating day tested automatically"),
        null=True,
        blank=True,
        help_text=_("When empty, the first OFEI of a current day sets it. Files of older days start nothing."),
    )
    answer_working_days = models.PositiveSmallIntegerField(
        _("Working days for an agent's explanation"),
        null=True,
        blank=True,
        validators=[MinValueValidator(1), MaxValueValidator(250)],
        help_text=_("The procedure gives no term. When empty, notices set none."),
    )

    def __str__(self) -> str:
        return str(self.first_day)
