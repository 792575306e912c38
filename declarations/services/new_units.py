"""A new unit's factor, on design data or expected costs, until its first annual report (MCV.1.2, MCV.4.1)."""

from datetime import date
from decimal import Decimal
from typing import Any

from django.core.files import File
from django.db import transaction

from casework.services.acts import Step
from casework.services.cases import open_case
from casework.services.showing import show_figures
from declarations.models import NewUnitRequest
from declarations.rules.governing.facts import DECISIONS
from declarations.rules.special_cases import Ground
from declarations.selectors.governing import FactorRecord
from declarations.selectors.resemblance import compare_stored
from declarations.services.agents import lock_agent, require_own
from declarations.services.factors import store_approval
from declarations.services.petitions import grant, refuse_if_pending, send
from figures.messages import Message
from portal.errors import RefusedError
from portal.locale import today
from registry.models import Unit, User


@transaction.atomic
def request_first_factor(
    actor: User, unit: Unit, ground: str, value: Decimal, grounds: str, evidence: File[Any]
) -> NewUnitRequest:
    agent = unit.plant.organisation
    require_own(actor, agent)
    lock_agent(agent)
    refuse_if_pending(NewUnitRequest.objects.filter(unit=unit))
    if not Ground(ground).is_supplied_by_agent:
        raise RefusedError(Message("A new unit's factor rests on design data or on expected costs."))
    years_without_report(unit.pk, today(), FactorRecord())
    case = open_case("new_unit_factor", agent, Message("First O&M factor of {unit}", unit=str(unit)), actor)
    request = NewUnitRequest.objects.create(case=case, unit=unit, ground=ground, value=value, grounds=grounds)
    send(request, actor, evidence)
    return request


def grant_first_factor(step: Step, text: str = "") -> None:
    request, record = NewUnitRequest.objects.get(case=step.case), FactorRecord()
    why = Message("Approved by the CND for a new unit: {ground}", ground=Ground(request.ground))
    years = years_without_report(request.unit_id, step.today, record)
    factors = [store_approval(step, record, request.unit_id, year, request.value, why) for year in years]
    show_figures(lambda viewer: compare_stored(factors, record, viewer))
    grant(step, text, factors)


def years_without_report(unit_id: int, day: date, record: FactorRecord) -> range:
    """Give the years whose periods the unit has still to run through with no report behind it, or refuse."""
    stints, agent_id = record.fleet.stints(unit_id), record.fleet.units[unit_id].agent_id
    if not stints or stints[-1].last_day < day:
        raise RefusedError(Message("The unit does not declare costs of its own."))
    if any(record.fleet.predecessors(stint) for stint in stints):
        raise RefusedError(Message("The unit is not new: it takes the factor of the one that it continues."))
    if any(it.unit_id == unit_id and it.reason in DECISIONS and not it.revoked_on for it in record.facts.factors):
        raise RefusedError(Message("The unit already has a factor that the CND decided."))
    first_day = stints[0].first_day
    if not (years := range(record.year_on(agent_id, max(day, first_day)), first_day.year)):
        raise RefusedError(
            Message(
                "The unit was in service in {year}, so its annual report gives its factor.",
                year=record.year_on(agent_id, day),
            )
        )
    return years
