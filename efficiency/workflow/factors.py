"""The performance factor of the 2012 edition (MCV.3)."""

from casework import common_acts as common
from casework.forms import ReasonForm
from casework.procedure import Act, Procedure, Tab, register
from efficiency.forms.curves import ApproveFactorForm, FactorForm
from efficiency.forms.paper import PaperFactorForm
from efficiency.services import factors
from efficiency.services.revocations import revoke_factor
from efficiency.states import PERFORMANCE_FACTOR
from efficiency.states import FactorState as State
from efficiency.workflow.review import withdrawal
from figures.markets import Market
from figures.messages import Message
from registry.roles import AGENTS, STAFF, Party

_TURNS = {State.DRAFT: Party.AGENT, State.IN_REVIEW: Party.OPERATOR, State.RETURNED: Party.AGENT}
_FILE = Act(
    "file_factor",
    Message("File the performance factor"),
    Message("Performance factor filed"),
    [State.DRAFT, State.RETURNED],
    [State.IN_REVIEW],
    AGENTS,
    factors.file_factor,
    FactorForm,
    Message("The factor is the fuel that the unit burnt, divided by what its curve gives for the same running."),
)

_ACTS = (
    _FILE,
    Act(
        "approve_factor",
        Message("Approve the factor"),
        Message("Factor approved"),
        [State.IN_REVIEW],
        [State.APPROVED],
        STAFF,
        factors.approve_factor,
        ApproveFactorForm,
        Message("From that day it multiplies the specific consumption that the curve gives."),
        approves=True,
    ),
    Act(
        "return_factor",
        Message("Return the factor"),
        Message("Returned for correction"),
        [State.IN_REVIEW],
        [State.RETURNED],
        STAFF,
        factors.return_factor,
        ReasonForm,
        Message("The agent receives your words in a notice."),
    ),
    withdrawal(_TURNS),
    common.revocation([State.APPROVED], [State.IN_REVIEW], revoke_factor),
    *common.letter_acts(list(State)),
    common.reply_act([State.IN_REVIEW, State.RETURNED]),
    common.entered_from_paper(_FILE, form=PaperFactorForm),
)

FACTOR = register(
    Procedure(
        PERFORMANCE_FACTOR,
        Message("Performance factor"),
        Market.PANAMA,
        State,
        _TURNS,
        _ACTS,
        [Tab(Message("Performance factor"), "efficiency:factor")],
        awaits_answer=(State.RETURNED,),
    )
)
