"""A unit's own case: its factor outside an annual report."""

from django.utils.translation import gettext_lazy as _

from casework.audience import INTERNAL
from casework.common_acts import letter_acts
from casework.forms import ReasonForm
from casework.procedure import Act, Procedure, Tab, register
from declarations.forms.factors import SetFactorForm
from declarations.services import unit_files
from declarations.states import UnitFileState as State
from figures.markets import Market
from figures.messages import Message
from registry.roles import SUPERVISORS, Party

UNIT_FILE = register(
    Procedure(
        unit_files.PROCEDURE,
        Message("A unit's O&M factor"),
        Market.PANAMA,
        State,
        {State.TO_DECIDE: Party.OPERATOR},
        [
            Act(
                "apply_the_rules",
                Message("Apply the factor that the rules give"),
                Message("Stored factor replaced"),
                list(State),
                list(State),
                SUPERVISORS,
                unit_files.apply_the_rules,
                ReasonForm,
                _("It governs from today, and the agent gets a letter. Past days and published weeks do not change."),
                applies=unit_files.differs_from_the_rules,
                preview="declarations/factors/findings.html",
            ),
            Act(
                "leave",
                Message("Leave it as it stands"),
                Message("Left as it stands"),
                [State.TO_DECIDE],
                [State.SETTLED],
                SUPERVISORS,
                unit_files.leave_as_it_stands,
                ReasonForm,
                audience=INTERNAL,
                preview="declarations/factors/findings.html",
            ),
            Act(
                "set_factor",
                Message("Decide the factor"),
                Message("Factor set by the CND"),
                list(State),
                [],
                SUPERVISORS,
                unit_files.set_factor,
                SetFactorForm,
                _("It governs from today to the period's end, unless the outcome of the unit's report replaces it."),
                applies=unit_files.may_be_set,
            ),
            Act(
                "announce",
                Message("Notify the factor"),
                Message("Factor notified"),
                list(State),
                [],
                (),
                unit_files.announce,
            ),
            Act(
                "raise_finding",
                Message("Raise a finding"),
                Message("A finding awaits the CND"),
                list(State),
                [State.TO_DECIDE],
                (),
                unit_files.raise_finding,
                audience=INTERNAL,
            ),
            *letter_acts(list(State)),
        ],
        [Tab(_("O&M factor"), "declarations:unit_file")],
        sets_targets=True,
    )
)
