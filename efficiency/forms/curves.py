"""Accepting a curve, and filing and approving a performance factor."""

from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from efficiency.display.curves import curve_context
from efficiency.formats.filings import Series
from efficiency.forms.fields import DraftForm, QuantityField, StudyForm, attachment, choice_of
from efficiency.forms.rows import RowsField, put_unit, rows_field
from efficiency.rules.fitting import DEGREES
from efficiency.rules.performance import Method
from efficiency.rules.wording import equation
from efficiency.selectors.contents import content_of
from portal.forms import text_area
from portal.inputs import DayField
from portal.locale import today


class AcceptForm(StudyForm):
    text = text_area(_("Remarks"), required=False)

    def preview_context(self) -> dict[str, Any]:
        return curve_context(self.file, with_charts=False)


class ProposeForm(AcceptForm):
    degree = forms.TypedChoiceField(
        label=_("Degree of the curve"),
        choices=[(degree, degree) for degree in DEGREES],
        coerce=int,
        widget=forms.RadioSelect,
        help_text=_("The admissible curve with the least error is selected. Another needs a reason in the remarks."),
    )
    valid_from = DayField(
        _("In force from"), future=True, help_text=_("Or from the day on which the agent accepts it, if later.")
    )
    field_order = ["degree", "valid_from"]

    def prepare(self) -> None:
        super().prepare()
        fit = self.file.assessment.fit
        self.fields["degree"].choices = [  # type: ignore[attr-defined]
            (each.degree, f"{gettext('Degree')} {each.degree}: {equation(each.polynomial.coefficients)}")
            for each in fit.candidates
            if each.admissible and each.polynomial
        ]
        self.initial = {"degree": fit.proposed.degree if fit.proposed else None, "valid_from": today(), **self.initial}


class FactorForm(DraftForm):
    method = choice_of(_("Method"), Method, widget=forms.RadioSelect)
    measured_to = DayField(_("Last day measured"), past=True, help_text=_("The next update is counted from it."))
    runs = RowsField(
        _("Periods or load tests"),
        {
            "hours": QuantityField(_("Hours on line"), positive=True),
            "mwh": QuantityField(_("Net energy (MWh)"), positive=True),
            "fuel": QuantityField(_("Fuel burnt"), positive=True),
            "heat_value": QuantityField(_("Heat value"), positive=True),
        },
        spare_rows=12,
        help_text=_("One row for each month or each load tested, without start-up fuel."),
    )
    declared_change = QuantityField(
        _("Declared change in specific consumption (%)"),
        required=False,
        min_value=-100,
        max_value=1000,
        help_text=_("Only to declare a change in the unit's performance. The factor must bear it out."),
    )
    support = attachment(_("Support for the performance factor"))

    def prepare(self) -> None:
        curve, filed = self.case.factor_filing.curve, content_of(self.case, Series.FACTOR, self.viewer)
        self.initial = {name: filed.get(name) for name in ("method", "measured_to", "declared_change")} | {
            **self.initial
        }
        self.fields["measured_to"].earliest = curve.updated_on  # type: ignore[attr-defined]
        runs = rows_field(self, "runs")
        runs.start_with(filed.get("runs", ()))
        put_unit(runs.columns["fuel"], curve.measure.symbol)
        put_unit(runs.columns["heat_value"], f"BTU/{curve.measure.symbol}")
        self.show_kept_files(filed, support="support")


class ApproveFactorForm(DraftForm):
    valid_from = DayField(_("In force from"), future=True, initial=today)
    text = text_area(_("Remarks"), required=False)
