"""Keeping findings, and the reviewer's decisions on them."""

from collections.abc import Collection, Iterable

from django.db.models import QuerySet

from casework.audience import INTERNAL
from casework.models import Case, Finding, Version
from casework.services.acts import Step
from casework.services.log import record
from figures import findings
from figures.messages import Message
from portal.errors import RefusedError


def store_findings(
    case: Case, found: Iterable[findings.Finding], version: Version | None = None, *, internal: bool = False
) -> list[Finding]:
    rows = (
        Finding(
            case=case,
            version=version,
            code=finding.code,
            severity=finding.severity,
            article=finding.article,
            message=finding.message,
            cell=(finding.cell or "")[:120],
            subject=finding.subject[:200],
            amount=finding.amount,
            lines={"version": str(version.number), **finding.lines} if version and finding.lines else {},
            is_internal=internal,
        )
        for finding in found
    )
    return Finding.objects.bulk_create(rows, batch_size=1000)


def decide_findings(
    step: Step, findings: QuerySet[Finding] | Collection[Finding], decision: str, reason: str = "", alike: bool = False
) -> None:
    """With `alike`, also the undecided findings of the same version that have the same codes."""
    if decision == Finding.State.WAIVED and not reason.strip():
        raise RefusedError(Message("A finding can only be waived with a reason."))
    chosen = step.case.findings.filter(pk__in=[finding.pk for finding in findings])
    if alike:
        for version, code in {(finding.version_id, finding.code) for finding in findings}:
            chosen |= step.case.findings.filter(version=version, code=code, state=Finding.State.OPEN)
    decided = list(chosen.values_list("pk", flat=True))
    chosen.update(state=decision, reason=reason, decided_by=step.actor)
    internal = list(step.case.findings.filter(pk__in=decided, is_internal=True).values_list("pk", flat=True))
    if reason and internal:
        # The reason may cite what made the finding internal, such as other agents' figures.
        summary = Message("Reason for the decision on an internal finding")
        record(step.case, step.actor, "note", summary, text=reason, audience=INTERNAL, at=step.at)
    else:
        step.text = reason
    if internal and step.act.audience != INTERNAL:
        # That such a finding exists already says something of other agents, so the agent's timeline omits it.
        facts = {"findings": internal, "decision": decision}
        if len(internal) == len(decided):
            step.audience = INTERNAL
        else:
            summary = Message("Internal findings decided")
            record(step.case, step.actor, "note", summary, data=facts, audience=INTERNAL, at=step.at)
            decided = [pk for pk in decided if pk not in internal]
    step.facts |= {"findings": decided, "decision": decision}
    if decision == Finding.State.WAIVED:
        step.summary = Message("Findings waived: {count}", count=len(decided))
    else:
        step.summary = Message("Findings confirmed: {count}", count=len(decided))
