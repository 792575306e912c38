"""The acts that procedures have in common. Each adds them at the end of its table."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from django.utils.translation import gettext_lazy as _

from casework import common_forms as forms
from casework.forms import ActForm, ReasonForm
from casework.models import Case
from casework.procedure import WITHDRAWN, Act
from casework.selectors import arrival_of
from casework.services import correspondence, extensions, remedies
from casework.services.paper import from_paper
from figures.messages import Message
from portal.errors import Text
from registry.models import User
from registry.roles import AGENTS, PARTIES, STAFF, SUPERVISORS


def entered_from_paper(act: Act, label: Message | None = None, **changes: Any) -> Act:
    """Make the act with which the operator's staff enter an agent's, with its scan and its real day of receipt."""
    do = changes.pop("do", act.do)
    usual: dict[str, Any] = {
        "name": f"record_{act.name}",
        "label": label or Message("Record from paper: {act}", act=act.label),
        "roles": STAFF,
        "form": forms.on_paper(act.form or ActForm),
        "explanation": _(
            "It is marked as received on paper, and the agent gets a receipt. Another person must decide."
        ),
        "guard": partial(_not_ones_own_proposal, act.guard) if act.approves else act.guard,
    }
    fixed: dict[str, Any] = {"records": act.name, "is_occasional": True, "is_routine": False, "approves": False}
    return replace(act, do=from_paper(do), **usual | changes | fixed)


def _not_ones_own_proposal(guard: Callable[[Case, User], Text | None] | None, case: Case, person: User) -> Text | None:
    if arrival_of(case).actor_id == person.pk:
        return Message("You made this proposal, so another person must enter the agent's acceptance.")
    return guard(case, person) if guard else None


def letter_acts(states: Collection[str], roles: Collection[str] = PARTIES) -> tuple[Act, ...]:
    send = Act(
        "send_letter",
        Message("Send a letter"),
        Message("Letter sent"),
        states,
        [],
        roles,
        correspondence.send_letter,
        forms.LetterForm,
        _("It is numbered, signed and kept in the case. It meets no term and changes no figure."),
        is_occasional=True,
    )
    label, done = Message("Record a letter received on paper"), Message("Letter received")
    return send, entered_from_paper(send, label, form=forms.PaperLetterForm, done=done)


def reply_act(states: Collection[str]) -> Act:
    return Act(
        "reply_to_finding",
        Message("Reply to the finding"),
        Message("Your reply was sent"),
        states,
        [],
        AGENTS,
        correspondence.reply_to_finding,
        forms.ReplyForm,
        _("The CND reads it beside the finding. It does not answer a request that is pending."),
        has_button=False,
        preview="casework/chosen_findings.html",
    )


def extension_acts(states: Collection[str], owners: Collection[str] = AGENTS) -> tuple[Act, ...]:
    """For the terms in the procedure's `extendable`."""
    common: dict[str, Any] = {"guard": extensions.obstacle_to_extending, "preview": "casework/term.html"}
    request = Act(
        "request_extension",
        Message("Ask for more time"),
        Message("More time requested"),
        states,
        [],
        owners,
        extensions.request_extension,
        forms.ExtensionForm,
        _("The term keeps running until the CND extends it."),
        is_occasional=True,
        **common,
    )
    extend = Act(
        "extend_term",
        Message("Extend the term"),
        Message("Term extended"),
        states,
        [],
        STAFF,
        extensions.extend_term,
        forms.ExtensionForm,
        _("The first term stays on record, and counts against nobody."),
        is_occasional=True,
        is_awaited=extensions.awaits_extension,
        **common,
    )
    deny = Act(
        "deny_extension",
        Message("Deny the extension"),
        Message("Extension denied"),
        states,
        [],
        STAFF,
        extensions.deny_extension,
        forms.DenialForm,
        applies=extensions.awaits_extension,
        is_occasional=True,
        is_awaited=extensions.awaits_extension,
        **common,
    )
    return request, extend, deny, entered_from_paper(request)


def withdrawal(sources: Collection[str], explanation: Text, **changes: Any) -> Act:
    act = Act(
        "withdraw",
        Message("Withdraw the case"),
        Message("Case withdrawn"),
        sources,
        [WITHDRAWN],
        AGENTS | STAFF,
        remedies.withdraw,
        ReasonForm,
        explanation,
        is_occasional=True,
    )
    return replace(act, **changes)


def reinstatement(target: str, do: Callable[..., None] | None = None) -> Act:
    return Act("reinstate", Message("Open the case again"), Message("Case opened again"), [WITHDRAWN], [target], (), do)


def revocation(sources: Collection[str], targets: Sequence[str], do: Callable[..., str | None], **changes: Any) -> Act:
    act = Act(
        "revoke",
        Message("Revoke the approval"),
        Message("Approval revoked"),
        sources,
        targets,
        SUPERVISORS,
        do,
        forms.RevocationForm,
        _("It stops governing today, and is decided again. Past days and published weeks do not change."),
        is_occasional=True,
    )
    return replace(act, **changes)
