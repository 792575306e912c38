"""Findings on the lines that are left out for their date or their account."""

from collections.abc import Callable, Iterator, Sequence
from heapq import nlargest

from declarations.rules.ledger import ZERO, Line, Scope
from figures.findings import Finding, Severity
from figures.messages import Message

Locate = Callable[[int, str], str]
"""Gives the cell of a row and a column's key."""

LISTED_SINGLY = 200
"""Past this many lines with one fault, the smallest share a single finding."""


def left_out_findings(lines: Sequence[Line], scope: Scope, locate: Locate) -> Iterator[Finding]:
    yield from outside_year(lines, scope, locate)
    yield from account_unknown(lines, scope, locate)
    yield from account_not_eligible(lines, scope, locate)


def outside_year(lines: Sequence[Line], scope: Scope, locate: Locate) -> Iterator[Finding]:
    article = scope.edition.rules.annual_report_due.article

    def describe(line: Line) -> Finding:
        message = Message("The line is dated {day}, outside {year}, and is left out.", day=line.day, year=scope.year)
        return Finding(
            "outside_year", Severity.WARNING, article, message, locate(line.row, "date"), line.unit, line.amount
        )

    return line_findings([line for line in lines if line.day.year != scope.year], describe)


def account_unknown(lines: Sequence[Line], scope: Scope, locate: Locate) -> Iterator[Finding]:
    article = scope.edition.rules.uniform_system.article

    def describe(line: Line) -> Finding:
        message = Message("Account {code} is not in the uniform system of accounts, and is left out.", code=line.code)
        cell = locate(line.row, "account")
        return Finding("account_unknown", Severity.ERROR, article, message, cell, line.unit, line.amount)

    return line_findings([line for line in lines if not line.account], describe)


def account_not_eligible(lines: Sequence[Line], scope: Scope, locate: Locate) -> Iterator[Finding]:
    def describe(line: Line) -> Finding:
        message = Message(
            "Account {code} is left out: for this technology only {accounts} count.",
            code=line.code,
            accounts=scope.accounts,
        )
        cell = locate(line.row, "account")
        return Finding("account_not_eligible", Severity.INFO, scope.article, message, cell, line.unit, line.amount)

    return line_findings([line for line in lines if line.account and line.account not in scope.accounts], describe)


def line_findings(lines: Sequence[Line], describe: Callable[[Line], Finding]) -> Iterator[Finding]:
    """Yield a finding for each line, in the file's order."""
    listed = sorted(nlargest(LISTED_SINGLY, lines, key=lambda line: abs(line.amount)))
    yield from map(describe, listed)
    if len(lines) > len(listed):
        rows = {line.row for line in listed}
        rest = [line for line in lines if line.row not in rows]
        first = describe(rest[0])
        message = Message("{count} smaller lines are alike. The first: {first}", count=len(rest), first=first.message)
        amount = sum((line.amount for line in rest), ZERO)
        yield Finding(first.code, first.severity, first.article, message, first.cell, first.subject, amount)
