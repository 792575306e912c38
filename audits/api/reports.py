"""Reading annual reports. Their acts are under `/cases/{id}/annual_report/`."""

from typing import Any

from django.db.models import QuerySet
from django.http import Http404
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.decorators import action
from rest_framework.exceptions import PermissionDenied, ValidationError
from rest_framework.request import Request
from rest_framework.response import Response

from audits.api import serializers
from audits.display.reports import fallback_previews, proposed_figure
from audits.forms.efficient_costs import EfficientCostForm
from audits.selectors.disputes import corrected_audits, current_audit, last_proposals
from audits.selectors.escalation import before_the_regulator
from audits.selectors.versions import differences, ledger_changes
from audits.states import State
from audits.views.lists import FactorFilter
from casework.models import Case, Version
from casework.selectors import cases_for
from declarations.api.annual import AnnualVersionSerializer, version_data
from declarations.forms.drafts import OpenReportForm
from declarations.forms.ledger import LINE_SEARCH_FIELDS, LineFilter
from declarations.models import AnnualReport, EfficientCost
from declarations.selectors.annual import chosen_version, reporting_units, reports_for, visible_versions
from declarations.selectors.factors import factors_for
from declarations.selectors.unit_reviews import reviewed_lines, unit_reviews
from declarations.services.annual.opening import PROCEDURE, open_report
from declarations.services.factors import record_efficient_cost
from portal.api.views import CreateViewSet, Endpoint, ReadViewSet
from portal.lists import searched
from portal.locale import today
from registry.models import User
from registry.roles import AGENTS, PARTIES, REGULATORS, STAFF, SUPERVISORS

_VERSION = OpenApiParameter("version", int, description="Its number. The last one filed unless given.")
_LINE_FILTERS = [OpenApiParameter(name, str) for name in (*LineFilter.base_filters, "q") if name != "version"]


class AnnualReports(CreateViewSet):
    """An agent's report on a year. Creating one that exists returns it."""

    roles = PARTIES - REGULATORS
    write_roles = STAFF | AGENTS
    serializer_class = serializers.AnnualReportSerializer
    form_class = OpenReportForm
    filterset_fields = ["agent", "year", "edition"]

    def visible(self) -> QuerySet[Any]:
        return reports_for(self.viewer)

    def save(self, form: OpenReportForm) -> AnnualReport:
        return open_report(**form.cleaned_data, actor=self.viewer)

    def _version(self) -> Version:
        versions = visible_versions(self.get_object().case, self.viewer)
        if version := chosen_version(versions, self.request.query_params.get("version", "")):
            return version
        raise Http404

    @extend_schema(responses=AnnualVersionSerializer(many=True), filters=False)
    @action(["get"], detail=True, pagination_class=None)
    def versions(self, request: Request, pk: str) -> Response:
        """Each version with its declared and recomputed figures, the oldest first."""
        report = self.get_object()
        return Response([version_data(report, version) for version in visible_versions(report.case, self.viewer)])

    @extend_schema(
        parameters=[_VERSION, *_LINE_FILTERS], responses=serializers.LedgerLineSerializer(many=True), filters=False
    )
    @action(["get"], detail=True)
    def lines(self, request: Request, pk: str) -> Response:
        """The ledger. `q` searches its texts."""
        filters = LineFilter(request.query_params, reviewed_lines(unit_reviews(self._version())))
        if not filters.is_valid():
            raise ValidationError(filters.errors)
        page = self.paginate_queryset(searched(filters.qs, LINE_SEARCH_FIELDS, request.query_params.get("q", "")))
        return self.get_paginated_response(serializers.LedgerLineSerializer(page, many=True).data)

    @extend_schema(parameters=[_VERSION], responses=serializers.VersionChangesSerializer)
    @action(["get"], detail=True)
    def changes(self, request: Request, pk: str) -> Response:
        """How a version differs from the one before. The first has none."""
        version = self._version()
        found = (differences(version), ledger_changes(version)) if version.previous_id else ([], [])
        return Response(serializers.VersionChangesSerializer({"differences": found[0], "lines": found[1]}).data)

    @extend_schema(responses=serializers.DisputeSerializer)
    @action(["get"], detail=True)
    def dispute(self, request: Request, pk: str) -> Response:
        """The audit with its 5% test, and what was last proposed."""
        case = self.get_object().case
        proposals = _proposals(case, self.viewer) if self.viewer.role in STAFF | AGENTS else []
        found = {"audit": current_audit(case), "corrected": corrected_audits(case), "proposals": proposals}
        return Response(serializers.DisputeSerializer(found).data)

    @extend_schema(responses=serializers.FallbackSerializer(many=True), filters=False)
    @action(["get"], detail=True, pagination_class=None)
    def fallback(self, request: Request, pk: str) -> Response:
        """For the operator's staff: the fallback as it stands today, and how it is chosen."""
        report = self.get_object()
        if not self.viewer.is_operator:
            raise PermissionDenied
        technologies = [unit.technology for unit in reporting_units(report.agent, report.year).values()]
        return Response(
            serializers.FallbackSerializer(fallback_previews(report, technologies, today()), many=True).data
        )


def _proposals(case: Case, viewer: User) -> list[dict[str, Any]]:
    return [
        {
            "unit": it.result.unit_report.unit_id,
            "basis": it.basis,
            "trace": proposed_figure(it, viewer),
            "reward": it.reward,
        }
        for it in last_proposals(case)
    ]


class Escalation(Endpoint):
    roles = STAFF | REGULATORS

    @extend_schema(responses=serializers.EscalationSerializer)
    def get(self, request: Request, pk: int) -> Response:
        """What is before ASEP in a case that awaits its decision."""
        case = get_object_or_404(cases_for(self.viewer), pk=pk, procedure=PROCEDURE, state=State.ESCALATED)
        found = before_the_regulator(case, self.viewer) | {"proposals": _proposals(case, self.viewer)}
        return Response(serializers.EscalationSerializer(found).data)


class OmFactors(ReadViewSet):
    """Every decision on a unit's O&M factor. `on` keeps those in force on a day."""

    roles = STAFF | AGENTS
    serializer_class = serializers.OmFactorSerializer
    filterset_class = FactorFilter

    def visible(self) -> QuerySet[Any]:
        return factors_for(self.viewer)


class EfficientCosts(CreateViewSet):
    """The CND's efficient costs. The latest for a day governs."""

    roles = STAFF | AGENTS | REGULATORS
    write_roles = SUPERVISORS
    serializer_class = serializers.EfficientCostSerializer
    form_class = EfficientCostForm
    filterset_fields = ["technology", "concept"]

    def visible(self) -> QuerySet[Any]:
        return EfficientCost.objects.all()

    def save(self, form: EfficientCostForm) -> EfficientCost:
        return record_efficient_cost(self.viewer, **form.cleaned_data)
