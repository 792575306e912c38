"""A procedure as a table of states and acts. The table drives the buttons, the API and the diagram in the docs."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from casework.audience import SHARED
from figures.markets import Market
from figures.messages import LabelledEnum, Message
from portal.errors import Text
from registry.roles import Party

if TYPE_CHECKING:
    from casework.forms import ActForm
    from casework.models import Case
    from registry.models import User


@dataclass(frozen=True)
class Act:
    name: str
    label: Message
    """On the button."""
    done: Message
    """On the timeline."""
    sources: Collection[str]
    targets: Sequence[str]
    """Empty when the case stays where it is. With several, `do` returns the one reached; otherwise it is the first."""
    roles: Collection[str]
    """Empty for an act that only the system performs."""
    do: Callable[..., str | None] | None = None
    """The service, called as `do(step, **form.cleaned_data)` with the case locked."""
    form: "type[ActForm] | None" = None
    explanation: Text = ""
    guard: "Callable[[Case, User], Text | None] | None" = None
    """Why this person cannot do it now. The button shows the reason, and the act is refused with it."""
    applies: "Callable[[Case], bool] | None" = None
    """False where the act does not exist for a case, as under another edition."""
    audience: str = SHARED
    has_button: bool = True
    """False when a tab links to it from the row that it concerns."""
    preview: str = ""
    """A template shown above the form, with the form's `preview_context`."""


@dataclass(frozen=True)
class Tab:
    """A page of the case, shown to whoever the page admits. Its route takes the case's `pk`."""

    label: Text
    url_name: str
    applies: "Callable[[Case, User], bool] | None" = None


@dataclass(frozen=True)
class Procedure:
    key: str
    label: Message
    market: Market
    states: type[LabelledEnum]
    """A case opens in the first."""
    turns: Mapping[Any, Party | None]
    """Whose turn it is in each open state. A state that is not here is closed."""
    acts: Sequence[Act]
    tabs: Sequence[Tab] = ()
    sets_targets: bool = False
    """Whether an open case with no term running gets a target of the operator's own."""
    lines_route: str = ""
    """The case's page that a finding's `lines` filter."""

    def act(self, name: str) -> Act:
        return {act.name: act for act in self.acts}[name]

    def diagram(self) -> str:
        """The states and the acts that change them, for Mermaid."""
        arrows = [
            f"    {source} --> {target}: {act.name}"
            for act in self.acts
            for source in self.states
            if source in act.sources
            for target in act.targets
            if target != source
        ]
        return "\n".join(["stateDiagram-v2", f"    [*] --> {next(iter(self.states))}", *arrows])


PROCEDURES: dict[str, Procedure] = {}


def register(procedure: Procedure) -> Procedure:
    """Called from an app's `workflow` module, which is imported at start-up."""
    PROCEDURES[procedure.key] = procedure
    return procedure
