"""A dossier's readings, curve and performance factor, computed again."""

from collections.abc import Iterator
from decimal import Decimal

from casework import chain
from casework.evidence.recomputation import Comparison, Filing, WithheldError, recomputes
from efficiency.formats import filings
from efficiency.formats.filings import Content, Series
from efficiency.formats.readings import readings_from, readings_layout
from efficiency.rules.curves import LoadPoint
from efficiency.rules.fitting import fit_curve
from efficiency.rules.performance import performance_factor
from efficiency.rules.readings import Reading, point_runs
from efficiency.states import CURVE_DATA, EFFICIENCY_TEST, PERFORMANCE_FACTOR
from figures.units import FuelUnit
from sheets import Options, read_table


@recomputes(EFFICIENCY_TEST, Series.RESULTS)
def readings(filing: Filing) -> Iterator[Comparison]:
    """Read the workbook again, for the readings that still cite its cells. 0.1.0 did not record how it was read."""
    workbook = filing.content.get("files", {}).get("workbook", {})
    if "options" in workbook:
        layout, options = readings_layout(FuelUnit(workbook["fuel_unit"])), Options.from_json(workbook["options"])
        found = readings_from(read_table(filing.source(workbook), layout, options)).readings
        by_cell = {reading.fuel_cell: _meters(reading) for reading in found}
        if cited := [reading for reading in filings.measurements_of(filing.content).readings if reading.fuel_cell]:
            yield Comparison("readings", [*map(_meters, cited)], [by_cell.get(one.fuel_cell) for one in cited])


@recomputes(EFFICIENCY_TEST, Series.PROPOSAL)
@recomputes(CURVE_DATA, Series.PROPOSAL)
def curve(filing: Filing) -> Iterator[Comparison]:
    """Fit the curve again, at its degree, to the results that it cites."""
    results, proposal = filing.latest(Series.RESULTS).content, filing.content
    fitted = fit_curve(_load_points(results)).of_degree(proposal["degree"])
    yield Comparison("results", proposal["results"], chain.digest_of(results))
    yield Comparison("coefficients", proposal["coefficients"], fitted.polynomial and fitted.polynomial.coefficients)
    yield Comparison("standard_error", proposal["standard_error"], fitted.standard_error)


@recomputes(PERFORMANCE_FACTOR, Series.FACTOR)
def factor(filing: Filing) -> Iterator[Comparison]:
    """Work the factor out again from its periods and its curve. 0.1.0 left the curve in its own case."""
    if "coefficients" not in filing.content:
        raise WithheldError("coefficients")
    figure = performance_factor(filings.runs_of(filing.content), filings.polynomial_of(filing.content), "")
    yield Comparison("factor", filing.content["figure"]["value"], figure.value)


def _meters(reading: Reading) -> tuple[int, int, Decimal, Decimal]:
    return reading.point, reading.minute, reading.fuel_meter.normalize(), reading.energy_meter.normalize()


def _load_points(results: Content) -> list[LoadPoint]:
    if results.get("points"):
        return [point for _load, point in filings.points_of(results)]
    measured = filings.measurements_of(results)
    runs = point_runs(measured.readings, Decimal(results["heat_value"]), measured.set_aside)
    return [run.load_point for run in runs if run.load_point]
