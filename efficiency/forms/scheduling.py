"""The day of a test, and the plan that follows an invalidation."""

from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from efficiency.display.tables import bookings_table, certificates_table
from efficiency.forms.fields import StudyForm, attachment
from efficiency.rules.scheduling import Consideration
from portal.fields import lazy_text
from portal.forms import text_area
from portal.inputs import DayField, require_order
from portal.locale import today


def _weighed(consideration: Consideration, *, required: bool = True) -> forms.CharField:
    return text_area(lazy_text(consideration.label), required=required)


class ScheduleForm(StudyForm):
    first_day = DayField(_("First day of the test"), future=True)
    last_day = DayField(_("Last day of the test"), required=False, help_text=_("Only if it lasts more than a day."))
    outage = forms.CharField(label=_("Reference of the outage"), required=False, max_length=200)
    security = _weighed(Consideration.SECURITY)
    energy = _weighed(Consideration.ENERGY)
    plant_condition = _weighed(Consideration.PLANT_CONDITION)
    other_tests = _weighed(Consideration.OTHER_TESTS)
    other_conditions = _weighed(Consideration.OTHER_CONDITIONS, required=False)
    despite_warnings = forms.BooleanField(label=_("Schedule it on these days despite the warnings"), required=False)

    def prepare(self) -> None:
        super().prepare()
        proposed = self.file.proposed_day
        earlier = {"outage": self.file.schedule.get("outage"), **self.file.schedule.get("considerations", {})}
        self.initial = {"first_day": proposed if proposed and proposed >= today() else None, **earlier, **self.initial}
        self.fields["despite_warnings"].widget = forms.HiddenInput()
        if not self.file.edition.rules.coordination_article:
            for consideration in Consideration:
                self.fields[consideration].required = False

    def clean(self) -> dict[str, Any]:
        data = super().clean()
        require_order(self, "first_day", "last_day")
        is_confirmed = data.pop("despite_warnings", False)
        if "first_day" not in data or "last_day" not in data:
            return data
        days = data["first_day"], data["last_day"] or data["first_day"]
        if warnings := [*self.file.clashing(*days), *self.file.lapsing(*days)]:
            self.fields["despite_warnings"].widget = forms.CheckboxInput()
            if not is_confirmed:
                self.add_error(None, [str(warning.message) for warning in warnings])
                self.add_error("despite_warnings", gettext("Choose other days, or confirm these."))
        return data | {"last_day": days[1]}

    def preview_context(self) -> dict[str, Any]:
        tables = {"bookings": bookings_table(self.file), "certificates": certificates_table(self.file, today())}
        return super().preview_context() | tables


class PlanForm(StudyForm):
    text = text_area(_("Corrective action plan"), help_text=_("What caused each anomaly, and what will be done."))
    proposed_day = DayField(_("Proposed day of the new test"), future=True)
    document = attachment(_("Supporting document"))
