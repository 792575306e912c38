"""What the reader had to say of each table, for a caller that is too far from the tables to ask them."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import NamedTuple

from figures.findings import Finding, Severity
from sheets.problems import Doubt
from sheets.table import Table


class Notes(NamedTuple):
    source_name: str
    warnings: list[Finding]
    answers: list[Finding]
    """With the findings that say how a doubt was answered."""
    open_doubts: list[Doubt]


_gathered: ContextVar[list[Notes] | None] = ContextVar("reading_notes", default=None)


@contextmanager
def notes_of_reading() -> Iterator[list[Notes]]:
    """Gather the notes of every table that is read meanwhile."""
    notes: list[Notes] = []
    token = _gathered.set(notes)
    try:
        yield notes
    finally:
        _gathered.reset(token)


def open_doubts(table: Table) -> list[Doubt]:
    return [Doubt.from_json(doubt) for doubt in table.reading.get("doubts", ()) if doubt["is_open"]]


def take_notes(table: Table) -> None:
    if (notes := _gathered.get()) is not None:
        warnings = [one for one in table.findings if one.severity is not Severity.INFO]
        asked = {doubt["cell"] for doubt in table.reading["doubts"]}
        answered = [one for one in table.findings if one.severity is Severity.INFO and one.cell in asked]
        notes.append(Notes(table.source_name, warnings, [*table.answers, *answered], open_doubts(table)))
