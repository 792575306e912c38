"""From the sum of a file's lines to its eligible expenses."""

from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

from django.db.models import Count, Sum

from casework.models import Upload
from declarations.models import LedgerLine
from declarations.rules.accounts import Category
from declarations.rules.ledger import ZERO, Treatment
from figures.messages import Message

_BY_DATE_OR_ACCOUNT = (
    Treatment.OUTSIDE_YEAR,
    Treatment.NOT_OM,
    Treatment.ACCOUNT_UNKNOWN,
    Treatment.ACCOUNT_NOT_ELIGIBLE,
)


class Subtotal(NamedTuple):
    reason: Message
    lines: int
    amount: Decimal
    selection: dict[str, str]
    """The filter of the report's ledger that gives these lines."""


@dataclass(frozen=True)
class Reconciliation:
    """The lines `read`, less each of `left_out`, are the `eligible` ones."""

    read: Subtotal
    left_out: list[Subtotal]
    eligible: Subtotal


def reconciliation_of(upload: Upload) -> Reconciliation | None:
    """Reconcile an upload's ledger. None if it held none, or if it has left the draft without being filed."""
    stored = LedgerLine.objects.filter(ledger__upload=upload).order_by()
    sums = list(stored.values_list("ledger", "treatment", "category").annotate(Count("pk"), Sum("amount")))
    if not sums:
        return None

    def subtotal(reason: Message, filed_as: str = "", category: str = "") -> Subtotal:
        found = [one for one in sums if filed_as in ("", one[1]) and category in ("", one[2])]
        chosen = {"file": str(sums[0][0]), "filed_as": filed_as, "category": category}
        selection = {name: value for name, value in chosen.items() if value}
        return Subtotal(reason, sum(one[3] for one in found), sum((one[4] for one in found), ZERO), selection)

    left_out = [subtotal(cause.label, cause.value) for cause in _BY_DATE_OR_ACCOUNT]
    left_out += [subtotal(category.label, Treatment.CATEGORY_EXCLUDED.value, category.value) for category in Category]
    return Reconciliation(
        subtotal(Message("Lines read")),
        [step for step in left_out if step.lines],
        subtotal(Message("Eligible expenses"), Treatment.COUNTED.value),
    )
