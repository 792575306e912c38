"""The factor that governs."""

from typing import Any

from django.shortcuts import get_object_or_404
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers, status
from rest_framework.exceptions import ValidationError
from rest_framework.request import Request
from rest_framework.response import Response

from declarations.display.governing import history_of
from declarations.forms.factors import FactorForm
from declarations.rules.fallback import FactorBasis
from declarations.rules.governing.facts import Reason
from declarations.selectors.governing import FactorRecord
from declarations.services.unit_files import decide_factor
from declarations.views.base import ForBoth
from declarations.views.factors import GoverningFilter, OfDay
from portal.api.forms import form_schema, valid_form
from portal.api.serializers import Exact, Traced
from portal.api.views import Endpoint
from registry.models import Unit
from registry.roles import SUPERVISORS
from registry.selectors import units_for


class GoverningSerializer(serializers.Serializer[Any]):
    unit = serializers.IntegerField(source="unit.pk")
    year = serializers.IntegerField(source="answer.year", help_text="The year reported, whose period holds the day.")
    value = Exact(source="answer.value", allow_null=True, help_text="Null if there is none, or it is not yet told.")
    basis = serializers.CharField(source="answer.basis", help_text=f"One of: {', '.join(FactorBasis)}.")
    reason = serializers.CharField(source="answer.reason", help_text=f"One of: {', '.join(Reason)}.")
    case = serializers.IntegerField(source="row.case_id", allow_null=True)
    origin = serializers.IntegerField(source="row.origin_id", allow_null=True, help_text="Among `imported-values`.")
    figure = Traced()
    warnings = serializers.ListField(
        child=serializers.CharField(), help_text="For staff, on a unit that is new to them."
    )


class GoverningSpanSerializer(GoverningSerializer):
    first_day = serializers.DateField()
    last_day = serializers.DateField()
    notice = serializers.IntegerField(source="letter.pk", allow_null=True)


class GoverningFactors(OfDay, Endpoint):
    @extend_schema(
        parameters=[OpenApiParameter("on", OpenApiTypes.DATE), OpenApiParameter("technology", str)],
        responses=GoverningSerializer(many=True),
    )
    def get(self, request: Request) -> Response:
        """The O&M factor that governs each unit in service, today or `on` a day, and why."""
        filters = GoverningFilter(request.query_params, self.units())
        if not filters.is_valid():
            raise ValidationError(filters.errors)
        return Response(GoverningSerializer([self.shown(unit) for unit in filters.qs], many=True).data)


class UnitFactors(ForBoth, Endpoint):
    write_roles = SUPERVISORS

    @extend_schema(responses=GoverningSpanSerializer(many=True))
    def get(self, request: Request, pk: int) -> Response:
        """What governs the unit over time, the latest first, each with its letter."""
        return Response(self._history(get_object_or_404(units_for(self.viewer), pk=pk)))

    @extend_schema(request=form_schema(FactorForm), responses={201: GoverningSpanSerializer(many=True)})
    def post(self, request: Request, pk: int) -> Response:
        """Decide the factor of a unit that has no approved one and no fallback."""
        unit = get_object_or_404(units_for(self.viewer), pk=pk)
        decide_factor(self.viewer, unit, **valid_form(FactorForm, request).cleaned_data)
        return Response(self._history(unit), status.HTTP_201_CREATED)

    def _history(self, unit: Unit) -> Any:
        return GoverningSpanSerializer(history_of(FactorRecord(), unit, self.viewer), many=True).data
