"""Valuing a week's real starts and stops against its published costs."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date, datetime, timedelta
from decimal import Decimal
from typing import Any

from django.core.files import File
from django.urls import reverse

from casework.models import Document
from casework.services.acts import Step
from casework.services.findings import store_findings
from casework.services.uploads import Intake, importer
from casework.services.versions import submit_version
from declarations.formats.costs import read_tariffs
from declarations.formats.post_dispatch import (
    EVENTS,
    MARGINAL_COSTS,
    POST_DISPATCH,
    event_json,
    read_events,
    read_marginal_costs,
    stored_event,
    stored_marginal_costs,
)
from declarations.models import DispatchWeek, PublishedCost, SettledEvent
from declarations.rules.lines import LineFinder
from declarations.rules.post_dispatch import Event, value_events
from declarations.selectors.dispatch import lags_behind_publication, latest_valuation
from declarations.services.imports import finish_import, start_import
from figures.markets import Market
from figures.messages import Message
from portal.errors import RefusedError


def upload_events(step: Step, file: File[Any]) -> None:
    address = reverse("declarations:post_dispatch", args=[step.case.dispatch_week.week])
    start_import(step, import_events, file, Message("Post-dispatch data"), address)


@importer("declarations.post_dispatch")
def import_events(intake: Intake, case_id: int) -> None:
    week = DispatchWeek.objects.get(pk=case_id)
    marginal_costs = read_marginal_costs(intake.read(MARGINAL_COSTS)) if intake.has(MARGINAL_COSTS) else None
    events = None
    if marginal_costs is None or intake.has(EVENTS):
        finder = LineFinder(cost.costs.line for cost in _priced_lines(week).values())
        events = read_events(intake.read(EVENTS), finder, (week.week, week.last_day))
    data = {"events": events, "marginal_costs": marginal_costs, "document": intake.upload.document}
    finish_import(intake, week.case, "value_events", **data)


def value(
    step: Step, events: Sequence[Event] | None, marginal_costs: Mapping[datetime, Decimal] | None, document: Document
) -> None:
    """A table that is given replaces the week's last one, and the other stays."""
    _value(step, events, marginal_costs, [document])


def value_again(step: Step) -> None:
    """Value the week's events with its latest publication, unless they already are or there are none."""
    if lags_behind_publication(step.case.dispatch_week.week):
        _value(step, None, None, [])


def _value(
    step: Step,
    events: Sequence[Event] | None,
    marginal_costs: Mapping[datetime, Decimal] | None,
    documents: Sequence[Document],
) -> None:
    week = step.case.dispatch_week
    events = _events_of(week.week) if events is None else events
    marginal_costs = _marginal_costs_of(week.week) if marginal_costs is None else marginal_costs
    before = list(SettledEvent.objects.filter(version=latest_valuation(week.week)).select_related("published"))
    # A unit that the latest publication lacks keeps its events, which are shown as not valued.
    published = {it.published.costs.line.key: it.published for it in before} | _priced_lines(week)
    if any(event.line not in published for event in events):
        raise RefusedError(Message("The week was published again with other units. Upload its events again."))
    publication, earlier = week.publications.latest("pk").version, _events_of(week.week - timedelta(weeks=1))
    valued = value_events(events, read_tariffs(publication.content), marginal_costs, earlier)
    content = {
        "publication": publication.number,
        "earlier": [event_json(event) for event in earlier],
        "events": [event_json(event) for event in events],
        "marginal_costs": {hour.isoformat(): cost for hour, cost in marginal_costs.items()},
        "costs": [it.cost.value for it in valued],
    }
    version = submit_version(step, content, documents, POST_DISPATCH)
    paid = {
        (it.published.costs.line.key, it.kind, it.begins): (
            it.earlier_amount if it.published.publication_id == publication.pk else it.amount
        )
        for it in before
    }
    names = {key: cost.costs.line.name for key, cost in published.items()}
    SettledEvent.objects.bulk_create(
        SettledEvent(
            version=version,
            published=published[it.event.line],
            line_name=names[it.event.line],
            kind=it.event.kind,
            manoeuvre=it.manoeuvre or "",
            begins=Market.PANAMA.local(it.event.begins),
            ends=Market.PANAMA.local(it.event.ends),
            cost=it.cost,
            amount=it.cost.value,
            earlier_amount=paid.get((it.event.line, it.event.kind, Market.PANAMA.local(it.event.begins))),
        )
        for it in valued
    )
    findings = (replace(finding, subject=names[it.event.line]) for it in valued for finding in it.findings)
    store_findings(step.case, findings, version)


def _priced_lines(week: DispatchWeek) -> dict[str, PublishedCost]:
    return {cost.costs.line.key: cost for cost in week.publications.latest("pk").costs.all() if cost.costs.declaration}


def _events_of(week: date) -> list[Event]:
    last = latest_valuation(week)
    return [stored_event(stored) for stored in last.content["events"]] if last else []


def _marginal_costs_of(week: date) -> dict[datetime, Decimal]:
    last = latest_valuation(week)
    return stored_marginal_costs(last.content["marginal_costs"]) if last else {}
