from typing import Any

from django import forms
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from figures.markets import Market
from figures.text import fold
from portal.forms import text_area
from portal.inputs import DayField, SeveralRowsField
from portal.locale import today
from registry import selectors
from registry.forms.base import RecordForm
from registry.models import Configuration, Fuel, Plant, Unit
from registry.roles import Role
from registry.services.plants import keep_unit

# What decides which accounts count, who must file and which unit a past report meant.
DECISIVE = ("code", "technology", "capacity_mw", "fuel", "in_service_on", "group")
ASK_THE_OPERATOR = _("Reports rest on this: only the operator can change it.")


class FuelForm(RecordForm[Fuel]):
    class Meta:
        model = Fuel
        fields = ["name", "measure"]

    def prepare(self) -> None:
        if selectors.is_referred_to(self.instance):
            self.fix(["measure"], _("Reports state quantities in this unit of measure."))

    def clean_name(self) -> str:
        name = str(self.cleaned_data["name"])
        if fold(name) in map(fold, Fuel.objects.exclude(pk=self.instance.pk).values_list("name", flat=True)):
            raise forms.ValidationError(_("This name is already registered."))
        return name


class PlantForm(RecordForm[Plant]):
    class Meta:
        model = Plant
        fields = ["organisation", "name", "location"]

    def prepare(self) -> None:
        agents = selectors.agents_for(self.viewer).filter(market=Market.PANAMA)
        self.limit("organisation", agents.filter(is_active=True) if self.is_new else agents)
        if self.viewer.role == Role.AGENT:
            self.assume("organisation", self.viewer.organisation_id)
        elif not self.is_new:
            self.fix(["organisation"])


class UnitForm(RecordForm[Unit]):
    holds_from = DayField(
        _("The change holds from"),
        required=False,
        help_text=_(
            "For a new code, capacity, fuel or group. Empty means today. To correct a mistake, give the day that the "
            "unit entered service. To cancel a change that is still to come, give its day and change nothing else."
        ),
    )
    reason = text_area(_("Reason for the change"), required=False, help_text=_("Reports rest on this unit."))

    class Meta:
        model = Unit
        fields = [
            *("plant", "code", "is_group", "group", "technology", "capacity_mw"),
            *("fuel", "other_fuels", "in_service_on", "retired_on"),
        ]
        field_classes = {"other_fuels": SeveralRowsField}
        widgets = {"other_fuels": forms.CheckboxSelectMultiple}
        help_texts = {
            "is_group": _("Several units of one technology that declare their costs together."),
            "retired_on": _("Its last day in service. If the agent gives it, the CND is asked to confirm it."),
            "group": _("A member's costs are declared by its group."),
        }

    def prepare(self) -> None:
        self.is_agent = self.viewer.role == Role.AGENT
        self.is_relied_on = selectors.is_relied_on(self.instance)
        self.limit("plant", selectors.plants_for(self.viewer))
        groups = selectors.units_for(self.viewer).filter(is_group=True).exclude(pk=self.instance.pk)
        self.limit("group", groups if self.is_new else groups.filter(plant=self.instance.plant))
        if not self.is_new:
            self.fix(["plant", "is_group"])
        if self.is_relied_on and self.is_agent:
            self.fix(DECISIVE, ASK_THE_OPERATOR)
            if self.instance.retired_on and self.instance.retired_on < today():
                self.fix(["retired_on"], ASK_THE_OPERATOR)
        if self.is_agent or not self.is_relied_on:
            self.assume("reason", "")
            self.assume("holds_from", None)
            self.fields["holds_from"].disabled = True

    def clean_code(self) -> str:
        if not fold(self.cleaned_data["code"]):
            raise forms.ValidationError(_("Include at least one letter or digit."))
        return str(self.cleaned_data["code"])

    def clean(self) -> dict[str, Any]:
        data = super().clean()
        if not self.errors:
            self._check_code(data["code"], data["plant"])
            self._check_dates(data)
            self._check_group(data)
            self._check_members(data["technology"])
            if self.is_relied_on and not data["reason"] and set(DECISIVE) & set(self.changed_data):
                self.add_error("reason", _("Say why it changes."))
        return data

    def _check_code(self, code: str, plant: Plant) -> None:
        is_kept = not self.is_new and "code" not in self.changed_data
        if not is_kept and (namesake := selectors.namesake_of(self.instance, code, plant.organisation)):
            self.add_error("code", _("A file could not tell it from “%(unit)s”.") % {"unit": namesake})

    def _check_dates(self, data: dict[str, Any]) -> None:
        retired_on = data["retired_on"]
        is_restricted = self.is_relied_on and self.is_agent and "retired_on" in self.changed_data
        if retired_on and retired_on < data["in_service_on"] and {"retired_on", "in_service_on"} & {*self.changed_data}:
            self.add_error("retired_on", _("It cannot be retired before it enters service."))
        elif retired_on and is_restricted and retired_on < today():
            self.add_error("retired_on", _("Only the operator can record a retirement in the past."))

    def _check_group(self, data: dict[str, Any]) -> None:
        group = data["group"]
        if group is None:
            return
        if data["is_group"]:
            self.add_error("group", _("A group cannot be a member of another."))
        elif (group.plant, group.technology) != (data["plant"], data["technology"]):
            self.add_error("group", _("A group's members share its plant and its technology."))
        elif self.is_agent and "group" in self.changed_data and selectors.is_relied_on(group):
            self.add_error("group", ASK_THE_OPERATOR)

    def _check_members(self, technology: str) -> None:
        if not self.is_new and self.instance.members.filter(~Q(technology=technology)).exists():
            self.add_error("technology", _("A group's members share its plant and its technology."))

    def commit(self) -> Unit:
        data = self.cleaned_data
        return keep_unit(self.instance, self.viewer, data["other_fuels"], data["reason"], data["holds_from"])


class ConfigurationForm(RecordForm[Configuration]):
    class Meta:
        model = Configuration
        fields = ["unit", "name", "capacity_mw"]
        help_texts = {"name": _("Such as 2×1, for two gas turbines and one steam turbine.")}

    def prepare(self) -> None:
        self.limit("unit", selectors.units_for(self.viewer))
        if not self.is_new:
            self.fix(["unit"])
        if self.viewer.role == Role.AGENT and selectors.is_referred_to(self.instance):
            self.fix(["name", "capacity_mw"], ASK_THE_OPERATOR)

    def clean(self) -> dict[str, Any]:
        data = super().clean()
        if not self.errors and data["capacity_mw"] > data["unit"].capacity_mw:
            self.add_error("capacity_mw", _("It cannot exceed the unit's capacity."))
        return data
