"""A curve that was approved before Veedor, and so has no case to show it."""

from typing import Any

from django.shortcuts import get_object_or_404
from django.utils.translation import gettext_lazy as _

from efficiency.rules.wording import equation
from efficiency.selectors.records import curves_for
from efficiency.views.base import EfficiencyPage
from portal.pages import TemplatePage
from portal.tables import Column, Table

_FACTOR_COLUMNS = (
    Column("figure", _("Performance factor"), places=4),
    Column("measured_to", _("Last day measured")),
    Column("valid_from", _("In force from")),
    Column("approval", _("Approving letter")),
)


class ImportedCurvePage(EfficiencyPage, TemplatePage):
    template_name = "efficiency/imported_curve.html"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        curve = get_object_or_404(curves_for(self.viewer), pk=kwargs["pk"], case=None)
        fitted = curve.polynomial
        columns = (
            Column("mw", _("Net power (MW)"), places=3),
            Column("heat_input", _("Heat input (MMBtu/h)"), places=3),
            Column("fitted", _("On the curve (MMBtu/h)"), lambda point: fitted.heat_input(point.mw), 3),
            Column("heat_rate", _("Heat rate (BTU/kWh)"), lambda point: fitted.heat_rate(point.mw), 0),
            Column("incremental", _("Incremental (BTU/kWh)"), lambda point: fitted.incremental(point.mw), 0),
        )
        return super().get_context_data(**kwargs) | {
            "curve": curve,
            "equation": equation(fitted.coefficients),
            "points": Table(columns, curve.load_points),
            "factors": Table(_FACTOR_COLUMNS, curve.standing_factors.select_related("case", "origin")),
        }
