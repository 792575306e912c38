"""XM's files: the days that they cover, uploads, and every file ever received."""

from datetime import date
from functools import cached_property
from typing import Any

import django_filters
from django.conf import settings
from django.db.models import F, QuerySet
from django.shortcuts import get_object_or_404
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from figures.calendars import ONE_DAY, add_months
from portal.lists import ListPage
from portal.locale import today
from portal.pages import FormPage, TemplatePage
from portal.tables import Column, to_own_page
from surveillance import selectors
from surveillance.display.columns import day_address, job_column
from surveillance.formats import lists
from surveillance.formats.file_names import FileKind
from surveillance.forms.files import DeliveryForm, MonthForm
from surveillance.models import DeliveredFile, Delivery, InputFile
from surveillance.rules.schedule import latest_testable_day
from surveillance.selectors.coverage import DATED_KINDS, daily_coverage
from surveillance.services.deliveries import receive
from surveillance.views.base import ForStaff, since_filter, until_filter


class CoveragePage(ForStaff, TemplatePage):
    template_name = "surveillance/coverage.html"
    title = _("XM's files")

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        form, now = MonthForm(self.request.GET, viewer=self.viewer), today()
        month = (form.is_valid() and form.cleaned_data["month"]) or self._latest_month(now)
        last = add_months(month, 1) - ONE_DAY
        runs = {run.day: run for run in selectors.latest_runs_for(self.viewer).filter(day__range=(month, last))}
        days = [row for row in daily_coverage(month, last) if row.day <= now or row.files[FileKind.OFFERS]]
        return super().get_context_data(**kwargs) | {
            "form": form if form.errors else MonthForm(initial={"month": month}, viewer=self.viewer),
            "month": month,
            "previous": add_months(month, -1),
            "next": add_months(month, 1),
            "kinds": DATED_KINDS,
            "rows": [(row, runs.get(row.day)) for row in days],
            "has_files": selectors.input_files().exists(),
            "policy": selectors.policy(),
            "has_regulator": selectors.has_regulator(),
            "is_folder_watched": bool(settings.VEEDOR_XM_FOLDER),
        }

    def _latest_month(self, today: date) -> date:
        files = selectors.input_files().filter(day__lte=today)
        latest = files.filter(kind=FileKind.OFFERS).first() or files.first()
        return (latest.day if latest else today).replace(day=1)


class UploadFiles(ForStaff, FormPage):
    template_name = "surveillance/upload.html"
    form_class = DeliveryForm
    title = _("Upload XM's files")
    intro = _("Each file is kept as it came. One that replaces another keeps its predecessor.")
    submit_label = _("Upload the files")
    done_message = ""
    extra_context = {"fuel_reports": lists.FUEL_REPORTS, "curves": lists.CURVES}
    back_route = "surveillance:coverage"

    def save(self, form: DeliveryForm) -> str:
        return receive(**form.delivery()).get_absolute_url()


class DeliveryList(ForStaff, ListPage):
    template_name = "surveillance/files.html"
    title = _("Deliveries of files")
    empty = _("No file has arrived yet. Upload XM's files to begin.")
    columns = (
        Column("received_at", _("Received on"), sort=True, link=to_own_page),
        Column("sender", _("Sent by"), lambda one: one.sender.name if one.sender else _("Watched folder")),
        Column("file_count", _("Files"), places=0, sort=True),
        Column("refused_count", _("Unreadable files"), places=0, sort=True),
        job_column(),
    )

    def get_queryset(self) -> QuerySet[Delivery]:
        return selectors.deliveries()


def _day_of_offers(file: DeliveredFile) -> str | None:
    return day_address(file.stored.day) if file.stored and file.stored.kind == FileKind.OFFERS else None


class DeliveredFilter(django_filters.FilterSet):
    class Meta:
        model = DeliveredFile
        fields = ["status"]


class DeliveryPage(ForStaff, ListPage):
    template_name = "surveillance/delivery.html"
    title = _("Delivery of files")
    filterset_class = DeliveredFilter
    search_fields = ("path",)
    columns = (
        Column("path", _("File"), sort=True),
        Column("status", _("Result"), sort=True, tone=lambda file: file.tone),
        Column("stored__kind", _("Input"), sort=True),
        Column("stored__day", _("Date"), sort=True, link=_day_of_offers),
        Column("version", _("Settlement version"), lambda file: file.stored and file.stored.version),
        Column("remarks", _("Remarks")),
    )

    @cached_property
    def delivery(self) -> Delivery:
        return get_object_or_404(selectors.deliveries(), pk=self.kwargs["pk"])

    def get_queryset(self) -> QuerySet[DeliveredFile]:
        """Return the delivery's files, those that need attention first."""
        return self.delivery.files.select_related("stored").order_by(F("stored").asc(nulls_first=True), "position")

    def get_context_data(self, rows: QuerySet[DeliveredFile]) -> dict[str, Any]:
        offers = self.delivery.files.filter(stored__kind=FileKind.OFFERS)
        days = sorted(offers.values_list("stored__day", flat=True))
        return {
            "delivery": self.delivery,
            "last_day": days[-1] if days else None,
            "testable": [day for day in days if day <= latest_testable_day(timezone.now())],
            "proposals": selectors.proposals().count(),
        }


class FileFilter(django_filters.FilterSet):
    since = since_filter("last_day")
    until = until_filter("day")

    class Meta:
        model = InputFile
        fields = ["kind"]


class FileList(ForStaff, ListPage):
    template_name = "surveillance/files.html"
    title = _("Stored files")
    empty = DeliveryList.empty
    filterset_class = FileFilter
    search_fields = ("document__name",)
    columns = (
        Column("document__name", _("File"), str, sort=True, link=lambda file: file.document.get_absolute_url()),
        Column("kind", _("Input"), sort=True),
        Column("day", _("Date"), sort=True),
        Column("version", _("Settlement version"), lambda file: file.version, sort=True),
        Column("document__added_at", _("Received on"), sort=True),
        Column("replacement", _("Replaced by"), lambda file: str(file.replacement) if file.is_replaced else None),
    )

    def get_queryset(self) -> QuerySet[InputFile]:
        return selectors.input_files()
