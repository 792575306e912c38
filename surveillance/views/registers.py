"""Agents, resources, units, CRO1 and the operator's choices."""

from collections.abc import Callable, Sequence
from typing import Any

import django_filters
from django.contrib import messages
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from portal.errors import Text
from portal.lists import ListPage
from portal.pages import FormPage, TemplatePage
from portal.tables import Column
from surveillance import selectors
from surveillance.forms.files import ListForm
from surveillance.forms.registers import AgentForm, ConfirmMatchesForm, Cro1Form, PolicyForm, ResourceForm, UnitForm
from surveillance.models import Agent, Cro1, Resource, Unit
from surveillance.rules.spot import PRICE_PLACES
from surveillance.services import registers
from surveillance.services.imports import LAYOUTS, Register, start_import
from surveillance.services.policy import set_policy
from surveillance.views.base import ForStaff

_PROPOSALS_AT_A_TIME = 500
_LEARNT = _("They appear here with the first OFEI. You can also import a list.")


def _edit_address(route: str) -> Callable[[Any], str]:
    return lambda row: reverse(f"surveillance:{route}", args=[row.pk])


def import_action(register: Register) -> tuple[Text, str]:
    return _("Import a list"), reverse(f"surveillance:import_{register}")


class AgentList(ForStaff, ListPage):
    title = _("Agents in OFEI")
    intro = _("Each name in OFEI belongs to an organisation, whose people the administrator invites.")
    empty = _LEARNT
    search_fields = ("name", "code", "organisation__name")
    columns = (
        Column("name", _("Name"), sort=True, link=_edit_address("agent")),
        Column("code", _("SIC code"), sort=True),
        Column("organisation__name", _("Organisation"), sort=True),
        Column("is_reachable", _("Receives notices"), sort=True, tone=lambda one: "" if one.is_reachable else "warn"),
    )

    def get_queryset(self) -> QuerySet[Agent]:
        return selectors.with_reach(selectors.agents_for(self.viewer))

    def actions(self) -> Sequence[tuple[Text, str]]:
        return import_action(Register.AGENTS), (_("Add an agent"), reverse("surveillance:new_agent"))


class ResourceFilter(django_filters.FilterSet):
    class Meta:
        model = Resource
        fields = ["agent", "is_thermal", "is_centrally_dispatched"]


class ResourceList(ForStaff, ListPage):
    title = _("Generation resources")
    intro = _("A resource is thermal when this list says so, or when OFEI declares its fuel.")
    empty = _LEARNT
    filterset_class = ResourceFilter
    search_fields = ("name", "key", "code")
    columns = (
        Column("name", _("Name"), sort=True, link=_edit_address("resource")),
        Column("code", _("SIC code"), sort=True),
        Column("agent__name", _("Agent"), sort=True),
        Column("is_thermal", _("Thermal"), sort=True),
        Column("fuel", _("Fuel"), sort=True),
        Column("is_centrally_dispatched", _("Centrally dispatched"), sort=True),
    )

    def get_queryset(self) -> QuerySet[Resource]:
        return selectors.resources_for(self.viewer)

    def actions(self) -> Sequence[tuple[Text, str]]:
        return import_action(Register.RESOURCES), (_("Add a resource"), reverse("surveillance:new_resource"))


class UnitFilter(django_filters.FilterSet):
    class Meta:
        model = Unit
        fields = ["agent", "ground"]


class UnitList(ForStaff, ListPage):
    template_name = "surveillance/units.html"
    title = _("Units of each resource")
    intro = _("OFEI does not say which units make a resource. A unit with no confirmed resource is its own.")
    empty = _LEARNT
    filterset_class = UnitFilter
    search_fields = ("name", "resource__name", "proposed__name")
    columns = (
        Column("name", _("Unit"), sort=True, link=_edit_address("unit")),
        Column("agent__name", _("Agent"), sort=True),
        Column("resource__name", _("Resource"), sort=True),
        Column("proposed__name", _("Proposed resource"), sort=True),
        Column("ground", _("Ground for the match"), sort=True),
        Column("confirmed_by__name", _("Confirmed by"), sort=True),
    )

    def get_queryset(self) -> QuerySet[Unit]:
        return selectors.units()

    def actions(self) -> Sequence[tuple[Text, str]]:
        return [import_action(Register.UNITS)]

    def get_context_data(self, rows: QuerySet[Unit]) -> dict[str, Any]:
        return {"proposals": selectors.proposals().count()}


class Matches(ForStaff, TemplatePage):
    """The proposals, to be ticked a page at a time."""

    template_name = "surveillance/matches.html"
    title = _("Confirm the proposed matches")
    intro = _("A proposal changes no result until it is confirmed. The doubtful ones come first, and are not ticked.")

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(**kwargs) | {"proposals": selectors.proposals()[:_PROPOSALS_AT_A_TIME]}

    def post(self, request: HttpRequest) -> HttpResponse:
        form = ConfirmMatchesForm(request.POST, viewer=self.viewer)
        if form.is_valid():
            count = registers.confirm_matches(form.cleaned_data["units"], self.viewer)
            messages.success(request, _("Matches confirmed: %(count)s.") % {"count": count})
        else:
            messages.error(request, str(form.errors["units"][0]))
        return redirect("surveillance:matches" if selectors.proposals().exists() else "surveillance:units")


class _EntryPage(ForStaff, FormPage):
    """Adds an entry or, given its `pk`, changes it."""

    register: Register

    def get_form_kwargs(self) -> dict[str, Any]:
        model = self.get_form_class()._meta.model
        entry = get_object_or_404(model, pk=self.kwargs["pk"]) if "pk" in self.kwargs else None
        if entry:
            self.title = entry.name
        return super().get_form_kwargs() | {"instance": entry}

    def save(self, form: Any) -> str:
        registers.save_entry(form.instance)
        return self.back_url()

    def back_url(self) -> str:
        return reverse(f"surveillance:{self.register}")


class AgentPage(_EntryPage):
    title = _("Add an agent")
    form_class = AgentForm
    register = Register.AGENTS


class ResourcePage(_EntryPage):
    title = _("Add a resource")
    form_class = ResourceForm
    register = Register.RESOURCES


class UnitPage(_EntryPage):
    intro = _("Choose the resource that this unit is part of.")
    form_class = UnitForm
    register = Register.UNITS

    def save(self, form: UnitForm) -> str:
        registers.match_unit(form.instance, form.cleaned_data["resource"], self.viewer)
        return self.back_url()


def _cro1_address(row: Cro1) -> str:
    return f"{reverse('surveillance:set_cro1')}?month={row}"


class Cro1List(ForStaff, ListPage):
    title = _("Monthly CRO1")
    intro = _("The first step of UPME's rationing cost. A month with no value takes the latest earlier one.")
    empty = _("There is no CRO1 yet. Without it, resources that are not thermal cannot be tested.")
    columns = (
        Column("month", _("Month"), str, sort=True, link=_cro1_address),
        Column("value", _("CRO1 (COP/kWh)"), places=PRICE_PLACES),
        Column("source", _("Source of the value")),
        Column("set_by__name", _("Entered by")),
        Column("set_at", _("Entered on"), sort=True),
    )

    def get_queryset(self) -> QuerySet[Cro1]:
        return Cro1.objects.select_related("set_by")

    def actions(self) -> Sequence[tuple[Text, str]]:
        return (SetCro1.title, reverse("surveillance:set_cro1")), import_action(Register.CRO1)


class SetCro1(ForStaff, FormPage):
    title = _("Enter a month's CRO1")
    intro = _("Results already stored keep the value that they used.")
    form_class = Cro1Form
    back_route = "surveillance:cro1"

    def get_initial(self) -> dict[str, Any]:
        known = {str(row): row for row in Cro1.objects.all()}.get(self.request.GET.get("month", ""))
        return {"month": known.month, "value": known.value, "source": known.source} if known else {}

    def save(self, form: Cro1Form) -> str:
        registers.set_cro1(actor=self.viewer, **form.cleaned_data)
        return self.back_url()


class ImportList(ForStaff, FormPage):
    template_name = "surveillance/import.html"
    title = _("Import a list")
    submit_label = _("Import the list")
    done_message = ""
    form_class = ListForm
    register = Register.RESOURCES

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        self.intro = self.register.label
        return super().get_context_data(**kwargs) | {"layout": LAYOUTS[self.register]}

    def save(self, form: ListForm) -> str:
        return start_import(self.viewer, self.register.value, form.cleaned_data["file"]).get_absolute_url()

    def back_url(self) -> str:
        return reverse(f"surveillance:{self.register}")


class PolicyPage(ForStaff, FormPage):
    title = _("Daily test settings")
    intro = _("Each day is tested from 11:00 in Bogotá on the next, and days that were missed are caught up.")
    form_class = PolicyForm

    def get_form_kwargs(self) -> dict[str, Any]:
        return super().get_form_kwargs() | {"instance": selectors.policy()}

    def save(self, form: PolicyForm) -> str:
        set_policy(**form.cleaned_data)
        return self.request.path
