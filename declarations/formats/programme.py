"""The maintenance programme as a table, and as its version stores it."""

from collections.abc import Iterable, Mapping
from dataclasses import asdict
from datetime import date
from typing import Any

from declarations.formats.annual_form import MAINTENANCE
from declarations.rules.annual import MaintenanceKind
from declarations.rules.programme import Work, work_faults
from figures.messages import Message
from sheets import Column, Kind, Layout, Table, refuse

PROGRAMME = Layout(
    Message("Maintenance programme"),
    (
        *(column for column in MAINTENANCE.columns if column.key != "description"),
        Column("component", Kind.TEXT, Message("Component"), ("equipo",)),
        Column("scope", Kind.TEXT, Message("Scope of the work"), ("alcance", "descripcion", "description")),
    ),
)


def read_programme(table: Table, year: int, units: Mapping[str, tuple[int, str]]) -> list[Work]:
    """Read the planned works. `units` gives the id and name of the unit that a cell names."""
    works = {
        row: Work(*units[unit], *rest)
        for row, unit, *rest in table.records("unit", "first_day", "last_day", "kind", "scope", "component")
    }
    problems = [table.problem(row, *fault) for row, work in works.items() for fault in work_faults(work, year)]
    refuse(table, problems)
    return list(works.values())


def works_json(works: Iterable[Work]) -> list[dict[str, Any]]:
    days = ("first_day", "last_day")
    in_order = sorted(works, key=lambda work: (work.first_day, work.unit))
    return [asdict(work) | {key: getattr(work, key).isoformat() for key in days} for work in in_order]


def stored_works(content: Mapping[str, Any]) -> list[Work]:
    return [
        Work(
            it["unit_id"],
            it["unit"],
            date.fromisoformat(it["first_day"]),
            date.fromisoformat(it["last_day"]),
            MaintenanceKind(it["kind"]),
            it["scope"],
            it["component"],
        )
        for it in content.get("works", ())
    ]
