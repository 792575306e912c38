"""What an office keeps beside the record: drafts, reasons, replies and its way of numbering."""

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from casework.models.cases import Case
from casework.models.documents import Document
from casework.models.findings import Finding
from casework.procedure import Act
from casework.triggers import ALWAYS
from portal.fields import ExactDecimalField
from registry.models import Organisation, User


class ActDraft(models.Model):
    """An act's form as someone left it. Their organisation can read it, and it is no part of the record."""

    case = models.ForeignKey(Case, models.PROTECT, related_name="act_drafts")
    name = models.CharField(max_length=60, help_text="Of the act.")
    author = models.ForeignKey(User, models.PROTECT, related_name="+")
    typed = models.JSONField(help_text="Each field's values, as a page sends them.")
    saved_at = models.DateTimeField()

    class Meta:
        ordering = ["-saved_at", "-pk"]
        constraints = [models.UniqueConstraint(fields=["case", "name", "author"], name="one_draft_of_an_act")]

    def __str__(self) -> str:
        return f"{self.case} {self.name}"

    def get_absolute_url(self) -> str:
        return reverse("casework:act_draft", args=[self.pk])

    @property
    def act(self) -> Act:
        return self.case.workflow.act(self.name, self.case.state)


class Insistence(models.Model):
    """Someone's reason for a value that looks implausible."""

    frozen_when = ALWAYS

    key = models.CharField(max_length=120, db_index=True, help_text="As in a `Query`.")
    value = ExactDecimalField()
    text = models.TextField()
    given_by = models.CharField(max_length=300, help_text="Their name, as it was then.")
    given_at = models.DateTimeField()

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.text


class Reply(models.Model):
    """What an agent says of a finding, unasked."""

    frozen_when = ALWAYS

    finding = models.ForeignKey(Finding, models.DO_NOTHING, db_constraint=False, related_name="replies")
    text = models.TextField()
    evidence = models.ForeignKey(Document, models.PROTECT, null=True, related_name="+")
    given_at = models.DateTimeField()

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.text


class Numbering(models.Model):
    """An office's own pattern for the numbers of one series."""

    class Series(models.TextChoices):
        LETTERS = "letters", _("Notices")
        RECEIPTS = "receipts", _("Receipts of filings")

    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="+", editable=False)
    series = models.CharField(_("Series"), max_length=10, choices=Series)
    pattern = models.CharField(_("Pattern"), max_length=80)

    class Meta:
        ordering = ["series"]
        constraints = [models.UniqueConstraint(fields=["organisation", "series"], name="one_pattern_for_a_series")]

    def __str__(self) -> str:
        return f"{self.organisation.short_name}: {self.get_series_display()}"


class Revocation(models.Model):
    """Ends what an approval put in force. The approved row stays, and so do the days that it governed."""

    frozen_when = ALWAYS

    day = models.DateField(help_text="The first on which it no longer governs.")

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return self.day.isoformat()
