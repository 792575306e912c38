from datetime import date
from typing import Any

import django_filters.rest_framework
from django.db.models import QuerySet
from django.http import Http404, HttpResponseBase
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema, extend_schema_field
from rest_framework import serializers, status
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from casework.api.serializers import JobSerializer
from declarations.api.base import LineNameSerializer, PointCostSerializer, RuleFindingSerializer
from declarations.display.costs import costs_file
from declarations.formats.costs import costs_json
from declarations.forms.dispatch import MarginalCostForm, PublishForm
from declarations.models import ExpectedMarginalCost, Publication, SettledEvent
from declarations.rules.costs_in_force import CostBasis, LineCosts
from declarations.selectors import dispatch
from declarations.services.dispatch import publish_week, request_print, set_expected_marginal_cost
from declarations.views.base import ForBoth, ForStaff
from figures.numbers import plain
from portal.api.forms import form_schema, valid_form
from portal.api.serializers import Exact, ModelSerializer, Traced
from portal.api.views import CreateViewSet, Endpoint, ReadViewSet
from portal.exports import attachment
from registry.roles import STAFF

_TRACES = OpenApiParameter("traces", bool, description="Add each figure's formula, article, inputs and source.")
_FILE = {(200, "*/*"): OpenApiTypes.BINARY}


class LineCostsSerializer(serializers.Serializer[Any]):
    line = LineNameSerializer()
    technology = serializers.CharField()
    basis = serializers.CharField(help_text=f"One of: {', '.join(CostBasis)}.")
    carried_from = serializers.DateField(allow_null=True, help_text="The week whose declaration is carried forward.")
    days = serializers.ListField(
        child=serializers.DateField(), allow_null=True, help_text="The first and last, if not the whole week."
    )
    points = PointCostSerializer(many=True)
    no_load_cost = Exact(source="no_load.value", allow_null=True)
    manoeuvres = serializers.SerializerMethodField(help_text="The `cost` and `basis` of each kind of start and stop.")
    findings = RuleFindingSerializer(many=True)
    weekly_case = serializers.IntegerField(source="weekly_case_id", allow_null=True)
    om_case = serializers.IntegerField(source="om_case_id", allow_null=True)
    traces = serializers.SerializerMethodField()

    def get_manoeuvres(self, costs: LineCosts) -> dict[str, dict[str, str | None]]:
        bases = costs.manoeuvre_bases
        return {kind.value: {"cost": plain(it.value), "basis": bases[kind]} for kind, it in costs.manoeuvres.items()}

    def get_traces(self, costs: LineCosts) -> dict[str, Any] | None:
        if self.context["request"].query_params.get("traces") not in ("1", "true"):
            return None
        stored = costs_json(costs)
        return {key: stored[key] for key in ("items", "points", "no_load", "manoeuvres")}


class CostPublicationSerializer(ModelSerializer):
    id = serializers.IntegerField(source="pk")
    case = serializers.IntegerField(source="dispatch_week_id", help_text="The CND's case for the week.")
    week = serializers.DateField(source="dispatch_week.week")
    number = serializers.IntegerField(source="version.number")
    published_at = serializers.DateTimeField(source="version.submitted_at")
    digest = serializers.SerializerMethodField(help_text="For an agent, of its own lines.")

    class Meta:
        model = Publication
        fields = ["id", "case", "week", "number", "published_at", "digest"]

    def get_digest(self, publication: Publication) -> str:
        return dispatch.digest_for(publication, self.context["request"].user.employer)


class CostPublicationDetailSerializer(CostPublicationSerializer):
    lines = serializers.SerializerMethodField(help_text="In merit order. An agent gets its own.")

    class Meta(CostPublicationSerializer.Meta):
        fields = [*CostPublicationSerializer.Meta.fields, "lines"]

    @extend_schema_field(LineCostsSerializer(many=True))
    def get_lines(self, publication: Publication) -> Any:
        costs = dispatch.costs_of(publication, self.context["request"].user.employer)
        return LineCostsSerializer(costs, many=True, context=self.context).data


class CostsInForce(ForBoth, Endpoint):
    @extend_schema(parameters=[_TRACES], responses=CostPublicationDetailSerializer)
    def get(self, request: Request, week: date) -> Response:
        """The latest publication of the dispatch week that holds this day."""
        publication = dispatch.publication_of(dispatch.week_holding(week))
        if publication is None:
            raise Http404
        return Response(CostPublicationDetailSerializer(publication, context={"request": request}).data)


class Preview(ForStaff, Endpoint):
    @extend_schema(parameters=[_TRACES], responses=LineCostsSerializer(many=True))
    def get(self, request: Request, week: date) -> Response:
        """What would be published now."""
        costs = [line for _slot, line in dispatch.costs_as_of_now(dispatch.week_holding(week))]
        return Response(LineCostsSerializer(costs, many=True, context={"request": request}).data)


class Publish(ForStaff, Endpoint):
    write_roles = STAFF

    @extend_schema(request=form_schema(PublishForm), responses={201: CostPublicationDetailSerializer})
    def post(self, request: Request, week: date) -> Response:
        """Publish the week, or publish it again with a reason."""
        data = valid_form(PublishForm, request).cleaned_data
        publication = publish_week(self.viewer, dispatch.week_holding(week), **data)
        body = CostPublicationDetailSerializer(publication, context={"request": request}).data
        return Response(body, status.HTTP_201_CREATED)


class Publications(ForBoth, ReadViewSet):
    """Every publication of every week, exactly as it was published."""

    filterset_fields = ["dispatch_week__week"]

    def get_serializer_class(self) -> Any:
        return CostPublicationSerializer if self.action == "list" else CostPublicationDetailSerializer

    def visible(self) -> QuerySet[Any]:
        return dispatch.publications()

    @extend_schema(responses=_FILE)
    @action(["get"], detail=True)
    def xlsx(self, request: Request, pk: str) -> HttpResponseBase:
        return self._file("xlsx")

    @extend_schema(responses=_FILE)
    @action(["get"], detail=True)
    def csv(self, request: Request, pk: str) -> HttpResponseBase:
        return self._file("csv")

    @extend_schema(responses={**_FILE, 202: JobSerializer})
    @action(["get"], detail=True)
    def pdf(self, request: Request, pk: str) -> HttpResponseBase:
        """Answers 202, with the job, until a worker has made it."""
        publication = self.get_object()
        if made := publication.prints.filter(organisation=self.viewer.employer).first():
            return attachment(made.document.name, made.document.read())
        return Response(JobSerializer(request_print(publication, self.viewer)).data, status.HTTP_202_ACCEPTED)

    def _file(self, extension: str) -> HttpResponseBase:
        publication = self.get_object()
        return attachment(*costs_file(publication, dispatch.costs_of(publication, self.viewer.employer), extension))


class SettledEventSerializer(ModelSerializer):
    week = serializers.DateField(source="published.publication.dispatch_week.week")
    unit = serializers.IntegerField(source="published.unit_id")
    cost = Traced(source="cost_as_told", read_only=True)
    difference = Exact(allow_null=True, read_only=True, help_text="The amount less the earlier one.")

    class Meta:
        model = SettledEvent
        fields = ["id", "week", "unit", "line_name", "kind", "manoeuvre", "begins", "ends", "amount", "cost"]
        fields += ["earlier_amount", "difference"]


class SettledEventFilter(django_filters.rest_framework.FilterSet):
    week = django_filters.DateFilter("published__publication__dispatch_week__week")


class SettledEvents(ForBoth, ReadViewSet):
    """Real starts, stops and spells of banking, as each week's latest post-dispatch valued them."""

    serializer_class = SettledEventSerializer
    filterset_class = SettledEventFilter

    def visible(self) -> QuerySet[Any]:
        events = dispatch.settled_events_for(self.viewer).select_related("published__publication__dispatch_week")
        return events.defer("published__content")


class ExpectedMarginalCostSerializer(ModelSerializer):
    class Meta:
        model = ExpectedMarginalCost
        fields = ["id", "first_day", "value", "source", "recorded_at"]


class MarginalCosts(ForBoth, CreateViewSet):
    """The marginal cost that the CND expects, which values start and stop energy before dispatch."""

    write_roles = STAFF
    serializer_class = ExpectedMarginalCostSerializer
    form_class = MarginalCostForm

    def visible(self) -> QuerySet[Any]:
        return ExpectedMarginalCost.objects.all()

    def save(self, form: MarginalCostForm) -> ExpectedMarginalCost:
        return set_expected_marginal_cost(self.viewer, **form.cleaned_data)
