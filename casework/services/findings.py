"""Keeping findings, and the reviewer's decisions on them."""

from collections.abc import Collection, Iterable, Sequence
from decimal import Decimal

from django.db.models import QuerySet

from casework.audience import INTERNAL
from casework.models import Case, Finding, Version
from casework.services.acts import Step
from casework.services.log import record
from figures import findings
from figures.messages import Message
from figures.plausibility import IMPLAUSIBLE, WEIGHTY_SHARE
from portal.access import is_on_a_page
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
    if decision == Finding.State.WAIVED and len(decided) > 1:
        _keep_weighty_apart(step, list(chosen.exclude(state=Finding.State.WAIVED).select_related("version")))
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


def _keep_weighty_apart(step: Step, chosen: Sequence[Finding]) -> None:
    """Refuse on a page. A program's call goes through, as it always has, and leaves a finding for the supervisor."""
    pick = step.case.workflow.weighty
    by_money = set(pick(chosen)) if pick else set()
    if not (weighty := [finding for finding in chosen if finding in by_money or finding.code == IMPLAUSIBLE]):
        return
    style = step.case.workflow.market.style
    share = style.percent(WEIGHTY_SHARE, 0)
    if is_on_a_page():
        raise RefusedError(
            Message(
                "Nothing was waived. An implausible value, or a finding worth over {share} of the factor, is waived "
                "by itself. Such findings: {count}. The first: {first}",
                share=share,
                count=len(weighty),
                first=weighty[0].message,
            )
        )
    message = Message(
        "Findings waived together with others, though implausible or worth over {share} of the factor: {count}, for "
        "{amount}.",
        share=share,
        count=len(weighty),
        amount=style.money(sum((abs(finding.amount) for finding in weighty if finding.amount), Decimal(0))),
    )
    left = findings.Finding("waived_in_bulk", findings.Severity.WARNING, "", message)
    store_findings(step.case, [left], weighty[0].version, internal=True)
