"""Fields that several forms have."""

from datetime import date, timedelta
from typing import Any

from django import forms
from django.conf import settings
from django.utils.translation import gettext_lazy as _

from casework.forms import ActForm
from declarations.display.annual import per_mwh
from figures.calendars import add_months
from portal.errors import Text
from portal.forms import FileField
from portal.inputs import YEARS, DayField, NumberField
from portal.locale import today

FIRST_DAY, LAST_DAY = date(YEARS[0], 1, 1), date(YEARS[-1], 12, 31)
TABLE_HELP = _("A workbook or CSV file, with headers in Spanish or English.")


def year_field(label: Any, **options: Any) -> forms.IntegerField:
    return forms.IntegerField(label=label, min_value=FIRST_DAY.year, max_value=LAST_DAY.year, **options)


class _TermField(DayField):
    def validate(self, value: Any) -> None:
        super().validate(value)
        if not today() <= value <= add_months(today(), 12):
            raise forms.ValidationError(_("Choose a day within the next twelve months."))


def term_field() -> DayField:
    return _TermField(label=_("Answer by"), initial=lambda: today() + timedelta(days=settings.VEEDOR_ANSWER_DAYS))


class WeekConverter:
    """A dispatch week in an address, by its first day."""

    regex = r"\d{4}-\d{2}-\d{2}"

    def to_python(self, value: str) -> date:
        day = date.fromisoformat(value)
        if not FIRST_DAY <= day <= LAST_DAY:
            raise ValueError(value)
        return day

    def to_url(self, value: date | str) -> str:
        return str(value)


class TableForm(ActForm):
    file = FileField(label=_("File"), help_text=TABLE_HELP)


def factor_field(label: Text, **options: Any) -> NumberField:
    return NumberField(label=str(per_mwh(label)), min_value=0, max_value=10**9, max_digits=40, **options)
