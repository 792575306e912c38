"""The daily tests: each day from 11:00 on the next, and every day that was missed."""

from datetime import date, datetime

from django.db import transaction
from django.urls import reverse

from casework.models import Job, Obligation
from casework.services.obligations import open_obligation
from casework.services.sweeps import sweep
from figures.markets import Market
from figures.messages import Message
from registry.selectors import operator_of
from surveillance.formats.file_names import FileKind, monday_of
from surveillance.models import Report, RunRequest
from surveillance.rules.parameters import GENERAL
from surveillance.rules.schedule import days_between, latest_testable_day, tested_from
from surveillance.selectors import has_regulator, policy
from surveillance.selectors.stored_inputs import current_files
from surveillance.services.deliveries import read_delivery
from surveillance.services.policy import REPORT_DUTY, lock_policy
from surveillance.services.runs import request_tests
from surveillance.services.watching import look_in_folder, take_watched_files


@sweep
def take_files_and_run_due_days(now: datetime) -> None:
    look_in_folder(now)
    if not (due := _unreported_days(now)):
        return
    _open_duties(due)
    # Half a delivery would be reported as missing input.
    intake = Job.objects.filter(kind__in=[read_delivery.name, take_watched_files.name], state__in=Job.UNFINISHED)
    if intake.exists() or not has_regulator():
        return
    files = current_files().filter(day__gte=monday_of(due[0]), kind__in=[FileKind.OFFERS, FileKind.DEMAND])
    present = set(files.values_list("kind", "day"))
    for day in due:
        if {(FileKind.OFFERS.value, day), (FileKind.DEMAND.value, monday_of(day))} <= present:
            _request_once(day)


def _unreported_days(now: datetime) -> list[date]:
    chosen = policy()
    if not chosen.is_automatic or chosen.first_day is None:
        return []
    reported = set(Report.objects.filter(run__day__gte=chosen.first_day).values_list("run__day", flat=True))
    return [day for day in days_between(chosen.first_day, latest_testable_day(now)) if day not in reported]


def _open_duties(days: list[date]) -> None:
    duties = Obligation.objects.filter(code=REPORT_DUTY, state=Obligation.State.OPEN)
    opened = set(duties.values_list("address", flat=True))
    for day in days:
        if (address := reverse("surveillance:day", args=[day])) not in opened:
            open_obligation(
                REPORT_DUTY,
                operator_of(Market.COLOMBIA),
                Message("Test {day} and report it to the regulator", day=day),
                tested_from(day).date(),
                GENERAL,
                subject=day.isoformat(),
                address=address,
            )


@transaction.atomic
def _request_once(day: date) -> None:
    lock_policy()
    if not RunRequest.objects.filter(requested_by=None, first_day=day).exists():
        request_tests(None, day, day, send_notices=True)
