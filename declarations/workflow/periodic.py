"""The quarterly report and the maintenance programme."""

from collections.abc import Callable
from functools import partial
from typing import Any

from django.utils.translation import gettext_lazy as _

from casework.audience import AGENT_ONLY
from casework.forms import ActForm, RemarksForm
from casework.models import Case
from casework.procedure import Act, Procedure, Tab, register
from declarations.forms import periodic as forms
from declarations.forms.fields import TableForm
from declarations.forms.paper import PaperProgrammeForm, PaperQuarterForm
from declarations.selectors.quarterly import QuarterDraft
from declarations.services import paper, periodic, programme, quarterly
from declarations.states import FilingState as State
from declarations.workflow.filings import office_acts
from declarations.workflow.findings import deciding_findings
from figures.editions.rulebook import Rulebook
from figures.markets import Market
from figures.messages import Message
from registry.models import User
from registry.roles import AGENTS, STAFF, Party

_EDITABLE = [State.DRAFT, State.RETURNED]
_TURNS = dict.fromkeys(map(str, _EDITABLE), Party.AGENT)


def _editing(
    name: str, label: Message, done: Message, do: Callable[..., None], form: type[ActForm] | None, **options: Any
) -> Act:
    """Make an act that edits the draft. Without a form, it is the system's act once a file has been read."""
    return Act(name, label, done, _EDITABLE, [], AGENTS if form else (), do, form, audience=AGENT_ONLY, **options)


def _after_filing(required_by: Callable[[Rulebook], str]) -> list[Act]:
    filed = [State.FILED]
    return [
        Act("reopen", Message("Prepare a new version"), Message("New version begun"), filed, [State.DRAFT], AGENTS),
        Act(
            "send_back",
            Message("Return for correction"),
            State.RETURNED.label,
            filed,
            [State.RETURNED],
            STAFF,
            partial(periodic.send_back, required_by=required_by),
            forms.SendBackForm,
        ),
    ]


def _first_gap(case: Case, _agent: User) -> Message | None:
    return next(iter(QuarterDraft(case.quarterly).gaps), None)


_FILE_QUARTER = Act(
    "file",
    Message("File the quarterly report"),
    Message("Quarterly report filed"),
    _EDITABLE,
    [State.FILED],
    AGENTS,
    quarterly.file,
    explanation=_("What you file is frozen. A correction is a new version."),
    guard=_first_gap,
    is_routine=True,
)

QUARTERLY = register(
    Procedure(
        "quarterly",
        Message("Quarterly report"),
        Market.PANAMA,
        State,
        _TURNS,
        [
            _FILE_QUARTER,
            _editing(
                "upload_tables",
                Message("Upload expenses or generation"),
                Message("Expenses or generation uploaded"),
                quarterly.upload_tables,
                TableForm,
                explanation=_("From 1 January. A file replaces the figures of the units that it names."),
                preview="declarations/quarterly/file_help.html",
            ),
            _editing(
                "take_tables", Message("Change values"), Message("Draft values changed"), quarterly.take_tables, None
            ),
            _editing(
                "set_figures",
                Message("Enter generation and fuel"),
                Message("Draft values changed"),
                quarterly.set_figures,
                forms.QuarterFiguresForm,
            ),
            *_after_filing(lambda rules: rules.quarterly_months.article),
            deciding_findings([State.FILED]),
            *office_acts(list(State), _FILE_QUARTER, paper.enter_quarter, PaperQuarterForm),
        ],
        [Tab(_("Cumulative costs"), "declarations:quarterly"), Tab(_("Reconciliation"), "declarations:reconciliation")],
        extendable=("quarterly_correction",),
    )
)

_FILE_PROGRAMME = Act(
    "file",
    Message("File the programme"),
    Message("Programme filed"),
    _EDITABLE,
    [State.FILED],
    AGENTS,
    programme.file,
    RemarksForm,
    _("What you file is frozen. A correction is a new version."),
)

PROGRAMME = register(
    Procedure(
        "programme",
        Message("Maintenance programme"),
        Market.PANAMA,
        State,
        _TURNS,
        [
            _FILE_PROGRAMME,
            _editing("add_work", Message("Add a work"), Message("Work added"), programme.add_work, forms.WorkForm),
            _editing(
                "upload_programme",
                Message("Upload the programme"),
                Message("Programme uploaded"),
                programme.upload_programme,
                TableForm,
                explanation=_("The file replaces every work in the draft."),
                preview="declarations/programme/file_help.html",
            ),
            _editing(
                "take_works", Message("Change values"), Message("Draft values changed"), programme.take_works, None
            ),
            _editing(
                "remove_work",
                Message("Remove the work"),
                Message("Work removed"),
                programme.remove_work,
                forms.RemoveWorkForm,
                has_button=False,
            ),
            *_after_filing(lambda rules: rules.requires_programme.article),
            *office_acts(list(State), _FILE_PROGRAMME, paper.enter_programme, PaperProgrammeForm),
        ],
        [Tab(_("Programmed works"), "declarations:programme")],
        extendable=("programme_correction",),
    )
)
