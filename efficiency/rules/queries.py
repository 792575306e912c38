"""Which of a study's values are implausible."""

from collections.abc import Iterator, Sequence
from decimal import Decimal

from efficiency.rules.assessment import Assessment, Machine
from efficiency.rules.curves import LoadPoint, Polynomial
from efficiency.rules.heat_rates import is_impossible
from efficiency.rules.loads import Load
from efficiency.rules.start_stop import Trial
from figures import plausibility
from figures.plausibility import Known, Query, the_last
from figures.units import FuelUnit


def base_point(assessment: Assessment) -> LoadPoint | None:
    """Give the point at base load or, where there is none, the highest."""
    loaded = [(load, point) for load, point in assessment.points if point.mw > 0]
    return max(loaded, key=lambda pair: (pair[0] is Load.BASE, pair[1].mw))[1] if loaded else None


def heat_rate_query(
    unit_id: int, name: str, assessment: Assessment, machine: Machine, previous: Polynomial | None
) -> list[Query]:
    point = base_point(assessment)
    if point is None or point.heat_rate is None or is_impossible(point.heat_rate):
        return []
    last = the_last(previous.heat_rate(point.mw) if previous else None)
    band = plausibility.heat_rate(machine.technology)
    return band.query(f"heat_rate:{unit_id}", name, point.heat_rate, last, field="points")


def heat_value_query(stock: str, name: str, unit: FuelUnit, heat: Decimal | None, *known: Known) -> list[Query]:
    return plausibility.heat_value(unit, heat).query(f"heat:{stock}:{unit}", name, heat, *known, field="heat_value")


def trial_queries(
    unit_id: int, name: str, trials: Sequence[Trial], unit: FuelUnit, machine: Machine
) -> Iterator[Query]:
    largest = {trial.kind: trial for trial in sorted(trials, key=lambda trial: trial.fuel)}
    for kind, trial in largest.items():
        band = plausibility.start_fuel(kind.label, unit, machine.capacity_mw)
        yield from band.query(f"{kind}_fuel:{unit_id}", name, trial.fuel, field="trials")
