from collections.abc import Iterable, Iterator
from decimal import Decimal
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from casework.forms import ActForm
from declarations.formats.weekly import CONSUMPTION_LABELS
from declarations.rules.start_stop import allows_cim, consumption_keys
from declarations.rules.weekly import Item
from declarations.selectors.weekly import Draft, DraftLine
from declarations.selectors.weeks import declarable_weeks, upcoming_week
from efficiency.rules.heat_rates import HeatRateUnit
from efficiency.rules.manoeuvres import manoeuvres_of
from figures.editions import Edition
from figures.numbers import plain
from portal.display import long_day, number
from portal.fields import choices_of
from portal.forms import Form
from portal.inputs import DayField, cell_field, number_field
from sheets import Problem

_LINES_HELP = _("A list of objects, each with its `line` and any of the values that `unit_cost` reads.")
_OPTIONAL_ITEMS = (Item.CIM, Item.PERFORMANCE_FACTOR, Item.NO_LOAD_HEAT_INPUT, Item.MARGINAL_COST)
_FEWEST_POINTS, _SPARE_POINTS = 4, 1


class WeekForm(Form):
    week = DayField(_("Dispatch week"), initial=upcoming_week)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        choices = [(week.isoformat(), long_day(week)) for week in declarable_weeks()]
        self.fields["week"].widget = forms.RadioSelect(choices=choices)


class LinesForm(ActForm):
    lines = forms.JSONField(label=_("Units"), help_text=_LINES_HELP)


class FileDeclarationForm(ActForm):
    lines = forms.JSONField(label=_("Units"), help_text=_LINES_HELP, required=False, widget=forms.HiddenInput)

    def preview_context(self) -> dict[str, Any]:
        return {"draft": Draft(self.case.weekly)}


class ResetLineForm(ActForm):
    line = forms.CharField(label=_("Unit"), max_length=200, widget=forms.HiddenInput)


class LineForm(ActForm):
    """One line on a page. Each field is named by the path at which `set_lines` reports its faults."""

    point_columns = ("MW", _("Net efficiency"))
    heat_rate_unit = forms.ChoiceField(
        label=_("Net efficiency expressed in"), choices=choices_of(HeatRateUnit), initial=HeatRateUnit.BTU_PER_MWH.value
    )

    def __init__(self, *args: Any, line: DraftLine, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.line, values = line, line.values
        technology, edition = line.slot.technology, Edition(values["edition"])
        has = {Item.CIM: allows_cim(technology, edition), Item.PERFORMANCE_FACTOR: edition.rules.has_performance_factor}
        self.items = [item for item in Item if has.get(item, True)]
        self.kinds = {kind: consumption_keys(kind, technology) for kind in manoeuvres_of(technology)}
        self.point_count = max(_FEWEST_POINTS, len(values.get("points", ())) + _SPARE_POINTS)
        for item in self.items:
            self._add_item(item)
        for index in range(self.point_count):
            self._add_point(index, next(iter(values.get("points", [])[index:]), {}))
        for kind, keys in self.kinds.items():
            for key in keys:
                label = f"{kind.label}: {CONSUMPTION_LABELS[key]}"
                self._add_cell(f"{kind}.{key}", label, (values.get(kind) or {}).get(key))

    def _add_item(self, item: Item) -> None:
        unit, on_record = item.unit(self.line.slot.measure.symbol), self.line.reference.value(item)
        if on_record is None:
            help_text = str(_("Nothing on record."))
        else:
            help_text = _("On record: %(value)s") % {"value": number(on_record.normalize(), None)}
        self.fields[item.value] = number_field(
            f"{item.label} ({unit})" if unit else str(item.label),
            None,
            required=item not in _OPTIONAL_ITEMS,
            initial=self.line.values.get(item),
            help_text=help_text,
        )

    def _add_point(self, index: int, point: dict[str, Any]) -> None:
        name = _("Load point %(number)s") % {"number": index + 1}
        heat_rate = HeatRateUnit.BTU_PER_MWH.from_btu_per_kwh(Decimal(point.get("heat_rate") or 0))
        self._add_cell(f"points[{index}].mw", f"{name}: MW", point.get("mw"))
        label = f"{name}: {_('Net efficiency')}"
        self._add_cell(f"points[{index}].heat_rate", label, plain(heat_rate.normalize()) if heat_rate else None)

    def _add_cell(self, name: str, label: str, initial: str | None) -> None:
        self.fields[name] = cell_field(label, initial)

    def item_fields(self) -> list[forms.BoundField]:
        return [self[item.value] for item in self.items]

    def point_rows(self) -> list[list[forms.BoundField]]:
        return [[self[f"points[{index}].{key}"] for key in ("mw", "heat_rate")] for index in range(self.point_count)]

    def numbered_points(self) -> list[tuple[int, list[forms.BoundField]]]:
        return list(enumerate(self.point_rows()))

    def consumption_columns(self) -> dict[str, object]:
        used = {key for keys in self.kinds.values() for key in keys}
        labels: dict[str, object] = {key: label for key, label in CONSUMPTION_LABELS.items() if key in used}
        return labels | {"fuel": f"{CONSUMPTION_LABELS['fuel']} ({self.line.slot.measure.symbol})"}

    def consumption_rows(self) -> Iterator[tuple[object, list[forms.BoundField | None]]]:
        for kind, keys in self.kinds.items():
            yield kind.label, [self[f"{kind}.{key}"] if key in keys else None for key in self.consumption_columns()]

    def given(self) -> dict[str, Any]:
        """Give the line as `set_lines` takes it."""
        data = self.cleaned_data
        points = [{key: data[f"points[{i}].{key}"] for key in ("mw", "heat_rate")} for i in self._filled_points()]
        line = {"line": self.line.line.key, "heat_rate_unit": data["heat_rate_unit"], "points": points}
        for kind, keys in self.kinds.items():
            used = {key: data[f"{kind}.{key}"] for key in keys}
            # What this technology's formula leaves out is kept, so that saving an untouched form changes nothing.
            kept = self.line.values.get(kind) or {}
            line[kind.value] = kept | used if any(value is not None for value in used.values()) else None
        return line | {item.value: data[item.value] for item in self.items}

    def add_problems(self, problems: Iterable[Problem]) -> None:
        rows = {f"points[{sent}]": f"points[{shown}]" for sent, shown in enumerate(self._filled_points())}
        for problem in problems:
            group, dot, key = (problem.cell or "").partition(".")[2].partition(".")
            name = rows.get(group, group) + dot + key
            self.add_error(name if name in self.fields else None, str(problem.message))

    def _filled_points(self) -> list[int]:
        return [
            at for at, row in self.numbered_points() if any(self.cleaned_data[field.name] is not None for field in row)
        ]
