"""Requests that share one path: the agent sends it, and the CND grants or denies it."""

from collections.abc import Callable, Collection

from django.utils.translation import gettext_lazy as _

from casework import common_acts as common
from casework.common_forms import WithdrawalForm
from casework.forms import ActForm, ReasonForm
from casework.procedure import Act, Procedure, Tab, register
from declarations.forms.petitions import GrantCimForm, GrantForm, RevokeForm
from declarations.services import new_units, petitions, revocations, special_cases
from declarations.states import PetitionState as State
from figures.markets import Market
from figures.messages import Message
from registry.roles import STAFF, SUPERVISORS, Party


def _petition(
    key: str,
    label: Message,
    grant: Callable[..., None],
    grant_form: type[ActForm],
    revoke: Callable[..., None],
    deciders: Collection[str] = STAFF,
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
            approves=True,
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
        common.withdrawal(
            pending, "", label=Message("Withdraw the request"), done=State.WITHDRAWN.label, form=WithdrawalForm
        ),
        common.revocation(
            [State.GRANTED], pending, revoke, preview="declarations/petitions/terms.html", form=RevokeForm
        ),
        *common.letter_acts(list(State)),
        common.reply_act(pending),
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


METHOD = _petition(
    "fuel_method", Message("Fuel valuation method"), petitions.grant_method, GrantForm, revocations.revoke_method
)
CIM = _petition(
    "cim", Message("Incremental maintenance cost (CIM)"), petitions.grant_cim, GrantCimForm, revocations.revoke_cim
)
SPECIAL_CASE = _petition(
    "special_case", Message("Special case"), special_cases.grant_claim, GrantForm, revocations.revoke_claim
)
NEW_UNIT = _petition(
    "new_unit_factor",
    Message("First O&M factor of a new unit"),
    new_units.grant_first_factor,
    GrantForm,
    revocations.revoke_first_factor,
    SUPERVISORS,
)
