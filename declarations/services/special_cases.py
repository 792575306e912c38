"""Claiming a special case (MCV.4.3)."""

from dataclasses import replace
from decimal import Decimal
from typing import Any

from django.core.files import File
from django.db import transaction

from casework.services.acts import Step
from casework.services.cases import open_case
from casework.services.showing import show_figures
from declarations.models import SpecialCaseClaim
from declarations.rules.special_cases import Ground, SpecialCase
from declarations.selectors.governing import FactorRecord
from declarations.selectors.resemblance import Resemblance
from declarations.selectors.special_cases import Assessment, assessable_units, claims_on
from declarations.services.agents import lock_agent, require_own
from declarations.services.petitions import grant, refuse_if_pending, send
from figures.messages import Message
from portal.errors import RefusedError
from portal.locale import today
from portal.rehearsal import Comparison
from registry.models import Unit, User


@transaction.atomic
def claim_special_case(
    actor: User,
    unit: Unit,
    year: int,
    special_case: str,
    ground: str,
    grounds: str,
    evidence: File[Any],
    design: Decimal | None = None,
    expected: Decimal | None = None,
) -> SpecialCaseClaim:
    agent, claimed, basis = unit.plant.organisation, SpecialCase(special_case), Ground(ground)
    require_own(actor, agent)
    lock_agent(agent)
    refuse_if_pending(claims_on(unit, year))
    assessment = Assessment(actor, unit, year)
    if year > today().year or unit not in assessable_units(actor, year):
        raise RefusedError(Message("The unit has no report to make on {year}.", year=year))
    if claimed not in assessment.claimable:
        raise RefusedError(Message("The edition, the registry or the reported generation rules this case out."))
    factors = assessment.factors(claimed, design, expected)
    if basis not in factors:
        raise RefusedError(Message("This case permits only these bases: {bases}.", bases=list(factors)))
    if factors[basis].value is None and basis is not Ground.LOWEST_PEER:
        cause = Message("Give the factor") if basis.is_supplied_by_agent else factors[basis].formula
        raise RefusedError(Message("{basis}: there is no value. {cause}.", basis=basis, cause=cause))
    title = Message("Special case of {unit} in {year}", unit=str(unit), year=year)
    claim = SpecialCaseClaim.objects.create(
        case=open_case("special_case", agent, title, actor),
        unit=unit,
        year=year,
        special_case=claimed,
        ground=basis,
        factor=factors[basis],
        alternatives=[figure.to_json() for figure in factors.values()],
        grounds=grounds,
    )
    send(claim, actor, evidence)
    return claim


def grant_claim(step: Step, text: str = "") -> None:
    """Approve a claim. One that rests on the lowest peer gets its value now, when the CND applies it."""
    claim = SpecialCaseClaim.objects.get(case=step.case)
    if claim.factor.value is None:
        factors = Assessment(step.person, claim.unit, claim.year).factors(SpecialCase(claim.special_case))
        if (value := factors[Ground.LOWEST_PEER].value) is None:
            raise RefusedError(Message("No other plant of this technology and fuel has an accepted factor."))
        claim.factor = replace(claim.factor, value=value)
        claim.save()

    def compare(viewer: User) -> list[Comparison]:
        resemblance = Resemblance(viewer, FactorRecord(), [claim.unit_id], claim.year)
        return [resemblance.of(claim.unit_id, str(claim.unit), claim.factor.value)]

    show_figures(compare)
    grant(step, text)
