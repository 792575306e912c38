"""Filing for an agent the protocol or the results that it sent on paper, past any draft of its own."""

from collections.abc import Callable, Sequence
from typing import Any

from django.core.files import File

from casework.models import Case
from casework.services.acts import Step
from casework.services.versions import draft_set_aside
from efficiency.formats.filings import Content, Series
from efficiency.selectors.contents import content_of
from efficiency.services import protocols, results
from efficiency.services.drafts import amend
from figures.messages import Message
from portal.errors import RefusedError
from registry.models import User

Guard = Callable[[Case, User | None], Message | None]


def enter_protocol(step: Step, guard: Guard, certificates: Sequence[Content] = (), **parts: Any) -> None:
    with draft_set_aside(step.case, Series.PROTOCOL):
        held = amend(step.case, Series.PROTOCOL, loads=parts.get("loads") or []).get("certificates", [])
        protocols.edit_protocol(step, **parts)
        scan = step.paper.scan.reference() if step.paper else None
        amend(step.case, Series.PROTOCOL, certificates=[*held, *({**it, "file": scan} for it in certificates)])
        _require(guard, step)
        protocols.file_protocol(step)


def enter_results(
    step: Step, guard: Guard, trials: Sequence[Content] = (), record: File[Any] | None = None, **data: Any
) -> None:
    with draft_set_aside(step.case, Series.RESULTS):
        (results.enter_points if "points" in data else results.enter_readings)(step, **data)
        if trials or content_of(step.case, Series.RESULTS).get("trials"):
            results.enter_trials(step, trials, record)
        _require(guard, step)
        results.submit_results(step)


def _require(guard: Guard, step: Step) -> None:
    """Ask what would stop the agent itself, of the draft that has just been written."""
    if obstacle := guard(step.case, None):
        raise RefusedError(obstacle)
