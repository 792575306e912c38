"""Metered energy as it now stands."""

from collections import defaultdict
from collections.abc import Iterable
from datetime import date
from decimal import Decimal

from django.db.models import Exists, OuterRef, QuerySet

from audits.formats.meters import MeteredUnit
from audits.models import MeterReading
from registry.history import as_they_stood, codes_of, fleet_of
from registry.selectors import units_in_service


def standing_readings() -> QuerySet[MeterReading]:
    same = {name: OuterRef(name) for name in ("unit", "year", "month")}
    later = MeterReading.objects.filter(upload__gt=OuterRef("upload"), **same)
    return MeterReading.objects.filter(~Exists(later))


def metered_mwh(units: Iterable[int], year: int) -> dict[int, dict[int, Decimal]]:
    """By unit and month."""
    found: dict[int, dict[int, Decimal]] = defaultdict(dict)
    for unit, month, mwh in standing_readings().filter(unit__in=units, year=year).values_list("unit", "month", "mwh"):
        found[unit][month] = mwh
    return found


def metered_units(year: int) -> list[MeteredUnit]:
    """List the year's machines and groups. One that was sold keeps its name, so its agents' rows are one meter."""
    days = (date(year, 1, 1), date(year, 12, 31))
    units = units_in_service(*days).select_related("plant__organisation").order_by("pk")
    fleet, codes = fleet_of(units), codes_of(units)
    meters: dict[int, MeteredUnit] = {}
    for unit in as_they_stood(units, days[1], since=days[0]):
        periods, agent = fleet.periods(unit.pk, *days), unit.plant.organisation
        declarers = {(month, it.group_id or it.id) for a, b, it in periods for month in range(a.month, b.month + 1)}
        names, other_codes = (agent.name, agent.short_name), tuple(sorted(codes[unit.pk]))
        earlier = meters.get(unit.predecessor_id or 0)
        if earlier and earlier.name == str(unit):
            del meters[earlier.id]
            names, declarers = (*names, *earlier.agent_names), declarers | set(earlier.declarers)  # type: ignore[assignment]
        meters[unit.pk] = MeteredUnit(
            unit.pk, unit.group_id or unit.pk, unit.code, unit.plant.name, names, other_codes, tuple(sorted(declarers))
        )
    return list(meters.values())
