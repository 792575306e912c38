"""The bases of every endpoint."""

from collections.abc import Collection
from contextlib import ExitStack
from typing import Any

from django.db.models import QuerySet
from drf_spectacular.openapi import AutoSchema
from rest_framework import status, viewsets
from rest_framework.permissions import SAFE_METHODS
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from portal.access import Guarded
from portal.api.forms import form_schema, valid_form
from portal.api.rehearsal import DryRunSerializer, is_flagged
from portal.locale import localised
from portal.rehearsal import Asides, Rehearsal, rehearsing, saying


class Endpoint(Guarded, APIView):
    write_roles: Collection[str] = ()

    _rehearsal: Rehearsal | None = None

    def dispatch(self, request: Any, *args: Any, **kwargs: Any) -> Any:
        with ExitStack() as self._contexts:
            return super().dispatch(request, *args, **kwargs)

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        super().initial(request, *args, **kwargs)
        if request.method not in SAFE_METHODS:
            self._contexts.enter_context(saying(Asides()))
            if is_flagged(request, "dry_run"):
                self._rehearsal = self._contexts.enter_context(rehearsing(self.viewer))

    def finalize_response(self, request: Request, response: Any, *args: Any, **kwargs: Any) -> Response:
        if self._rehearsal and status.is_success(response.status_code):
            response = Response(DryRunSerializer(self._rehearsal).data)
        return super().finalize_response(request, response, *args, **kwargs)

    def perform_authentication(self, request: Request) -> None:
        # The middleware ran before a token said who is calling.
        if request.user.is_authenticated:
            self._contexts.enter_context(localised(self.viewer.market, self.viewer.language))


class ReadViewSet(Endpoint, viewsets.ReadOnlyModelViewSet[Any]):
    """Lists and retrieves what `visible` returns."""

    lookup_value_regex = r"\d{1,18}"

    def visible(self) -> QuerySet[Any]:
        raise NotImplementedError

    def get_queryset(self) -> QuerySet[Any]:
        if getattr(self, "swagger_fake_view", False):
            return self.get_serializer_class().Meta.model.objects.none()  # type: ignore[attr-defined]
        rows = self.visible()
        return rows if rows.ordered else rows.order_by("pk")


class _FormSchema(AutoSchema):
    view: Any

    def get_request_serializer(self) -> Any:
        if self.view.action in {"create", "partial_update"}:
            return form_schema(self.view.form_class)
        return super().get_request_serializer()


class CreateViewSet(ReadViewSet):
    """Also creates, through `form_class` and `save`."""

    form_class: Any
    schema = _FormSchema()

    def save(self, form: Any) -> Any:
        """Call the service, and return the row."""
        raise NotImplementedError

    def create(self, request: Request) -> Response:
        row = self.save(valid_form(self.form_class, request))
        return Response(self.get_serializer(row).data, status.HTTP_201_CREATED)


class EditViewSet(CreateViewSet):
    """Also changes a row, through the same model form."""

    def partial_update(self, request: Request, pk: str) -> Response:
        row = self.save(valid_form(self.form_class, request, instance=self.get_object()))
        return Response(self.get_serializer(row).data)
