"""Telling the rehearsal under way, if there is one, what an act sends and fixes and what stands against it."""

import re
from collections.abc import Callable, Iterable, Sequence
from decimal import Decimal
from html import unescape

from django.db.models import QuerySet

from casework.models import Case, Finding, Notice
from casework.selectors import findings_for, notices_for
from figures.findings import Severity
from figures.markets import Market
from figures.messages import Message
from portal.rehearsal import Comparison, FindingShown, LetterShown, Rehearsal, current_rehearsal, warn
from registry.models import Organisation, User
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
    if may_read and rehearsal.viewer.party is not Party.AGENT:
        _warn_of_rivals_named(notice, [it.organisation for it in recipients if it.organisation.kind == Party.AGENT])
    to, copy_to = ([it.organisation.name for it in recipients if it.is_copy is is_copy] for is_copy in (False, True))
    body, enclosures = (notice.body, [it.name for it in notice.enclosures.order_by("pk")]) if may_read else ("", [])
    rehearsal.letters.append(
        LetterShown(notice.subject, notice.sender.name, to, copy_to, notice.answer_by, notice.article, body, enclosures)
    )


def _warn_of_rivals_named(notice: Notice, agents: Sequence[Organisation]) -> None:
    """Whoever types a letter may name the peer behind a fallback, which its agent must not learn."""
    if not agents or agents[0].market != Market.PANAMA:
        return
    rivals = Organisation.objects.filter(market=Market.PANAMA, kind=Party.AGENT).exclude(
        pk__in=[it.pk for it in agents]
    )
    own = {name for agent in agents for name in agent.plants.values_list("name", flat=True)}
    names = {name for row in rivals.values_list("name", "short_name", "plants__name") for name in row if name} - own
    text = unescape(f"{notice.subject} {notice.body}")
    for name in sorted({*own, *(it.name for it in agents)}, key=len, reverse=True):
        text = text if any(name in other for other in names) else text.replace(name, " ")
    if named := sorted(name for name in names if re.search(rf"(?<!\w){re.escape(name)}(?!\w)", text)):
        warn(
            Message(
                "{agent} will read a letter that names another agent or its plant: {names}.",
                agent=agents[0].short_name,
                names=named,
            )
        )
