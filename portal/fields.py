"""Model fields that keep values exact and texts bilingual. SQLite would keep a `DecimalField` as a float."""

from decimal import Decimal, InvalidOperation
from functools import partial
from typing import Any, TypeVar

from django import forms
from django.core.exceptions import ValidationError
from django.db import models
from django.utils.functional import lazy
from django_stubs_ext import StrOrPromise

from figures.editions import Edition
from figures.markets import Market
from figures.messages import LabelledEnum, Message
from figures.numbers import from_cents, plain, to_cents
from figures.trace import Figure
from portal.inputs import NumberField

Set = TypeVar("Set", contravariant=True)
Get = TypeVar("Get", covariant=True)

lazy_text = lazy(str, str)


def choices_of(enum: type[LabelledEnum]) -> list[tuple[str, StrOrPromise]]:
    return [(member.value, lazy_text(member.label)) for member in enum]


def enum_field(enum: type[LabelledEnum], verbose_name: StrOrPromise | None = None, **options: Any) -> models.CharField:
    # Migrations then name the enum and not its members, so a new market or edition needs none.
    choices = partial(choices_of, enum) if enum in (Market, Edition) else choices_of(enum)
    return models.CharField(verbose_name, max_length=40, choices=choices, **options)


class _DecimalValued(models.Field[Set, Get]):
    _pyi_private_set_type: Decimal | int | str
    _pyi_private_get_type: Decimal
    _pyi_lookup_exact_type: Decimal
    empty_strings_allowed = False
    typed_places = 10

    def to_python(self, value: Any) -> Decimal | None:
        if isinstance(value, float):
            raise TypeError("A float is not exact: pass a Decimal.")
        try:
            return None if value is None else Decimal(value)
        except InvalidOperation:
            raise ValidationError(forms.DecimalField.default_error_messages["invalid"], code="invalid") from None

    def formfield(self, *args: Any, **kwargs: Any) -> Any:
        limits = {"max_digits": 15 + self.typed_places, "decimal_places": self.typed_places}
        return super().formfield(*args, **{"form_class": NumberField, **limits, **kwargs})


class ExactDecimalField(_DecimalValued[Set, Get]):
    """A decimal stored as text. SQL must not add, compare or sort it."""

    def get_internal_type(self) -> str:
        return "TextField"

    def from_db_value(self, value: str | None, *_context: Any) -> Decimal | None:
        return self.to_python(value)

    def get_prep_value(self, value: Any) -> str | None:
        return plain(self.to_python(value))


class MoneyField(_DecimalValued[Set, Get]):
    """An amount stored as whole cents, which SQL can add, compare and sort exactly."""

    typed_places = 2

    def get_internal_type(self) -> str:
        return "BigIntegerField"

    def from_db_value(self, value: int | None, *_context: Any) -> Decimal | None:
        return None if value is None else from_cents(int(value))

    def get_prep_value(self, value: Any) -> int | None:
        amount = self.to_python(value)
        return None if amount is None else to_cents(amount)


class _StoredAsJSON(models.JSONField[Set, Get]):
    stored_type: type[Message] | type[Figure]

    def from_db_value(self, value: Any, expression: Any, connection: Any) -> Any:
        stored = super().from_db_value(value, expression, connection)
        return self.stored_type.from_json(stored) if isinstance(stored, dict) else stored

    def get_prep_value(self, value: Any) -> Any:
        return super().get_prep_value(value.to_json() if isinstance(value, self.stored_type) else value)


class MessageField(_StoredAsJSON[Set, Get]):
    """A `Message`, stored in every language. Search it through `field__es__icontains`."""

    _pyi_private_set_type: Message
    _pyi_private_get_type: Message
    stored_type = Message


class FigureField(_StoredAsJSON[Set, Get]):
    """A `Figure` with its whole trace."""

    _pyi_private_set_type: Figure
    _pyi_private_get_type: Figure
    stored_type = Figure
