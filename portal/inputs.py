"""Form fields for numbers, days and rows, read the same way on every page."""

import re
from datetime import date
from decimal import Decimal
from typing import Any

from django import forms
from django.utils.translation import gettext as _
from django_stubs_ext import StrOrPromise

from figures.numbers import plain
from portal.display import long_day, number
from portal.locale import current_market, today

YEARS = range(1950, 2101)
"""Outside them a date is a slip of the keyboard."""
_PLAIN = re.compile(r"-?\d+\.\d+")
_EXPONENTS = range(-30, 16)
"""As many decimals as a workbook's cell can hold."""


class _Typed(str):
    """What a person sent, to be shown back unchanged."""


class NumberField(forms.DecimalField):
    """A text box, because a browser's own number box may drop a comma and send 5,2 as 52."""

    widget = forms.TextInput({"inputmode": "decimal", "class": "number", "autocomplete": "off"})
    is_plain = False
    """Set by the API, whose numbers have a decimal point in every market."""

    def to_python(self, value: Any) -> Any:
        return super().to_python(_read(value.strip()) if isinstance(value, str) and not self.is_plain else value)

    def validate(self, value: Any) -> None:
        super().validate(value)
        if value is not None and value.as_tuple().exponent not in _EXPONENTS:
            raise forms.ValidationError(self.error_messages["invalid"], code="invalid")

    def bound_data(self, data: Any, initial: Any) -> Any:
        return _Typed(data) if isinstance(data, str) and not self.disabled else super().bound_data(data, initial)

    def prepare_value(self, value: Any) -> Any:
        text = plain(value) if isinstance(value, Decimal) else value
        if isinstance(text, str) and not isinstance(text, _Typed) and _PLAIN.fullmatch(text):
            return text.replace(".", current_market().style.decimal)
        return text


def _read(text: str) -> str:
    """Read either decimal mark, or thousands as the market groups them. One group alone could be decimals."""
    style = current_market().style
    group, mark = re.escape(style.thousands), re.escape(style.decimal)
    if not re.fullmatch(rf"-?[1-9]\d{{0,2}}({group}\d{{3}})+({mark}\d+)?", text):
        return text.replace(",", ".")
    whole = text.replace(style.thousands, "")
    if text.count(style.thousands) == 1 and style.decimal not in text:
        readings = {"text": text, "whole": whole, "fraction": number(text.replace(",", "."), None)}
        raise forms.ValidationError(
            _("“%(text)s” can be read in two ways. Write %(whole)s or %(fraction)s.") % readings
        )
    return whole.replace(",", ".")


class DayField(forms.DateField):
    def __init__(
        self, label: StrOrPromise | None = None, *, past: bool = False, future: bool = False, **options: Any
    ) -> None:
        """Make a field for a day, which may have to be `past` or `future`. Today is both."""
        super().__init__(label=label, **options)
        self.past, self.future = past, future
        self.earliest: date | None = None

    def validate(self, value: date | None) -> None:
        super().validate(value)
        if value is None:
            return
        if value.year not in YEARS:
            raise forms.ValidationError(_("Check the year."))
        if self.past and value > today():
            raise forms.ValidationError(_("This day has not come yet."))
        earliest = today() if self.future else self.earliest
        if earliest and value < earliest:
            raise forms.ValidationError(_("It cannot be before %(day)s.") % {"day": long_day(earliest)})


class SeveralRowsField(forms.ModelMultipleChoiceField):
    def clean(self, value: Any) -> Any:
        try:
            return super().clean(value)
        except OverflowError:  # Django lets an id too large for SQLite through to it.
            raise forms.ValidationError(self.error_messages["invalid_list"], code="invalid_list") from None


def require_order(form: forms.BaseForm, first: str = "first_day", last: str = "last_day") -> None:
    start, end = form.cleaned_data.get(first), form.cleaned_data.get(last)
    if start and end and end < start:
        form.add_error(last, _("It cannot be before %(day)s.") % {"day": long_day(start)})


def number_field(label: Any, minimum: Decimal | int | None = 0, places: int = 10, **options: Any) -> NumberField:
    usual: dict[str, Any] = {"min_value": minimum, "max_digits": 13 + places, "decimal_places": places}
    return NumberField(label=label, **usual | options)


def cell_field(label: str, initial: object, **options: Any) -> NumberField:
    """Make a number's field for `portal/grid.html`, whose headers stand in for a visible label."""
    field = number_field(label, required=False, initial=initial, **options)
    field.widget.attrs["aria-label"] = label
    return field


def is_an_id(text: str) -> bool:
    """Say whether a text from an address or a form can be looked up as a row's id."""
    return text.isascii() and text.isdecimal() and len(text) < 18
