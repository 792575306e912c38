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
    INHERITED = "inherited", Message("Its predecessor's value")
    APPROVED = "approved", Message("Approved before its report")
    UNAPPROVED = "unapproved", Message("Unapproved value")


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

    @property
    def is_provisional(self) -> bool:
        """Whether a candidate is still in review."""
        return any(peer.basis is FactorBasis.PROVISIONAL for peer in self.candidates)

    def figure(self, article: str, *, naming_peers: bool = False) -> Figure:
        """Trace the fallback. Only the operator and the regulator may learn whose the candidates are."""
        source, inputs = "", []
        if self.candidates:
            formula = Message("Lowest accepted factor of another agent: {technology}", technology=self.technology)
            if self.is_provisional:
                formula = Message(
                    "Lowest factor declared by another agent, until the reviews end: {technology}",
                    technology=self.technology,
                )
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


def replaces(basis: FactorBasis, running: FactorBasis | None) -> bool:
    """Say whether an outcome displaces a factor within its year: a provisional one, or an approval after its audit."""
    return running in (None, FactorBasis.PROVISIONAL) or (running is FactorBasis.DECLARED and basis is not running)


def takes_effect(
    basis: FactorBasis, running: FactorBasis | None, today: date, validity: Validity, edition: Edition
) -> date | None:
    """Return the first day of a factor decided today, which is never a past one, or None if it governs no day."""
    if today < validity.first_day:
        return validity.first_day
    return today if today in validity and replaces(basis, running) else None
