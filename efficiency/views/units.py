"""Where each unit stands against its triggers."""

from collections.abc import Callable, Sequence
from functools import cache, cached_property
from typing import Any

import django_filters
from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext_lazy as _

from efficiency.display import records
from efficiency.rules.triggers import Cause
from efficiency.selectors import records as rows
from efficiency.selectors.in_force import marking_in_force
from efficiency.selectors.standing import RetestStanding, Status, standing_of
from efficiency.views.base import EfficiencyPage, Section, factors_apply
from portal.errors import Text
from portal.fields import choices_of
from portal.locale import today
from portal.pages import TemplatePage
from portal.tables import Column, Table
from registry.models import Unit
from registry.selectors import edition_for

RECENT_PERIODS = 6


class UnitFilter(django_filters.FilterSet):
    status = django_filters.ChoiceFilter(label=_("State"), choices=choices_of(Status), method="with_status")

    def with_status(self, units: QuerySet[Unit], _name: str, status: str) -> QuerySet[Unit]:
        return units.filter(pk__in=[unit.pk for unit in units if standing_of(unit, today()).status == status])


class UnitList(Section):
    title = _("Units and retests")
    intro = _("Hours since each unit's last test, and when its next test or update is due or expected.")
    empty = _("There are no units yet. The administrator registers them.")
    filterset_class = UnitFilter
    search_fields = ("code", "plant__name", "plant__organisation__name")
    links = {
        "efficiency:report_hours": _("Report operating hours"),
        "efficiency:record_maintenance": _("Record major maintenance"),
    }

    def get_queryset(self) -> QuerySet[Unit]:
        return rows.tested_units_for(self.viewer)

    def get_columns(self) -> Sequence[Column]:
        standing: Callable[[Unit], RetestStanding] = cache(lambda unit: standing_of(unit, today()))

        def of_standing(path: str, label: Text, **options: Any) -> Column:
            return Column(path, label, lambda unit: Column(path, label).read(standing(unit)), **options)

        return (
            Column("name", _("Unit"), str, sort="plant__name", link=lambda unit: records.unit_address(unit.pk)),
            Column("capacity_mw", _("Capacity (MW)"), places=1),
            of_standing("status", _("State"), tone=lambda unit: records.STATUS_TONES[standing(unit).status]),
            of_standing("usage__since", _("Counted from")),
            of_standing("usage__hours", _("Operating hours"), places=0),
            of_standing("hours_limit", _("Limit (hours)"), places=0),
            of_standing("expected", _("Expected at its pace")),
            of_standing("due", _("Due")),
        )


class UnitPage(EfficiencyPage, TemplatePage):
    template_name = "efficiency/unit.html"

    @cached_property
    def unit(self) -> Unit:
        return get_object_or_404(rows.tested_units_for(self.viewer), pk=self.kwargs["pk"])

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        unit, viewer = self.unit, self.viewer
        standing = standing_of(unit, today())
        article = (Cause.FACTOR_AGE if factors_apply() else Cause.HOURS).article_in(edition_for(today().year))
        curves = marking_in_force(rows.curves_for(viewer).filter(unit=unit), today())
        hours = rows.hours_for(viewer).filter(unit=unit, voided_at=None)[:RECENT_PERIODS]
        maintenance = rows.maintenance_for(viewer).filter(plant=unit.plant, voided_at=None)
        open_cases = rows.studies_for(viewer).filter(unit=unit, case__is_closed=False)
        return super().get_context_data(**kwargs) | {
            "unit": unit,
            "standing": standing,
            "tone": records.STATUS_TONES[standing.status],
            "hours_run": standing.usage.traced(article) if standing.usage else None,
            "factors_apply": factors_apply(),
            "duties": Table(records.DUTY_COLUMNS, rows.duties_for(viewer).filter(unit=unit)),
            "open_cases": Table(records.STUDY_COLUMNS, open_cases),
            "curves": Table(records.CURVE_COLUMNS, curves, _("This unit has no accepted curve yet.")),
            "factors": Table(records.FACTOR_COLUMNS, rows.factor_filings_for(viewer).filter(curve__unit=unit)),
            "hours": Table(records.HOURS_COLUMNS[1:-1], hours, _("No hours have been reported yet.")),
            "maintenance": Table(
                records.MAINTENANCE_COLUMNS[1:-1], maintenance, _("No major maintenance has been recorded.")
            ),
        }
