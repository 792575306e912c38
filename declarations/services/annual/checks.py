"""Checking a draft. It works on totals, so it is quick enough to follow every change. Lines wait for a new file."""

from collections.abc import Iterator, Sequence

from django.conf import settings

from casework.models import Version
from casework.services.findings import store_findings
from casework.services.queries import as_findings
from declarations.formats.notes import stored_notes
from declarations.models import UnitReport
from declarations.models.ledgers import file_prefix
from declarations.rules.annual import FACTOR_DIFFERS, Opinion, opinion_findings, unit_findings
from declarations.rules.ledger import Treatment
from declarations.rules.left_out import is_of_another_year
from declarations.rules.line_checks import DUPLICATE_DOCUMENT, LOOKS_CORRECTIVE, LOOKS_START_STOP
from declarations.rules.overlaps import months_missing
from declarations.rules.trial_balance import DIFFERS_FROM_TRIAL_BALANCE
from declarations.selectors.annual import files_of, has_several_files, pools_of
from declarations.selectors.books import books_of
from declarations.selectors.resemblance import report_queries
from declarations.services.annual.line_findings import check_lines
from declarations.services.annual.totals import add_up
from figures.editions import DEFAULT_EDITION
from figures.findings import Finding, Severity

_ON_LINES = {*Treatment, DUPLICATE_DOCUMENT, LOOKS_CORRECTIVE, LOOKS_START_STOP}
_FOLLOW_FROM_THE_YEAR = {FACTOR_DIFFERS, DIFFERS_FROM_TRIAL_BALANCE}


def check_draft(version: Version) -> None:
    add_up(version)
    if version.backing.line_findings is None:
        check_lines(version)
    found = sorted(_findings(version), key=lambda finding: list(Severity).index(finding.severity))
    if is_of_another_year(found):
        found = [finding for finding in found if finding.code not in _FOLLOW_FROM_THE_YEAR]
    version.findings.all().delete()
    store_findings(version.case, found, version)


def _findings(version: Version) -> Iterator[Finding]:
    units, backing = list(version.unit_reports.all()), version.backing
    for unit in units:
        yield from unit_findings(unit.declaration, settings.VEEDOR_LOW_CAPACITY_FACTOR)
    yield from as_findings(report_queries(units))
    article = (units[0].scope.edition if units else DEFAULT_EDITION).rules.requires_audit_firm.article
    yield from opinion_findings(Opinion(backing.opinion) if backing.opinion else None, article)
    if books := books_of(version, units):
        yield from books.findings(units[0].name if len(units) == 1 else "")
    yield from months_missing([unit.calculation for unit in units if unit.later_ledgers])
    for pool in pools_of(units).values():
        yield from pool.findings()
    yield from stored_notes(_notes(version, units))
    yield from map(Finding.from_stored, backing.line_findings or ())


def _notes(version: Version, units: Sequence[UnitReport]) -> Iterator[tuple[str, list[dict[str, object]]]]:
    for file in files_of(units):
        notes = file.findings if file.reader else [one for one in file.findings if one["code"] not in _ON_LINES]
        yield file.prefix if has_several_files(units) else "", notes
    for source in version.backing.sources.values():
        yield file_prefix(source["name"]) if "name" in source else "", source["findings"]
