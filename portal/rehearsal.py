"""Doing something to see what it would do. Services say what they send and fix, and the transaction is rolled back."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from datetime import date, datetime
from decimal import Decimal
from typing import TYPE_CHECKING

from django.db import transaction
from django.utils import timezone

from figures.messages import Message
from figures.plausibility import Query

if TYPE_CHECKING:
    from registry.models import User


@dataclass(frozen=True)
class LetterShown:
    subject: str
    sender: str
    to: Sequence[str]
    copy_to: Sequence[str]
    answer_by: date | None
    article: str = ""
    body: str = ""
    """HTML. Empty if the viewer could not read the letter itself."""
    enclosures: Sequence[str] = ()


@dataclass(frozen=True)
class Comparison:
    """A figure beside those that it should resemble, with the days that it will govern."""

    subject: str
    label: Message
    value: Decimal | None
    unit: str = ""
    places: int = 2
    declared: Decimal | None = None
    audited: Decimal | None = None
    recomputed: Decimal | None = None
    last: Decimal | None = None
    in_force: Decimal | None = None
    first_day: date | None = None
    last_day: date | None = None

    @property
    def change(self) -> Decimal | None:
        """As a fraction of the one in force, or else of the last one."""
        before = self.in_force or self.last
        return self.value / before - 1 if before and self.value is not None else None


@dataclass(frozen=True)
class FindingShown:
    subject: str
    message: Message
    severity: str
    state: str
    amount: Decimal | None
    reason: str
    decided_by: str


@dataclass
class Rehearsal:
    viewer: "User"
    began_at: datetime
    letters: list[LetterShown] = field(default_factory=list)
    figures: list[Comparison] = field(default_factory=list)
    findings: list[FindingShown] = field(default_factory=list)
    warnings: list[Message] = field(default_factory=list)
    queries: list[Query] = field(default_factory=list)
    """The implausible values for which nobody had given a reason."""
    clean_ups: list[Callable[[], None]] = field(default_factory=list)
    """What the database's rollback does not undo."""
    is_kept: bool = False
    """Set it, and all that was done stands."""

    @property
    def has_consequences(self) -> bool:
        return bool(self.letters or self.figures or self.warnings)


@dataclass
class Asides:
    """What a person may say with any request, whatever its form."""

    insist: str = ""
    """Why the values that look implausible are right."""
    outside_reference: str = ""
    """For its letters to carry."""


_rehearsal: ContextVar[Rehearsal | None] = ContextVar("rehearsal", default=None)
_asides: ContextVar[Asides | None] = ContextVar("asides", default=None)


def current_rehearsal() -> Rehearsal | None:
    return _rehearsal.get()


def asides() -> Asides:
    return _asides.get() or Asides()


def warn(warning: Message) -> None:
    """Tell whoever is checking the act of something that they may not expect."""
    if (rehearsal := current_rehearsal()) and warning not in rehearsal.warnings:
        rehearsal.warnings.append(warning)


@contextmanager
def saying(said: Asides) -> Iterator[Asides]:
    token = _asides.set(said)
    try:
        yield said
    finally:
        _asides.reset(token)


@contextmanager
def rehearsing(viewer: "User") -> Iterator[Rehearsal]:
    """Undo all that the block does, unless it keeps the rehearsal. It is shown only what `viewer` may see."""
    rehearsal = Rehearsal(viewer, timezone.now())
    try:
        with transaction.atomic():
            token = _rehearsal.set(rehearsal)
            try:
                yield rehearsal
            finally:
                _rehearsal.reset(token)
            if not rehearsal.is_kept:
                transaction.set_rollback(True)
    finally:
        for clean_up in () if rehearsal.is_kept else rehearsal.clean_ups:
            clean_up()
