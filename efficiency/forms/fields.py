"""Fields that several forms share."""

from collections.abc import Iterable
from datetime import date
from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_filters import DateFilter
from django_stubs_ext import StrOrPromise

from casework.forms import ActForm
from efficiency.formats.filings import Content
from efficiency.selectors.contents import StudyFile
from efficiency.selectors.in_force import only_in_force
from figures.messages import LabelledEnum
from portal.fields import lazy_text
from portal.forms import FileField
from portal.inputs import NumberField


class QuantityField(NumberField):
    def __init__(self, label: StrOrPromise, *, positive: bool = False, **options: Any) -> None:
        super().__init__(label=label, **{"min_value": 0, "max_value": 10**15, **options})
        self.positive = positive

    def validate(self, value: Any) -> None:
        super().validate(value)
        if self.positive and value is not None and value <= 0:
            raise forms.ValidationError(gettext("It must be greater than zero."))


class InForceFilter(DateFilter):
    def filter(self, curves: Any, day: date | None) -> Any:
        return only_in_force(curves, day) if day else curves


def choice_of(label: StrOrPromise, members: Iterable[LabelledEnum], **options: Any) -> forms.ChoiceField:
    choices = [(member.value, lazy_text(member.label)) for member in members]
    is_list = options.get("widget") is None
    return forms.ChoiceField(label=label, choices=[("", _("Choose")), *choices] if is_list else choices, **options)


def attachment(label: StrOrPromise, help_text: StrOrPromise = "", *, required: bool = False) -> FileField:
    return FileField(label=label, help_text=help_text, required=required)


class DraftForm(ActForm):
    def show_kept_files(self, content: Content, **purposes: str) -> None:
        """Name the draft's files, which a browser cannot show. `purposes` gives each field's key in its `files`."""
        for name, purpose in purposes.items():
            if name in self.fields and (kept := content.get("files", {}).get(purpose)):
                self.fields[name].required = False
                self.fields[name].help_text = gettext("On file: %(name)s. Choose another only to replace it.") % kept


class StudyForm(DraftForm):
    def prepare(self) -> None:
        self.file = StudyFile(self.case, self.viewer)
        self.study = self.file.study

    def preview_context(self) -> dict[str, Any]:
        return {"file": self.file}
