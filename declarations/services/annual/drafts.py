"""A report's draft: starting it, keeping it in step with the registry, and what the agent types into it."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from decimal import Decimal
from typing import Any

from django.core.files import File
from django.db import transaction

from casework.audience import AGENT_ONLY
from casework.models import Version
from casework.services.documents import store_file
from casework.services.log import lock
from casework.services.queries import ask
from casework.services.versions import draft_of
from declarations.formats.annual_form import FormPart
from declarations.models import AnnualReport, Backing, Ledger, LedgerLine, MaintenanceDone, UnitReport
from declarations.rules.annual import DeclaredFrom
from declarations.rules.sharing import Key
from declarations.selectors.annual import reporting_units, years_of
from declarations.selectors.books import TRIAL_BALANCE_PART
from declarations.selectors.resemblance import report_queries
from declarations.selectors.special_cases import granted_factor
from declarations.services.annual.checks import check_draft
from declarations.services.annual.totals import add_up
from figures.messages import Message
from figures.numbers import plain
from portal.errors import ForbiddenError, RefusedError
from registry.models import User

FILE_LABELS = {
    "opinion_file": Message("The audit firm's opinion"),
    "fuel_audit_file": Message("Audit of the fuel formula"),
    "support_file": Message("Support for the expected costs"),
}


def accepts_versions(report: AnnualReport) -> bool:
    return report.case.state in report.case.workflow.act("certify").sources


@contextmanager
def editing(report: AnnualReport, actor: User | None) -> Iterator[Version]:
    """Yield the draft with the case locked, and check it again afterwards. No `actor` means a worker."""
    if actor and actor.organisation_id != report.agent_id:
        raise ForbiddenError(Message("Only the agent may change its draft."))
    with transaction.atomic():
        lock(report.case)
        if not accepts_versions(report):
            raise RefusedError(Message("The report cannot be changed in the state “{state}”.", state=report.case.stage))
        version = _draft(report)
        yield version
        check_draft(version)


def begin_draft(report: AnnualReport, actor: User | None = None) -> Version:
    """Start a draft from the last version, or bring the open one up to date."""
    with editing(report, actor) as version:
        return version


@transaction.atomic
def discard_draft(report: AnnualReport, actor: User) -> None:
    with editing(report, actor) as version:
        if version.previous_id is None:
            raise RefusedError(Message("Only the draft of a correction can be discarded."))
        drop_ledgers(version, {pk for unit in version.unit_reports.all() for pk in unit.ledger_ids})
    version.delete()


def set_generation(report: AnnualReport, actor: User, monthly: Mapping[int, Mapping[int, Decimal]]) -> None:
    """Set the MWh, given by the unit's id and then by month."""
    with editing(report, actor) as version:
        write_generation(version, monthly)
        forget_source(version, FormPart.GENERATION)
        ask(report_queries(list(version.unit_reports.all()), factors=False), actor, report.case, AGENT_ONLY)


def write_generation(version: Version, monthly: Mapping[int, Mapping[int, Decimal]]) -> None:
    for unit_id, months in monthly.items():
        stored = {str(month): plain(mwh) for month, mwh in sorted(months.items())}
        version.unit_reports.filter(unit=unit_id).update(generation=stored)


def set_factors(report: AnnualReport, actor: User, factors: Mapping[int, tuple[Decimal | None, DeclaredFrom]]) -> None:
    with editing(report, actor) as version:
        write_factors(version, factors)
        forget_source(version, FormPart.FACTORS)
        ask(report_queries(list(version.unit_reports.all()), generation=False), actor, report.case, AGENT_ONLY)


def write_factors(version: Version, factors: Mapping[int, tuple[Decimal | None, DeclaredFrom]]) -> None:
    for unit_id, (declared, declared_from) in factors.items():
        version.unit_reports.filter(unit=unit_id).update(declared=declared, declared_from=declared_from)


def set_sharing(report: AnnualReport, actor: User, key: Key, weights: Mapping[int, Decimal | None]) -> None:
    """Declare the key that splits shared lines. `weights`, by the unit's id, are its hours or its percentage."""
    with editing(report, actor) as version:
        version.backing.sharing_key = key.value
        version.backing.save()
        for unit in version.unit_reports.all():
            unit.sharing_weight = weights.get(unit.unit_id) if key.is_typed else None
            unit.save(update_fields=["sharing_weight"])


def remove_ledger(report: AnnualReport, actor: User, ledger_id: int) -> None:
    with editing(report, actor) as version:
        if any(ledger_id in unit.ledger_ids for unit in version.unit_reports.all()):
            drop_ledgers(version, {ledger_id})


def remove_trial_balance(report: AnnualReport, actor: User) -> None:
    with editing(report, actor) as version:
        forget_source(version, TRIAL_BALANCE_PART)


def add_maintenance(report: AnnualReport, actor: User, **fields: Any) -> None:
    with editing(report, actor) as version:
        MaintenanceDone.objects.get_or_create(version=version, **fields)


def remove_maintenance(report: AnnualReport, actor: User, maintenance_id: int) -> None:
    with editing(report, actor) as version:
        version.maintenance_done.filter(pk=maintenance_id).delete()


def set_backing(report: AnnualReport, actor: User, **fields: Any) -> None:
    """Set the audit firm and the documents. A file that is not given keeps the one already there."""
    with editing(report, actor) as version:
        for name, value in fields.items():
            if isinstance(value, File):
                value = store_file(value, FILE_LABELS[name], actor, case=report.case, audience=AGENT_ONLY)
            if value or name not in FILE_LABELS:
                setattr(version.backing, name, value)
        version.backing.save()


def forget_source(version: Version, part: str) -> None:
    """Drop what a file's reading found, which no longer describes a table that was typed over."""
    version.backing.sources.pop(part, None)
    version.backing.save()


def drop_ledgers(version: Version, ledger_ids: set[int | None]) -> None:
    """Take whole files out of a version, and delete the lines of any that was never filed."""
    if not (dropped := ledger_ids - {None}):
        return
    for unit in version.unit_reports.all():
        kept = unit.with_files([pk for pk in unit.ledger_ids if pk not in dropped])
        version.unit_reports.filter(pk=unit.pk).update(**kept)
    add_up(version)
    version.backing.line_findings = None
    version.backing.save()
    unfiled = list(Ledger.objects.filter(pk__in=dropped, is_filed=False))
    LedgerLine.objects.filter(ledger__in=unfiled).delete()
    Ledger.objects.filter(pk__in=[ledger.pk for ledger in unfiled]).delete()


def _draft(report: AnnualReport) -> Version:
    version = draft_of(report.case)
    if not Backing.objects.filter(version=version).exists():
        _start(version)
    _follow_registry(report, version)
    return version


def _start(version: Version) -> None:
    if version.previous is None:
        Backing.objects.create(version=version)
        return
    previous = version.previous
    rows: list[Backing | UnitReport | MaintenanceDone] = [Backing.objects.get(version=previous)]
    rows += [*previous.unit_reports.all(), *previous.maintenance_done.all()]
    for row in rows:
        row.pk = None
        row.version = version
        row.save(force_insert=True)


def _follow_registry(report: AnnualReport, version: Version) -> None:
    units = {unit.pk: (name, unit) for name, unit in reporting_units(report.agent, report.year).items()}
    # Lines were sorted and treated by the unit as it was, so a change to it calls for the file again.
    outdated = [
        row
        for row in version.unit_reports.all()
        if row.unit_id not in units or row.technology != units[row.unit_id][1].technology
    ]
    drop_ledgers(version, {pk for row in outdated for pk in row.ledger_ids})
    version.unit_reports.exclude(unit__in=units).delete()
    version.maintenance_done.exclude(unit__in=units).delete()
    years = years_of([unit for _name, unit in units.values()], report.year)
    for name, unit in units.values():
        facts = {
            "technology": unit.technology,
            "capacity_mw": unit.capacity_mw,
            "in_service_on": years[unit.pk].in_service_on,
            "days_in_service": [list(map(str, days)) for days in years[unit.pk].service],
            "name": name,
            "year": report.year,
            "edition": report.edition,
            "granted": granted_factor(unit, report.year),
        }
        UnitReport.objects.update_or_create(version=version, unit=unit, defaults=facts)
