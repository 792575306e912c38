"""The factor that governs: of every unit on a day, and of one over time."""

from contextlib import suppress
from datetime import date
from functools import cached_property
from typing import Any

import django_filters
from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext_lazy as _

from casework.views.base import CasePage
from casework.views.checking import CheckedPage
from declarations.display.governing import Shown, history_of, history_table
from declarations.forms.factors import FactorForm
from declarations.models import NewUnitRequest, UnitFile
from declarations.selectors.governing import FactorRecord
from declarations.services.new_units import years_without_report
from declarations.services.unit_files import PROCEDURE, decide_factor, open_to_decision
from declarations.views.base import ForBoth
from portal.errors import RefusedError
from portal.inputs import DayField
from portal.locale import today
from registry.models import Unit, User
from registry.roles import AGENTS, STAFF, SUPERVISORS
from registry.selectors import declaring_units, units_for
from registry.views.plants import UNIT_PANELS


class _DayFilter(django_filters.DateFilter):
    field_class = DayField


class GoverningFilter(django_filters.FilterSet):
    on = _DayFilter(label=_("In force on"), method=lambda units, _name, _day: units)

    class Meta:
        model = Unit
        fields = ["technology"]


class OfDay(ForBoth):
    """A list of the viewer's units that declare on the day in `?on=`, or today."""

    @cached_property
    def day(self) -> date:
        form = GoverningFilter(self.request.GET).form
        return (form.cleaned_data["on"] if form.is_valid() else None) or today()

    @cached_property
    def record(self) -> FactorRecord:
        return FactorRecord()

    def units(self) -> QuerySet[Unit]:
        return declaring_units(self.day, self.day).filter(pk__in=units_for(self.viewer))

    def shown(self, unit: Unit) -> Shown:
        answer = self.record.on(unit.pk, self.day)
        if answer is None:
            raise ValueError(f"{unit} declares on {self.day}, so something governs it.")
        unit.code = self.record.fleet.on(unit.pk, self.day).code
        return Shown(self.record, unit, answer, self.viewer, self.day, self.day)


class DecideFactor(ForBoth, CheckedPage):
    roles = SUPERVISORS
    form_class = FactorForm
    submit_label = _("Decide the factor")
    intro = _("It governs from today to the period's end, unless the outcome of the unit's report replaces it.")
    done_message = _("Factor set by the CND")

    @cached_property
    def unit(self) -> Unit:
        return get_object_or_404(units_for(self.viewer), pk=self.kwargs["pk"])

    def get_form_kwargs(self) -> dict[str, Any]:
        self.title = f"{self.submit_label}: {self.unit}"
        return super().get_form_kwargs()

    def back_url(self) -> str:
        return self.unit.get_absolute_url()

    def save(self, form: FactorForm) -> str:
        decide_factor(self.viewer, self.unit, **form.cleaned_data)
        return self.back_url()


class UnitFileTab(ForBoth, CasePage):
    procedure = PROCEDURE
    template_name = "declarations/factors/file.html"

    def contents(self) -> dict[str, Any]:
        unit = self.case.unit_file.unit
        return {"unit": unit, "history": history_table(history_of(FactorRecord(), unit, self.viewer))}


def factor_panel(unit: Unit, viewer: User) -> dict[str, Any] | None:
    if viewer.role not in STAFF | AGENTS:
        return None
    record, may_request = FactorRecord(), False
    now, file = record.on(unit.pk, today()), UnitFile.objects.filter(unit=unit).select_related("case").first()
    pending = NewUnitRequest.objects.filter(unit=unit, case__is_closed=False).select_related("case").first()
    with suppress(RefusedError):
        may_request = viewer.role in AGENTS and not pending and bool(years_without_report(unit.pk, today(), record))
    return {
        "template": "declarations/factors/panel.html",
        "now": now and Shown(record, unit, now, viewer),
        "history": history_table(history_of(record, unit, viewer)),
        "file": file and file.case,
        "may_request": may_request,
        "may_decide": viewer.role in SUPERVISORS and open_to_decision(unit.pk, record),
        "request": pending and pending.case,
    }


UNIT_PANELS.append(factor_panel)
