"""Every value that was imported, with its source."""

from collections.abc import Sequence
from typing import Any

import django_filters
from django import forms
from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from casework.models import Origin
from portal.fields import lazy_text
from portal.lists import ListPage
from portal.tables import Column
from registry.models import Unit, User
from registry.roles import AGENTS, STAFF
from registry.views.plants import UNIT_PANELS
from takeover.display.plans import ORIGIN_COLUMNS
from takeover.selectors.imported import origins_for
from takeover.services.parts import FORMS


class OriginFilter(django_filters.FilterSet):
    sheet = django_filters.ChoiceFilter(
        label=_("Sheet"), choices=[(key, lazy_text(it.name)) for key, it in FORMS.items()]
    )
    unit = django_filters.NumberFilter("unit_number", min_value=0, max_value=10**18, widget=forms.HiddenInput)


class ValueList(ListPage):
    roles = STAFF | AGENTS
    title = _("Imported values")
    intro = _("What was approved before Veedor, each with its letter, who imported it and the file that it came in.")
    empty = _("Nothing has been imported.")
    filterset_class = OriginFilter
    search_fields = ("subject", "reference", "agent__name", "agent__short_name", "batch__number")

    def get_queryset(self) -> QuerySet[Origin]:
        return origins_for(self.viewer).order_by("-batch", "pk")

    def get_columns(self) -> Sequence[Column]:
        agent = [Column("agent__short_name", _("Agent"), sort=True)] if self.viewer.is_operator else []
        return [*agent, *ORIGIN_COLUMNS]


def imported_panel(unit: Unit, viewer: User) -> dict[str, Any] | None:
    count = origins_for(viewer).filter(unit_number=unit.pk).count() if viewer.role in ValueList.roles else 0
    return {"template": "takeover/unit_panel.html", "count": count} if count else None


UNIT_PANELS.append(imported_panel)
