"""Preparing a tender, and sealing its prices."""

from datetime import date, datetime
from typing import Any

from django import forms
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from casework.forms import ActForm
from evaluations.formats.terms_json import read_parameters
from evaluations.formats.terms_tables import TABLES, Document, TermsTable
from evaluations.formats.values import as_json
from evaluations.forms.fields import amount_field, field_for, price_fields
from evaluations.rules import labels
from evaluations.rules.resolution import FREIGHT_MODES, FUEL_NAMES, LEGAL, fuel_name, mode_name
from figures.messages import Message
from portal.fields import lazy_text
from portal.forms import FileField, Form, text_area
from portal.inputs import DayField
from sheets import JsonValue, ReadError

FARTHEST_YEARS = 10


class ClosingField(forms.DateTimeField):
    def __init__(self) -> None:
        super().__init__(label=_("Offers close"), help_text=_("Buenos Aires time. Nothing can be opened before it."))

    def validate(self, value: datetime) -> None:
        super().validate(value)
        if value.year > timezone.now().year + FARTHEST_YEARS or value <= timezone.now():
            raise forms.ValidationError(_("Give a time in the next %(years)s years.") % {"years": FARTHEST_YEARS})


class TenderForm(Form):
    name = forms.CharField(label=_("Name"), max_length=150)
    closes_at = ClosingField()


class RenameForm(ActForm):
    name = forms.CharField(label=_("Name"), max_length=150)

    def prepare(self) -> None:
        self.initial.setdefault("name", self.case.tender.name)


class RescheduleForm(ActForm):
    closes_at = ClosingField()
    text = text_area(_("Reason"), required=False)

    def prepare(self) -> None:
        self.initial.setdefault("closes_at", self.case.tender.closes_at)


def _parameter_field(name: str) -> forms.Field:
    label, legal = lazy_text(labels.with_unit(*labels.PARAMETERS[name])), LEGAL[name]
    if isinstance(legal.value, date):
        return DayField(label=label, help_text=legal.article)
    if isinstance(legal.value, int):
        return forms.IntegerField(label=label, help_text=legal.article, min_value=0)
    return amount_field(label, help_text=legal.article)


class ParametersForm(ActForm):
    def prepare(self) -> None:
        self.initial = self.case.tender.terms_document()["parameters"] | dict(self.initial)

    def clean(self) -> dict[str, Any]:
        cleaned = super().clean()
        try:
            if not self.errors:
                read_parameters(JsonValue("", as_json(cleaned)))
        except ReadError as error:
            for problem in error.problems:
                self.add_error(problem.cell, str(problem.message))
        return cleaned


ParametersForm.base_fields.update({name: _parameter_field(name) for name in LEGAL})


class TableForm(ActForm):
    """For the API. The page edits the same lines through `line_formset`."""

    table = forms.ChoiceField(
        label=_("Table"), choices=[(key, lazy_text(it.layout.name)) for key, it in TABLES.items()]
    )
    lines = forms.JSONField(label=_("Lines"), required=False, help_text=_("A list of objects, by column."))

    def clean(self) -> dict[str, Any]:
        cleaned = super().clean()
        if not self.errors:
            lines = cleaned["lines"] = cleaned["lines"] or []
            keys = [column.key for column in TABLES[cleaned["table"]].layout.columns]
            try:
                for line in JsonValue("lines", lines).elements():
                    cells = line.only(*keys).members()
                    line.value.update({key: cell.text() for key, cell in cells.items() if cell.value not in (None, "")})
            except ReadError as error:
                self.add_error("lines", str(error))
        return cleaned


def line_formset(table: TermsTable) -> type[forms.BaseFormSet[Any]]:
    fields = {column.key: field_for(column, table.header(column)) for column in table.layout.columns}
    for key, field in fields.items():
        field.widget.attrs["aria-label"] = field.label
        if key in ("fuel", "node", "mode"):
            field.widget.attrs["list"] = f"known-{key}"
    line_form = type("LineForm", (forms.Form,), fields)
    grows = table.key != "reference"
    formset: Any = forms.formset_factory(line_form, extra=3 if grows else 0, can_delete=grows)
    formset.deletion_widget = forms.CheckboxInput({"aria-label": _("Remove")})
    return formset


def suggestions(table: TermsTable, document: Document) -> dict[str, list[Message | str]]:
    """List the names that a line may use, by column. A tender may add fuels and modes of its own."""
    return {
        "fuel": [fuel_name(code) for code in (FUEL_NAMES if table.key == "fuels" else document["fuels"])],
        "node": list(document["nodes"]),
        "mode": [mode_name(code) for code in FREIGHT_MODES],
    }


class FileForm(Form):
    file = FileField(label=_("File"), help_text=_("A workbook or a CSV file."))


class PricesForm(ActForm):
    keyed_fields = {"prices": "USD a unit, for each of the tender's fuels."}

    def prepare(self) -> None:
        self.add_keyed("prices", price_fields(self.case.tender.terms))
