from datetime import date, timedelta
from decimal import Decimal
from functools import cached_property

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from casework.models import Case, Document, Version
from casework.triggers import ALWAYS
from declarations.formats.costs import read_costs
from declarations.rules.costs_in_force import LineCosts, as_told
from declarations.rules.post_dispatch import EventKind
from efficiency.rules.manoeuvres import Manoeuvre
from figures.trace import Figure
from portal.fields import ExactDecimalField, FigureField, MoneyField, enum_field
from registry.models import Organisation, Unit


class DispatchWeek(models.Model):
    """The CND's own case for a week, which logs each publication and each post-dispatch valuation."""

    case = models.OneToOneField(Case, models.PROTECT, primary_key=True, related_name="dispatch_week")
    week = models.DateField(_("Dispatch week"), unique=True, help_text="Its first day.")

    class Meta:
        ordering = ["-week"]

    def __str__(self) -> str:
        return self.week.isoformat()

    @property
    def last_day(self) -> date:
        return self.week + timedelta(days=6)


class Publication(models.Model):
    """The costs in force for a week. A correction is a further publication, and the earlier one stays."""

    version = models.OneToOneField(Version, models.PROTECT, primary_key=True, related_name="publication")
    dispatch_week = models.ForeignKey(DispatchWeek, models.PROTECT, related_name="publications")
    reason = models.TextField(blank=True)

    class Meta:
        ordering = ["-dispatch_week__week", "-pk"]

    def __str__(self) -> str:
        return f"{self.dispatch_week} v{self.version.number}"

    def get_absolute_url(self) -> str:
        return f"{reverse('declarations:week', args=[self.dispatch_week.week])}?number={self.version.number}"


class PublishedCost(models.Model):
    frozen_when = ALWAYS

    publication = models.ForeignKey(Publication, models.PROTECT, related_name="costs")
    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="+")
    unit = models.ForeignKey(Unit, models.PROTECT, related_name="+")
    content = models.JSONField(help_text="A `LineCosts`, with every trace.")
    applied_factor = ExactDecimalField(null=True, help_text="The O&M factor, where no decision gave it.")
    applied_year = models.PositiveSmallIntegerField(null=True, help_text="The year reported, whose period it is of.")

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.costs.line.name

    @cached_property
    def costs(self) -> LineCosts:
        return read_costs(self.content)


class PublicationPrint(models.Model):
    """A publication as a PDF, with the units that one organisation may see."""

    publication = models.ForeignKey(Publication, models.PROTECT, related_name="prints")
    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="+")
    document = models.ForeignKey(Document, models.PROTECT, related_name="+")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["publication", "organisation"], name="one_print_for_a_reader")]

    def __str__(self) -> str:
        return str(self.document)


class SettledEvent(models.Model):
    """A real start, stop or spell of banking, as one post-dispatch valuation priced it."""

    frozen_when = ALWAYS

    version = models.ForeignKey(Version, models.PROTECT, related_name="+")
    published = models.ForeignKey(PublishedCost, models.PROTECT, related_name="events")
    line_name = models.TextField(_("Unit"))
    kind = enum_field(EventKind, _("Event"))
    manoeuvre = enum_field(Manoeuvre, _("Valued as"), blank=True)
    begins = models.DateTimeField(_("Begins"))
    ends = models.DateTimeField(_("Ends"))
    cost = FigureField()
    amount = MoneyField(null=True, help_text="Empty where it could not be valued.")
    earlier_amount = MoneyField(null=True, help_text="What an earlier publication gave, if the week has had another.")

    class Meta:
        ordering = ["line_name", "begins", "pk"]

    def __str__(self) -> str:
        return f"{self.line_name} {self.kind}"

    @property
    def cost_as_told(self) -> Figure:
        return as_told(self.cost)

    @property
    def difference(self) -> Decimal | None:
        return None if self.earlier_amount is None else (self.amount or 0) - self.earlier_amount
