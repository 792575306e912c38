"""What a test protocol must contain before the CND can validate it."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from datetime import date

from efficiency.rules.loads import Load, check_required_loads
from figures.editions import Edition
from figures.findings import Finding, Severity
from figures.messages import LabelledEnum, Message
from figures.technology import Technology


class ProtocolPart(LabelledEnum):
    SCOPE = "scope", Message("Scope and responsibilities")
    DESCRIPTION = "description", Message("Description of the test")
    PERIODS = "periods", Message("Measurement periods and intervals")
    SCHEMATICS = "schematics", Message("Schematics of the measuring points")
    RECORDING_FORM = "recording_form", Message("Recording form")
    STANDARDS = "standards", Message("International standards that the protocol rests on")
    STANDARDS_COPY = "standards_copy", Message("Copy of the standards")
    LABORATORY = "laboratory", Message("Laboratory")
    START_TEST = "start_test", Message("Start test protocol")
    STOP_TEST = "stop_test", Message("Stop test protocol")


ATTACHED_PARTS = (ProtocolPart.SCHEMATICS, ProtocolPart.RECORDING_FORM, ProtocolPart.STANDARDS_COPY)


class Certified(LabelledEnum):
    ENERGY_METER = "energy_meter", Message("Energy meter certificate")
    FUEL_METER = "fuel_meter", Message("Fuel meter certificate")
    LABORATORY = "laboratory_credentials", Message("Laboratory's credentials")


def _required_by(edition: Edition) -> dict[ProtocolPart | Certified, str]:
    """Give the article that asks for each item, or "" where none does."""
    rules = edition.rules
    described = (
        ProtocolPart.SCOPE,
        ProtocolPart.DESCRIPTION,
        ProtocolPart.PERIODS,
        ProtocolPart.SCHEMATICS,
        ProtocolPart.RECORDING_FORM,
    )
    return {
        **dict.fromkeys(described, rules.protocol_article),
        **dict.fromkeys((ProtocolPart.STANDARDS, ProtocolPart.STANDARDS_COPY), rules.standards_article),
        ProtocolPart.LABORATORY: rules.laboratory_article,
        ProtocolPart.START_TEST: rules.start_test_article if rules.requires_start_test else "",
        ProtocolPart.STOP_TEST: rules.stop_test_article if rules.requires_stop_test else "",
        **dict.fromkeys((Certified.ENERGY_METER, Certified.FUEL_METER), rules.certificates_article),
        Certified.LABORATORY: rules.laboratory_article,
    }


@dataclass(frozen=True)
class Certificate:
    kind: Certified
    identifier: str
    """The meter's serial number, or the accreditation's number. A renewal repeats it."""
    valid_from: date
    valid_to: date


@dataclass(frozen=True)
class Protocol:
    parts: Collection[ProtocolPart]
    certificates: Sequence[Certificate]
    loads: Sequence[Load]


def missing_from(protocol: Protocol, technology: Technology, edition: Edition) -> list[Finding]:
    present = {*protocol.parts, *(certificate.kind for certificate in protocol.certificates)}
    findings = [
        Finding(
            "protocol_incomplete",
            Severity.ERROR,
            article,
            Message("Missing from the protocol: {item}.", item=item),
            subject=item.value,
        )
        for item, article in _required_by(edition).items()
        if article and item not in present
    ]
    return findings + check_required_loads(protocol.loads, technology, edition)


def lapsed_certificates(
    certificates: Sequence[Certificate], first_day: date, last_day: date, severity: Severity, edition: Edition
) -> list[Finding]:
    """Find each meter or laboratory that lacks a valid certificate on some day of the test."""
    findings = []
    for (kind, identifier), renewals in _by_holder(certificates):
        day = _first_uncovered(renewals, first_day)
        if day > last_day:
            continue
        expired = [each.valid_to for each in renewals if each.valid_to < day]
        if expired:
            message = Message(
                "{kind} {identifier} expires on {expiry}, before the test on {day}.",
                kind=kind,
                identifier=identifier,
                expiry=max(expired),
                day=day,
            )
        else:
            message = Message(
                "{kind} {identifier} is not yet valid on {day}.", kind=kind, identifier=identifier, day=day
            )
        article = _required_by(edition)[kind]
        # Where the edition does not ask for the certificate, its lapse is worth knowing and no more.
        weight = severity if article else Severity.WARNING
        findings.append(Finding("certificate_not_valid", weight, article, message, subject=identifier))
    return findings


def _by_holder(certificates: Sequence[Certificate]) -> Iterator[tuple[tuple[Certified, str], list[Certificate]]]:
    grouped: dict[tuple[Certified, str], list[Certificate]] = {}
    for certificate in sorted(certificates, key=lambda each: each.valid_from):
        grouped.setdefault((certificate.kind, certificate.identifier), []).append(certificate)
    return iter(grouped.items())


def _first_uncovered(renewals: Sequence[Certificate], day: date) -> date:
    for certificate in renewals:
        if certificate.valid_from <= day <= certificate.valid_to:
            day = date.fromordinal(min(certificate.valid_to.toordinal() + 1, date.max.toordinal()))
    return day
