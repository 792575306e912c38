"""Everything that follows from what an agent files: load points, candidate curves and findings."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal

from efficiency.rules.bases import Basis
from efficiency.rules.curve_checks import check_candidate, check_points
from efficiency.rules.curves import LoadPoint
from efficiency.rules.fitting import Fit, fit_curve
from efficiency.rules.loads import Load, check_load_levels, check_required_loads
from efficiency.rules.protocols import Certificate, lapsed_certificates
from efficiency.rules.reading_checks import check_readings
from efficiency.rules.readings import PointRun, Reading, SetAside, point_runs
from figures.editions import Edition
from figures.findings import Finding, Severity
from figures.messages import Message
from figures.technology import Technology


@dataclass(frozen=True)
class Machine:
    technology: Technology
    capacity_mw: Decimal
    edition: Edition


@dataclass(frozen=True)
class Measurements:
    tested_on: date
    heat_value: Decimal | None
    has_laboratory_report: bool
    readings: Sequence[Reading]
    set_aside: SetAside


@dataclass(frozen=True)
class Assessment:
    runs: Sequence[PointRun]
    """Empty where the points come from documents."""
    points: Sequence[tuple[Load, LoadPoint]]
    """In order of load."""
    fit: Fit
    findings: Sequence[Finding]

    @property
    def errors(self) -> list[Finding]:
        return [finding for finding in self.findings if finding.severity is Severity.ERROR]


NOTHING_FILED = Assessment((), (), fit_curve(()), ())


def assess_test(
    measured: Measurements, certificates: Sequence[Certificate], scheduled: tuple[date, date], machine: Machine
) -> Assessment:
    edition, day = machine.edition, measured.tested_on
    findings = [
        *_laboratory(measured, edition),
        *lapsed_certificates(certificates, day, day, Severity.ERROR, edition),
        *_off_schedule(day, scheduled, edition),
    ]
    if measured.heat_value is None:
        return replace(NOTHING_FILED, findings=findings)
    runs = point_runs(measured.readings, measured.heat_value, measured.set_aside)
    findings += check_readings(runs, machine.capacity_mw, edition)
    findings += check_required_loads([run.load for run in runs], machine.technology, edition)
    points = [(run.load, point) for run in runs if (point := run.load_point)]
    return _fitted(runs, points, findings, machine)


def assess_points(points: Sequence[tuple[Load, LoadPoint]], basis: Basis, machine: Machine) -> Assessment:
    missing = check_required_loads([load for load, _ in points], machine.technology, machine.edition)
    if basis is Basis.EARLIER_TEST:  # It was approved as it stood, perhaps under the other edition.
        missing = [replace(finding, severity=Severity.WARNING) for finding in missing]
    return _fitted((), points, missing, machine)


def _fitted(
    runs: Sequence[PointRun], points: Sequence[tuple[Load, LoadPoint]], findings: list[Finding], machine: Machine
) -> Assessment:
    fit = fit_curve([point for _, point in points])
    findings += check_load_levels(points, machine.capacity_mw, machine.technology, machine.edition)
    findings += check_points(fit.points, machine.edition)
    findings += check_candidate(fit, fit.proposed, machine.edition)
    return Assessment(runs, sorted(points, key=lambda pair: pair[1].mw), fit, findings)


def _laboratory(measured: Measurements, edition: Edition) -> Iterator[Finding]:
    article = edition.rules.laboratory_article
    if measured.heat_value is None:
        yield Finding("heat_value_missing", Severity.ERROR, article, Message("The laboratory's heat value is missing."))
    if not measured.has_laboratory_report:
        message = Message("The laboratory's analysis of the fuel is not attached.")
        yield Finding("laboratory_report_missing", Severity.ERROR, article, message)


def _off_schedule(day: date, scheduled: tuple[date, date], edition: Edition) -> Iterator[Finding]:
    if not scheduled[0] <= day <= scheduled[1]:
        message = Message("The test was run on {day}, which is not a day that the CND scheduled.", day=day)
        yield Finding("off_schedule", Severity.WARNING, edition.rules.coordination_article, message)
