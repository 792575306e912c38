"""What can be wrong with the readings of a test."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import combinations
from statistics import median

from efficiency.rules.heat_rates import HEAT_RATE_FLOOR, is_impossible
from efficiency.rules.loads import Load
from efficiency.rules.readings import FEWEST_INTERVALS, Interval, Measured, PointRun
from efficiency.rules.wording import percent, shown
from figures.editions import Edition
from figures.findings import Finding, Severity
from figures.messages import Message

# The regulation asks for normal operation and gives no tolerances.
STEADY_WITHIN = Decimal("0.05")
ZERO_LOAD_WITHIN = Decimal("0.02")
"""Of the unit's capacity."""


@dataclass(frozen=True)
class _Fault:
    code: str
    severity: Severity
    message: Message
    cell: str | None = None


def check_readings(runs: Sequence[PointRun], capacity_mw: Decimal, edition: Edition) -> list[Finding]:
    article = edition.rules.measurement_article
    findings = []
    for run in runs:
        for interval in run.intervals:
            for fault in _interval_faults(interval, run, capacity_mw):
                message = Message(
                    "Point {point}, minutes {start} to {end}: {fault}",
                    point=run.number,
                    start=interval.start,
                    end=interval.end,
                    fault=fault.message,
                )
                findings.append(Finding(fault.code, fault.severity, article, message, fault.cell))
        if run.load_point is None:
            message = Message(
                "Point {point} has fewer than {fewest} usable intervals and must be measured again.",
                point=run.number,
                fewest=FEWEST_INTERVALS,
            )
            findings.append(Finding("too_few_intervals", Severity.ERROR, article, message, run.readings[0].fuel_cell))
    return [*findings, *_overlaps(runs, article)]


def _interval_faults(interval: Interval, run: PointRun, capacity_mw: Decimal) -> list[_Fault]:
    if interval.set_aside_because:
        message = Message("set aside. Reason: {reason}", reason=interval.set_aside_because)
        return [_Fault("interval_set_aside", Severity.INFO, message)]
    if interval.measured is None:
        return [_Fault("reading_gap", Severity.ERROR, Message("a reading is missing."))]
    measured = interval.measured
    # A faulty meter explains everything else about its interval.
    return (
        [*_fuel_meter(measured), *_energy_meter(measured, run.load, capacity_mw)]
        or list(_heat_rate(measured, run.load))
        or list(_steadiness(measured, run))
    )


def _fuel_meter(measured: Measured) -> Iterator[_Fault]:
    cell = measured.closing.fuel_cell
    if measured.fuel < 0:
        yield _Fault("meter_backwards", Severity.ERROR, Message("the fuel meter runs backwards."), cell)
    elif measured.fuel == 0:
        yield _Fault("meter_stopped", Severity.ERROR, Message("the fuel meter does not advance."), cell)


def _energy_meter(measured: Measured, load: Load, capacity_mw: Decimal) -> Iterator[_Fault]:
    cell = measured.closing.energy_cell
    # At zero load the auxiliaries may turn a net meter slowly backwards.
    slack = capacity_mw * ZERO_LOAD_WITHIN if load is Load.ZERO else 0
    if measured.mw < -slack:
        yield _Fault("meter_backwards", Severity.ERROR, Message("the energy meter runs backwards."), cell)
    elif load is Load.ZERO and measured.mw > slack:
        message = Message("the unit delivers {mw} MW at what should be zero load.", mw=shown(measured.mw))
        yield _Fault("zero_load_not_zero", Severity.ERROR, message, cell)
    elif load is not Load.ZERO and measured.mw == 0:
        yield _Fault("meter_stopped", Severity.ERROR, Message("the energy meter does not advance."), cell)


def _heat_rate(measured: Measured, load: Load) -> Iterator[_Fault]:
    if load is not Load.ZERO and measured.heat_rate is not None and is_impossible(measured.heat_rate):
        message = Message(
            "a heat rate of {heat_rate} BTU/kWh is impossible, being under {floor}.",
            heat_rate=shown(measured.heat_rate, 1),
            floor=shown(HEAT_RATE_FLOOR, 0),
        )
        yield _Fault("impossible_heat_rate", Severity.ERROR, message, measured.closing.fuel_cell)


def _steadiness(measured: Measured, run: PointRun) -> Iterator[_Fault]:
    """Check each interval against the median, which one stray interval does not move."""
    usual_mw = median(each.mw for each in run.counted)
    usual_fuel = median(each.fuel for each in run.counted)
    if run.load is not Load.ZERO and usual_mw > 0 and abs(swing := measured.mw / usual_mw - 1) > STEADY_WITHIN:
        message = Message("the load is unsteady, {swing} from the point's median.", swing=percent(swing))
        yield _Fault("unsteady_load", Severity.WARNING, message, measured.closing.energy_cell)
    elif usual_fuel > 0 and abs(swing := measured.fuel / usual_fuel - 1) > STEADY_WITHIN:
        message = Message("the fuel flow is unsteady, {swing} from the point's median.", swing=percent(swing))
        yield _Fault("unsteady_fuel", Severity.WARNING, message, measured.closing.fuel_cell)


def _overlaps(runs: Sequence[PointRun], article: str) -> Iterator[Finding]:
    """Find points whose cumulative meters cover the same stretch twice. They may be run in any order."""
    for first, second in combinations(runs, 2):
        start = max(first.readings[0].fuel_meter, second.readings[0].fuel_meter)
        if start < min(first.readings[-1].fuel_meter, second.readings[-1].fuel_meter):
            message = Message(
                "The fuel meter covers the same readings at points {first} and {second}: it went back or was reset.",
                first=first.number,
                second=second.number,
            )
            yield Finding("meter_overlap", Severity.WARNING, article, message, second.readings[0].fuel_cell)
            return
