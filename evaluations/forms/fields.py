"""Form fields for the columns that the formats declare."""

from collections.abc import Iterator
from typing import Any

from django import forms

from evaluations.formats.values import LARGEST, SMALLEST
from evaluations.rules.labels import with_unit
from evaluations.rules.resolution import fuel_name
from evaluations.rules.terms import Terms
from figures.messages import Message
from portal import inputs
from portal.fields import choices_of, lazy_text
from portal.inputs import DayField, NumberField
from sheets import Column, Kind

BLANK = [("", "—")]


def amount_field(label: Any, **options: Any) -> NumberField:
    return inputs.number_field(label, **{"max_value": LARGEST, "max_digits": None, **options})


def field_for(column: Column, label: Message, required: bool = False) -> forms.Field:
    options: dict[str, Any] = {"label": lazy_text(label), "required": required}
    if column.choices:
        return forms.ChoiceField(choices=BLANK + choices_of(column.choices), **options)
    if column.kind is Kind.DECIMAL:
        return amount_field(**options)
    if column.kind is Kind.INTEGER:
        return forms.IntegerField(min_value=0, **options)
    return DayField(**options) if column.kind is Kind.DATE else forms.CharField(**options)


def price_fields(terms: Terms, required: bool = True) -> Iterator[tuple[str, forms.Field]]:
    for code, fuel in terms.fuels.items():
        label = lazy_text(with_unit(fuel_name(code), fuel.price_unit))
        yield code, amount_field(label, required=required, min_value=SMALLEST)
