"""Units as they stood on a day."""

from collections import defaultdict
from collections.abc import Iterable
from datetime import date

from django.db.models import F, QuerySet

from figures.markets import Market
from registry.models import Unit, UnitAmendment
from registry.rules import AMENDED, DATED, Amendment, Fleet, UnitFacts


def registry_facts(units: QuerySet[Unit]) -> tuple[list[UnitFacts], list[Amendment]]:
    rows = units.order_by("pk").values(
        "id", "plant_id", "is_group", "registered_at", *AMENDED, agent_id=F("plant__organisation")
    )
    facts = []
    for row in map(dict, rows):
        at = row.pop("registered_at")
        facts.append(UnitFacts(**row, registered_on=Market.PANAMA.day_of(at) if at else date.min))
    amendments = UnitAmendment.objects.filter(unit__in=units.values("pk")) if facts else ()
    return facts, [amendment.rule for amendment in amendments]


def fleet_of(units: QuerySet[Unit] | Iterable[Unit]) -> Fleet:
    chosen = units if isinstance(units, QuerySet) else Unit.objects.filter(pk__in=[unit.pk for unit in units])
    return Fleet(*registry_facts(chosen))


def as_they_stood(units: Iterable[Unit], day: date, *, since: date | None = None) -> list[Unit]:
    """Give the units their code, capacity, fuel and group of a day. They are for reading, and must not be saved.

    With `since`, the day is each one's last in which it declared between the two. Without, its first from `day` on.
    """
    units = list(units)
    fleet = fleet_of(units)
    for unit in units:
        stints = fleet.stints(unit.pk, since, day) if since else fleet.stints(unit.pk, day)
        facts = fleet.on(unit.pk, (stints[-1].last_day if since else stints[0].first_day) if stints else day)
        for name in DATED:
            setattr(unit, name, getattr(facts, name))
    return units


def codes_of(units: QuerySet[Unit] | Iterable[Unit]) -> dict[int, set[str]]:
    """Give the other codes that each unit has had or will have."""
    codes: dict[int, set[str]] = defaultdict(set)
    for amendment in UnitAmendment.objects.filter(unit__in=units, attribute="code"):
        codes[amendment.unit_id] |= {str(amendment.before), str(amendment.after)}
    return codes
