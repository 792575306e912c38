"""Preparing and filing a quarterly report (MCV.8.1)."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from decimal import Decimal
from typing import Any

from django.core.files import File
from django.db import transaction

from casework.models import Document
from casework.services.acts import Step
from casework.services.cases import open_case
from casework.services.findings import store_findings
from casework.services.notices import Letter
from casework.services.obligations import meet, obligation_on
from casework.services.paper import receipt_context
from casework.services.remedies import reinstate
from casework.services.uploads import Intake, importer
from declarations.formats.generation import generation_layout, read_generation
from declarations.formats.ledger import ledger_layout
from declarations.formats.quarterly import statement_json
from declarations.formats.totals import owner_key, totals_to_json, units_in
from declarations.models import AnnualReport, QuarterlyReport
from declarations.rules.ledger import Line, totals_of
from declarations.rules.quarterly import period_name
from declarations.selectors.annual import unit_names
from declarations.selectors.quarterly import QuarterDraft, quarterly_edition, quarters_due, units_of_quarter
from declarations.services.agents import lock_agent, require_own
from declarations.services.annual.ledgers import CheckedLedger, SharedLines, UnitLines, check_ledger
from declarations.services.imports import finish_import, start_import
from declarations.services.periodic import freeze, keep_draft
from figures.findings import Finding, Severity
from figures.messages import Message
from portal.errors import RefusedError
from portal.locale import today
from registry.models import User
from sheets.reading import READER

QUARTERLY_TERM = "quarterly_report"


@transaction.atomic
def start_quarterly(actor: User, year: int, quarter: int) -> QuarterlyReport:
    """Return the agent's report on that quarter, opened if it has none."""
    agent = actor.employer
    require_own(actor, agent)
    lock_agent(agent)
    if existing := QuarterlyReport.objects.filter(organisation=agent, year=year, quarter=quarter).first():
        reinstate(existing.case)
        return existing
    report = QuarterlyReport(organisation=agent, year=year, quarter=quarter, due_on=quarters_due(year).get(quarter))
    if report.due_on is None:
        raise RefusedError(Message("The edition that governs {year} asks for no such report.", year=year))
    if today() <= report.last_day:
        raise RefusedError(Message("The period must have ended."))
    if not units_of_quarter(agent, year, quarter):
        raise RefusedError(Message("Your organisation had no unit in service in that period."))
    report.case = open_case("quarterly", agent, Message("Costs of {period}", period=period_name(year, quarter)), actor)
    report.save()
    return report


def upload_tables(step: Step, file: File[Any]) -> None:
    start_import(step, import_tables, file, Message("Expenses and generation"))


@importer("declarations.quarterly", memory="declarations.annual_report", keeps_findings=True)
def import_tables(intake: Intake, case_id: int) -> None:
    report = QuarterlyReport.objects.get(pk=case_id)
    units, layout = units_of_quarter(report.organisation, report.year, report.quarter), generation_layout(report.year)
    names, written, shared, mwh, findings = unit_names(units, year=report.year), {}, {}, {}, []
    totals: dict[str, Any] = {}
    expenses = ledger_layout(report.year)
    held = [it for it in (expenses, layout) if intake.has(it)] or [expenses]
    # Reading a table may bring in answers remembered for its layout, so the ledger's are noted before the next.
    tables = {held[0]: intake.read(replace(held[0], may_be_empty=len(held) > 1))}
    options = intake.options
    tables |= {it: intake.read(replace(it, may_be_empty=True)) for it in held[1:]}
    if table := tables.get(expenses):
        # The annual report's own checks, so that a quarter brings the findings that its year would.
        year = AnnualReport(year=report.year, edition=quarterly_edition(report.year))
        ledger = check_ledger(table, names.owners(table), units, year)
        written = {
            text: units[name].pk if name in units else ledger.owners[text] for text, name in ledger.matched.items()
        }
        shared = {owner_key(unit.pk for unit in part.units): _within(part.lines, report) for part in ledger.shared}
        totals = {str(pk): [] for pk in sorted(ledger.unit_ids)}
        totals |= {str(part.unit.pk): _within(part.lines, report) for part in ledger.units}
        # A quarter's lines are not stored, so no finding opens to them.
        findings += [*(replace(one, lines={}) for one in ledger.findings), *_after_the_quarter(ledger, report)]
    if table := tables.get(layout):
        matched = names.match(table)
        generation = read_generation(table, report.year, lambda text: str(units[matched[text]].pk))
        for key, months in generation.monthly.items():
            mwh[key] = {str(month): value for month, value in months.items() if month <= report.last_day.month}
        findings += generation.findings
    source = {
        "document": intake.upload.document.reference(),
        "options": options.to_json(),
        "reader": READER,
        "units": written,
        "findings": [finding.to_stored() for finding in findings],
    }
    finish_import(intake, report.case, "take_tables", totals=totals, mwh=mwh, source=source, shared=shared)


def _within(lines: list[Line], report: QuarterlyReport) -> list[list[Any]]:
    return totals_to_json(totals_of(line for line in lines if line.day <= report.last_day))


def _after_the_quarter(ledger: CheckedLedger, report: QuarterlyReport) -> Iterator[Finding]:
    parts: list[UnitLines | SharedLines] = [*ledger.units, *ledger.shared]
    lines, last_day = (line for part in parts for line in part.lines), report.last_day
    if late := [line for line in lines if line.day > last_day and line.day.year == report.year]:
        message = Message("Lines dated after the quarter are left out: {count}.", count=len(late))
        cell, amount = ledger.table.cell(min(late).row, "date"), sum((line.amount for line in late), Decimal(0))
        article = parts[0].scope.edition.rules.quarterly_months.article
        subject = late[0].unit if late[0].unit == late[-1].unit else ""
        yield Finding("after_quarter", Severity.WARNING, article, message, cell, subject, amount)


def take_tables(
    step: Step,
    totals: Mapping[str, Any],
    mwh: Mapping[str, Any],
    source: Mapping[str, Any],
    shared: Mapping[str, Any] | None = None,
) -> None:
    """Replace the figures of the units that a file names. Its findings last while any of them stands."""
    given = QuarterDraft(step.case.quarterly).given
    pools = given.get("shared", {})
    for owner in [owner for owner in pools if totals.keys() & set(map(str, units_in(owner)))]:
        del pools[owner]
        # Its other units would be left without their part, so they need a file again.
        for unit in units_in(owner):
            given["totals"].pop(str(unit), None)
            given["files"].pop(f"totals-{unit}", None)
    given["shared"] = pools | dict(shared or {})
    given["totals"] |= totals
    given["mwh"] |= mwh
    given["files"] |= {f"{name}-{key}": source for name, part in (("totals", totals), ("mwh", mwh)) for key in part}
    keep_draft(step, {"given": given})


def set_figures(step: Step, mwh: Mapping[str, Decimal | None], fuel: Mapping[str, Decimal | None]) -> None:
    """Set figures by `unit-month` and `plant-fuel-figure`. One left as the inventory gives it goes on following it."""
    draft = QuarterDraft(step.case.quarterly)
    fuels = draft.statement.fuels
    for key, value in mwh.items():
        unit, _, month = key.partition("-")
        draft.given["mwh"].setdefault(unit, {})[month] = value
    for key, value in fuel.items():
        stock, _, name = key.rpartition("-")
        draft.given["fuel"].setdefault(stock, {})[name] = None if value == fuels[stock].on_record.get(name) else value
    keep_draft(step, {"given": draft.given})


def file(step: Step) -> None:
    report = QuarterlyReport.objects.get(case=step.case)
    draft = QuarterDraft(report)
    if draft.gaps:
        raise RefusedError(draft.gaps[0])
    statement, findings = draft.statement, draft.findings
    documents = Document.objects.filter(pk__in=[source["document"]["id"] for source in draft.given["files"].values()])
    version = freeze(
        step, report, {"last_day": report.last_day, "given": draft.given, **statement_json(statement)}, documents
    )
    store_findings(step.case, findings, version)
    meet(obligation_on(QUARTERLY_TERM, report.organisation, f"{report.year}-{report.quarter}"), step.received_at)
    step.send(
        Letter(
            "declarations/letters/quarterly_received.html",
            "Constancia de recepción del informe trimestral de costos",
            [report.organisation],
            {"report": report, "statement": statement, "findings": len(findings), **receipt_context(step)},
            is_receipt=True,
            article=statement.edition.cite(statement.article),
        )
    )
