"""Publishing a week's costs."""

from datetime import date
from decimal import Decimal
from typing import Any

from django.db import transaction
from django.utils import timezone

from casework import chain
from casework.audience import audience_of
from casework.models import Job
from casework.pdf import render_pdf
from casework.services.acts import Step, perform
from casework.services.cases import open_case
from casework.services.documents import store_document
from casework.services.findings import store_findings
from casework.services.jobs import Run, job
from casework.services.obligations import meet, obligation_on
from casework.services.versions import submit_version
from declarations.display.costs import file_name, print_context
from declarations.formats.costs import costs_json, tariff_json
from declarations.models import (
    DispatchWeek,
    ExpectedMarginalCost,
    Publication,
    PublicationPrint,
    PublishedCost,
)
from declarations.rules.governing.answer import Governing
from declarations.selectors.dispatch import costs_as_of_now, publication_of
from declarations.selectors.governing import FactorRecord
from declarations.selectors.weeks import filing_due, upcoming_week
from declarations.services.agents import lock_agent
from declarations.services.post_dispatch import value_again
from declarations.services.publication_checks import check_publication
from declarations.services.weekly import close_if_undeclared
from figures.markets import Market
from figures.messages import Message
from portal.errors import ForbiddenError, RefusedError
from portal.locale import localised
from registry.models import Organisation, User
from registry.selectors import edition_for, operator_of

PUBLICATION_TERM = "weekly_publication"


def set_expected_marginal_cost(actor: User, first_day: date, value: Decimal, source: str) -> ExpectedMarginalCost:
    if not (actor.is_operator and actor.market is Market.PANAMA):
        raise ForbiddenError(Message("Only the operator's staff may do this."))
    return ExpectedMarginalCost.objects.create(
        first_day=first_day, value=value, source=source, recorded_by=actor, recorded_at=timezone.now()
    )


@transaction.atomic
def publish_week(actor: User, week: date, reason: str = "", accept_gaps: bool = False) -> Publication:
    operator = operator_of(Market.PANAMA)
    lock_agent(operator)
    dispatch_week = DispatchWeek.objects.filter(week=week).first()
    if dispatch_week is None:
        case = open_case("dispatch_week", operator, Message("Costs for the week of {week}", week=week), actor)
        dispatch_week = DispatchWeek.objects.create(case=case, week=week)
    perform(dispatch_week.case, "publish", actor, {"reason": reason, "accept_gaps": accept_gaps})
    return dispatch_week.publications.latest("pk")


def publish(step: Step, reason: str = "", accept_gaps: bool = False) -> None:
    week = step.case.dispatch_week.week
    if week > upcoming_week():
        raise RefusedError(Message("This week is not yet open. The latest is that of {week}.", week=upcoming_week()))
    record = FactorRecord()
    costs = costs_as_of_now(week, record)
    contents = [chain.as_json(costs_json(line)) for _, line in costs]
    if not costs:
        raise RefusedError(Message("No unit is in service that week."))
    if last := publication_of(week):
        if [cost.content for cost in last.costs.all()] == contents:
            raise RefusedError(Message("Nothing has changed since this week was published."))
        if not reason.strip():
            raise RefusedError(Message("This week is already published. Give the reason for publishing it again."))
    if (gaps := [line.line.name for _, line in costs if line.has_gaps]) and not accept_gaps:
        raise RefusedError(Message("These units lack a cost: {lines}. Confirm to publish them so.", lines=gaps))
    doubts = check_publication(step, week, costs)
    digests = [chain.digest_of(content) for content in contents]
    lines = [tariff_json(line, line.declaration) for _, line in costs if line.declaration]
    version = submit_version(
        step, {"week": week, "edition": edition_for(week.year), "lines": lines, "digests": digests}
    )
    store_findings(step.case, doubts, version, internal=True)
    publication = Publication.objects.create(version=version, dispatch_week=step.case.dispatch_week, reason=reason)
    PublishedCost.objects.bulk_create(
        PublishedCost(
            publication=publication,
            organisation=slot.unit.plant.organisation,
            unit=slot.unit,
            content=content,
            **_applied(record.for_week(slot.unit.pk, week) if line.declaration else None),
        )
        for (slot, line), content in zip(costs, contents, strict=True)
    )
    value_again(step)
    step.text = reason
    meet(obligation_on(PUBLICATION_TERM, step.case.organisation, week.isoformat()), step.at)
    if step.at > filing_due(week):
        for agent in sorted({slot.unit.plant.organisation for slot, _ in costs}, key=lambda agent: agent.pk):
            close_if_undeclared(agent, week)


def _applied(factor: Governing | None) -> dict[str, Any]:
    return {"applied_factor": factor.value, "applied_year": factor.year} if factor and not factor.decision else {}


@job("declarations.print_publication", Message("Printing the costs in force"), queue="letters")
def print_publication(run: Run, publication_id: int, reader_id: int) -> None:
    publication, reader = Publication.objects.get(pk=publication_id), Organisation.objects.get(pk=reader_id)
    if publication.prints.filter(organisation=reader).exists():
        return
    with localised(Market.PANAMA):
        pdf = render_pdf("declarations/dispatch/print.html", print_context(publication, reader))
    label = Message("Costs for the week of {week}", week=publication.dispatch_week.week)
    with transaction.atomic():
        name = file_name(publication, "pdf")
        document = store_document(name, pdf, label, reader, audience=audience_of(reader.kind))
        PublicationPrint.objects.create(publication=publication, organisation=reader, document=document)


def request_print(publication: Publication, viewer: User) -> Job:
    """Each organisation's PDF is made once, when it first asks."""
    reader = viewer.employer.pk
    key = f"print-publication-{publication.pk}-{reader}"
    return print_publication.enqueue(requested_by=viewer, key=key, publication_id=publication.pk, reader_id=reader)
