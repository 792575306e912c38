from django.db import models

from casework.models.cases import Case
from portal.fields import MessageField
from portal.models import WithPage
from registry.models import Organisation, User


class Document(WithPage):
    """A stored file. Its owner always sees it; others do when they are in its audience or were sent it."""

    page_route = "casework:download"
    owner = models.ForeignKey(
        Organisation, models.PROTECT, null=True, related_name="+", help_text="Empty for an administrator's."
    )
    case = models.ForeignKey(Case, models.PROTECT, null=True, related_name="documents")
    label = MessageField()
    name = models.CharField(max_length=200)
    file = models.FileField(max_length=200)
    sha256 = models.CharField(max_length=64)
    size = models.PositiveBigIntegerField()
    audience = models.CharField(max_length=60)
    added_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    added_at = models.DateTimeField()

    class Meta:
        ordering = ["-added_at", "-pk"]

    def __str__(self) -> str:
        return self.name

    def read(self) -> bytes:
        with self.file.storage.open(self.file.name) as stored:
            return bytes(stored.read())

    def reference(self) -> dict[str, int | str]:
        """Give the reference with which an event or a version pins this exact file."""
        return {"id": self.pk, "name": self.name, "sha256": self.sha256}
