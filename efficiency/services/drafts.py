"""Changing a case's draft, and filing it with its files and findings."""

from collections.abc import Iterable, Mapping
from typing import Any

from django.core.files import File

from casework import chain
from casework.models import Case, Document, Version
from casework.services.acts import Step
from casework.services.findings import store_findings
from casework.services.versions import draft_of, submit_version
from efficiency.formats.filings import Content, Series, file_ids
from efficiency.selectors.contents import content_of
from figures.findings import Finding
from figures.messages import Message


def amend(case: Case, series: Series, **changes: Any) -> Content:
    draft = draft_of(case, series)
    draft.content = chain.as_json({**draft.content, **changes})
    draft.save(update_fields=["content"])
    return draft.content


def attach(step: Step, series: Series, purpose: str, file: File[Any] | None, label: Message) -> None:
    """Put a file in the draft. With no file, the draft keeps the one that it has."""
    if file:
        files = content_of(step.case, series).get("files", {})
        amend(step.case, series, files={**files, purpose: step.attach(file, label).reference()})


def submit(
    step: Step, series: Series, findings: Iterable[Finding] = (), changes: Mapping[str, Any] | None = None
) -> Version:
    content = {**content_of(step.case, series), **(changes or {})}
    documents = Document.objects.filter(pk__in=list(file_ids(content))).order_by("pk")
    version = submit_version(step, content, documents, series)
    store_findings(step.case, findings, version)
    return version
