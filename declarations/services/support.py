"""The CND's demand that an agent document a period's fuel price (MCV.3.6; MCV.4.6 in 2012)."""

from datetime import date
from typing import Any

from django.core.files import File
from django.db import transaction
from django.utils import timezone

from casework.models import Case, Obligation
from casework.services.acts import Step, perform
from casework.services.cases import open_case
from casework.services.notices import Letter
from casework.services.obligations import cancel, meet, open_obligation
from casework.services.remedies import send_revocation
from declarations.models import SupportDemand
from declarations.selectors.weekly import declared_prices
from declarations.services.agents import lock_agent
from figures.messages import Message
from registry.models import Fuel, Plant, User
from registry.selectors import edition_for


@transaction.atomic
def demand_support(
    actor: User, plant: Plant, fuel: Fuel, first_day: date, last_day: date, answer_by: date, text: str
) -> SupportDemand:
    """Demand support for a price, or return the same demand if it is still open."""
    lock_agent(plant.organisation)
    subject = {"plant": plant, "fuel": fuel, "first_day": first_day, "last_day": last_day}
    if repeated := SupportDemand.objects.filter(case__is_closed=False, **subject).first():
        return repeated
    title = Message("Support for the price of {fuel} at {plant}", fuel=fuel.name, plant=plant.name)
    created = SupportDemand.objects.create(case=open_case("fuel_support", plant.organisation, title, actor), **subject)
    perform(created.case, "demand", actor, {"answer_by": answer_by, "text": text})
    return created


def demand(step: Step, answer_by: date, text: str) -> None:
    case, subject = step.case, step.case.support_demand
    article = edition_for(subject.last_day.year).rules.fuel_support_article
    step.text = text
    open_obligation(
        "fuel_support", case.organisation, Message("Document the fuel price"), answer_by, article, case=case
    )
    step.send(
        Letter(
            "declarations/letters/support_demanded.html",
            "Solicitud de sustento del costo de combustible declarado",
            [case.organisation],
            {"demand": subject, "prices": declared_prices(subject), "text": text},
            article=_cited(subject),
            answer_by=answer_by,
        )
    )


def answer(step: Step, text: str, evidence: File[Any]) -> None:
    step.text = text
    step.attach(evidence, Message("Supporting document"))
    meet(step.case.obligations.filter(owner=step.case.organisation), step.received_at)


def obstacle_to_rejecting(case: Case, _actor: User) -> Message | None:
    running = case.obligations.filter(owner=case.organisation, state=Obligation.State.OPEN, due_at__gte=timezone.now())
    return Message("The agent's term to answer is still running.") if running.exists() else None


def _cited(demand: SupportDemand) -> str:
    edition = edition_for(demand.last_day.year)
    return edition.cite(edition.rules.fuel_support_article)


def conclude(step: Step, text: str = "", *, is_supported: bool) -> None:
    subject = step.case.support_demand
    step.text = text
    cancel(step.case.obligations.filter(owner=step.case.organisation), step.at)
    step.send(
        Letter(
            "declarations/letters/support_concluded.html",
            "Resultado de la revisión del costo de combustible declarado",
            [step.case.organisation],
            {"demand": subject, "is_supported": is_supported, "text": text},
            article=_cited(subject),
        )
    )


def revoke(step: Step, text: str) -> None:
    effect = Message("The price is no longer held to be supported, and its support is under review again.")
    send_revocation(step, text, effect, article=_cited(step.case.support_demand))
