"""Reading the shared record."""

from typing import Any

from django.db.models import F, QuerySet
from django.http import FileResponse, HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from casework import selectors
from casework.api import serializers
from casework.forms import AssignForm, NoteForm, ReassignForm
from casework.services import cases
from casework.services.receipts import hand_over
from casework.views.documents import dossier_download
from portal.api.forms import form_schema, valid_form
from portal.api.views import ReadViewSet
from portal.exports import attachment
from registry.roles import EVERYONE, PARTIES, STAFF


class Cases(ReadViewSet):
    """Cases, the nearest term first. One case also lists the acts open to you."""

    roles = PARTIES
    write_roles = STAFF
    filterset_fields = ["procedure", "state", "turn", "is_closed", "organisation"]

    def get_serializer_class(self) -> Any:
        return serializers.CaseSerializer if self.action == "list" else serializers.CaseDetailSerializer

    def visible(self) -> QuerySet[Any]:
        found = selectors.with_next_due(selectors.cases_for(self.viewer), self.viewer)
        return found.order_by("is_closed", F("due_at").asc(nulls_last=True), "pk")

    @extend_schema(request=form_schema(AssignForm))
    @action(["post"], detail=True)
    def assign(self, request: Request, pk: str) -> Response:
        case = self.get_object()
        cases.assign(case, self.viewer, valid_form(AssignForm, request, case=case).cleaned_data["assignee"])
        return self.retrieve(request)

    @extend_schema(request=form_schema(ReassignForm), responses=serializers.CaseSerializer(many=True))
    @action(["post"], detail=False, filterset_fields=[], pagination_class=None)
    def reassign(self, request: Request) -> Response:
        """Give several open cases to one person."""
        chosen = valid_form(ReassignForm, request).cleaned_data
        cases.reassign(chosen["cases"], self.viewer, chosen["assignee"])
        moved = self.visible().filter(pk__in=[case.pk for case in chosen["cases"]])
        return Response(serializers.CaseSerializer(moved, many=True, context={"request": request}).data)

    @extend_schema(request=form_schema(NoteForm))
    @action(["post"], detail=True)
    def notes(self, request: Request, pk: str) -> Response:
        case = self.get_object()
        cases.add_note(case, self.viewer, **valid_form(NoteForm, request, case=case).cleaned_data)
        return self.retrieve(request)

    @extend_schema(responses={(200, "application/zip"): OpenApiTypes.BINARY})
    @action(["get"], detail=True)
    def dossier(self, request: Request, pk: str) -> FileResponse:
        """All of the case that you may see, with a signed manifest. `verify_dossier` checks it."""
        return dossier_download(self.get_object(), self.viewer)


class Events(ReadViewSet):
    """The log of each case."""

    roles = PARTIES
    serializer_class = serializers.EventSerializer
    filterset_fields = ["case", "kind"]

    def visible(self) -> QuerySet[Any]:
        return selectors.events_for(self.viewer)


class Documents(ReadViewSet):
    """Stored files."""

    roles = EVERYONE
    serializer_class = serializers.DocumentSerializer
    filterset_fields = ["case"]

    def visible(self) -> QuerySet[Any]:
        return selectors.documents_for(self.viewer)

    @extend_schema(responses={(200, "*/*"): OpenApiTypes.BINARY})
    @action(["get"], detail=True)
    def content(self, request: Request, pk: str) -> HttpResponse:
        document = self.get_object()
        return attachment(document.name, hand_over(document, self.viewer))


class Findings(ReadViewSet):
    """What the checks found, and the reviewer's decisions."""

    roles = PARTIES
    serializer_class = serializers.FindingSerializer
    filterset_fields = ["case", "version", "code", "severity", "state"]

    def visible(self) -> QuerySet[Any]:
        return selectors.findings_for(self.viewer).prefetch_related("replies")


class Obligations(ReadViewSet):
    """Legal terms."""

    roles = PARTIES
    serializer_class = serializers.ObligationSerializer
    filterset_fields = ["case", "code", "state", "owner"]

    def visible(self) -> QuerySet[Any]:
        return selectors.obligations_for(self.viewer)


class Jobs(ReadViewSet):
    """The progress of work that a worker does."""

    roles = PARTIES
    serializer_class = serializers.JobSerializer
    filterset_fields = ["case", "state"]

    def visible(self) -> QuerySet[Any]:
        return selectors.jobs_for(self.viewer)
