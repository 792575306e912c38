"""Asking for a day, a range or a what-if, and following the work."""

from functools import cached_property
from typing import Any

from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext_lazy as _

from portal.errors import Text
from portal.lists import ListPage
from portal.pages import FormPage
from portal.tables import Column, Table, to_own_page
from surveillance import selectors
from surveillance.display import columns
from surveillance.forms.runs import RangeForm, WhatIfForm
from surveillance.models import DayRun, RunRequest
from surveillance.services.runs import request_tests, request_what_if
from surveillance.views.base import ForStaff

_SKIPPED_SHOWN = 100
_SKIPPED_COLUMNS = (
    Column("day", _("Operating day"), link=lambda skipped: columns.day_address(skipped.day)),
    Column("reason", _("Reason")),
)


class _RequestForm(ForStaff, FormPage):
    done_message = ""
    back_route = "surveillance:days"

    def get_initial(self) -> dict[str, Any]:
        """Fill in the days from a link, but never the choice to send notices."""
        return {name: value for name, value in self.request.GET.items() if name.endswith("day")}


class TestDays(_RequestForm):
    form_class = RangeForm
    title = _("Test days")
    intro = _("Test one day or backfill a range. A day that was tested before gets a new version, and keeps the last.")
    submit_label = _("Run the tests")

    def save(self, form: RangeForm) -> str:
        return request_tests(self.viewer, **form.cleaned_data).get_absolute_url()


class TryWhatIf(_RequestForm):
    form_class = WhatIfForm
    title = _("Try a what-if")
    intro = _("It is shown against the day's real result. It changes nothing and never sends a notice.")
    submit_label = _("Run the what-if")

    def save(self, form: WhatIfForm) -> str:
        return request_what_if(self.viewer, form.cleaned_data["day"], form.scenario()).get_absolute_url()


def _purpose(request: RunRequest) -> Text:
    if request.scenario:
        return _("What-if: %(changes)s") % {"changes": ", ".join(map(str, request.changes_assumed))}
    return _("Test and report") if request.send_notices else _("Test without reporting")


class RequestList(ForStaff, ListPage):
    title = _("Backfills and what-ifs")
    empty = _("Nobody has asked for a test or a what-if yet.")
    columns = (
        Column("requested_at", _("Requested on"), sort=True, link=to_own_page),
        Column("purpose", _("Work requested"), _purpose),
        Column("first_day", _("First operating day"), sort=True),
        Column("last_day", _("Last operating day"), sort=True),
        Column("requested_by__name", _("Requested by"), sort=True),
        columns.job_column(),
    )
    links = {"surveillance:test": _("Test days"), "surveillance:what_if": _("Try a what-if")}

    def get_queryset(self) -> QuerySet[RunRequest]:
        return selectors.requests().exclude(requested_by=None)


class RequestPage(ForStaff, ListPage):
    template_name = "surveillance/request.html"
    title = _("Days tested")
    columns = (
        Column("day", _("Operating day"), sort=True, link=to_own_page),
        *columns.OUTCOME_COLUMNS,
        columns.VERSION_COLUMN,
        columns.REPORTED_COLUMN,
    )

    @cached_property
    def asked(self) -> RunRequest:
        return get_object_or_404(selectors.requests(), pk=self.kwargs["pk"])

    def get(self, request: HttpRequest, **path: Any) -> HttpResponseBase:
        is_one_day = self.asked.first_day == self.asked.last_day
        is_done = self.asked.job and self.asked.job.state == self.asked.job.State.DONE
        run = self.get_queryset().first() if is_one_day and is_done else None
        return redirect(run) if run else super().get(request, **path)

    def get_queryset(self) -> QuerySet[DayRun]:
        return selectors.runs_for(self.viewer).filter(request=self.asked).order_by("day")

    def get_context_data(self, rows: QuerySet[DayRun]) -> dict[str, Any]:
        skipped = self.asked.skipped.all()
        return {
            "asked": self.asked,
            "purpose": _purpose(self.asked),
            "skipped_count": skipped.count(),
            "skipped": Table(_SKIPPED_COLUMNS, skipped[:_SKIPPED_SHOWN]),
        }
