"""What the rules would give where a stored provisional value or fallback stands in their way."""

from dataclasses import replace

from declarations.rules.fallback import takes_effect
from declarations.rules.governing.facts import Facts, Reason, StoredFactor
from declarations.rules.governing.governance import Governance


def without_standing(facts: Facts) -> Governance:
    """Answer as if no such value had been stored, so that an outcome which one kept out takes effect."""
    kept_out = {(factor.unit_id, factor.year) for factor in facts.factors if factor.reason is Reason.STANDING}
    factors: list[StoredFactor] = []
    for factor in (it for it in facts.factors if it.reason is not Reason.STANDING):
        first_day = factor.first_day
        if first_day is None and (factor.unit_id, factor.year) in kept_out:
            before, when = Governance(replace(facts, factors=factors)), (factor.agent_id, factor.year)
            running = before.if_in_service(factor.unit_id, factor.decided_on)
            first_day = takes_effect(
                factor.basis,
                running.running if running else None,
                factor.decided_on,
                before.period(*when),
                before.edition(*when),
            )
        factors = [*factors, factor._replace(first_day=first_day)]
    return Governance(replace(facts, factors=factors))
