"""Two procedures: the day's report to the regulator, and an agent's failed conduct test."""

from casework.audience import ALL_PARTIES
from casework.common_acts import letter_acts
from casework.forms import RemarksForm
from casework.procedure import Act, Procedure, Tab, register
from figures.markets import Market
from figures.messages import Message
from registry.roles import AGENTS, SUPERVISORS, Party
from surveillance.forms.cases import AnswerForm
from surveillance.services import cases
from surveillance.states import ConductState, ReportState

_RESULTS = [Tab(Message("Results"), "surveillance:case")]
_OPEN = [ConductState.NOTIFIED, ConductState.ANSWERED]
_SYSTEM: frozenset[str] = frozenset()

DAY_CASE = register(
    Procedure(
        "market_power_report",
        Message("Daily market-power report"),
        Market.COLOMBIA,
        ReportState,
        {},
        [
            Act(
                "report",
                Message("Report to the regulator"),
                Message("Results reported to the regulator"),
                list(ReportState),
                [],
                _SYSTEM,
                cases.report,
                audience=ALL_PARTIES,
            )
        ],
        _RESULTS,
    )
)

CONDUCT_CASE = register(
    Procedure(
        "conduct",
        Message("Failed conduct test"),
        Market.COLOMBIA,
        ConductState,
        {ConductState.NOTIFIED: Party.AGENT, ConductState.ANSWERED: Party.OPERATOR},
        [
            Act(
                "notify",
                Message("Notify the agent"),
                Message("Result notified to the agent"),
                list(ConductState),
                [ConductState.NOTIFIED],
                _SYSTEM,
                cases.notify,
            ),
            Act(
                "answer",
                Message("Explain the offers"),
                Message("Explanation given"),
                _OPEN,
                [ConductState.ANSWERED],
                AGENTS,
                cases.answer,
                AnswerForm,
                Message("The operator forwards your explanation and its support to the regulator."),
            ),
            Act(
                "forward",
                Message("Forward to the regulator and close"),
                Message("Case forwarded to the regulator"),
                _OPEN,
                [ConductState.FORWARDED],
                SUPERVISORS,
                cases.forward,
                RemarksForm,
                Message("The regulator receives the agent's explanations, or word that it gave none."),
                guard=cases.term_still_running,
            ),
            Act(
                "withdraw",
                Message("Withdraw the result"),
                Message("A rerun no longer finds a failed test"),
                [*_OPEN, ConductState.FORWARDED],
                [ConductState.WITHDRAWN],
                _SYSTEM,
                cases.withdraw,
            ),
            *letter_acts(list(ConductState)),
        ],
        _RESULTS,
    )
)
