"""The answer: a unit's factor on a day, with its reason."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from declarations.rules.fallback import FactorBasis, Fallback
from declarations.rules.governing.facts import Reason, StoredFactor
from declarations.rules.om_factor import FACTOR_PLACES
from declarations.rules.weekly import PER_MWH
from figures.messages import Message
from figures.trace import Figure


@dataclass(frozen=True)
class Governing:
    year: int
    """The year reported on, whose period holds the day."""
    value: Decimal | None
    basis: FactorBasis
    reason: Reason
    why: Message
    """The agent may read it and the inputs, so they name no other agent."""
    article: str = ""
    inputs: tuple[Figure, ...] = ()
    source: str = ""
    decision: StoredFactor | None = None
    fallback: Fallback | None = None
    """With the candidates, which only the CND may see."""
    mwh: Decimal | None = None
    """Of the year that the value comes from, by which a group weighs it."""
    is_fixed: bool = False
    """Whether it stays for its year, unless an audit overturns it."""
    can_be_carried: bool = False
    """Whether it can serve next year as last year's factor. A stopgap cannot."""
    reveals_peers: bool = False

    @property
    def figure(self) -> Figure:
        label = Message("O&M factor")
        return Figure(label, self.value, PER_MWH, FACTOR_PLACES, self.why, self.article, self.inputs, self.source)

    @property
    def running(self) -> FactorBasis:
        """Give the basis that an outcome must displace."""
        return self.basis if self.is_fixed else FactorBasis.PROVISIONAL

    @property
    def needs_decision(self) -> bool:
        return self.basis is FactorBasis.UNAPPROVED

    @property
    def is_unsettled(self) -> bool:
        """Say whether staff should look at it before they publish."""
        is_stopgap = self.reason in (Reason.FALLBACK, Reason.PLANT) and not self.is_fixed
        return is_stopgap or self.basis in (FactorBasis.PROVISIONAL, FactorBasis.UNAPPROVED)

    def is_same_as(self, other: "Governing | StoredFactor") -> bool:
        return (self.year, self.value, self.basis, self.reason) == (other.year, other.value, other.basis, other.reason)


class Span(NamedTuple):
    first_day: date
    last_day: date
    governing: Governing
