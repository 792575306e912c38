"""An agent's declaration for one dispatch week."""

from django.utils.translation import gettext_lazy as _

from casework.audience import AGENT_ONLY
from casework.forms import ReasonForm
from casework.models import Case
from casework.procedure import Act, Procedure, Tab, register
from declarations.forms.fields import TableForm
from declarations.forms.paper import PaperWeekForm
from declarations.forms.weekly import FileDeclarationForm, LinesForm, ResetLineForm
from declarations.selectors.weeks import declarable_weeks
from declarations.services import paper, weekly
from declarations.states import WeeklyState as State
from declarations.workflow.filings import office_acts
from declarations.workflow.findings import deciding_findings
from figures.markets import Market
from figures.messages import Message
from registry.roles import AGENTS, STAFF, Party

EDITABLE = [State.DRAFT, State.RETURNED]


def _is_not_over(case: Case) -> bool:
    return case.weekly.week in declarable_weeks()


_FILE = Act(
    "file",
    Message("File the declaration"),
    Message("Declaration filed"),
    EDITABLE,
    [State.FILED],
    AGENTS,
    weekly.file,
    FileDeclarationForm,
    _("What you file is frozen. A correction is a new version."),
    applies=lambda case: case.state == State.RETURNED or _is_not_over(case),
    preview="declarations/weekly/to_file.html",
    is_routine=True,
)

WEEKLY = register(
    Procedure(
        "weekly",
        Message("Weekly declaration"),
        Market.PANAMA,
        State,
        dict.fromkeys(EDITABLE, Party.AGENT),
        [
            _FILE,
            Act(
                "upload_workbook",
                Message("Upload the workbook"),
                Message("Workbook uploaded"),
                EDITABLE,
                [],
                AGENTS,
                weekly.upload_workbook,
                TableForm,
                _("Its values go into the draft, for you to check before filing."),
                audience=AGENT_ONLY,
                preview="declarations/weekly/file_help.html",
            ),
            Act(
                "set_lines",
                Message("Change values"),
                Message("Draft values changed"),
                EDITABLE,
                [],
                AGENTS,
                weekly.set_lines,
                LinesForm,
                audience=AGENT_ONLY,
                has_button=False,
            ),
            Act(
                "reset_line",
                Message("Undo my changes"),
                Message("Prefilled values restored"),
                EDITABLE,
                [],
                AGENTS,
                weekly.reset_line,
                ResetLineForm,
                _("The unit goes back to the values on record."),
                audience=AGENT_ONLY,
                has_button=False,
            ),
            Act(
                "reopen",
                Message("Prepare a new version"),
                Message("New version begun"),
                [State.FILED, State.MISSED],
                [State.DRAFT],
                AGENTS,
                weekly.reopen,
                explanation=_("What counts for the week does not change until you file the new version."),
                applies=_is_not_over,
            ),
            Act(
                "send_back",
                Message("Return for correction"),
                State.RETURNED.label,
                [State.FILED],
                [State.RETURNED],
                STAFF,
                weekly.return_declaration,
                ReasonForm,
                _("Until the agent files again, a week that is not over runs on its previous declaration."),
            ),
            Act(
                "close_week",
                Message("Close the week"),
                Message("Week closed"),
                EDITABLE,
                [State.MISSED, State.FILED],
                (),
                weekly.close_week,
            ),
            deciding_findings([State.FILED]),
            *office_acts(list(State), _FILE, paper.enter_week, PaperWeekForm, _FILE.applies),
        ],
        [Tab(_("Declared values"), "declarations:weekly")],
        extendable=("weekly_correction",),
    )
)
