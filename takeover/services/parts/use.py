"""Hours run and major maintenance."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from functools import cached_property
from typing import Any

from casework.models import Origin
from efficiency.models import Curve, HoursReport, MajorMaintenance
from efficiency.rules.usage import Spell
from efficiency.selectors.standing import machines_of
from figures.calendars import ONE_DAY
from figures.messages import Message
from registry.models import Plant, Unit
from takeover.formats.figure_sheets import HOURS, MAINTENANCE
from takeover.formats.workbook import Line, RowError
from takeover.services.parts.base import Item, Part, entered
from takeover.services.parts.names import of_plant, of_unit, was_ever_in_service


class _Entries(Part):
    def remove(self, held: Item) -> None:
        held.row.voided_at, held.row.voided_by = self.batch.at, self.batch.actor
        held.row.save(update_fields=["voided_at", "voided_by"])
        self._touch(held)

    def _recorded(self, item: Item, origin: Origin) -> dict[str, Any]:
        self._touch(item)
        return {"origin": origin, "recorded_by": self.batch.actor, "recorded_at": self.batch.at, **item.subject}

    def _touch(self, item: Item) -> None:
        self.context.touched |= {
            unit.pk for unit in ([item.unit] if item.unit else self.names.units_of(item.subject["plant"]))
        }


class Hours(_Entries):
    form, main_column = HOURS, "hours"

    def identify(self, line: Line) -> Item:
        return self._item(self.names.unit(line), line["last_day"])

    def in_order(self, items: list[Item]) -> list[Item]:
        """What the file restates makes room first, so that two periods can trade days."""
        for item in items:
            self._spells[item.subject["unit"].pk].pop(item.subject["last_day"], None)
        return items

    def read(self, item: Item) -> dict[str, Any]:
        [line] = item.lines
        unit = item.subject["unit"]
        self.require_past(line, "last_day")
        if unit.group:
            raise line.error("unit", Message("The hours are those of its group, {group}.", group=unit.group.code))
        spell = Spell(line["first_day"] or self._after_its_test(line, unit), line["last_day"], line["hours"])
        if not spell.is_possible:
            message = Message(
                "{unit} cannot run {hours} hours from {first} to {last}.",
                unit=str(unit),
                hours=spell.hours,
                first=spell.first_day,
                last=spell.last_day,
            )
            raise line.error("hours", message)
        if other := next((it for it in self._spells[unit.pk].values() if it.overlaps(spell)), None):
            message = Message(
                "{unit} already has hours from {first} to {last}.",
                unit=str(unit),
                first=other.first_day,
                last=other.last_day,
            )
            raise line.error("last_day", message)
        self._spells[unit.pk][spell.last_day] = spell
        return line.given("hours", "reference") | {"first_day": spell.first_day}

    def held(self) -> Iterator[Item]:
        for row in HoursReport.objects.filter(voided_at=None).select_related("origin").order_by("unit", "last_day"):
            if was_ever_in_service(unit := self.names.units[row.unit_id]) and not unit.group:
                values = {
                    "first_day": row.first_day,
                    "hours": row.hours,
                    "reference": row.origin and row.origin.reference,
                }
                yield replace(self._item(unit, row.last_day), values=values, row=row, decided_in=entered(row))

    def write(self, item: Item, origin: Origin) -> None:
        values = {key: item.values[key] for key in ("first_day", "hours")}
        HoursReport.objects.create(**values, **self._recorded(item, origin))

    def _after_its_test(self, line: Line, unit: Unit) -> date:
        """Count from the last test before the hours end. Of several configurations, from that left longest."""
        own = (it for it in self._curves[unit.pk] if it.fuel_id == unit.fuel_id and it.counted_from < line["last_day"])
        if tests := {curve.configuration_id: curve.counted_from for curve in own}:
            return min(tests.values()) + ONE_DAY
        if ("curves", "") in self.context.refused:
            raise RowError
        raise line.error("first_day", Message("Give the first day: the unit has no curve whose test to count from."))

    def _item(self, unit: Unit, last_day: date) -> Item:
        return Item((unit.pk, last_day), of_unit(unit) | {"last_day": last_day}, {"unit": unit, "last_day": last_day})

    @cached_property
    def _curves(self) -> dict[int, list[Curve]]:
        curves = defaultdict(list)
        for curve in Curve.objects.filter(revocation=None).reverse().defer("points", "coefficients"):
            curves[curve.unit_id].append(curve)
        return curves

    @cached_property
    def _spells(self) -> dict[int, dict[date, Spell]]:
        spells: dict[int, dict[date, Spell]] = defaultdict(dict)
        for report in HoursReport.objects.filter(voided_at=None):
            spells[report.unit_id][report.last_day] = report.spell
        return spells


class Maintenance(_Entries):
    form, main_column, has_several_rows = MAINTENANCE, "finished_on", True
    labels = {"units": Message("Units overhauled")}

    def identify(self, line: Line) -> Item:
        return self._item(self.names.unit(line).plant if line["unit"] else self.names.plant(line), line["finished_on"])

    def read(self, item: Item) -> dict[str, Any]:
        plant, day = item.subject["plant"], item.subject["finished_on"]
        self.require_past(item.lines[0], "finished_on")
        machines, overhauled = set(machines_of(plant, day)), set[Unit]()
        for line in item.lines:
            unit = self.names.unit(line) if line["unit"] else None
            named = {it for it in machines if unit is None or unit.pk in (it.pk, it.group_id)}
            if not named:
                message = Message("{name} was not in service on {day}.", name=str(unit or plant), day=day)
                raise line.error("finished_on", message)
            overhauled |= named
        texts = [key for key in ("description", "reference") if item.lines[0].table.has(key)]
        values = {key: "; ".join(dict.fromkeys(filter(None, (line[key] for line in item.lines)))) for key in texts}
        return values | {"units": sorted(overhauled, key=str)}

    def held(self) -> Iterator[Item]:
        entries = MajorMaintenance.objects.filter(voided_at=None).select_related("plant__organisation", "origin")
        for row in entries.prefetch_related("units__plant").order_by("finished_on", "pk"):
            values = {"description": row.description, "reference": row.origin and row.origin.reference}
            item, units = self._item(row.plant, row.finished_on), {"units": sorted(row.units.all(), key=str)}
            yield replace(item, values=values | units, row=row, decided_in=entered(row))

    def rows_of(self, held: Item) -> Iterator[dict[str, Any]]:
        for unit in filter(was_ever_in_service, held.values["units"]):
            yield held.names | held.values | {"unit": unit.code}

    def write(self, item: Item, origin: Origin) -> None:
        machines = machines_of(item.subject["plant"], item.subject["finished_on"]).count()
        description = item.values.get("description") or ""
        entry = MajorMaintenance.objects.create(
            plant_units=machines, description=description, **self._recorded(item, origin)
        )
        entry.units.set(item.values["units"])

    def _item(self, plant: Plant, day: date) -> Item:
        return Item((plant.pk, day), of_plant(plant) | {"finished_on": day}, {"plant": plant, "finished_on": day})
