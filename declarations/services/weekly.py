"""Preparing, filing and returning a weekly declaration."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from datetime import date, timedelta
from typing import Any

from django.conf import settings
from django.core.files import File
from django.db import transaction
from django.utils import timezone

from casework.models import Obligation
from casework.services.acts import Step, perform
from casework.services.cases import open_case
from casework.services.findings import store_findings
from casework.services.notices import Letter
from casework.services.obligations import cancel, meet, meet_on_receipt, obligation_on, open_obligation
from casework.services.paper import receipt_context
from casework.services.queries import ask
from casework.services.remedies import reinstate
from casework.services.showing import show_figures
from casework.services.uploads import Intake, importer
from casework.services.versions import submit_version
from declarations.formats.declaration import declaration_json
from declarations.formats.filing import FiledLine
from declarations.formats.weekly import LAYOUTS, VALUES, WeeklyFile
from declarations.models import FirstWeeklyFactor, WeeklyDeclaration
from declarations.rules.lines import UnknownLineError
from declarations.rules.unit_cost import AT_FULL_LOAD, full_load_cost, point_costs
from declarations.rules.weekly import PER_MWH
from declarations.selectors.record import slots_by_unit
from declarations.selectors.weekly import Draft, DraftLine, last_filed
from declarations.selectors.weeks import declarable_weeks, filing_due, last_day_of
from declarations.services.agents import lock_agent, require_own
from declarations.services.imports import finish_import, start_import
from declarations.services.periodic import files_of_draft, keep_draft
from declarations.states import WeeklyState
from efficiency.rules.manoeuvres import Manoeuvre, manoeuvres_of
from figures.calendars import ONE_DAY
from figures.editions import Edition
from figures.messages import Message
from figures.plausibility import IMPLAUSIBLE, Query
from portal.errors import RefusedError
from portal.rehearsal import Comparison
from registry.models import Organisation, User
from registry.selectors import edition_for
from sheets import JsonValue, Problem, ReadError

FILING_TERM = "weekly_declaration"
_SET_BY_THE_RECORD = ("technology", "edition", "fuel_unit", "cim_approved")


@transaction.atomic
def start_declaration(actor: User, week: date) -> WeeklyDeclaration:
    require_own(actor, actor.employer)
    if week not in declarable_weeks():
        raise RefusedError(Message("Only these weeks can be declared now: {weeks}.", weeks=declarable_weeks()))
    if not slots_by_unit(week, actor.employer.pk):
        raise RefusedError(Message("Your organisation has no unit in service that week."))
    declaration = declaration_for(actor.employer, week, actor)
    if not declaration.case.is_closed and timezone.now() > filing_due(week):
        _open_closing_term(declaration)
    return declaration


def reopen(step: Step) -> None:
    if step.actor:  # The system reopens one only to file a paper in it at once.
        _open_closing_term(step.case.weekly)


def _open_closing_term(declaration: WeeklyDeclaration) -> None:
    """Give a draft that has no filing hour ahead of it the day on which it closes by itself."""
    if not declaration.case.obligations.filter(state=Obligation.State.OPEN).exists():
        label = Message("File the draft for the week of {week}", week=declaration.week)
        consequence = Message("The draft is closed, and what counts for the week does not change.")
        due, case = declaration.last_day, declaration.case
        open_obligation("weekly_draft", declaration.organisation, label, due, "", case=case, consequence=consequence)


@transaction.atomic
def declaration_for(agent: Organisation, week: date, actor: User | None) -> WeeklyDeclaration:
    """Return the agent's declaration for that week, opened if it has none."""
    lock_agent(agent)
    if existing := WeeklyDeclaration.objects.filter(organisation=agent, week=week).first():
        reinstate(existing.case)
        return existing
    case = open_case("weekly", agent, Message("Declaration for the week of {week}", week=week), actor)
    return WeeklyDeclaration.objects.create(case=case, organisation=agent, week=week, edition=edition_for(week.year))


def set_lines(step: Step, lines: Any) -> None:
    """Change lines of the draft. Each names its `line` and gives any of the values that `unit_cost` reads."""
    draft = Draft(step.case.weekly)
    problems: list[Problem] = []
    queries: list[Query] = []
    for given in JsonValue(step.case.number, lines, "lines").elements():
        try:
            line = draft.line(_key_of(given["line"], draft))
            draft.changes[line.line.key] = changes = _changes(line, given)
            queries += replace(line, changes=changes).queries
        except ReadError as error:
            problems += error.problems
    if problems:
        raise ReadError(step.case.number, problems)
    ask(queries, step.actor, step.case, step.act.audience)
    keep_draft(step, {"changes": draft.changes})


def reset_line(step: Step, line: str) -> None:
    draft = Draft(step.case.weekly)
    draft.changes.pop(_key_of(JsonValue(step.case.number, line, "line"), draft), None)
    keep_draft(step, {"changes": draft.changes})


def upload_workbook(step: Step, file: File[Any]) -> None:
    start_import(step, import_workbook, file, Message("Weekly declaration"))


@importer("declarations.weekly")
def import_workbook(intake: Intake, case_id: int) -> None:
    declaration = WeeklyDeclaration.objects.get(pk=case_id)
    file = WeeklyFile(Draft(declaration).finder)
    for layout in [layout for layout in LAYOUTS if intake.has(layout)] or [VALUES]:
        file.add(layout, intake.read(layout))
    try:
        finish_import(intake, declaration.case, "set_lines", lines=file.lines)
    except ReadError as error:
        raise ReadError(intake.source.name, map(file.at_cell, error.problems)) from None


def file(step: Step, lines: Any = None) -> None:
    if lines:
        set_lines(step, lines)
    declaration = WeeklyDeclaration.objects.get(case=step.case)
    draft = Draft(declaration)
    if unfinished := [line.line.name for line in draft.lines if line.declaration is None]:
        raise RefusedError(Message("Values are still missing for: {lines}.", lines=unfinished))
    ask((query for line in draft.lines for query in line.queries), step.actor, step.case)
    show_figures(lambda _viewer: _compare(declaration, draft))
    filed = [FiledLine(it.line, it.declaration, it.sources, it.curve_source) for it in draft.lines if it.declaration]
    content = {"priced_to": draft.priced_to, "changes": draft.changes, "lines": [line.to_json() for line in filed]}
    declaration.filed = submit_version(step, content, files_of_draft(step))
    first_values = [
        FirstWeeklyFactor(unit_id=int(it.line.unit_key), version=declaration.filed, value=it.declaration.om_factor)
        for it in filed
    ]
    FirstWeeklyFactor.objects.bulk_create(first_values, ignore_conflicts=True)
    # A correction does not make a timely declaration late.
    first = min(version.received_at or step.at for version in step.case.versions.filter(series=""))
    declaration.is_late = first > filing_due(declaration.week)
    declaration.save()
    declaration.revaluations.all().delete()
    findings = [finding for line in draft.lines for finding in line.findings]
    store_findings(step.case, findings, declaration.filed)
    meet_on_receipt(
        obligation_on(FILING_TERM, declaration.organisation, declaration.week.isoformat()), step.received_at
    )
    meet(step.case.obligations.all(), step.received_at)
    if declaration.is_late:
        step.summary = Message("Declaration filed late")
    costs = [(line, point_costs(line.declaration)) for line in filed]
    doubts = [finding for finding in findings if finding.code == IMPLAUSIBLE]
    context = {"declaration": declaration, "costs": costs, "findings": len(findings), "doubts": doubts}
    subject = "Constancia de recepción de la declaración semanal de costos"
    _write(step, "weekly_received", subject, context | receipt_context(step))


def _compare(declaration: WeeklyDeclaration, draft: Draft) -> Iterator[Comparison]:
    """Compare each line's cost at full load with what the record's values give, and with its last declaration."""
    for line in draft.lines:
        on_record = replace(line, changes={}).declaration
        value, recomputed, last = (
            full_load_cost(it) if it else None for it in (line.declaration, on_record, line.last)
        )
        days: dict[str, Any] = {"first_day": declaration.week, "last_day": declaration.last_day}
        yield Comparison(line.line.name, AT_FULL_LOAD, value, PER_MWH, recomputed=recomputed, last=last, **days)


def return_declaration(step: Step, text: str) -> None:
    """Send a declaration back. Until it is filed again, a week that is not over stands on the one before it."""
    declaration = WeeklyDeclaration.objects.get(case=step.case)
    if step.today > declaration.last_day:
        due = step.today + timedelta(days=settings.VEEDOR_ANSWER_DAYS)
    else:
        due, declaration.filed = max(step.today, declaration.week - ONE_DAY), None
        declaration.save()
        declaration.revaluations.all().delete()
    step.text = text
    article = Edition(declaration.edition).rules.weekly_article
    label = Message("Correct the declaration for the week of {week}", week=declaration.week)
    open_obligation("weekly_correction", declaration.organisation, label, due, article, case=step.case)
    context = {"declaration": declaration, "text": text}
    _write(step, "weekly_returned", "Devolución de la declaración semanal de costos", context, due)


@transaction.atomic
def close_if_undeclared(agent: Organisation, week: date) -> None:
    declaration = declaration_for(agent, week, None)
    if declaration.filed_id is None and not declaration.case.is_closed:
        perform(declaration.case, "close_week", None)


def close_week(step: Step) -> str:
    """Close a week's declaration. A correction that was never filed leaves the filed version standing."""
    declaration = WeeklyDeclaration.objects.get(case=step.case)
    cancel(step.case.obligations.all(), step.at)
    cancel(obligation_on(FILING_TERM, declaration.organisation, declaration.week.isoformat()), step.at)
    if declaration.filed:
        return WeeklyState.FILED
    carried = last_filed(declaration.organisation_id, declaration.week)
    if carried:
        step.summary = Message("Not declared: the week of {week} is carried forward", week=carried.week)
    if step.today <= last_day_of(declaration.week):
        context = {"declaration": declaration, "carried": carried}
        _write(step, "weekly_missed", "Falta de la declaración semanal de costos", context)
    return WeeklyState.MISSED


def _key_of(named: JsonValue, draft: Draft) -> str:
    try:
        return draft.finder.find(named.text()).key
    except UnknownLineError as error:
        raise named.error(error.message) from None


def _changes(line: DraftLine, given: JsonValue) -> dict[str, Any]:
    """Return the values that differ from the prefilled ones."""
    for key in _SET_BY_THE_RECORD:
        if (value := given.get(key)) and value.value != line.prefilled[key]:
            raise value.error(Message("The record has “{expected}” here.", expected=line.prefilled[key]))
    sent = {key: value for key, value in given.value.items() if key not in ("line", *_SET_BY_THE_RECORD)}
    if "heat_rate_unit" in sent and "points" not in sent:
        raise given["heat_rate_unit"].error(Message("A unit of heat rate goes with the points that it measures."))
    declaration = line.read({**line.values, **sent}, given.path)
    if Manoeuvre.START in declaration.manoeuvres and Manoeuvre.START not in manoeuvres_of(declaration.technology):
        raise given[Manoeuvre.START].error(Message("A steam unit declares a hot start and a cold start."))
    values = dict.fromkeys(map(str, Manoeuvre)) | declaration_json(declaration)
    return {key: value for key, value in values.items() if value != line.prefilled.get(key)}


def _write(step: Step, template: str, subject: str, context: Mapping[str, Any], answer_by: date | None = None) -> None:
    edition = Edition(step.case.weekly.edition)
    article = edition.cite(edition.rules.weekly_article, edition.rules.form_article)
    is_receipt, template = template == "weekly_received", f"declarations/letters/{template}.html"
    to = [step.case.organisation]
    step.send(Letter(template, subject, to, context, article=article, answer_by=answer_by, is_receipt=is_receipt))
