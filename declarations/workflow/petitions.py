"""Requests that share one path: the agent sends it, and the CND grants or denies it."""

from collections.abc import Callable, Collection

from django.utils.translation import gettext_lazy as _

from casework.forms import ActForm, ReasonForm, RemarksForm
from casework.procedure import Act, Procedure, Tab, register
from casework.services.acts import keep_text
from declarations.forms.petitions import GrantCimForm, GrantForm
from declarations.services import new_units, petitions, special_cases
from declarations.states import PetitionState as State
from figures.markets import Market
from figures.messages import Message
from registry.roles import AGENTS, STAFF, SUPERVISORS, Party


def _petition(
    key: str, label: Message, grant: Callable[..., None], grant_form: type[ActForm], deciders: Collection[str] = STAFF
) -> Procedure:
    pending = [State.PENDING]
    acts = [
        Act(
            "grant",
            Message("Approve the request"),
            State.GRANTED.label,
            pending,
            [State.GRANTED],
            deciders,
            grant,
            grant_form,
            preview="declarations/petitions/terms.html",
        ),
        Act(
            "deny",
            Message("Deny the request"),
            State.DENIED.label,
            pending,
            [State.DENIED],
            STAFF,
            petitions.deny,
            ReasonForm,
        ),
        Act(
            "withdraw",
            Message("Withdraw the request"),
            State.WITHDRAWN.label,
            pending,
            [State.WITHDRAWN],
            AGENTS,
            keep_text,
            RemarksForm,
        ),
    ]
    turns = {State.PENDING: Party.OPERATOR}
    return register(
        Procedure(
            key,
            label,
            Market.PANAMA,
            State,
            turns,
            acts,
            [Tab(_("Request"), "declarations:petition")],
            sets_targets=True,
        )
    )


METHOD = _petition("fuel_method", Message("Fuel valuation method"), petitions.grant_method, GrantForm)
CIM = _petition("cim", Message("Incremental maintenance cost (CIM)"), petitions.grant_cim, GrantCimForm)
SPECIAL_CASE = _petition("special_case", Message("Special case"), special_cases.grant_claim, GrantForm)
NEW_UNIT = _petition(
    "new_unit_factor", Message("First O&M factor of a new unit"), new_units.grant_first_factor, GrantForm, SUPERVISORS
)
