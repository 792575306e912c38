"""The two tables of the post-dispatch: real starts and stops, and hourly marginal costs."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from typing import Any

from declarations.rules.lines import LineFinder, UnknownLineError
from declarations.rules.post_dispatch import Event, EventKind
from figures.markets import Market
from figures.messages import Message
from figures.numbers import plain
from sheets import Column, Kind, Layout, Table, refuse

POST_DISPATCH = "post_dispatch"
"""The series of versions that holds a week's real events and marginal costs."""
LONGEST_EVENT = timedelta(days=7)

EVENTS = Layout(
    Message("Starts and stops"),
    (
        Column("unit", Kind.TEXT, Message("Unit")),
        Column(
            "kind",
            Kind.CHOICE,
            Message("Event"),
            ("tipo", "maniobra"),
            choices=EventKind,
            choice_aliases={
                "arranque": EventKind.START,
                "parada": EventKind.STOP,
                "embotellamiento": EventKind.BANKING,
            },
        ),
        Column("begins", Kind.TIMESTAMP, Message("Begins"), ("inicio", "desde", "from")),
        Column("ends", Kind.TIMESTAMP, Message("Ends"), ("fin", "hasta", "to")),
        Column("hours_off", Kind.DECIMAL, Message("Hours off"), ("horas fuera",), required=False),
    ),
)
MARGINAL_COSTS = Layout(
    Message("Marginal costs"),
    (
        Column("date", Kind.DATE, Message("Date")),
        Column("hour", Kind.INTEGER, Message("Hour")),
        Column("marginal_cost", Kind.DECIMAL, Message("System marginal cost"), ("costo marginal", "cms")),
    ),
)


def read_events(table: Table, lines: LineFinder, days: tuple[date, date]) -> list[Event]:
    """Read starts and stops. Every event must name one of `lines` and begin within `days`."""
    events: dict[tuple[str, EventKind], list[Event]] = defaultdict(list)
    problems = []
    for number, unit, kind, begins, ends, hours_off in table.records(*(column.key for column in EVENTS.columns)):
        try:
            line = lines.find(unit)
        except UnknownLineError as error:
            problems.append(table.problem(number, "unit", error.message))
            continue
        begins, ends = _on_panama_clock(begins), _on_panama_clock(ends)
        event, alike = (
            Event(line.key, kind, begins, ends, hours_off, table.cell(number, "unit")),
            events[line.unit_key, kind],
        )
        problems += [table.problem(number, key, message) for key, message in _faults(event, alike, days)]
        alike.append(event)
    refuse(table, problems)
    return [event for alike in events.values() for event in alike]


def read_marginal_costs(table: Table) -> dict[datetime, Decimal]:
    """Read marginal costs by the start of each hour. Hour 1 runs from midnight to one o'clock."""
    costs: dict[datetime, Decimal] = {}
    problems = []
    for number, day, hour, cost in table.records("date", "hour", "marginal_cost"):
        if not 1 <= hour <= 24:
            problems.append(table.problem(number, "hour", Message("Hours run from 1 to 24.")))
        elif (begins := datetime.combine(day, time(hour - 1))) in costs:
            problems.append(table.problem(number, "hour", Message("This hour appears twice.")))
        elif cost < 0:
            problems.append(table.problem(number, "marginal_cost", Message("A price cannot be negative.")))
        else:
            costs[begins] = cost
    refuse(table, problems)
    return costs


def _faults(event: Event, alike: list[Event], days: tuple[date, date]) -> Iterator[tuple[str, Message]]:
    if not days[0] <= event.begins.date() <= days[1]:
        yield "begins", Message("The event must begin between {first} and {last}.", first=days[0], last=days[1])
    if not timedelta(0) <= event.ends - event.begins <= LONGEST_EVENT:
        yield "ends", Message("An event cannot end before it begins, or last more than a week.")
    if event.hours_off is not None and event.hours_off < 0:
        yield "hours_off", Message("The value cannot be less than {minimum}.", minimum=0)
    for other in alike:
        if other.begins == event.begins or (other.begins < event.ends and event.begins < other.ends):
            yield "begins", Message("This event overlaps the one at {cell}.", cell=other.cell)


def event_json(event: Event) -> list[str | None]:
    return [
        event.line,
        event.kind.value,
        event.begins.isoformat(),
        event.ends.isoformat(),
        plain(event.hours_off),
        event.cell,
    ]


def stored_event(stored: list[Any]) -> Event:
    line, kind, begins, ends, hours_off, cell = stored
    moments = datetime.fromisoformat(begins), datetime.fromisoformat(ends)
    return Event(line, EventKind(kind), *moments, None if hours_off is None else Decimal(hours_off), cell)


def stored_marginal_costs(stored: Mapping[str, str]) -> dict[datetime, Decimal]:
    return {datetime.fromisoformat(hour): Decimal(cost) for hour, cost in stored.items()}


def _on_panama_clock(moment: datetime) -> datetime:
    return Market.PANAMA.local(moment).replace(tzinfo=None, microsecond=0)
