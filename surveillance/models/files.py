"""XM's files, and how each arrived."""

from django.db import models
from django.utils.translation import gettext_lazy as _

from casework.models import Document, Job
from casework.triggers import ALWAYS
from portal.fields import MessageField, enum_field
from portal.models import WithPage
from registry.models import User
from sheets import Options, Problem, Source
from surveillance.formats.file_names import FileKind
from surveillance.rules.versions import Version


class Delivery(WithPage):
    """Files that arrived together. With no sender, they came from the watched folder."""

    page_route = "surveillance:delivery"
    sender = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    received_at = models.DateTimeField()
    originals = models.JSONField(help_text="The path and the document's id of each file as it came.")
    year = models.PositiveSmallIntegerField(null=True)
    options = models.JSONField(default=dict)
    job = models.ForeignKey(Job, models.PROTECT, null=True, related_name="+")

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return str(self.pk)


class InputFile(models.Model):
    frozen_when = ALWAYS

    kind = enum_field(FileKind, _("Input"))
    day = models.DateField(help_text="The first that it covers.")
    last_day = models.DateField()
    listed_days = models.JSONField(default=list, help_text="For a list, which may have gaps.")
    version = enum_field(Version, _("Settlement version"), blank=True)
    document = models.ForeignKey(Document, models.PROTECT, related_name="+")
    options = models.JSONField(default=dict)
    replaces = models.OneToOneField("self", models.PROTECT, null=True, related_name="replacement")

    class Meta:
        ordering = ["-day", "kind", "-pk"]
        indexes = [models.Index(fields=["kind", "day"])]

    def __str__(self) -> str:
        return f"{self.document.name} #{self.pk}"

    @property
    def is_replaced(self) -> bool:
        return hasattr(self, "replacement")

    def source(self) -> Source:
        return Source(str(self), self.document.read())

    def reader_options(self) -> Options:
        return Options.from_json(self.options)


class DeliveredFile(models.Model):
    """What became of one file of a delivery, or of its zip."""

    class Status(models.TextChoices):
        ADDED = "added", _("File added")
        REPLACED = "replaced", _("Replaces an earlier file")
        UNCHANGED = "unchanged", _("Already stored")
        REFUSED = "refused", _("Could not be read")
        UNKNOWN = "unknown", _("Not an input of the tests")

    delivery = models.ForeignKey(Delivery, models.PROTECT, related_name="files")
    position = models.PositiveIntegerField()
    path = models.TextField()
    status = models.CharField(_("Result"), max_length=10, choices=Status)
    stored = models.ForeignKey(InputFile, models.PROTECT, null=True, related_name="+")
    note = MessageField(null=True)
    problems = models.JSONField(default=list)

    class Meta:
        ordering = ["delivery_id", "position"]
        constraints = [models.UniqueConstraint(fields=["delivery", "position"], name="one_outcome_for_a_file")]

    def __str__(self) -> str:
        return self.path

    @property
    def tone(self) -> str:
        return {"added": "good", "replaced": "info", "refused": "bad", "unknown": "warn"}.get(self.status, "plain")

    @property
    def all_problems(self) -> list[Problem]:
        return [Problem.from_json(problem) for problem in self.problems]

    @property
    def remarks(self) -> str:
        return " ".join(map(str, filter(None, [self.note, *self.all_problems])))


class WatchedFile(models.Model):
    """The state in which a file of the watched folder was last taken."""

    path = models.TextField(unique=True)
    stamp = models.CharField(max_length=60)

    def __str__(self) -> str:
        return self.path
