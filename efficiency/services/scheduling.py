"""Fixing the day of a test, and what follows when a test is invalidated (MCV.2.8)."""

from datetime import date, datetime
from typing import Any

from django.core.files import File
from django.db import transaction

from casework.services.acts import Step, perform
from casework.services.findings import store_findings
from casework.services.log import lock
from casework.services.notices import Letter
from casework.services.obligations import cancel, meet, open_obligation
from casework.services.sweeps import sweep
from casework.services.versions import draft_of
from efficiency.display.tables import considerations_of
from efficiency.formats.filings import Series
from efficiency.models import Study
from efficiency.rules.scheduling import repeat_by
from efficiency.selectors.contents import StudyFile
from efficiency.services.drafts import submit
from efficiency.services.letters import write_to_agent
from efficiency.states import StudyState
from figures.markets import Market
from figures.messages import Message
from portal.errors import RefusedError
from registry.selectors import regulator_of

REPEAT = "efficiency.repeat"


def schedule(step: Step, first_day: date, last_day: date, outage: str = "", **considerations: str) -> None:
    """Fix the test's days. `considerations` holds a text for each `Consideration`."""
    file = StudyFile(step.case)
    _require_within_term(file.study, last_day)
    lapsing = file.lapsing(first_day, last_day)
    content = {"first_day": first_day, "last_day": last_day, "outage": outage, "considerations": considerations}
    version = submit(step, Series.SCHEDULE, lapsing, content)
    store_findings(step.case, file.clashing(first_day, last_day), version, internal=True)
    Study.objects.filter(case=step.case).update(first_day=first_day, last_day=last_day)
    step.summary = Message("Test scheduled for {day}", day=first_day)
    weighed = considerations_of(content)
    subject, article = "Programación de la prueba de eficiencia", file.edition.rules.coordination_article
    context: dict[str, Any] = {**content, "considerations": weighed, "lapsing": lapsing, "study": file.study}
    write_to_agent(step, "test_scheduled", subject, article, **context)


def invalidate(step: Step, text: str) -> None:
    step.text = text
    study = StudyFile(step.case).study
    due, article = repeat_by(step.today, study.governed_by), study.governed_by.rules.coordination_article
    study.repeat_by, study.referred_on = due, None
    study.save(update_fields=["repeat_by", "referred_on"])
    # The new test starts from a blank form. What was submitted stays in its version.
    draft = draft_of(step.case, Series.RESULTS)
    draft.content = {}
    draft.save(update_fields=["content"])
    cancel(step.case.obligations.filter(code=REPEAT), step.at)
    open_obligation(
        REPEAT,
        step.case.organisation,
        Message("File a corrective plan and repeat the test"),
        due,
        article,
        case=step.case,
        consequence=Message("Otherwise the case is referred to ASEP."),
    )
    write_to_agent(
        step, "test_invalidated", "Invalidación de la prueba de eficiencia", article, due, study=study, text=text
    )


def file_plan(step: Step, text: str, proposed_day: date, document: File[Any] | None = None) -> None:
    _require_within_term(StudyFile(step.case).study, proposed_day)
    step.text = text
    step.facts["proposed_day"] = proposed_day
    step.summary = Message("Corrective plan filed, proposing a new test on {day}", day=proposed_day)
    if document:
        step.attach(document, Message("Corrective action plan"))


def return_plan(step: Step, text: str) -> None:
    step.text = text
    study = StudyFile(step.case).study
    due = None if study.referred_on else study.repeat_by
    subject, article = "Devolución del plan de acción correctiva", study.governed_by.rules.coordination_article
    write_to_agent(step, "plan_returned", subject, article, due, study=study, text=text)


def note_repeated(step: Step, tested_on: date) -> None:
    """Meet the term on the day of the new test, whenever its results are sent."""
    meet(step.case.obligations.filter(code=REPEAT), min(step.at, Market.PANAMA.end_of(tested_on)))
    Study.objects.filter(case=step.case).update(repeat_by=None)


def refer(step: Step, text: str = "") -> None:
    step.text = text
    study = StudyFile(step.case).study
    study.referred_on = step.today
    study.save(update_fields=["referred_on"])
    invalidation = step.case.events.filter(kind="invalidate").latest("sequence")
    since = step.case.events.filter(sequence__gt=invalidation.sequence)
    history = {
        "plan": since.filter(kind="file_plan").last(),
        "returned": since.filter(kind="return_plan").last() if step.case.state == StudyState.INVALIDATED else None,
        "scheduled": step.case.state == StudyState.SCHEDULED,
    }
    letter = Letter(
        "efficiency/letters/test_referred.html",
        "Prueba de eficiencia invalidada y no repetida en plazo",
        [regulator_of(Market.PANAMA)],
        {"study": study, "invalidation": invalidation, "text": text, **history},
        copy_to=[step.case.organisation],
        article=study.governed_by.cite(study.governed_by.rules.coordination_article),
    )
    step.send(letter)


@sweep
def refer_unattended_tests(now: datetime) -> None:
    """Refer lapsed tests that have no new date. With one, a test may have been run in time: a supervisor decides."""
    undated = (StudyState.INVALIDATED, StudyState.PLAN_FILED)
    lapsed = Study.objects.filter(case__state__in=undated, repeat_by__lt=Market.PANAMA.day_of(now), referred_on=None)
    for study in lapsed.select_related("case"):
        with transaction.atomic():
            lock(study.case)
            if lapsed.filter(pk=study.pk).exists():
                perform(study.case, "refer", None)


def _require_within_term(study: Study, day: date) -> None:
    if study.repeat_by and not study.referred_on and day > study.repeat_by:
        raise RefusedError(Message("An invalidated test must be repeated by {due}.", due=study.repeat_by))
