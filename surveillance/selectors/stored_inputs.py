"""The stored files and registers, as the readers and rules want them."""

import re
from collections.abc import Iterable, Mapping
from datetime import date
from typing import Any

from django.db.models import Q, QuerySet

from sheets import Options
from surveillance.formats import lists
from surveillance.formats.archive import Archive, Opener, Supplements
from surveillance.formats.bundle import write_bundle
from surveillance.formats.file_names import LIST_KINDS, FileKind
from surveillance.formats.snapshot import sources_in
from surveillance.models import ControlDeclaration, Cro1, DayRun, InputFile, Resource, Unit
from surveillance.rules.fuel_reports import Curve, FuelReport, costs_from_reports
from surveillance.rules.inputs import Registry, ResourceFacts, Series
from surveillance.rules.names import name_key
from surveillance.rules.spot import spot_window
from surveillance.rules.thermal import cost_day
from surveillance.rules.versions import Version

_FILE_NUMBER = re.compile(r".* #(\d+)(, .*)?")


def current_files() -> QuerySet[InputFile]:
    return InputFile.objects.filter(replacement=None)


class DatabaseStore:
    def versions(self, kind: FileKind, day: date) -> Mapping[Version, Opener]:
        files = current_files().filter(kind=kind, day=day).select_related("document")
        return {Version(file.version): file.source for file in files}

    def days(self, kind: FileKind, first: date, last: date) -> Iterable[date]:
        return current_files().filter(kind=kind, day__range=(first, last)).values_list("day", flat=True)


def open_archive(first_day: date, last_day: date) -> Archive:
    begun = InputFile.objects.filter(day__lte=last_day)
    supplements = Supplements(
        _spot_lists(begun.filter(last_day__gte=min(spot_window(first_day)))),
        costs_from_reports(_reports(begun), _curves(InputFile.objects.all())),
    )
    return Archive(DatabaseStore(), stored_registry(), supplements, Options())


def stored_registry() -> Registry:
    return Registry(
        dict(Unit.objects.exclude(resource=None).values_list("key", "resource__name")),
        {
            one.key: ResourceFacts(one.name, one.code, one.is_thermal, one.fuel, one.is_centrally_dispatched)
            for one in Resource.objects.all()
        },
        [declaration.to_control() for declaration in ControlDeclaration.objects.order_by("pk")],
        dict(Cro1.objects.values_list("month", "value")),
    )


def files_behind(day: date, snapshot: Mapping[str, Any]) -> list[dict[str, Any]]:
    """List every file that a run's figures rest on. A stored file's source name ends in its number."""
    numbers = {int(found[1]) for source in sources_in(snapshot) if (found := _FILE_NUMBER.fullmatch(source))}
    cost_days = {row["day"] for row in snapshot["plant_costs"]}
    behind = Q(pk__in=numbers) | Q(kind=FileKind.OFFERS, day__in=cost_days, replacement=None)
    reports = InputFile.objects.filter(kind=FileKind.FUEL_REPORTS, day__lte=cost_day(day))
    if reports.filter(pk__in=numbers).exists():
        # A report may take its cost from any earlier one, and counts only on a day that has no TOTALDIA.
        days = {listed for file in reports for listed in file.listed_days if listed <= cost_day(day).isoformat()}
        behind |= Q(pk__in=reports) | Q(kind=FileKind.CURVES)
        behind |= Q(kind=FileKind.PLANT_COSTS, day__in=days, replacement=None)
    return [
        {"id": file.pk, "name": str(file), "kind": file.kind, "day": str(file.day), "sha256": file.document.sha256}
        for file in InputFile.objects.filter(behind).select_related("document")
    ]


def bundle_of(run: DayRun) -> bytes:
    files = InputFile.objects.filter(pk__in=[file["id"] for file in run.inputs["files"]])
    originals = [
        (f"{file.day:%Y-%m}/{file.document.name}", file.document.read())
        for file in files.exclude(kind__in=LIST_KINDS).select_related("document")
    ]
    return write_bundle(originals, run.inputs, _reports(files), _curves(files))


def _in_order(files: QuerySet[InputFile], kind: FileKind) -> QuerySet[InputFile]:
    """Order lists by arrival: where they overlap, the later one prevails."""
    return files.filter(kind=kind).select_related("document").order_by("pk")


def _spot_lists(files: QuerySet[InputFile]) -> dict[date, Series]:
    prices: dict[date, Series] = {}
    for file in _in_order(files, FileKind.SPOT_LIST):
        prices |= lists.read_spot_list(file.source(), file.reader_options())
    return prices


def _reports(files: QuerySet[InputFile]) -> list[FuelReport]:
    reports: dict[tuple[date, str], list[FuelReport]] = {}
    for file in _in_order(files, FileKind.FUEL_REPORTS):
        found: dict[tuple[date, str], list[FuelReport]] = {}
        for report in lists.read_fuel_reports(file.source(), file.reader_options()):
            found.setdefault((report.day, name_key(report.resource)), []).append(report)
        reports |= found
    return [report for fuels in reports.values() for report in fuels]


def _curves(files: QuerySet[InputFile]) -> dict[str, Curve]:
    curves: dict[str, Curve] = {}
    for file in _in_order(files, FileKind.CURVES):
        curves |= lists.read_curves(file.source(), file.reader_options())
    return curves
