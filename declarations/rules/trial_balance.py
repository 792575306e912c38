"""Tying a ledger to the books: each eligible account's lines against the trial balance."""

from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from typing import NamedTuple

from declarations.rules.ledger import ZERO, Scope, Total, amount_of
from declarations.rules.weekly import STYLE
from figures.findings import Finding, Severity
from figures.messages import Message

DIFFERS_FROM_TRIAL_BALANCE = "differs_from_trial_balance"


class Balance(NamedTuple):
    """A row of the trial balance."""

    code: str
    """The account as the file gives it."""
    account: str
    """As in a ledger's `Line`."""
    amount: Decimal
    cell: str


class Tie(NamedTuple):
    account: str
    lines: int
    in_ledger: Decimal
    in_books: Decimal | None
    """None if the trial balance lacks the account."""
    cell: str | None
    """Of its first row in the trial balance."""

    @property
    def difference(self) -> Decimal:
        return self.in_ledger - (self.in_books or ZERO)


def ties_of(totals: Sequence[Total], balances: Sequence[Balance], scope: Scope) -> list[Tie]:
    """Compare the eligible accounts that either side has. The books know no category, so every category is summed."""
    ties = []
    for account in scope.accounts:
        booked = [total for total in totals if (total.account, total.year) == (account, scope.year)]
        rows = [balance for balance in balances if balance.account == account]
        if booked or rows:
            in_books, cell = (_sum(rows), rows[0].cell) if rows else (None, None)
            ties.append(Tie(account, sum(total.lines for total in booked), amount_of(booked), in_books, cell))
    return ties


def not_compared(balances: Iterable[Balance]) -> Message | None:
    """Tell of the codes that nobody has mapped, any of which may be an eligible account that the ledger lacks."""
    if not (rows := [balance for balance in balances if balance.amount and not balance.account]):
        return None
    largest = max(rows, key=lambda balance: abs(balance.amount))
    return Message(
        "Rows outside the uniform system are not compared: {count}. The largest is {code}, for {amount}, at {cell}.",
        count=len(rows),
        code=largest.code,
        amount=STYLE.money(largest.amount),
        cell=largest.cell,
    )


def tie_findings(ties: Iterable[Tie], scope: Scope, subject: str = "") -> Iterator[Finding]:
    for tie in ties:
        if tie.difference:
            lines = {"account": tie.account, "year": str(scope.year)} if tie.lines else {}
            about = (tie.cell, subject, tie.difference, lines)
            yield Finding(DIFFERS_FROM_TRIAL_BALANCE, Severity.WARNING, scope.article, _describe(tie), *about)


def own_source_finding(scope: Scope) -> Finding:
    message = Message("The trial balance is the ledger itself, so their agreement shows nothing.")
    return Finding("trial_balance_is_ledger", Severity.WARNING, scope.article, message)


def _describe(tie: Tie) -> Message:
    values = {
        "account": tie.account,
        "lines": STYLE.money(tie.in_ledger),
        "books": STYLE.money(tie.in_books or ZERO),
        "difference": STYLE.money(abs(tie.difference)),
    }
    if tie.in_books is None:
        return Message("The lines of account {account} add up to {lines}, but the trial balance lacks it.", **values)
    if not tie.lines:
        return Message("The trial balance gives {books} for account {account}, which has no line.", **values)
    return Message(
        "The lines of account {account} add up to {lines}, but the trial balance gives {books}. "
        "They differ by {difference}.",
        **values,
    )


def _sum(balances: Iterable[Balance]) -> Decimal:
    return sum((balance.amount for balance in balances), ZERO)
