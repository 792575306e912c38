"""Filing for an agent the annual report that it sent on paper."""

from collections import defaultdict
from collections.abc import Mapping
from datetime import date
from decimal import Decimal
from typing import Any

from django.core.files import File

from audits.services.submission import certify
from casework.models import Version
from casework.services.acts import Step
from casework.services.versions import draft_set_aside
from declarations.models import AnnualReport
from declarations.rules.annual import DeclaredFrom
from declarations.selectors.annual import filed_versions
from declarations.selectors.annual_content import documents_of, uploads_of
from declarations.services.annual import drafts
from declarations.services.annual.files import read_file
from declarations.services.paper import Typed, given, ledger_of_totals, read_transcribed
from figures.messages import Message
from portal.rehearsal import warn
from registry.models import Organisation


def enter_report(
    step: Step,
    declared: Typed,
    declared_from: Mapping[str, str],
    expenses: Typed,
    mwh: Typed,
    tables: File[Any] | None = None,
    audit_firm: Organisation | None = None,
    opinion: str = "",
    text: str = "",
) -> None:
    """What is not given stays as the last filed version had it. The scan stands for the report's documents."""
    report = step.case.annual_report
    _drop_untouched_draft(report)
    if last := filed_versions(step.case).last():
        warn(
            Message(
                "Whatever was left empty stays as version {number} had it, and so do its files.", number=last.number
            )
        )
    with draft_set_aside(step.case):
        draft = drafts.begin_draft(report)
        names = dict(draft.unit_reports.values_list("unit", "name"))
        for file in (tables, ledger_of_totals(expenses, names, date(report.year, 12, 31))):
            read_transcribed(step, read_file, file, version_id=draft.pk, part="", unit_id=None)
        with drafts.editing(report, None) as version:
            drafts.write_generation(version, _monthly(mwh))
            factors = {int(key): (value, DeclaredFrom(declared_from[key])) for key, value in given(declared).items()}
            drafts.write_factors(version, factors)
            _back(step, version, audit_firm, opinion)
        certify(step, text=text)
    if step.case.versions.filter(submitted_at=None).exists():
        drafts.begin_draft(report)


def _monthly(mwh: Typed) -> dict[int, dict[int, Decimal]]:
    monthly: dict[int, dict[int, Decimal]] = defaultdict(dict)
    for key, value in given(mwh).items():
        unit_id, month = map(int, key.split(":"))
        monthly[unit_id][month] = value
    return monthly


def _back(step: Step, version: Version, audit_firm: Organisation | None, opinion: str) -> None:
    backing = version.backing
    backing.audit_firm, backing.opinion = audit_firm or backing.audit_firm, opinion or backing.opinion
    for name in drafts.FILE_LABELS:
        setattr(backing, name, step.paper.scan if step.paper else None)
    backing.save()


def _drop_untouched_draft(report: AnnualReport) -> None:
    """Every report opens with one, which would otherwise stay as a correction that nobody began."""
    draft = report.case.versions.filter(submitted_at=None, previous=None).first()
    if draft and not (uploads_of(draft).exists() or documents_of(draft) or draft.maintenance_done.exists()):
        is_blank = all(unit.declared is None and not unit.generation for unit in draft.unit_reports.all())
        if is_blank:
            draft.delete()
