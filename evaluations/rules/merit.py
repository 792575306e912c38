"""The merit list (Anexo I, 2.2): offers by ratio, each with or without transport."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from types import MappingProxyType

from evaluations.rules.evaluation import Evaluation
from evaluations.rules.terms import Terms
from figures.messages import LabelledEnum, Message
from figures.numbers import round_half_up

# Equal ratios may differ in the last digits of a division, here or in a spreadsheet.
TIE_PLACES = 12


class Link(LabelledEnum):
    NODE = "node", Message("Node")
    CORRIDOR = "corridor", Message("Corridor")


@dataclass(frozen=True, slots=True)
class Room:
    """What a node or corridor has left when an offer's turn comes."""

    link: Link
    name: str
    left_mw: Decimal


@dataclass(frozen=True, slots=True)
class RankedOffer:
    rank: int
    evaluation: Evaluation
    benefit: Decimal
    """The method's benefit, or the one that replaces it."""
    replaced: bool
    ratio: Decimal | None
    tied: bool
    rooms: tuple[Room, ...]
    binding: tuple[Room, ...]

    @property
    def id(self) -> str:
        return self.evaluation.offer.id

    @property
    def has_transport(self) -> bool:
        return not self.binding

    @property
    def transport(self) -> Message:
        if self.has_transport:
            return Message("With transport")
        limits = [Message("{link} {name}", link=room.link, name=room.name) for room in self.binding]
        return Message("Without transport: {limits}", limits=limits)


def comparable(ratio: Decimal | None) -> Decimal:
    """Give the ratio as it is ranked. An offer with none comes last."""
    return Decimal(-1) if ratio is None else round_half_up(ratio, TIE_PLACES)


def merit_list(
    terms: Terms, evaluations: Iterable[Evaluation], replaced: Mapping[str, Decimal] = MappingProxyType({})
) -> list[RankedOffer]:
    """Rank the offers, tied ones in the order given. `replaced` holds annual benefits by offer."""
    entries = []
    for evaluation in evaluations:
        benefit = replaced.get(evaluation.offer.id, evaluation.benefit)
        ratio = evaluation.ratio_with(benefit)
        entries.append((comparable(ratio), ratio, benefit, evaluation))
    entries.sort(key=lambda entry: -entry[0])
    sharing = Counter(entry[0] for entry in entries)
    left = {(Link.NODE, name): node.capacity_mw for name, node in terms.nodes.items()}
    left |= {(Link.CORRIDOR, name): capacity for name, capacity in terms.corridors.items()}
    standings = []
    for rank, (key, ratio, benefit, evaluation) in enumerate(entries, start=1):
        offer = evaluation.offer
        path = [(Link.NODE, offer.node), *((Link.CORRIDOR, name) for name in terms.nodes[offer.node].corridors)]
        rooms = tuple(Room(link, name, left[link, name]) for link, name in path)
        needed = offer.largest_new_mw
        binding = tuple(room for room in rooms if room.left_mw < needed)
        if not binding:
            for step in path:
                left[step] -= needed
        tied = ratio is not None and sharing[key] > 1
        standings.append(RankedOffer(rank, evaluation, benefit, offer.id in replaced, ratio, tied, rooms, binding))
    return standings
