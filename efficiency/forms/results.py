"""What the agent files: readings or documented points, and start and stop trials."""

from collections.abc import Iterator
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from efficiency.display.tables import interval_name
from efficiency.formats import filings
from efficiency.forms.fields import QuantityField, StudyForm, attachment, choice_of
from efficiency.forms.rows import Row, RowsField, put_unit, rows_field
from efficiency.rules.bases import Basis, Novelty, is_temporary
from efficiency.rules.loads import Load, required_loads
from efficiency.rules.manoeuvres import Manoeuvre, manoeuvres_of
from efficiency.rules.readings import READING_MINUTES, misplaced
from efficiency.rules.start_stop import objection_to
from figures.technology import Technology
from portal.forms import text_area
from portal.inputs import DayField
from portal.locale import today


class _TestForm(StudyForm):
    tested_on = DayField(_("Day of the test"), past=True, help_text=_("The last one, if it took several."))
    heat_value = QuantityField(_("Heat value"), positive=True, required=False, help_text=_("As the laboratory found."))
    laboratory_report = attachment(_("Laboratory's analysis of the fuel"))

    def prepare(self) -> None:
        super().prepare()
        scheduled = self.study.last_day or today()
        self.initial.setdefault("tested_on", self.file.tested_on or min(scheduled, today()))
        self.fields["tested_on"].earliest = self.file.earliest_test_day  # type: ignore[attr-defined]
        put_unit(self.fields["heat_value"], f"BTU/{self.study.measure.symbol}")
        self.show_kept_files(self.file.results, laboratory_report="laboratory_report")


class WorkbookForm(_TestForm):
    workbook = attachment(
        _("Readings workbook"), _("The generated workbook, filled in, or a CSV like it."), required=True
    )
    field_order = ["workbook"]

    def prepare(self) -> None:
        super().prepare()
        self.fields["heat_value"].help_text = _("Needed only if the workbook does not give it.")


class ReadingsForm(_TestForm):
    readings = RowsField(
        _("Meter readings"),
        {
            "point": forms.IntegerField(label=_("Point")),
            "load": choice_of(_("Kind of load"), Load),
            "minute": forms.IntegerField(label=_("Minute")),
            "fuel_meter": QuantityField(_("Fuel meter")),
            "energy_meter": QuantityField(_("Net energy meter"), min_value=-(10**15)),
        },
        spare_rows=0,
        fixed=("point", "load", "minute"),
        required=False,
        help_text=_("Cumulative readings. Leave both meters empty where a reading was not taken."),
    )

    def prepare(self) -> None:
        super().prepare()
        self.initial.setdefault("heat_value", self.file.heat_value)
        readings = rows_field(self, "readings")
        readings.start_with(list(self._rows()))
        put_unit(readings.columns["fuel_meter"], self.study.measure.symbol)
        put_unit(readings.columns["energy_meter"], "MWh")

    def _rows(self) -> Iterator[Row]:
        """Yield the rows of the protocol's points, and of any others that a workbook brought."""
        held = {(row["point"], row["minute"]): row for row in self.file.results.get("readings", ())}
        loads = dict(enumerate(self.file.planned_loads, 1)) | {row["point"]: row["load"] for row in held.values()}
        for point, load in sorted(loads.items()):
            for minute in READING_MINUTES:
                yield held.get((point, minute), {"point": point, "load": load, "minute": minute})

    def clean_readings(self) -> Any:
        rows, field = self.cleaned_data["readings"], rows_field(self, "readings")
        if faults := [field.fault(*fault) for fault in misplaced(map(filings.reading_of, rows))]:
            raise forms.ValidationError(faults)
        return rows


class SetAsideForm(StudyForm):
    interval = forms.CharField(label=_("Interval"), help_text=_("The point and its starting minute, such as 2-15."))
    text = text_area(_("Reason"))
    offers_those_set_aside = False

    def prepare(self) -> None:
        super().prepare()
        choices = [
            (f"{interval.point}-{interval.start}", interval_name(run, interval))
            for run in self.file.assessment.runs
            for interval in run.intervals
            if bool(interval.set_aside_because) == self.offers_those_set_aside
        ]
        self.fields["interval"] = forms.TypedChoiceField(
            label=_("Interval"),
            choices=[("", _("Choose")), *choices],
            coerce=lambda key: tuple(map(int, key.split("-"))),
        )


class RestoreForm(SetAsideForm):
    offers_those_set_aside = True


class PointsForm(StudyForm):
    tested_on = DayField(_("Day of the test"), past=True, required=False)
    novelty = choice_of(_("Why the unit has no test yet"), Novelty, widget=forms.RadioSelect, required=False)
    generation_tests_began = DayField(
        _("Start of its generation tests"), required=False, help_text=_("Its efficiency test is due 12 months later.")
    )
    points = RowsField(
        _("Load points"),
        {
            "load": choice_of(_("Kind of load"), Load),
            "mw": QuantityField(_("Net power (MW)")),
            "heat_input": QuantityField(_("Heat input (MMBtu/h)"), positive=True),
        },
        help_text=_("Heat input is the heat rate in BTU/kWh × MW ÷ 1,000."),
    )
    support = attachment(_("Source of the curve's data"), required=True)

    def prepare(self) -> None:
        super().prepare()
        draft, basis = self.file.results, Basis(self.study.basis)
        temporary = is_temporary(basis, self.file.edition)
        for name, is_asked in {
            "tested_on": basis.is_test,
            "novelty": temporary,
            "generation_tests_began": temporary,
        }.items():
            if is_asked:
                self.fields[name].required = True
                self.initial.setdefault(name, draft.get(name))
            else:
                del self.fields[name]
        blank = [{"load": load} for load in required_loads(self.study.technology, self.file.edition)]
        rows_field(self, "points").start_with(draft.get("points") or blank)
        self.show_kept_files(draft, support="support")


class TrialsForm(StudyForm):
    trials = RowsField(
        _("Start and stop tests"),
        {
            "kind": choice_of(_("Start or stop"), Manoeuvre),
            "minutes": QuantityField(_("Duration (min)"), positive=True),
            "fuel": QuantityField(_("Fuel burnt")),
            "auxiliary_mwh": QuantityField(_("Auxiliary energy (MWh)")),
            "net_generation_mwh": QuantityField(_("Net generation (MWh)"), required=False),
            "hours_off": QuantityField(_("Hours off before it"), required=False),
        },
        spare_rows=4,
        required=False,
        help_text=_("One row for each trial. Several of a kind are averaged. Empty a row to remove it."),
    )
    record = attachment(_("Record of the start and stop tests"))

    def prepare(self) -> None:
        super().prepare()
        trials, technology = rows_field(self, "trials"), self.study.technology
        trials.columns["kind"] = choice_of(_("Start or stop"), manoeuvres_of(technology))
        put_unit(trials.columns["fuel"], self.study.measure.symbol)
        if technology is not Technology.COMBINED_CYCLE:
            del trials.columns["net_generation_mwh"]
        if technology is not Technology.STEAM:
            del trials.columns["hours_off"]
        trials.start_with(self.file.results.get("trials", ()))
        self.show_kept_files(self.file.results, record="trials")

    def clean_trials(self) -> Any:
        rows, field = self.cleaned_data["trials"], rows_field(self, "trials")
        objections = [objection_to(filings.trial_of(row), self.study.technology, self.file.edition) for row in rows]
        if faults := [field.fault(index, "kind", reason) for index, reason in enumerate(objections) if reason]:
            raise forms.ValidationError(faults)
        return rows
