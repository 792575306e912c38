"""The content of a case's versions, which is stored as JSON, read as the rules' dataclasses.

protocol  texts {part: text}, files {part: file}, loads [{load, mw}], proposed_day,
          certificates [{kind, identifier, issuer, valid_from, valid_to, file}]
schedule  first_day, last_day, outage, considerations {consideration: text}
results   files {purpose: file}, trials [the fields of `Trial`], tested_on, and either
          from a test: heat_value, readings [the fields of `Reading`], set_aside [{point, minute, reason, by}]
          from documents: points [{load, mw, heat_input}], novelty, generation_tests_began
proposal  degree, coefficients, standard_error, valid_from, results (the digest of the version fitted)
factor    method, measured_to, declared_change, runs [the fields of `OperatingPeriod`], files, figure,
          coefficients (its curve's)

A file is a `Document.reference()`. The workbook's also has the `fuel_unit` and the `options` that it was read with.
"""

from collections.abc import Iterator, Mapping
from datetime import date
from decimal import Decimal
from enum import StrEnum
from typing import Any

from efficiency.rules.assessment import Measurements
from efficiency.rules.curves import LoadPoint, Polynomial
from efficiency.rules.loads import Load
from efficiency.rules.manoeuvres import Manoeuvre
from efficiency.rules.performance import OperatingPeriod
from efficiency.rules.protocols import Certificate, Certified, Protocol, ProtocolPart
from efficiency.rules.readings import Reading
from efficiency.rules.start_stop import Trial

Content = Mapping[str, Any]


class Series(StrEnum):
    PROTOCOL = "protocol"
    SCHEDULE = "schedule"
    RESULTS = "results"
    PROPOSAL = "proposal"
    FACTOR = "factor"


def day_in(content: Content, key: str) -> date | None:
    return date.fromisoformat(content[key]) if content.get(key) else None


def decimal_in(content: Content, key: str) -> Decimal | None:
    return None if content.get(key) is None else Decimal(content[key])


def file_ids(content: Content) -> Iterator[int]:
    yield from (file["id"] for file in content.get("files", {}).values())
    yield from (certificate["file"]["id"] for certificate in content.get("certificates", ()))


def protocol_of(content: Content) -> Protocol:
    written = [part for part, text in content.get("texts", {}).items() if text]
    certificates = [
        Certificate(
            Certified(each["kind"]),
            each["identifier"],
            date.fromisoformat(each["valid_from"]),
            date.fromisoformat(each["valid_to"]),
        )
        for each in content.get("certificates", ())
    ]
    loads = [Load(each["load"]) for each in content.get("loads", ())]
    return Protocol({ProtocolPart(part) for part in (*written, *content.get("files", ()))}, certificates, loads)


def reading_of(row: Content) -> Reading:
    meters = Decimal(row["fuel_meter"]), Decimal(row["energy_meter"])
    return Reading(
        row["point"], Load(row["load"]), row["minute"], *meters, row.get("fuel_cell"), row.get("energy_cell")
    )


def measurements_of(content: Content) -> Measurements:
    return Measurements(
        date.fromisoformat(content["tested_on"]),
        decimal_in(content, "heat_value"),
        "laboratory_report" in content.get("files", ()),
        [reading_of(row) for row in content.get("readings", ())],
        {(each["point"], each["minute"]): each["reason"] for each in content.get("set_aside", ())},
    )


def points_of(content: Content) -> list[tuple[Load, LoadPoint]]:
    return [
        (Load(row["load"]), LoadPoint(Decimal(row["mw"]), Decimal(row["heat_input"])))
        for row in content.get("points", ())
    ]


def trial_of(row: Content) -> Trial:
    return Trial(
        Manoeuvre(row["kind"]),
        Decimal(row["minutes"]),
        Decimal(row["fuel"]),
        Decimal(row["auxiliary_mwh"]),
        decimal_in(row, "net_generation_mwh"),
        decimal_in(row, "hours_off"),
    )


def trials_of(content: Content) -> list[Trial]:
    return [trial_of(row) for row in content.get("trials", ())]


def polynomial_of(proposal: Content) -> Polynomial:
    return Polynomial(tuple(map(Decimal, proposal["coefficients"])))


def runs_of(content: Content) -> list[OperatingPeriod]:
    return [
        OperatingPeriod(Decimal(row["hours"]), Decimal(row["mwh"]), Decimal(row["fuel"]), Decimal(row["heat_value"]))
        for row in content.get("runs", ())
    ]
