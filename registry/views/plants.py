from collections.abc import Callable
from datetime import date
from typing import Any

import django_filters
from django.db.models import Count, QuerySet
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from figures.markets import Market
from portal.lists import ListPage
from portal.pages import TemplatePage
from portal.tables import Column, Table, to_own_page
from registry import selectors
from registry.forms.plants import ConfigurationForm, PlantForm, UnitForm
from registry.history import fleet_of
from registry.models import Configuration, Fuel, Plant, Unit, User
from registry.roles import AGENTS, REGISTRARS
from registry.services.plants import discard_unit
from registry.views.base import DeletePage, OnRow, RecordPage

UNIT_PANELS: list[Callable[[Unit, User], dict[str, Any] | None]] = []
"""What the apps above add to a unit's page. Each gives its `template` and that template's values."""
UNIT_COLUMNS = (
    Column("code", _("Code"), sort=True, link=to_own_page),
    Column("technology", _("Technology"), sort=True),
    Column("capacity_mw", _("Capacity (MW)"), places=2),
    Column("fuel__name", _("Base fuel"), sort=True),
    Column("is_group", _("Joint generating group"), sort=True),
    Column("group__code", _("Member of the group"), sort=True),
    Column("in_service_on", _("In service since"), sort=True),
    Column("retired_on", _("Retired on"), sort=True),
)
CONFIGURATION_COLUMNS = (
    Column("name", _("Name"), link=lambda row: reverse("registry:configuration-change", args=[row.pk])),
    Column("capacity_mw", _("Capacity (MW)"), places=2),
)


class OfPlants(OnRow):
    roles = REGISTRARS | AGENTS
    market = Market.PANAMA


class OnPlant(OfPlants):
    list_url_name = "registry:plants"

    def rows(self) -> QuerySet[Plant]:
        return selectors.plants_for(self.viewer)


class PlantList(OnPlant, ListPage):
    title = _("Plants")
    empty = _("Add a plant, and then its units.")
    search_fields = ("name", "location", "organisation__name")
    columns = (
        Column("name", _("Plant"), sort=True, link=to_own_page),
        Column("organisation__name", _("Agent"), sort=True),
        Column("location", _("Location"), sort=True),
        Column("unit_count", _("Units and groups"), places=0, sort=True),
    )
    links = {"registry:plant-add": _("Add a plant")}

    def get_queryset(self) -> QuerySet[Plant]:
        return self.rows().annotate(unit_count=Count("units")).order_by("name", "pk")


class PlantPage(OnPlant, TemplatePage):
    template_name = "registry/plant.html"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        is_registrar = self.viewer.role in REGISTRARS
        bought = [Column("continues_from", _("Held since"))] if self.row.units.exclude(predecessor=None) else []
        units = Table(
            (*UNIT_COLUMNS, *bought), self.row.units.select_related("fuel", "group"), _("Add the plant's first unit.")
        )
        return super().get_context_data(**kwargs) | {"plant": self.row, "units": units, "is_registrar": is_registrar}


class PlantFormPage(OnPlant, RecordPage):
    form_class = PlantForm
    add_title = _("Add a plant")
    delete_url_name = "registry:plant-delete"


class DeletePlant(OnPlant, DeletePage):
    pass


class OnUnit(OfPlants):
    list_url_name = "registry:units"

    def rows(self) -> QuerySet[Unit]:
        return selectors.units_for(self.viewer).select_related("group")


class UnitFilter(django_filters.FilterSet):
    plant = django_filters.ModelChoiceFilter(queryset=lambda request: selectors.plants_for(request.user))

    class Meta:
        model = Unit
        fields = ["plant", "technology"]


class UnitList(OnUnit, ListPage):
    title = _("Units and groups")
    empty = _("Add a plant, and then its units.")
    filterset_class = UnitFilter
    search_fields = ("code", "plant__name", "plant__organisation__name")
    columns = (
        Column("plant__organisation__short_name", _("Agent"), sort=True),
        Column("plant__name", _("Plant"), sort=True),
        *UNIT_COLUMNS,
    )
    links = {"registry:unit-add": _("Add a unit or group")}

    def get_queryset(self) -> QuerySet[Unit]:
        return self.rows()


class UnitPage(OnUnit, TemplatePage):
    template_name = "registry/unit.html"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        unit = self.row
        return super().get_context_data(**kwargs) | {
            "unit": unit,
            "panels": [panel for source in UNIT_PANELS if (panel := source(unit, self.viewer))],
            "periods": _periods_table(unit),
            "is_registrar": self.viewer.role in REGISTRARS,
            "members": Table(UNIT_COLUMNS, unit.members.select_related("fuel", "group"), _("Add the group's members.")),
            "configurations": Table(CONFIGURATION_COLUMNS, unit.configurations.all(), _("It runs in one way only.")),
        }


def _periods_table(unit: Unit) -> Table | None:
    periods = fleet_of([unit]).periods(unit.pk)
    if len(periods) < 2:
        return None
    fuels, groups = Fuel.objects.in_bulk(), unit.plant.units.in_bulk()
    columns = (
        Column("first_day", _("From")),
        Column("last_day", _("Until"), lambda period: None if period.last_day == date.max else period.last_day),
        Column("unit__code", _("Code")),
        Column("unit__capacity_mw", _("Capacity (MW)"), places=2),
        Column("fuel", _("Base fuel"), lambda period: fuels.get(period.unit.fuel_id)),
        Column("group", _("Member of the group"), lambda it: it.unit.group_id and groups[it.unit.group_id].code),
    )
    return Table(columns, periods[::-1])


class UnitFormPage(OnUnit, RecordPage):
    form_class = UnitForm
    add_title = _("Add a unit or group")
    delete_url_name = "registry:unit-delete"


class DeleteUnit(OnUnit, DeletePage):
    def confirm(self) -> None:
        discard_unit(self.row, self.viewer)


class OnConfiguration(OfPlants):
    list_url_name = "registry:units"

    def rows(self) -> QuerySet[Configuration]:
        return selectors.configurations_for(self.viewer)

    def url_of(self, row: Configuration | None) -> str:
        return super().url_of(row.unit if row else None)


class ConfigurationFormPage(OnConfiguration, RecordPage):
    form_class = ConfigurationForm
    add_title = _("Add a configuration")
    delete_url_name = "registry:configuration-delete"


class DeleteConfiguration(OnConfiguration, DeletePage):
    pass
