"""From the sum of a file's figures to the total that counts, each difference with its reason."""

from collections.abc import Iterator
from decimal import Decimal
from typing import Any, NamedTuple

from casework.models import Upload
from casework.services.uploads import IMPORTERS
from figures.messages import Message


class Row(NamedTuple):
    reason: Message
    lines: int | None
    amount: Decimal
    is_total: bool = False


class Reconciled(NamedTuple):
    table: Message
    label: Message
    is_money: bool
    rows: list[Row]


def reconciliations_of(upload: Upload) -> list[Reconciled]:
    """Give one for each table that has figures to add. The importer's own steps follow those of its ledger."""
    reconcile = IMPORTERS[upload.importer].reconcile
    further = reconcile(upload) if reconcile and upload.state == Upload.State.READ else None
    found = []
    for reading in upload.readings:
        if stored := reading.get("reconciliation"):
            rows = list(_of_reading(stored))
            if further and stored["is_money"] and stored["lines"] == further.read.lines:
                rows += _to_eligible(further, Decimal(stored["end"]))
            table, label = Message.from_json(reading["table"]), Message.from_json(stored["label"])
            found.append(Reconciled(table, label, stored["is_money"], rows))
    return found


def _of_reading(stored: dict[str, Any]) -> Iterator[Row]:
    if stored["steps"]:
        yield Row(Message("Sum of every figure in the file's column"), None, Decimal(stored["start"]), is_total=True)
    for step in stored["steps"]:
        yield Row(Message.from_json(step["reason"]), step["lines"], Decimal(step["amount"]))
    yield Row(Message("Lines read"), stored["lines"], Decimal(stored["end"]), is_total=True)


def _to_eligible(further: Any, read: Decimal) -> Iterator[Row]:
    if rounding := further.read.amount - read:
        yield Row(Message("Rounding of each line to cents"), None, rounding)
    yield from (Row(step.reason, step.lines, -step.amount) for step in further.left_out)
    yield Row(further.eligible.reason, further.eligible.lines, further.eligible.amount, is_total=True)
