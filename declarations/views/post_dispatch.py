"""A week's real starts and stops, valued."""

from collections.abc import Sequence
from datetime import timedelta
from functools import cached_property
from typing import Any

from django.db.models import Count, Q, QuerySet, Sum
from django.utils.translation import gettext_lazy as _

from declarations.formats.post_dispatch import EVENTS, MARGINAL_COSTS
from declarations.models import SettledEvent
from declarations.selectors.dispatch import lags_behind_publication, latest_valuation, settled_events_for
from declarations.views.base import ForStaff, WorkbookDownload
from declarations.views.dispatch import OfWeek
from portal.lists import ListPage
from portal.tables import Column, Table
from sheets import Sheet

_DIFFERENCE = _("Difference (B/.)")


class PostDispatchPage(OfWeek, ListPage):
    template_name = "declarations/dispatch/post_dispatch.html"
    title = _("Post-dispatch")
    empty = _("No start or stop is valued for this week. Once it is published, the CND uploads the real events.")
    search_fields = ("line_name",)
    columns = (
        Column("line_name", _("Unit"), sort=True),
        Column("kind", _("Event"), sort=True),
        Column("begins", _("Begins"), sort=True),
        Column("ends", _("Ends")),
        Column("manoeuvre", _("Valued as"), sort=True),
        Column("cost", _("Cost (B/.)"), lambda event: event.cost_as_told, 2, sort="amount"),
        Column("cost_as_told__formula", _("How it is obtained")),
    )

    def get_columns(self) -> Sequence[Column]:
        if not self.was_valued_again:
            return self.columns
        earlier = Column("earlier_amount", _("With the earlier publication (B/.)"), places=2)
        return (*self.columns[:-1], earlier, Column("difference", _DIFFERENCE, places=2), self.columns[-1])

    @cached_property
    def was_valued_again(self) -> bool:
        return self.get_queryset().exclude(earlier_amount=None).exists()

    def get_queryset(self) -> QuerySet[SettledEvent]:
        return settled_events_for(self.viewer).filter(version__case__dispatch_week__week=self.week)

    def get_context_data(self, rows: QuerySet[Any]) -> dict[str, Any]:
        totals = rows.order_by("line_name").values("line_name")
        columns = (
            Column("line_name", _("Unit")),
            Column("events", _("Events"), places=0),
            Column("unvalued", _("Not valued"), places=0),
            Column("total", _("Cost (B/.)"), places=2),
            *([Column("change", _DIFFERENCE, _change, 2)] if self.was_valued_again else []),
        )
        summed = totals.annotate(events=Count("pk"), unvalued=Count("pk") - Count("amount"), total=Sum("amount"))
        summed = summed.annotate(now=Sum("amount", filter=~Q(earlier_amount=None)), then=Sum("earlier_amount"))
        valuation = latest_valuation(self.week)
        findings = valuation.findings.count() if valuation else 0
        lags = lags_behind_publication(self.week)
        return {"totals": Table(columns, summed), "valuation": valuation, "findings": findings, "lags": lags}


def _change(totals: dict[str, Any]) -> Any:
    return (totals["now"] or 0) - (totals["then"] or 0)


class PostDispatchForm(ForStaff, OfWeek, WorkbookDownload):
    def sheets(self) -> Sequence[Sheet]:
        hours = [[self.week + timedelta(days), hour, None] for days in range(7) for hour in range(1, 25)]
        return [Sheet.for_layout(EVENTS), Sheet.for_layout(MARGINAL_COSTS, hours)]
