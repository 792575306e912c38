"""A procedure as a table of states and acts. The table drives the buttons, the API and the diagram in the docs."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from casework.audience import SHARED
from figures.markets import Market
from figures.messages import LabelledEnum, Message
from portal.errors import Text
from registry.roles import Party

if TYPE_CHECKING:
    from casework.forms import ActForm
    from casework.models import Case, Finding
    from portal.rehearsal import Comparison
    from registry.models import User


WITHDRAWN = "withdrawn"
"""The state of a case that was opened by mistake, in every procedure that has one."""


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
    is_occasional: bool = False
    """Its button is with the other acts that a case seldom needs."""
    is_awaited: "Callable[[Case], bool] | None" = None
    """True where someone has asked for an occasional act, whose button then comes first."""
    is_routine: bool = False
    """Its page opens on the check, so that one confirmation does it."""
    approves: bool = False
    """Whoever entered a paper in the case cannot do it."""
    records: str = ""
    """The agent's act that the operator's staff enter from paper with this one."""

    @property
    def kind(self) -> str:
        """Of its event."""
        return self.records or self.name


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
    awaits_answer: Collection[str] = ()
    """In a procedure that sets no others, the states whose answer by the agent gives the operator a target."""
    extendable: Collection[str] = ()
    """The codes of the terms that the operator itself sets, and so can extend."""
    figures: "Callable[[Case, User], Iterable[Comparison]] | None" = None
    """What the check of an act shows a viewer, unless the act has figures of its own."""
    weighty: "Callable[[Sequence[Finding]], Iterable[Finding]] | None" = None
    """Picks the findings that are worth too much to be waived with others."""

    def act(self, name: str, state: str = "") -> Act:
        """Find an act. Where several have the name, it is the one that starts from `state`, or else the first."""
        named = [act for act in self.acts if act.name == name]
        if not named:
            raise KeyError(name)
        return next((act for act in named if state in act.sources), named[0])

    def diagram(self) -> str:
        """The states and the acts that change them, for Mermaid."""
        arrows = [
            f"    {source} --> {target}: {act.name}"
            for act in self.acts
            for source in self.states
            if source in act.sources and not act.records
            for target in act.targets
            if target != source
        ]
        return "\n".join(["stateDiagram-v2", f"    [*] --> {next(iter(self.states))}", *arrows])


PROCEDURES: dict[str, Procedure] = {}


def register(procedure: Procedure) -> Procedure:
    """Called from an app's `workflow` module, which is imported at start-up."""
    PROCEDURES[procedure.key] = procedure
    return procedure
