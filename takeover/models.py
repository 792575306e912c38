from functools import cached_property

from django.db import models
from django.utils.translation import gettext_lazy as _

from casework.models import Import, Job, Upload
from portal.models import WithPage
from registry.models import User
from takeover.rules.plan import Plan


class MarketFile(WithPage):
    """A workbook on its way in: checked, shown, and then imported or left."""

    page_route = "takeover:file"

    class State(models.TextChoices):
        CHECKING = "checking", _("Being checked")
        REFUSED = "refused", _("Has errors")
        SHOWN = "shown", _("Waiting for confirmation")
        NOTHING_NEW = "nothing_new", _("Changes nothing")
        IMPORTING = "importing", _("Being imported")
        IMPORTED = "imported", _("File imported")

    name = models.CharField(_("File"), max_length=200)
    sender = models.ForeignKey(User, models.PROTECT, null=True, related_name="+", help_text="Empty for the command.")
    sent_at = models.DateTimeField()
    state = models.CharField(_("State"), max_length=20, choices=State, default=State.CHECKING)
    upload = models.ForeignKey(Upload, models.PROTECT, null=True, related_name="+")
    job = models.ForeignKey(Job, models.PROTECT, null=True, related_name="+", help_text="The one that imports it.")
    stored_plan = models.JSONField(null=True)
    has_changed = models.BooleanField(
        default=False, help_text="It was confirmed, but would no longer do what was shown."
    )
    batch = models.OneToOneField(Import, models.PROTECT, null=True, related_name="+")

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return self.name

    @cached_property
    def plan(self) -> Plan:
        return Plan.from_json(self.stored_plan) if self.stored_plan else Plan()

    @property
    def tone(self) -> str:
        return {"refused": "bad", "shown": "warn", "imported": "good", "nothing_new": "plain"}.get(self.state, "info")

    @property
    def running_job(self) -> Job | None:
        if self.upload and self.upload.state == Upload.State.READING:
            return self.upload.job
        return self.job if self.state == self.State.IMPORTING else None
