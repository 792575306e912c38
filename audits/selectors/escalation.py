"""All that ASEP needs to decide on a fallback: both sides' words, the dates, the money and the peer."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from typing import Any

from django.conf import settings

from audits.models import Proposal
from audits.selectors.disputes import RESULTS_FILED, account_differences
from audits.selectors.review import last_event
from audits.states import State
from casework.models import Case, Document, Event, Notice, Obligation
from casework.selectors import events_for
from declarations.models import OmFactor, UnitReport
from declarations.rules.fallback import FactorBasis
from declarations.selectors.annual import filed_versions
from declarations.selectors.factors import settled_factors
from declarations.selectors.governing import FactorRecord
from registry.models import User

_AGENTS_WORDS = (
    "answer",
    "answer_question",
    "reply_to_finding",
    "give_information",
    "decline_agreement",
    "add_position",
)
_ADDITIONS = ("add_position", "ask_more", "inform_regulator")
_UNLIKE_SIZE = 2


@dataclass(frozen=True)
class Statement:
    event: Event
    answers: dict[str, str]
    files: list[Document]


@dataclass(frozen=True)
class Entry:
    """A line of the chronology: a letter, or something that came in."""

    at: datetime
    notice: Notice | None = None
    event: Event | None = None


def grounds_for_escalation(case: Case, proposals: Sequence[Proposal], today: date) -> dict[str, Any]:
    """Give what the letter to ASEP states. Call it before the case moves."""
    statements, record = list(_statements(case)), FactorRecord()
    disputed = [proposal.result for proposal in proposals]
    return {
        **stance(case),
        "statements": statements,
        "chronology": _chronology(case, statements),
        "has_mail_server": settings.VEEDOR_HAS_SMTP,
        "accounts": sorted(
            (row for row in account_differences(disputed) if row["difference"]), key=lambda row: -abs(row["difference"])
        ),
        "without_accounts": [
            {"unit": result.unit_report, "gap": (result.audited - result.declared) * result.unit_report.total_mwh}
            for result in disputed
            if not result.by_account
        ],
        "effects": [_effect(proposal, record, today) for proposal in proposals],
        "likenesses": [likeness for proposal in proposals if (likeness := _likeness(proposal))],
        "others": [result for result in disputed[0].audit.results.all() if result not in disputed],
    }


def stance(case: Case) -> dict[str, Any]:
    """Say whether the agent has spoken since the audit, and which letter, if any, it left unanswered."""
    results = last_event(case, *RESULTS_FILED)
    has_spoken = any(it.event.sequence > (results.sequence if results else 0) for it in _statements(case))
    waits = case.state in (State.INFORMATION_ASKED, State.AGREEMENT_PROPOSED)
    requests = case.notices.filter(kind__in=("information_request", "agreement_proposal"))
    term = case.obligations.filter(owner=case.organisation, state=Obligation.State.OPEN).last()
    return {"has_spoken": has_spoken, "unanswered": requests.first() if waits else None, "term": term}


def before_the_regulator(case: Case, viewer: User) -> dict[str, Any]:
    escalation = last_event(case, "escalate")
    since = events_for(viewer).filter(
        case=case, kind__in=_ADDITIONS, sequence__gt=escalation.sequence if escalation else 0
    )
    return {"request": case.notices.filter(kind="escalation").first(), "since": list(since)}


def _statements(case: Case) -> Iterator[Statement]:
    for event in case.events.filter(kind__in=(*_AGENTS_WORDS, "send_letter")):
        if event.kind != "send_letter" or event.data["sender"] == case.organisation_id:
            files = Document.objects.filter(pk__in=[file["id"] for file in event.data.get("documents", ())])
            yield Statement(event, event.data.get("answers", {}), list(files.order_by("pk")))


def _chronology(case: Case, statements: Sequence[Statement]) -> list[Entry]:
    """The agent's own letters are among its statements."""
    notices = case.notices.exclude(sender=case.organisation).prefetch_related("recipients__organisation")
    came_in = [
        *case.events.filter(kind__in=("certify", "request_extension", *RESULTS_FILED)),
        *(it.event for it in statements),
    ]
    entries = [Entry(event.at, event=event) for event in came_in]
    entries += [Entry(notice.issued_at, notice) for notice in notices.defer("body", "figures").order_by("pk")]
    return sorted(entries, key=lambda entry: entry.at)


def _effect(proposal: Proposal, record: FactorRecord, today: date) -> dict[str, Any]:
    result, report, value = proposal.result, proposal.case.annual_report, proposal.figure.exact
    unit, mwh = result.unit_report, result.unit_report.total_mwh
    return {
        "proposal": proposal,
        "unit": unit.unit,
        "in_force": record.on(unit.unit_id, today),
        "first_day": record.start_of_outcome(unit.unit_id, report.agent_id, report.year, FactorBasis.FALLBACK, today),
        "last_day": record.period(report.agent_id, report.year).last_day,
        "mwh": mwh,
        "against_declared": (value - result.declared) * mwh,
        "against_audited": (value - result.audited) * mwh,
    }


def _likeness(proposal: Proposal) -> dict[str, Any] | None:
    """Set the unit beside the one whose factor it would take. An efficient or imported cost has no report."""
    own, lowest = proposal.result.unit_report, proposal.full_figure.inputs[:1]
    if not lowest:
        return None
    alike = settled_factors(OmFactor.objects.filter(case__number=lowest[0].source, technology=own.technology))
    factor = min(alike, key=lambda factor: (factor.value, str(factor.unit)), default=None)
    if factor is None or factor.case is None:
        return None
    filed = UnitReport.objects.filter(version__in=filed_versions(factor.case), unit=factor.unit)
    if (peer := filed.order_by("version__number").last()) is None:
        return None
    sizes = sorted((own.capacity_mw, peer.capacity_mw))
    return {
        "sides": [{"row": row, "mwh": row.total_mwh, "use": row.service.capacity_factor} for row in (own, peer)],
        "has_other_fuel": own.unit.fuel_id != peer.unit.fuel_id,
        "has_other_size": sizes[1] > _UNLIKE_SIZE * sizes[0],
    }
