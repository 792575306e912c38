"""The 5% test: whether an audit bears out the declared factors."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from declarations.rules.annual import per_mwh
from declarations.rules.om_factor import FACTOR_PLACES
from declarations.rules.weekly import PER_MWH, STYLE
from figures.editions import DEFAULT_EDITION, Edition
from figures.messages import Message
from figures.trace import Figure


@dataclass(frozen=True)
class FactorComparison:
    declared: Decimal
    audited: Decimal
    tolerance: Decimal = DEFAULT_EDITION.rules.tolerance.value

    @property
    def passes(self) -> bool:
        """Apply the test in fractions, so that no rounding can decide it. A declared 0 passes only against 0."""
        declared = Fraction(self.declared)
        return abs(Fraction(self.audited) - declared) <= Fraction(self.tolerance) * declared

    @property
    def difference(self) -> Decimal | None:
        """Give the difference as a fraction of the declared factor."""
        return (self.audited - self.declared) / self.declared if self.declared else None

    @property
    def places(self) -> int:
        """Give enough decimals that a percentage which fails never shows as the tolerance itself."""
        excess = abs(self.difference or Decimal(0)) - self.tolerance
        return max(2, -(excess * 100).adjusted()) if excess > 0 else 2

    def figure(self, edition: Edition) -> Figure:
        inputs = (
            Figure(Message("Declared factor"), self.declared, PER_MWH, FACTOR_PLACES),
            Figure(Message("Audited factor"), self.audited, PER_MWH, FACTOR_PLACES),
        )
        formula = Message(
            "(audited − declared) ÷ declared, accepted up to {limit} either way", limit=STYLE.percent(self.tolerance, 0)
        )
        value = None if self.difference is None else self.difference * 100
        return Figure(Message("Difference"), value, "%", self.places, formula, edition.rules.tolerance.article, inputs)


def is_borne_out(comparisons: Sequence[FactorComparison]) -> bool:
    return bool(comparisons) and all(comparison.passes for comparison in comparisons)


def reward_in(unit: str, proposed: Decimal, audit: FactorComparison, mwh: Decimal) -> Message | None:
    """Say so if a factor that follows a failed audit is above both the declared and the audited one."""
    if proposed <= max(audit.declared, audit.audited):
        return None
    return Message(
        "{unit}: {proposed} is above both the declared factor, {declared}, and the audited one, {audited}. It rewards "
        "the agent: on the energy of the year reported it gives {gain} more than what the agent itself declared.",
        unit=unit,
        proposed=per_mwh(proposed),
        declared=per_mwh(audit.declared),
        audited=per_mwh(audit.audited),
        gain=STYLE.money((proposed - audit.declared) * mwh),
    )
