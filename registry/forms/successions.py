"""Recording a sale, a regrouping, or that one unit continues another."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from figures.markets import Market
from portal.forms import Form, text_area
from portal.inputs import DayField, SeveralRowsField
from portal.locale import today
from registry import selectors
from registry.models import Organisation, Plant, Unit
from registry.roles import Party
from registry.services import successions


class _SuccessionForm(Form):
    """`instance` is the plant or the unit that the route names."""

    holds_from = DayField(_("The change holds from"), help_text=_("Published weeks and filed reports do not change."))
    reason = text_area(_("Reason for the change"), help_text=_("The agents concerned can read it."))

    def __init__(self, *args: Any, instance: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.instance = instance
        self.order_fields([name for name in self.fields if name not in ("holds_from", "reason")])
        self.prepare()

    def prepare(self) -> None:
        raise NotImplementedError

    @property
    def when_and_why(self) -> tuple[Any, str]:
        return self.cleaned_data["holds_from"], self.cleaned_data["reason"]


def _units_field() -> SeveralRowsField:
    return SeveralRowsField(Unit.objects.none(), label=_("Units"), widget=forms.CheckboxSelectMultiple)


def _still_held(plant: Plant) -> Any:
    return plant.units.filter(retired_on=None) | plant.units.filter(retired_on__gte=today())


class SaleForm(_SuccessionForm):
    units = _units_field()
    buyer = forms.ModelChoiceField(Organisation.objects.none(), label=_("Buyer"))

    def prepare(self) -> None:
        self.limit("units", _still_held(self.instance).filter(group=None))
        agents = selectors.organisations_in(Market.PANAMA, Party.AGENT)
        self.limit("buyer", agents.exclude(pk=self.instance.organisation_id))

    def commit(self) -> Plant:
        data = self.cleaned_data
        return successions.record_sale(self.viewer, list(data["units"]), data["buyer"], *self.when_and_why)[0].plant


class RegroupingForm(_SuccessionForm):
    units = _units_field()
    group_code = forms.CharField(
        label=_("Code of the group"),
        max_length=30,
        required=False,
        help_text=_("One of the plant's groups, or a new one. Empty means that each unit declares by itself."),
    )

    def prepare(self) -> None:
        self.limit("units", _still_held(self.instance).filter(is_group=False))

    def commit(self) -> Plant:
        data = self.cleaned_data
        successions.record_regrouping(self.viewer, list(data["units"]), data["group_code"], *self.when_and_why)
        return Plant.objects.get(pk=self.instance.pk)


class _UnitWithAgent(forms.ModelChoiceField):
    def label_from_instance(self, unit: Any) -> str:
        return f"{unit.plant.organisation.short_name} · {unit}"


class ContinuationForm(_SuccessionForm):
    predecessor = _UnitWithAgent(Unit.objects.none(), label=_("The earlier unit"))

    def prepare(self) -> None:
        alike = {"technology": self.instance.technology, "is_group": self.instance.is_group, "successors": None}
        self.limit("predecessor", selectors.units_for(self.viewer).filter(**alike).exclude(pk=self.instance.pk))

    def commit(self) -> Unit:
        earlier = self.cleaned_data["predecessor"]
        return successions.record_continuation(self.viewer, self.instance, earlier, *self.when_and_why)
