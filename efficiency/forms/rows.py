"""A table as one field: a grid of inputs on the page, and a list of objects in the API."""

import copy
import json
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from django import forms
from django.utils.html import format_html
from django.utils.translation import gettext as _
from django_stubs_ext import StrOrPromise

from casework import chain

Row = dict[str, Any]
MOST_ROWS = 150


class Grid(forms.Widget):
    """Its value is JSON text, whether the request sent that or one input for each cell."""

    template_name = "portal/grid.html"
    use_fieldset = True

    def __init__(self, columns: Mapping[str, forms.Field], spare_rows: int, fixed: Sequence[str]) -> None:
        super().__init__()
        self.columns, self.spare_rows, self.fixed = dict(columns), spare_rows, fixed
        self.faults: set[tuple[int, str]] = set()

    def __deepcopy__(self, memo: dict[int, Any]) -> "Grid":
        return Grid(copy.deepcopy(self.columns), self.spare_rows, self.fixed)

    def value_from_datadict(self, data: Mapping[str, Any], files: Any, name: str) -> Any:
        if name in data:
            return data[name]
        rows = [{key: data.get(f"{name}-{index}-{key}", "") for key in self.columns} for index in range(MOST_ROWS)]
        while rows and not any(rows[-1].values()):
            rows.pop()
        return json.dumps(rows)

    def get_context(self, name: str, value: Any, attrs: Any) -> dict[str, Any]:
        rows = _rows_in(value) or []
        rows += [{}] * min(self.spare_rows, MOST_ROWS - len(rows))
        return {
            "headers": [field.label for field in self.columns.values()],
            "rows": [(index + 1, list(self._cells(name, index, row))) for index, row in enumerate(rows)],
            "corner": "" if self.fixed else _("Row"),
            "has_text": True,
        }

    def _cells(self, name: str, index: int, row: Row) -> Iterator[str]:
        for key, field in self.columns.items():
            cell, value = f"{name}-{index}-{key}", row.get(key)
            if key in self.fixed:
                text = dict(getattr(field, "choices", ())).get(str(value), value)
                yield format_html("{}{}", text, forms.HiddenInput().render(cell, value))
            else:
                attrs = {"aria-label": f"{self.name_of(index, row)}: {field.label}"}
                attrs |= {"aria-invalid": "true"} if (index, key) in self.faults else {}
                yield field.widget.render(cell, value, attrs)

    def name_of(self, index: int, row: Row) -> str:
        numbers = [key for key in self.fixed if isinstance(self.columns[key], forms.IntegerField)]
        named = ", ".join(f"{self.columns[key].label} {row.get(key)}" for key in numbers)
        return named or _("Row %(number)s") % {"number": index + 1}


class RowsField(forms.JSONField):
    """Cleans to a list of rows, without the empty ones. The page shows `fixed` columns as text."""

    widget: Grid

    def __init__(
        self,
        label: StrOrPromise,
        columns: Mapping[str, forms.Field],
        *,
        spare_rows: int = 3,
        fixed: Sequence[str] = (),
        **options: Any,
    ) -> None:
        super().__init__(label=label, widget=Grid(columns, spare_rows, fixed), **options)
        self.places: list[tuple[int, Row]] = []

    @property
    def columns(self) -> dict[str, forms.Field]:
        return self.widget.columns

    def start_with(self, rows: Sequence[Mapping[str, Any]]) -> None:
        self.initial = chain.as_json([{key: row.get(key) for key in self.columns} for row in rows])

    def bound_data(self, data: Any, initial: Any) -> Any:
        return _rows_in(data) or []

    def to_python(self, value: Any) -> Any:
        rows = _rows_in(value or "[]")
        if rows is None or len(rows) > MOST_ROWS or any(set(row) - set(self.columns) for row in rows):
            message = _("Give a list of up to %(most)s objects with these keys: %(keys)s.")
            raise forms.ValidationError(message % {"most": MOST_ROWS, "keys": ", ".join(self.columns)})
        typed = [key for key in self.columns if key not in self.widget.fixed]
        self.places = [(index, row) for index, row in enumerate(rows) if any(_text(row.get(key)) for key in typed)]
        cleaned, errors = [], []
        for position, (_index, row) in enumerate(self.places):
            values = {}
            for key, field in self.columns.items():
                try:
                    values[key] = field.clean(_text(row.get(key)))
                except forms.ValidationError as error:
                    errors.append(self.fault(position, key, error.messages[0]))
            cleaned.append(values)
        if errors:
            raise forms.ValidationError(errors)
        return cleaned

    def fault(self, position: int, key: str, reason: object) -> str:
        """Mark a cell of the cleaned row at `position`, and return the error that names it."""
        index, row = self.places[position]
        self.widget.faults.add((index, key))
        return f"{self.widget.name_of(index, row)}, {self.columns[key].label}: {reason}"


def _rows_in(value: Any) -> list[Row] | None:
    try:
        rows = json.loads(value, parse_float=str)
    except (TypeError, ValueError, RecursionError):
        return None
    return rows if isinstance(rows, list) and all(isinstance(row, dict) for row in rows) else None


def _text(value: Any) -> str:
    return "" if value is None else str(value).encode(errors="replace").decode().strip()


def rows_field(form: forms.BaseForm, name: str) -> RowsField:
    field = form.fields[name]
    assert isinstance(field, RowsField)
    return field


def put_unit(field: forms.Field, unit: str) -> None:
    field.label = f"{field.label} ({unit})"
