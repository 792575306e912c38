"""The base of every form. One form validates both a page's fields and the API's body."""

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any, TypeVar

from django import forms
from django.core.files.uploadedfile import UploadedFile
from django.db.models import Model
from django.forms.renderers import TemplatesSetting
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django_stubs_ext import StrOrPromise

if TYPE_CHECKING:
    from registry.models import User

Record = TypeVar("Record", bound=Model)
MAX_UPLOAD_MB = 50


class Renderer(TemplatesSetting):
    form_template_name = "portal/fields.html"


class _ViewerForm(forms.BaseForm):
    keyed_fields: Mapping[str, str] = {}
    """Groups that get one field for each key at run time, described for the API, which sends them as objects."""

    def __init__(self, *args: Any, viewer: "User", **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.label_suffix = ""
        self.viewer = viewer

    def add_keyed(self, group: str, fields: Iterable[tuple[str, forms.Field]]) -> None:
        self.fields.update({f"{group}.{key}": field for key, field in fields})

    def clean(self) -> dict[str, Any]:
        super().clean()
        for group in self.keyed_fields:
            prefix = f"{group}."
            self.cleaned_data[group] = {
                name.removeprefix(prefix): self.cleaned_data.pop(name)
                for name in list(self.cleaned_data)
                if name.startswith(prefix)
            }
        return self.cleaned_data

    def limit(self, name: str, queryset: Any) -> None:
        """Offer, and so accept, only these rows in a model choice."""
        self.fields[name].queryset = queryset  # type: ignore[attr-defined]


class Form(_ViewerForm, forms.Form):
    pass


class ModelForm(_ViewerForm, forms.ModelForm[Record]):
    pass


class FileField(forms.FileField):
    def validate(self, value: UploadedFile | None) -> None:
        super().validate(value)
        if value and (value.size or 0) > MAX_UPLOAD_MB * 2**20:
            raise forms.ValidationError(_("The file is larger than %(limit)s MB.") % {"limit": MAX_UPLOAD_MB})


class _FilesInput(forms.FileInput):
    allow_multiple_selected = True


class FilesField(FileField):
    """Any number of files, cleaned to a list."""

    widget = _FilesInput

    def clean(self, data: Any, initial: Any = None) -> list[UploadedFile]:
        clean_one = super().clean
        return [file for sent in data or [None] if (file := clean_one(sent))]


def text_area(label: StrOrPromise, *, required: bool = True, help_text: StrOrPromise = "") -> forms.CharField:
    return forms.CharField(
        label=label,
        help_text=help_text,
        required=required,
        max_length=20_000,
        widget=forms.Textarea(attrs={"rows": 5}),
    )


class AsidesForm(forms.Form):
    """The fields of `Asides`, which go with any other form."""

    insist = forms.CharField(
        label=gettext_lazy("If it is right as it stands, say why"),
        help_text=gettext_lazy("Everyone who handles this figure after you will read your reason."),
        required=False,
        max_length=1000,
        widget=forms.Textarea(attrs={"rows": 3}),
    )
    outside_reference = forms.CharField(
        label=gettext_lazy("Outside reference"),
        help_text=gettext_lazy("Another office's number, or your archive's. It is printed at the head of the text."),
        required=False,
        max_length=120,
    )
