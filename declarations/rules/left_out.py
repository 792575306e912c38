"""Findings on the lines that are left out for their date or their account: one for each cause."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from heapq import nlargest

from declarations.rules.ledger import ZERO, Line, Scope, Treatment
from declarations.rules.weekly import STYLE
from figures.findings import Finding, Severity
from figures.messages import Message

Locate = Callable[[int, str], str]
"""Gives the cell of a row and a column's key."""
Scoped = Sequence[tuple[Scope, Sequence[Line]]]
"""A ledger's lines, unit by unit, with what decides whether they count."""

LISTED_SINGLY = 200
"""Past this many causes of one kind, the smallest share a single finding."""
LISTED_CODES = 100
"""Past this many codes with one fault, the smallest share a single finding."""


def left_out_findings(lines: Sequence[Line], scope: Scope, locate: Locate) -> Iterator[Finding]:
    return findings_by_cause([(scope, lines)], locate)


def findings_by_cause(ledger: Scoped, locate: Locate) -> Iterator[Finding]:
    """Yield a finding for the dates, and one for each code. A line has one cause, and its date comes first."""
    causes: dict[Treatment, list[Line]] = defaultdict(list)
    scopes: dict[str, Scope] = {}
    for scope, lines in ledger:
        accounts, year = scope.accounts, scope.year
        for line in [line for line in lines if line.account not in accounts or line.day.year != year]:
            causes[scope.treat(line.day.year, line.account, line.category)].append(line)
            scopes[line.unit] = scope
    if outside := causes.pop(Treatment.OUTSIDE_YEAR, None):
        is_whole = len(outside) == sum(len(lines) for _scope, lines in ledger)
        yield _of_other_years(outside, ledger[0][0], locate, is_whole)
    for cause in (Treatment.ACCOUNT_UNKNOWN, Treatment.ACCOUNT_NOT_ELIGIBLE, Treatment.NOT_OM):
        yield from _of_codes(cause, causes[cause], scopes, locate)


def outside_year(lines: Sequence[Line], scope: Scope, locate: Locate) -> Iterator[Finding]:
    return _only(Treatment.OUTSIDE_YEAR, lines, scope, locate)


def account_unknown(lines: Sequence[Line], scope: Scope, locate: Locate) -> Iterator[Finding]:
    return _only(Treatment.ACCOUNT_UNKNOWN, lines, scope, locate)


def account_not_eligible(lines: Sequence[Line], scope: Scope, locate: Locate) -> Iterator[Finding]:
    return _only(Treatment.ACCOUNT_NOT_ELIGIBLE, lines, scope, locate)


def is_of_another_year(findings: Iterable[Finding]) -> bool:
    """Say whether these findings refuse a whole ledger for its year, which leaves nothing more to say of its sums."""
    return any(one.code == Treatment.OUTSIDE_YEAR and one.severity is Severity.ERROR for one in findings)


def largest_codes(sums: Mapping[str, Decimal]) -> list[str]:
    """List the codes that get a finding of their own, the most money first."""
    return sorted(sums, key=lambda code: (-abs(sums[code]), code))[:LISTED_CODES]


def _only(cause: Treatment, lines: Sequence[Line], scope: Scope, locate: Locate) -> Iterator[Finding]:
    return (finding for finding in left_out_findings(lines, scope, locate) if finding.code == cause)


def _of_other_years(lines: list[Line], scope: Scope, locate: Locate, is_whole: bool) -> Finding:
    days, severity = [line.day for line in lines], Severity.WARNING
    if len(lines) == 1:
        message = Message("The line is dated {day}, outside {year}, and is left out.", day=days[0], year=scope.year)
    elif is_whole:
        severity = Severity.ERROR
        message = Message(
            "The ledger is of {other}, not of {year}. All its {count} lines, for {amount}, are left out.",
            other=sorted({day.year for day in days})[:10],
            year=scope.year,
            **_size(lines),
        )
    else:
        message = Message(
            "{count} lines, for {amount}, are dated outside {year} and are left out. They run from {first} to {last}.",
            year=scope.year,
            first=min(days),
            last=max(days),
            **_size(lines),
        )
    article = scope.edition.rules.annual_report_due.article
    return _on(lines, Finding(Treatment.OUTSIDE_YEAR.value, severity, article, message), "date", locate)


def _of_codes(cause: Treatment, lines: list[Line], scopes: Mapping[str, Scope], locate: Locate) -> Iterator[Finding]:
    by_code: dict[str, list[Line]] = defaultdict(list)
    for line in lines:
        by_code[line.code].append(line)
    for code in largest_codes({code: _sum(found) for code, found in by_code.items()}):
        found = by_code.pop(code)
        finding = _of_code(cause, code, [scopes[unit] for unit in sorted({line.unit for line in found})])
        if len(found) > 1:
            message = Message("{cause} It has {count} lines, for {amount}.", cause=finding.message, **_size(found))
            finding = replace(finding, message=message)
        yield _on(found, finding, "account", locate, code=code)
    if rest := [line for found in by_code.values() for line in found]:
        first = min(rest)
        finding = _of_code(cause, first.code, [scopes[first.unit]])
        message = Message(
            "{codes} smaller accounts are alike, with {count} lines for {amount}. The first: {first}",
            codes=len(by_code),
            first=finding.message,
            **_size(rest),
        )
        yield replace(_on(rest, replace(finding, message=message), "account", locate), lines=rows_of(sorted(rest)))


def _of_code(cause: Treatment, code: str, scopes: Sequence[Scope]) -> Finding:
    scope = scopes[0]
    if cause is Treatment.ACCOUNT_UNKNOWN:
        message = Message("Account {code} is not in the uniform system of accounts, and is left out.", code=code)
        return Finding(cause.value, Severity.ERROR, scope.edition.rules.uniform_system.article, message)
    if cause is Treatment.NOT_OM:
        message = Message("Account {code} is left out: the agent says that it is not an O&M expense.", code=code)
    elif all(other.accounts == scope.accounts for other in scopes):
        message = Message(
            "Account {code} is left out: for this technology only {accounts} count.", code=code, accounts=scope.accounts
        )
    else:
        message = Message("Account {code} is left out: it does not count for these units' technologies.", code=code)
    return Finding(cause.value, Severity.INFO, scope.article, message)


def _on(lines: Sequence[Line], finding: Finding, column: str, locate: Locate, **selection: str) -> Finding:
    """Give a finding its lines: the first one's cell, their unit if they have but one, and their sum."""
    first = min(lines)
    subject = first.unit if all(line.unit == first.unit for line in lines) else ""
    chosen = {"filed_as": finding.code, **selection}
    return replace(finding, cell=locate(first.row, column), subject=subject, amount=_sum(lines), lines=chosen)


def _size(lines: Sequence[Line]) -> dict[str, str]:
    return {"count": STYLE.number(len(lines), 0), "amount": STYLE.money(_sum(lines))}


def _sum(lines: Iterable[Line]) -> Decimal:
    return sum((line.amount for line in lines), ZERO)


def rows_of(lines: Sequence[Line]) -> dict[str, str]:
    """Select these very lines, for a finding. `rows_in` reads the selection back."""
    return {"rows" if len(lines) > 1 else "row": " ".join(str(line.row) for line in lines)}


def rows_in(finding: Finding) -> list[int]:
    return list(map(int, (finding.lines.get("row") or finding.lines.get("rows", "")).split()))


def line_findings(
    lines: Sequence[Line], describe: Callable[[Line], Finding], cause_of: Callable[[Line], Hashable] | None = None
) -> Iterator[Finding]:
    """Yield a finding for each line, or for the lines that have one cause, in the file's order."""
    causes: dict[Hashable, list[Line]] = defaultdict(list)
    for line in lines:
        causes[cause_of(line) if cause_of else line].append(line)
    listed = nlargest(LISTED_SINGLY, causes, key=lambda cause: abs(_sum(causes[cause])))
    for alike in sorted(causes.pop(cause) for cause in listed):
        finding = replace(describe(alike[0]), lines=rows_of(alike))
        if len(alike) > 1:
            message = Message(
                "{count} lines, for {amount}, are alike. The first: {first}", first=finding.message, **_size(alike)
            )
            finding = replace(finding, message=message, amount=None if finding.amount is None else _sum(alike))
        yield finding
    if rest := sorted(line for alike in causes.values() for line in alike):
        first = describe(rest[0])
        message = Message("{count} smaller lines are alike. The first: {first}", count=len(rest), first=first.message)
        yield replace(first, message=message, amount=_sum(rest), lines=rows_of(rest))
