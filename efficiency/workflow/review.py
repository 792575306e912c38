"""From filed data to an accepted curve: the acts that a test and a curve from documents share."""

from collections.abc import Callable, Collection
from functools import partial

from casework import common_acts as common
from casework.audience import AGENT_ONLY
from casework.forms import ActForm, DecideFindingsForm, ReasonForm
from casework.models import Case
from casework.procedure import Act, Tab
from casework.services.acts import keep_text
from casework.services.findings import decide_findings
from efficiency.forms.curves import AcceptForm, ProposeForm
from efficiency.forms.results import TrialsForm
from efficiency.services import curves, paper, results, studies
from efficiency.services.revocations import revoke_curve
from efficiency.states import StudyState as State
from efficiency.workflow import guards
from figures.messages import Message
from registry.models import User
from registry.roles import AGENTS, STAFF, Party

REVIEW_TURNS = {State.IN_REVIEW: Party.OPERATOR, State.RESULTS_RETURNED: Party.AGENT, State.PROPOSED: Party.AGENT}
SUMMARY_TAB = Tab(Message("Summary"), "efficiency:study")
CURVE_TABS = (
    Tab(Message("Consumption curve"), "efficiency:curve"),
    Tab(Message("Start and stop"), "efficiency:start_stop", lambda case, _viewer: guards.has_trials(case)),
)


def filing_acts(sources: Collection[str]) -> tuple[Act, ...]:
    return (
        Act(
            "enter_trials",
            Message("Enter start and stop tests"),
            Message("Start and stop tests saved"),
            sources,
            [],
            AGENTS,
            results.enter_trials,
            TrialsForm,
            Message("A start runs from first flame to synchronisation, and a stop from disconnection."),
            applies=guards.has_trials,
            audience=AGENT_ONLY,
        ),
        Act(
            "submit_results",
            Message("Send the results to the CND"),
            Message("Results sent to the CND"),
            sources,
            [State.IN_REVIEW],
            AGENTS,
            results.submit_results,
            AcceptForm,
            Message("Once sent, they change only through a new version."),
            guards.results_faulty,
            preview="efficiency/parts/curve.html",
        ),
    )


def withdrawal(sources: Collection[str], guard: Callable[[Case, User], Message | None] | None = None) -> Act:
    return Act(
        "withdraw",
        Message("Withdraw the case"),
        Message("Case withdrawn"),
        sources,
        [State.WITHDRAWN],
        AGENTS | STAFF,
        studies.withdraw,
        ReasonForm,
        Message("The case closes with no result. Any test or update that the unit owes remains due."),
        guard,
        is_occasional=True,
    )


REVIEW_ACTS = (
    Act(
        "propose_curve",
        Message("Accept the curve for the CND"),
        Message("Curve accepted by the CND"),
        [State.IN_REVIEW],
        [State.PROPOSED],
        STAFF,
        curves.propose_curve,
        ProposeForm,
        Message("The start and stop figures are approved with it. It takes effect once the agent accepts it too."),
        guards.results_faulty,
        preview="efficiency/parts/curve.html",
        approves=True,
    ),
    Act(
        "accept_curve",
        Message("Accept the curve"),
        Message("Curve accepted by both parties"),
        [State.PROPOSED],
        [State.ACCEPTED],
        AGENTS,
        curves.accept_curve,
        AcceptForm,
        Message("It becomes the curve that your cost declarations are checked against."),
        guards.data_out_of_date,
        preview="efficiency/parts/curve.html",
        approves=True,
    ),
    Act(
        "object_to_curve",
        Message("Object to the curve"),
        Message("The agent objected to the curve"),
        [State.PROPOSED],
        [State.IN_REVIEW],
        AGENTS,
        keep_text,
        ReasonForm,
    ),
    Act(
        "return_results",
        Message("Return the results"),
        Message("Results returned"),
        [State.IN_REVIEW, State.PROPOSED],
        [State.RESULTS_RETURNED],
        STAFF,
        results.return_results,
        ReasonForm,
        Message("The agent receives your words in a notice."),
    ),
    Act(
        "decide_findings",
        Message("Decide on findings"),
        Message("Findings decided"),
        [State.IN_REVIEW],
        [],
        STAFF,
        decide_findings,
        DecideFindingsForm,
        has_button=False,
        preview="casework/chosen_findings.html",
    ),
)


def office_acts(filing_from: Collection[str], form: type[ActForm]) -> tuple[Act, ...]:
    named = {act.name: act for act in (*filing_acts(filing_from), *REVIEW_ACTS)}
    enter = partial(paper.enter_results, guard=guards.results_faulty)
    label = Message("Record results received on paper")
    return (
        common.revocation([State.ACCEPTED], [State.IN_REVIEW], revoke_curve),
        *common.letter_acts(list(State)),
        common.reply_act([*REVIEW_TURNS]),
        common.entered_from_paper(named["submit_results"], label, do=enter, form=form, guard=None, preview=""),
        *(common.entered_from_paper(named[name]) for name in ("accept_curve", "object_to_curve")),
    )
