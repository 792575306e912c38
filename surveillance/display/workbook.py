"""A run's results and inputs as a workbook, limited to one organisation's part."""

from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from typing import Any

from figures.messages import Message
from sheets import Sheet, write_xlsx
from surveillance.formats.file_names import FileKind
from surveillance.rules.control import ControlKind
from surveillance.rules.parameters import HOURS
from surveillance.rules.versions import Version
from surveillance.selectors.disclosure import DisclosedPart

_Headers = list[Message | str]
_HOURS = [f"H{hour:02}" for hour in HOURS]
_AGENT, _RESOURCE, _FILE = Message("Agent"), Message("Resource"), Message("File")
_VERSION, _CONFIGURATION = Message("Settlement version"), Message("Configuration")
_LINE = Message("Line of OFEI")


def workbook_name(part: DisclosedPart) -> str:
    return f"insumos-{part.run.day}-{f'v{part.run.number}' if part.run.number else 'simulacion'}.xlsx"


def workbook_of(part: DisclosedPart) -> bytes:
    sheets = [_ior(part), _conduct(part), _availability(part), _offers(part), _spot(part), *_costs(part)]
    return write_xlsx([*sheets, *_whole_market(part)] if part.is_whole else sheets)


def _exact(values: Iterable[str | None]) -> list[Decimal | None]:
    return [None if value is None else Decimal(value) for value in values]


def _ior(part: DisclosedPart) -> Sheet:
    run = part.run
    titles = [Message("Market-power tests of {day}", day=run.day)]
    if run.number is None:
        titles.append(Message("What-if, with no legal effect: {changes}", changes=run.changes_assumed))
    rows: list[Sequence[Any]] = [
        [None, Message("Demand (MW)"), *_exact(run.totals["demand"])],
        [None, Message("Availability of the market (MW)"), *_exact(run.totals["availability"])],
    ]
    for standing in part.standings:
        rows.append([standing.name, Message("Availability controlled (MW)"), *_exact(standing.controlled)])
        rows.append([standing.name, "IOR", *standing.values])
    headers: _Headers = [Message("Agent or parent"), Message("Quantity shown"), *_HOURS]
    return Sheet("IOR", headers, rows, titles, places=dict.fromkeys(range(2, len(headers)), 4))


def _conduct(part: DisclosedPart) -> Sheet:
    def rows() -> Iterator[Sequence[Any]]:
        for result in part.results:
            start = (result.agent.name, result.name, result.configuration)
            if not result.hours:
                yield *start, None, None, None, result.get_verdict_display(), None, result.basis
            for hour in result.hours:
                verdict = str((result.Verdict.FAILED if hour["failed"] else result.Verdict.PASSED).label)
                basis = Message.from_json(part.run.references[hour["reference_key"]]["basis"])
                mark = Message("Provisional") if result.provisional else None
                yield *start, hour["hour"], result.offer, Decimal(hour["reference"]), verdict, mark, basis

    prices = (Message("Offer (COP/kWh)"), Message("Reference (COP/kWh)"))
    headers: _Headers = [_AGENT, _RESOURCE, _CONFIGURATION, Message("Hour"), *prices, Message("Result")]
    return Sheet(Message("Conduct"), [*headers, Message("Provisional"), Message("Basis of the reference")], rows())


def _availability(part: DisclosedPart) -> Sheet:
    replaced = Message("Replaced by the largest configuration")
    rows = [
        [
            *(row[key] for key in ("agent", "resource", "name", "record", "line")),
            *_exact(row["values"]),
            replaced if row["replaced"] else None,
        ]
        for row in part.rows("availability")
    ]
    headers: _Headers = [
        _AGENT,
        _RESOURCE,
        Message("Unit"),
        Message("Kind of record"),
        _LINE,
        *_HOURS,
        Message("Remarks"),
    ]
    return Sheet(Message("Availability (MW)"), headers, rows)


def _offers(part: DisclosedPart) -> Sheet:
    rows = [
        [*(row[key] for key in ("agent", "resource", "configuration", "fuel", "line")), Decimal(row["value"])]
        for row in part.rows("prices")
    ]
    headers: _Headers = [_AGENT, _RESOURCE, _CONFIGURATION, Message("Fuel"), _LINE, Message("Offer (COP/kWh)")]
    return Sheet(Message("Offer prices"), headers, rows)


def _spot(part: DisclosedPart) -> Sheet:
    rows = [
        [
            row["day"],
            row["prescribed"],
            Version(row["version"]),
            row["source"],
            *_exact((row["cere"], row["cee"], *row["values"])),
        ]
        for row in part.run.inputs["spot"]
    ]
    headers: _Headers = [Message("Date"), Message("Version prescribed"), _VERSION, _FILE, "CERE", "CEE", *_HOURS]
    return Sheet(Message("Spot prices"), headers, rows, [Message("As published, in COP/kWh")])


def _costs(part: DisclosedPart) -> Iterator[Sheet]:
    inputs = part.run.inputs
    rows = [[row["code"], Decimal(row["value"]), row["source"]] for row in inputs["system_costs"]]
    if cro1 := inputs["cro1"]:
        rows.append([Message("CRO1 of {month}", month=cro1["month"]), Decimal(cro1["value"]), None])
    yield Sheet("COM, OCV, CRO1", [Message("Input"), "COP/kWh", _FILE], rows)
    rows = [
        [row["of"], row["day"], Version(row["version"]), row["fuel"], *_exact((row["csc"], row["ctc"])), row["source"]]
        for row in part.rows("plant_costs")
    ]
    headers: _Headers = [_RESOURCE, Message("Date"), _VERSION, Message("Fuel"), "CSC (COP/kWh)", "CTC (COP/kWh)", _FILE]
    yield Sheet("CSC, CTC", headers, rows)


def _whole_market(part: DisclosedPart) -> Iterator[Sheet]:
    inputs = part.run.inputs
    controls = [
        [row["controller"], ControlKind(row["kind"]), row["controlled"], row["applies_from"]]
        for row in inputs["controls"]
    ]
    headers: _Headers = [
        Message("Controller"),
        Message("What is controlled"),
        Message("Controlled"),
        Message("Applies from"),
    ]
    yield Sheet(Message("Control declarations"), headers, controls)
    files = [[file["name"], FileKind(file["kind"]), file["day"], file["sha256"]] for file in inputs["files"]]
    yield Sheet(Message("Files used"), [_FILE, Message("Input"), Message("Date"), "SHA-256"], files)
