"""Exporting all of a case that one viewer may see."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from tempfile import TemporaryFile
from typing import IO, Any

from django.db import transaction
from django.db.models import Q
from django.template.loader import render_to_string

from casework import selectors
from casework.audience import INTERNAL, audience_of
from casework.evidence.checks import versions_fixed_by
from casework.models import Case, Document, Event, Finding, Notice, Obligation, Version
from casework.services.log import record
from casework.services.receipts import note_opening
from casework.signing import identity_of
from figures.messages import Message
from portal.locale import localised
from registry.models import User

_FINDING_FIELDS = ("code", "severity", "article", "message", "cell", "subject", "amount", "state", "reason")
_TERM_FIELDS = ("code", "label", "article", "due_at", "state", "closed_at")


@dataclass(frozen=True)
class _Selection:
    log: list[Event]
    readable: list[Event]
    versions: list[Version]
    notices: list[Notice]
    documents: list[Document]
    findings: list[Finding]
    terms: list[Obligation]


def export_dossier(case: Case, viewer: User) -> IO[bytes]:
    """A temporary file, ready to read. The export is itself the last event in it."""
    from casework.evidence.dossier import write_dossier

    selection = _select(case, viewer)
    named = ("number", "procedure", "market", "title", "state", "event_count", "chain_head")
    about = {
        "case": {name: getattr(case, name) for name in named} | {"organisation": case.organisation.name},
        "exported_at": selection.log[-1].at,
        "exported_for": {"organisation": viewer.employer.name, "role": viewer.role},
    }
    file = TemporaryFile()  # noqa: SIM115 (the response closes it)
    with localised(case.workflow.market):
        write_dossier(file, about, _members(case, viewer, selection), identity_of(case.market))
    file.seek(0)
    return file


@transaction.atomic
def _select(case: Case, viewer: User) -> _Selection:
    """With the case locked, so that all the parts are of one instant."""
    notices = selectors.notices_for(viewer).filter(case=case).order_by("pk")
    for notice in notices:
        note_opening(notice, viewer)
    # An agent learns who took a copy of its own case, but never of another's.
    owner = [case.organisation.kind] if viewer.is_operator or viewer.organisation == case.organisation else []
    record(case, viewer, "dossier_exported", Message("Dossier exported"), audience=audience_of(INTERNAL, *owner))
    readable = list(selectors.events_for(viewer).filter(case=case))
    allowed = {(it.series, it.number): it for it in selectors.versions_for(viewer).filter(case=case)}
    filed = [(pin["series"], pin["number"]) for event in readable for pin in versions_fixed_by(event.data)]
    belongs = Q(case=case) | Q(pk__in=Notice.enclosures.through.objects.filter(notice__in=notices).values("document"))
    return _Selection(
        log=list(case.events.all()),
        readable=readable,
        versions=[allowed[key] for key in filed if key in allowed],
        notices=list(notices.all()),
        documents=list(selectors.documents_for(viewer).filter(belongs).select_related("owner").order_by("pk")),
        findings=list(selectors.findings_for(viewer).filter(case=case).select_related("version")),
        terms=list(selectors.obligations_for(viewer).filter(case=case)),
    )


def _members(case: Case, viewer: User, selection: _Selection) -> Iterator[tuple[str, bytes]]:
    from casework.evidence import dossier

    readable, pdfs = {event.pk for event in selection.readable}, {notice.document_id for notice in selection.notices}
    paths = {document: _path_of(document, document.pk in pdfs) for document in selection.documents}
    tables: dict[str, Any] = {
        dossier.LOG: [event.as_entry(with_content=event.pk in readable) for event in selection.log],
        dossier.VERSIONS: [_fields(it, "series", "number", "submitted_at", "content") for it in selection.versions],
        dossier.NOTICES: [{"statement": it.statement(), "document": it.document_id} for it in selection.notices],
        dossier.DOCUMENTS: [
            it.reference() | _fields(it, "label", "added_at") | {"owner": it.owner and it.owner.name, "path": path}
            for it, path in paths.items()
        ],
        "findings.json": [
            _fields(it, *_FINDING_FIELDS) | {"version": it.version and it.version.number} for it in selection.findings
        ],
        "terms.json": [_fields(it, *_TERM_FIELDS) for it in selection.terms],
    }
    context = {"case": case, "viewer": viewer, "selection": selection, "paths": paths}
    yield "index.html", render_to_string("casework/dossier_index.html", context).encode()
    yield from ((name, dossier.as_file(rows)) for name, rows in tables.items())
    yield from ((path, document.read()) for document, path in paths.items())


def _fields(row: object, *names: str) -> dict[str, Any]:
    return {name: getattr(row, name) for name in names}


def _path_of(document: Document, is_notice: bool) -> str:
    """Safe to unpack on any system."""
    name = re.sub(r"[^\w.()-]+", "_", document.name)[-60:].rstrip(".")
    return f"notices/{name}" if is_notice else f"documents/{document.pk}-{name}"
