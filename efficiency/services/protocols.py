"""The protocol: written by the agent, and validated or returned by the operator."""

from collections.abc import Sequence
from datetime import date
from typing import Any

from django.core.files import File

from casework.services.acts import Step
from efficiency.formats.filings import Content, Series
from efficiency.rules.protocols import ATTACHED_PARTS, Certified
from efficiency.selectors.contents import StudyFile, content_of
from efficiency.services.drafts import amend, attach, submit
from efficiency.services.letters import write_to_agent
from figures.messages import Message


def edit_protocol(
    step: Step, loads: Sequence[Content] | None = None, proposed_day: date | None = None, **parts: Any
) -> None:
    """Change the draft. `parts` holds a text or a file for each `ProtocolPart` that changes."""
    for part in ATTACHED_PARTS:
        attach(step, Series.PROTOCOL, part, parts.pop(part, None), part.label)
    draft = content_of(step.case, Series.PROTOCOL)
    texts = {**draft.get("texts", {}), **parts}
    planned = draft["loads"] if loads is None else loads
    amend(step.case, Series.PROTOCOL, texts=texts, loads=planned, proposed_day=proposed_day)


def add_certificate(
    step: Step, kind: str, identifier: str, issuer: str, valid_from: date, valid_to: date, document: File[Any]
) -> None:
    certificate = {"kind": kind, "identifier": identifier, "issuer": issuer}
    certificate_file = step.attach(document, Certified(kind).label).reference()
    added = {**certificate, "valid_from": valid_from, "valid_to": valid_to, "file": certificate_file}
    held = content_of(step.case, Series.PROTOCOL).get("certificates", [])
    amend(step.case, Series.PROTOCOL, certificates=[*held, added])
    step.summary = Message("Added: {kind} {identifier}", kind=Certified(kind), identifier=identifier)


def remove_certificate(step: Step, certificate: int) -> None:
    """Remove a certificate, which is known by the id of its file."""
    held = content_of(step.case, Series.PROTOCOL).get("certificates", [])
    amend(step.case, Series.PROTOCOL, certificates=[each for each in held if each["file"]["id"] != certificate])


def renew_certificate(step: Step, **certificate: Any) -> None:
    """File a certificate after validation, at once, as a new version of the protocol."""
    add_certificate(step, **certificate)
    submit(step, Series.PROTOCOL)


def file_protocol(step: Step) -> None:
    submit(step, Series.PROTOCOL)


def validate_protocol(step: Step, text: str = "") -> None:
    step.text = text
    file = StudyFile(step.case)
    subject, article = "Validación del protocolo de prueba de eficiencia", file.edition.rules.validation_article
    write_to_agent(step, "protocol_validated", subject, article, study=file.study, text=text)


def return_protocol(step: Step, text: str) -> None:
    step.text = text
    file = StudyFile(step.case)
    subject, article = "Devolución del protocolo de prueba de eficiencia", file.edition.rules.validation_article
    write_to_agent(step, "protocol_returned", subject, article, study=file.study, text=text)
