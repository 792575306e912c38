"""Gathering one day's inputs from a store of XM's files, whether a folder or the database."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from functools import lru_cache
from typing import Protocol

from figures.calendars import ONE_DAY
from figures.messages import Message
from sheets import Options, Source
from surveillance.formats import settlement
from surveillance.formats.demand import read_demand
from surveillance.formats.file_names import FileKind, monday_of
from surveillance.formats.offers import read_fuels, read_offers
from surveillance.rules.inputs import (
    DayCosts,
    DayInputs,
    EnergyCharges,
    FuelCost,
    MissingInputError,
    Offers,
    Registry,
    Series,
)
from surveillance.rules.names import name_key
from surveillance.rules.spot import spot_window
from surveillance.rules.thermal import cost_day
from surveillance.rules.versions import Version, by_preference, latest

Opener = Callable[[], Source]


class FileStore(Protocol):
    def versions(self, kind: FileKind, day: date) -> Mapping[Version, Opener]:
        """Give a file's versions at hand. A weekly or monthly file goes by its first day."""

    def days(self, kind: FileKind, first: date, last: date) -> Iterable[date]:
        """List the days of the range that have such a file."""


@dataclass(frozen=True)
class Supplements:
    """What stands in for settlement files that are absent."""

    spot: Mapping[date, Series] = field(default_factory=dict)
    costs: Mapping[date, DayCosts] = field(default_factory=dict)


class Archive:
    """Asked for days in order, it reads each file once and its memory does not grow."""

    def __init__(self, shelf: FileStore, registry: Registry, supplements: Supplements, options: Options) -> None:
        self._store = shelf
        self._registry = registry
        self._supplements = supplements
        self._options = options
        self._key_of_code = {name_key(facts.code): key for key, facts in registry.resources.items() if facts.code}
        self._last_costs: dict[str, FuelCost] = {}
        self._costs_until = date.min
        self._fuels: dict[date, dict[str, str]] = {}
        self._week = lru_cache(maxsize=1)(self._read_week)
        self._spot = lru_cache(maxsize=16)(self._read_spot)
        self._charges = lru_cache(maxsize=2)(self._read_charges)

    def inputs(self, day: date) -> DayInputs:
        """Gather a day's inputs. No offers or demand raise `MissingInputError`, and a faulty file `ReadError`."""
        self._require_offers_and_demand(day)
        offers = self._read_offers(day)
        spot = {price_day: self._spot(price_day) for price_day in spot_window(day)}
        months = {day.replace(day=1) for day, prices in spot.items() if any(version.is_monthly for version in prices)}
        system_files = self._store.versions(FileKind.SYSTEM_COSTS, cost_day(day))
        system_costs = {
            version: settlement.read_system_costs(system_files[version](), self._options)
            for version in by_preference(Version.TX1, system_files)[:1]
        }
        recent = self._day_costs(cost_day(day), lambda present: by_preference(Version.TX1, present)[0])
        earlier = self._costs_before(cost_day(day))
        self._forget_fuels(day)
        return DayInputs(
            offers,
            self._week(monday_of(day))[day.weekday()],
            self._registry,
            spot,
            {month: self._charges(month) for month in months},
            system_costs,
            recent and replace(recent, costs=self._with_main_fuels(recent.costs)),
            earlier,
        )

    def _require_offers_and_demand(self, day: date) -> None:
        absent = []
        if not self._store.versions(FileKind.OFFERS, day):
            absent.append(f"OFEI{day:%m%d}.txt")
        if not self._store.versions(FileKind.DEMAND, monday_of(day)):
            absent.append(f"PRONSIN{monday_of(day):%m%d}.txt")
        if absent:
            raise MissingInputError(Message("{day} cannot be tested without {files}.", day=day, files=absent))

    def _read_offers(self, day: date) -> Offers:
        offers = read_offers(self._store.versions(FileKind.OFFERS, day)[Version.UNKNOWN](), self._options, day)
        self._fuels[day] = {name_key(declared.resource): declared.fuel for declared in offers.fuels}
        return offers

    def _read_week(self, monday: date) -> list[Series]:
        return read_demand(self._store.versions(FileKind.DEMAND, monday)[Version.UNKNOWN](), self._options)

    def _read_spot(self, day: date) -> dict[Version, Series]:
        files = self._store.versions(FileKind.SPOT, day)
        prices = {version: settlement.read_spot(opener(), self._options) for version, opener in files.items()}
        if day in self._supplements.spot:
            prices[Version.UNKNOWN] = self._supplements.spot[day]
        return prices

    def _read_charges(self, month: date) -> dict[Version, EnergyCharges]:
        files = self._store.versions(FileKind.CHARGES, month).items()
        return {version: settlement.read_charges(opener(), self._options, month)[1] for version, opener in files}

    def _day_costs(self, day: date, choose: Callable[[Iterable[Version]], Version]) -> DayCosts | None:
        files = self._store.versions(FileKind.PLANT_COSTS, day)
        if not files:
            return self._supplements.costs.get(day)
        version = choose(files)
        return settlement.read_plant_costs(files[version](), self._options, day, version)

    def _costs_before(self, day: date) -> dict[str, FuelCost]:
        """Find earlier costs, going on from the last day asked for, so that a range costs no more than its files."""
        if day < self._costs_until:
            self._last_costs, self._costs_until = {}, date.min
        first, last = self._costs_until, day - ONE_DAY
        reported = (one for one in self._supplements.costs if first <= one <= last)
        found: dict[str, FuelCost] = {}
        for one in sorted({*self._store.days(FileKind.PLANT_COSTS, first, last), *reported}):
            if costs := self._day_costs(one, latest):
                found |= {key: cost for key, cost in costs.costs.items() if cost.csc or cost.gap}
        self._last_costs, self._costs_until = self._last_costs | self._with_main_fuels(found), day
        return self._last_costs

    def _with_main_fuels(self, costs: Mapping[str, FuelCost]) -> dict[str, FuelCost]:
        """Give each cost the fuel declared in that day's OFEI, where that is at hand, since TOTALDIA names none."""
        return {
            key: cost if cost.main_fuel else replace(cost, main_fuel=self._fuel_on(cost.day, key))
            for key, cost in costs.items()
        }

    def _fuel_on(self, day: date, key: str) -> str:
        if day not in self._fuels and (files := self._store.versions(FileKind.OFFERS, day)):
            self._fuels[day] = read_fuels(files[Version.UNKNOWN](), self._options, day)
        fuels = self._fuels.get(day, {})
        return fuels.get(key) or fuels.get(self._key_of_code.get(key, ""), "")

    def _forget_fuels(self, day: date) -> None:
        self._fuels = {known: fuels for known, fuels in self._fuels.items() if cost_day(day) <= known <= day}
