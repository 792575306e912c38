"""Where an annual report can stand."""

from figures.messages import LabelledEnum, Message
from registry.roles import Party


class State(LabelledEnum):
    DRAFT = "draft", Message("Draft")
    IN_REVIEW = "in_review", Message("In review")
    CLARIFICATION_ASKED = "clarification_asked", Message("Clarification requested")
    ADJUSTMENT_ASKED = "adjustment_asked", Message("Adjustment requested")
    APPROVAL_PROPOSED = "approval_proposed", Message("Awaiting the supervisor")
    AUDIT_ORDERED = "audit_ordered", Message("Audit ordered")
    DISCREPANCY = "discrepancy", Message("Audit past the tolerance")
    INFORMATION_ASKED = "information_asked", Message("Further information requested")
    IN_DISPUTE = "in_dispute", Message("In dispute")
    AGREEMENT_PROPOSED = "agreement_proposed", Message("Agreement proposed")
    ESCALATED = "escalated", Message("Before ASEP")
    APPROVED = "approved", Message("Report approved")
    ACCEPTED = "accepted", Message("Accepted after the audit")
    AGREED = "agreed", Message("Closed by agreement")
    FALLBACK_APPLIED = "fallback_applied", Message("Fallback value applied")
    NOT_FILED = "not_filed", Message("Not filed")
    WITHDRAWN = "withdrawn", Message("Case withdrawn")


TURNS: dict[str, Party | None] = {
    State.DRAFT: Party.AGENT,
    State.IN_REVIEW: Party.OPERATOR,
    State.CLARIFICATION_ASKED: Party.AGENT,
    State.ADJUSTMENT_ASKED: Party.AGENT,
    State.APPROVAL_PROPOSED: Party.OPERATOR,
    State.AUDIT_ORDERED: Party.AUDIT_FIRM,
    State.DISCREPANCY: Party.OPERATOR,
    State.INFORMATION_ASKED: Party.AGENT,
    State.IN_DISPUTE: Party.OPERATOR,
    State.AGREEMENT_PROPOSED: Party.AGENT,
    State.ESCALATED: Party.REGULATOR,
}

ASKED = (State.CLARIFICATION_ASKED, State.ADJUSTMENT_ASKED)
UNDER_REVIEW = (State.IN_REVIEW, *ASKED)
UNFILED = (State.DRAFT, State.NOT_FILED)
FILED = tuple(state for state in State if state not in (*UNFILED, State.WITHDRAWN))
AFTER_A_FAILED_AUDIT = (State.DISCREPANCY, State.INFORMATION_ASKED, State.IN_DISPUTE, State.AGREEMENT_PROPOSED)
