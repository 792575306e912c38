"""The investigation of an annual report, trials, questions and the audit's sample."""

from functools import cached_property
from typing import Any

from django.http import Http404
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.exceptions import ValidationError
from rest_framework.request import Request
from rest_framework.response import Response

from audits.forms.desk import SampleForm
from audits.forms.trials import TrialForm
from audits.models import Answer, Question
from audits.rules.sampling import USUAL_SIZE
from audits.selectors.desk import Desk
from audits.selectors.questions import questions_of
from audits.selectors.review import current_version
from audits.selectors.sample import has_sample, samples_of
from casework.api.serializers import FindingSerializer
from casework.models import Case
from declarations.models import LedgerLine
from declarations.selectors.annual import reports_for
from portal.api.forms import form_schema, valid_form
from portal.api.serializers import Exact, ModelSerializer, Translated
from portal.api.views import Endpoint
from registry.roles import AUDITORS, PARTIES, REGULATORS, STAFF


class EffectSerializer(serializers.Serializer[Any]):
    factor_before = Exact()
    factor_after = Exact()
    change = Exact()
    overstated = Exact(help_text="Over a year's energy.")
    place_before = serializers.IntegerField(allow_null=True, help_text="In the merit order, from 1.")
    place_after = serializers.IntegerField(allow_null=True)


class UnitEffectSerializer(serializers.Serializer[Any]):
    unit = serializers.IntegerField(source="review.row.unit_id")
    name = serializers.CharField(source="review.row.name")
    lines = serializers.IntegerField()
    amount = Exact()
    effect = EffectSerializer(allow_null=True)


class RankedFindingSerializer(serializers.Serializer[Any]):
    finding = FindingSerializer()
    is_internal = serializers.BooleanField(source="finding.is_internal")
    rows = serializers.ListField(child=serializers.IntegerField(), help_text="Of the ledger: its evidence.")
    effect = EffectSerializer(allow_null=True)


class NotCheckedSerializer(serializers.Serializer[Any]):
    subject = serializers.CharField()
    reason = Translated()


class InvestigationSerializer(serializers.Serializer[Any]):
    version = serializers.IntegerField(source="version.number")
    job = serializers.IntegerField(source="run.job_id", allow_null=True)
    finished_at = serializers.DateTimeField(source="run.finished_at", allow_null=True)
    merit_week = serializers.DateField(source="run.merit_week", allow_null=True)
    not_checked = NotCheckedSerializer(source="run.not_checked", many=True, allow_null=True)
    lines_in_doubt = UnitEffectSerializer(many=True)
    findings = RankedFindingSerializer(many=True)


class AnswerSerializer(ModelSerializer):
    class Meta:
        model = Answer
        fields = ["text", "evidence", "given_at"]


class AskedQuestionSerializer(ModelSerializer):
    answers = AnswerSerializer(many=True, read_only=True)

    class Meta:
        model = Question
        fields = [
            *("id", "number", "finding", "message", "request", "subject", "cell", "article", "amount", "asked_at"),
            "answers",
        ]


class PickedLineSerializer(ModelSerializer):
    cell = serializers.CharField(read_only=True)

    class Meta:
        model = LedgerLine
        fields = ["id", "row", "cell", "day", "code", "amount", "description", "document", "supplier"]


class PickSerializer(serializers.Serializer[Any]):
    line = PickedLineSerializer()
    hits = serializers.IntegerField()
    share = Exact(allow_null=True, help_text="The unit's part of a shared line.")


class UnitSampleSerializer(serializers.Serializer[Any]):
    unit = serializers.IntegerField(source="unit.unit_id")
    name = serializers.CharField(source="unit.name")
    seed = serializers.CharField()
    size = serializers.IntegerField(source="sample.size")
    lines = serializers.IntegerField()
    population = Exact()
    interval = Exact()
    picks = PickSerializer(many=True)


class OnFiledReport(Endpoint):
    @cached_property
    def case(self) -> Case:
        return get_object_or_404(reports_for(self.viewer).exclude(received_at=None), pk=self.kwargs["pk"]).case


class InvestigationResult(OnFiledReport):
    """The last filed version's findings, the most money first. The act `investigate` runs the checks again."""

    roles = STAFF

    @extend_schema(responses=InvestigationSerializer)
    def get(self, request: Request, pk: int) -> Response:
        desk = Desk(current_version(self.case))
        findings = [
            {"finding": finding, "rows": desk.rows(finding), "effect": desk.effect(finding)}
            for finding in desk.findings.select_related("evidence")
        ]
        found = {"version": desk.version, "run": desk.investigation, "lines_in_doubt": desk.lines_in_doubt}
        return Response(InvestigationSerializer(found | {"findings": findings}).data)


class Trial(OnFiledReport):
    """What a reclassification would do. Nothing is saved: the act `reclassify_lines` does that."""

    write_roles = STAFF

    @extend_schema(request=form_schema(TrialForm), responses=UnitEffectSerializer(many=True))
    def post(self, request: Request, pk: int) -> Response:
        return Response(UnitEffectSerializer(valid_form(TrialForm, request, case=self.case).result(), many=True).data)


class Questions(OnFiledReport):
    """The findings put to the agent, with its answers. The act `answer_question` answers one."""

    roles = PARTIES - REGULATORS

    @extend_schema(responses=AskedQuestionSerializer(many=True))
    def get(self, request: Request, pk: int) -> Response:
        return Response(AskedQuestionSerializer(questions_of(self.case), many=True).data)


class Samples(OnFiledReport):
    """Each unit's monetary-unit sample, once an audit is due. The same size always gives the same lines."""

    roles = STAFF | AUDITORS

    @extend_schema(parameters=[OpenApiParameter("size", int)], responses=UnitSampleSerializer(many=True))
    def get(self, request: Request, pk: int) -> Response:
        if not has_sample(self.case, self.viewer):
            raise Http404
        form = SampleForm({"size": request.GET.get("size", USUAL_SIZE)}, viewer=self.viewer)
        if not form.is_valid():
            raise ValidationError({"size": list(map(str, form.errors["size"]))})
        return Response(UnitSampleSerializer(samples_of(self.case, form.cleaned_data["size"]), many=True).data)
