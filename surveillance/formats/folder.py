"""A folder of XM's files, in it or in `YYYY-MM` subfolders, with the operator's lists beside them."""

import os
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from datetime import date
from functools import lru_cache, partial
from itertools import chain
from pathlib import Path
from typing import Any, TypeVar

from figures.calendars import WorkingDays
from figures.markets import Market
from figures.messages import Message
from sheets import Layout, Options, Problem, ReadError, Source, Table, read_table
from surveillance.formats import lists, registers
from surveillance.formats.archive import Archive, Opener, Supplements
from surveillance.formats.file_names import FileKind, FileName, folder_month, identify
from surveillance.formats.offers import offers_day
from surveillance.rules.fuel_reports import costs_from_reports
from surveillance.rules.inputs import Registry
from surveillance.rules.names import name_key
from surveillance.rules.versions import Version

TABLE_SUFFIXES = (".csv", ".tsv", ".xlsx", ".xlsm", ".xls", ".ods")

Read = TypeVar("Read")
_Listing = dict[tuple[FileKind, date], dict[Version, list[str]]]


def open_folder(folder: Path, around: date, options: Options) -> Archive:
    """Open a folder of XM's files. `around` gives a year to the files that are in no month's folder."""
    if not folder.is_dir():
        raise ReadError(str(folder), [Problem(Message("There is no such folder."))])

    def table(stem: str, read: Callable[[Source, Options], Read], default: Any, *also: Path) -> Read:
        path = _table_path(stem, folder, *also)
        return read(Source.from_path(path), options) if path else default

    def register(stem: str, layout: Layout, convert: Callable[[Table], Read], default: Read) -> Read:
        return table(stem, lambda source, options: convert(read_table(source, layout, options)), default)

    units: dict[str, str] = register("units", registers.UNITS, registers.units_in, {})
    resources: list[registers.ListedResource] = register("resources", registers.RESOURCES, registers.resources_in, [])
    controls: list[registers.ListedControl] = register("control", registers.CONTROLS, registers.controls_in, [])
    registry = Registry(
        {name_key(unit): resource for unit, resource in units.items()},
        {name_key(listed.facts.name): listed.facts for listed in resources},
        [listed.to_control(WorkingDays(Market.COLOMBIA)) for listed in controls],
        register("cro1", registers.CRO1, registers.cro1_in, {}),
    )
    reports = table("fuel_reports", lists.read_fuel_reports, [])
    supplements = Supplements(
        table("precio_bolsa", lists.read_spot_list, {}, folder / "lists"),
        costs_from_reports(reports, table("efficiency_curves", lists.read_curves, {})),
    )
    return Archive(FolderStore(folder, around, options), registry, supplements, options)


def _table_path(stem: str, *folders: Path) -> Path | None:
    names = {stem + suffix for suffix in TABLE_SUFFIXES}
    for folder in filter(Path.is_dir, folders):
        paths = sorted(path for path in folder.iterdir() if path.name.lower() in names)
        if len(paths) > 1:
            raise _rivals(str(paths[0]), str(paths[1]))
        if paths:
            return paths[0]
    return None


def _rivals(one: str, other: str) -> ReadError:
    return ReadError(one, [Problem(Message("{other} is the same input. Keep only one of them.", other=other))])


class FolderStore:
    """Only a few months' listings are held at a time, so ten years take no more memory than one."""

    def __init__(self, folder: Path, around: date, options: Options) -> None:
        self._folder = folder
        self._loose = _listing(folder, self._loose_days(around, options))
        self._subfolders: dict[date, set[str]] = defaultdict(set)
        for name in sorted(path.name for path in folder.iterdir() if folder_month(path.name) and path.is_dir()):
            for _, day in self._read_subfolder(name):
                self._subfolders[day.replace(day=1)].add(name)
        self._subfolder = lru_cache(maxsize=6)(self._read_subfolder)

    def versions(self, kind: FileKind, day: date) -> Mapping[Version, Opener]:
        filed: dict[Version, list[str]] = {}
        for name in self._subfolders.get(day.replace(day=1), ()):
            for version, paths in self._subfolder(name).get((kind, day), {}).items():
                filed[version] = filed.get(version, []) + paths
        return {version: partial(_open, paths) for version, paths in (self._loose.get((kind, day), {}) | filed).items()}

    def days(self, kind: FileKind, first: date, last: date) -> Iterator[date]:
        start = first.replace(day=1)
        names = {name for month, names in self._subfolders.items() if start <= month <= last for name in names}
        for listing in chain([self._loose], map(self._subfolder, sorted(names))):
            yield from (day for found, day in listing if found is kind and first <= day <= last)

    def _read_subfolder(self, name: str) -> _Listing:
        month = folder_month(name)
        return _listing(self._folder / name, lambda file: month and file.nearest_to(month))

    def _loose_days(self, around: date, options: Options) -> Callable[[FileName], date | None]:
        """Date loose files: an OFEI of the same day and month tells the year, since only OFEI has the date inside."""
        dated = {}
        for (kind, _), versions in _listing(self._folder, lambda file: file.latest_by(around)).items():
            if kind is FileKind.OFFERS:
                try:
                    day = offers_day(_open(versions[Version.UNKNOWN]), options)
                except ReadError:
                    continue  # It is reported if a test comes to need the file.
                dated[day.month, day.day] = day

        def day_of(file: FileName) -> date | None:
            if file.kind is FileKind.CHARGES or (file.month, file.day) == (around.month, around.day):
                return file.latest_by(around)
            return dated.get((file.month, file.day)) or file.latest_by(around)

        return day_of


def _listing(folder: Path, day_of: Callable[[FileName], date | None]) -> _Listing:
    listing: _Listing = {}
    with os.scandir(folder) as entries:
        for entry in entries:
            if (file := identify(entry.name)) and (day := day_of(file)):
                listing.setdefault((file.kind, day), {}).setdefault(file.version, []).append(entry.path)
    return listing


def _open(paths: list[str]) -> Source:
    first, *others = map(Source.from_path, sorted(paths))
    for other in others:
        if other.content != first.content:
            raise _rivals(first.name, other.name)
    return first
