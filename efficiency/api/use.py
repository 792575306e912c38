"""Operating hours, major maintenance, and where they leave each unit."""

from collections.abc import Collection
from typing import Any

from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from efficiency.forms.use import HoursForm, MaintenanceForm, VoidForm
from efficiency.models import HoursReport, MajorMaintenance
from efficiency.rules.triggers import Trigger
from efficiency.selectors.records import READERS, hours_for, maintenance_for, tested_units_for
from efficiency.selectors.standing import standing_of
from efficiency.services import use
from portal.api.forms import form_schema, valid_form
from portal.api.serializers import Exact, ModelSerializer
from portal.api.views import CreateViewSet, ReadViewSet
from portal.locale import today
from registry.models import Unit
from registry.roles import STAFF
from registry.selectors import edition_for

_RECORD = ("recorded_at", "voided_at", "void_reason")


class HoursReportSerializer(ModelSerializer):
    class Meta:
        model = HoursReport
        fields = ["id", "unit", "first_day", "last_day", "hours", *_RECORD]


class MajorMaintenanceSerializer(ModelSerializer):
    class Meta:
        model = MajorMaintenance
        fields = ["id", "plant", "units", "plant_units", "finished_on", "description", *_RECORD]


class _Entries(CreateViewSet):
    roles: Collection[str] = READERS
    write_roles: Collection[str] = READERS

    @extend_schema(request=form_schema(VoidForm))
    @action(["post"], detail=True, write_roles=STAFF)
    def void(self, request: Request, pk: str) -> Response:
        """It stays on record and stops counting."""
        entry = self.get_object()
        use.void_entry(self.viewer, entry, valid_form(VoidForm, request).cleaned_data["reason"])
        return self.retrieve(request)


class Hours(_Entries):
    """The hours that a unit ran in a period. A report for the same days replaces the earlier one."""

    form_class = HoursForm
    serializer_class = HoursReportSerializer
    filterset_fields = ["unit"]

    def visible(self) -> QuerySet[Any]:
        return hours_for(self.viewer)

    def save(self, form: HoursForm) -> HoursReport:
        return use.report_hours(self.viewer, **form.cleaned_data)


class Maintenance(_Entries):
    """Major maintenance of a plant, or of some of its units."""

    form_class = MaintenanceForm
    serializer_class = MajorMaintenanceSerializer
    filterset_fields = ["plant"]

    def visible(self) -> QuerySet[Any]:
        return maintenance_for(self.viewer)

    def save(self, form: MaintenanceForm) -> MajorMaintenance:
        return use.record_maintenance(self.viewer, **form.cleaned_data)


class RetestTriggerSerializer(serializers.Serializer[Any]):
    cause = serializers.CharField()
    article = serializers.SerializerMethodField()
    day = serializers.DateField(help_text="When it arose, or is expected to.")
    forecast = serializers.BooleanField()

    def get_article(self, trigger: Trigger) -> str:
        return trigger.cause.article_in(edition_for(today().year))


class RetestStandingSerializer(serializers.Serializer[Any]):
    status = serializers.CharField()
    since = serializers.DateField(source="usage.since", allow_null=True)
    hours = Exact(source="usage.hours", allow_null=True)
    hours_limit = Exact(allow_null=True)
    hours_a_day = Exact(source="usage.pace", allow_null=True)
    unreported_days = serializers.IntegerField()
    due = serializers.DateField(allow_null=True)
    expected = serializers.DateField(allow_null=True)
    triggers = RetestTriggerSerializer(many=True)


class TestedUnitSerializer(ModelSerializer):
    standing = serializers.SerializerMethodField()

    class Meta:
        model = Unit
        fields = ["id", "plant", "code", "technology", "capacity_mw", "standing"]

    @extend_schema_field(RetestStandingSerializer)
    def get_standing(self, unit: Unit) -> Any:
        return RetestStandingSerializer(standing_of(unit, today())).data


class Units(ReadViewSet):
    """Where each unit stands against the triggers of a new test or performance factor."""

    roles = READERS
    serializer_class = TestedUnitSerializer
    filterset_fields = ["plant"]

    def visible(self) -> QuerySet[Any]:
        return tested_units_for(self.viewer)
