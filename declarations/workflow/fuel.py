"""An inventory's entries, and the CND's demand for support."""

from functools import partial

from django.utils.translation import gettext_lazy as _

from casework import common_acts as common
from casework.forms import ReasonForm, RemarksForm
from casework.procedure import Act, Procedure, Tab, register
from declarations.forms import fuel as forms
from declarations.forms.fields import TableForm
from declarations.selectors.fuel import lots_without_evidence
from declarations.services import fuel, support
from declarations.states import StockState, SupportState
from figures.markets import Market
from figures.messages import Message
from registry.roles import AGENTS, STAFF, Party

_KEPT = [StockState.KEPT]

STOCK = register(
    Procedure(
        "fuel_stock",
        Message("Fuel inventory"),
        Market.PANAMA,
        StockState,
        {StockState.KEPT: None},
        [
            Act(
                "upload_movements",
                Message("Upload movements"),
                Message("File of movements uploaded"),
                _KEPT,
                [],
                AGENTS,
                fuel.upload_movements,
                TableForm,
                _("Rows that the inventory already holds are skipped, so the same file can grow week after week."),
                preview="declarations/fuel/file_help.html",
            ),
            Act(
                "add_movements", Message("Add movements"), Message("Movements added"), _KEPT, [], (), fuel.add_movements
            ),
            Act(
                "take_imported",
                Message("Take in the imported stock"),
                Message("Imported stock taken in"),
                _KEPT,
                [],
                (),
                fuel.take_imported,
            ),
            Act(
                "record_movement",
                Message("Record a movement"),
                Message("Movement recorded"),
                _KEPT,
                [],
                AGENTS,
                fuel.record_movement,
                forms.MovementForm,
                _("An entry with a past date revalues what follows it. Filed weeks are never altered."),
            ),
            Act(
                "attach_evidence",
                Message("Attach evidence"),
                Message("Evidence of heat value attached"),
                _KEPT,
                [],
                AGENTS,
                fuel.attach_evidence,
                forms.EvidenceForm,
                applies=lambda case: lots_without_evidence(case.fuel_stock).exists(),
            ),
            Act(
                "record_accounts",
                Message("Record associated costs"),
                Message("Associated costs recorded"),
                _KEPT,
                [],
                AGENTS,
                fuel.record_accounts,
                forms.AccountsForm,
                _("The latest period that has ended gives the associated cost of each weekly declaration."),
            ),
            Act(
                "void_movements",
                Message("Void the movement"),
                Message("Movements voided"),
                _KEPT,
                [],
                AGENTS,
                fuel.void_movements,
                forms.VoidForm,
                _("A voided movement stays on record, and no longer counts."),
                has_button=False,
                preview="declarations/fuel/chosen_movements.html",
            ),
            common.withdrawal(
                _KEPT, _("For an inventory that was opened by mistake."), guard=fuel.obstacle_to_withdrawing
            ),
            common.reinstatement(StockState.KEPT),
            *common.letter_acts(list(StockState)),
            common.reply_act(_KEPT),
        ],
        [Tab(_("Movements"), "declarations:stock"), Tab(_("Associated costs"), "declarations:accounts")],
    )
)


_ANSWER = Act(
    "answer",
    Message("Send the support"),
    Message("Support sent"),
    [SupportState.DEMANDED],
    [SupportState.ANSWERED],
    AGENTS,
    support.answer,
    forms.SupportForm,
)

SUPPORT = register(
    Procedure(
        "fuel_support",
        Message("Support for a fuel price"),
        Market.PANAMA,
        SupportState,
        {SupportState.NEW: Party.OPERATOR, SupportState.DEMANDED: Party.AGENT, SupportState.ANSWERED: Party.OPERATOR},
        [
            _ANSWER,
            Act(
                "accept",
                Message("Accept the support"),
                Message("Price supported"),
                [SupportState.ANSWERED],
                [SupportState.SUPPORTED],
                STAFF,
                partial(support.conclude, is_supported=True),
                RemarksForm,
                approves=True,
            ),
            Act(
                "demand",
                Message("Demand more support"),
                Message("Support demanded"),
                [SupportState.NEW, SupportState.ANSWERED],
                [SupportState.DEMANDED],
                STAFF,
                support.demand,
                forms.DemandMoreForm,
            ),
            Act(
                "reject",
                Message("Close as not supported"),
                Message("Price not supported"),
                [SupportState.DEMANDED, SupportState.ANSWERED],
                [SupportState.UNSUPPORTED],
                STAFF,
                partial(support.conclude, is_supported=False),
                ReasonForm,
                guard=support.obstacle_to_rejecting,
            ),
            common.revocation([SupportState.SUPPORTED], [SupportState.ANSWERED], support.revoke),
            common.withdrawal(
                [SupportState.NEW, SupportState.DEMANDED, SupportState.ANSWERED],
                _("For a demand that was made by mistake. Its term ends, and counts against nobody."),
                roles=STAFF,
            ),
            *common.letter_acts(list(SupportState)),
            *common.extension_acts([SupportState.DEMANDED]),
            common.entered_from_paper(_ANSWER),
        ],
        [Tab(_("Declared prices"), "declarations:demand")],
        awaits_answer=(SupportState.DEMANDED,),
        extendable=("fuel_support",),
    )
)
