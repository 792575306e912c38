"""The CND's meter data."""

from typing import Any

import django_filters
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext_lazy as _

from audits.forms.desk import MeterForm
from audits.models import MeterReading
from audits.selectors.meters import standing_readings
from audits.services.meters import upload_meters
from declarations.selectors.annual import units_of_year
from figures.messages import MONTHS, Message
from portal.access import Page
from portal.exports import attachment
from portal.lists import ListPage
from portal.locale import today
from portal.pages import FormPage
from portal.tables import Column
from registry.roles import STAFF
from sheets import Sheet, write_xlsx


class MeterFilter(django_filters.FilterSet):
    year = django_filters.NumberFilter(label=_("Year"), min_value=0, max_value=9999)


class MeterList(ListPage):
    roles = STAFF
    title = _("Meter data")
    intro = _("Each annual report's generation is checked against these. The last upload of a month governs.")
    empty = _("No meter data have been uploaded. Download the form, or upload your metering system's own table.")
    filterset_class = MeterFilter
    search_fields = ("unit__code", "unit__plant__name", "unit__plant__organisation__name")
    columns = (
        Column("unit__plant__name", _("Plant"), sort=True),
        Column("unit__code", _("Unit"), sort=True),
        Column("year", _("Year"), sort=True),
        Column("month", _("Month"), lambda reading: MONTHS[reading.month - 1], sort=True),
        Column("mwh", "MWh", places=3),
        Column("upload__document__name", _("File"), link=lambda reading: reading.upload.get_absolute_url()),
    )
    links = {"audits:upload_meters": _("Upload meter data"), "audits:meter_form": _("Download the form")}

    def get_queryset(self) -> QuerySet[MeterReading]:
        readings = standing_readings().select_related("unit__plant").prefetch_related("upload__document")
        return readings.order_by("-year", "unit__plant__name", "unit__code", "month")


class UploadPage(FormPage):
    roles = STAFF
    form_class = MeterForm
    title = _("Upload meter data")
    intro = _("The year's open reports are then checked again.")
    submit_label = _("Upload and check")
    done_message = ""
    back_route = "audits:meters"

    def save(self, form: MeterForm) -> str:
        return upload_meters(self.viewer, **form.cleaned_data).get_absolute_url()


class FormDownload(Page):
    roles = STAFF

    def get(self, request: HttpRequest) -> HttpResponse:
        year = today().year
        units = dict.fromkeys([*units_of_year(year - 1), *units_of_year(year)])
        rows: list[list[Any]] = [[unit.plant.name, unit.code, month, None] for unit in units for month in MONTHS]
        sheet = Sheet(Message("Meter data"), [Message("Plant"), Message("Unit"), Message("Month"), "MWh"], rows)
        return attachment("medicion.xlsx", write_xlsx([sheet]))
