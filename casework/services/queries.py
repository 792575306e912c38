"""Asking about implausible values, and keeping the reason of whoever insists."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import timedelta
from decimal import Decimal

from django.utils import timezone

from casework.audience import SHARED
from casework.models import Case, Insistence
from casework.services.log import name_of, record
from figures.findings import Finding, Severity
from figures.messages import Message
from figures.plausibility import IMPLAUSIBLE, Query
from portal.rehearsal import asides, current_rehearsal
from registry.models import User

_LIKE = Decimal("0.1")
_LASTS = timedelta(days=366)
"""A reason also answers for a value this near, for this long, so that a dear fuel is not asked about every week."""


def ask(queries: Iterable[Query], actor: User | None, case: Case | None, audience: str = SHARED) -> list[Finding]:
    """Put the queries that nobody has answered to the person, and give all as findings.

    A page does not go on without a reason. A program may give one, and otherwise its findings say that it gave none.
    """
    queries, reason = list(queries), asides().insist
    unanswered = [query for query, given in zip(queries, reasons_for(queries), strict=True) if given is None]
    if rehearsal := current_rehearsal():
        rehearsal.queries += [query for query in unanswered if query not in rehearsal.queries]
    if unanswered and reason and actor:
        given = {"text": reason, "given_by": name_of(actor), "given_at": timezone.now()}
        Insistence.objects.bulk_create(Insistence(key=it.key, value=it.value, **given) for it in unanswered)
        if case:
            values = [{"subject": it.subject, "value": it.value, "doubt": it.message} for it in unanswered]
            summary = Message("Insisted on a value that looks implausible: {names}", names=_subjects(unanswered))
            record(case, actor, "insisted", summary, text=reason, data={"values": values}, audience=audience)
    return as_findings(queries)


def as_findings(queries: Iterable[Query]) -> list[Finding]:
    """State each query with the reason that was given for it, without asking anyone."""
    queries = list(queries)
    return [
        Finding(IMPLAUSIBLE, Severity.WARNING, "", _with_reason(query.message, given), subject=query.subject)
        for query, given in zip(queries, reasons_for(queries), strict=True)
    ]


def ask_again(queries: Sequence[Query], under: str, actor: User | None, case: Case, audience: str) -> list[Finding]:
    """Ask for this person's own reason, whatever was given before. It stays with them, under keys of its own."""
    own = [
        replace(it, key=f"{under}:{it.key}", message=_with_reason(it.message, given) if given else it.message)
        for it, given in zip(queries, reasons_for(queries), strict=True)
    ]
    ask(own, actor, case, audience)
    return as_findings(new if given else old for old, new, given in zip(queries, own, reasons_for(own), strict=True))


def reasons_for(queries: Sequence[Query]) -> list[Insistence | None]:
    recent = Insistence.objects.filter(key__in={it.key for it in queries}, given_at__gte=timezone.now() - _LASTS)
    given = list(recent.reverse())
    return [
        next((it for it in given if it.key == query.key and abs(query.value - it.value) <= _LIKE * abs(it.value)), None)
        for query in queries
    ]


def _with_reason(doubt: Message, given: Insistence | None) -> Message:
    if given is None:
        return Message("{doubt} No reason has been given for it.", doubt=doubt)
    return Message("{doubt} {name} insisted: “{reason}”", doubt=doubt, name=given.given_by, reason=given.text)


def _subjects(queries: Iterable[Query]) -> list[str]:
    return list(dict.fromkeys(query.subject for query in queries))
