"""Annual reports, their versions and their ledgers."""

from collections import Counter
from collections.abc import Collection, Iterable, Mapping
from datetime import date

from django.conf import settings
from django.db.models import Q, QuerySet, Value
from django.db.models.expressions import RawSQL
from django.http import Http404

from casework.models import Case, Version
from casework.procedure import WITHDRAWN
from casework.selectors import filings_for, versions_for
from declarations.formats.totals import pool_from_json
from declarations.formats.unit_names import UnitNames
from declarations.models.annual import AnnualReport, UnitReport
from declarations.models.ledgers import Ledger, LedgerLine
from declarations.rules.accounts import Category
from declarations.rules.deadlines import DispatchWeeks
from declarations.rules.ledger import Line
from declarations.rules.left_out import Locate
from declarations.rules.sharing import Pool
from declarations.rules.special_cases import Service, UnitYear
from figures.text import fold
from registry.history import as_they_stood, codes_of, fleet_of
from registry.models import Organisation, Unit, User
from registry.selectors import declaring_units


def dispatch_weeks() -> DispatchWeeks:
    return DispatchWeeks.named(settings.VEEDOR_WEEK_START, settings.VEEDOR_FIRST_WEEK)


def reports_for(viewer: User) -> QuerySet[AnnualReport]:
    return AnnualReport.objects.filter(case__in=filings_for(viewer)).select_related("case", "agent")


def standing_reports() -> QuerySet[AnnualReport]:
    """Of every agent, whoever asks: all but those that were opened by mistake."""
    return AnnualReport.objects.exclude(case__state=WITHDRAWN)


def filed_versions(case: Case) -> QuerySet[Version]:
    return case.versions.filter(series="", submitted_at__isnull=False)


def latest_filed(agent: Organisation, year: int) -> Version | None:
    """Return the last filed version, whose `unit_reports` give the figures, and `maintenance_done` the maintenance."""
    report = standing_reports().filter(agent=agent, year=year).exclude(received_at=None).first()
    return filed_versions(report.case).last() if report else None


def units_of_year(year: int) -> QuerySet[Unit]:
    return declaring_units(date(year, 1, 1), date(year, 12, 31))


def reporting_units(agent: Organisation, year: int) -> dict[str, Unit]:
    """Return the units as they last stood that year, by the name that files give each.

    That is its code, after its plant's name if two share a code, and before its last day if they share that too.
    """
    own = units_of_year(year).filter(plant__organisation=agent)
    units = as_they_stood(own, date(year, 12, 31), since=date(year, 1, 1))
    uses = Counter(fold(name) for unit in units for name in (unit.code, str(unit)))

    def name_of(unit: Unit) -> str:
        if uses[fold(str(unit))] > 1 and unit.retired_on:
            return f"{unit} {unit.retired_on}"
        return unit.code if uses[fold(unit.code)] == 1 else str(unit)

    return {name_of(unit): unit for unit in units}


def years_of(units: Collection[Unit], year: int) -> dict[int, UnitYear]:
    """Give each unit's days in service, with no generation. A group is as old as its oldest member."""
    fleet, years = fleet_of(Unit.objects.filter(plant__in={unit.plant_id for unit in units})), {}
    for unit in units:
        periods = fleet.periods(unit.pk, date(year, 1, 1), date(year, 12, 31))
        service = [Service(first, last, it.capacity_mw) for first, last, it in periods if it.group_id is None]
        members = fleet.members(unit.pk, service[0].first_day) if unit.is_group and service else []
        since = min(it.in_service_on for it in (fleet.units[unit.pk], *members))
        years[unit.pk] = UnitYear(year, since, service[-1].capacity_mw if service else unit.capacity_mw, {}, service)
    return years


def unit_names(units: Mapping[str, Unit], default: str | None = None, year: int | None = None) -> UnitNames:
    """Say how a file may write each of `reporting_units`: also by its plant, a member or another of its codes."""
    name_of = {unit.pk: name for name, unit in units.items()}
    neighbours = Unit.objects.filter(plant__in={unit.plant_id for unit in units.values()}).select_related("plant")
    fleet, codes = fleet_of(neighbours), codes_of(neighbours)
    days = (date(year, 1, 1), date(year, 12, 31)) if year else (date.min, date.max)
    ways = {
        (written, name_of[declarer])
        for unit in neighbours
        for declarer in ({unit.pk} & name_of.keys() or {it.unit.group_id or 0 for it in fleet.periods(unit.pk, *days)})
        if declarer in name_of
        for code in (unit.code, *codes[unit.pk])
        for written in (code, f"{unit.plant} {code}", unit.plant.name)
    }
    uses = Counter(fold(written) for written, _name in ways)
    aliases = {written: name for written, name in ways if uses[fold(written)] == 1}
    plants = {
        unit.plant.name: tuple(name for name, it in units.items() if it.plant_id == unit.plant_id)
        for unit in units.values()
    }
    return UnitNames(tuple(units), aliases, default, plants)


def has_several_files(units: Iterable[UnitReport]) -> bool:
    """Say whether a unit's ledger is made of several files, so that each cell must name its own."""
    return any(unit.later_ledgers for unit in units)


def files_of(units: Iterable[UnitReport]) -> QuerySet[Ledger]:
    """Return the files of the units' ledgers, in the order in which they were sent."""
    ids = {pk for unit in units for pk in unit.ledger_ids}
    return Ledger.objects.filter(pk__in=ids).order_by("upload__document_id", "pk")


def pools_of(units: Iterable[UnitReport]) -> dict[str, Pool]:
    """Give each pool of shared lines once, by its `owner_key`."""
    holders = {key: unit for unit in units for key in unit.shared}
    return {key: pool_from_json(unit.shared[key], unit.scope) for key, unit in sorted(holders.items())}


def lines_of(units: Iterable[UnitReport]) -> QuerySet[LedgerLine]:
    """Return the units' own lines, and those that they share, whole."""
    units = list(units)
    lines = LedgerLine.objects.filter(ledger__in={pk for unit in units for pk in unit.ledger_ids})
    borne = Q(unit__in=[unit.unit_id for unit in units]) | Q(
        shared_by__in={key for unit in units for key in unit.shared}
    )
    return lines.filter(borne).annotate(is_among_files=Value(has_several_files(units)))  # type: ignore[no-redef]


def among(rows: Iterable[int]) -> Q:
    """Select lines by their rows, which may be more than a query may have parameters."""
    return Q(row__in=RawSQL(",".join(f"{row:d}" for row in rows), ()))


def rule_lines(unit: UnitReport) -> list[Line]:
    """Return a unit's own lines as the rules take them."""
    return as_rule_lines(lines_of([unit]).filter(shared_by=""), unit.name)


def shared_rule_lines(unit: UnitReport, key: str) -> list[Line]:
    """Return the lines of one of a unit's pools, whole."""
    return as_rule_lines(lines_of([unit]).filter(shared_by=key), unit.pools[key].name)


def as_rule_lines(lines: QuerySet[LedgerLine], name: str, first_row: int = 0) -> list[Line]:
    rows = lines.values_list(
        "row", "day", "code", "account", "amount", "category", "description", "document", "supplier"
    )
    categories = {category.value: category for category in Category}
    return [
        Line(first_row + row, day, code, account, amount, categories[category], name, description, document, supplier)
        for row, day, code, account, amount, category, description, document, supplier in rows
    ]


def locator_of(unit: UnitReport) -> Locate:
    """Give what names the cell of any of a unit's rows. No two of its files have a row alike."""
    files = list(files_of([unit]).defer("findings", "totals"))

    def locate(row: int, key: str) -> str:
        file = max((file for file in files if file.offset < row), key=lambda file: file.offset)
        return (file.prefix if unit.later_ledgers else "") + file.cell(row, key)

    return locate


def visible_versions(case: Case, viewer: User) -> list[Version]:
    return list(versions_for(viewer).filter(case=case).select_related("case", "submitted_by").defer("content"))


def chosen_version(versions: list[Version], number: str = "") -> Version | None:
    """Return the version asked for. Otherwise the last one filed, or the draft if there is no other."""
    if not number:
        return ([None, *versions, *(version for version in versions if version.submitted_at)])[-1]
    for version in versions:
        if str(version.number) == number:
            return version
    raise Http404
