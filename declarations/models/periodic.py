"""Quarterly reports and maintenance programmes. What each says is in its versions' content."""

from datetime import date

from django.db import models
from django.utils.translation import gettext_lazy as _

from casework.models import Case, OfCase, Version
from declarations.rules.quarterly import quarter_end
from figures.markets import Market
from portal.models import WithPage
from registry.models import Organisation


class PeriodicFiling(WithPage, OfCase):
    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="+", verbose_name=_("Agent"))
    year = models.PositiveSmallIntegerField(_("Year"))
    due_on = models.DateField(_("Due"), null=True, help_text="Empty where the edition does not require it.")
    received_at = models.DateTimeField(_("Received"), null=True, help_text="Of the first version.")
    filed = models.OneToOneField(Version, models.PROTECT, null=True, related_name="+", help_text="The latest filed.")

    class Meta:
        abstract = True

    @property
    def is_late(self) -> bool:
        return bool(self.received_at and self.due_on and Market.PANAMA.day_of(self.received_at) > self.due_on)


class QuarterlyReport(PeriodicFiling):
    """Costs from 1 January to the end of a quarter."""

    page_route = "declarations:quarterly"
    case = models.OneToOneField(Case, models.PROTECT, primary_key=True, related_name="quarterly")
    quarter = models.PositiveSmallIntegerField(_("Quarter"))

    class Meta:
        ordering = ["-year", "-quarter", "organisation__short_name"]
        constraints = [models.UniqueConstraint(fields=["organisation", "year", "quarter"], name="one_report_a_quarter")]

    @property
    def last_day(self) -> date:
        return quarter_end(self.year, self.quarter)


class MaintenanceProgramme(PeriodicFiling):
    """The outages and inspections planned for a year. Rescheduling is a new version."""

    page_route = "declarations:programme"
    case = models.OneToOneField(Case, models.PROTECT, primary_key=True, related_name="programme")

    class Meta:
        ordering = ["-year", "organisation__short_name"]
        constraints = [models.UniqueConstraint(fields=["organisation", "year"], name="one_programme_a_year")]
