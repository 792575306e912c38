"""From cumulative meter readings to load points (MCV.2.9)."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from decimal import Decimal
from itertools import pairwise

from efficiency.rules.curves import LoadPoint
from efficiency.rules.heat_rates import heat_of, heat_rate_of
from efficiency.rules.loads import Load
from figures.editions import in_every_edition
from figures.messages import Message

MINUTES_APART = in_every_edition(lambda rules: rules.interval_minutes)
READING_MINUTES = tuple(range(0, in_every_edition(lambda rules: rules.point_minutes) + 1, MINUTES_APART))
INTERVALS_AN_HOUR = Decimal(60) / MINUTES_APART

MOST_POINTS = 30
TOO_MANY_POINTS = Message("Points are numbered from 1 to {most}.", most=MOST_POINTS)
FEWEST_INTERVALS = 2
"""A point still counts while half of its hour stands. The regulation gives no number."""

SetAside = Mapping[tuple[int, int], str]
"""The reason for each interval that is left out, by point number and starting minute."""


@dataclass(frozen=True)
class Reading:
    point: int
    load: Load
    minute: int
    fuel_meter: Decimal
    energy_meter: Decimal
    """Net MWh."""
    fuel_cell: str | None = None
    energy_cell: str | None = None


@dataclass(frozen=True)
class Measured:
    """What passed through the meters between two readings."""

    fuel: Decimal
    mwh: Decimal
    heat_value: Decimal
    closing: Reading

    @property
    def mw(self) -> Decimal:
        return self.mwh * INTERVALS_AN_HOUR

    @property
    def heat_input(self) -> Decimal:
        return heat_of(self.fuel, self.heat_value) * INTERVALS_AN_HOUR

    @property
    def heat_rate(self) -> Decimal | None:
        return heat_rate_of(self.heat_input, self.mw)


@dataclass(frozen=True)
class Interval:
    point: int
    start: int
    end: int
    measured: Measured | None
    """None where a reading is missing."""
    set_aside_because: str


@dataclass(frozen=True)
class PointRun:
    """The hour spent at one load."""

    number: int
    load: Load
    readings: tuple[Reading, ...]
    intervals: tuple[Interval, ...]

    @property
    def counted(self) -> list[Measured]:
        return [each.measured for each in self.intervals if each.measured and not each.set_aside_because]

    @property
    def hours(self) -> Decimal:
        return len(self.counted) / INTERVALS_AN_HOUR

    @property
    def load_point(self) -> LoadPoint | None:
        """Average the intervals that count. Zero load is at 0 MW whatever the auxiliaries drew."""
        counted = self.counted
        if len(counted) < FEWEST_INTERVALS:
            return None
        mw = Decimal(0) if self.load is Load.ZERO else sum(each.mw for each in counted) / Decimal(len(counted))
        heat_input = sum(each.heat_input for each in counted) / Decimal(len(counted))
        return LoadPoint(mw, heat_input, self.readings[0].fuel_cell)


def misplaced(readings: Iterable[Reading]) -> Iterator[tuple[int, str, Message]]:
    """Yield readings that have no place in a test, each with its position, the field at fault and the reason."""
    loads: dict[int, Load] = {}
    seen = set()
    for index, reading in enumerate(readings):
        point, minute = reading.point, reading.minute
        if not 1 <= point <= MOST_POINTS:
            yield index, "point", TOO_MANY_POINTS
        elif minute not in READING_MINUTES:
            yield (
                index,
                "minute",
                Message("Meters are read at minutes {minutes} of each point.", minutes=READING_MINUTES),
            )
        elif (point, minute) in seen:
            yield (
                index,
                "minute",
                Message("Point {point} has two readings at minute {minute}.", point=point, minute=minute),
            )
        elif loads.setdefault(point, reading.load) is not reading.load:
            yield index, "load", Message("Point {point} was already given as: {load}.", point=point, load=loads[point])
        seen.add((point, minute))


def point_runs(readings: Iterable[Reading], heat_value: Decimal, set_aside: SetAside) -> list[PointRun]:
    """Group readings by point. `heat_value` is the laboratory's, in BTU for each unit that the fuel meter counts."""
    by_point: dict[int, dict[int, Reading]] = {}
    for reading in sorted(readings, key=lambda each: (each.point, each.minute)):
        by_point.setdefault(reading.point, {})[reading.minute] = reading
    return [_run(number, by_minute, heat_value, set_aside) for number, by_minute in by_point.items()]


def _run(number: int, by_minute: Mapping[int, Reading], heat_value: Decimal, set_aside: SetAside) -> PointRun:
    intervals = []
    for start, end in pairwise(READING_MINUTES):
        measured = None
        if start in by_minute and end in by_minute:
            opening, closing = by_minute[start], by_minute[end]
            fuel, mwh = closing.fuel_meter - opening.fuel_meter, closing.energy_meter - opening.energy_meter
            measured = Measured(fuel, mwh, heat_value, closing)
        intervals.append(Interval(number, start, end, measured, set_aside.get((number, start), "")))
    readings = tuple(by_minute.values())
    return PointRun(number, readings[0].load, readings, tuple(intervals))
