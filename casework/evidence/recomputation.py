"""How a procedure computes a filed version's figures again, from a dossier's original files.

An app defines it in the module that its `App.recomputation` names, which imports nothing of Django:

    @recomputes("annual_report")
    def annual_report(filing: Filing) -> Iterator[Comparison]:
        table = read_table(filing.source(filing.content["documents"][0]), LEDGER)
        yield Comparison("M1 factor", filing.content["factor"], factor_of(table))
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Any

from casework import chain
from sheets import Layout, Options, Source, Table, read_table


class WithheldError(Exception):
    """The dossier's reader may not see something that the figures come from."""


@dataclass(frozen=True)
class Filing:
    """A submitted version, as a dossier has it."""

    series: str
    number: int
    content: Mapping[str, Any]
    read_file: Callable[[int], bytes]
    earlier: Sequence["Filing"]
    """The case's versions that were submitted before it, in that order."""

    def source(self, reference: Mapping[str, Any]) -> Source:
        """Open the original file that a `Document.reference()` names."""
        return Source(reference["name"], self.read_file(reference["id"]))

    def table(self, file: Mapping[str, Any], layout: Layout) -> Table:
        """Read a file's `document` as it was then read: with its `options`, and as 0.1.0 did if it has no `reader`."""
        options = Options.from_json(file["options"])
        options = options if "reader" in file else replace(options, literal=True)
        return read_table(self.source(file["document"]), layout, options)

    def latest(self, series: str) -> "Filing":
        """Return the version of another series that stood when this one was submitted."""
        for filing in reversed(self.earlier):
            if filing.series == series:
                return filing
        raise WithheldError(series)


@dataclass(frozen=True)
class Comparison:
    name: str
    recorded: Any
    """As the version's content has it."""
    recomputed: Any
    """A decimal, or anything else that `chain.as_json` takes."""

    @property
    def agrees(self) -> bool:
        if isinstance(self.recomputed, Decimal) and self.recorded is not None:
            return Decimal(self.recorded) == self.recomputed
        return bool(chain.as_json(self.recorded) == chain.as_json(self.recomputed))


Recompute = Callable[[Filing], Iterable[Comparison]]
RECOMPUTATIONS: dict[tuple[str, str], Recompute] = {}


def recomputes(procedure: str, series: str = "") -> Callable[[Recompute], Recompute]:
    def declare(function: Recompute) -> Recompute:
        RECOMPUTATIONS[procedure, series] = function
        return function

    return declare
