"""Plants, units, fuels, the calendar and the editions."""

from typing import Any

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import status
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from figures.markets import Market
from portal.api.forms import form_schema, valid_form
from portal.api.views import EditViewSet, Endpoint, ReadViewSet
from registry import selectors
from registry.api import serializers
from registry.forms.calendar import CalendarOverrideForm, EditionPeriodForm
from registry.forms.plants import ConfigurationForm, FuelForm, PlantForm, UnitForm
from registry.forms.successions import ContinuationForm, RegroupingForm, SaleForm
from registry.history import fleet_of
from registry.models import EditionPeriod, Fuel
from registry.roles import AGENTS, EVERYONE, REGISTRARS, RULE_KEEPERS
from registry.services.plants import discard_unit
from registry.services.records import discard


class RecordViewSet(EditViewSet):
    def save(self, form: Any) -> Any:
        return form.commit()

    def discard(self, row: Any) -> None:
        discard(row, self.viewer)

    def destroy(self, request: Request, pk: str) -> Response:
        """Delete a row that nothing rests on."""
        self.discard(self.get_object())
        return Response(status=status.HTTP_204_NO_CONTENT)


class Plants(RecordViewSet):
    """An agent's own plants, or all of them for the operator."""

    roles = write_roles = REGISTRARS | AGENTS
    market = Market.PANAMA
    serializer_class, form_class = serializers.PlantSerializer, PlantForm
    filterset_fields = ["organisation"]

    def visible(self) -> QuerySet[Any]:
        return selectors.plants_for(self.viewer)


class Units(RecordViewSet):
    """Generating units and joint groups."""

    roles = write_roles = REGISTRARS | AGENTS
    market = Market.PANAMA
    serializer_class, form_class = serializers.UnitSerializer, UnitForm
    filterset_fields = ["plant", "code", "technology", "is_group", "group"]

    def visible(self) -> QuerySet[Any]:
        return selectors.units_for(self.viewer).prefetch_related("other_fuels")

    def discard(self, row: Any) -> None:
        discard_unit(row, self.viewer)

    @extend_schema(responses=serializers.UnitPeriodSerializer(many=True), filters=False)
    @action(["get"], detail=True, pagination_class=None)
    def periods(self, request: Request, pk: str) -> Response:
        """Its code, capacity, fuel and group over the time that this agent has it."""
        unit = self.get_object()
        return Response(serializers.UnitPeriodSerializer(fleet_of([unit]).periods(unit.pk), many=True).data)


class _Succession(Endpoint):
    write_roles = REGISTRARS
    market = Market.PANAMA

    def record(self, form_class: Any, rows: QuerySet[Any], pk: int) -> Any:
        return valid_form(form_class, self.request, instance=get_object_or_404(rows, pk=pk)).commit()

    def record_on_plant(self, form_class: Any, pk: int) -> Response:
        plant = self.record(form_class, selectors.plants_for(self.viewer), pk)
        return Response(serializers.UnitSerializer(plant.units.all(), many=True).data)


class Sale(_Succession):
    @extend_schema(request=form_schema(SaleForm), responses=serializers.UnitSerializer(many=True))
    def post(self, request: Request, pk: int) -> Response:
        """Record a sale of the plant's units. The answer lists the units of the buyer's plant."""
        return self.record_on_plant(SaleForm, pk)


class Regrouping(_Succession):
    @extend_schema(request=form_schema(RegroupingForm), responses=serializers.UnitSerializer(many=True))
    def post(self, request: Request, pk: int) -> Response:
        """Put the plant's units in a group, or take them out. The answer lists all its units."""
        return self.record_on_plant(RegroupingForm, pk)


class Continuation(_Succession):
    @extend_schema(request=form_schema(ContinuationForm), responses=serializers.UnitSerializer)
    def post(self, request: Request, pk: int) -> Response:
        """Record that a unit which was registered as new is an earlier one."""
        unit = self.record(ContinuationForm, selectors.units_for(self.viewer), pk)
        return Response(serializers.UnitSerializer(unit).data)


class Configurations(RecordViewSet):
    """The ways in which a unit can run."""

    roles = write_roles = REGISTRARS | AGENTS
    market = Market.PANAMA
    serializer_class, form_class = serializers.ConfigurationSerializer, ConfigurationForm
    filterset_fields = ["unit"]

    def visible(self) -> QuerySet[Any]:
        return selectors.configurations_for(self.viewer)


class Fuels(RecordViewSet):
    """The operator's list of fuels."""

    roles, write_roles = REGISTRARS | AGENTS, REGISTRARS
    market = Market.PANAMA
    serializer_class, form_class = serializers.FuelSerializer, FuelForm

    def visible(self) -> QuerySet[Any]:
        return Fuel.objects.all()


class Holidays(RecordViewSet):
    """The operator's exceptions to the national calendar."""

    roles, write_roles = EVERYONE, RULE_KEEPERS
    serializer_class, form_class = serializers.HolidaySerializer, CalendarOverrideForm

    def visible(self) -> QuerySet[Any]:
        return selectors.overrides_for(self.viewer)


class Editions(RecordViewSet):
    """Which edition of the methodology governs from each year."""

    roles, write_roles = EVERYONE, RULE_KEEPERS
    market = Market.PANAMA
    serializer_class, form_class = serializers.EditionPeriodSerializer, EditionPeriodForm

    def visible(self) -> QuerySet[Any]:
        return EditionPeriod.objects.all()


class Changes(ReadViewSet):
    """Who changed the registry, how and why."""

    roles = REGISTRARS | AGENTS
    serializer_class = serializers.ChangeSerializer
    filterset_fields = ["kind"]

    def visible(self) -> QuerySet[Any]:
        return selectors.changes_for(self.viewer)
