from datetime import date
from typing import Any

from django.db import models
from django.urls import reverse

from casework import chain
from casework.models.cases import Case
from casework.models.documents import Document
from casework.verification_codes import new_code
from portal.models import WithPage
from registry.models import Organisation, User


class Notice(WithPage):
    """A numbered letter. Its text is fixed when it is issued, and a worker then makes the PDF."""

    frozen_when = "{row}.document_id IS NOT NULL"
    page_route = "casework:notice"

    case = models.ForeignKey(Case, models.PROTECT, related_name="notices")
    sender = models.ForeignKey(Organisation, models.PROTECT, related_name="+")
    number = models.CharField(max_length=100, unique=True)
    outside_reference = models.CharField(max_length=120, blank=True, help_text="The body states it too.")
    kind = models.CharField(max_length=60)
    subject = models.CharField(max_length=500)
    body = models.TextField(help_text="HTML from the letter's template, with users' text already escaped.")
    article = models.CharField(max_length=200, blank=True)
    answer_by = models.DateField(null=True)
    figures = models.JSONField(default=list)
    enclosures = models.ManyToManyField(Document, related_name="enclosed_in")
    mails_enclosures = models.BooleanField(default=False)
    supersedes = models.OneToOneField("self", models.PROTECT, null=True, related_name="superseded_by")
    code = models.CharField(max_length=23, unique=True, default=new_code, help_text="For the public check.")
    issued_at = models.DateTimeField()
    issued_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    chain_head = models.CharField(max_length=64)
    document = models.OneToOneField(Document, models.PROTECT, null=True, related_name="notice")

    class Meta:
        ordering = ["-issued_at", "-pk"]

    def __str__(self) -> str:
        return self.number

    @property
    def verification_url(self) -> str:
        return reverse("casework:verify-code", args=[self.code])

    @property
    def issued_on(self) -> date:
        return self.case.workflow.market.day_of(self.issued_at)

    @property
    def matter(self) -> str:
        """Its subject, without the name of the case that usually follows."""
        return self.subject if self.kind == "plain" else self.subject.partition(":")[0]

    @property
    def is_superseded(self) -> bool:
        return hasattr(self, "superseded_by")

    def statement(self) -> dict[str, Any]:
        """Give all that it says. The log fixes its digest and the PDF embeds it, so these keys can never change."""
        own = ("number", "kind", "subject", "article", "answer_by", "figures", "issued_at", "chain_head", "code")
        related = {
            "case": self.case.number,
            "sender": self.sender_id,
            "recipients": list(self.recipients.values("organisation", "is_copy")),
            "body_sha256": chain.sha256(self.body.encode()),
            "enclosures": [document.reference() for document in self.enclosures.order_by("pk")],
            "supersedes": self.supersedes.number if self.supersedes else None,
        }
        return dict(chain.as_json({name: getattr(self, name) for name in own} | related))


class Recipient(models.Model):
    notice = models.ForeignKey(Notice, models.PROTECT, related_name="recipients")
    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="+")
    is_copy = models.BooleanField(default=False)
    delivered_at = models.DateTimeField(null=True)
    opened_at = models.DateTimeField(null=True)
    acknowledged_at = models.DateTimeField(null=True)
    acknowledged_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["notice", "organisation"], name="one_copy_for_an_organisation")]

    def __str__(self) -> str:
        return str(self.organisation)
