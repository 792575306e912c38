"""Real starts and stops, valued after dispatch at the hourly marginal costs (MCV.5.3 to MCV.6.2)."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta
from decimal import Decimal

from declarations.rules.lines import unit_key_of
from declarations.rules.start_stop import (
    article_of,
    earns_credit,
    manoeuvre_cost,
    negative_cost,
    pays_auxiliaries,
)
from declarations.rules.weekly import PER_MWH, STYLE, Consumption, Declaration, Item
from efficiency.rules.manoeuvres import Manoeuvre, steam_start_after
from figures.editions import Edition
from figures.findings import Finding, Severity
from figures.messages import LabelledEnum, Message
from figures.technology import Technology
from figures.trace import Figure

_HOUR = timedelta(hours=1)


class EventKind(LabelledEnum):
    """In the order that simultaneous events are taken."""

    STOP = "stop", Manoeuvre.STOP.label
    BANKING = "banking", Manoeuvre.BANKING.label
    START = "start", Manoeuvre.START.label


@dataclass(frozen=True)
class Event:
    """Times are Panama's, without an offset."""

    line: str
    """The key of the unit, configuration and fuel."""
    kind: EventKind
    begins: datetime
    ends: datetime
    hours_off: Decimal | None = None
    """Before a steam unit's start, when the list does not hold its stop."""
    cell: str | None = None


@dataclass(frozen=True)
class Tariff:
    """A unit's published figures."""

    declaration: Declaration
    imposed: Mapping[Manoeuvre, Figure] = field(default_factory=dict)
    """Fallback costs, which are amounts and do not move with the marginal cost."""


@dataclass(frozen=True)
class ValuedEvent:
    event: Event
    manoeuvre: Manoeuvre | None
    cost: Figure
    """Its value is None when the event could not be valued."""
    findings: tuple[Finding, ...] = ()


class _NotValuedError(Exception):
    def __init__(self, code: str, message: Message) -> None:
        self.code, self.message = code, message


def value_events(
    events: Iterable[Event],
    tariffs: Mapping[str, Tariff],
    marginal_costs: Mapping[datetime, Decimal],
    earlier: Sequence[Event] = (),
) -> list[ValuedEvent]:
    """Value a week's events, after the `earlier` week's. Tariffs are by line, and marginal costs by hour's start."""
    valued = []
    # A unit may stop on one fuel and start on another, so its sequence runs across its lines.
    last = {unit_key_of(event.line): event for event in sorted(earlier, key=_sequence)}
    for event in sorted(events, key=_sequence):
        unit = unit_key_of(event.line)
        valued.append(_value(event, last.get(unit), tariffs.get(event.line), marginal_costs))
        last[unit] = event
    return valued


def _sequence(event: Event) -> tuple[datetime, int]:
    # A start counts from its synchronisation, so banking that overlaps it is seen to come first.
    return event.ends if event.kind is EventKind.START else event.begins, list(EventKind).index(event.kind)


def _value(
    event: Event, previous: Event | None, tariff: Tariff | None, marginal_costs: Mapping[datetime, Decimal]
) -> ValuedEvent:
    if tariff is None:
        message = Message("The week's latest publication has no cost for this unit.")
        unvalued = Figure(event.kind.label, None, STYLE.currency, 2, message)
        return ValuedEvent(event, None, unvalued, (Finding("no_cost_in_force", Severity.ERROR, "", message),))
    technology, edition = tariff.declaration.technology, tariff.declaration.edition
    kind = None
    try:
        kind = _manoeuvre_of(event, previous, technology, edition)
        if kind is Manoeuvre.HOT_START and previous and previous.kind is EventKind.BANKING and _pays_banking(tariff):
            reason = Message("Not paid: the banking before it covers the unit until it synchronises")
            cost = Figure(kind.label, Decimal(0), STYLE.currency, 2, reason, edition.rules.banking_article)
            findings = [Finding("hot_start_after_banking", Severity.INFO, cost.article, reason)]
        else:
            cost = _cost(event, kind, tariff, marginal_costs)
            findings = negative_cost(cost)
    except _NotValuedError as gap:
        article = article_of(kind or Manoeuvre(event.kind.value), technology, edition)
        cost = Figure(event.kind.label, None, STYLE.currency, 2, gap.message, article)
        findings = [Finding(gap.code, Severity.ERROR, article, gap.message)]
    if previous and previous.kind is event.kind and event.kind is not EventKind.BANKING:
        message = Message("{kind}: twice in a row. Check that no event is missing or repeated.", kind=event.kind)
        findings.append(Finding("event_repeats", Severity.WARNING, cost.article, message))
    return ValuedEvent(event, kind, cost, tuple(replace(f, cell=event.cell) for f in findings))


def _pays_banking(tariff: Tariff) -> bool:
    return Manoeuvre.BANKING in tariff.declaration.manoeuvres or Manoeuvre.BANKING in tariff.imposed


def _manoeuvre_of(event: Event, previous: Event | None, technology: Technology, edition: Edition) -> Manoeuvre:
    if event.kind is not EventKind.START or technology is not Technology.STEAM:
        return Manoeuvre(event.kind.value)
    if previous and previous.kind is EventKind.BANKING:
        return steam_start_after(_hours(event.begins - previous.ends), edition)
    if event.hours_off is not None:
        return steam_start_after(event.hours_off, edition)
    if previous and previous.kind is EventKind.STOP:
        return steam_start_after(_hours(event.begins - previous.begins), edition)
    message = Message("No stop comes before this start, so it is neither hot nor cold. Give the hours off.")
    raise _NotValuedError("hours_off_unknown", message)


def _cost(event: Event, kind: Manoeuvre, tariff: Tariff, marginal_costs: Mapping[datetime, Decimal]) -> Figure:
    if kind in tariff.imposed:
        return tariff.imposed[kind]
    used, technology = tariff.declaration.manoeuvres.get(kind), tariff.declaration.technology
    if used is None:
        raise _NotValuedError("no_cost_in_force", Message("{kind}: the unit has no such cost in force.", kind=kind))
    if kind is Manoeuvre.BANKING and used.hours:
        hours = _hours(event.ends - event.begins)
        used = Consumption(used.fuel * hours / used.hours, used.auxiliary_mwh * hours / used.hours)
    values_energy = pays_auxiliaries(kind, technology) or earns_credit(kind, technology)
    marginal = _mean_marginal_cost(event, marginal_costs) if values_energy else None
    return manoeuvre_cost(kind, used, tariff.declaration, marginal)


def _mean_marginal_cost(event: Event, marginal_costs: Mapping[datetime, Decimal]) -> Figure:
    seconds = dict(_seconds_by_hour(event))
    if missing := [hour for hour in seconds if hour not in marginal_costs]:
        message = Message(
            "The marginal cost of hour {hour} of {day} is missing.", hour=missing[0].hour + 1, day=missing[0].date()
        )
        raise _NotValuedError("marginal_cost_missing", message)
    hours = tuple(
        Figure(Message("Hour {hour} of {day}", hour=hour.hour + 1, day=hour.date()), marginal_costs[hour], PER_MWH)
        for hour in seconds
    )
    mean = sum((marginal_costs[hour] * weight for hour, weight in seconds.items()), Decimal(0)) / sum(seconds.values())
    formula = Message("Mean of the hours that the event spans, weighted by the time in each")
    return Figure(Item.MARGINAL_COST.label, mean, PER_MWH, 2, formula, inputs=hours)


def _seconds_by_hour(event: Event) -> Iterator[tuple[datetime, int]]:
    hour = event.begins.replace(minute=0, second=0, microsecond=0)
    ends = max(event.ends, event.begins + timedelta(seconds=1))
    while hour < ends:
        yield hour, int((min(ends, hour + _HOUR) - max(event.begins, hour)).total_seconds())
        hour += _HOUR


def _hours(span: timedelta) -> Decimal:
    return Decimal(int(span.total_seconds())) / 3600
