"""Warnings on a ledger's lines. None of them changes a figure."""

from collections import Counter
from collections.abc import Collection, Hashable, Iterator, Sequence
from operator import attrgetter
from string import digits

from declarations.rules.accounts import Category
from declarations.rules.descriptions.damage import Corrective, corrective_texts
from declarations.rules.descriptions.manoeuvres import start_stop_texts
from declarations.rules.duplicates import repeats
from declarations.rules.ledger import Line, Scope
from declarations.rules.left_out import Locate, Scoped, findings_by_cause, is_of_another_year, line_findings
from figures.findings import Finding, Severity
from figures.messages import Message

DUPLICATE_DOCUMENT = "duplicate_document"
LOOKS_CORRECTIVE = "looks_corrective"
LOOKS_START_STOP = "looks_start_stop"

_QUOTED_LENGTH = 120
_FEWEST_IN_A_BLOCK = 10
_SAME_TEXT = attrgetter("description")


def ledger_findings(ledger: Scoped, locate: Locate, passed_over: Collection[int] = ()) -> list[Finding]:
    """List every finding on a ledger's lines. The rows `passed_over` are copies that another finding tells of."""
    findings = list(findings_by_cause(ledger, locate))
    for scope, lines in () if is_of_another_year(findings) else ledger:
        kept = [line for line in lines if line.row not in passed_over] if passed_over else lines
        findings += line_warnings(kept, scope, locate)
    return findings


def line_warnings(lines: Sequence[Line], scope: Scope, locate: Locate) -> Iterator[Finding]:
    yield from duplicate_document(lines, scope, locate)
    # A credit lowers the factor, whatever it refunds.
    expenses = [line for line in lines if line.description and line.amount > 0 and scope.counts(line)]
    yield from looks_corrective(expenses, scope, locate)
    yield from looks_start_stop(expenses, scope, locate)


def duplicate_document(lines: Sequence[Line], scope: Scope, locate: Locate) -> Iterator[Finding]:
    pairs = ((lines[later], lines[earlier]) for later, earlier in repeats(lines))
    # The finding goes on the line that counts, where only one of the two does.
    other_of = dict(pair[::-1] if scope.counts(pair[1]) and not scope.counts(pair[0]) else pair for pair in pairs)

    def describe(line: Line) -> Finding:
        other = other_of[line]
        values = {"document": quoted(line.document), "other": quoted(other.document), "day": other.day}
        here, there = locate(line.row, "amount"), locate(other.row, "amount")
        if (column := here.rstrip(digits)) == there.rstrip(digits):
            row = there.removeprefix(column)
            message = Message(
                "Document {document} is also in row {row}, as {other} of {day}, for the same amount.", row=row, **values
            )
        else:
            message = Message(
                "Document {document} is also at {cell}, as {other} of {day}, for the same amount.", cell=there, **values
            )
        cell, amount = locate(line.row, "document"), line.amount if scope.counts(line) else None
        return Finding(DUPLICATE_DOCUMENT, Severity.WARNING, scope.article, message, cell, line.unit, amount)

    # Rows that were exported or pasted twice are exact copies, all at one distance from their originals.
    distances = {line: line.row - other.row for line, other in other_of.items() if line[1:] == other[1:]}
    blocks = {far for far, count in Counter(distances.values()).items() if min(count, far) >= _FEWEST_IN_A_BLOCK}

    def cause_of(line: Line) -> Hashable:
        return (distances[line], scope.counts(line)) if distances.get(line) in blocks else line

    return line_findings(sorted(other_of), describe, cause_of)


def looks_corrective(expenses: Sequence[Line], scope: Scope, locate: Locate) -> Iterator[Finding]:
    read = corrective_texts({line.description for line in expenses})

    def describe(line: Line) -> Finding:
        if read[line.description].names_damage:
            message = Message("{text} counts as variable, but points to damage.", text=quoted(line.description))
        else:
            message = Message("{text} counts as variable, but reads as corrective work.", text=quoted(line.description))
        return _on_description(LOOKS_CORRECTIVE, message, line, scope, locate)

    suspects = (line for line in expenses if line.description in read)
    excluded = [line for line in suspects if _is_excluded(read[line.description], line, scope)]
    return line_findings(excluded, describe, _SAME_TEXT)


def _is_excluded(work: Corrective, line: Line, scope: Scope) -> bool:
    """In 2012 all corrective work is out. The revised text leaves out only damage to main and auxiliary equipment."""
    if Category.CORRECTIVE_OTHER not in scope.categories:
        return True
    return work.names_machine if line.category is Category.CORRECTIVE_OTHER else not work.is_of_premises


def looks_start_stop(expenses: Sequence[Line], scope: Scope, locate: Locate) -> Iterator[Finding]:
    suspect = start_stop_texts({line.description for line in expenses})

    def describe(line: Line) -> Finding:
        message = Message("{text} counts as variable, but points to starts or stops.", text=quoted(line.description))
        return _on_description(LOOKS_START_STOP, message, line, scope, locate)

    return line_findings([line for line in expenses if line.description in suspect], describe, _SAME_TEXT)


def quoted(text: str) -> Message:
    shown = text if len(text) <= _QUOTED_LENGTH else f"{text[:_QUOTED_LENGTH]}…"
    return Message("“{text}”", text=shown)


def _on_description(code: str, message: Message, line: Line, scope: Scope, locate: Locate) -> Finding:
    cell = locate(line.row, "description")
    return Finding(code, Severity.WARNING, scope.article, message, cell, line.unit, line.amount)
