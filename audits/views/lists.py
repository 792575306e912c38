"""The queue of annual reports, the factors decided and the CND's efficient costs."""

from collections.abc import Sequence
from datetime import date
from typing import Any

import django_filters
from django.db.models import F, QuerySet
from django.utils.translation import gettext_lazy as _

from audits.display.reports import IN_FORCE_COLUMNS
from audits.forms.efficient_costs import EfficientCostForm
from audits.states import State
from casework.columns import ASSIGNEE_COLUMN, CASE_COLUMNS, approval_of
from casework.models import Case
from casework.selectors import filings_for, with_next_due
from casework.services.queries import as_findings
from casework.views.checking import CheckedPage
from declarations.forms.drafts import OpenReportForm
from declarations.models import EfficientCost, OmFactor
from declarations.selectors.factors import factors_for, factors_in_force
from declarations.services.annual.opening import PROCEDURE, open_report
from declarations.services.factors import record_efficient_cost
from figures.markets import Market
from portal.errors import Text
from portal.fields import choices_of
from portal.lists import ListPage
from portal.tables import Column
from registry.models import User
from registry.roles import AGENTS, PARTIES, REGULATORS, STAFF, SUPERVISORS
from registry.selectors import staff_of


class ReportFilter(django_filters.FilterSet):
    year = django_filters.NumberFilter("annual_report__year", label=_("Year"), min_value=0, max_value=9999)
    state = django_filters.ChoiceFilter(label=_("State"), choices=choices_of(State))
    assignee = django_filters.ModelChoiceFilter(
        label=_("Assigned to"), queryset=User.objects.none(), null_label=_("Nobody")
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if self.request.user.is_operator:
            self.filters["assignee"].queryset = staff_of(Market.PANAMA)
        else:
            del self.filters["assignee"]


def _timeliness(case: Case) -> Text:
    report = case.annual_report
    return "" if report.received_at is None else _("Filed late") if report.is_late else _("Filed on time")


class ReportList(ListPage):
    roles = PARTIES - REGULATORS
    title = _("Annual reports")
    intro = _("Open cases come first, those with the fewest days left at the top.")
    empty = _("There is no report yet. Each agent's opens on 1 January, or it can be opened here for any year.")
    filterset_class = ReportFilter
    search_fields = ("number", "organisation__name", "organisation__short_name")
    links = {"audits:open": _("Open a report")}

    def get_queryset(self) -> QuerySet[Case]:
        cases = with_next_due(filings_for(self.viewer).filter(procedure=PROCEDURE), self.viewer)
        order = ("is_closed", F("due_at").asc(nulls_last=True), "-annual_report__year", "pk")
        return cases.select_related("annual_report").order_by(*order)

    def get_columns(self) -> Sequence[Column]:
        number, _matter, *rest = CASE_COLUMNS
        filing = Column(
            "filing", _("Filing"), _timeliness, tone=lambda case: "warn" if case.annual_report.is_late else ""
        )
        columns = (number, Column("annual_report__year", _("Year"), sort=True), *rest, filing)
        return (*columns, ASSIGNEE_COLUMN) if self.viewer.is_operator else columns


class OpenReportPage(CheckedPage):
    roles = STAFF | AGENTS
    form_class = OpenReportForm
    title = submit_label = _("Open a report")
    intro = _("There is one report for each agent and year. If it is open already, you are taken to it.")
    done_message = ""
    back_route = "audits:reports"

    def save(self, form: OpenReportForm) -> str:
        return open_report(**form.cleaned_data, actor=self.viewer).get_absolute_url()


class FactorFilter(django_filters.FilterSet):
    on = django_filters.DateFilter(label=_("In force on"), method="in_force_on")

    class Meta:
        model = OmFactor
        fields = ["year", "technology", "basis"]

    def in_force_on(self, factors: QuerySet[OmFactor], _name: str, day: date) -> QuerySet[OmFactor]:
        return factors.filter(pk__in=[factor.pk for factor in factors_in_force(day).values() if factor.pk])


class FactorList(ListPage):
    roles = STAFF | AGENTS
    title = _("Decisions on O&M factors")
    intro = _("Every factor that was decided or notified, with its basis and the days that it governs.")
    links = {"audits:governing": _("What governs each unit")}
    empty = _("No factor has been decided yet. Each annual report ends in one for each unit.")
    filterset_class = FactorFilter
    search_fields = (
        "unit__code",
        "unit__plant__name",
        "unit__plant__organisation__name",
        "case__number",
        "origin__reference",
    )
    columns = (
        Column("unit__plant__organisation__short_name", _("Agent"), sort=True),
        IN_FORCE_COLUMNS[0],
        Column("technology", _("Technology"), sort=True),
        Column("year", _("Year reported"), sort=True),
        *IN_FORCE_COLUMNS[1:-1],
        Column(
            "case__number", _("Case"), approval_of, link=lambda factor: factor.case and factor.case.get_absolute_url()
        ),
    )

    def get_queryset(self) -> QuerySet[OmFactor]:
        return factors_for(self.viewer).order_by("-year", "unit__plant__name", "unit__code", "-pk")


class EfficientCostFilter(django_filters.FilterSet):
    class Meta:
        model = EfficientCost
        fields = ["technology", "concept"]


def _doubts(cost: EfficientCost) -> list[str]:
    return [str(finding.message) for finding in as_findings(cost.queries())]


class EfficientCostList(ListPage):
    roles = STAFF | AGENTS | REGULATORS
    title = _("Efficient costs")
    intro = _("The CND's reference for each technology, used when no other agent has an accepted value.")
    empty = _("No efficient cost has been recorded. A supervisor records each one, with its date and its source.")
    filterset_class = EfficientCostFilter
    columns = (
        Column("technology", _("Technology"), sort=True),
        Column("concept", _("Cost"), sort=True),
        Column("figure", _("Value"), places=4),
        Column("figure__unit", _("Unit of measure")),
        Column("first_day", _("In force from"), sort=True),
        Column("source", _("Source"), lambda cost: " ".join([cost.cited, *_doubts(cost)])),
        Column("recorded_at", _("Recorded"), sort=True),
    )
    links = {"audits:add_efficient_cost": _("Record an efficient cost")}

    def get_queryset(self) -> QuerySet[EfficientCost]:
        return EfficientCost.objects.select_related("origin")


class EfficientCostPage(CheckedPage):
    roles = SUPERVISORS
    form_class = EfficientCostForm
    title = _("Record an efficient cost")
    intro = _("It cannot be edited afterwards. To correct it, record another for the same day.")
    back_route = "audits:efficient_costs"

    def save(self, form: EfficientCostForm) -> str:
        record_efficient_cost(self.viewer, **form.cleaned_data)
        return self.back_url()
