"""Tests and curves from documents, with what the rules make of them."""

from typing import Any

from django.db.models import QuerySet
from django.http import HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from efficiency.display.workbook import workbook_response
from efficiency.forms.opening import NewStudyForm
from efficiency.models import Study
from efficiency.selectors.contents import StudyFile
from efficiency.selectors.records import READERS, studies_for
from efficiency.services.studies import open_study
from portal.api.serializers import Exact, ModelSerializer, Traced, Translated
from portal.api.views import CreateViewSet
from registry.roles import AGENTS


class StudySerializer(ModelSerializer):
    number = serializers.CharField(source="case.number")
    procedure = serializers.CharField(source="case.procedure")
    state = serializers.CharField(source="case.state")

    class Meta:
        model = Study
        fields = [
            *("case", "number", "procedure", "state", "unit", "configuration", "fuel", "basis", "edition"),
            *("first_day", "last_day", "repeat_by", "referred_on", "report"),
        ]


class EfficiencyCheckSerializer(serializers.Serializer[Any]):
    code = serializers.CharField()
    severity = serializers.CharField()
    article = serializers.CharField()
    message = Translated()
    cell = serializers.CharField(allow_null=True)
    subject = serializers.CharField()


class FiledSerializer(serializers.Serializer[Any]):
    protocol = serializers.JSONField()
    missing = EfficiencyCheckSerializer(many=True)
    schedule = serializers.JSONField()
    results = serializers.JSONField()
    proposal = serializers.JSONField()


class CandidateCurveSerializer(serializers.Serializer[Any]):
    degree = serializers.IntegerField()
    coefficients = serializers.ListField(child=Exact(), source="polynomial.coefficients", allow_null=True)
    standard_error = Exact(allow_null=True)
    largest_deviation = Exact(allow_null=True)
    admissible = serializers.BooleanField()
    flaws = serializers.ListField(child=serializers.CharField())


class TracedPointSerializer(serializers.Serializer[Any]):
    load = serializers.CharField()
    mw = Traced()
    heat_input = Traced()
    heat_rate = Traced(allow_null=True)
    specific_consumption = Traced(allow_null=True)
    fitted = Traced(allow_null=True)
    incremental = Traced(allow_null=True)
    deviation = Exact(allow_null=True)


class TrialMeanSerializer(serializers.Serializer[Any]):
    kind = serializers.CharField()
    fuel = Traced()
    auxiliary_mwh = Traced()
    net_generation_mwh = Traced()
    minutes = Traced()


class CurveFitSerializer(serializers.Serializer[Any]):
    degree = serializers.IntegerField(source="polynomial.degree", allow_null=True)
    coefficients = serializers.ListField(child=Exact(), source="polynomial.coefficients", allow_null=True)
    candidates = CandidateCurveSerializer(many=True, source="assessment.fit.candidates")
    points = TracedPointSerializer(many=True)
    start_stop = TrialMeanSerializer(many=True)
    findings = EfficiencyCheckSerializer(many=True, source="assessment.findings")


class Studies(CreateViewSet):
    """Cases that lead to a curve, known by their case's id. Creating one opens a draft."""

    roles = READERS
    write_roles = AGENTS
    form_class = NewStudyForm
    serializer_class = StudySerializer
    filterset_fields = ["unit", "fuel", "basis"]

    def visible(self) -> QuerySet[Any]:
        return studies_for(self.viewer)

    def save(self, form: NewStudyForm) -> Study:
        return open_study(self.viewer, **form.cleaned_data)

    def _file(self) -> StudyFile:
        return StudyFile(self.get_object().case, self.viewer)

    @extend_schema(responses=FiledSerializer)
    @action(["get"], detail=True)
    def filings(self, request: Request, pk: str) -> Response:
        """The latest protocol, schedule and results that you may see, and what the protocol lacks."""
        return Response(FiledSerializer(self._file()).data)

    @extend_schema(responses=CurveFitSerializer)
    @action(["get"], detail=True)
    def fit(self, request: Request, pk: str) -> Response:
        """The load points, candidates and findings. The curve is the CND's, or until then the one proposed."""
        return Response(CurveFitSerializer(self._file()).data)

    @extend_schema(responses={(200, "*/*"): OpenApiTypes.BINARY})
    @action(["get"], detail=True)
    def workbook(self, request: Request, pk: str) -> HttpResponse:
        """The blank readings workbook, with the protocol's load points."""
        return workbook_response(self._file())
