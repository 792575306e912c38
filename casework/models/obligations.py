from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from casework.models.cases import Case
from figures.markets import Market
from portal.fields import MessageField, enum_field
from registry.models import Organisation


class Obligation(models.Model):
    """A legal term: who must do what, by when, and what follows if they do not."""

    class State(models.TextChoices):
        OPEN = "open", _("Pending")
        MET = "met", _("Met")
        CANCELLED = "cancelled", _("No longer due")

    key = models.CharField(max_length=200, unique=True, help_text="Opening the same key again changes nothing.")
    code = models.CharField(max_length=60)
    market = enum_field(Market)
    owner = models.ForeignKey(Organisation, models.PROTECT, related_name="obligations", verbose_name=_("Responsible"))
    case = models.ForeignKey(Case, models.PROTECT, null=True, related_name="obligations")
    label = MessageField()
    article = models.CharField(max_length=80, blank=True)
    consequence = MessageField(null=True)
    address = models.CharField(max_length=200, blank=True, help_text="The page where it is met, if not its case's.")
    opened_at = models.DateTimeField()
    due_at = models.DateTimeField()
    state = models.CharField(_("State"), max_length=10, choices=State, default=State.OPEN)
    closed_at = models.DateTimeField(null=True)
    is_void = models.BooleanField(default=False, help_text="It counts against nobody: extended, or its case withdrawn.")

    class Meta:
        ordering = ["due_at", "pk"]
        indexes = [models.Index(fields=["state", "due_at"])]

    def __str__(self) -> str:
        return str(self.label)

    def get_absolute_url(self) -> str:
        return self.address or (reverse("casework:case", args=[self.case_id]) if self.case_id else "/")

    def address_for(self, is_owner: bool) -> str:
        """The page where a term is met may admit its owner alone."""
        if is_owner:
            return self.get_absolute_url()
        return reverse("casework:case", args=[self.case_id]) if self.case_id else reverse("casework:obligations")

    @property
    def is_late(self) -> bool:
        counts = self.state != self.State.CANCELLED and not self.is_void
        return counts and (self.closed_at or timezone.now()) > self.due_at
