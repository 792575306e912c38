"""Accepted curves, with their start and stop figures, and performance factors."""

from typing import Any

from django.db.models import QuerySet
from rest_framework import serializers

from efficiency.formats.filings import Series
from efficiency.forms.fields import InForceFilter
from efficiency.forms.opening import NewFactorForm
from efficiency.models import Curve, FactorFiling, PerformanceFactor, StartStopFigure
from efficiency.selectors.contents import content_of
from efficiency.selectors.records import READERS, curves_for, factor_filings_for
from efficiency.services.factors import open_factor_filing
from portal.api.filters import ByIdFilterSet
from portal.api.serializers import ModelSerializer
from portal.api.views import CreateViewSet, ReadViewSet
from registry.roles import AGENTS


class StartStopFigureSerializer(ModelSerializer):
    class Meta:
        model = StartStopFigure
        fields = ["kind", "fuel_quantity", "fuel_unit", "auxiliary_mwh", "net_generation_mwh", "minutes"]


class PerformanceFactorSerializer(ModelSerializer):
    revoked_on = serializers.DateField(read_only=True, allow_null=True)

    class Meta:
        model = PerformanceFactor
        fields = ["case", "value", "measured_to", "valid_from", "revoked_on", "origin"]


class CurveSerializer(ModelSerializer):
    revoked_on = serializers.DateField(read_only=True, allow_null=True)
    test_due = serializers.DateField(read_only=True, allow_null=True)
    start_stop = StartStopFigureSerializer(many=True, read_only=True)
    factors = PerformanceFactorSerializer(many=True, read_only=True)

    class Meta:
        model = Curve
        fields = [
            *("id", "case", "unit", "configuration", "fuel", "basis", "valid_from", "tested_on", "test_due"),
            *("coefficients", "standard_error", "points", "start_stop", "factors", "revoked_on", "origin"),
        ]


class CurveFilter(ByIdFilterSet):
    in_force_on = InForceFilter()

    class Meta:
        model = Curve
        fields = ["case", "unit", "configuration", "fuel", "basis"]


class Curves(ReadViewSet):
    """Accepted curves: heat input in MMBtu/h against net MW, constant first."""

    roles = READERS
    serializer_class = CurveSerializer
    filterset_class = CurveFilter

    def visible(self) -> QuerySet[Any]:
        return curves_for(self.viewer).prefetch_related("start_stop", "factors__revocation")


class FactorFilingSerializer(ModelSerializer):
    number = serializers.CharField(source="case.number")
    state = serializers.CharField(source="case.state")
    filed = serializers.SerializerMethodField()
    approved = PerformanceFactorSerializer(read_only=True, allow_null=True)

    class Meta:
        model = FactorFiling
        fields = ["case", "number", "state", "curve", "filed", "approved"]

    def get_filed(self, filing: FactorFiling) -> dict[str, Any]:
        return dict(content_of(filing.case, Series.FACTOR, self.context["request"].user))


class Factors(CreateViewSet):
    """Cases that lead to a performance factor under the 2012 edition, known by their case's id."""

    roles = READERS
    write_roles = AGENTS
    form_class = NewFactorForm
    serializer_class = FactorFilingSerializer
    filterset_fields = ["curve"]

    def visible(self) -> QuerySet[Any]:
        return factor_filings_for(self.viewer)

    def save(self, form: NewFactorForm) -> FactorFiling:
        return open_factor_filing(self.viewer, **form.cleaned_data)
