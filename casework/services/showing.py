"""Telling the rehearsal under way, if there is one, what an act sends and fixes and what stands against it."""

from collections.abc import Callable, Iterable
from decimal import Decimal

from django.db.models import QuerySet

from casework.models import Case, Finding, Notice
from casework.selectors import findings_for, notices_for
from figures.findings import Severity
from portal.rehearsal import Comparison, FindingShown, LetterShown, Rehearsal, current_rehearsal
from registry.models import User
from registry.roles import Party


def show_figures(compare: Callable[[User], Iterable[Comparison]]) -> None:
    """Show what an act fixes. `compare` takes the viewer, and is called only if there is one."""
    if rehearsal := current_rehearsal():
        rehearsal.figures += compare(rehearsal.viewer)


def show_findings(findings: QuerySet[Finding]) -> None:
    """Show those that the viewer may see, the largest amounts first."""
    if not (rehearsal := current_rehearsal()):
        return
    visible = findings.filter(pk__in=findings_for(rehearsal.viewer)).exclude(severity=Severity.INFO)
    rehearsal.findings += [
        FindingShown(it.subject, it.message, it.severity, it.state, it.amount, it.reason, str(it.decided_by or ""))
        for it in visible.select_related("decided_by")
    ]
    rehearsal.findings.sort(key=lambda it: (-abs(it.amount or Decimal(0)), it.severity != Severity.ERROR))


def show_case(case: Case, rehearsal: Rehearsal) -> None:
    if not rehearsal.figures and case.workflow.figures:
        rehearsal.figures += case.workflow.figures(case, rehearsal.viewer)
    filed = case.versions.exclude(submitted_at=None)
    earlier = filed.exclude(previous=None).values("previous")
    show_findings(
        case.findings.exclude(version__in=earlier).exclude(version__in=case.versions.filter(submitted_at=None))
    )


def show_letter(notice: Notice) -> None:
    if not (rehearsal := current_rehearsal()):
        return
    may_read = notices_for(rehearsal.viewer).filter(pk=notice.pk).exists()
    if not may_read and rehearsal.viewer.party is Party.AGENT:
        return
    recipients = list(notice.recipients.select_related("organisation"))
    to, copy_to = ([it.organisation.name for it in recipients if it.is_copy is is_copy] for is_copy in (False, True))
    body, enclosures = (notice.body, [it.name for it in notice.enclosures.order_by("pk")]) if may_read else ("", [])
    rehearsal.letters.append(
        LetterShown(notice.subject, notice.sender.name, to, copy_to, notice.answer_by, notice.article, body, enclosures)
    )
