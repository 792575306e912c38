"""What a version of the annual report holds, and what it still lacks."""

from collections.abc import Iterator
from typing import Any

from django.db.models import QuerySet
from django.utils.text import slugify

from casework import chain
from casework.models import Document, Upload, Version
from declarations.formats.annual_form import FormPart, Work, form_workbook
from declarations.models import AnnualReport, Ledger, UnitReport
from declarations.rules.annual import DeclaredFrom, MaintenanceKind
from declarations.rules.ledger import amount_of
from declarations.selectors.annual import files_of, pools_of
from declarations.selectors.books import TRIAL_BALANCE_PART, books_of
from figures.editions import Edition
from figures.messages import Message

BACKING = "backing"
SHARING = "sharing"


def uploads_of(draft: Version) -> QuerySet[Upload]:
    uploads = Upload.objects.filter(document__case=draft.case_id, arguments__version_id=draft.pk)
    return uploads.select_related("document", "job").order_by("-pk")


def ledgers_of(version: Version) -> list[Ledger]:
    return list(files_of(version.unit_reports.all()).select_related("upload__document").defer("findings"))


def documents_of(version: Version) -> list[Document]:
    sources = Upload.objects.filter(pk__in=[source["upload"] for source in version.backing.sources.values()])
    uploads = [*(ledger.upload for ledger in ledgers_of(version)), *sources.select_related("document").order_by("pk")]
    return list(dict.fromkeys([*(upload.document for upload in uploads), *version.backing.files]))


def missing_from(version: Version, edition: Edition) -> Iterator[tuple[str, Message]]:
    """Yield what keeps the draft from being certified, each with the part that it belongs to."""
    units, backing = list(version.unit_reports.all()), version.backing
    if not units:
        yield FormPart.FACTORS, Message("No unit was in service in the year.")
    incurred = [unit for unit in units if unit.declared_from == DeclaredFrom.INCURRED]
    if names := [unit.name for unit in incurred if unit.ledger_id is None]:
        yield FormPart.LEDGER, Message("The ledger of {units} is missing.", units=names)
    yield from ((SHARING, pool.obstacle) for pool in pools_of(units).values() if pool.obstacle)
    if names := [unit.name for unit in units if not unit.generation]:
        yield FormPart.GENERATION, Message("The generation of {units} is missing.", units=names)
    if names := [unit.name for unit in units if unit.declared is None]:
        yield FormPart.FACTORS, Message("The declared factor of {units} is missing.", units=names)
    if edition.rules.requires_audit_firm:
        if not (backing.audit_firm and backing.audit_firm.is_recognised):
            yield BACKING, Message("A recognised audit firm must back the report.")
        if not (backing.opinion and backing.opinion_file):
            yield BACKING, Message("The audit firm's opinion is missing.")
    if not backing.fuel_audit_file:
        yield BACKING, Message("The audit of the fuel formula is missing.")
    if not backing.support_file and any(unit.declared_from == DeclaredFrom.EXPECTED for unit in units):
        yield BACKING, Message("Expected costs need a supporting document.")


def form_of(report: AnnualReport, version: Version) -> tuple[str, bytes]:
    """Give the name and content of the CND's form, filled in with what the version already declares."""
    units = {unit.unit_id: unit for unit in version.unit_reports.all()}
    works = [
        Work(units[one.unit_id].name, one.first_day, one.last_day, MaintenanceKind(one.kind), one.description)
        for one in version.maintenance_done.all()
    ]
    declared = [unit.declaration for unit in units.values()]
    name = slugify(f"{Message('Annual report')} {report.year} {report.agent.short_name}")
    return f"{name}.xlsx", form_workbook(report.agent.name, report.year, report.methodology, declared, works)


def content_of(version: Version) -> dict[str, Any]:
    """Gather all that is needed to compute the figures again from the original files."""
    backing = version.backing
    maintenance = version.maintenance_done.values("unit_id", "first_day", "last_day", "kind", "description")
    units = list(version.unit_reports.order_by("unit_id"))
    return {
        "units": list(map(_unit_content, units)),
        "ledgers": [
            {
                "id": ledger.pk,
                "document": ledger.upload.document.reference(),
                "options": ledger.read_with,
                "units": ledger.units,
            }
            | ({"reader": ledger.reader, "owners": ledger.owners} if ledger.reader else {})
            for ledger in ledgers_of(version)
        ],
        "sharing_key": backing.sharing_key,
        "trial_balance": _books_content(version, units),
        "maintenance": list(maintenance),
        "audit_firm": backing.audit_firm.name if backing.audit_firm else None,
        "opinion": backing.opinion,
    }


def fingerprint(version: Version) -> str:
    """Digest the draft, so that nobody certifies what they have not seen."""
    content = content_of(version) | {"files": [file.sha256 for file in version.backing.files]}
    return chain.digest_of(chain.as_json(content))


def _unit_content(unit: UnitReport) -> dict[str, Any]:
    given = ("unit_id", "name", "year", "edition", "technology", "ledger_id", "generation", "declared", "declared_from")
    calculation = unit.calculation
    return {
        **{name: getattr(unit, name) for name in (*given, "granted", "later_ledgers", "capacity_mw", "sharing_weight")},
        "shared": {key: amount_of(pool.parts[unit.name]) for key, pool in unit.pools.items()},
        **{name: getattr(calculation, name) for name in ("eligible", "excluded", "mwh", "factor", "by_account")},
        "accounts": list(unit.scope.accounts),
        "categories": sorted(unit.scope.categories),
    }


def _books_content(version: Version, units: list[UnitReport]) -> dict[str, Any] | None:
    if not (books := books_of(version, units)):
        return None
    return {
        "document": books.upload.document.reference(),
        "options": books.upload.options,
        "reader": version.backing.sources[TRIAL_BALANCE_PART]["reader"],
        "accounts": {tie.account: [tie.in_ledger, tie.in_books] for tie in books.ties},
    }
