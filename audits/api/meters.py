from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from audits.forms.desk import MeterForm
from audits.models import MeterReading
from audits.selectors.meters import standing_readings
from audits.services.meters import upload_meters
from casework.api.uploads import UploadSerializer, accepted
from portal.api.forms import form_schema, valid_form
from portal.api.serializers import ModelSerializer
from portal.api.views import ReadViewSet
from registry.roles import STAFF


class MeterReadingSerializer(ModelSerializer):
    class Meta:
        model = MeterReading
        fields = ["id", "unit", "year", "month", "mwh", "upload"]


class MeterReadings(ReadViewSet):
    """The metered energy that stands for each unit and month."""

    roles = write_roles = STAFF
    serializer_class = MeterReadingSerializer
    filterset_fields = ["unit", "year"]

    def visible(self) -> QuerySet[MeterReading]:
        return standing_readings()

    @extend_schema(request=form_schema(MeterForm), responses={202: UploadSerializer})
    def create(self, request: Request) -> Response:
        """A worker reads the file, and checks the year's open reports again: follow the upload."""
        return accepted(upload_meters(self.viewer, **valid_form(MeterForm, request).cleaned_data))
