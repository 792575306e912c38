"""Saving and deleting rows of the registry, always with a line in its history."""

from collections.abc import Iterable, Mapping
from copy import copy
from typing import Any, TypeVar

from django.db import IntegrityError, transaction
from django.db.models import Model, ProtectedError
from django.utils import timezone, translation

from figures.markets import Market
from figures.messages import LANGUAGES, Message
from portal.display import shown
from portal.errors import RefusedError
from portal.tables import Column
from registry.models import Change, SecondFactorRule, User
from registry.selectors import is_referred_to

Row = TypeVar("Row", bound=Model)
_UNRECORDED = {"id", "password", "last_login", "language"}


def keep(row: Row, actor: User | None, reason: str = "", sets: Mapping[str, Iterable[Any]] | None = None) -> Row:
    """Add or change a row. `sets` gives the members of its many-to-many fields."""
    try:
        with transaction.atomic():
            stored = type(row)._default_manager.select_for_update(no_key=True).filter(pk=row.pk).first()
            before = _values(stored) if stored else None
            row.save()
            for name, members in (sets or {}).items():
                getattr(row, name).set(members)
            if before != (after := _values(row)):
                note(row, actor, _difference(before, after), reason)
    except IntegrityError as error:
        raise RefusedError(Message("“{name}” is already registered.", name=row)) from error
    return row


@transaction.atomic
def discard(row: Model, actor: User | None) -> None:
    """Delete a row that was entered by mistake."""
    refusal = RefusedError(Message("“{name}” cannot be deleted, because other records rest on it.", name=row))
    if is_referred_to(row):
        raise refusal
    note(row, actor, Message("Deleted from the registry"))
    try:
        row.delete()
    except ProtectedError:
        raise refusal from None


def note(row: Model, actor: User | None, summary: Message, reason: str = "") -> None:
    Change.objects.create(
        kind=str(row._meta.model_name),
        row_id=row.pk,
        market=_market_of(row),
        subject=str(row)[:400],
        summary=summary,
        reason=reason,
        actor=actor,
        at=timezone.now(),
    )


def what_changes(row: Model, before: Mapping[str, Any], after: Mapping[str, Any]) -> Message | None:
    """Say how a row with one set of values differs from it with another, if the history would show it."""

    def holding(values: Mapping[str, Any]) -> dict[str, dict[str, str]]:
        variant = copy(row)
        for name, value in values.items():
            setattr(variant, name, value)
        return _values(variant)

    old, new = holding(before), holding(after)
    return _difference(old, new) if old != new else None


def _market_of(row: Any) -> str:
    if hasattr(row, "organisation"):
        return str(row.organisation.market) if row.organisation else ""
    return "" if isinstance(row, SecondFactorRule) else str(getattr(row, "market", Market.PANAMA))


def _values(row: Model) -> dict[str, dict[str, str]]:
    """Each field's label and value, in every language."""
    values: dict[str, dict[str, str]] = {}
    unrecorded = _UNRECORDED | {"email"} if getattr(row, "principal_id", None) else _UNRECORDED  # A seat has none.
    for language in LANGUAGES:
        with translation.override(language):
            values[language] = {
                str(field.verbose_name): shown(Column(field.name, "").read(row))
                for field in row._meta.fields
                if field.editable and field.name not in unrecorded
            } | {
                str(field.verbose_name): shown(", ".join(map(str, getattr(row, field.name).all())))
                for field in row._meta.many_to_many
            }
    return values


def _difference(before: dict[str, dict[str, str]] | None, after: dict[str, dict[str, str]]) -> Message:
    def changes_in(language: str) -> str:
        old, new = before[language] if before else {}, after[language]
        return "; ".join(
            f"{label}: {old[label]} → {value}" if old else f"{label}: {value}"
            for label, value in new.items()
            if value != old.get(label, shown(None))
        )

    changes = Message.from_json({language: changes_in(language) for language in LANGUAGES})
    return changes if before else Message("Added to the registry. {values}", values=changes)
