"""The results of a study: readings or documented points, and start and stop trials."""

from collections.abc import Sequence
from dataclasses import asdict
from datetime import date
from decimal import Decimal
from typing import Any

from django.core.files import File
from django.urls import reverse

from casework.models import Case
from casework.services.acts import Step, perform
from casework.services.queries import ask
from casework.services.uploads import Intake, importer
from efficiency.formats.filings import Content, Series
from efficiency.formats.readings import readings_from, readings_layout
from efficiency.rules.readings import MINUTES_APART
from efficiency.rules.wording import shown
from efficiency.selectors.contents import StudyFile, content_of
from efficiency.services.drafts import amend, attach, submit
from efficiency.services.letters import write_to_agent
from efficiency.services.scheduling import note_repeated
from efficiency.states import StudyState
from figures.messages import Message
from portal.errors import RefusedError

_LABORATORY_REPORT = Message("Laboratory's analysis of the fuel")


def enter_readings(
    step: Step,
    tested_on: date,
    heat_value: Decimal | None,
    readings: Sequence[Content],
    laboratory_report: File[Any] | None = None,
) -> None:
    attach(step, Series.RESULTS, "laboratory_report", laboratory_report, _LABORATORY_REPORT)
    amend(step.case, Series.RESULTS, tested_on=tested_on, heat_value=heat_value)
    _replace_readings(step.case, readings)
    ask_about_study(step)


def upload_readings(
    step: Step,
    tested_on: date,
    workbook: File[Any],
    heat_value: Decimal | None = None,
    laboratory_report: File[Any] | None = None,
) -> None:
    attach(step, Series.RESULTS, "laboratory_report", laboratory_report, _LABORATORY_REPORT)
    amend(step.case, Series.RESULTS, tested_on=tested_on)
    document = step.attach(workbook, Message("Meter readings"))
    typed = None if heat_value is None else str(heat_value)
    upload = read_workbook.start(document, reverse("efficiency:readings", args=[step.case.pk]), heat_value=typed)
    step.facts["upload"] = upload.pk


@importer("efficiency.readings")
def read_workbook(intake: Intake, heat_value: str | None) -> None:
    document = intake.upload.document
    case = Case.objects.get(documents=document)
    measure = StudyFile(case).study.measure
    found = readings_from(intake.read(readings_layout(measure)))
    typed = None if heat_value is None else Decimal(heat_value)
    if typed and found.heat_value and typed != found.heat_value:
        message = Message(
            "The workbook's heat value, {read}, is not the {typed} given with it.",
            read=shown(found.heat_value, None),
            typed=shown(typed, None),
        )
        raise RefusedError(message)
    readings = [asdict(reading) for reading in found.readings]
    workbook = document.reference() | {"fuel_unit": measure, "options": intake.options.to_json()}
    data = {"readings": readings, "heat_value": found.heat_value or typed, "workbook": workbook}
    perform(case, "load_readings", None, data)


def load_readings(step: Step, readings: Sequence[Content], heat_value: Decimal | None, workbook: Content) -> None:
    draft = content_of(step.case, Series.RESULTS)
    if "tested_on" not in draft:
        raise RefusedError(Message("The test was invalidated after this workbook was sent."))
    files = {**draft.get("files", {}), "workbook": workbook}
    amend(step.case, Series.RESULTS, files=files, heat_value=heat_value or draft.get("heat_value"))
    _replace_readings(step.case, readings)


def _replace_readings(case: Case, readings: Sequence[Content]) -> None:
    """Replace the readings. An unchanged one keeps its cell, and an interval stays set aside only if unchanged."""
    draft = content_of(case, Series.RESULTS)
    before = {(row["point"], row["minute"]): row for row in draft.get("readings", ())}
    after = {(row["point"], row["minute"]): row for row in readings}
    changed = {place for place in before | after if _meters(before.get(place)) != _meters(after.get(place))}
    rows = [row if place in changed else {**before[place], **row} for place, row in after.items()]
    still_aside = [
        each
        for each in draft.get("set_aside", ())
        if not changed & {(each["point"], each["minute"]), (each["point"], each["minute"] + MINUTES_APART)}
    ]
    amend(case, Series.RESULTS, readings=rows, set_aside=still_aside)


def _meters(row: Content | None) -> tuple[Decimal, Decimal] | None:
    return (Decimal(row["fuel_meter"]), Decimal(row["energy_meter"])) if row else None


def set_aside(step: Step, interval: tuple[int, int], text: str) -> None:
    point, minute = interval
    step.summary = Message("Point {point}: interval from minute {minute} set aside", point=point, minute=minute)
    entry = {"point": point, "minute": minute, "reason": text, "by": step.person.employer.short_name}
    _change_intervals(step, interval, text, [entry])


def restore(step: Step, interval: tuple[int, int], text: str) -> None:
    point, minute = interval
    step.summary = Message("Point {point}: interval from minute {minute} restored", point=point, minute=minute)
    _change_intervals(step, interval, text, [])


def _change_intervals(step: Step, interval: tuple[int, int], text: str, entries: Sequence[Content]) -> None:
    """Set an interval aside or restore it: the agent in its draft, and the operator in a new version."""
    step.text = text
    held = content_of(step.case, Series.RESULTS).get("set_aside", ())
    others = [each for each in held if (each["point"], each["minute"]) != interval]
    amend(step.case, Series.RESULTS, set_aside=[*others, *entries])
    if step.case.state == StudyState.IN_REVIEW:
        submit(step, Series.RESULTS, StudyFile(step.case).assessment.findings)


def enter_points(
    step: Step,
    points: Sequence[Content],
    support: File[Any] | None = None,
    tested_on: date | None = None,
    novelty: str = "",
    generation_tests_began: date | None = None,
) -> None:
    attach(step, Series.RESULTS, "support", support, Message("Source of the curve's data"))
    dates = {"tested_on": tested_on, "generation_tests_began": generation_tests_began}
    amend(step.case, Series.RESULTS, points=points, novelty=novelty, **dates)
    ask_about_study(step)


def enter_trials(step: Step, trials: Sequence[Content], record: File[Any] | None = None) -> None:
    attach(step, Series.RESULTS, "trials", record, Message("Record of the start and stop tests"))
    amend(step.case, Series.RESULTS, trials=trials)
    ask_about_study(step)


def ask_about_study(step: Step) -> None:
    ask(StudyFile(step.case).queries, step.actor, step.case, step.act.audience)


def submit_results(step: Step, text: str = "") -> None:
    step.text = text
    ask_about_study(step)
    file = StudyFile(step.case)
    submit(step, Series.RESULTS, file.assessment.findings)
    if file.study.repeat_by and file.tested_on:
        note_repeated(step, file.tested_on)


def return_results(step: Step, text: str) -> None:
    step.text = text
    file = StudyFile(step.case)
    subject, article = "Devolución de los datos de la curva de consumo específico", file.edition.rules.fit_article
    write_to_agent(step, "results_returned", subject, article, study=file.study, text=text)
