"""Putting a mistake right by a new act, with a reason and a letter."""

from collections.abc import Sequence
from typing import Any

from casework.models import Case
from casework.procedure import WITHDRAWN
from casework.services.acts import Step, perform
from casework.services.notices import Letter, subject_on
from casework.services.obligations import void
from figures.messages import Message
from portal.rehearsal import warn
from registry.models import Organisation


def withdraw(step: Step, text: str = "") -> None:
    """End a case with its terms, which then count against nobody. Whoever was let into it gets a copy."""
    case, step.text = step.case, text
    void(case.obligations.all(), step.at)
    others = [one.organisation for one in case.participants.select_related("organisation")]
    context = {"text": text, "by": step.author if step.actor else None}
    subject = subject_on(case, "Retiro del expediente")
    step.send(Letter("casework/letters/withdrawal.html", subject, [case.organisation], context, others))


def reinstate(case: Case) -> None:
    """Open a withdrawn case again, where its subject can have only one."""
    if case.state == WITHDRAWN:
        perform(case, "reinstate", None)


def send_revocation(
    step: Step, text: str, effect: Message, copy_to: Sequence[Organisation] = (), article: str = "", **context: Any
) -> None:
    """Tell the agent that an approval is revoked. `effect` says what holds instead."""
    case, step.text, step.opens_target = step.case, text, True
    warn(effect)
    subject = subject_on(case, "Revocación")
    context |= {"text": text, "effect": effect, "today": step.today}
    template, figures = context.pop("template", "casework/letters/revocation.html"), context.pop("figures", ())
    step.send(Letter(template, subject, [case.organisation], context, copy_to, article, figures=figures))
