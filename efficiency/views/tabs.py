"""The tabs of a test, of a curve from documents and of a performance factor."""

from collections.abc import Collection
from functools import cached_property
from typing import Any

from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from casework.models import Version
from casework.selectors import jobs_for, versions_for
from casework.views.base import CasePage
from efficiency.display import progress, tables
from efficiency.display.curves import curve_context
from efficiency.display.workbook import workbook_response
from efficiency.formats import filings
from efficiency.formats.filings import Series
from efficiency.rules.performance import Method
from efficiency.rules.wording import equation
from efficiency.selectors.contents import StudyFile, content_of
from efficiency.selectors.records import READERS, studies_for
from efficiency.states import EFFICIENCY_TEST, PERFORMANCE_FACTOR, StudyState
from figures.trace import Figure
from portal.locale import today
from portal.tables import Column, Table


class _Tab(CasePage):
    roles: Collection[str] = READERS


class StudyTab(_Tab):
    series: Series | None = None
    """Where the tab shows one kind of filing, `?version=` gives an earlier version of it."""

    @cached_property
    def file(self) -> StudyFile:
        get_object_or_404(studies_for(self.viewer), case=self.case)
        asked = self.request.GET.get("version", "")
        file, versions = StudyFile(self.case, self.viewer), list(self.versions())
        past = versions if file.is_void and self.series == Series.RESULTS else versions[:-1]
        earlier = next((each for each in past if str(each.number) == asked), None)
        return StudyFile(self.case, self.viewer, earlier) if earlier else file

    def versions(self) -> QuerySet[Version]:
        return versions_for(self.viewer).filter(case=self.case, series=self.series or "")

    @cached_property
    def links(self) -> dict[str, str]:
        """Give the address of each act that the viewer may do, leading back to this tab."""
        offered = () if self.file.earlier else self.offers
        return {
            name: f"{reverse('casework:act', args=[self.case.pk, name])}?next={self.request.path}" for name in offered
        }

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        file, versions = self.file, list(self.versions())
        latest = versions[-1] if versions and not (file.is_void and self.series == Series.RESULTS) else None
        shared = {"file": file, "study": file.study, "links": self.links}
        return super().get_context_data(**kwargs) | shared | {"versions": versions, "shown": file.earlier or latest}


class Summary(StudyTab):
    template_name = "efficiency/summary.html"

    def contents(self) -> dict[str, Any]:
        file, case = self.file, self.case
        is_writing = "edit_protocol" in self.links
        first, last = file.study.first_day, file.study.last_day
        lapsing = file.lapsing(first, last) if case.state == StudyState.SCHEDULED and first and last else []
        has_results = bool(file.assessment.points or file.assessment.findings)
        return {
            "steps": progress.steps_of(case),
            "next_step": progress.next_step(case),
            "words": progress.words_to_answer(case),
            "is_writing": is_writing,
            "missing": file.missing if is_writing else (),
            "lapsing": [] if has_results else lapsing,
            "findings": tables.gravest_first(file.assessment.findings) if has_results else None,
            "considerations": tables.considerations_of(file.schedule),
            "equation": equation(file.polynomial.coefficients) if file.proposal and file.polynomial else "",
            "report_job": jobs_for(self.viewer).filter(case=case, kind="efficiency.render_report").last(),
        }


class ProtocolTab(StudyTab):
    procedure = EFFICIENCY_TEST
    series = Series.PROTOCOL
    template_name = "efficiency/protocol.html"

    def contents(self) -> dict[str, Any]:
        return {
            "parts": tables.protocol_parts(self.file),
            "loads": tables.planned_loads_table(self.file),
            "certificates": tables.certificates_table(self.file, today()),
        }


class ReadingsTab(StudyTab):
    procedure = EFFICIENCY_TEST
    series = Series.RESULTS
    template_name = "efficiency/readings.html"

    def contents(self) -> dict[str, Any]:
        file = self.file
        can_change = "set_aside" in self.links or "set_aside_in_review" in self.links
        extra = [Column("act", _("Action"), self._action, link=self._action_address)] if can_change else []
        unit = file.study.measure.symbol
        return {
            "runs": [(run, tables.readings_table(run, unit, extra)) for run in file.assessment.runs],
            "findings": tables.gravest_first(file.assessment.findings),
        }

    def _action(self, row: dict[str, Any]) -> object:
        if interval := row["interval"]:
            return _("Count again") if interval.set_aside_because else _("Set aside")
        return None

    def _action_address(self, row: dict[str, Any]) -> str | None:
        if interval := row["interval"]:
            name = "restore" if interval.set_aside_because else "set_aside"
            address = self.links.get(name) or self.links[f"{name}_in_review"]
            return f"{address}&interval={interval.point}-{interval.start}"
        return None


class CurveTab(StudyTab):
    series = Series.RESULTS
    template_name = "efficiency/curve.html"

    def contents(self) -> dict[str, Any]:
        return curve_context(self.file)


class StartStopTab(StudyTab):
    series = Series.RESULTS
    template_name = "efficiency/start_stop.html"

    def contents(self) -> dict[str, Any]:
        return {"means": tables.start_stop_table(self.file), "trials": tables.trials_table(self.file)}


class BlankWorkbook(StudyTab):
    procedure = EFFICIENCY_TEST

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        return workbook_response(self.file)


class FactorTab(_Tab):
    procedure = PERFORMANCE_FACTOR
    template_name = "efficiency/factor.html"

    def contents(self) -> dict[str, Any]:
        filing, filed = self.case.factor_filing, content_of(self.case, Series.FACTOR, self.viewer)
        unit = filing.curve.measure.symbol
        columns = (
            Column("hours", _("Hours on line"), places=1),
            Column("mwh", _("Net energy (MWh)"), places=1),
            Column("point__mw", _("Net power (MW)"), places=3),
            Column("fuel", tables.with_unit(_("Fuel burnt"), unit), places=1),
            Column("heat_value", tables.with_unit(_("Heat value"), f"BTU/{unit}"), places=0),
            Column("point__heat_rate", _("Heat rate (BTU/kWh)"), places=0),
        )
        return {
            "filing": filing,
            "filed": filed,
            "words": progress.words_to_answer(self.case),
            "method": Method(filed["method"]).label if filed else None,
            "measured_to": filings.day_in(filed, "measured_to"),
            "factor": Figure.from_json(filed["figure"]) if filed else None,
            "runs": Table(columns, filings.runs_of(filed), _("The agent has not filed the measurements yet.")),
        }
