"""The acts that the weekly declaration, the quarterly report and the programme add to their own."""

from collections.abc import Callable, Collection
from dataclasses import replace

from django.utils.translation import gettext_lazy as _

from casework import common_acts as common
from casework.forms import ActForm
from casework.models import Case
from casework.procedure import WITHDRAWN, Act
from declarations.services.periodic import withdraw_draft
from declarations.states import FilingState as State
from figures.messages import Message


def office_acts(
    states: Collection[str],
    file: Act,
    enter: Callable[..., None],
    form: type[ActForm],
    takes_paper: Callable[[Case], bool] | None = None,
) -> tuple[Act, ...]:
    withdrawal = common.withdrawal(
        [State.DRAFT],
        _("The draft ends. What was already filed stands, and whatever the calendar asks for is still due."),
        do=withdraw_draft,
    )
    paper = common.entered_from_paper(
        file,
        Message("Record a filing received on paper"),
        sources=[state for state in states if state != WITHDRAWN],
        do=enter,
        form=form,
        guard=None,
        applies=takes_paper,
        preview="",
    )
    return (
        replace(withdrawal, targets=[WITHDRAWN, State.FILED]),
        common.reinstatement(State.DRAFT),
        *common.letter_acts(states),
        common.reply_act([State.FILED, State.RETURNED]),
        *common.extension_acts([State.RETURNED]),
        paper,
    )
