"""What the rules would give where a stored provisional value or fallback stands in their way."""

from dataclasses import replace

from declarations.rules.governing.facts import Facts, Reason, StoredFactor
from declarations.rules.governing.governance import Governance


def without_standing(facts: Facts) -> Governance:
    """Answer as if no such value had been stored, so that an outcome which one kept out takes effect."""
    kept_out = {(factor.unit_id, factor.year) for factor in facts.factors if factor.reason is Reason.STANDING}
    factors: list[StoredFactor] = []
    for factor in (it for it in facts.factors if it.reason is not Reason.STANDING):
        first_day = factor.first_day
        if first_day is None and (factor.unit_id, factor.year) in kept_out:
            before = Governance(replace(facts, factors=factors))
            first_day = before.start_of_outcome(
                factor.unit_id, factor.agent_id, factor.year, factor.basis, factor.decided_on
            )
        factors.append(factor._replace(first_day=first_day))
    return Governance(replace(facts, factors=factors))
