"""What must I do, and by when?"""

from collections.abc import Callable
from typing import Any

import django_filters
from django.db.models import F, QuerySet
from django.utils.translation import gettext_lazy as _

from casework import selectors
from casework.columns import ASSIGNEE_COLUMN, CASE_COLUMNS, NOTICE_COLUMNS, OBLIGATION_COLUMNS, listed
from casework.desk.calendar import own_obligations
from casework.models import Obligation
from portal.lists import ListPage
from portal.pages import TemplatePage
from portal.tables import Table
from registry.models import User
from registry.roles import EVERYONE, PARTIES

SHOWN = 12
HOME_PANELS: list[Callable[[User], dict[str, Any] | None]] = []
"""What the apps above add to the top of the home page. Each gives its `template` and that template's values."""


class Home(TemplatePage):
    roles = EVERYONE
    title = _("Home")

    def get_template_names(self) -> list[str]:
        return ["casework/home.html" if self.viewer.party else "registry/administrator_home.html"]

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        panels = [panel for source in HOME_PANELS if (panel := source(self.viewer))]
        return super().get_context_data(panels=panels, **kwargs) | (self._desk() if self.viewer.party else {})

    def _desk(self) -> dict[str, Any]:
        viewer = self.viewer
        terms = own_obligations(viewer).filter(state=Obligation.State.OPEN)
        cases = selectors.with_next_due(selectors.cases_for(viewer).filter(turn=viewer.party), viewer)
        notices = selectors.unacknowledged_by(viewer)
        return {
            "counts": {"terms": terms.count(), "cases": cases.count(), "notices": notices.count()},
            "shown": SHOWN,
            "terms": Table(
                OBLIGATION_COLUMNS,
                terms[:SHOWN],
                _("You have no term running."),
            ),
            "cases": Table(
                (*CASE_COLUMNS, ASSIGNEE_COLUMN) if viewer.is_operator else CASE_COLUMNS,
                cases.order_by(F("due_at").asc(nulls_last=True), "changed_at")[:SHOWN],
                _("No case is waiting for you."),
            ),
            "notices": Table(NOTICE_COLUMNS, listed(notices)[:SHOWN]),
        }


class ObligationFilter(django_filters.FilterSet):
    class Meta:
        model = Obligation
        fields = ["state"]


class ObligationList(ListPage):
    roles = PARTIES
    title = _("Deadlines")
    empty = _("No term has started yet.")
    columns = OBLIGATION_COLUMNS
    filterset_class = ObligationFilter
    search_fields = ("label__es", "label__en", "owner__name", "case__number", "case__organisation__name")

    def get_queryset(self) -> QuerySet[Obligation]:
        terms = selectors.obligations_for(self.viewer).select_related("owner", "case__organisation")
        return terms.order_by(F("closed_at").desc(nulls_first=True), "due_at", "pk")
