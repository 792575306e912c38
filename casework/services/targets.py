"""The operator's own targets, so that no open case is left without a clock."""

from datetime import datetime, timedelta

from django.conf import settings
from django.db import transaction
from django.db.models import Exists, OuterRef, Q

from casework.models import Case, Obligation
from casework.procedure import PROCEDURES
from casework.services.log import lock
from casework.services.obligations import open_obligation
from casework.services.sweeps import sweep
from figures.messages import Message
from registry.roles import Party
from registry.selectors import organisations_in

TARGET = "own_target"
DECIDE_EXTENSION = "decide_extension"
READ_REPLY = "read_reply"
OWN_TARGET = Message("This is the operator's own target. The regulation sets no term.")


def keep_on_a_clock(case: Case, at: datetime, *, despite_terms: bool = False) -> None:
    """Open a target, unless the case is closed or a term of whoever has the turn is running."""
    if case.is_closed or not (case.workflow.sets_targets or despite_terms):
        return
    running = case.obligations.filter(state=Obligation.State.OPEN)
    market = case.workflow.market
    clocks = Q(code=TARGET) if despite_terms else Q(code=TARGET) | (Q(owner__kind=case.turn) & ~Q(code=READ_REPLY))
    if not running.filter(clocks).exists() and (operator := organisations_in(market, Party.OPERATOR).first()):
        is_own_turn = case.turn == Party.OPERATOR
        open_obligation(
            TARGET,
            operator,
            Message("Move the case on") if is_own_turn else Message("Follow up: {state}", state=case.stage),
            market.day_of(at) + timedelta(days=settings.VEEDOR_TARGET_DAYS),
            "",
            case=case,
            consequence=OWN_TARGET,
        )


@sweep
def open_missing_targets(now: datetime) -> None:
    running = Obligation.objects.filter(case=OuterRef("pk"), state=Obligation.State.OPEN)
    procedures = [key for key, procedure in PROCEDURES.items() if procedure.sets_targets]
    for case in Case.objects.filter(~Exists(running), is_closed=False, procedure__in=procedures):
        with transaction.atomic():
            lock(case)
            keep_on_a_clock(case, now)
