"""The costs in force for a week."""

from collections.abc import Sequence
from contextlib import suppress
from datetime import date
from functools import cached_property
from typing import Any

from django.db.models import QuerySet
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from casework.columns import findings_table
from casework.views.base import CasePage
from casework.views.checking import CheckedPage
from declarations.display.costs import BASIS_TONES, costs_file, merit_order_chart, merit_rows
from declarations.display.governing import unsettled_table
from declarations.forms.dispatch import MarginalCostForm, PublishForm
from declarations.forms.fields import WeekConverter
from declarations.models import ExpectedMarginalCost, Publication
from declarations.rules.costs_in_force import LineCosts
from declarations.selectors import dispatch, weeks
from declarations.selectors.differences import published_differences
from declarations.selectors.governing import FactorRecord
from declarations.services.dispatch import publish_week, request_print, set_expected_marginal_cost
from declarations.views.base import ForBoth, ForStaff
from declarations.views.lines import manoeuvres_table, points_table
from figures.findings import Finding
from portal.access import Page
from portal.exports import EXPORT_FORMATS, attachment
from portal.lists import ListPage
from portal.locale import today
from portal.pages import FormPage, TemplatePage
from portal.tables import Column, Table, to_own_page

PUBLICATION_COLUMNS = (
    Column("dispatch_week__week", _("Dispatch week"), sort=True, link=to_own_page),
    Column("version__number", _("Publication"), places=0),
    Column("version__submitted_at", _("Published"), sort=True),
    Column("version__submitted_by__name", _("Published by")),
)
_REASON = Column("reason", _("Reason"))


class CostsHome(ForBoth, Page):
    """Leads to the week of `?day=`, or to the week in progress."""

    def get(self, request: HttpRequest) -> HttpResponse:
        week = weeks.week_of(today())
        with suppress(ValueError):
            week = dispatch.week_holding(WeekConverter().to_python(request.GET.get("day", "")))
        return redirect("declarations:week", week)


class OfWeek(ForBoth):
    """A page whose route has a week. `?number=` picks a publication; `?preview=1` shows staff today's figures."""

    kwargs: dict[str, Any]

    @cached_property
    def week(self) -> date:
        week: date = self.kwargs["week"]
        if week != dispatch.week_holding(week):
            raise Http404
        return week

    @cached_property
    def publications(self) -> list[Publication]:
        return list(dispatch.publications().filter(dispatch_week__week=self.week))

    @cached_property
    def publication(self) -> Publication | None:
        if self.viewer.is_operator and self.request.GET.get("preview"):
            return None
        numbered = {str(it.version.number): it for it in self.publications}
        if (wanted := self.request.GET.get("number")) and wanted not in numbered:
            raise Http404
        return numbered.get(wanted or next(iter(numbered), ""))

    @cached_property
    def costs(self) -> list[LineCosts]:
        if self.publication:
            return dispatch.costs_of(self.publication, self.viewer.employer)
        return (
            [line for _slot, line in dispatch.costs_as_of_now(self.week, self.record)]
            if self.viewer.is_operator
            else []
        )

    @cached_property
    def record(self) -> FactorRecord:
        return FactorRecord()

    @cached_property
    def unsettled(self) -> Table | None:
        return unsettled_table(self.record, self.week, self.viewer) if self.viewer.is_operator else None

    @cached_property
    def differences(self) -> list[Finding]:
        """Show staff where the latest publication's factors are not those that govern."""
        latest = self.publications[0] if self.viewer.is_operator and self.publications else None
        return published_differences(latest, self.record) if latest and latest == self.publication else []

    @property
    def last_day(self) -> date:
        return weeks.last_day_of(self.week)

    @property
    def neighbours(self) -> tuple[date, date]:
        return self.week - weeks.WEEK, self.week + weeks.WEEK

    @property
    def may_publish(self) -> bool:
        return self.viewer.is_operator and self.week <= weeks.upcoming_week()


class WeekPage(OfWeek, TemplatePage):
    template_name = "declarations/dispatch/week.html"
    title = _("Costs in force")

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        if self.publication and (extension := request.GET.get("export")) in EXPORT_FORMATS:
            return attachment(*costs_file(self.publication, self.costs, extension))
        return super().get(request, *args, **kwargs)

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(**kwargs) | {
            "rows": merit_rows(self.costs),
            "chart": merit_order_chart(self.costs),
            "findings": findings_table(dispatch.findings_of(self.costs)),
            "has_marginal_cost": ExpectedMarginalCost.objects.filter(first_day__lte=self.week).exists(),
        }


class LineCostsPage(OfWeek, TemplatePage):
    template_name = "declarations/dispatch/line.html"
    title = _("Costs in force")

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        costs = next((it for it in self.costs if it.line.key == kwargs["line"]), None)
        if costs is None:
            raise Http404
        tests = dispatch.tests_behind(costs, self.viewer)
        context = {
            "costs": costs,
            "tone": BASIS_TONES[costs.basis],
            "findings": findings_table(costs.findings, with_subject=False),
            "tests": tests,
            "stock": dispatch.stock_behind(costs, self.viewer),
        }
        if costs.curve_source not in {test.number for test in tests}:
            context["imported_curve"] = costs.curve_source
        if costs.declaration:
            bases = costs.manoeuvre_bases
            basis = Column("basis", _("Basis"), bases.get, tone=lambda kind: BASIS_TONES[bases[kind]])
            context["points"] = points_table(costs.declaration, costs.points)
            context["manoeuvres"] = manoeuvres_table(costs.declaration, costs.manoeuvres, basis)
        return super().get_context_data(**kwargs) | context


class PrintPage(OfWeek, TemplatePage):
    """A worker makes the PDF the first time that an organisation asks for it."""

    template_name = "declarations/dispatch/printing.html"
    title = _("Costs in force")

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        if self.publication is None:
            raise Http404
        job = request_print(self.publication, self.viewer)
        made = self.publication.prints.filter(organisation=self.viewer.employer).first()
        return super().get_context_data(**kwargs) | {"job": job, "document": made.document if made else None}


class PublishPage(ForStaff, OfWeek, CheckedPage):
    template_name = "declarations/dispatch/publish.html"
    form_class = PublishForm
    title = submit_label = _("Publish the week")
    intro = _("What is published never changes. A correction is a further publication, and the earlier one stays.")
    done_message = _("Costs published")
    opens_on_check = True

    def trial_data(self) -> dict[str, Any]:
        return {"reason": "…", "accept_gaps": True}

    @cached_property
    def gaps(self) -> list[str]:
        costs = dispatch.costs_as_of_now(self.week, self.record)
        return [f"{line.line.agent} · {line.line.name}" for _slot, line in costs if line.has_gaps]

    @property
    def is_early(self) -> bool:
        return self.week == weeks.upcoming_week()

    def get_form(self, form_class: Any = None) -> PublishForm:
        form: PublishForm = super().get_form(form_class)
        form.fields["reason"].required = bool(self.publications)
        if not self.gaps:
            del form.fields["accept_gaps"]
        return form

    def back_url(self) -> str:
        return reverse("declarations:week", args=[self.week])

    def save(self, form: PublishForm) -> str:
        publish_week(self.viewer, self.week, **form.cleaned_data)
        return self.back_url()


class PublicationList(ForBoth, ListPage):
    title = _("Published weeks")
    intro = _("Each opens exactly as it was published.")
    empty = _("No week has been published yet.")

    def get_columns(self) -> Sequence[Column]:
        return (*PUBLICATION_COLUMNS, _REASON) if self.viewer.is_operator else PUBLICATION_COLUMNS

    def get_queryset(self) -> QuerySet[Publication]:
        return dispatch.publications()


class WeekRecordTab(ForStaff, CasePage):
    procedure = "dispatch_week"
    template_name = "declarations/dispatch/record.html"

    def contents(self) -> dict[str, Any]:
        published = dispatch.publications().filter(dispatch_week=self.case.dispatch_week)
        return {"publications": Table((*PUBLICATION_COLUMNS, _REASON), published)}


class MarginalCostList(ForBoth, ListPage):
    title = _("Expected marginal cost")
    intro = _("Before dispatch, it values the energy of starts and stops. After dispatch, the real hourly costs do.")
    empty = _("The CND has set none yet, so each agent declares its own estimate.")
    columns = (
        Column("first_day", _("Applies from"), sort=True),
        Column("value", _("Marginal cost (B/./MWh)"), places=2),
        Column("cited", _("Source")),
        Column("recorded_at", _("Added"), sort=True),
    )
    links = {"declarations:new_marginal_cost": _("Set the expected marginal cost")}

    def get_queryset(self) -> QuerySet[ExpectedMarginalCost]:
        return ExpectedMarginalCost.objects.select_related("origin")


class NewMarginalCost(ForStaff, FormPage):
    form_class = MarginalCostForm
    title = _("Set the expected marginal cost")
    intro = _("Weeks that are already published do not change.")
    back_route = "declarations:marginal_costs"

    def get_initial(self) -> dict[str, Any]:
        return self.request.GET.dict()

    def save(self, form: MarginalCostForm) -> str:
        set_expected_marginal_cost(self.viewer, **form.cleaned_data)
        return self.back_url()
