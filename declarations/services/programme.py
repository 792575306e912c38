"""Preparing and filing a maintenance programme (2012, MCV.5.2.3)."""

from collections.abc import Iterable
from typing import Any

from django.core.files import File
from django.db import transaction

from casework.services.acts import Step
from casework.services.cases import open_case
from casework.services.notices import Letter
from casework.services.obligations import meet, obligation_on
from casework.services.paper import receipt_context
from casework.services.remedies import reinstate
from casework.services.uploads import Intake, importer
from declarations.formats.programme import PROGRAMME, read_programme, stored_works, works_json
from declarations.models import MaintenanceProgramme
from declarations.rules.programme import Work, programme_due
from declarations.selectors.annual import reporting_units, unit_names
from declarations.services.agents import lock_agent, require_own
from declarations.services.imports import finish_import, start_import
from declarations.services.periodic import files_of_draft, freeze, keep_draft
from figures.messages import Message
from portal.errors import RefusedError
from registry.models import User
from registry.selectors import edition_for

PROGRAMME_TERM = "maintenance_programme"


@transaction.atomic
def start_programme(actor: User, year: int) -> MaintenanceProgramme:
    """Return the agent's programme for that year, opened if it has none."""
    agent = actor.employer
    require_own(actor, agent)
    lock_agent(agent)
    if existing := MaintenanceProgramme.objects.filter(organisation=agent, year=year).first():
        reinstate(existing.case)
        return existing
    if not reporting_units(agent, year):
        raise RefusedError(Message("Your organisation had no unit in service in that period."))
    case = open_case("programme", agent, Message("Maintenance programme for {year}", year=year), actor)
    due_on = programme_due(year, edition_for(year))
    return MaintenanceProgramme.objects.create(case=case, organisation=agent, year=year, due_on=due_on)


def upload_programme(step: Step, file: File[Any]) -> None:
    start_import(step, import_programme, file, PROGRAMME.name)


@importer("declarations.programme")
def import_programme(intake: Intake, case_id: int) -> None:
    programme, table = MaintenanceProgramme.objects.get(pk=case_id), intake.read(PROGRAMME)
    units = reporting_units(programme.organisation, programme.year)
    matched = {text: units[name] for text, name in unit_names(units, year=programme.year).match(table).items()}
    works = read_programme(table, programme.year, {text: (unit.pk, str(unit)) for text, unit in matched.items()})
    finish_import(intake, programme.case, "take_works", works=works)


def take_works(step: Step, works: Iterable[Work]) -> None:
    keep_draft(step, {"works": works_json(works)})


def add_work(step: Step, work: Work) -> None:
    take_works(step, dict.fromkeys([*_works(step), work]))


def remove_work(step: Step, position: int) -> None:
    works = _works(step)
    if position > len(works):
        raise RefusedError(Message("The programme has no such work."))
    take_works(step, works[: position - 1] + works[position:])


def file(step: Step, text: str = "") -> None:
    programme, works = MaintenanceProgramme.objects.get(case=step.case), _works(step)
    if not (works or text.strip()):
        raise RefusedError(Message("The programme is empty. Add its works, or say in the remarks why it has none."))
    step.text, edition = text, edition_for(programme.year)
    freeze(step, programme, {"works": works_json(works)}, files_of_draft(step))
    meet(obligation_on(PROGRAMME_TERM, programme.organisation, str(programme.year)), step.received_at)
    step.send(
        Letter(
            "declarations/letters/programme_received.html",
            f"Constancia de recepción del programa de mantenimiento de {programme.year}",
            [programme.organisation],
            {"programme": programme, "works": works, **receipt_context(step)},
            is_receipt=True,
            article=edition.cite(edition.rules.requires_programme.article),
        )
    )


def _works(step: Step) -> list[Work]:
    latest = step.case.versions.filter(series="").last()
    return stored_works(latest.content) if latest else []
