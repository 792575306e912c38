"""Fuels, plants, units, joint groups and configurations."""

import re
from collections import defaultdict
from collections.abc import Iterator
from decimal import Decimal
from functools import cached_property
from typing import Any

from django.db.models import Model

from declarations.models import (
    FirstWeeklyFactor,
    FuelStock,
    ImportedAssociatedCost,
    ImportedMovement,
    OmFactor,
    PublishedCost,
    UnitReport,
)
from efficiency.models import Study
from figures import plausibility
from figures.calendars import ONE_DAY
from figures.markets import Market
from figures.messages import Message
from figures.technology import Technology
from figures.units import FuelUnit
from registry.history import codes_of
from registry.models import Configuration, Fuel, Organisation, Plant, Unit, UnitAmendment
from registry.selectors import is_referred_to, is_relied_on
from registry.services.plants import discard_unit
from registry.services.records import discard, keep
from sheets.values.cells import compact
from takeover.formats.choices import Answer
from takeover.formats.registry_sheets import CONFIGURATIONS, FUELS, UNITS
from takeover.formats.workbook import Line, RowError
from takeover.rules.comparing import differences
from takeover.services.parts.base import Item, years_ahead
from takeover.services.parts.names import configuration_name, of_unit, was_ever_in_service
from takeover.services.parts.registered import Registered

_BETWEEN_FUELS = re.compile(r"[;,/+\n]")
_DECISIVE = {"technology", "mw", "fuel", "in_service_on", "retired_on", "group", "is_group"}


class Fuels(Registered):
    form, main_column = FUELS, "unit"

    def identify(self, line: Line) -> Item:
        key = self.name_in(line, "name")
        return Item((key,), {"name": line["name"]}, row=self.names.fuels.get(key))

    def read(self, item: Item) -> dict[str, Any]:
        return item.lines[0].given("unit")

    def held(self) -> Iterator[Item]:
        for fuel in Fuel.objects.all():
            yield Item((compact(fuel.name),), {"name": fuel.name}, values={"unit": FuelUnit(fuel.measure)}, row=fuel)

    def obstacle(self, item: Item, held: Item | None) -> Message | None:
        if held and _measures_something(held.row):
            return Message("Figures on record state this fuel in {unit}.", unit=held.values["unit"].symbol)
        return None

    def store(self, item: Item, reason: str) -> Model:
        name = item.row.name if item.row else item.names["name"]
        return self.keep(item, item.row or Fuel(), reason, name=name, measure=item.values["unit"])


def _measures_something(fuel: Fuel) -> bool:
    """Say whether a price or a stock is stated in its unit. A curve and a start are not."""
    declared = FirstWeeklyFactor.objects.filter(unit__fuel=fuel)
    kept = (model.objects.filter(fuel=fuel) for model in (FuelStock, Study, ImportedAssociatedCost, ImportedMovement))
    return declared.exists() or any(rows.exists() for rows in kept)


class Units(Registered):
    form, main_column = UNITS, "code"
    columns_of = {"capacity_mw": "mw", "name": "plant"}

    def identify(self, line: Line) -> Item:
        agent, plant, code = self.names.agent(line), self.name_in(line, "plant"), self.name_in(line, "code")
        names = {"agent": agent.short_name, "plant": line["plant"], "code": line["code"]}
        stored = self._plants.get((agent.pk, plant))
        row = self.names.unit_coded(stored, code) if stored else None
        return Item((agent.pk, plant, code), names, {"agent": agent}, row=row)

    def in_order(self, items: list[Item]) -> list[Item]:
        self._groups: dict[tuple[object, ...], Decimal] = defaultdict(Decimal)
        for item in items:
            self._groups[*item.key[:2], compact(item.lines[0].get("group") or "")] += item.lines[0].get("mw") or 0
        self._in_the_file = {it.key for it in items}
        return sorted(items, key=lambda it: bool(it.lines[0].get("group")))

    def read(self, item: Item) -> dict[str, Any]:
        [line] = item.lines
        values: dict[str, Any] = {"fuel": self.names.fuel(line)}
        values |= line.given("technology", "mw", "in_service_on", "retired_on", "location", "is_group", "group")
        if line["retired_on"] and line["retired_on"] < line["in_service_on"]:
            raise line.error("retired_on", Message("It cannot be retired before it enters service."))
        if line.table.has("other_fuels"):
            values["other_fuels"] = sorted(self._other_fuels(line) - {values["fuel"]}, key=str)
        if item.key in self._groups and line["is_group"] is Answer.NO:
            raise line.error("is_group", Message("Other rows give this unit as their group."))
        return values | ({"is_group": Answer.YES} if item.key in self._groups else {})

    def held(self) -> Iterator[Item]:
        for unit in self.names.units.values():
            plant, since = unit.plant, max(unit.in_service_on, unit.continues_from or unit.in_service_on)
            values = {"technology": Technology(unit.technology), "mw": unit.capacity_mw, "fuel": unit.fuel}
            values |= {"in_service_on": since, "retired_on": unit.retired_on, "location": plant.location}
            values |= {"other_fuels": sorted(unit.other_fuels.all(), key=str), "group": unit.group and unit.group.code}
            values |= {"is_group": Answer.YES if unit.is_group else Answer.NO}
            names = {"agent": plant.organisation.short_name, "plant": plant.name, "code": unit.code}
            yield Item((plant.organisation_id, compact(plant.name), compact(unit.code)), names, {}, values, row=unit)

    def rows_of(self, held: Item) -> Iterator[dict[str, Any]]:
        if was_ever_in_service(held.row):
            yield held.names | held.values | {"other_fuels": "; ".join(map(str, held.values["other_fuels"]))}

    def obstacle(self, item: Item, held: Item | None) -> Message | None:
        if held is None:
            return self._code_taken(item)
        is_decisive = not item.values or _DECISIVE & differences(item.values, held.values, {}).keys()
        if is_decisive and held.row.pk in self._with_records:
            return Message(
                "Records made in Veedor rest on {unit}. Change it on its own page, with the day.", unit=held.row
            )
        if held.row.is_group and item.values.get("is_group") is not Answer.YES and held.row.members.exists():
            return Message("Other rows give this unit as their group.")
        return None

    def review(self, item: Item, held: Item | None) -> None:
        self.ask(item, "mw", plausibility.CAPACITY.query("", "", item.values["mw"]))
        if item.values["in_service_on"].year > self.today.year + 1:
            self.warn(item, "in_service_on", plausibility.IMPLAUSIBLE, years_ahead(item.values["in_service_on"]))
        if held is None and (members := self._groups.get(item.key)) and members != item.values["mw"]:
            message = Message("Its members' rows add up to {mw} MW.", mw=members)
            self.warn(item, "mw", "group_unlike_its_members", message)
        for other in self._namesakes[item.key[1:]] if held is None else ():
            if (other.plant.organisation_id, *item.key[1:]) not in self._in_the_file:
                message = Message(
                    "{agent} has a unit with this plant's name and this code. If it is the same, withdraw that row.",
                    agent=other.plant.organisation.short_name,
                )
                self.warn(item, "agent", "unit_of_another_agent", message)

    def store(self, item: Item, reason: str) -> Model:
        values, plant = item.values, self._plant(item, reason)
        # With no day of registration, it is as old as the market, and no addition to its plant.
        unit = item.row or Unit(plant=plant, registered_at=None if self.batch.is_retroactive else self.batch.at)
        if item.row and not was_ever_in_service(unit):
            values = values | {"retired_on": item.lines[0]["retired_on"]}
        fields = {key: values.get(key) for key in ("technology", "fuel", "in_service_on", "retired_on")}
        fields |= {"capacity_mw": values["mw"], "is_group": values.get("is_group") is Answer.YES}
        fields |= {"code": unit.code or item.names["code"], "group": self._group(item, plant)}
        self.keep(item, unit, reason, {"other_fuels": values.get("other_fuels") or ()}, **fields)
        self._codes[item.key[0], item.key[2]] = unit
        return unit

    def remove(self, held: Item) -> None:
        """Imported figures stay on record, so a unit that has any is left with no day in service."""
        unit = held.row
        if is_relied_on(unit):
            unit.retired_on = unit.in_service_on - ONE_DAY
            keep(unit, self.batch.actor)
            return
        plant = unit.plant
        discard_unit(unit, self.batch.actor)
        if not (plant.units.exists() or is_referred_to(plant)):
            discard(plant, self.batch.actor)
            self._plants.pop(held.key[:2], None)
        self._codes.pop((held.key[0], held.key[2]), None)

    def _code_taken(self, item: Item) -> Message | None:
        if other := self._codes.get((item.key[0], item.key[2])):
            return Message(
                "“{unit}”, of the same agent, has this code. An agent's accounts name a unit by its code alone, so "
                "give this one its own, such as “{code}”.",
                unit=other,
                code=f"{item.names['plant'].split()[-1]}-{item.names['code']}",
            )
        return None

    def _other_fuels(self, line: Line) -> set[Fuel]:
        text = line["other_fuels"]
        is_one = compact(text) in self.names.fuels
        names = [text] if is_one else text.split(";") if ";" in text else _BETWEEN_FUELS.split(text)
        return {self.names.fuel(line, "other_fuels", name.strip()) for name in names if name.strip()}

    def _plant(self, item: Item, reason: str) -> Plant:
        agent: Organisation = item.subject["agent"]
        plant = item.row.plant if item.row else self._plants.get(item.key[:2]) or Plant(organisation=agent)
        location = item.values.get("location") or plant.location
        if plant.pk is None or location != plant.location:
            self.keep(item, plant, reason, name=plant.name or item.names["plant"], location=location)
            self._plants[item.key[:2]] = plant
        return plant

    def _group(self, item: Item, plant: Plant) -> Unit | None:
        if not (code := item.values.get("group")):
            return None
        group = self._codes.get((item.key[0], compact(code)))
        if group is None and ("units", compact(code)) in self.context.refused:
            raise RowError
        if item.values.get("is_group") is Answer.YES:
            raise item.error("group", Message("A group cannot be a member of another."))
        if group is None or not group.is_group:
            raise item.error("group", Message("The group “{code}” needs a row of its own.", code=code))
        if (group.plant_id, group.technology) != (plant.pk, item.values["technology"]):
            raise item.error("group", Message("A group's members share its plant and its technology."))
        return group

    @cached_property
    def _plants(self) -> dict[tuple[object, ...], Plant]:
        plants = Plant.objects.filter(organisation__market=Market.PANAMA).select_related("organisation")
        return {(plant.organisation_id, compact(plant.name)): plant for plant in plants}

    @cached_property
    def _codes(self) -> dict[tuple[object, object], Unit]:
        """By agent, since its files name a unit by its code alone."""
        units, others = self.names.units.values(), codes_of(Unit.objects.all())
        former = {(it.plant.organisation_id, compact(code)): it for it in units for code in others.get(it.pk, ())}
        return former | {(it.plant.organisation_id, compact(it.code)): it for it in units if was_ever_in_service(it)}

    @cached_property
    def _namesakes(self) -> dict[tuple[object, ...], list[Unit]]:
        found: dict[tuple[object, ...], list[Unit]] = defaultdict(list)
        for unit in (it for it in self.names.units.values() if it.retired_on is None):
            found[compact(unit.plant.name), compact(unit.code)].append(unit)
        return found

    @cached_property
    def _with_records(self) -> set[int]:
        return units_with_records()


def units_with_records() -> set[int]:
    """Give the units on which something rests that was done in Veedor, with their groups' members."""
    rows = (
        UnitAmendment.objects.all(),
        PublishedCost.objects.all(),
        FirstWeeklyFactor.objects.all(),
        Study.objects.all(),
        OmFactor.objects.exclude(case=None),
        UnitReport.objects.exclude(version__submitted_at=None),
    )
    found = {pk for its in rows for pk in its.order_by().values_list("unit", flat=True).distinct()}
    others = Unit.objects.values_list("pk", "group", "predecessor")
    return found | {pk for pk, group, predecessor in others if predecessor or group in found}


class Configurations(Registered):
    form, main_column = CONFIGURATIONS, "mw"
    columns_of = {"capacity_mw": "mw", "name": "configuration"}

    def identify(self, line: Line) -> Item:
        self.name_in(line, "configuration")
        return self._item(self.names.unit(line), line["configuration"])

    def read(self, item: Item) -> dict[str, Any]:
        return item.lines[0].given("mw")

    def review(self, item: Item, held: Item | None) -> None:
        """It is no error, since a unit that was derated keeps its configurations."""
        if item.values["mw"] > (capacity := item.subject["unit"].capacity_mw):
            message = Message("It exceeds the unit's capacity, {mw} MW.", mw=capacity)
            self.warn(item, "mw", plausibility.IMPLAUSIBLE, message)

    def held(self) -> Iterator[Item]:
        for unit in filter(was_ever_in_service, self.names.units.values()):
            for row in unit.configurations.all():
                item = self._item(unit, row.name)
                item.values, item.row = {"mw": row.capacity_mw}, row
                yield item

    def obstacle(self, item: Item, held: Item | None) -> Message | None:
        if held and Study.objects.filter(configuration=held.row).exists():
            return Message("Records made in Veedor rest on {unit}. Change it on its own page.", unit=item.title)
        return None

    def store(self, item: Item, reason: str) -> Model:
        row = item.row or Configuration(unit=item.subject["unit"])
        return self.keep(item, row, reason, name=row.name or item.names["configuration"], capacity_mw=item.values["mw"])

    def _item(self, unit: Unit, name: str) -> Item:
        return Item((unit.pk, configuration_name(name)), of_unit(unit) | {"configuration": name}, {"unit": unit})
