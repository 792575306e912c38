"""Requests, and what those that were granted put in force."""

from datetime import date
from typing import TypeVar

from django.db.models import QuerySet

from casework.models import Case
from casework.selectors import filings_for
from declarations.models import CimRequest, MethodRequest, NewUnitRequest, Petition, SpecialCaseClaim
from declarations.rules.fuel import Method
from declarations.states import PetitionState
from registry.models import Organisation, Unit, User

AnyPetition = TypeVar("AnyPetition", bound=Petition)
PETITIONS: dict[str, type[Petition]] = {
    "fuel_method": MethodRequest,
    "cim": CimRequest,
    "special_case": SpecialCaseClaim,
    "new_unit_factor": NewUnitRequest,
}


def petitions_for(viewer: User, model: type[AnyPetition]) -> QuerySet[AnyPetition]:
    rows = model._default_manager.filter(case__in=filings_for(viewer))
    return rows.select_related("case__organisation").order_by("-pk")


def petition_of(case: Case) -> Petition:
    return PETITIONS[case.procedure]._default_manager.get(case=case)


def approved_methods(agent: Organisation) -> list[tuple[date, Method]]:
    """List the approved methods in order, each with its first day. The first covers all that came before it."""
    granted = MethodRequest.objects.filter(case__organisation=agent, case__state=PetitionState.GRANTED)
    return [(request.effective_on or date.min, Method(request.method)) for request in granted.order_by("pk")]


def method_on(agent: Organisation, day: date) -> Method | None:
    return next((method for first_day, method in reversed(approved_methods(agent)) if first_day <= day), None)


def pending_method(agent: Organisation) -> MethodRequest | None:
    return MethodRequest.objects.filter(case__organisation=agent, case__state=PetitionState.PENDING).first()


def approved_cim(unit: Unit, day: date) -> CimRequest | None:
    granted = CimRequest.objects.filter(unit=unit, case__state=PetitionState.GRANTED, effective_on__lte=day)
    return granted.select_related("case").order_by("pk").last()
