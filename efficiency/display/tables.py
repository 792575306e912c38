"""A study's protocol, schedule, readings, trials and findings."""

from collections.abc import Iterable, Sequence
from datetime import date
from typing import Any

from django.urls import reverse
from django.utils.text import format_lazy
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from casework import columns as shared
from efficiency.formats import filings
from efficiency.formats.filings import Content
from efficiency.rules.loads import Load
from efficiency.rules.protocols import Certified, ProtocolPart
from efficiency.rules.readings import Interval, PointRun
from efficiency.rules.scheduling import Consideration
from efficiency.selectors.contents import StudyFile
from figures.findings import Finding, Severity
from figures.technology import Technology
from portal.tables import Column, Table, to_own_page


def with_unit(label: StrOrPromise, unit: str) -> StrOrPromise:
    """Add a unit to a label, lazily, since a letter is in Spanish whatever its author reads."""
    return format_lazy("{} ({})", label, unit)


def file_address(reference: Content) -> str:
    return reverse("casework:download", args=[reference["id"]])


def gravest_first(findings: Iterable[Finding]) -> Table:
    ordered = sorted(findings, key=lambda finding: list(Severity).index(finding.severity))
    with_cell = any(finding.cell for finding in ordered)
    return shared.findings_table(ordered, _("The checks found nothing."), with_subject=False, with_cell=with_cell)


def protocol_parts(file: StudyFile) -> list[dict[str, Any]]:
    """List the protocol's parts that are written, attached or required."""
    texts, files = file.protocol.get("texts", {}), file.protocol.get("files", {})
    missing = {finding.subject for finding in file.missing}
    return [
        {"label": part.label, "text": texts.get(part), "file": files.get(part)}
        for part in ProtocolPart
        if texts.get(part) or part in files or part in missing
    ]


def planned_loads_table(file: StudyFile) -> Table:
    rows = [
        {"point": point, "load": Load(row["load"]), "mw": filings.decimal_in(row, "mw")}
        for point, row in enumerate(file.protocol.get("loads", ()), 1)
    ]
    columns = (
        Column("point", _("Point")),
        Column("load", _("Kind of load")),
        Column("mw", _("Planned load (MW)"), places=2),
    )
    return Table(columns, rows)


def certificates_table(file: StudyFile, today: date) -> Table:
    """Tabulate the certificates as they stand on the day of the test, or today until that is known."""
    day = file.tested_on or max(file.study.last_day or today, today)

    def is_valid(row: Content) -> bool:
        return bool(row["valid_from"] <= day.isoformat() <= row["valid_to"])

    columns = (
        Column(
            "kind", _("Certificate"), lambda row: Certified(row["kind"]), link=lambda row: file_address(row["file"])
        ),
        Column("identifier", _("Serial or accreditation number")),
        Column("issuer", _("Issued by")),
        Column("valid_from", _("Valid from"), lambda row: filings.day_in(row, "valid_from")),
        Column("valid_to", _("Valid to"), lambda row: filings.day_in(row, "valid_to")),
        Column(
            "is_valid",
            _("Valid today") if day == today else _("Valid on the day of the test"),
            is_valid,
            tone=lambda row: "good" if is_valid(row) else "warn",
        ),
    )
    return Table(columns, file.protocol.get("certificates", ()), _("No certificate has been added yet."))


def considerations_of(schedule: Content) -> list[tuple[object, str]]:
    texts = schedule.get("considerations", {})
    return [(each.label, texts[each]) for each in Consideration if texts.get(each)]


def bookings_table(file: StudyFile) -> Table:
    columns = (
        Column("subject", _("Unit"), link=to_own_page),
        Column("first_day", _("First day of the test")),
        Column("last_day", _("Last day of the test")),
    )
    return Table(columns, file.other_bookings(), _("No other test is scheduled."))


def interval_name(run: PointRun, interval: Interval) -> str:
    named = {"point": run.number, "load": run.load.label, "start": interval.start, "end": interval.end}
    return gettext("Point %(point)s (%(load)s), minutes %(start)s to %(end)s") % named


def readings_table(run: PointRun, fuel_unit: str, extra: Sequence[Column] = ()) -> Table:
    """Tabulate the readings, a row for each minute. Its interval is the one that the reading closes."""
    by_minute = {reading.minute: reading for reading in run.readings}
    closing: dict[int, Interval | None] = {0: None, **{interval.end: interval for interval in run.intervals}}
    rows = [{"minute": minute, "reading": by_minute.get(minute), "interval": it} for minute, it in closing.items()]
    no_heat_rate = (lambda _row: None) if run.load is Load.ZERO else None
    columns = (
        Column("minute", _("Minute")),
        Column("reading__fuel_meter", with_unit(_("Fuel meter"), fuel_unit), places=3),
        Column("reading__energy_meter", with_unit(_("Net energy meter"), "MWh"), places=3),
        Column("interval__measured__mw", _("Net power (MW)"), places=3),
        Column("interval__measured__heat_input", _("Heat input (MMBtu/h)"), places=3),
        Column("interval__measured__heat_rate", _("Heat rate (BTU/kWh)"), no_heat_rate, places=0),
        Column(
            "use", _("Interval"), lambda row: _use_of(row["interval"])[0], tone=lambda row: _use_of(row["interval"])[1]
        ),
        *extra,
    )
    return Table(columns, rows)


def _use_of(interval: Interval | None) -> tuple[object, str]:
    if interval is None:
        return None, ""
    if interval.set_aside_because:
        return _("Left out"), "warn"
    return (_("Counted"), "") if interval.measured else (_("No reading"), "bad")


def start_stop_table(file: StudyFile) -> Table:
    return Table(_consumption_columns(file), file.start_stop, _("No start or stop test has been filed."))


def trials_table(file: StudyFile) -> Table:
    is_steam = file.study.technology is Technology.STEAM
    hours_off = [Column("hours_off", _("Hours off before it"), places=1)] if is_steam else []
    return Table((*_consumption_columns(file), *hours_off), filings.trials_of(file.results))


def _consumption_columns(file: StudyFile) -> tuple[Column, ...]:
    is_combined = file.study.technology is Technology.COMBINED_CYCLE
    return (
        Column("kind", _("Start or stop")),
        Column("fuel", with_unit(_("Fuel burnt"), file.study.measure.symbol), places=3),
        Column("auxiliary_mwh", _("Auxiliary energy (MWh)"), places=3),
        *([Column("net_generation_mwh", _("Net generation (MWh)"), places=3)] if is_combined else []),
        Column("minutes", _("Duration (min)"), places=1),
    )
