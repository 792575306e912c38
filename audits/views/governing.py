"""The factor that governs every unit on a day."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache
from typing import Any

from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from declarations.display.governing import ANSWER_COLUMNS
from declarations.views.factors import GoverningFilter, OfDay
from portal.lists import ListPage
from portal.tables import Column, to_own_page
from registry.models import Unit


class GoverningList(OfDay, ListPage):
    title = _("O&M factors")
    intro = _("The factor that governs each unit, today or on another day, and why. A unit's page shows it over time.")
    empty = _("No unit is in service on that day.")
    filterset_class = GoverningFilter
    search_fields = ("code", "plant__name", "plant__organisation__name")
    links = {"audits:factors": _("Decisions on O&M factors")}
    page_size = 150

    def get_queryset(self) -> QuerySet[Unit]:
        return self.units()

    def get_columns(self) -> Sequence[Column]:
        shown = cache(self.shown)

        def of_its_answer(read: Callable[[Any], Any]) -> Callable[[Unit], Any]:
            return lambda unit: read(shown(unit))

        agent = [Column("plant__organisation__short_name", _("Agent"), sort=True)] if self.viewer.is_operator else []
        return [
            *agent,
            Column("code", _("Unit"), of_its_answer(lambda it: str(it.unit)), sort="plant__name", link=to_own_page),
            Column("technology", _("Technology"), sort=True),
            *(
                replace(it, value=of_its_answer(it.read), tone=it.tone and of_its_answer(it.tone))
                for it in ANSWER_COLUMNS
            ),
        ]
