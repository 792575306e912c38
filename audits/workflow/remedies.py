"""The acts that put a mistake right, and those of an office's ordinary work."""

from dataclasses import replace

from django.utils.translation import gettext_lazy as _

from audits.forms.disputes import CorrectionForm
from audits.forms.paper import PaperPositionForm, PaperReportForm
from audits.services import audit, escalation, paper, remedies
from audits.states import AFTER_A_FAILED_AUDIT, ASKED, FILED, TURNS, State
from audits.workflow.dispute import DISPUTE_ACTS
from audits.workflow.review import PREVIEW, REVIEW_ACTS
from casework import common_acts as common
from casework.audience import ALL_PARTIES
from casework.forms import ReasonForm
from casework.procedure import Act
from declarations.services.annual.opening import open_again
from figures.messages import Message
from registry.roles import AGENTS, AUDITORS, SUPERVISORS

_OPEN = [state for state in State if state in TURNS]
_AGENTS = {act.name: act for act in (*REVIEW_ACTS, *DISPUTE_ACTS)}
_ANSWERS = ("answer", "give_information", "accept_agreement", "decline_agreement")
_CORRECT = Act(
    "correct_results",
    Message("Correct the audit's results"),
    Message("The audit's results were corrected"),
    [*AFTER_A_FAILED_AUDIT, State.ACCEPTED],
    [State.DISCREPANCY, State.ACCEPTED],
    AUDITORS,
    audit.correct_results,
    CorrectionForm,
    _("Both versions stay on record. The new one is tested, and what was asked or proposed on the first lapses."),
    guard=audit.is_not_the_auditor,
    preview=PREVIEW,
)

REMEDY_ACTS = (
    _CORRECT,
    replace(
        _CORRECT,
        name="correct_own_audit",
        roles=SUPERVISORS,
        applies=audit.is_an_own_audit,
        is_occasional=True,
        approves=True,
    ),
    common.revocation([State.APPROVED, State.ACCEPTED], [State.IN_REVIEW], remedies.revoke),
    common.revocation([State.AGREED], [State.IN_DISPUTE], remedies.revoke),
    common.revocation(
        [State.AUDIT_ORDERED, *AFTER_A_FAILED_AUDIT, State.ESCALATED],
        [],
        remedies.revoke,
        applies=remedies.has_an_outcome,
    ),
    common.withdrawal(
        [*(state for state in _OPEN if state is not State.ESCALATED), State.NOT_FILED],
        _("For a report that was opened by mistake. Its terms end, and count against nobody."),
        guard=remedies.obstacle_to_withdrawing,
    ),
    Act(
        "withdraw",
        Message("Take back the escalation"),
        Message("The escalation was taken back"),
        [State.ESCALATED],
        [State.IN_DISPUTE],
        SUPERVISORS,
        escalation.take_back,
        ReasonForm,
        _("ASEP and the agent both read your reason. The case returns to the CND."),
        audience=ALL_PARTIES,
        is_occasional=True,
    ),
    Act(
        "close_as_imported",
        Message("Close a report that was decided before Veedor"),
        Message("Closed: its factors were decided before Veedor, and have been imported"),
        [State.DRAFT],
        [State.WITHDRAWN],
        (),
        remedies.close_as_imported,
    ),
    common.reinstatement(State.DRAFT, open_again),
)

OFFICE_ACTS = (
    *common.letter_acts(list(State)),
    common.reply_act([state for state in FILED if state in TURNS]),
    *common.extension_acts(
        [State.DRAFT, *ASKED, State.AUDIT_ORDERED, State.INFORMATION_ASKED, State.AGREEMENT_PROPOSED], AGENTS | AUDITORS
    ),
    common.entered_from_paper(
        _AGENTS["certify"],
        Message("Record a report received on paper"),
        do=paper.enter_report,
        form=PaperReportForm,
        guard=None,
        applies=None,
        preview="",
    ),
    *(common.entered_from_paper(_AGENTS[name]) for name in _ANSWERS),
    common.entered_from_paper(_AGENTS["add_position"], form=PaperPositionForm),
)
