"""One endpoint for each act in each procedure's table."""

from django.shortcuts import get_object_or_404
from django.urls import URLPattern, path, reverse
from django.utils.translation import gettext as _
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import status
from rest_framework.exceptions import ParseError
from rest_framework.request import Request
from rest_framework.response import Response

from casework.api.office import ActDraftSerializer
from casework.api.serializers import CaseDetailSerializer
from casework.forms import ActForm
from casework.models import Case
from casework.procedure import PROCEDURES, Act, Procedure
from casework.selectors import cases_for, with_next_due
from casework.services import acts
from casework.services.typed import hold_files, keep_draft
from portal.api.forms import as_form_data, form_schema, valid_form
from portal.api.rehearsal import is_flagged
from portal.api.views import Endpoint
from registry.models import User

_HEADERS = [
    OpenApiParameter("Idempotency-Key", str, "header", description="A repeat with the same key changes nothing."),
    OpenApiParameter("If-Match", int, "header", description="Refuse the act unless the case is at this `revision`."),
]


_DRAFT = OpenApiParameter("draft", bool, description="Keep the body as your draft of the act, and do nothing else.")


def _endpoint(procedure: Procedure, name: str) -> type[Endpoint]:
    named = [act for act in procedure.acts if act.name == name]
    admitted = {role for act in named for role in act.roles}

    class ActEndpoint(Endpoint):
        write_roles = admitted
        market = procedure.market

        @extend_schema(
            operation_id=f"{procedure.key}_{name}",
            summary=named[0].label.render("en"),
            description=" ".join(
                f"By: {', '.join(sorted(act.roles))}. From: {', '.join(sorted(act.sources))}." for act in named
            ),
            tags=[procedure.key],
            parameters=[*_HEADERS, _DRAFT],
            request=form_schema(named[0].form or ActForm),
            responses=CaseDetailSerializer,
        )
        def post(self, request: Request, pk: int) -> Response:
            cases = with_next_due(cases_for(self.viewer).filter(procedure=procedure.key), self.viewer)
            case = get_object_or_404(cases, pk=pk)
            key = request.headers.get("Idempotency-Key", "").replace("\0", "")[:100]
            act = procedure.act(name, case.state)
            form_class = act.form or ActForm
            if not (event := acts.earlier_request(case, act.name, self.viewer, key)):
                acts.check(case, act, self.viewer)
                if is_flagged(request, "draft"):
                    return _keep(request, case, act, self.viewer)
                data = valid_form(form_class, request, case=case).cleaned_data
                event = acts.perform(case, act.name, self.viewer, data, revision=_revision(request), request_key=key)
            upload = event.data.get("upload")
            headers = {"Location": reverse("api:upload-detail", args=[upload])} if upload else None
            return Response(CaseDetailSerializer(cases.get(pk=pk), context={"request": request}).data, headers=headers)

    return ActEndpoint


def _keep(request: Request, case: Case, act: Act, author: User) -> Response:
    typed = as_form_data(request.data, (act.form or ActForm)(case=case, viewer=author))
    draft = keep_draft(case, act.name, author, hold_files(typed, request.FILES, author), without=request.FILES)
    return Response(ActDraftSerializer(draft).data, status.HTTP_201_CREATED)


def _revision(request: Request) -> int | None:
    try:
        return int(request.headers["If-Match"].strip('"')) if "If-Match" in request.headers else None
    except ValueError:
        raise ParseError(_("If-Match must be the case's revision number.")) from None


def act_patterns() -> list[URLPattern]:
    return [
        path(f"cases/<int:pk>/{key}/{name}/", _endpoint(procedure, name).as_view(), name=f"{key}-{name}")
        for key, procedure in PROCEDURES.items()
        for name in dict.fromkeys(act.name for act in procedure.acts if act.roles)
    ]
