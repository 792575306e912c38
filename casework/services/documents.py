"""Keeping files exactly as they came."""

import unicodedata
from functools import partial
from pathlib import PurePosixPath
from typing import Any
from uuid import uuid4

from django.core.files import File
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import timezone

from casework import chain
from casework.audience import HELD, SHARED
from casework.models import Case, Document
from figures.messages import Message
from portal.rehearsal import current_rehearsal
from registry.models import Organisation, User

_LONGEST_NAME = 200


class HeldFile(SimpleUploadedFile):
    """An upload that was kept while its form waited to be confirmed. It is not stored a second time."""

    def __init__(self, document: Document) -> None:
        super().__init__(document.name, document.read())
        self.document_id = document.pk


def store_document(
    name: str,
    content: bytes,
    label: Message,
    owner: Organisation | None,
    *,
    case: Case | None = None,
    audience: str = SHARED,
    actor: User | None = None,
) -> Document:
    # The file is written first: a failure may leave a file with no row, but never a row with no file.
    key = uuid4().hex
    path = default_storage.save(f"documents/{key[:2]}/{key}", ContentFile(content))
    if rehearsal := current_rehearsal():
        rehearsal.clean_ups.append(partial(default_storage.delete, path))
    return Document.objects.create(
        owner=owner,
        case=case,
        label=label,
        name=_plain_name(name),
        file=path,
        sha256=chain.sha256(content),
        size=len(content),
        audience=audience,
        added_by=actor,
        added_at=timezone.now(),
    )


def store_file(
    file: File[Any], label: Message, actor: User, *, case: Case | None = None, audience: str = SHARED
) -> Document:
    """Keep what a person uploaded, as their organisation's."""
    if isinstance(file, HeldFile):
        held = Document.objects.filter(pk=file.document_id, audience=HELD)
        adopted = {"case": case, "label": label, "audience": audience, "added_by": actor, "added_at": timezone.now()}
        if held.update(owner=actor.employer, **adopted):
            return Document.objects.get(pk=file.document_id)
    content = b"".join(file.chunks())
    return store_document(
        file.name or "", content, label, actor.organisation, case=case, audience=audience, actor=actor
    )


def _plain_name(name: str) -> str:
    """Without folders, or the control characters that can break a header or disguise an extension."""
    visible = "".join(char for char in name if not unicodedata.category(char).startswith("C"))
    return PurePosixPath(visible.replace("\\", "/")).name[-_LONGEST_NAME:] or "file"
