"""A page's form as the body of an API request."""

import json
from collections.abc import Mapping
from functools import cache
from typing import Any, TypeVar

from django import forms
from django.http import QueryDict
from django.utils.datastructures import MultiValueDict
from django.utils.translation import gettext as _
from drf_spectacular.utils import inline_serializer
from rest_framework import serializers
from rest_framework.exceptions import ValidationError
from rest_framework.request import Request

from portal.fields import lazy_text
from portal.forms import AsidesForm, FilesField
from portal.inputs import NumberField
from portal.rehearsal import asides

AnyForm = TypeVar("AnyForm", bound=forms.BaseForm)


def valid_form(form_class: type[AnyForm], request: Request, **arguments: Any) -> AnyForm:
    """Raises a 400 that names each field at fault. What a body leaves out keeps the value the page would start with."""
    arguments.setdefault("viewer", request.user)
    blank = form_class(**arguments)
    sent = as_form_data(request.data, blank)
    _take_asides(sent)
    if unknown := sorted(set(sent) - set(blank.fields)):
        raise ValidationError({name: [_("Unknown field.")] for name in unknown})
    for field in blank:
        if field.name not in sent and field.value() is not None and not isinstance(field.field, forms.FileField):
            sent.setlist(field.name, _texts(field.initial if isinstance(field.field, NumberField) else field.value()))
    form = form_class(data=sent, files=request.FILES, **arguments)
    for one in form.fields.values():
        if isinstance(one, NumberField):
            one.is_plain = True
    if not form.is_valid():
        raise ValidationError({name: list(map(str, errors)) for name, errors in form.errors.items()})
    return form


def _take_asides(sent: MultiValueDict[str, Any]) -> None:
    said = AsidesForm({name: str(sent.pop(name)[-1]) for name in AsidesForm.base_fields if sent.getlist(name)})
    if not said.is_valid():
        raise ValidationError({name: list(map(str, errors)) for name, errors in said.errors.items()})
    for name, text in said.cleaned_data.items():
        setattr(asides(), name, text)


def as_form_data(body: Any, form: forms.BaseForm) -> MultiValueDict[str, Any]:
    if isinstance(body, QueryDict):
        return MultiValueDict(dict(body.lists()))
    if not isinstance(body, Mapping):
        raise ValidationError({"detail": _("The body must be a JSON object.")})
    data: MultiValueDict[str, Any] = MultiValueDict()
    for name, value in body.items():
        if isinstance(form.fields.get(name), forms.JSONField):
            data[name] = json.dumps(value, default=str)
        elif name in getattr(form, "keyed_fields", ()) and isinstance(value, Mapping):
            for key, item in value.items():
                data.setlist(f"{name}.{key}", _texts(item))
        else:
            data.setlist(name, _texts(value))
    return data


def _texts(value: Any) -> list[str]:
    items = value if isinstance(value, list | tuple) else [value]
    # A lone surrogate is valid in JSON, and no database stores it.
    return ["" if item is None else str(item).encode(errors="replace").decode() for item in items]


_SCHEMA_FIELDS: list[tuple[type[forms.Field], Any]] = [
    (forms.BooleanField, serializers.BooleanField),
    (forms.DecimalField, lambda **options: serializers.DecimalField(None, None, **options)),
    (forms.IntegerField, serializers.IntegerField),
    (forms.DateTimeField, serializers.DateTimeField),
    (forms.DateField, serializers.DateField),
    (FilesField, lambda **options: serializers.ListField(child=serializers.FileField(), **options)),
    (forms.FileField, serializers.FileField),
    (forms.JSONField, serializers.JSONField),
    (
        forms.ModelMultipleChoiceField,
        lambda **options: serializers.ListField(child=serializers.IntegerField(), **options),
    ),
    (forms.ModelChoiceField, serializers.IntegerField),
    (forms.MultipleChoiceField, serializers.ListField),
]


@cache
def form_schema(form_class: type[forms.BaseForm]) -> Any:
    """The form as a request body, for `extend_schema(request=…)`."""
    fields = {name: _schema_field(field) for name, field in form_class.base_fields.items()}  # type: ignore[attr-defined]
    for group, description in getattr(form_class, "keyed_fields", {}).items():
        fields[group] = serializers.DictField(child=serializers.CharField(), help_text=description, required=False)
    app = form_class.__module__.split(".")[0].title()
    return inline_serializer(f"{app}{form_class.__name__}", fields) if fields else None


def _schema_field(field: Any) -> Any:
    options = {"required": field.required and field.initial is None, "help_text": field.help_text or field.label}
    for form_field, schema_field in _SCHEMA_FIELDS:
        if isinstance(field, form_field):
            return schema_field(**options)
    if choices := [(value, lazy_text(label)) for value, label in getattr(field, "choices", ()) if value != ""]:
        return serializers.ChoiceField(choices, **options)
    return serializers.CharField(**options)
