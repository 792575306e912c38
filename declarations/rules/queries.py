"""Which of an agent's values are implausible. A slip that explains several figures is asked about once."""

from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

from declarations.rules.annual import UnitDeclaration
from declarations.rules.start_stop import manoeuvre_costs
from declarations.rules.weekly import Declaration
from efficiency.rules.queries import heat_value_query
from figures import plausibility
from figures.messages import MONTHS, Message
from figures.plausibility import OM_FACTOR, Known, Query, the_last
from figures.units import FuelUnit

_HOURS_IN_A_MONTH, _HOURS_IN_A_YEAR = 31 * 24, 366 * 24


class Source(NamedTuple):
    """What a line of a weekly declaration describes."""

    name: str
    unit_id: int
    plant_id: int
    fuel_id: int
    capacity_mw: Decimal


def factor_query(unit_id: int, name: str, value: Decimal | None, *known: Known, field: str = "") -> list[Query]:
    return OM_FACTOR.query(f"factor:{unit_id}", name, value, *known, field=field)


def declared_query(unit_id: int, unit: UnitDeclaration, last: Decimal | None) -> list[Query]:
    known = (Known(Message("the recomputed one"), unit.supported), the_last(last))
    return factor_query(unit_id, unit.name, unit.declared, *known, field=f"declared.{unit_id}")


def generation_query(unit_id: int, unit: UnitDeclaration, last_year: Decimal | None) -> list[Query]:
    """Ask about the largest month or, once the year is whole, about its total against the last one reported."""
    monthly, capacity, key = unit.service.monthly_mwh, unit.service.capacity_mw, f"mwh:{unit_id}"
    if not any(monthly.values()):
        return []
    month = max(monthly, key=monthly.__getitem__)
    band, name = plausibility.generation(capacity, _HOURS_IN_A_MONTH), unit.name
    if not band.holds(monthly[month]):
        band = band.named(Message("Generation in {month}", month=MONTHS[month - 1]))
        return band.query(key, name, monthly[month], field=f"mwh.{unit_id}:{month}")
    year = None if unit.service.unknown_months else sum(monthly.values(), Decimal(0))
    return plausibility.generation(capacity, _HOURS_IN_A_YEAR).query(key, name, year, the_last(last_year))


def fuel_queries(
    stock: str, name: str, unit: FuelUnit, now: tuple[Decimal | None, Decimal | None], *known: tuple[Known, Known]
) -> list[Query]:
    """Ask about a price and a heat value. `stock` is the plant's id and the fuel's, and `known` has pairs alike."""
    (price, heat), prices, heats = now, [it[0] for it in known], [it[1] for it in known]
    return [
        *plausibility.fuel_price(unit, heat).query(f"price:{stock}:{unit}", name, price, *prices, field="fuel_price"),
        *heat_value_query(stock, name, unit, heat, *heats),
    ]


def associated_query(stock: str, name: str, unit: FuelUnit, cost: Decimal, heat: Decimal | None) -> list[Query]:
    band = plausibility.associated_cost(unit, heat)
    return band.query(f"associated:{stock}:{unit}", name, cost, field="associated_cost")


def line_queries(source: Source, line: Declaration, last: Declaration | None = None) -> list[Query]:
    """Ask about a line's own values. Its O&M factor is not one, since the CND decides that."""
    last = last if last and last.fuel_unit == line.fuel_unit else None
    found = list(_of_its_values(source, line, last))
    return found or list(_of_its_starts(source, line, last))


def _of_its_values(source: Source, line: Declaration, last: Declaration | None) -> Iterator[Query]:
    stock, name = f"{source.plant_id}-{source.fuel_id}", source.name
    if line.fuel_unit:
        known = [(the_last(last.fuel_price), the_last(last.heat_value))] if last else []
        yield from fuel_queries(stock, name, line.fuel_unit, (line.fuel_price, line.heat_value), *known)
        yield from associated_query(stock, name, line.fuel_unit, line.associated_cost, line.heat_value)
    band, before = plausibility.heat_rate(line.technology), the_last(_at_full_load(last) if last else None)
    yield from band.query(f"heat_rate:{source.unit_id}", name, _at_full_load(line), before)
    ageing, key = line.performance_factor or None, f"performance:{source.unit_id}"
    yield from plausibility.PERFORMANCE_FACTOR.query(key, name, ageing, field="performance_factor")


def _of_its_starts(source: Source, line: Declaration, last: Declaration | None) -> Iterator[Query]:
    before = manoeuvre_costs(last) if last else {}
    for kind, cost in manoeuvre_costs(line).items():
        # A combined cycle's start may earn more than it costs, and that has a finding of its own.
        if cost.value and cost.value > 0:
            band, known = plausibility.start_cost(kind.label, source.capacity_mw), before.get(kind)
            key = f"{kind}:{source.unit_id}"
            yield from band.query(key, source.name, cost.value, the_last(known.value if known else None))


def _at_full_load(line: Declaration) -> Decimal | None:
    loaded = [point for point in line.points if point.heat_rate]
    return max(loaded, key=lambda point: point.mw).heat_rate if loaded else None
