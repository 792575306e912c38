"""Opening a case in an agent's name, for a paper that it sent."""

from django.shortcuts import get_object_or_404
from django.urls import URLPattern, path
from drf_spectacular.utils import extend_schema
from rest_framework import status
from rest_framework.request import Request
from rest_framework.response import Response

from casework.api.serializers import CaseDetailSerializer
from casework.selectors import cases_for, with_next_due
from declarations.forms.paper_kinds import PAPER_KINDS, PaperKind, clerk_for
from portal.api.forms import form_schema, valid_form
from portal.api.views import Endpoint
from registry.roles import STAFF
from registry.selectors import agents_for


def _endpoint(key: str, kind: PaperKind) -> type[Endpoint]:
    class OpenPaper(Endpoint):
        write_roles = STAFF

        @extend_schema(
            operation_id=f"paper_{key}", request=form_schema(kind.form), responses={201: CaseDetailSerializer}
        )
        def post(self, request: Request, pk: int) -> Response:
            """Enter a request whole. Any other case is only opened: file it with the `record_` act that it lists."""
            clerk = clerk_for(self.viewer, get_object_or_404(agents_for(self.viewer), pk=pk, is_active=True))
            opened = kind.open(self.viewer, valid_form(kind.form, request, viewer=clerk))
            case = with_next_due(cases_for(self.viewer), self.viewer).get(pk=opened.pk)
            return Response(CaseDetailSerializer(case, context={"request": request}).data, status.HTTP_201_CREATED)

    return OpenPaper


def paper_patterns() -> list[URLPattern]:
    return [
        path(f"organisations/<int:pk>/paper/{key}/", _endpoint(key, kind).as_view(), name=f"paper-{key}")
        for key, kind in PAPER_KINDS.items()
    ]
