"""Tables of prices and fuel that cover many days, in CSV or a workbook."""

from collections import defaultdict
from collections.abc import Iterable
from datetime import date
from decimal import Decimal

from figures.messages import Message
from sheets import Column, Kind, Layout, Options, Source, negatives, read_table, refuse
from surveillance.rules.fuel_reports import Curve, FuelReport
from surveillance.rules.inputs import Series
from surveillance.rules.names import name_key
from surveillance.rules.parameters import HOURS

RESOURCE = Column("resource", Kind.TEXT, Message("Resource"), aliases=("recurso", "planta"))
_DATE = Column("date", Kind.DATE, Message("Date"), aliases=("fecha",))
_HOUR_KEYS = [f"Values_Hour{hour:02}" for hour in HOURS]

SPOT_LIST = Layout(
    Message("Spot prices"),
    (_DATE, *(Column(key, Kind.DECIMAL, Message.verbatim(key), blank=True) for key in _HOUR_KEYS)),
)
FUEL_REPORTS = Layout(
    Message("Daily fuel reports"),
    (
        _DATE,
        RESOURCE,
        Column("fuel", Kind.TEXT, Message("Fuel"), aliases=("combustible",)),
        Column("generation_kwh", Kind.DECIMAL, Message("Real generation (kWh)"), aliases=("generacion", "greal")),
        Column("reconciliation_kwh", Kind.DECIMAL, Message("Positive reconciliation (kWh)")),
        Column("mbtu", Kind.DECIMAL, Message("Fuel burnt (MBTU)"), aliases=("consumo",), blank=True),
        Column("supply_cost", Kind.DECIMAL, Message("Supply cost (COP/MBTU)"), aliases=("csc",), blank=True),
        Column("transport_cost", Kind.DECIMAL, Message("Transport cost (COP/MBTU)"), aliases=("ctc",), blank=True),
        Column("hours", Kind.DECIMAL, Message("Hours run"), aliases=("horas",), required=False),
    ),
)
CURVES = Layout(
    Message("Efficiency curves"),
    (
        RESOURCE,
        Column("mw", Kind.DECIMAL, Message.verbatim("MW")),
        Column("heat_rate", Kind.DECIMAL, Message("Efficiency (MBTU/MWh)"), aliases=("mbtu mwh",)),
    ),
)


def read_spot_list(source: Source, options: Options) -> dict[date, Series]:
    """Read a list of spot prices. A day with an empty hour is left out, and so counts as missing."""
    # The API writes a decimal point, so its 104.937 is never in doubt.
    as_published = source.content.startswith(b"Id,") and not options.decimal
    table = read_table(source, SPOT_LIST, Options(decimal="point") if as_published else options)
    problems = negatives(table, _HOUR_KEYS)
    prices: dict[date, Series] = {}
    for number, day, *values in table.records("date", *_HOUR_KEYS):
        series = Series(tuple(values), f"{source.name}, {table.cell(number, _HOUR_KEYS[0])}")
        if None not in values and prices.setdefault(day, series).values != series.values:
            problems.append(table.problem(number, "date", Message("{day} has two different rows.", day=day)))
    refuse(table, problems)
    return prices


def read_fuel_reports(source: Source, options: Options) -> list[FuelReport]:
    table = read_table(source, FUEL_REPORTS, options)
    keys = [column.key for column in FUEL_REPORTS.columns]
    problems = negatives(table, keys[3:])
    reports = []
    fuels: dict[tuple[date, str], list[FuelReport]] = defaultdict(list)
    for number, *values in table.records(*keys):
        report = FuelReport(*values, source=f"{source.name}, {table.cell(number, 'mbtu')}")  # type: ignore[misc]
        earlier = fuels[report.day, name_key(report.resource)]
        problems += [table.problem(number, key, message) for key, message in _faults(report, earlier)]
        earlier.append(report)
        reports.append(report)
    refuse(table, problems)
    return reports


def _faults(report: FuelReport, earlier: list[FuelReport]) -> Iterable[tuple[str, Message]]:
    if report.reconciliation_kwh > report.generation_kwh:
        yield "reconciliation_kwh", Message("Positive reconciliation cannot exceed real generation.")
    if any(name_key(other.fuel) == name_key(report.fuel) for other in earlier):
        yield "fuel", Message("This fuel is already reported for the resource and day.")
    if earlier and report.generation_kwh != earlier[0].generation_kwh:
        yield "generation_kwh", Message("Every fuel of a day must repeat the resource's whole generation.")
    if earlier and report.mbtu is None:
        yield "mbtu", Message("An alternate fuel needs its consumption.")


def read_curves(source: Source, options: Options) -> dict[str, Curve]:
    table = read_table(source, CURVES, options)
    problems = negatives(table, ("mw", "heat_rate"))
    curves: dict[str, dict[Decimal, Decimal]] = defaultdict(dict)
    for number, resource, megawatts, rate in table.records("resource", "mw", "heat_rate"):
        if curves[name_key(resource)].setdefault(megawatts, rate) != rate:
            problems.append(table.problem(number, "mw", Message("The curve has two points at this output.")))
    refuse(table, problems)
    return {resource: sorted(points.items()) for resource, points in curves.items()}
