"""Requests, and what those that were granted put in force."""

from datetime import date
from typing import TypeVar

from django.db.models import F, Q, QuerySet

from casework.models import Case
from casework.selectors import filings_for
from declarations.models import (
    CimRequest,
    GrantRevocation,
    ImportedCim,
    ImportedMethod,
    MethodRequest,
    NewUnitRequest,
    Petition,
    SpecialCaseClaim,
)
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
    requests = MethodRequest.objects.filter(case__organisation=agent).order_by("pk")
    revoked = GrantRevocation.objects.filter(case__organisation=agent, first_day__lt=F("day")).order_by("pk")
    spans = list(revoked.values_list("case", "first_day", "day"))
    imported = ImportedMethod.objects.filter(agent=agent).order_by(F("effective_on").asc(nulls_first=True))
    methods = [
        (it.effective_on if at and it.effective_on else date.min, Method(it.method)) for at, it in enumerate(imported)
    ]
    for case_id, state, method, effective_on in requests.values_list("case", "case__state", "method", "effective_on"):
        # A change that was revoked keeps its days, and then gives way to the method before it.
        for first_day, day in ((it[1], it[2]) for it in spans if it[0] == case_id and methods):
            methods += [(first_day or date.min, Method(method)), (day, methods[-1][1])]
        if state == PetitionState.GRANTED:
            methods.append((effective_on or date.min, Method(method)))
    return methods


def method_on(agent: Organisation, day: date) -> Method | None:
    return next((method for first_day, method in reversed(approved_methods(agent)) if first_day <= day), None)


def pending_method(agent: Organisation) -> MethodRequest | None:
    return MethodRequest.objects.filter(case__organisation=agent, case__state=PetitionState.PENDING).first()


def approved_cim(unit: Unit, day: date) -> CimRequest | ImportedCim | None:
    until_revoked = GrantRevocation.objects.filter(first_day__lte=day, day__gt=day).values("case")
    stands = Q(case__state=PetitionState.GRANTED, effective_on__lte=day)
    granted = CimRequest.objects.filter(stands | Q(case__in=until_revoked), unit=unit)
    imported = ImportedCim.objects.filter(unit=unit, effective_on__lte=day).select_related("origin")
    return granted.select_related("case").order_by("pk").last() or imported.order_by("effective_on").last()
