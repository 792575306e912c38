"""Importing and exporting a market, and what it still lacks."""

from typing import Any

from django.db.models import QuerySet
from django.http import HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema, extend_schema_field
from rest_framework import serializers, status
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.reverse import reverse

from casework.api.serializers import JobSerializer
from casework.api.uploads import UploadProblemSerializer
from casework.models import Origin
from portal.api.forms import form_schema, valid_form
from portal.api.serializers import ModelSerializer, Translated
from portal.api.views import Endpoint, ReadViewSet
from portal.rehearsal import asides
from registry.roles import AGENTS, RULE_KEEPERS, STAFF, SUPERVISORS
from takeover.forms import ConfirmForm, WorkbookForm
from takeover.models import MarketFile
from takeover.rules.plan import Outcome
from takeover.selectors.imported import files_for, origins_for
from takeover.selectors.readiness import Readiness
from takeover.services.files import confirm_file, send_file
from takeover.views.files import ForImporters, workbook_download
from takeover.views.values import OriginFilter

_A_FILE = {(200, "*/*"): OpenApiTypes.BINARY}


@extend_schema_field({"type": "object", "additionalProperties": {"type": "integer"}})
class _CountsField(serializers.ReadOnlyField):
    def to_representation(self, value: Any) -> dict[str, int]:
        return dict(value.counts(Outcome(self.field_name or "")))


class ImportChangeSerializer(serializers.Serializer[Any]):
    sheet = serializers.CharField()
    outcome = serializers.CharField(help_text="`created` or `updated`.")
    cell = serializers.CharField()
    subject = serializers.CharField()
    detail = Translated()


class ImportFindingSerializer(serializers.Serializer[Any]):
    code = serializers.CharField()
    severity = serializers.CharField()
    cell = serializers.CharField(allow_null=True)
    subject = serializers.CharField()
    message = Translated()


class MarketFileSerializer(ModelSerializer):
    state = serializers.CharField(help_text=f"One of: {', '.join(MarketFile.State.values)}.")
    number = serializers.CharField(source="batch.number", allow_null=True)
    job = JobSerializer(source="running_job", allow_null=True)

    class Meta:
        model = MarketFile
        fields = ["id", "name", "state", "has_changed", "number", "sender", "sent_at", "upload", "job"]


class MarketPlanSerializer(MarketFileSerializer):
    created, updated, unchanged = (_CountsField(source="plan") for _outcome in Outcome)
    left = serializers.ListField(source="plan.left", child=serializers.CharField(), help_text="For another role.")
    problems = UploadProblemSerializer(source="plan.problems", many=True)
    findings = ImportFindingSerializer(source="plan.findings", many=True)
    changes = ImportChangeSerializer(source="plan.changes", many=True)
    digest = serializers.CharField(source="plan.digest")

    class Meta(MarketFileSerializer.Meta):
        fields = [
            *MarketFileSerializer.Meta.fields,
            *map(str, Outcome),
            "left",
            "problems",
            "findings",
            "changes",
            "digest",
        ]


class MarketImports(ForImporters, ReadViewSet):
    """Workbooks of the market. Each is checked first, and counts only once it is confirmed."""

    write_roles = RULE_KEEPERS

    def get_serializer_class(self) -> Any:
        return MarketFileSerializer if self.action == "list" else MarketPlanSerializer

    def visible(self) -> QuerySet[Any]:
        return files_for(self.viewer).defer("stored_plan")

    @extend_schema(request=form_schema(WorkbookForm), responses={202: MarketPlanSerializer})
    def create(self, request: Request) -> Response:
        """Start the dry run. Poll until `state` is `shown`, `refused` or `nothing_new`."""
        return self._accepted(send_file(self.viewer, **valid_form(WorkbookForm, request).cleaned_data))

    @extend_schema(request=form_schema(ConfirmForm), responses={202: MarketPlanSerializer})
    @action(["post"], detail=True)
    def confirm(self, request: Request, pk: str) -> Response:
        """Import what was shown. Poll until `state` is `imported`, or `has_changed` asks for another look."""
        sent = self.get_object()
        given = valid_form(ConfirmForm, request, sent=sent).cleaned_data
        confirm_file(sent, self.viewer, given["reason"] or asides().insist, given["digest"])
        return self._accepted(sent)

    def _accepted(self, sent: MarketFile) -> Response:
        headers = {"Location": reverse("api:market-import-detail", args=[sent.pk])}
        return Response(MarketPlanSerializer(sent).data, status.HTTP_202_ACCEPTED, headers=headers)


class BlankWorkbook(ForImporters, Endpoint):
    @extend_schema(parameters=[OpenApiParameter("sheet", str)], responses=_A_FILE)
    def get(self, request: Request) -> HttpResponse:
        """The blank workbook, or one `sheet` with a row begun for each unit that lacks it."""
        return workbook_download(self.viewer, request.query_params.get("sheet", ""))


class MarketExport(ForImporters, Endpoint):
    @extend_schema(responses=_A_FILE)
    def get(self, request: Request) -> HttpResponse:
        """The workbook with what Veedor holds. An administrator's has no figures."""
        return workbook_download(self.viewer, is_export=True)


class ImportedValueSerializer(ModelSerializer):
    unit = serializers.IntegerField(source="unit_number", allow_null=True)
    number = serializers.CharField(source="batch.number")
    imported_by = serializers.CharField(source="batch.actor_name", help_text="Empty for the server's command.")
    imported_at = serializers.DateTimeField(source="batch.at")
    document = serializers.IntegerField(source="batch.document_id", help_text="The file, which only staff can fetch.")
    is_replaced = serializers.BooleanField()

    class Meta:
        model = Origin
        fields = [
            *("id", "sheet", "subject", "agent", "unit", "values", "reference", "citation"),
            *("number", "imported_by", "imported_at", "document", "replaces", "is_replaced"),
        ]


class ImportedValues(ReadViewSet):
    """What was approved before Veedor, each with its source."""

    roles = STAFF | AGENTS
    serializer_class = ImportedValueSerializer
    filterset_class = OriginFilter

    def visible(self) -> QuerySet[Any]:
        return origins_for(self.viewer)


class LackSerializer(serializers.Serializer[Any]):
    code = serializers.CharField(help_text="The sheet that supplies it, or `declaration` or `report`.")
    name = Translated(source="label")
    address = serializers.CharField(help_text="The page on which to supply it.")
    is_covered = serializers.BooleanField(help_text="Something stands in for it, so it stops no publication.")


class UnitReadinessSerializer(serializers.Serializer[Any]):
    unit = serializers.IntegerField(source="unit.pk")
    is_ready = serializers.BooleanField()
    lacks = LackSerializer(many=True)


class ReadinessSerializer(serializers.Serializer[Any]):
    week = serializers.DateField()
    is_ready = serializers.BooleanField()
    market = LackSerializer(source="of_the_market", many=True)
    units = UnitReadinessSerializer(many=True)


class MarketReadiness(Endpoint):
    roles = SUPERVISORS

    @extend_schema(responses=ReadinessSerializer)
    def get(self, request: Request) -> Response:
        """What each unit lacks before the coming week can be published."""
        return Response(ReadinessSerializer(Readiness()).data)
