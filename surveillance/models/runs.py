"""Results. None is ever changed: a rerun is a new version."""

from decimal import Decimal
from functools import cached_property
from typing import Any

from django.db import models
from django.utils.translation import gettext_lazy as _

from casework.models import Job
from casework.triggers import ALWAYS
from figures.messages import Message
from figures.trace import Figure
from portal.fields import ExactDecimalField, MessageField, enum_field
from portal.models import WithPage
from registry.models import User
from surveillance.models.registers import Agent
from surveillance.rules.day import Outcome
from surveillance.rules.dominance import ior_figure
from surveillance.rules.names import NAME_LENGTH
from surveillance.rules.scenario import Scenario
from surveillance.rules.schedule import hour_ranges

_TONES = {Outcome.FAILED: "bad", Outcome.PASSED: "good", Outcome.NO_PIVOTAL: "good"}


class RunRequest(WithPage):
    """A day or a range to test, asked for by a person or, with no one, by the schedule."""

    page_route = "surveillance:request"
    first_day = models.DateField()
    last_day = models.DateField()
    scenario = models.JSONField(null=True)
    send_notices = models.BooleanField()
    requested_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    requested_at = models.DateTimeField()
    job = models.ForeignKey(Job, models.PROTECT, null=True, related_name="+")

    class Meta:
        ordering = ["-pk"]
        constraints = [
            models.CheckConstraint(
                condition=models.Q(scenario__isnull=True) | models.Q(send_notices=False), name="what_ifs_send_nothing"
            )
        ]

    def __str__(self) -> str:
        return f"{self.first_day} {self.last_day}"

    @property
    def changes_assumed(self) -> list[Message]:
        return Scenario.from_json(self.scenario or {}).describe()


class SkippedDay(models.Model):
    """A day of a request that could not be tested."""

    request = models.ForeignKey(RunRequest, models.PROTECT, related_name="skipped")
    day = models.DateField()
    reason = MessageField()

    class Meta:
        ordering = ["day"]
        constraints = [models.UniqueConstraint(fields=["request", "day"], name="one_reason_for_a_skipped_day")]

    def __str__(self) -> str:
        return str(self.reason)


class DayRun(WithPage):
    frozen_when = ALWAYS
    page_route = "surveillance:run"

    day = models.DateField(_("Operating day"))
    number = models.PositiveIntegerField(null=True, help_text="The day's version. A what-if has none.")
    request = models.ForeignKey(RunRequest, models.PROTECT, related_name="runs")
    created_at = models.DateTimeField()
    outcome = enum_field(Outcome, _("Result"))
    provisional = models.BooleanField(_("Provisional"))
    pivotal_count = models.PositiveIntegerField()
    failed_count = models.PositiveIntegerField()
    not_tested_count = models.PositiveIntegerField()
    totals = models.JSONField(help_text="Demand and availability by hour, the legal parameters and the warnings.")
    references = models.JSONField(help_text="Each reference price with its trace.")
    inputs = models.JSONField()

    class Meta:
        ordering = ["-day", "-pk"]
        constraints = [
            models.UniqueConstraint(fields=["day", "number"], name="one_run_with_a_number"),
            models.UniqueConstraint(fields=["request", "day"], name="one_run_of_a_day_for_a_request"),
        ]

    def __str__(self) -> str:
        return f"{self.day} v{self.number}"

    @property
    def changes_assumed(self) -> list[Message]:
        return self.request.changes_assumed

    @property
    def is_reported(self) -> bool:
        return hasattr(self, "report")

    @property
    def has_prices(self) -> bool:
        return all(warning["code"] != "no_offer_prices" for warning in self.totals["warnings"])

    @property
    def warnings(self) -> list[Message]:
        return [Message.from_json(warning["message"]) for warning in self.totals["warnings"]]

    @property
    def tone(self) -> str:
        return _TONES.get(Outcome(self.outcome), "warn")

    def reference(self, key: str) -> Figure:
        return Figure.from_json(self.references[key]["figure"])


class Standing(WithPage):
    """The dominance test of one agent or, with no agent, of a parent company."""

    frozen_when = ALWAYS
    page_route = "surveillance:standing"

    run = models.ForeignKey(DayRun, models.PROTECT, related_name="standings")
    name = models.CharField(max_length=NAME_LENGTH)
    key = models.TextField(db_index=True)
    agent = models.ForeignKey(Agent, models.PROTECT, null=True, related_name="+")
    ior = models.JSONField()
    controlled = models.JSONField()
    pivotal_hours = models.JSONField()
    pivotal_count = models.PositiveSmallIntegerField()
    lowest = models.FloatField(help_text="Only to sort by.")
    resources = models.JSONField(help_text="The keys of all that it represents or controls.")
    disclosed = models.JSONField(help_text="Those of them whose offers it may see.")

    class Meta:
        ordering = ["lowest", "name"]

    def __str__(self) -> str:
        return self.name

    @property
    def is_parent(self) -> bool:
        return self.agent_id is None

    @cached_property
    def values(self) -> list[Decimal]:
        return [Decimal(value) for value in self.ior]

    @property
    def lowest_ior(self) -> Decimal:
        return min(self.values)

    @property
    def lowest_hour(self) -> int:
        return self.values.index(self.lowest_ior) + 1

    @property
    def pivotal_ranges(self) -> str:
        return hour_ranges(self.pivotal_hours)

    def figure(self, hour: int | None = None) -> Figure:
        """Trace the IOR of its lowest hour, unless another is given."""
        hour = hour or self.lowest_hour
        series = (self.ior, self.run.totals["availability"], self.controlled, self.run.totals["demand"])
        return ior_figure(self.name, hour, *(Decimal(values[hour - 1]) for values in series))


class ResourceResult(WithPage):
    """The conduct test of one resource, or of one of its configurations, in all its pivotal hours."""

    frozen_when = ALWAYS
    page_route = "surveillance:result"

    class Verdict(models.TextChoices):
        FAILED = "failed", _("Above the reference")
        NOT_TESTED = "not_tested", _("Not tested")
        PASSED = "passed", _("Within the reference")

    run = models.ForeignKey(DayRun, models.PROTECT, related_name="results")
    key = models.TextField(db_index=True)
    name = models.CharField(max_length=NAME_LENGTH)
    configuration = models.PositiveIntegerField(null=True)
    agent = models.ForeignKey(Agent, models.PROTECT, related_name="+", help_text="Its representative.")
    readers = models.ManyToManyField(Agent, related_name="+")
    pivotal = models.JSONField(help_text="The names of its pivotal controllers.")
    verdict = models.CharField(_("Result"), max_length=10, choices=Verdict)
    provisional = models.BooleanField(default=False)
    offer = ExactDecimalField(null=True)
    hours = models.JSONField(default=list)
    basis = MessageField(help_text="What the reference rests on, or why there is none.")

    class Meta:
        ordering = ["verdict", "key", "configuration"]

    def __str__(self) -> str:
        return self.name if self.configuration is None else f"{self.name} ({self.configuration})"

    @property
    def tone(self) -> str:
        return {"failed": "bad", "not_tested": "warn", "passed": "good"}[self.verdict]

    @property
    def tested_ranges(self) -> str:
        return hour_ranges(hour["hour"] for hour in self.hours)

    @property
    def failed_ranges(self) -> str:
        return hour_ranges(hour["hour"] for hour in self.hours if hour["failed"])

    @property
    def strictest(self) -> dict[str, Any]:
        """Return the hour with the lowest reference. Empty if it was not tested."""
        return min(self.hours, key=lambda hour: Decimal(hour["reference"]), default={})

    @property
    def lowest_reference(self) -> Decimal | None:
        return Decimal(self.strictest["reference"]) if self.strictest else None

    @property
    def reference_figure(self) -> Figure | None:
        return self.run.reference(self.strictest["reference_key"]) if self.strictest else None
