"""A version of an annual report, as the API gives it."""

from typing import Any

from rest_framework import serializers

from casework.models import Version
from declarations.models import AnnualReport, Backing, MaintenanceDone
from declarations.selectors.annual import files_of
from declarations.selectors.annual_content import fingerprint, missing_from
from declarations.selectors.books import books_of
from declarations.selectors.sharing import shares_of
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


class LedgerFileSerializer(serializers.Serializer[Any]):
    id = serializers.IntegerField()
    name = serializers.CharField()
    upload = serializers.IntegerField(source="upload_id")
    lines = serializers.IntegerField(source="line_count")
    amount = Exact()


class TieSerializer(serializers.Serializer[Any]):
    account = serializers.CharField()
    lines = serializers.IntegerField()
    in_ledger = Exact(help_text="The account's lines of the year, as filed and in every category.")
    in_books = Exact(allow_null=True, help_text="Null if the trial balance lacks the account.")
    cell = serializers.CharField(allow_null=True)
    difference = Exact()


class TrialBalanceSerializer(serializers.Serializer[Any]):
    upload = serializers.IntegerField(source="upload.pk")
    name = serializers.CharField(source="upload.document.name")
    agrees = serializers.BooleanField()
    accounts = TieSerializer(source="ties", many=True)
    not_compared = Translated(allow_null=True)


class UnitShareSerializer(serializers.Serializer[Any]):
    """A unit's part of the lines that it shares, as filed. Null while the key cannot split them."""

    unit = serializers.IntegerField(source="unit.unit_id")
    shared_by = serializers.CharField(source="pool.name")
    weight = Exact(allow_null=True, help_text="Its MWh, MW, hours or percentage.")
    share = Exact(allow_null=True, help_text="As a fraction.")
    eligible = Exact(allow_null=True)
    in_factor = Exact(allow_null=True)
    eligible_by_mwh = Exact(allow_null=True, help_text="What the default key would have given.")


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
    files = LedgerFileSerializer(many=True, help_text="Those that make its ledger.")
    trial_balance = TrialBalanceSerializer(allow_null=True)
    sharing_key = serializers.CharField(source="version.backing.sharing_key")
    shares = UnitShareSerializer(many=True)


def version_data(report: AnnualReport, version: Version) -> Any:
    is_draft = version.submitted_at is None
    missing = [message for _part, message in missing_from(version, report.methodology)] if is_draft else []
    reviews = unit_reviews(version)
    units = [review.row for review in reviews]
    data = {"version": version, "units": reviews, "missing": missing, "files": files_of(units).defer("findings")}
    data |= {"trial_balance": books_of(version, units), "shares": list(shares_of(units))}
    return AnnualVersionSerializer(data | {"fingerprint": fingerprint(version) if is_draft else ""}).data
