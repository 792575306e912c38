"""Every act, in every state, by every role: against a table written from the regulation, not from the workflow."""

from audits.states import State
from audits.workflow import ANNUAL_REPORT
from casework.models import Case
from casework.services.acts import perform
from casework.services.cases import admit
from portal.errors import ForbiddenError, RefusedError
from tests.annual import filed_report

STAFF = "analyst supervisor"
REVIEWING = "in_review clarification_asked adjustment_asked"
DISPUTING = "discrepancy information_asked in_dispute agreement_proposed"
FILED = " ".join(state for state in State if state not in ("draft", "not_filed", "withdrawn"))
OPEN = f"draft {REVIEWING} approval_proposed audit_ordered {DISPUTING} escalated"
WAITING = "draft clarification_asked adjustment_asked audit_ordered information_asked agreement_proposed"
ALLOWED = {
    "certify": ("agent", f"draft not_filed {REVIEWING}"),
    "answer": ("agent", "clarification_asked adjustment_asked"),
    "ask_clarification": (STAFF, "in_review"),
    "ask_adjustment": (STAFF, "in_review"),
    "reclassify": (STAFF, REVIEWING),
    "reclassify_lines": (STAFF, REVIEWING),
    "answer_question": ("agent", "clarification_asked adjustment_asked"),
    "investigate": (STAFF, f"{REVIEWING} approval_proposed audit_ordered {DISPUTING} escalated"),
    "decide_findings": (STAFF, f"{REVIEWING} audit_ordered discrepancy in_dispute"),
    "report_accounts": (STAFF, FILED),
    "propose_approval": (STAFF, "in_review"),
    "return_to_review": (STAFF, "approval_proposed"),
    "approve": ("supervisor", "approval_proposed"),
    "order_audit": (STAFF, f"{REVIEWING} approved"),
    "reorder_audit": (STAFF, "audit_ordered"),
    "file_results": ("auditor", "audit_ordered"),
    "record_own_audit": ("supervisor", "in_review approved"),
    "request_information": (STAFF, "discrepancy in_dispute"),
    "give_information": ("agent", "information_asked"),
    "propose_agreement": ("supervisor", "in_dispute"),
    "accept_agreement": ("agent", "agreement_proposed"),
    "decline_agreement": ("agent", "agreement_proposed"),
    "escalate": ("supervisor", "in_dispute information_asked agreement_proposed"),
    "no_objection": ("regulator", "escalated"),
    "object": ("regulator", "escalated"),
    "apply_fallback": ("supervisor", "draft"),
    "run_provisionally": ("", ""),
    "correct_results": ("auditor", f"{DISPUTING} accepted"),
    "correct_own_audit": ("supervisor", f"{DISPUTING} accepted"),
    "revoke": ("supervisor", f"approved accepted agreed audit_ordered {DISPUTING} escalated"),
    "withdraw": (f"agent {STAFF}", f"{OPEN} not_filed"),
    "reinstate": ("", ""),
    "close_as_imported": ("", ""),
    "ask_more": ("regulator", "escalated"),
    "inform_regulator": (STAFF, "escalated"),
    "add_position": ("agent", "discrepancy in_dispute escalated"),
    "reply_to_finding": ("agent", OPEN.removeprefix("draft")),
    "send_letter": (f"agent auditor regulator {STAFF}", " ".join(State)),
    "request_extension": ("auditor agent", WAITING),
    "extend_term": (STAFF, WAITING),
    "deny_extension": (STAFF, WAITING),
}
ON_PAPER = (
    "certify answer give_information accept_agreement decline_agreement add_position send_letter request_extension"
)
ALLOWED |= {f"record_{act}": (STAFF, ALLOWED[act][1]) for act in ON_PAPER.split()}


def refusal_of(case, act, person):
    try:
        perform(case, act, person)
    except RefusedError as refusal:
        return refusal
    return None


def test_the_table_covers_every_act():
    assert {act.name for act in ANNUAL_REPORT.acts} == set(ALLOWED)


def test_every_other_role_is_refused_each_act(panama, administrator):
    case = filed_report(panama).case
    admit(case, panama.auditor.organisation)
    admit(case, panama.regulator.organisation)
    people = {"administrator": administrator} | {
        name: person for name, person in vars(panama).items() if name != "second_supervisor"
    }
    for act, (roles, states) in ALLOWED.items():
        Case.objects.update(state=(states.split() or ["in_review"])[0])
        for name in people.keys() - set(roles.split()):
            assert isinstance(refusal_of(case, act, people[name]), ForbiddenError), (act, name)


def test_each_act_is_refused_in_every_other_state_and_says_so(panama):
    case = filed_report(panama).case
    admit(case, panama.auditor.organisation)
    admit(case, panama.regulator.organisation)
    events = case.events.count()
    for state in State:
        Case.objects.update(state=state)
        for act, (roles, states) in ALLOWED.items():
            if roles and state not in states.split():
                assert str(state.label) in str(refusal_of(case, act, getattr(panama, roles.split()[-1]))), (act, state)
    assert case.events.count() == events
