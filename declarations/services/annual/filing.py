"""Freezing a draft as a filed version."""

from casework.models import Upload, Version
from casework.services.acts import Step
from casework.services.findings import store_findings
from casework.services.obligations import meet_on_receipt
from casework.services.queries import ask
from casework.services.versions import submit_version
from declarations.models import AnnualReport, Ledger
from declarations.rules.deadlines import late_filing
from declarations.selectors.annual_content import (
    content_of,
    documents_of,
    fingerprint,
    ledgers_of,
    missing_from,
    uploads_of,
)
from declarations.selectors.resemblance import report_queries
from declarations.services.annual.drafts import editing
from declarations.services.annual.opening import FILE_REPORT
from declarations.services.imported import note_entry
from figures.messages import Message
from portal.errors import RefusedError


def obstacle_to_filing(report: AnnualReport) -> Message | None:
    draft = report.case.versions.filter(submitted_at=None).first()
    if draft is None:
        return Message("Prepare a corrected version first.")
    missing = next(missing_from(draft, report.methodology), None)
    return missing[1] if missing else None


def file_version(step: Step, report: AnnualReport, seen: str = "") -> Version:
    """Freeze the draft. `seen` is the fingerprint of the draft that the person was shown."""
    with editing(report, None if step.paper else step.actor) as draft:
        ask(report_queries(list(draft.unit_reports.all())), step.actor, step.case)
    if obstacle := obstacle_to_filing(report):
        raise RefusedError(obstacle)
    # Someone who has seen the figures may file them even so: a stopped worker must not cost them the deadline.
    if not seen and uploads_of(draft).filter(state=Upload.State.READING).exists():
        raise RefusedError(Message("A file is still being read."))
    if seen and seen != fingerprint(draft):
        raise RefusedError(Message("The draft changed after you opened this page. Check it, then certify it again."))
    Ledger.objects.filter(pk__in=[ledger.pk for ledger in ledgers_of(draft)], is_filed=False).update(is_filed=True)
    version = submit_version(step, content_of(draft), documents_of(draft))
    if report.received_at is None:
        report.received_at = min(step.received_at, note_entry(report, step.at) or step.received_at)
        report.entered_at = step.at if step.paper else None
        report.save(update_fields=["received_at", "entered_at"])
        meet_on_receipt(step.case.obligations.filter(code=FILE_REPORT), step.received_at)
    store_findings(step.case, late_filing(report.year, report.received_at, report.methodology), version)
    step.facts["late"] = report.is_late
    return version
