"""The factor that the CND applies when a declared one cannot stand."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from declarations.rules.deadlines import Validity
from declarations.rules.om_factor import FACTOR_PLACES
from declarations.rules.weekly import PER_MWH
from figures.editions import Edition
from figures.messages import LabelledEnum, Message
from figures.technology import Technology
from figures.trace import Figure


class FactorBasis(LabelledEnum):
    DECLARED = "declared", Message("Declared value")
    AGREED = "agreed", Message("Agreed value")
    FALLBACK = "fallback", Message("Fallback value")
    PROVISIONAL = "provisional", Message("Provisional value")


ACCEPTED_BASES = (FactorBasis.DECLARED, FactorBasis.AGREED)
"""The agent's own values, as against those imposed on it."""


@dataclass(frozen=True)
class Peer:
    """The factor of a unit for the same year."""

    agent_id: int
    name: str
    technology: Technology
    value: Decimal
    basis: FactorBasis
    case_number: str = ""


@dataclass(frozen=True)
class Benchmark:
    """The CND's efficient cost for a technology."""

    value: Decimal
    source: str


@dataclass(frozen=True)
class Fallback:
    technology: Technology
    candidates: tuple[Peer, ...]
    """The lowest first."""
    efficient: Benchmark | None

    @property
    def value(self) -> Decimal | None:
        chosen = self.candidates[0] if self.candidates else self.efficient
        return chosen.value if chosen else None

    def figure(self, article: str, *, naming_peers: bool = False) -> Figure:
        """Trace the fallback. Only the operator and the regulator may learn whose the candidates are."""
        source, inputs = "", []
        if self.candidates:
            formula = Message("Lowest accepted factor of another agent: {technology}", technology=self.technology)
            inputs = [
                Figure(Message.verbatim(peer.name), peer.value, PER_MWH, FACTOR_PLACES, source=peer.case_number)
                for peer in self.candidates
                if naming_peers
            ]
        elif self.efficient:
            formula = Message("The CND's efficient cost, as no other agent has an accepted factor of this technology")
            source = self.efficient.source
        else:
            formula = Message(
                "No other agent has an accepted factor and the CND has recorded no efficient cost: {technology}.",
                technology=self.technology,
            )
        label = FactorBasis.FALLBACK.label
        return Figure(label, self.value, PER_MWH, FACTOR_PLACES, formula, article, tuple(inputs), source)


def fallback_for(agent_id: int, technology: Technology, peers: Iterable[Peer], efficient: Benchmark | None) -> Fallback:
    candidates = (
        peer
        for peer in peers
        if peer.agent_id != agent_id and peer.technology is technology and peer.basis in ACCEPTED_BASES
    )
    return Fallback(technology, tuple(sorted(candidates, key=lambda peer: (peer.value, peer.name))), efficient)


def takes_effect(
    basis: FactorBasis, running: FactorBasis | None, today: date, validity: Validity, edition: Edition
) -> date | None:
    """Return the first day of a factor decided today, or None if the one `running` must stay for its year."""
    if running is None:
        return validity.first_day
    # Unless the edition fixes a factor for a year, a later audit can still overturn an approval.
    overturns = not edition.rules.fixes_factor_for_a_year and running is FactorBasis.DECLARED and basis is not running
    return today if today in validity and (running is FactorBasis.PROVISIONAL or overturns) else None
