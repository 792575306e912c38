"""How one version's ledger differs from the last, whatever the order of its rows."""

from collections import defaultdict, deque
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from decimal import Decimal

from declarations.rules.ledger import ZERO, Line, Scope
from figures.messages import LabelledEnum, Message

FIELDS = {
    "day": Message("Date"),
    "code": Message("Account"),
    "amount": Message("Amount"),
    "category": Message("Category"),
    "description": Message("Description"),
    "document": Message("Document"),
    "supplier": Message("Supplier"),
}

# After the identical lines, the likeliest signs that two lines are the same entry. None matches nothing.
_LIKENESSES: tuple[Callable[[Line], Hashable], ...] = (
    lambda line: (line.day, line.amount, line.description, line.document),
    lambda line: (line.document, line.supplier, line.amount) if line.document else None,
    lambda line: (line.document, line.supplier) if line.document else None,
    lambda line: (line.day, line.description) if line.description else None,
)


class Kind(LabelledEnum):
    ADDED = "added", Message("Line added")
    REMOVED = "removed", Message("Line removed")
    ALTERED = "altered", Message("Line changed")


@dataclass(frozen=True)
class Change:
    line: Line
    """As it now stands, or as it stood if it was removed."""
    kind: Kind
    effect: Decimal
    """On the eligible expenses."""
    before: Line | None = None
    cell: str = ""

    @property
    def alterations(self) -> list[tuple[Message, object, object]]:
        if self.before is None:
            return []
        pairs = ((label, getattr(self.before, name), getattr(self.line, name)) for name, label in FIELDS.items())
        return [(label, old, new) for label, old, new in pairs if old != new]


def line_changes(before: Sequence[Line], after: Sequence[Line], scope: Scope) -> list[Change]:
    def counted(line: Line) -> Decimal:
        return line.amount if scope.counts(line) else ZERO

    _same, before, after = _pair(before, after, lambda line: line[1:6] + line[7:])
    changes = []
    for likeness in _LIKENESSES:
        pairs, before, after = _pair(before, after, likeness)
        changes += [Change(new, Kind.ALTERED, counted(new) - counted(old), old) for old, new in pairs]
    changes += [Change(line, Kind.REMOVED, -counted(line)) for line in before]
    changes += [Change(line, Kind.ADDED, counted(line)) for line in after]
    return sorted(changes, key=lambda change: (-abs(change.effect), change.line.row))


def _pair(
    before: Sequence[Line], after: Sequence[Line], key: Callable[[Line], Hashable]
) -> tuple[list[tuple[Line, Line]], list[Line], list[Line]]:
    """The pairs that share a key, and what is left of each side."""
    waiting: dict[Hashable, deque[Line]] = defaultdict(deque)
    for line in before:
        waiting[key(line)].append(line)
    pairs, unmatched = [], []
    for line in after:
        if (found := key(line)) is not None and waiting.get(found):
            pairs.append((waiting[found].popleft(), line))
        else:
            unmatched.append(line)
    return pairs, [line for lines in waiting.values() for line in lines], unmatched
