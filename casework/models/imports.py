"""Where the values come from that were approved before Veedor, and so have no case."""

from typing import Any, ClassVar, Self

from django.db import models
from django.utils.translation import gettext_lazy as _

from casework.models.documents import Document
from casework.triggers import ALWAYS
from figures.markets import Market
from figures.messages import DEFAULT_LANGUAGE
from portal.fields import MessageField, enum_field
from registry.models import Organisation, User


class Import(models.Model):
    """One file that was brought in. It is sealed once all its values are stored."""

    frozen_when = "{row}.digest <> ''"

    number = models.CharField(_("Number"), max_length=20, unique=True)
    market = enum_field(Market)
    document = models.ForeignKey(Document, models.PROTECT, null=True, related_name="+")
    actor = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    actor_name = models.CharField(max_length=300, blank=True, help_text="As it was then. Empty for the command.")
    at = models.DateTimeField()
    reason = models.TextField(blank=True, help_text="Why the values that look implausible are right.")
    is_retroactive = models.BooleanField(
        help_text="Veedor had yet to apply any cost, so its values count from their own dates for everyone."
    )
    covered_fields = models.JSONField(default=dict, help_text="By model, the fields that `origin_digests` cover.")
    origin_digests = models.JSONField(default=dict, help_text="By origin, the digest of it and its rows.")
    digest = models.CharField(max_length=64, blank=True)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return self.number


class Origin(models.Model):
    """What a file said of one thing. A correction or a withdrawal is a later origin that replaces it."""

    frozen_when = ALWAYS

    batch = models.ForeignKey(Import, models.PROTECT, related_name="origins")
    sheet = models.CharField(max_length=40)
    key = models.CharField(max_length=400, help_text="The same for all that files have said of this thing.")
    subject = models.TextField()
    values = models.JSONField(help_text="By column. Empty for a withdrawal.")
    reference = models.TextField(blank=True, help_text="The letter that approved it.")
    citation = MessageField(help_text="Its letter, who imported it, and its file and cell.")
    replaces = models.OneToOneField("self", models.PROTECT, null=True, related_name="replacement")
    agent = models.ForeignKey(Organisation, models.PROTECT, null=True, related_name="+", help_text="Whose value it is.")
    # Plain numbers, so that a unit or a fuel which was imported by mistake can still be deleted.
    unit_number = models.BigIntegerField(null=True, db_index=True)
    row_number = models.BigIntegerField(null=True, help_text="The id of the registry's row that it gave.")

    class Meta:
        ordering = ["pk"]
        indexes = [models.Index(fields=["sheet"])]

    def __str__(self) -> str:
        return self.subject

    @property
    def source(self) -> str:
        """Give the citation where a trace would have a case's number."""
        return self.citation.render(DEFAULT_LANGUAGE)


class Importable(models.Model):
    """A row that an import may have given. `verify_record` checks every such row against its import."""

    origin = models.ForeignKey(Origin, models.PROTECT, null=True, editable=False, related_name="+")

    class Meta:
        abstract = True


class DecidedOrImported(Importable):
    """A row that has either a `case` or an `origin`."""

    case: Any

    class Meta:
        abstract = True

    @property
    def source(self) -> str:
        return self.origin.source if self.origin else str(self.case.number)

    @property
    def approval(self) -> str:
        """Give its case's number, or that of the letter which approved it before Veedor."""
        return self.origin.reference if self.origin else str(self.case.number)


def decided_or_imported(name: str) -> models.CheckConstraint:
    either = models.Q(case__isnull=False) ^ models.Q(origin__isnull=False)
    return models.CheckConstraint(condition=either, name=f"{name}_is_decided_or_imported")


class Unreplaced(models.Manager[Any]):
    """Leaves out the imported rows that a later import corrected or withdrew."""

    def get_queryset(self) -> models.QuerySet[Any]:
        return super().get_queryset().filter(origin__replacement=None)


class Imported(models.Model):
    """A row that only an import gives."""

    frozen_when = ALWAYS

    origin = models.ForeignKey(Origin, models.PROTECT, related_name="+")

    objects: ClassVar[models.Manager[Self]] = Unreplaced()

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return self.origin.subject

    @property
    def source(self) -> str:
        return self.origin.source
