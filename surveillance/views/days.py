"""Each operating day's results, and each version of them."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

import django_filters
from django.contrib import messages
from django.db.models import QuerySet
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from casework.columns import CASE_COLUMNS
from casework.views.base import CasePage
from portal.access import Page
from portal.errors import RefusedError
from portal.exports import attachment
from portal.lists import ListPage
from portal.pages import TemplatePage
from portal.tables import Column, Table, to_own_page
from registry.roles import Party
from surveillance import selectors
from surveillance.display import columns
from surveillance.display.charts import offers_chart
from surveillance.display.heat_map import SHADES, heat_map
from surveillance.display.workbook import workbook_name, workbook_of
from surveillance.models import ConductCase, DayCase, DayRun
from surveillance.rules.parameters import HOURS
from surveillance.rules.schedule import latest_testable_day, tested_from
from surveillance.selectors.coverage import daily_coverage
from surveillance.selectors.disclosure import DisclosedPart, differences, part_of
from surveillance.services.reporting import report
from surveillance.views.base import ForReaders, ForStaff, since_filter, until_filter

_OWN_COLUMNS = (
    Column("has_pivotal", _("You were pivotal"), sort=True),
    Column("has_failed", _("An offer of yours failed"), sort=True, tone=lambda run: "bad" if run.has_failed else ""),
    Column("has_gap", _("A resource of yours was not tested"), sort=True),
)
_VERSION_COLUMNS = (
    Column("number", _("Version"), lambda run: _("Version %(number)s") % {"number": run.number}, link=to_own_page),
    Column("created_at", _("Tested on")),
    columns.REPORTED_COLUMN,
)
_UNTESTED_COLUMNS = (
    Column("name", _("Resource"), link=to_own_page),
    Column("agent__name", _("Agent")),
    Column("basis", _("Reason")),
)
_NEED_COLUMNS = (
    Column("label", _("Input")),
    Column("day", _("Date")),
    Column("prescribed", _("Version prescribed")),
    Column("versions", _("Versions at hand"), lambda need: ", ".join(str(one.label) for one in need.versions)),
    Column("presence", _("State"), tone=lambda need: need.presence.tone),
)


class DayListFilter(django_filters.FilterSet):
    since = since_filter("day")
    until = until_filter("day")

    class Meta:
        model = DayRun
        fields = ["outcome"]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if self.request.user.party is Party.AGENT:
            del self.filters["outcome"]


class DayList(ForReaders, ListPage):
    title = _("Operating days")
    intro = _("The dominance and conduct tests of Resolución CREG 101 018 de 2023, in each day's last version.")
    filterset_class = DayListFilter
    links = {
        "surveillance:upload": _("Upload XM's files"),
        "surveillance:test": _("Test days"),
        "surveillance:what_if": _("Try a what-if"),
    }

    def get_queryset(self) -> QuerySet[DayRun]:
        if self.viewer.is_operator:
            self.empty = _("No day has been tested yet. Upload XM's files, then test their days.")
        else:
            self.empty = _("The operator has not reported any day yet.")
        return selectors.days_for(self.viewer)

    def get_columns(self) -> Sequence[Column]:
        day = Column("day", _("Operating day"), sort=True, link=lambda run: columns.day_address(run.day))
        shown = _OWN_COLUMNS if self.viewer.party is Party.AGENT else columns.OUTCOME_COLUMNS
        return (day, *shown, columns.VERSION_COLUMN, columns.REPORTED_COLUMN)


def part_context(part: DisclosedPart) -> dict[str, Any]:
    """Gather what `surveillance/part.html` shows."""
    leading = part.leading
    return {
        "run": part.run,
        "part": part,
        "hours": HOURS,
        "shades": SHADES,
        "leading": heat_map(leading),
        "others": heat_map(part.standings[len(leading) :]),
        "offers_chart": offers_chart(part.tested),
        "tested": Table(columns.RESULT_COLUMNS, part.tested),
        "not_tested": Table(_UNTESTED_COLUMNS, part.not_tested),
    }


class RunPage(ForReaders, TemplatePage):
    template_name = "surveillance/day.html"

    def find_run(self) -> DayRun | None:
        return get_object_or_404(selectors.runs_for(self.viewer), pk=self.kwargs["pk"])

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        run = self.find_run()
        day = run.day if run else self.kwargs["day"]
        context = super().get_context_data(**kwargs) | {"day": day} | (self._results(run) if run else {})
        if self.viewer.is_operator:
            (inputs,) = daily_coverage(day, day)
            context |= {
                "inputs": inputs,
                "needs": Table(_NEED_COLUMNS, inputs.needs),
                "is_testable": day <= latest_testable_day(timezone.now()),
                "tested_from": tested_from(day),
            }
        return context

    def _results(self, run: DayRun) -> dict[str, Any]:
        viewer = self.viewer
        part, earlier = part_of(run, viewer.employer), selectors.run_compared_with(run, viewer)
        versions = list(selectors.runs_for(viewer).filter(day=run.day).exclude(number=None))
        context = part_context(part) | {
            "earlier": earlier,
            "changes": differences(part_of(earlier, viewer.employer), part) if earlier else [],
            "is_superseded": run.number is not None and run != versions[0],
        }
        if run.number is not None:
            context["versions"] = Table(_VERSION_COLUMNS, versions) if len(versions) > 1 else None
            context["cases"] = Table(CASE_COLUMNS, selectors.cases_of_day(run.day, viewer))
            if viewer.is_operator:
                context["files_since"] = selectors.files_since(run).count()
                context["unreachable"] = selectors.unreachable_agents(run.day)
        return context


class DayPage(RunPage):
    """The last version. Staff also open a day that has none, to see what it lacks."""

    def find_run(self) -> DayRun | None:
        run = selectors.latest_runs_for(self.viewer).filter(day=self.kwargs["day"]).first()
        if run is None and not self.viewer.is_operator:
            raise Http404
        return run


class RunWorkbook(ForReaders, Page):
    def get(self, request: HttpRequest, pk: int) -> HttpResponse:
        part = part_of(get_object_or_404(selectors.runs_for(self.viewer), pk=pk), self.viewer.employer)
        return attachment(workbook_name(part), workbook_of(part))


class ReportRun(ForStaff, TemplatePage):
    template_name = "surveillance/report.html"
    title = _("Report the results")

    @cached_property
    def run(self) -> DayRun:
        return get_object_or_404(selectors.runs_for(self.viewer), pk=self.kwargs["pk"])

    def post(self, request: HttpRequest, pk: int) -> HttpResponse:
        try:
            report(self.run, self.viewer)
        except RefusedError as refusal:
            messages.error(request, str(refusal))
        else:
            messages.success(request, _("The results were reported."))
        return redirect(self.run)


class CaseResults(ForReaders, CasePage):
    """What was last sent in the case: the whole day in the regulator's, and one agent's part in its own."""

    template_name = "surveillance/case.html"

    def contents(self) -> dict[str, Any]:
        own = ConductCase.objects.filter(case=self.case).first()
        run = (own or get_object_or_404(DayCase, case=self.case)).run
        answers = selectors.answers_in(self.case, self.viewer)
        return part_context(part_of(run, self.case.organisation)) | {"answers": answers}
