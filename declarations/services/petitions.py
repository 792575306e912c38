"""Requests that the CND grants or denies: a valuation method, a CIM and a special case."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from typing import Any

from django.core.files import File
from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from casework.services.acts import Step
from casework.services.cases import open_case
from casework.services.documents import store_file
from casework.services.findings import store_findings
from casework.services.log import record
from casework.services.notices import Letter
from casework.services.queries import ask
from casework.services.showing import show_figures
from casework.services.targets import keep_on_a_clock
from declarations.models import CimRequest, MethodRequest, NewUnitRequest, OmFactor, Petition, SpecialCaseClaim
from declarations.rules.fuel import Method
from declarations.rules.fuel_price import earliest_method_change
from declarations.rules.queries import factor_query
from declarations.rules.special_cases import Ground
from declarations.rules.start_stop import allows_cim, cim_needs_approval
from declarations.rules.weekly import STYLE, Item
from declarations.selectors.petitions import approved_cim, approved_methods, petition_of
from declarations.selectors.resemblance import last_factors
from declarations.services.agents import lock_agent, require_own
from declarations.states import PetitionState
from figures.calendars import ONE_DAY
from figures.messages import Message
from figures.plausibility import Query, start_cost, the_last
from figures.technology import Technology
from portal.errors import RefusedError
from portal.locale import today
from portal.rehearsal import Comparison
from registry.models import Unit, User
from registry.selectors import edition_for


@transaction.atomic
def request_method(
    actor: User, method: str, grounds: str, evidence: File[Any], effective_on: date | None = None
) -> MethodRequest:
    agent = actor.employer
    require_own(actor, agent)
    lock_agent(agent)
    refuse_if_pending(MethodRequest.objects.filter(case__organisation=agent))
    if approved := approved_methods(agent):
        effective_on = _first_day_of_change(approved[-1], Method(method), effective_on)
    elif effective_on:
        raise RefusedError(Message("A first method covers the whole inventory. Leave its date empty."))
    case = open_case("fuel_method", agent, Message("Fuel valuation method"), actor)
    request = MethodRequest.objects.create(case=case, method=method, effective_on=effective_on, grounds=grounds)
    send(request, actor, evidence)
    return request


def _first_day_of_change(last: tuple[date, Method], method: Method, wanted: date | None) -> date:
    earliest = earliest_method_change(today(), edition_for(today().year))
    if method is last[1]:
        raise RefusedError(Message("That method is the one already approved."))
    if wanted and wanted < earliest:
        raise RefusedError(Message("A change needs a year's notice: it cannot apply before {day}.", day=earliest))
    if (wanted or earliest) <= last[0]:
        raise RefusedError(Message("It must apply after the change already approved for {day}.", day=last[0]))
    return wanted or earliest


@transaction.atomic
def request_cim(actor: User, unit: Unit, amount: Decimal, grounds: str, evidence: File[Any]) -> CimRequest:
    agent, edition = unit.plant.organisation, edition_for(today().year)
    require_own(actor, agent)
    lock_agent(agent)
    if not allows_cim(Technology(unit.technology), edition):
        raise RefusedError(Message("The edition in force gives this technology no CIM."))
    if not cim_needs_approval(edition):
        raise RefusedError(Message("The edition in force needs no approval: declare the CIM each week."))
    refuse_if_pending(CimRequest.objects.filter(unit=unit))
    case = open_case("cim", agent, Message("CIM of {unit}", unit=str(unit)), actor)
    request = CimRequest.objects.create(case=case, unit=unit, amount=amount, grounds=grounds)
    send(request, actor, evidence)
    return request


def refuse_if_pending(alike: QuerySet[Any]) -> None:
    pending: Petition | None = alike.filter(case__state=PetitionState.PENDING).first()
    if pending:
        raise RefusedError(Message("Request {number} on the same matter is still pending.", number=pending.case.number))


def send(petition: Petition, actor: User, evidence: File[Any]) -> None:
    document = store_file(evidence, Message("Supporting document"), actor, case=petition.case)
    data = {"terms": petition.terms(), "documents": [document.reference()]}
    record(petition.case, actor, "sent", Message("Request sent"), text=petition.grounds, data=data)
    store_findings(petition.case, ask(_queries(petition), actor, petition.case))
    keep_on_a_clock(petition.case, timezone.now())


def _queries(petition: Petition) -> list[Query]:
    if isinstance(petition, CimRequest):
        unit, last = petition.unit, approved_cim(petition.unit, today())
        band, known = start_cost(Item.CIM.label, unit.capacity_mw), the_last(last.amount if last else None)
        return band.query(f"cim:{unit.pk}", str(unit), Decimal(petition.amount), known, field="amount")
    if isinstance(petition, NewUnitRequest):
        return factor_query(petition.unit_id, str(petition.unit), Decimal(petition.value), field="value")
    if isinstance(petition, SpecialCaseClaim) and Ground(petition.ground).is_supplied_by_agent:
        before = last_factors([petition.unit_id], petition.year).get(petition.unit_id)
        value, known = petition.factor.value, the_last(before.value if before else None)
        return factor_query(petition.unit_id, str(petition.unit), value, known, field=petition.ground)
    return []


def grant(step: Step, text: str = "", factors: Sequence[OmFactor] = ()) -> None:
    ask(_queries(petition_of(step.case)), step.actor, step.case)
    _notify(step, text, granted=True, factors=factors)


def grant_method(step: Step, text: str = "") -> None:
    request = MethodRequest.objects.get(case=step.case)
    # A change applies only after its approval, even if the year's notice has run out.
    if request.effective_on and request.effective_on <= step.today:
        request.effective_on = step.today + ONE_DAY
        request.save()
    grant(step, text)


def grant_cim(step: Step, not_duplicated: bool, text: str = "") -> None:
    if not not_duplicated:
        raise RefusedError(Message("A CIM can be approved only if the O&M factor does not already hold these costs."))
    request = CimRequest.objects.get(case=step.case)
    now = approved_cim(request.unit, step.today)
    beside: dict[str, Any] = {"in_force": now.amount if now else None, "first_day": step.today}
    show_figures(
        lambda _viewer: [Comparison(str(request.unit), Item.CIM.label, request.amount, STYLE.currency, **beside)]
    )
    CimRequest.objects.filter(case=step.case).update(effective_on=step.today)
    grant(step, text)


def deny(step: Step, text: str) -> None:
    _notify(step, text, granted=False)


def _notify(step: Step, text: str, *, granted: bool, factors: Sequence[OmFactor] = ()) -> None:
    case, petition = step.case, petition_of(step.case)
    edition = edition_for(step.today.year).providing(petition.article_in)
    step.text = text
    step.facts["terms"] = petition.terms()
    step.send(
        Letter(
            "declarations/letters/petition_decided.html",
            f"{'Aprobación' if granted else 'Rechazo'} de la solicitud: {case.title.render('es')}",
            [case.organisation],
            {"terms": petition.terms(), "granted": granted, "text": text, "factors": factors},
            article=edition.cite(petition.article_in(edition.rules)),
            figures=[factor.figure for factor in factors],
        )
    )
