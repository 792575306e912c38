from typing import Any

from django.utils import timezone
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.exceptions import ValidationError
from rest_framework.request import Request
from rest_framework.response import Response

from audits.forms.desk import YearForm, last_year
from audits.selectors.season import Season
from casework.api.desk import LoadSerializer
from casework.api.serializers import FindingSerializer
from portal.api.serializers import Exact
from portal.api.views import Endpoint
from registry.roles import STAFF


class AgentStandingSerializer(serializers.Serializer[Any]):
    agent = serializers.IntegerField(source="agent.pk")
    name = serializers.CharField(source="agent.name")
    case = serializers.IntegerField(source="case.pk", allow_null=True)
    state = serializers.CharField(source="case.state", allow_null=True)
    received_at = serializers.DateTimeField(allow_null=True)
    is_late = serializers.BooleanField()
    due_at = serializers.DateTimeField(allow_null=True)
    findings = serializers.IntegerField()
    largest = Exact(allow_null=True)


class CheckTotalSerializer(serializers.Serializer[Any]):
    code = serializers.CharField()
    count = serializers.IntegerField()
    total = Exact()


class FactorSpreadSerializer(serializers.Serializer[Any]):
    technology = serializers.CharField()
    year = serializers.IntegerField()
    units = serializers.IntegerField()
    lowest = Exact()
    median = Exact()
    highest = Exact()


class ReportSeasonSerializer(serializers.Serializer[Any]):
    year = serializers.IntegerField()
    due_at = serializers.DateTimeField()
    counts = serializers.DictField(child=serializers.IntegerField())
    standings = AgentStandingSerializer(many=True)
    loads = LoadSerializer(many=True)
    largest_findings = FindingSerializer(many=True)
    by_check = CheckTotalSerializer(many=True)
    factors = FactorSpreadSerializer(many=True)


class SeasonSummary(Endpoint):
    """A year's annual reports across the market."""

    roles = STAFF

    @extend_schema(
        parameters=[OpenApiParameter("year", int, description="The year reported. Last year unless given.")],
        responses=ReportSeasonSerializer,
    )
    def get(self, request: Request) -> Response:
        form = YearForm({"year": request.GET.get("year", last_year())}, viewer=self.viewer)
        if not form.is_valid():
            raise ValidationError({"year": list(map(str, form.errors["year"]))})
        return Response(ReportSeasonSerializer(Season(self.viewer, form.cleaned_data["year"], timezone.now())).data)
