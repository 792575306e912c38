"""Carrying the reviewer's decisions from one version to the next."""

import re
from collections import defaultdict
from collections.abc import Iterable

from casework.models import Finding, Version
from declarations.rules.ledger import Treatment
from figures import findings

_FILE_NAME = re.compile(r"^\[[^\]]*\]")


def identity(finding: Finding | findings.Finding) -> tuple[object, ...]:
    """Give what makes a finding the same one. A cause stays itself when its lines move to other rows or files."""
    is_a_cause = finding.lines and "row" not in finding.lines
    cell = "" if is_a_cause else _FILE_NAME.sub("", finding.cell or "")
    return finding.code, finding.subject, cell, finding.amount, finding.message


def keep_decisions(version: Version) -> None:
    """A finding that is word for word the last version's need not be decided twice."""
    before = list(Finding.objects.filter(version=version.previous_id or 0))
    decided = {identity(one): one for one in before if one.state != Finding.State.OPEN}
    line_by_line = _decided_line_by_line(before)
    for finding in version.findings.filter(state=Finding.State.OPEN) if decided else ():
        earlier = decided.get(identity(finding))
        if not earlier and "filed_as" in finding.lines:
            earlier = line_by_line.get((finding.code, finding.lines.get("code", ""), finding.amount))
        if earlier:
            finding.state, finding.reason, finding.decided_by_id = earlier.state, earlier.reason, earlier.decided_by_id
            finding.save(update_fields=["state", "reason", "decided_by"])


def _decided_line_by_line(before: Iterable[Finding]) -> dict[tuple[object, ...], Finding]:
    """Find the causes that release 0.1.0 gave a finding a line, all decided alike: by kind, account code and sum."""
    causes: dict[tuple[str, str], list[Finding]] = defaultdict(list)
    for one in before:
        if one.code in set(Treatment) and one.amount is not None and not one.lines:
            account = re.search(r"Account (.*?) is ", one.message.render("en"))
            causes[one.code, account[1] if account else ""].append(one)
    return {
        (*cause, sum(one.amount or 0 for one in found)): found[0]
        for cause, found in causes.items()
        if {one.state for one in found} in ({Finding.State.WAIVED}, {Finding.State.CONFIRMED})
    }
