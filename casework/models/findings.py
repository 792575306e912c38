from django.db import models
from django.utils.translation import gettext_lazy as _

from casework.models.cases import Case, Version
from figures.findings import Severity
from portal.fields import MessageField, MoneyField, enum_field
from registry.models import User


class Finding(models.Model):
    """A `figures.findings.Finding` kept with its case, and what the reviewer made of it."""

    class State(models.TextChoices):
        OPEN = "open", _("Undecided")
        CONFIRMED = "confirmed", _("Confirmed")
        WAIVED = "waived", _("Waived")

    case = models.ForeignKey(Case, models.PROTECT, related_name="findings")
    version = models.ForeignKey(Version, models.CASCADE, null=True, related_name="findings")
    code = models.CharField(_("Code"), max_length=60)
    severity = enum_field(Severity, _("Severity"))
    article = models.CharField(max_length=80, blank=True)
    message = MessageField()
    cell = models.CharField(max_length=120, blank=True)
    subject = models.CharField(max_length=200, blank=True)
    amount = MoneyField(null=True)
    lines = models.JSONField(default=dict, help_text="The filter that selects the lines that it rests on, if any.")
    is_internal = models.BooleanField(default=False, help_text="Only the operator sees it.")
    state = models.CharField(_("Decision"), max_length=10, choices=State, default=State.OPEN)
    reason = models.TextField(blank=True)
    decided_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return str(self.message)

    @property
    def tone(self) -> str:
        return Severity(self.severity).tone
