"""Keeping what was typed into a form, with its files, until it is confirmed."""

from collections.abc import Collection
from typing import Any

from django.core.files.uploadedfile import UploadedFile
from django.db import transaction
from django.utils import timezone
from django.utils.datastructures import MultiValueDict

from casework.audience import HELD
from casework.models import ActDraft, Case, Document
from casework.services.documents import HeldFile, store_file
from figures.messages import Message
from portal.inputs import is_an_id
from registry.models import User

Typed = MultiValueDict[str, Any]
HELD_PREFIX = "held."
"""Before a file field's name, it gives the ids of the documents that stand in for its files."""


def hold_files(typed: Typed, files: MultiValueDict[str, UploadedFile], person: User) -> Typed:
    """Store the files, which a browser would not send again, and name them in a copy of what was typed."""
    typed, label = MultiValueDict(dict(typed.lists())), Message("Attachment of a draft")
    for name, sent in files.lists():
        typed.setlist(HELD_PREFIX + name, [str(store_file(file, label, person, audience=HELD).pk) for file in sent])
    return typed


def held_documents(typed: Typed, person: User) -> dict[str, list[Document]]:
    """By field, those that what was typed names, if they are of the person's organisation."""
    own = Document.objects.filter(owner=person.organisation, audience=HELD).order_by("pk")
    return {
        key.removeprefix(HELD_PREFIX): list(own.filter(pk__in=[pk for pk in ids if is_an_id(pk)]))
        for key, ids in typed.lists()
        if key.startswith(HELD_PREFIX)
    }


def with_held_files(typed: Typed, files: MultiValueDict[str, Any], person: User) -> MultiValueDict[str, Any]:
    """A file that has just been sent takes the place of its field's held ones."""
    held = {name: list(map(HeldFile, its)) for name, its in held_documents(typed, person).items() if name not in files}
    return MultiValueDict({name: its for name, its in held.items() if its} | dict(files.lists()))


@transaction.atomic
def keep_draft(case: Case, name: str, author: User, typed: Typed, without: Collection[str] = ()) -> ActDraft:
    kept = {key: [str(it).replace("\0", "") for it in its] for key, its in typed.lists() if key not in without}
    fields = {"typed": {key.replace("\0", ""): its for key, its in kept.items()}, "saved_at": timezone.now()}
    return ActDraft.objects.update_or_create(case=case, name=name, author=author, defaults=fields)[0]
