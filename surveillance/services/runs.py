"""Testing days in a worker."""

from datetime import date

from django.db import transaction
from django.utils import timezone

from casework.services.jobs import Run, job
from figures.markets import Market
from figures.messages import Message
from portal.errors import RefusedError
from portal.locale import localised
from registry.models import User
from registry.selectors import regulator_of
from sheets import ReadError
from surveillance.formats.archive import Archive
from surveillance.models import DayRun, RunRequest
from surveillance.rules.day import assess_day
from surveillance.rules.inputs import MissingInputError
from surveillance.rules.parameters import TEST_TIME
from surveillance.rules.scenario import Scenario, ScenarioError
from surveillance.rules.schedule import days_between, latest_testable_day, tested_from
from surveillance.selectors import is_superseded
from surveillance.selectors.stored_inputs import open_archive
from surveillance.services.reporting import report
from surveillance.services.results import store_result


def request_tests(actor: User | None, first_day: date, last_day: date, *, send_notices: bool) -> RunRequest:
    if last_day > latest_testable_day(timezone.now()):
        moment = {"test_day": tested_from(last_day).date(), "time": f"{TEST_TIME.value:%H:%M}"}
        raise RefusedError(
            Message("{day} is tested on {test_day} from {time}. Until then, try a what-if.", day=last_day, **moment)
        )
    if send_notices:
        regulator_of(Market.COLOMBIA)
    return _enqueue(RunRequest(first_day=first_day, last_day=last_day, send_notices=send_notices, requested_by=actor))


def request_what_if(actor: User, day: date, scenario: Scenario) -> RunRequest:
    return _enqueue(
        RunRequest(first_day=day, last_day=day, scenario=scenario.to_json(), send_notices=False, requested_by=actor)
    )


@transaction.atomic
def _enqueue(request: RunRequest) -> RunRequest:
    request.requested_at = timezone.now()
    request.save()
    # A long backfill must not hold up the day's own test.
    kind = run_day if request.first_day == request.last_day else run_range
    request.job = kind.enqueue(requested_by=request.requested_by, request_id=request.pk)
    request.save(update_fields=["job"])
    return request


def _work(attempt: Run, request_id: int) -> None:
    request = RunRequest.objects.get(pk=request_id)
    days = days_between(request.first_day, request.last_day)
    with localised(Market.COLOMBIA):
        archive = open_archive(request.first_day, request.last_day)
        for done, day in enumerate(days):
            activity = Message("Testing {day} ({number} of {count})", day=day, number=done + 1, count=len(days))
            attempt.progress(100 * done // len(days), activity)
            run = request.runs.filter(day=day).first() or _test(request, archive, day)
            if run and request.send_notices and not is_superseded(run):
                report(run, request.requested_by)


def _test(request: RunRequest, archive: Archive, day: date) -> DayRun | None:
    try:
        return store_result(request, assess_day(archive.inputs(day), Scenario.from_json(request.scenario or {})))
    except (MissingInputError, ScenarioError) as refusal:
        reason = refusal.reason
    except ReadError as error:
        reason = Message.verbatim(str(error))
    request.skipped.update_or_create(day=day, defaults={"reason": reason})
    return None


run_day = job("surveillance.run_day", Message("Testing an operating day"), attempts=8)(_work)
run_range = job("surveillance.run_range", Message("Testing a range of days"), queue="bulk")(_work)
