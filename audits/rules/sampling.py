"""A monetary-unit sample: every balboa that counts has the same chance of being picked, and brings in its line."""

import hashlib
import math
from collections.abc import Sequence
from dataclasses import dataclass

from figures.editions import DEFAULT_EDITION

RISK = 0.05
USUAL_SIZE = math.ceil(-math.log(RISK) / float(DEFAULT_EDITION.rules.tolerance.value))
"""With no error in this many picks, overstatement past the tolerance is ruled out with 95% confidence."""


@dataclass(frozen=True)
class Sample:
    """In cents."""

    population: int
    size: int
    start: int
    hits: dict[int, int]
    """The position of each line picked, with how many picks fell in it."""


def draw(cents: Sequence[int], size: int, seed: str) -> Sample:
    """Draw a sample of the lines laid end to end: pick k is the cent (start + k × population) // size, both from 0."""
    population = sum(cents)
    if population <= 0:
        return Sample(0, size, 0, {})
    start = int(hashlib.sha256(seed.encode()).hexdigest(), 16) % population
    picks = [(start + k * population) // size for k in reversed(range(size))]
    hits: dict[int, int] = {}
    reached = 0
    for position, amount in enumerate(cents):
        reached += amount
        while picks and picks[-1] < reached:
            hits[position] = hits.get(position, 0) + 1
            picks.pop()
    return Sample(population, size, start, hits)
