from django.utils.translation import gettext_lazy as _

from casework.audience import ALL_PARTIES
from casework.common_acts import letter_acts
from casework.procedure import Act, Procedure, Tab, register
from evaluations.forms import decisions, offers
from evaluations.selectors import may_see_evaluation
from evaluations.services import bids, decision, gas_cuts
from evaluations.states import BID, UNOPENED
from evaluations.states import BidState as State
from figures.markets import Market
from figures.messages import Message
from registry.roles import AGENTS, REGULATORS, STAFF, SUPERVISORS, Party

BIDDING = (
    Act(
        "seal",
        Message("Seal the offer"),
        Message("Offer sealed"),
        UNOPENED,
        [State.SEALED],
        AGENTS,
        bids.seal,
        offers.SealForm,
        explanation=Message(
            "Nobody else can read it before the opening. Until the closing you may seal another in its place."
        ),
        guard=bids.obstacle_to_sealing,
        audience=ALL_PARTIES,
        preview="evaluations/draft.html",
    ),
    Act(
        "withdraw",
        Message("Withdraw the offer"),
        Message("Offer withdrawn"),
        UNOPENED,
        [State.WITHDRAWN],
        AGENTS,
        bids.withdraw,
        explanation=Message("It will never be opened. This cannot be undone."),
        guard=bids.obstacle_to_withdrawing,
        audience=ALL_PARTIES,
    ),
)
FOLLOWING_THE_TENDER = (
    Act(
        "extend",
        Message("Change the closing time"),
        Message("Closing time changed"),
        UNOPENED,
        [],
        (),
        bids.extend,
        audience=ALL_PARTIES,
    ),
    Act(
        "void",
        Message("Leave unopened"),
        Message("Left unopened"),
        UNOPENED,
        [State.VOID],
        (),
        bids.void,
        audience=ALL_PARTIES,
    ),
    Act(
        "open",
        Message("Open the envelopes"),
        Message("Offer opened"),
        [State.SEALED],
        [State.OPENED],
        (),
        bids.open_bid,
        audience=ALL_PARTIES,
    ),
    Act(
        "notify",
        Message("Decide who qualifies"),
        Message("Qualification decided"),
        [State.OPENED],
        [State.QUALIFIED, State.NOT_QUALIFIED],
        (),
        decision.notify,
        audience=ALL_PARTIES,
    ),
)
CONTRACT = (
    Act(
        "award",
        Message("Record the award"),
        Message("Awarded"),
        [State.QUALIFIED],
        [State.AWARDED],
        REGULATORS,
        decision.award,
        decisions.AwardForm,
        audience=ALL_PARTIES,
    ),
    Act(
        "record_cuts",
        Message("Record days cut"),
        Message("Days cut recorded"),
        [State.AWARDED],
        [],
        STAFF,
        gas_cuts.record_cuts,
        decisions.CutsForm,
        applies=gas_cuts.has_firm_gas,
        audience=ALL_PARTIES,
        has_button=False,
    ),
    Act(
        "import_cuts",
        Message("Import days cut"),
        Message("Days cut recorded"),
        [State.AWARDED],
        [],
        (),
        gas_cuts.store_cuts,
        audience=ALL_PARTIES,
    ),
    Act(
        "remove_cuts",
        Message("Remove days cut"),
        Message("Days cut removed"),
        [State.AWARDED],
        [],
        STAFF,
        gas_cuts.remove_cuts,
        decisions.DaysForm,
        applies=gas_cuts.has_firm_gas,
        audience=ALL_PARTIES,
        has_button=False,
    ),
    Act(
        "notify_penalty",
        Message("Notify the penalty for days cut"),
        Message("Penalty for days cut notified"),
        [State.AWARDED],
        [],
        SUPERVISORS,
        gas_cuts.notify_penalty,
        decisions.PenaltyForm,
        applies=lambda case: case.bid.cuts.exists(),
        audience=ALL_PARTIES,
    ),
)

OFFER_PROCEDURE = register(
    Procedure(
        BID,
        Message("Offer"),
        Market.ARGENTINA,
        State,
        {State.DRAFT: Party.AGENT, State.SEALED: None, State.OPENED: None},
        [
            *BIDDING,
            *FOLLOWING_THE_TENDER,
            *CONTRACT,
            *letter_acts([state for state in State if state is not State.DRAFT]),
        ],
        [
            Tab(
                _("Economic evaluation"),
                "evaluations:evaluation",
                lambda case, viewer: may_see_evaluation(case.bid, viewer),
            ),
            Tab(_("Offer"), "evaluations:offer"),
            Tab(_("Firm gas"), "evaluations:gas_cuts", lambda case, viewer: gas_cuts.has_firm_gas(case)),
        ],
    )
)
