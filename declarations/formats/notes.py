"""What the reading of a table leaves for its reviewer."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from typing import Any

from declarations.rules.ledger import ZERO
from figures.findings import Finding, Severity
from figures.messages import Message
from sheets import Table

_SIZES = frozenset({"lines", "count", "amount", "cell"})


def notes_of(table: Table) -> list[Finding]:
    """List the reader's warnings, and what the sender told it."""
    return [*table.findings, *table.answers]


def cause_of(note: Finding) -> str:
    """Name what an answer or a remark says, apart from how many lines it touches. A warning is of its file alone."""
    if note.severity is not Severity.INFO:
        return ""
    told = {name: "" if name in _SIZES else value for name, value in note.message.values.items()}
    return (Message(note.message.template, **told) if note.message.template else note.message).render("en")


def note_to_stored(note: Finding) -> dict[str, Any]:
    return note.to_stored() | {"cause": cause_of(note)}


def stored_notes(files: Iterable[tuple[str, Iterable[Mapping[str, Any]]]]) -> Iterator[Finding]:
    """Yield the notes of several files, each after its file's prefix. What they all say alike is said once."""
    alike: dict[object, list[Finding]] = {}
    for at, (prefix, notes) in enumerate(files):
        repeats: dict[str, int] = {}
        for place, stored in enumerate(notes):
            note = Finding.from_stored({key: value for key, value in stored.items() if key != "cause"})
            cause = stored.get("cause", "")
            repeats[cause] = repeats.get(cause, 0) + 1
            key = (cause, repeats[cause]) if cause else (at, place)
            alike.setdefault(key, []).append(replace(note, cell=note.cell and prefix + note.cell))
    for first, *others in alike.values():
        if others:
            message = Message(
                "{first} Other files in which it is so too: {count}.", first=first.message, count=len(others)
            )
            amount = None if first.amount is None else sum((one.amount or ZERO for one in others), first.amount)
            yield replace(first, message=message, amount=amount)
        else:
            yield first
