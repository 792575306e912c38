"""An office's drafts, and how it numbers its letters."""

from typing import Any

from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema
from rest_framework import serializers, status
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from casework.desk.drafts import read_draft
from casework.forms import NumberingForm
from casework.models import ActDraft
from casework.selectors import drafts_for
from casework.views.office import OFFICE_HEADS, series_of
from portal.api.forms import form_schema, valid_form
from portal.api.rehearsal import DryRunSerializer
from portal.api.serializers import ModelSerializer
from portal.api.views import Endpoint, ReadViewSet
from registry.roles import PARTIES


class ActDraftSerializer(ModelSerializer):
    class Meta:
        model = ActDraft
        fields = ["id", "case", "name", "author", "typed", "saved_at"]


class DraftReadingSerializer(serializers.Serializer[Any]):
    rehearsal = DryRunSerializer(allow_null=True)
    faults = serializers.ListField(child=serializers.CharField(), help_text="Why it could not go as it stands.")


class ActDrafts(ReadViewSet):
    """Your organisation's drafts. To keep one, send an act with `?draft=true`."""

    roles = write_roles = PARTIES
    serializer_class = ActDraftSerializer
    filterset_fields = ["case"]

    def visible(self) -> QuerySet[Any]:
        return drafts_for(self.viewer)

    @extend_schema(responses=DraftReadingSerializer)
    @action(["get"], detail=True)
    def reading(self, request: Request, pk: str) -> Response:
        """What it would send and fix."""
        return Response(DraftReadingSerializer(read_draft(self.get_object(), self.viewer)).data)

    def destroy(self, request: Request, pk: str) -> Response:
        self.get_object().delete()
        return Response(status=status.HTTP_204_NO_CONTENT)


class SeriesSerializer(serializers.Serializer[Any]):
    series = serializers.CharField()
    pattern = serializers.CharField()
    next_number = serializers.IntegerField()
    next_notice = serializers.CharField()


class Numberings(Endpoint):
    """How your office numbers its letters and its receipts."""

    roles = write_roles = OFFICE_HEADS

    @extend_schema(responses=SeriesSerializer(many=True))
    def get(self, request: Request) -> Response:
        return Response(SeriesSerializer(series_of(self.viewer), many=True).data)

    @extend_schema(request=form_schema(NumberingForm), responses=SeriesSerializer(many=True))
    def post(self, request: Request) -> Response:
        valid_form(NumberingForm, request).commit()
        return self.get(request)
