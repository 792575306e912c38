"""Why an act cannot be done yet. The button shows the reason, and the act is refused with it."""

from casework.models import Case, Upload
from efficiency.formats import filings
from efficiency.models import Study
from efficiency.rules.bases import objection_to_design_data
from efficiency.selectors.contents import StudyFile, takes_trials
from figures.messages import Message
from portal.locale import today
from registry.models import User


def protocol_incomplete(case: Case, viewer: User | None) -> Message | None:
    missing = StudyFile(case).missing
    if not missing:
        return None
    return Message("Items still missing: {count}. {first}", count=len(missing), first=missing[0].message)


def results_faulty(case: Case, viewer: User | None) -> Message | None:
    file = StudyFile(case, viewer)
    if file.upload and file.upload.state == Upload.State.READING:
        return Message("The file is still being read.")
    if not (file.results.get("readings") or file.results.get("points")):
        return Message("No readings or load points have been entered yet.")
    if errors := file.assessment.errors:
        return Message("Faults to correct first: {count}. {first}", count=len(errors), first=errors[0].message)
    return data_out_of_date(case, viewer)


def data_out_of_date(case: Case, viewer: User | None) -> Message | None:
    """Say why the data are out of date. Each step asks, since time passes and another case may bring a curve."""
    file = StudyFile(case, viewer)
    newest = file.previous.tested_on if file.previous else None
    if file.tested_on and newest and file.tested_on < newest:
        return Message("The current curve comes from a later test, run on {day}.", day=newest)
    began = filings.day_in(file.results, "generation_tests_began")
    return objection_to_design_data(began, today()) if began else None


def test_not_begun(case: Case, viewer: User) -> Message | None:
    file = StudyFile(case, viewer)
    first_day = file.study.first_day
    if first_day and first_day > today() and not file.results:
        return Message("The test does not begin until {day}.", day=first_day)
    return None


def must_be_repeated(case: Case, viewer: User) -> Message | None:
    if _study(case).repeat_by and not viewer.is_operator:
        return Message("An invalidated test must be repeated. Only the CND can close its case.")
    return None


def term_has_lapsed(case: Case) -> bool:
    study = _study(case)
    return bool(study.repeat_by and not study.referred_on and study.repeat_by < today())


def may_be_invalidated(case: Case) -> bool:
    return bool(_study(case).governed_by.rules.rescheduling_months)


def has_trials(case: Case) -> bool:
    return takes_trials(_study(case))


def _study(case: Case) -> Study:
    return Study.objects.get(case=case)
