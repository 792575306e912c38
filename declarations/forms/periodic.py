from collections.abc import Iterator
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from casework.forms import ActForm
from declarations.forms.fields import term_field, year_field
from declarations.rules.annual import MaintenanceKind
from declarations.rules.programme import Work, work_faults
from declarations.rules.quarterly import FUEL_FIGURES, period_name
from declarations.selectors.annual import units_of_year
from declarations.selectors.quarterly import QuarterDraft, ended_quarters
from figures.messages import MONTHS
from portal.fields import choices_of
from portal.forms import Form, text_area
from portal.inputs import DayField, cell_field
from portal.locale import today
from registry.models import Unit


class QuarterForm(Form):
    period = forms.ChoiceField(label=_("Period"), widget=forms.RadioSelect)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        choices = [(f"{year}-{quarter}", str(period_name(year, quarter))) for year, quarter in ended_quarters()]
        self.fields["period"].choices = choices  # type: ignore[attr-defined]
        self.initial.setdefault("period", choices[0][0] if choices else None)

    def year_and_quarter(self) -> tuple[int, int]:
        year, _dash, quarter = self.cleaned_data["period"].partition("-")
        return int(year), int(quarter)


class QuarterFiguresForm(ActForm):
    template_name = "declarations/quarterly/figures_form.html"
    keyed_fields = {
        "mwh": "Net generation, by `unit-month`: the unit's id and the month's number.",
        "fuel": "Totals since 1 January, by a fuel's `key` followed by `-quantity`, `-cost` or `-associated`.",
    }

    def prepare(self) -> None:
        self.draft = draft = QuarterDraft(self.case.quarterly)
        for name, unit in draft.units.items():
            known = draft.statement.units[unit.pk].calculation.monthly_mwh
            for month in draft.months_of(unit):
                self._add_cell("mwh", f"{unit.pk}-{month}", f"{name}: {MONTHS[month - 1]}", known.get(month))
        for key, fuel in draft.statement.fuels.items():
            for name, label in FUEL_FIGURES.items():
                self._add_cell("fuel", f"{key}-{name}", f"{fuel.name}: {label}", fuel.reported.get(name))

    def _add_cell(self, group: str, key: str, label: str, initial: object) -> None:
        self.add_keyed(group, [(key, cell_field(label, initial))])

    def generation_rows(self) -> Iterator[tuple[object, list[forms.BoundField | None]]]:
        for month, label in enumerate(MONTHS[: self.draft.statement.last_month], 1):
            names = [f"mwh.{unit.pk}-{month}" for unit in self.draft.units.values()]
            yield label, [self[name] if name in self.fields else None for name in names]

    def fuel_columns(self) -> list[object]:
        return list(FUEL_FIGURES.values())

    def fuel_rows(self) -> Iterator[tuple[str, list[forms.BoundField]]]:
        for key, fuel in self.draft.statement.fuels.items():
            yield f"{fuel.name} ({fuel.symbol})", [self[f"fuel.{key}-{name}"] for name in FUEL_FIGURES]


class SendBackForm(ActForm):
    text = text_area(_("What must be corrected"))
    answer_by = term_field()


class ProgrammeForm(Form):
    year = year_field(_("Year of the programme"), initial=lambda: today().year + 1)

    def clean_year(self) -> int:
        year: int = self.cleaned_data["year"]
        if not today().year - 1 <= year <= today().year + 1:
            raise forms.ValidationError(_("Choose last year, this year or the next."))
        return year


class WorkForm(ActForm):
    unit = forms.ModelChoiceField(Unit.objects.none(), label=_("Unit"))
    first_day = DayField(_("From"))
    last_day = DayField(_("Until"))
    kind = forms.ChoiceField(
        label=_("Kind of maintenance"),
        choices=[pair for pair in choices_of(MaintenanceKind) if pair[0] != MaintenanceKind.CORRECTIVE],
    )
    component = forms.CharField(label=_("Component"), max_length=200)
    scope = text_area(_("Scope of the work"))

    def prepare(self) -> None:
        self.limit("unit", units_of_year(self.case.programme.year).filter(plant__organisation=self.case.organisation))

    def clean(self) -> dict[str, Any]:
        data = super().clean()
        if self.errors:
            return data
        unit, days = data["unit"], (data["first_day"], data["last_day"])
        work = Work(unit.pk, str(unit), *days, MaintenanceKind(data["kind"]), data["scope"], data["component"])
        for key, message in work_faults(work, self.case.programme.year):
            self.add_error(key, str(message))
        return {"work": work}


class RemoveWorkForm(ActForm):
    position = forms.IntegerField(label=_("Its place in the programme, from 1"), min_value=1, widget=forms.HiddenInput)
