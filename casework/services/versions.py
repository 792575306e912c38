"""Drafts, and the frozen versions that they become."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from django.db import transaction

from casework import chain
from casework.models import Case, Document, Version
from casework.services.acts import Step
from casework.services.log import lock


@transaction.atomic
def draft_of(case: Case, series: str = "") -> Version:
    """The open draft. A new one starts with the content of the last version."""
    lock(case)
    last = case.versions.filter(series=series).last()
    if last and last.submitted_at is None:
        return last
    return Version.objects.create(
        case=case,
        series=series,
        number=last.number + 1 if last else 1,
        previous=last,
        content={key: value for key, value in last.content.items() if key not in ("documents", "paper")}
        if last
        else {},
    )


def submit_version(
    step: Step, content: Mapping[str, Any], documents: Iterable[Document] = (), series: str = ""
) -> Version:
    """Freeze the draft with this content. The act's event fixes its digest, and its audience gets the files."""
    version, documents = draft_of(step.case, series), list(documents)
    paper = {"paper": step.paper.as_fact()} if step.paper else {}
    content = {key: value for key, value in content.items() if key != "paper"} | paper
    version.content = chain.as_json({**content, "documents": [document.reference() for document in documents]})
    version.digest = chain.digest_of(version.content)
    version.submitted_at, version.submitted_by = step.at, step.actor
    version.save()
    Document.objects.filter(pk__in=[document.pk for document in documents]).update(audience=step.act.audience)
    step.documents += [document for document in documents if document not in step.documents]
    if earlier := step.facts.get("version"):
        step.facts.setdefault("other_versions", []).append(earlier)
    step.facts["version"] = {"series": series, "number": version.number, "digest": version.digest}
    return version


@contextmanager
def draft_set_aside(case: Case, series: str = "") -> Iterator[None]:
    """Let a version be filed past its party's own draft, which stays unseen and then follows the new version."""
    own = case.versions.filter(series=series, submitted_at=None).first()
    aside = Version.objects.filter(pk=own.pk if own else 0)
    aside.update(series=f"{series}:aside", previous=None)
    yield
    last = case.versions.filter(series=series).last()
    aside.update(series=series, number=last.number + 1 if last else 1, previous=last)
