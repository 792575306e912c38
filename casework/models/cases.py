from datetime import datetime
from typing import Any

from django.db import models
from django.utils.translation import gettext_lazy as _

from casework import chain
from casework.procedure import PROCEDURES, Procedure
from casework.triggers import ALWAYS
from figures.markets import Market
from figures.messages import LabelledEnum
from portal.fields import MessageField, enum_field
from portal.models import WithPage
from registry.models import Organisation, User
from registry.roles import Party


class Case(WithPage):
    """One run of a procedure. An app keeps its own data in a model whose primary key is the case."""

    page_route = "casework:case"
    procedure = models.CharField(_("Procedure"), max_length=40)
    market = enum_field(Market)
    number = models.CharField(_("Number"), max_length=20, unique=True)
    title = MessageField()
    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="cases", verbose_name=_("Agent"))
    state = models.CharField(_("State"), max_length=40)
    turn = enum_field(Party, _("Whose turn"), blank=True)
    is_closed = models.BooleanField(default=False)
    assignee = models.ForeignKey(
        User, models.PROTECT, null=True, blank=True, related_name="+", verbose_name=_("Assigned to")
    )
    opened_at = models.DateTimeField()
    changed_at = models.DateTimeField()
    revision = models.PositiveIntegerField(default=0, help_text="Counts the acts, so that a stale page is noticed.")
    event_count = models.PositiveIntegerField(default=0)
    chain_head = models.CharField(max_length=64)

    class Meta:
        indexes = [models.Index(fields=["market", "is_closed", "procedure"])]

    def __str__(self) -> str:
        return self.number

    @property
    def workflow(self) -> Procedure:
        return PROCEDURES[self.procedure]

    @property
    def stage(self) -> LabelledEnum:
        return self.workflow.states(self.state)

    @property
    def tone(self) -> str:
        return "good" if self.is_closed else "info"


class OfCase(models.Model):
    """A row that is shown on its `case`'s page."""

    case: Any

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return str(self.case)

    def get_absolute_url(self) -> str:
        return str(self.case.get_absolute_url())


class Participant(models.Model):
    """An organisation let into another's case: an engaged audit firm, or a regulator that was sent a notice."""

    case = models.ForeignKey(Case, models.PROTECT, related_name="participants")
    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="+")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["case", "organisation"], name="one_participation")]

    def __str__(self) -> str:
        return f"{self.case} {self.organisation}"


class Event(models.Model):
    frozen_when = ALWAYS

    case = models.ForeignKey(Case, models.PROTECT, related_name="events")
    sequence = models.PositiveIntegerField()
    at = models.DateTimeField()
    actor = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    actor_name = models.CharField(max_length=300, blank=True, help_text="As it was then. Empty for the system.")
    kind = models.CharField(max_length=60)
    summary = MessageField()
    text = models.TextField(blank=True)
    data = models.JSONField(default=dict)
    state = models.CharField(max_length=40, help_text="The case's state after the event.")
    audience = models.CharField(max_length=60)
    request_key = models.CharField(max_length=100, blank=True)
    salt = models.CharField(max_length=32, help_text="Keeps a hidden event from being guessed from its digest.")
    digest = models.CharField(max_length=64)
    chain_hash = models.CharField(max_length=64)

    class Meta:
        ordering = ["case_id", "sequence"]
        constraints = [models.UniqueConstraint(fields=["case", "sequence"], name="one_event_at_a_place_in_the_log")]

    def __str__(self) -> str:
        return f"{self.case} #{self.sequence}"

    def hashed_content(self) -> dict[str, Any]:
        fields = ("sequence", "at", "actor_id", "actor_name", "kind", "summary", "text", "data", "state", "audience")
        return {"case": self.case.number, "salt": self.salt} | {name: getattr(self, name) for name in fields}

    def as_entry(self, *, with_content: bool = True) -> dict[str, Any]:
        """Give the event as `casework.evidence.checks` reads it."""
        content = {"content": chain.as_json(self.hashed_content())} if with_content else {}
        return {"sequence": self.sequence, "digest": self.digest, "chain_hash": self.chain_hash} | content


class Version(models.Model):
    """What a party files. It is a draft, which only that party sees, until it is submitted and frozen."""

    frozen_when = "{row}.submitted_at IS NOT NULL"

    case = models.ForeignKey(Case, models.PROTECT, related_name="versions")
    series = models.CharField(max_length=40, blank=True, help_text="For a case that holds several kinds of filing.")
    number = models.PositiveIntegerField()
    previous = models.OneToOneField("self", models.PROTECT, null=True, related_name="next")
    content = models.JSONField(default=dict)
    submitted_at = models.DateTimeField(null=True)
    submitted_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    digest = models.CharField(max_length=64, blank=True)

    class Meta:
        ordering = ["case_id", "series", "number"]
        constraints = [
            models.UniqueConstraint(fields=["case", "series", "number"], name="one_version_with_a_number"),
            models.UniqueConstraint(fields=["case", "series"], condition=models.Q(submitted_at=None), name="one_draft"),
        ]

    def __str__(self) -> str:
        return f"{self.case} v{self.number}"

    @property
    def received_at(self) -> datetime | None:
        """When it counts for a term: for one that came on paper, before it was entered."""
        paper = self.content.get("paper") if self.submitted_at else None
        return datetime.fromisoformat(paper["received_at"]) if paper else self.submitted_at


class Counter(models.Model):
    """Numbers without gaps: unlike a database sequence, it rolls back with its transaction."""

    name = models.CharField(max_length=60, primary_key=True)
    value = models.PositiveIntegerField(default=0)

    def __str__(self) -> str:
        return self.name
