"""Operating hours and major maintenance."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

import django_filters
from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from efficiency.display.records import HOURS_COLUMNS, MAINTENANCE_COLUMNS
from efficiency.forms.use import MaintenanceForm, PeriodHoursForm, VoidForm
from efficiency.models import HoursReport, MajorMaintenance
from efficiency.selectors.records import hours_for, maintenance_for, tested_units_for
from efficiency.services import use
from efficiency.views.base import EfficiencyPage, Section
from portal.pages import FormPage
from portal.tables import Column
from registry.roles import STAFF


class _EntryList(Section):
    void_route: str

    def get_columns(self) -> Sequence[Column]:
        if not self.viewer.is_operator or "export" in self.request.GET:
            return self.columns
        void = Column(
            "void",
            _("Correction"),
            lambda entry: None if entry.voided_at else _("Void it"),
            link=lambda entry: None if entry.voided_at else reverse(self.void_route, args=[entry.pk]),
        )
        return (*self.columns, void)


class HoursFilter(django_filters.FilterSet):
    unit = django_filters.ModelChoiceFilter(label=_("Unit"), queryset=lambda request: tested_units_for(request.user))


class HoursList(_EntryList):
    title = _("Operating hours")
    intro = _("To correct a period, report it again with the same days. The earlier figure stays on record.")
    empty = _("No hours have been reported yet. Report each month's, so that a coming retest is seen in time.")
    columns = HOURS_COLUMNS
    filterset_class = HoursFilter
    void_route = "efficiency:void_hours"
    links = {"efficiency:report_hours": _("Report operating hours")}

    def get_queryset(self) -> QuerySet[HoursReport]:
        return hours_for(self.viewer)


class MaintenanceList(_EntryList):
    title = _("Major maintenance")
    intro = _("Major maintenance of a plant, or of half its units, calls for new efficiency tests.")
    empty = _("No major maintenance has been recorded. Record each one when it ends.")
    columns = MAINTENANCE_COLUMNS
    search_fields = ("plant__name", "description")
    void_route = "efficiency:void_maintenance"
    links = {"efficiency:record_maintenance": _("Record major maintenance")}

    def get_queryset(self) -> QuerySet[MajorMaintenance]:
        return maintenance_for(self.viewer)


class _EntryForm(EfficiencyPage, FormPage):
    back_route = "efficiency:units"


class ReportHours(_EntryForm):
    form_class = PeriodHoursForm
    title = _("Report operating hours")
    intro = _("The hours that each unit was on line in the period. Write 0 for one that did not run.")

    def save(self, form: PeriodHoursForm) -> str:
        use.report_period(self.viewer, **form.cleaned_data)
        return self.back_url()


class RecordMaintenance(_EntryForm):
    form_class = MaintenanceForm
    title = _("Record major maintenance")

    def save(self, form: MaintenanceForm) -> str:
        use.record_maintenance(self.viewer, **form.cleaned_data)
        return self.back_url()


class _VoidEntry(_EntryForm):
    roles = STAFF
    form_class = VoidForm
    submit_label = _("Void it")
    intro = _("The entry stays on record and stops counting. An obligation that rested on it is lifted.")

    def entries(self) -> QuerySet[Any]:
        raise NotImplementedError

    @cached_property
    def entry(self) -> HoursReport | MajorMaintenance:
        return get_object_or_404(self.entries(), pk=self.kwargs["pk"])

    def get_form_kwargs(self) -> dict[str, Any]:
        self.title = _("Void the entry: %(entry)s") % {"entry": self.entry}
        return super().get_form_kwargs()

    def save(self, form: VoidForm) -> str:
        use.void_entry(self.viewer, self.entry, form.cleaned_data["reason"])
        return self.back_url()


class VoidHours(_VoidEntry):
    def entries(self) -> QuerySet[HoursReport]:
        return hours_for(self.viewer)


class VoidMaintenance(_VoidEntry):
    def entries(self) -> QuerySet[MajorMaintenance]:
        return maintenance_for(self.viewer)
