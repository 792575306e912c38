"""XM's files, and the days that they cover."""

from typing import Any

from django.db.models import QuerySet
from drf_spectacular.utils import OpenApiParameter, extend_schema, extend_schema_serializer
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from figures.calendars import ONE_DAY, add_months
from portal.api.serializers import ModelSerializer, Translated
from portal.api.views import CreateViewSet, Endpoint, ReadViewSet
from portal.locale import today
from registry.roles import STAFF
from surveillance import selectors
from surveillance.forms.files import DeliveryForm, MonthForm
from surveillance.models import DeliveredFile, Delivery, InputFile
from surveillance.selectors.coverage import daily_coverage
from surveillance.services.deliveries import receive
from surveillance.views.base import ForStaff


class XmProblemSerializer(serializers.Serializer[Any]):
    message = Translated()
    cell = serializers.CharField(allow_null=True)


class DeliveredFileSerializer(ModelSerializer):
    problems = XmProblemSerializer(source="all_problems", many=True)

    class Meta:
        model = DeliveredFile
        fields = ["path", "status", "stored", "note", "problems"]


class XmDeliverySerializer(ModelSerializer):
    state = serializers.CharField(source="job.state")
    percent = serializers.IntegerField(source="job.percent")
    files = DeliveredFileSerializer(many=True)

    class Meta:
        model = Delivery
        fields = ["id", "received_at", "sender", "year", "job", "state", "percent", "files"]


class InputFileSerializer(ModelSerializer):
    name = serializers.CharField(source="document.name")
    sha256 = serializers.CharField(source="document.sha256")
    is_replaced = serializers.BooleanField()

    class Meta:
        model = InputFile
        fields = ["id", "name", "kind", "day", "last_day", "version", "document", "sha256", "replaces", "is_replaced"]


class NeedSerializer(serializers.Serializer[Any]):
    code = serializers.CharField()
    day = serializers.DateField()
    presence = serializers.CharField(help_text="`present`, `substitute` or `missing`.")
    prescribed = serializers.CharField(allow_null=True)
    versions = serializers.ListField(child=serializers.CharField())


@extend_schema_serializer(component_name="BoardDay")  # Its released name, as `co/board/` is.
class DayCoverageSerializer(serializers.Serializer[Any]):
    day = serializers.DateField()
    files = serializers.DictField(
        child=serializers.ListField(child=serializers.CharField()),
        help_text="The versions at hand of each kind of file of this date. An empty text is a file with no version.",
    )
    can_be_tested = serializers.BooleanField()
    needs = NeedSerializer(many=True)


class Deliveries(ForStaff, CreateViewSet):
    """Send XM's files, or zips of them, as repeated `file` parts. Poll until `state` is `done`."""

    write_roles = STAFF
    form_class = DeliveryForm
    serializer_class = XmDeliverySerializer

    def visible(self) -> QuerySet[Any]:
        return selectors.deliveries().prefetch_related("files")

    def save(self, form: DeliveryForm) -> Delivery:
        return receive(**form.delivery())


class InputFiles(ForStaff, ReadViewSet):
    """Every stored file, replaced ones too. Its bytes are those of its `document`."""

    serializer_class = InputFileSerializer
    filterset_fields = {"kind": ["exact"], "version": ["exact"], "day": ["exact", "gte", "lte"]}

    def visible(self) -> QuerySet[Any]:
        return selectors.input_files()


class Coverage(ForStaff, Endpoint):
    @extend_schema(
        parameters=[OpenApiParameter("month", str, description="YYYY-MM. The current month unless given.")],
        responses=DayCoverageSerializer(many=True),
    )
    def get(self, request: Request) -> Response:
        """For each day of a month: the files at hand, and the state of every input that its tests need."""
        form = MonthForm(request.query_params, viewer=self.viewer)
        if not form.is_valid():
            raise serializers.ValidationError({"month": list(map(str, form.errors["month"]))})
        month = form.cleaned_data["month"] or today().replace(day=1)
        return Response(DayCoverageSerializer(daily_coverage(month, add_months(month, 1) - ONE_DAY), many=True).data)
