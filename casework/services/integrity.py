"""Checking the whole record against its own hashes, on request and every night."""

import json
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from pathlib import Path
from tempfile import NamedTemporaryFile

from django.conf import settings
from django.contrib.sessions.backends.db import SessionStore
from django.db import transaction
from django.template.loader import render_to_string

from casework import chain
from casework.evidence.checks import Break, CaseRecord, breaks_in, files_fixed_by
from casework.models import Case, Document, Import, Job, Notice
from casework.services.imports import breaks_in_import
from casework.services.jobs import Run, job
from casework.services.log import lock
from casework.services.outbox import queue_mail
from casework.services.sweeps import sweep
from figures.messages import Message
from registry.selectors import administrators

NIGHT_BEGINS = timedelta(hours=6)
"""After midnight UTC: 01:00 in Panama and Colombia, 03:00 in Argentina."""
Seal = dict[str, tuple[int, str]]
"""The length and last hash of each case's log. Kept outside the database, it shows a log that was rewritten whole."""


class BrokenRecordError(Exception):
    pass


@dataclass
class Inspection:
    cases: int = 0
    events: int = 0
    files: int = 0
    breaks: list[Break] = field(default_factory=list)
    seal: Seal = field(default_factory=dict)
    imports: int = 0


def inspect_record(seal: Seal) -> Inspection:
    inspection, unseen = Inspection(seal=dict(seal)), set(seal)
    for pk in list(Case.objects.order_by("pk").values_list("pk", flat=True)):
        case = Case(pk=pk)
        record = _record_of(case)
        found = breaks_in(record, is_whole=True) or list(_rewriting(case, record, seal))
        if not found:
            inspection.seal[case.number] = (record.event_count, record.chain_head)
        unseen.discard(case.number)
        inspection.breaks += [Break(broken.place, broken.message, case.number) for broken in found]
        inspection.cases += 1
        inspection.events += len(record.events)
    for batch in Import.objects.select_related("document").order_by("pk"):
        _inspect_import(batch, inspection)
        unseen.discard(batch.number)
    inspection.breaks += [Break("case", Message("It was here at the last check."), number) for number in sorted(unseen)]
    for document in Document.objects.select_related("case").order_by("pk").iterator():
        inspection.files += 1
        if fault := _fault_of(document):
            inspection.breaks.append(Break(f"document {document.pk}", fault, str(document.case or "")))
    return inspection


def _inspect_import(batch: Import, inspection: Inspection) -> None:
    found, sealed = list(breaks_in_import(batch)), (1, batch.digest)
    if not found and inspection.seal.setdefault(batch.number, sealed) != sealed:
        found = [Break("import", Message("It is not the one that the last check saw."), batch.number)]
    inspection.breaks += found
    inspection.imports += 1


@transaction.atomic
def _record_of(case: Case) -> CaseRecord:
    lock(case)  # Or an act under way would look like a break.
    versions = case.versions.exclude(submitted_at=None).values("series", "number", "content")
    statements = [notice.statement() for notice in case.notices.order_by("pk")]
    events, hashes = [event.as_entry() for event in case.events.all()], dict[int, str]()
    record = CaseRecord(case.event_count, case.chain_head, events, [*map(dict, versions)], statements, hashes)
    hashes.update(Document.objects.filter(pk__in=dict(files_fixed_by(record))).values_list("pk", "sha256"))
    return record


def _rewriting(case: Case, record: CaseRecord, seal: Seal) -> Iterator[Break]:
    """What shows a log that agrees with itself, but not with the signed letters or with the last check."""
    from casework.evidence.signatures import statement_in

    statements = {statement["number"]: statement for statement in record.statements}
    for notice in Notice.objects.filter(case=case, number__in=statements).exclude(document=None).order_by("pk"):
        pdf = notice.document
        if pdf and not _fault_of(pdf) and statement_in(pdf.read()) != statements[notice.number]:
            yield Break(f"notice {notice.number}", Message("It differs from what its signed PDF states."))
    count, head = seal.get(case.number, (0, ""))
    if count and record.hashes[count - 1 : count] != [head]:
        yield Break(f"event {count}", Message("The log up to here is not the one that the last check saw."))


def _fault_of(document: Document) -> Message | None:
    try:
        content = document.read()
    except FileNotFoundError:
        return Message("The stored file is missing: {path}", path=document.file.name)
    if chain.sha256(content) != document.sha256:
        return Message("The stored file was altered or replaced: {path}", path=document.file.name)
    return None


def last_seal() -> Seal:
    path: Path = settings.VEEDOR_SEAL_FILE
    stored = json.loads(path.read_bytes()) if path.exists() else {}
    return {number: (count, head) for number, (count, head) in stored.items()}


def keep_seal(seal: Seal) -> None:
    path: Path = settings.VEEDOR_SEAL_FILE
    with NamedTemporaryFile("w", dir=path.parent, prefix=".", delete=False) as draft:
        json.dump(seal, draft)
    Path(draft.name).replace(path)


@sweep
def queue_nightly_check(now: datetime) -> None:
    night = (now - NIGHT_BEGINS).date()
    if Case.objects.filter(opened_at__date__lt=night).exists() or Import.objects.filter(at__date__lt=night).exists():
        nightly_check.enqueue(key=f"verify-record:{night}")


@job("casework.verify_record", Message("Checking the record"), queue="bulk", attempts=1)
def nightly_check(run: Run) -> None:
    if Job.objects.filter(kind=run.job.kind, pk__gt=run.job.pk).exists():
        return  # After downtime, the latest night's check covers those before it.
    SessionStore.clear_expired()
    inspection = inspect_record(last_seal())
    keep_seal(inspection.seal)
    if inspection.breaks:
        addresses = administrators().values_list("email", flat=True)
        body = render_to_string("casework/mail/broken_record.txt", {"breaks": inspection.breaks})
        queue_mail(addresses, "Veedor: el registro no superó su verificación", body)
        raise BrokenRecordError(f"{len(inspection.breaks)} found. The first: {inspection.breaks[0]}")
