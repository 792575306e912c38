"""The forms in which the CND's staff transcribe a filing. None shows the agent's own draft."""

from collections.abc import Iterable, Iterator, Mapping
from datetime import date, timedelta
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from casework.common_forms import PaperForm
from casework.forms import ActForm, RemarksForm
from declarations.rules.quarterly import FUEL_FIGURES
from declarations.rules.weekly import Item
from declarations.selectors.quarterly import QuarterDraft
from declarations.selectors.weekly import Draft
from figures.markets import Market
from figures.messages import MONTHS
from portal.forms import FileField
from portal.inputs import cell_field

_WEEKS_AHEAD = timedelta(weeks=2)
_TYPED_ITEMS = (Item.FUEL_PRICE, Item.HEAT_VALUE, Item.ASSOCIATED_COST, Item.OM_FACTOR)
Cells = Mapping[Any, Mapping[Any, str]]
"""By a row's label and a column's, the key of each input that exists."""


class Transcription(PaperForm, ActForm):
    """Its inputs are in `grids`, and whatever they do not hold goes in a file of tables."""

    template_name = "declarations/paper/transcription.html"

    tables = FileField(
        label=_("The tables, transcribed"),
        required=False,
        help_text=_("The CND's form, or a workbook or CSV file like it. What you type below takes its place."),
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        self._grids: list[tuple[Any, str, Cells]] = []
        super().__init__(*args, **kwargs)

    def add_grid(self, title: Any, group: str, cells: Cells, **options: Any) -> None:
        self._grids.append((title, group, cells))
        for row, keys in cells.items():
            self.add_keyed(group, ((key, cell_field(f"{row}: {name}", None, **options)) for name, key in keys.items()))

    def plain_fields(self) -> list[forms.BoundField]:
        in_grids = tuple(f"{group}." for _title, group, _cells in self._grids)
        return [field for field in self if not field.name.startswith(in_grids)]

    def grids(self) -> Iterator[dict[str, Any]]:
        for title, group, cells in self._grids:
            columns = list(dict.fromkeys(name for keys in cells.values() for name in keys))
            rows = [
                (row, [self[f"{group}.{keys[name]}"] if name in keys else None for name in columns])
                for row, keys in cells.items()
            ]
            yield {"title": title, "headers": columns, "rows": rows}

    def earliest_day(self) -> date:
        """A version cannot have come before the last one."""
        last = self.case.versions.exclude(submitted_at=None).last()
        return Market.PANAMA.day_of(last.received_at) if last and last.received_at else self.first_possible_day()

    def first_possible_day(self) -> date:
        raise NotImplementedError

    def add_expenses(self, accounts: Mapping[tuple[int, str], Iterable[str]]) -> None:
        cells = {name: {it: f"{unit_id}:{it}" for it in sorted(its)} for (unit_id, name), its in accounts.items()}
        self.add_grid(_("Eligible expenses by account (B/.)"), "expenses", cells, minimum=None, places=2)

    def add_generation(self, months: Mapping[tuple[int, str], Iterable[int]], key: str) -> None:
        cells: dict[str, dict[str, str]] = {str(month).capitalize(): {} for month in MONTHS}
        for (unit_id, name), its in months.items():
            for month in its:
                cells[str(MONTHS[month - 1]).capitalize()][name] = key.format(unit=unit_id, month=month)
        self.add_grid(_("Generation (MWh)"), "mwh", {month: keys for month, keys in cells.items() if keys})


class PaperWeekForm(Transcription):
    keyed_fields = {"values": "By a line's `key` and one of its values, as in `7-0-1:fuel_price`."}

    received_time = forms.TimeField(
        label=_("Hour of receipt"), widget=forms.TimeInput, help_text=_("The week's term ends at an hour.")
    )

    def prepare(self) -> None:
        lines = Draft(self.case.weekly, as_filed=True).lines
        cells = {
            f"{line.line.name} ({line.slot.measure.symbol})": {it.label: f"{line.line.key}:{it}" for it in _TYPED_ITEMS}
            for line in lines
        }
        self.add_grid(_("Declared values. An empty one is taken from the record."), "values", cells)

    def first_possible_day(self) -> date:
        first_day: date = self.case.weekly.week
        return first_day - _WEEKS_AHEAD


class PaperQuarterForm(Transcription):
    keyed_fields = {
        "expenses": "Eligible expenses since 1 January, by the unit's id and the account, as in `7:553`.",
        "mwh": "Net generation, by `unit-month`: the unit's id and the month's number.",
        "fuel": "Totals since 1 January, by a fuel's `key` followed by `-quantity`, `-cost` or `-associated`.",
    }

    def prepare(self) -> None:
        draft = QuarterDraft(self.case.quarterly, as_filed=True)
        units = draft.statement.units
        self.add_expenses({(pk, unit.name): unit.calculation.scope.accounts for pk, unit in units.items()})
        self.add_generation({(it.pk, name): draft.months_of(it) for name, it in draft.units.items()}, "{unit}-{month}")
        fuels = {
            f"{fuel.name} ({fuel.symbol})": {label: f"{key}-{name}" for name, label in FUEL_FIGURES.items()}
            for key, fuel in draft.statement.fuels.items()
        }
        self.add_grid(_("Fuel for generation since 1 January"), "fuel", fuels)

    def first_possible_day(self) -> date:
        last_day: date = self.case.quarterly.last_day
        return last_day + timedelta(days=1)


class PaperProgrammeForm(Transcription, RemarksForm):
    def prepare(self) -> None:
        self.fields["tables"].help_text = _("The CND's form, or a workbook or CSV file like it.")

    def first_possible_day(self) -> date:
        return date(self.case.programme.year - 1, 1, 1)
