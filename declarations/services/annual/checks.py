"""Checking a draft. It works on totals, so it is quick enough to follow every change."""

from collections.abc import Iterator

from django.conf import settings

from casework.models import Version
from casework.services.findings import store_findings
from declarations.models import Ledger
from declarations.rules.annual import Opinion, opinion_findings, unit_findings
from figures.editions import DEFAULT_EDITION
from figures.findings import Finding, Severity


def check_draft(version: Version) -> None:
    found = sorted(_findings(version), key=lambda finding: list(Severity).index(finding.severity))
    version.findings.all().delete()
    store_findings(version.case, found, version)


def _findings(version: Version) -> Iterator[Finding]:
    units, backing = list(version.unit_reports.all()), version.backing
    for unit in units:
        yield from unit_findings(unit.declaration, settings.VEEDOR_LOW_CAPACITY_FACTOR)
    article = (units[0].scope.edition if units else DEFAULT_EDITION).rules.requires_audit_firm.article
    yield from opinion_findings(Opinion(backing.opinion) if backing.opinion else None, article)
    ledgers = Ledger.objects.filter(pk__in=[unit.ledger_id for unit in units]).order_by("pk")
    for stored in (*(ledger.findings for ledger in ledgers), *(one["findings"] for one in backing.sources.values())):
        yield from map(Finding.from_stored, stored)
