from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from portal.access import is_on_a_page
from portal.forms import FileField, Form
from takeover.models import MarketFile


class WorkbookForm(Form):
    file = FileField(label=_("The workbook, or one of its sheets"), help_text=_("Excel, LibreOffice or CSV."))


class ConfirmForm(Form):
    reason = forms.CharField(
        label=_("If they are right as they stand, say why"),
        help_text=_("It is kept with the import."),
        required=False,
        max_length=1000,
        widget=forms.Textarea(attrs={"rows": 2}),
    )
    digest = forms.CharField(
        required=False, max_length=64, widget=forms.HiddenInput, help_text="Of the plan that you saw."
    )

    def __init__(self, *args: Any, sent: MarketFile, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.initial["digest"] = sent.plan.digest
        if sent.plan.implausible:
            self.fields["reason"].required = is_on_a_page()
        else:
            self.fields["reason"].widget = forms.HiddenInput()
