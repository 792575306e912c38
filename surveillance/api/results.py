"""Asking for tests, and reading their results."""

from typing import Any

from django.db.models import QuerySet
from django.http import HttpResponse
from django_filters import rest_framework as filters
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from portal.api.filters import IdFilter
from portal.api.views import CreateViewSet, ReadViewSet
from portal.exports import attachment
from registry.roles import STAFF
from surveillance import selectors
from surveillance.api import result_serializers as serializers
from surveillance.display.workbook import workbook_name, workbook_of
from surveillance.forms.runs import RangeForm, WhatIfForm
from surveillance.models import DayRun, ResourceResult, RunRequest, Standing
from surveillance.rules.names import name_key
from surveillance.selectors.disclosure import part_of
from surveillance.services import reporting
from surveillance.services.runs import request_tests, request_what_if
from surveillance.views.base import DayFilter, ForReaders, ForStaff, since_filter, until_filter


class TestRequests(ForStaff, CreateViewSet):
    """Test a day, rerun it or backfill a range. Poll until `state` is `done`, then read its `runs`."""

    write_roles = STAFF
    form_class: Any = RangeForm
    serializer_class = serializers.RunRequestSerializer

    def visible(self) -> QuerySet[Any]:
        return selectors.requests_with_runs().filter(scenario__isnull=True)

    def save(self, form: Any) -> RunRequest:
        return request_tests(self.viewer, **form.cleaned_data)


class WhatIfs(TestRequests):
    """A day with other demand, plants out or a merger. It never sends a notice."""

    form_class = WhatIfForm

    def visible(self) -> QuerySet[Any]:
        return selectors.requests_with_runs().filter(scenario__isnull=False)

    def save(self, form: WhatIfForm) -> RunRequest:
        return request_what_if(self.viewer, form.cleaned_data["day"], form.scenario())


class RunFilter(filters.FilterSet):
    day = DayFilter()
    since = since_filter("day")
    until = until_filter("day")
    latest = filters.BooleanFilter(method="only_latest", help_text="Only each day's last version.")

    class Meta:
        model = DayRun
        fields = ["day"]

    def only_latest(self, rows: QuerySet[Any], _name: str, wanted: bool) -> QuerySet[Any]:
        latest = selectors.latest_runs_for(self.request.user).values("pk")
        return rows.filter(**{"pk__in" if rows.model is DayRun else "run__in": latest}) if wanted else rows


class _RowFilter(RunFilter):
    day = DayFilter("run__day")
    since = since_filter("run__day")
    until = until_filter("run__day")
    run = IdFilter(min_value=0, max_value=2**63 - 1)
    name = filters.CharFilter(method="named")

    def named(self, rows: QuerySet[Any], _name: str, name: str) -> QuerySet[Any]:
        return rows.filter(key=name_key(name))


class StandingFilter(_RowFilter):
    class Meta:
        model = Standing
        fields = ["run"]


class ResultFilter(_RowFilter):
    class Meta:
        model = ResourceResult
        fields = ["run", "verdict"]


class Runs(ForReaders, ReadViewSet):
    """Each version of each day, and the what-ifs. Agents and the regulator read only those that were reported."""

    write_roles = STAFF
    filterset_class = RunFilter

    def get_serializer_class(self) -> Any:
        return serializers.RunSerializer if self.action == "list" else serializers.RunDetailSerializer

    def visible(self) -> QuerySet[Any]:
        return selectors.runs_for(self.viewer)

    @extend_schema(responses={(200, "*/*"): OpenApiTypes.BINARY})
    @action(["get"], detail=True)
    def workbook(self, request: Request, pk: str) -> HttpResponse:
        """The caller's part of the results and inputs."""
        part = part_of(self.get_object(), self.viewer.employer)
        return attachment(workbook_name(part), workbook_of(part))

    @extend_schema(request=None)
    @action(["post"], detail=True)
    def report(self, request: Request, pk: str) -> Response:
        """Send it to the regulator and to the agents concerned. A repeat changes nothing."""
        reporting.report(self.get_object(), self.viewer)
        return self.retrieve(request)


class Standings(ForReaders, ReadViewSet):
    """The IOR of each agent and parent in each hour."""

    serializer_class = serializers.StandingSerializer
    filterset_class = StandingFilter

    def visible(self) -> QuerySet[Any]:
        return selectors.standings_for(self.viewer).order_by("-run__day", "-run", "lowest", "name")


class ResourceResults(ForReaders, ReadViewSet):
    """Each offer against its reference. One result also has the trace of each reference."""

    filterset_class = ResultFilter

    def get_serializer_class(self) -> Any:
        return serializers.ResultSerializer if self.action == "list" else serializers.ResultDetailSerializer

    def visible(self) -> QuerySet[Any]:
        return selectors.results_for(self.viewer).order_by("-run__day", "-run", "verdict", "key", "configuration")
