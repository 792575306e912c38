from typing import Any

from django.db import models
from django.utils.translation import gettext_lazy as _

from casework.models.documents import Document
from casework.models.jobs import Job
from portal.models import WithPage
from registry.models import Organisation
from sheets import Doubt, Problem, Question


class Upload(WithPage):
    """A file on its way through a reader, with how it was read and whatever stopped it."""

    page_route = "casework:upload"

    class State(models.TextChoices):
        READING = "reading", _("Being read")
        READ = "read", _("Read")
        REFUSED = "refused", _("Could not be read")

    document = models.ForeignKey(Document, models.PROTECT, related_name="uploads")
    importer = models.CharField(max_length=80)
    arguments = models.JSONField(default=dict)
    options = models.JSONField(default=dict)
    next_url = models.CharField(max_length=200)
    state = models.CharField(_("State"), max_length=10, choices=State, default=State.READING)
    readings = models.JSONField(default=list)
    problems = models.JSONField(default=list)
    asks_first = models.BooleanField(default=False, help_text="Nothing is taken from it while a doubt is open.")
    job = models.ForeignKey(Job, models.PROTECT, null=True, related_name="+")
    marked = models.ForeignKey(Document, models.PROTECT, null=True, related_name="+")
    marking_job = models.ForeignKey(Job, models.PROTECT, null=True, related_name="+")

    def __str__(self) -> str:
        return str(self.document)

    @property
    def tone(self) -> str:
        return {"read": "good", "refused": "bad"}.get(self.state, "info")

    def all_problems(self) -> list[Problem]:
        return [Problem.from_json(problem) for problem in self.problems]

    def doubts(self) -> list[Doubt]:
        return [Doubt.from_json(doubt) for reading in self.readings for doubt in reading.get("doubts", ())]

    def own_codes(self) -> list[dict[str, Any]]:
        return [code for reading in self.readings for code in reading["own_codes"]]

    def questions(self) -> dict[Question, Problem]:
        """List each open question, with the first problem that its answer would settle."""
        asked: dict[Question, Problem] = {}
        for problem in (*self.all_problems(), *(doubt.problem for doubt in self.doubts() if doubt.is_open)):
            if problem.question:
                asked.setdefault(problem.question, problem)
        return asked


class RememberedOptions(models.Model):
    """What an organisation told the reader about one kind of file, as `Options.to_json` gives it."""

    organisation = models.ForeignKey(Organisation, models.CASCADE, related_name="+")
    importer = models.CharField(max_length=80)
    options = models.JSONField(default=dict)
    layouts = models.JSONField(default=dict, help_text="The options that hold for one layout, by its signature.")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["organisation", "importer"], name="one_memory_per_importer")]

    def __str__(self) -> str:
        return f"{self.organisation}: {self.importer}"
