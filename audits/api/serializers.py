from typing import Any

from rest_framework import serializers

from audits.models import Audit, AuditResult
from casework.api.serializers import EventSerializer
from declarations.models import AnnualReport, EfficientCost, LedgerLine, OmFactor
from portal.api.serializers import Exact, ModelSerializer, Traced, Translated


class AnnualReportSerializer(ModelSerializer):
    id = serializers.IntegerField(source="pk", read_only=True, help_text="Also the id of its case.")
    number = serializers.CharField(source="case.number", read_only=True)
    state = serializers.CharField(source="case.state", read_only=True)
    due_on = serializers.DateField(read_only=True)
    is_late = serializers.BooleanField(read_only=True)

    class Meta:
        model = AnnualReport
        fields = [
            "id",
            "number",
            "agent",
            "year",
            "edition",
            "state",
            "due_on",
            "received_at",
            "is_late",
            "valid_from",
            "valid_to",
        ]


class LedgerLineSerializer(ModelSerializer):
    cell = serializers.CharField(read_only=True)
    file = serializers.IntegerField(source="ledger_id", read_only=True, help_text="Among its version's `files`.")
    units = serializers.ListField(
        source="unit_ids",
        child=serializers.IntegerField(),
        read_only=True,
        help_text="Its unit, or those that share it.",
    )
    reviewed_account = serializers.CharField(read_only=True)
    reviewed_category = serializers.CharField(read_only=True)
    reviewed_treatment = serializers.CharField(read_only=True)

    class Meta:
        model = LedgerLine
        fields = [
            *("id", "unit", "row", "cell", "day", "code", "account", "amount", "category", "treatment"),
            *("description", "document", "supplier", "reviewed_account", "reviewed_category", "reviewed_treatment"),
            *("file", "units"),
        ]


class VersionDifferenceSerializer(serializers.Serializer[Any]):
    unit = serializers.CharField()
    item = Translated(source="label")
    before = Translated(allow_null=True)
    after = Translated(allow_null=True)


class RuleLineSerializer(serializers.Serializer[Any]):
    unit = serializers.CharField()
    row = serializers.IntegerField()
    day = serializers.DateField()
    code = serializers.CharField()
    amount = Exact()
    category = serializers.CharField()
    description = serializers.CharField()
    document = serializers.CharField()
    supplier = serializers.CharField()


class LineChangeSerializer(serializers.Serializer[Any]):
    kind = serializers.CharField()
    cell = serializers.CharField()
    line = RuleLineSerializer()
    before = RuleLineSerializer(allow_null=True)
    effect = Exact(help_text="On the eligible expenses.")


class VersionChangesSerializer(serializers.Serializer[Any]):
    differences = VersionDifferenceSerializer(many=True)
    lines = LineChangeSerializer(many=True)


class AuditResultSerializer(ModelSerializer):
    unit = serializers.IntegerField(source="unit_report.unit_id", read_only=True)
    passes = serializers.BooleanField(source="comparison.passes", read_only=True)
    difference = Exact(source="comparison.difference", allow_null=True, help_text="As a fraction of the declared.")

    class Meta:
        model = AuditResult
        fields = ["unit", "declared", "audited", "tolerance", "difference", "passes", "by_account"]


class AuditSerializer(ModelSerializer):
    results = AuditResultSerializer(many=True, read_only=True)

    class Meta:
        model = Audit
        fields = ["auditor", "version", "ordered_at", "filed_at", "report", "results"]


class ProposalSerializer(serializers.Serializer[Any]):
    unit = serializers.IntegerField()
    basis = serializers.CharField()
    value = Exact(source="trace.value")
    trace = Traced()
    reward = Translated(allow_null=True, help_text="Set if it is above both the declared and the audited factor.")


class EscalationSerializer(serializers.Serializer[Any]):
    request = serializers.IntegerField(source="request.pk", help_text="The notice that asks for the No Objection.")
    proposals = ProposalSerializer(many=True)
    since = EventSerializer(many=True, help_text="What each side has added since.")


class DisputeSerializer(serializers.Serializer[Any]):
    audit = AuditSerializer(allow_null=True)
    corrected = AuditSerializer(many=True, help_text="The results that the auditor has since corrected.")
    proposals = ProposalSerializer(many=True, help_text="The last agreement or fallback that was proposed.")


class FallbackSerializer(serializers.Serializer[Any]):
    technology = serializers.CharField()
    value = Exact(source="figure.value", allow_null=True)
    trace = Traced(source="figure", help_text="Its inputs are the candidates, the lowest first.")
    pending = serializers.ListField(child=serializers.CharField(), help_text="Peers' cases that are still open.")


class OmFactorSerializer(ModelSerializer):
    starts_on = serializers.DateField(read_only=True, allow_null=True, help_text="Null if it never governs a day.")
    ends_on = serializers.DateField(read_only=True, allow_null=True)
    revoked_on = serializers.DateField(read_only=True, allow_null=True)

    class Meta:
        model = OmFactor
        fields = [
            "id",
            "case",
            "unit",
            "technology",
            "year",
            "value",
            "basis",
            "reason",
            "revoked_on",
            "starts_on",
            "ends_on",
            "decided_at",
            "figure",
            "origin",
        ]


class EfficientCostSerializer(ModelSerializer):
    class Meta:
        model = EfficientCost
        fields = ["id", "technology", "concept", "value", "first_day", "source", "recorded_at", "origin"]
