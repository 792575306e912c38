"""The files that were sent and the values that they brought, each limited to what the viewer may see."""

from django.db.models import Exists, OuterRef, Q, QuerySet

from casework.models import Origin
from registry.models import User
from registry.roles import Role
from takeover.models import MarketFile


def files_for(viewer: User) -> QuerySet[MarketFile]:
    """An administrator reads no figure. A supervisor sees an administrator's file once it counts."""
    files = MarketFile.objects.select_related("sender", "batch", "upload__job", "job")
    by_administrators = Q(sender__role=Role.ADMINISTRATOR)
    if viewer.role == Role.ADMINISTRATOR:
        return files.filter(by_administrators)
    return files.exclude(by_administrators, batch=None)


def origins_for(viewer: User) -> QuerySet[Origin]:
    """Adds `is_replaced`."""
    origins = Origin.objects.annotate(is_replaced=Exists(Origin.objects.filter(replaces=OuterRef("pk"))))
    visible = origins if viewer.is_operator else origins.filter(agent=viewer.organisation_id or 0)
    return visible.select_related("batch", "agent")
