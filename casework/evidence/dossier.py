"""A case's dossier: a ZIP file whose signed manifest lists the hash of every other member."""

import json
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import IO, Any
from zipfile import ZIP_DEFLATED, ZipFile

from casework import chain
from casework.evidence import signatures
from casework.evidence.certificates import Certificate, Identity
from casework.evidence.checks import Break, CaseRecord, breaks_in, version_place
from casework.evidence.recomputation import RECOMPUTATIONS, Comparison, Filing, WithheldError
from figures.messages import Message
from sheets import ReadError

FORMAT = 1
MANIFEST, SIGNATURE, CERTIFICATE = "manifest.json", "manifest.p7s", "certificate.pem"
LOG, VERSIONS, NOTICES, DOCUMENTS = "log.json", "versions.json", "notices.json", "documents.json"
_LARGEST_MEMBER = 512 * 2**20


class NotADossierError(Exception):
    """Raised with a `Message`."""


def as_file(value: Any) -> bytes:
    return json.dumps(chain.as_json(value), ensure_ascii=False, indent=1).encode()


def write_dossier(
    file: IO[bytes], about: Mapping[str, Any], members: Iterable[tuple[str, bytes]], identity: Identity
) -> None:
    with ZipFile(file, "w", ZIP_DEFLATED, compresslevel=1) as archive:
        hashes = {CERTIFICATE: chain.sha256(identity.certificate.pem)}
        archive.writestr(CERTIFICATE, identity.certificate.pem)
        for name, content in members:
            hashes[name] = chain.sha256(content)
            archive.writestr(name, content)
        manifest = as_file({"format": FORMAT, **about, "files": hashes})
        archive.writestr(MANIFEST, manifest)
        archive.writestr(SIGNATURE, signatures.sign_detached(manifest, identity))


@dataclass
class Verdict:
    case: Mapping[str, Any] = field(default_factory=dict)
    signers: dict[str, Certificate] = field(default_factory=dict)
    """By what they signed: the manifest, and each notice."""
    counts: dict[str, int] = field(default_factory=dict)
    comparisons: list[tuple[str, Comparison]] = field(default_factory=list)
    """Each with its version."""
    not_recomputed: list[tuple[str, Message]] = field(default_factory=list)
    breaks: list[Break] = field(default_factory=list)


def verify(archive: ZipFile) -> Verdict:
    """Check a dossier. Each step runs only if those before it passed, since it relies on what they checked."""
    if not {MANIFEST, SIGNATURE} <= set(archive.namelist()):
        raise NotADossierError(Message("It has no signed manifest."))
    signed = _read(archive, MANIFEST)
    signer = signatures.signer_of_detached(signed, _read(archive, SIGNATURE))
    if signer is None:
        return Verdict(breaks=[Break(MANIFEST, Message("Its signature does not match."))])
    manifest = json.loads(signed)
    if manifest["format"] != FORMAT:
        raise NotADossierError(Message("Its format is newer than this release of Veedor."))
    verdict = Verdict(manifest["case"], {MANIFEST: signer}, breaks=list(_member_breaks(archive, manifest["files"])))
    if not verdict.breaks:
        _Contents(archive, manifest, verdict).check()
    return verdict


def _read(archive: ZipFile, name: str) -> bytes:
    if archive.getinfo(name).file_size > _LARGEST_MEMBER:
        raise NotADossierError(Message("“{name}” is larger than any file of a case.", name=name))
    return archive.read(name)


def _member_breaks(archive: ZipFile, hashes: Mapping[str, str]) -> Iterator[Break]:
    awaited = {MANIFEST, SIGNATURE, *hashes}
    for name in (member.filename for member in archive.infolist() if not member.is_dir()):
        if name not in awaited:  # Or there twice, so that another program might show the other copy.
            yield Break(name, Message("The manifest does not list it."))
        elif name in hashes and chain.sha256(_read(archive, name)) != hashes[name]:
            yield Break(name, Message("It differs from what the manifest lists."))
        awaited.discard(name)
    yield from (Break(name, Message("The manifest lists it, but it is gone.")) for name in sorted(awaited))


class _Contents:
    def __init__(self, archive: ZipFile, manifest: Mapping[str, Any], verdict: Verdict) -> None:
        self.archive, self.hashes, self.verdict = archive, manifest["files"], verdict
        self.events, self.versions, self.notices, documents = (
            json.loads(_read(archive, name)) for name in (LOG, VERSIONS, NOTICES, DOCUMENTS)
        )
        self.paths = {document["id"]: document["path"] for document in documents}

    def check(self) -> None:
        verdict, case = self.verdict, self.verdict.case
        withheld = sum("content" not in event for event in self.events)
        verdict.counts = {"events": len(self.events), "withheld_events": withheld, "versions": len(self.versions)}
        verdict.counts |= {"notices": len(self.notices), "documents": len(self.paths)}
        statements = [notice["statement"] for notice in self.notices]
        files = {pk: self.hashes[path] for pk, path in self.paths.items()}
        record = CaseRecord(case["event_count"], case["chain_head"], self.events, self.versions, statements, files)
        verdict.breaks += breaks_in(record, is_whole=False)
        for notice in self.notices:
            if notice["document"] is not None:
                self._check_pdf(notice["statement"], self._file(notice["document"]))
        if not verdict.breaks:
            filings: list[Filing] = []
            for version in self.versions:
                filings.append(Filing(version["series"], version["number"], version["content"], self._file, filings[:]))
                self._recompute(filings[-1], version_place(version))

    def _file(self, pk: int) -> bytes:
        if pk not in self.paths:
            raise WithheldError(pk)
        return _read(self.archive, self.paths[pk])

    def _check_pdf(self, statement: Mapping[str, Any], pdf: bytes) -> None:
        place = f"notice {statement['number']}"
        if (signer := signatures.signer_of_pdf(pdf)) is None:
            self.verdict.breaks.append(Break(place, Message("Its signature does not match.")))
        elif signatures.statement_in(pdf) != statement:
            self.verdict.breaks.append(Break(place, Message("It differs from what its signed PDF states.")))
        else:
            self.verdict.signers[place] = signer

    def _recompute(self, filing: Filing, place: str) -> None:
        verdict, recompute = self.verdict, RECOMPUTATIONS.get((self.verdict.case["procedure"], filing.series))
        if recompute is None:
            verdict.not_recomputed.append((place, Message("No calculation is defined for this kind of version.")))
            return
        try:
            comparisons = list(recompute(filing))
        except WithheldError:
            verdict.not_recomputed.append((place, Message("What it rests on is not in this reader's dossier.")))
        except ReadError as error:
            verdict.breaks.append(Break(place, Message("Its original cannot be read: {cause}", cause=error)))
        else:
            if not comparisons:
                verdict.not_recomputed.append((place, Message("It has no figure that can be computed from a file.")))
            verdict.comparisons += [(place, comparison) for comparison in comparisons]
            verdict.breaks += [Break(place, _disagreement(one)) for one in comparisons if not one.agrees]


def _disagreement(comparison: Comparison) -> Message:
    return Message(
        "{name} was recorded as {recorded}, but the originals give {recomputed}.",
        name=comparison.name,
        recorded=chain.canonical(comparison.recorded)[:200],
        recomputed=chain.canonical(comparison.recomputed)[:200],
    )
