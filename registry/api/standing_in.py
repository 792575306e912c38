"""Absences, and the agents that the caller works for."""

from typing import Any

from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema
from rest_framework import status
from rest_framework.request import Request
from rest_framework.response import Response

from figures.messages import Message
from portal.api.forms import form_schema, valid_form
from portal.api.serializers import ModelSerializer
from portal.api.views import EditViewSet, Endpoint
from portal.errors import ForbiddenError
from registry.api.serializers import PersonSerializer
from registry.forms.people import AbsenceForm, ActForForm
from registry.models import Absence, Token
from registry.roles import AGENTS, PARTIES
from registry.services.absences import absences_for, people_in_charge_of
from registry.services.records import discard
from registry.services.seats import seats_of
from registry.sign_in.seats import act_as


class AbsenceSerializer(ModelSerializer):
    class Meta:
        model = Absence
        fields = ["id", "person", "deputy", "first_day", "last_day"]


class Absences(EditViewSet):
    """Who in your organisation is away, and who gets their reminders."""

    roles = write_roles = PARTIES
    serializer_class, form_class = AbsenceSerializer, AbsenceForm

    def visible(self) -> QuerySet[Any]:
        absences = absences_for(self.viewer)
        return (
            absences if self.request.method == "GET" else absences.filter(person__in=people_in_charge_of(self.viewer))
        )

    def save(self, form: AbsenceForm) -> Any:
        return form.commit()

    def destroy(self, request: Request, pk: str) -> Response:
        discard(self.get_object(), self.viewer)
        return Response(status=status.HTTP_204_NO_CONTENT)


class Seats(Endpoint):
    """The agents that you work for. A token acts for the one that it was made under, and knows of no other."""

    roles = write_roles = AGENTS

    @extend_schema(responses=PersonSerializer(many=True))
    def get(self, request: Request) -> Response:
        seats = [self.viewer] if isinstance(request.auth, Token) else seats_of(self.viewer)
        return Response(PersonSerializer(seats, many=True).data)

    @extend_schema(request=form_schema(ActForForm), responses=PersonSerializer)
    def post(self, request: Request) -> Response:
        """Make your session act for another of them."""
        if isinstance(request.auth, Token):
            raise ForbiddenError(Message("A token acts for one agent. Make another while you act for the other."))
        seat = valid_form(ActForForm, request).seat
        if not self._rehearsal:
            act_as(request._request, seat)
        return Response(PersonSerializer(seat).data)
