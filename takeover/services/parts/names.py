"""Finding in the registry what a row names, however it is spelt."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from difflib import get_close_matches
from functools import cached_property
from typing import Any

from casework.models import Origin
from figures.markets import Market
from figures.messages import Message
from registry.history import codes_of
from registry.models import Configuration, Fuel, Organisation, Plant, Unit
from registry.roles import Party
from sheets.values.cells import compact
from takeover.formats.workbook import Line, RowError

_MOST_SUGGESTED = 20


class Names:
    """The registry as it stands. Make another once it has changed."""

    def __init__(self, refused: Collection[tuple[str, str]] = ()) -> None:
        """`refused` has a sheet's key with a name whose own row was at fault, or "" if the whole sheet was."""
        self._refused, self._suggested = refused, 0

    @cached_property
    def organisations(self) -> dict[str, Organisation]:
        """By each name, a short name first."""
        rows = Organisation.objects.filter(market=Market.PANAMA).in_bulk()
        named = {compact(it.name): it for it in rows.values()} | {compact(it.short_name): it for it in rows.values()}
        return _as_imported("organisations", rows) | named

    @cached_property
    def fuels(self) -> dict[str, Fuel]:
        rows = Fuel.objects.in_bulk()
        return _as_imported("fuels", rows) | {compact(it.name): it for it in rows.values()}

    @cached_property
    def units(self) -> dict[int, Unit]:
        units = Unit.objects.filter(plant__organisation__market=Market.PANAMA).order_by("pk")
        related = units.select_related("plant__organisation", "fuel", "group")
        return {unit.pk: unit for unit in related.prefetch_related("other_fuels", "configurations")}

    def units_of(self, plant: Plant) -> list[Unit]:
        return self._by_plant[plant.pk]

    def organisation(self, line: Line, key: str) -> Organisation:
        if found := self.organisations.get(compact(line[key])):
            return found
        message = Message("No organisation is called “{name}”. The administrator imports them.", name=line[key])
        known = (name for it in self.organisations.values() for name in (it.short_name, it.name))
        raise self._unknown(line, key, "organisations", line[key], message, known)

    def agent(self, line: Line) -> Organisation:
        agent = self.organisation(line, "agent")
        if agent.kind != Party.AGENT:
            raise line.error("agent", Message("{name} is not an agent.", name=agent.name))
        return agent

    def fuel(self, line: Line, key: str = "fuel", name: str = "") -> Fuel:
        name = name or line[key]
        if found := self.fuels.get(compact(name)):
            return found
        message = Message("No fuel is called “{name}”.", name=name)
        raise self._unknown(line, key, "fuels", name, message, (it.name for it in self.fuels.values()))

    def plant(self, line: Line) -> Plant:
        return self._only(line, self._plants(line))

    def unit(self, line: Line) -> Unit:
        plants, code = self._plants(line), compact(line["unit"])
        found = {plant: unit for plant in plants if (unit := self._codes.get((plant.pk, code)))}
        if found:
            return found[self._only(line, list(found))]
        message = Message("{plant} has no unit “{code}”.", plant=plants[0].name, code=line["unit"])
        known = (unit.code for plant in plants for unit in self.units_of(plant))
        raise self._unknown(line, "unit", "units", line["unit"], message, known)

    def unit_coded(self, plant: Plant, code: str) -> Unit | None:
        return self._codes.get((plant.pk, compact(code)))

    def configuration(self, line: Line, unit: Unit) -> Configuration | None:
        if not (name := line["configuration"]):
            return None
        own = {configuration_name(it.name): it for it in unit.configurations.all()}
        if found := own.get(configuration_name(name)):
            return found
        message = Message("{unit} has no configuration “{name}”.", unit=str(unit), name=name)
        raise self._unknown(line, "configuration", "configurations", name, message, (it.name for it in own.values()))

    def fuel_of(self, line: Line, units: Collection[Unit], subject: object) -> Fuel:
        """Give the row's fuel, which one of these units must burn."""
        fuel = self.fuel(line)
        if not any(burns(unit, fuel) for unit in units):
            message = Message(
                "{name} does not burn {fuel}. If it does, add it under “Other fuels” in the sheet of units.",
                name=str(subject),
                fuel=fuel.name,
            )
            raise line.error("fuel", message)
        return fuel

    def _plants(self, line: Line) -> list[Plant]:
        agent = self.agent(line) if line["agent"] else None
        named = self._by_name.get(compact(line["plant"]), ())
        if plants := [plant for plant in named if agent in (None, plant.organisation)]:
            return plants
        message = Message("No plant is called “{name}”.", name=line["plant"])
        if agent:
            message = Message("{agent} has no plant “{name}”.", agent=agent.short_name, name=line["plant"])
        known = (its[0].name for its in self._by_name.values())
        raise self._unknown(line, "plant", "units", line["plant"], message, () if named else known)

    def _only(self, line: Line, plants: list[Plant]) -> Plant:
        if len(plants) > 1:
            message = Message(
                "Several agents have a plant of this name: {agents}. Say which in the column “Agent”.",
                agents=[plant.organisation.short_name for plant in plants],
            )
            raise line.error("plant", message)
        return plants[0]

    def _unknown(self, line: Line, key: str, sheet: str, name: str, message: Message, known: Iterable[str]) -> RowError:
        if (sheet, "") in self._refused or (sheet, compact(name)) in self._refused:
            return RowError()
        self._suggested += 1
        if self._suggested <= _MOST_SUGGESTED and (alike := get_close_matches(name, sorted(set(known)), 1, 0.75)):
            message = Message("{fault} Is it “{name}”?", fault=message, name=alike[0])
        return line.error(key, message)

    @cached_property
    def _by_plant(self) -> dict[int, list[Unit]]:
        by_plant = defaultdict(list)
        for unit in filter(was_ever_in_service, self.units.values()):
            by_plant[unit.plant_id].append(unit)
        return by_plant

    @cached_property
    def _by_name(self) -> dict[str, list[Plant]]:
        by_name = defaultdict(list)
        for plant in (units[0].plant for units in self._by_plant.values() if units):
            by_name[compact(plant.name)].append(plant)
        return by_name

    @cached_property
    def _codes(self) -> dict[tuple[int, str], Unit]:
        """Today's code wins over one that a unit had or will have."""
        units, others = list(filter(was_ever_in_service, self.units.values())), codes_of(Unit.objects.all())
        former = {(unit.plant_id, compact(code)): unit for unit in units for code in others.get(unit.pk, ())}
        return former | {(unit.plant_id, compact(unit.code)): unit for unit in units}


def was_ever_in_service(unit: Unit) -> bool:
    return unit.retired_on is None or unit.retired_on >= (unit.continues_from or unit.in_service_on)


def burns(unit: Unit, fuel: Fuel) -> bool:
    return fuel == unit.fuel or fuel in unit.other_fuels.all()


def configuration_name(name: str) -> str:
    return compact(name.replace("×", "x"))


def of_plant(plant: Plant) -> dict[str, Any]:
    return {"agent": plant.organisation.short_name, "plant": plant.name}


def of_unit(unit: Unit) -> dict[str, Any]:
    return of_plant(unit.plant) | {"unit": unit.code}


def _as_imported(sheet: str, rows: dict[int, Any]) -> dict[str, Any]:
    """Give rows by the names that files gave them, so that a file still reads after one is renamed in Veedor."""
    imported = Origin.objects.filter(sheet=sheet).values_list("key", "row_number")
    return {key: rows[pk] for key, pk in imported if pk in rows}
