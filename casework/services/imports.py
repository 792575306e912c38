"""Sealing an import, and checking it against its seal."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from django.apps import apps
from django.db.models import Model

from casework import chain
from casework.evidence.checks import Break
from casework.models import Document, Import, Importable, Imported, Origin
from figures.messages import Message


def seal_import(batch: Import, document: Document) -> None:
    """The fields are named, so that a later release can add others to these models."""
    batch.document = document
    batch.covered_fields = {model._meta.label: _lasting_fields(model) for model in _covered_models()}
    batch.origin_digests = _origin_digests(batch)
    batch.digest = _digest(batch)
    batch.save()


def breaks_in_import(batch: Import) -> Iterator[Break]:
    if batch.digest != _digest(batch):
        yield Break("import", Message("It differs from what was sealed."), batch.number)
        return
    now, subjects = _origin_digests(batch), dict(batch.origins.values_list("pk", "subject"))
    for key in sorted(now.keys() | batch.origin_digests.keys(), key=int):
        if now.get(key) != batch.origin_digests.get(key):
            message = Message("What is stored is not what was imported: {subject}", subject=subjects.get(int(key), "—"))
            yield Break(f"origin {key}", message, batch.number)


def _digest(batch: Import) -> str:
    names = ("number", "market", "actor_id", "actor_name", "at", "reason", "is_retroactive")
    content = {name: getattr(batch, name) for name in (*names, "covered_fields", "origin_digests")}
    return chain.digest_of(content | {"file": batch.document.reference() if batch.document else None})


def _origin_digests(batch: Import) -> dict[str, str]:
    covered: Mapping[str, Sequence[str]] = batch.covered_fields
    contents: dict[int, dict[str, list[Any]]] = defaultdict(lambda: defaultdict(list))
    for model in _covered_models():
        label, (origin, of_batch) = (
            model._meta.label,
            ("pk", "batch") if model is Origin else ("origin", "origin__batch"),
        )
        rows = model._base_manager.filter(**{of_batch: batch}).order_by()
        for origin_id, *values in rows.values_list(origin, *covered.get(label, ())):
            contents[origin_id][label].append(chain.canonical(values))
    return {
        str(origin_id): chain.digest_of({label: sorted(rows) for label, rows in content.items()})
        for origin_id, content in contents.items()
    }


def _covered_models() -> list[type[Model]]:
    return [model for model in apps.get_models() if issubclass(model, Origin | Importable | Imported)]


def _lasting_fields(model: type[Model]) -> list[str]:
    """An entry can still be voided."""
    return [it.name for it in (*model._meta.fields, *model._meta.many_to_many) if not it.name.startswith("void")]
