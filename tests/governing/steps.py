from datetime import date
from decimal import Decimal

from django.utils import timezone

from declarations.selectors.dispatch import costs_as_of_now
from declarations.selectors.governing import FactorRecord
from declarations.services.factors import record_efficient_cost
from tests.annual import at
from tests.governing.world import SWEEPS

APRIL, MAY, JUNE = date(2026, 4, 4), date(2026, 5, 20), date(2026, 6, 10)


def governs(unit, day):
    answer = FactorRecord().on(unit.pk, day)
    return answer and (answer.value and float(round(answer.value, 4)), answer.basis)


def dispatched_at(unit, week):
    [costs] = [costs for slot, costs in costs_as_of_now(week) if slot.unit == unit]
    return float(costs.declaration.om_factor), costs.basis


def sweep(moment):
    with at(moment):
        for one in SWEEPS:
            one(timezone.now())


def efficient_cost(people, value, technology="engine"):
    fields = {"concept": "om_factor", "source": "Estudio", "first_day": date(2020, 1, 1)}
    record_efficient_cost(people.supervisor, technology=technology, value=Decimal(value), **fields)
