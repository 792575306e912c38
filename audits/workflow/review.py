"""From filing to approval."""

from django.utils.translation import gettext_lazy as _

from audits.forms import questions as question_forms
from audits.forms import review as review_forms
from audits.forms.trials import ReclassifyLinesForm
from audits.services import approval, review, submission
from audits.services.investigation import investigate_again
from audits.services.questions import answer_question
from audits.services.unknown_accounts import accounts_await_report, report_accounts
from audits.states import ASKED, FILED, TURNS, UNDER_REVIEW, UNFILED, State
from casework.audience import ALL_PARTIES, INTERNAL
from casework.forms import DecideFindingsForm, ReasonForm, RemarksForm
from casework.procedure import Act
from casework.services.acts import keep_text
from casework.services.findings import decide_findings
from figures.messages import Message
from registry.roles import AGENTS, STAFF, SUPERVISORS

PREVIEW = "audits/preview.html"

REVIEW_ACTS = (
    Act(
        "certify",
        Message("Certify and file"),
        Message("Report filed"),
        [*UNFILED, *UNDER_REVIEW],
        [State.IN_REVIEW],
        AGENTS,
        submission.certify,
        review_forms.CertifyForm,
        _("Filing freezes this version. You will get a receipt, and any correction will be a new version."),
        guard=submission.draft_is_incomplete,
        applies=lambda case: case.versions.filter(submitted_at=None).exists(),
        preview=PREVIEW,
    ),
    Act(
        "answer",
        Message("Answer the request"),
        Message("The agent answered"),
        ASKED,
        [State.IN_REVIEW],
        AGENTS,
        review.answer,
        question_forms.AnswersForm,
        _("This answers without changing the report. To change it, prepare a corrected version instead."),
        preview="audits/request.html",
    ),
    Act(
        "propose_approval",
        Message("Propose approval"),
        Message("Approval proposed"),
        [State.IN_REVIEW],
        [State.APPROVAL_PROPOSED],
        STAFF,
        approval.propose_approval,
        review_forms.ApprovalForm,
        _("A supervisor other than you must then approve it. The term keeps running."),
        guard=approval.obstacle_to_approval,
        audience=INTERNAL,
        preview=PREVIEW,
    ),
    Act(
        "ask_clarification",
        Message("Ask for clarification"),
        Message("Clarification requested"),
        [State.IN_REVIEW],
        [State.CLARIFICATION_ASKED],
        STAFF,
        review.ask_clarification,
        question_forms.RequestForm,
        _("The agent gets a letter with the figures, your questions and the confirmed findings."),
        preview=PREVIEW,
    ),
    Act(
        "ask_adjustment",
        Message("Ask for an adjustment"),
        Message("Adjustment requested"),
        [State.IN_REVIEW],
        [State.ADJUSTMENT_ASKED],
        STAFF,
        review.ask_adjustment,
        question_forms.RequestForm,
        _("The agent is asked for a corrected version, with the figures and the confirmed findings."),
        preview=PREVIEW,
    ),
    Act(
        "approve",
        Message("Approve the report"),
        Message("Report approved"),
        [State.APPROVAL_PROPOSED],
        [State.APPROVED],
        SUPERVISORS,
        approval.approve,
        review_forms.ApprovalForm,
        _("The declared factors are put in force, and the agent is notified."),
        guard=approval.obstacle_to_deciding,
        approves=True,
        preview=PREVIEW,
    ),
    Act(
        "return_to_review",
        Message("Return to review"),
        Message("Returned to review"),
        [State.APPROVAL_PROPOSED],
        [State.IN_REVIEW],
        STAFF,
        keep_text,
        ReasonForm,
        audience=INTERNAL,
    ),
    Act(
        "decide_findings",
        Message("Decide on the finding"),
        Message("Findings decided"),
        [*UNDER_REVIEW, State.AUDIT_ORDERED, State.DISCREPANCY, State.IN_DISPUTE],
        [],
        STAFF,
        decide_findings,
        DecideFindingsForm,
        has_button=False,
        preview="casework/chosen_findings.html",
    ),
    Act(
        "reclassify",
        Message("Reclassify the line"),
        Message("Line reclassified"),
        UNDER_REVIEW,
        [],
        STAFF,
        review.reclassify,
        review_forms.ReclassifyForm,
        _("The filed line stays as it is. The recomputed factor changes, and the agent sees your reason."),
        has_button=False,
        preview="audits/line.html",
    ),
    Act(
        "report_accounts",
        Message("Report the accounts to ASEP"),
        Message("Accounts outside the uniform system reported to ASEP"),
        FILED,
        [],
        STAFF,
        report_accounts,
        RemarksForm,
        _("ASEP gets a letter that lists the accounts outside the uniform system, and the agent a copy."),
        applies=accounts_await_report,
        audience=ALL_PARTIES,
    ),
)

DESK_ACTS = (
    Act(
        "investigate",
        Message("Run the checks again"),
        Message("The checks were asked for again"),
        [state for state in FILED if state in TURNS],
        [],
        STAFF,
        investigate_again,
        explanation=_("They use today's record. Findings that were decided or put to the agent are kept."),
        audience=INTERNAL,
        has_button=False,
    ),
    Act(
        "reclassify_lines",
        Message("Reclassify the lines"),
        Message("Lines reclassified"),
        UNDER_REVIEW,
        [],
        STAFF,
        review.reclassify_lines,
        ReclassifyLinesForm,
        _("The filed lines stay as they are. The recomputed factor changes, and the agent sees your reason."),
        has_button=False,
        preview="audits/desk/lines_preview.html",
    ),
    Act(
        "answer_question",
        Message("Save the answer"),
        Message("A question was answered"),
        ASKED,
        [],
        AGENTS,
        answer_question,
        question_forms.OneAnswerForm,
        _("The CND can read it at once. The request is met when you send your answer to the whole letter."),
        has_button=False,
        preview="audits/desk/question.html",
    ),
)
