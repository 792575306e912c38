"""A curve from design data, acceptance tests, a comparable plant or a test approved earlier (MCV.2.2)."""

from casework.audience import AGENT_ONLY
from casework.procedure import Act, Procedure, register
from efficiency.forms.paper import PaperPointsForm
from efficiency.forms.results import PointsForm
from efficiency.services import results
from efficiency.states import CURVE_DATA
from efficiency.states import StudyState as State
from efficiency.workflow.review import (
    CURVE_TABS,
    REVIEW_ACTS,
    REVIEW_TURNS,
    SUMMARY_TAB,
    filing_acts,
    office_acts,
    withdrawal,
)
from figures.markets import Market
from figures.messages import Message
from registry.roles import AGENTS, Party

_EDITABLE = [State.DRAFT, State.RESULTS_RETURNED]
_TURNS = {State.DRAFT: Party.AGENT, **REVIEW_TURNS}
_ENTER_POINTS = Act(
    "enter_points",
    Message("Enter the load points"),
    Message("Load points saved"),
    _EDITABLE,
    [],
    AGENTS,
    results.enter_points,
    PointsForm,
    audience=AGENT_ONLY,
)

DOCUMENTED_CURVE = register(
    Procedure(
        CURVE_DATA,
        Message("Curve from documents"),
        Market.PANAMA,
        State,
        _TURNS,
        [
            _ENTER_POINTS,
            *filing_acts(_EDITABLE),
            *REVIEW_ACTS,
            withdrawal(_TURNS),
            *office_acts(_EDITABLE, PaperPointsForm),
        ],
        [SUMMARY_TAB, *CURVE_TABS],
        awaits_answer=(State.RESULTS_RETURNED, State.PROPOSED),
    )
)
