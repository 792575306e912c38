"""A version of an annual report, as the API gives it."""

from typing import Any

from rest_framework import serializers

from casework.models import Version
from declarations.models import AnnualReport, Backing, MaintenanceDone
from declarations.selectors.annual_content import fingerprint, missing_from
from declarations.selectors.unit_reviews import unit_reviews
from portal.api.serializers import Exact, ModelSerializer, Traced, Translated


class ExclusionSerializer(serializers.Serializer[Any]):
    treatment = serializers.CharField()
    category = serializers.CharField(allow_null=True)
    lines = serializers.IntegerField()
    amount = Exact()


class UnitFiguresSerializer(serializers.Serializer[Any]):
    """The recomputed figures count the reviewer's reclassifications, and `factor_as_filed` does not."""

    unit = serializers.IntegerField(source="row.unit_id")
    name = serializers.CharField(source="row.name")
    technology = serializers.CharField(source="row.technology")
    declared = Exact(source="row.declared", allow_null=True)
    declared_from = serializers.CharField(source="row.declared_from")
    generation = serializers.DictField(source="row.generation", child=Exact())
    mwh = Exact(source="reviewed.calculation.mwh")
    eligible = Exact(source="reviewed.calculation.eligible")
    excluded = Exact(source="reviewed.calculation.excluded")
    by_account = serializers.DictField(source="reviewed.calculation.by_account", child=Exact())
    by_month = serializers.DictField(source="reviewed.calculation.by_month", child=Exact())
    exclusions = ExclusionSerializer(source="reviewed.calculation.exclusions", many=True)
    factor = Exact(source="reviewed.calculation.factor", allow_null=True)
    factor_as_filed = Exact(source="filed.calculation.factor", allow_null=True)
    differs = serializers.BooleanField(source="reviewed.differs")
    trace = Traced(source="figure")


class MaintenanceDoneSerializer(ModelSerializer):
    class Meta:
        model = MaintenanceDone
        fields = ["id", "unit", "first_day", "last_day", "kind", "description"]


class BackingSerializer(ModelSerializer):
    class Meta:
        model = Backing
        fields = ["audit_firm", "opinion", "opinion_file", "fuel_audit_file", "support_file"]


class AnnualVersionSerializer(serializers.Serializer[Any]):
    id = serializers.IntegerField(source="version.pk")
    number = serializers.IntegerField(source="version.number")
    submitted_at = serializers.DateTimeField(source="version.submitted_at", allow_null=True)
    digest = serializers.CharField(source="version.digest")
    fingerprint = serializers.CharField(help_text="Of a draft. Send it as `seen` when certifying.")
    missing = serializers.ListField(child=Translated(), help_text="What keeps a draft from being certified.")
    units = UnitFiguresSerializer(many=True)
    maintenance = MaintenanceDoneSerializer(source="version.maintenance_done", many=True)
    backing = BackingSerializer(source="version.backing")


def version_data(report: AnnualReport, version: Version) -> Any:
    is_draft = version.submitted_at is None
    missing = [message for _part, message in missing_from(version, report.methodology)] if is_draft else []
    data = {"version": version, "units": unit_reviews(version), "missing": missing}
    return AnnualVersionSerializer(data | {"fingerprint": fingerprint(version) if is_draft else ""}).data
