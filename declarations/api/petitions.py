from typing import Any

from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from declarations.api.base import CASE_FIELDS, InCaseSerializer
from declarations.forms.petitions import CimForm, ClaimForm, MethodForm, NewUnitForm
from declarations.models import CimRequest, MethodRequest, NewUnitRequest, SpecialCaseClaim
from declarations.selectors.petitions import petitions_for
from declarations.selectors.special_cases import alternatives_of, claimed_factor
from declarations.services.new_units import request_first_factor
from declarations.services.petitions import request_cim, request_method
from declarations.services.special_cases import claim_special_case
from declarations.views.base import ForBoth
from declarations.views.special_cases import OfUnitYear
from portal.api.serializers import Traced, Translated
from portal.api.views import CreateViewSet, Endpoint
from registry.roles import AGENTS


class MethodRequestSerializer(InCaseSerializer):
    class Meta:
        model = MethodRequest
        fields = [*CASE_FIELDS, "method", "effective_on", "grounds"]


class CimRequestSerializer(InCaseSerializer):
    class Meta:
        model = CimRequest
        fields = [*CASE_FIELDS, "unit", "amount", "effective_on", "grounds"]


class NewUnitRequestSerializer(InCaseSerializer):
    class Meta:
        model = NewUnitRequest
        fields = [*CASE_FIELDS, "unit", "ground", "value", "grounds"]


class SpecialCaseClaimSerializer(InCaseSerializer):
    factor = serializers.SerializerMethodField(help_text="A peer's factor has no value until the CND approves it.")
    alternatives = serializers.SerializerMethodField()

    class Meta:
        model = SpecialCaseClaim
        fields = [*CASE_FIELDS, "unit", "year", "special_case", "ground", "factor", "alternatives", "grounds"]

    @extend_schema_field(Traced)
    def get_factor(self, claim: SpecialCaseClaim) -> dict[str, Any]:
        return claimed_factor(claim).to_json()

    @extend_schema_field(serializers.JSONField)
    def get_alternatives(self, claim: SpecialCaseClaim) -> list[dict[str, Any]]:
        return [figure.to_json() for figure in alternatives_of(claim, self.context["request"].user)]


class _Petitions(ForBoth, CreateViewSet):
    write_roles = AGENTS

    def visible(self) -> QuerySet[Any]:
        return petitions_for(self.viewer, self.get_serializer_class().Meta.model)  # type: ignore[attr-defined]


class MethodRequests(_Petitions):
    """Requests for a fuel valuation method, or for a change of it."""

    serializer_class = MethodRequestSerializer
    form_class = MethodForm

    def save(self, form: MethodForm) -> MethodRequest:
        return request_method(self.viewer, **form.cleaned_data)


class CimRequests(_Petitions):
    """Proposals of an incremental maintenance cost for each start."""

    serializer_class = CimRequestSerializer
    form_class = CimForm
    filterset_fields = ["unit"]

    def save(self, form: CimForm) -> CimRequest:
        return request_cim(self.viewer, **form.cleaned_data)


class NewUnitRequests(_Petitions):
    """Requests for a new unit's first O&M factor, on design data or expected costs."""

    serializer_class = NewUnitRequestSerializer
    form_class = NewUnitForm
    filterset_fields = ["unit"]

    def save(self, form: NewUnitForm) -> NewUnitRequest:
        return request_first_factor(self.viewer, **form.cleaned_data)


class Claims(_Petitions):
    """Claims of a special case (MCV.4.3)."""

    serializer_class = SpecialCaseClaimSerializer
    form_class = ClaimForm
    filterset_fields = ["unit", "year"]

    def save(self, form: ClaimForm) -> SpecialCaseClaim:
        return claim_special_case(self.viewer, **form.cleaned_data)


class ClaimableCaseSerializer(serializers.Serializer[Any]):
    special_case = serializers.CharField()
    is_mandatory = serializers.BooleanField()
    detected = Translated(allow_null=True, help_text="Why it applies. Null if it is neither shown nor ruled out.")
    factors = serializers.DictField(child=Traced(), help_text="By each permitted basis.")


class AssessmentEndpoint(OfUnitYear, Endpoint):
    @extend_schema(responses=ClaimableCaseSerializer(many=True))
    def get(self, request: Request, year: int, unit: int) -> Response:
        """The special cases that a unit's year does not rule out, with the factor on each permitted basis."""
        assessment = self.assessment
        cases = [
            {
                "special_case": case,
                "is_mandatory": case.is_mandatory,
                "detected": assessment.detected.get(case),
                "factors": assessment.factors(case),
            }
            for case in assessment.claimable
        ]
        return Response(ClaimableCaseSerializer(cases, many=True).data)
