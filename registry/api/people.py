"""Markets, organisations, people and invitations."""

from typing import Any

from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema
from rest_framework import status
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from portal.api.forms import form_schema, valid_form
from portal.api.views import CreateViewSet, EditViewSet, Endpoint, ReadViewSet
from registry import selectors
from registry.api import serializers
from registry.forms.organisations import MarketForm, OrganisationForm
from registry.forms.people import InvitationForm, InviteImportedForm, PersonForm, SeatForm, SecondFactorForm
from registry.models import Invitation
from registry.roles import ADMINISTRATORS, EVERYONE, RULE_KEEPERS
from registry.services import invitations, people, second_factor
from registry.services.organisations import open_market
from registry.services.seats import add_seat


class Markets(Endpoint):
    write_roles = ADMINISTRATORS

    @extend_schema(request=form_schema(MarketForm), responses={201: serializers.OrganisationSerializer})
    def post(self, request: Request) -> Response:
        """Set up a market with its operator and its regulator. Returns the operator."""
        operator = open_market(self.viewer, **valid_form(MarketForm, request).cleaned_data)
        return Response(serializers.OrganisationSerializer(operator).data, status.HTTP_201_CREATED)


class Organisations(EditViewSet):
    """Your own organisation, or the market's for the operator."""

    roles, write_roles = EVERYONE, RULE_KEEPERS
    serializer_class, form_class = serializers.OrganisationSerializer, OrganisationForm
    filterset_fields = ["kind", "is_active"]

    def visible(self) -> QuerySet[Any]:
        is_change = self.action == "partial_update"
        return (selectors.editable_organisations if is_change else selectors.organisations_for)(self.viewer)

    def save(self, form: OrganisationForm) -> Any:
        return form.commit()


class People(ReadViewSet):
    """The people of the organisations that you may see. They join by invitation."""

    roles, write_roles = EVERYONE, ADMINISTRATORS
    serializer_class = serializers.PersonSerializer
    filterset_fields = ["organisation", "role", "is_active"]

    def visible(self) -> QuerySet[Any]:
        return selectors.people_for(self.viewer)

    @extend_schema(request=form_schema(PersonForm))
    def partial_update(self, request: Request, pk: str) -> Response:
        valid_form(PersonForm, request, instance=self.get_object()).commit()
        return self.retrieve(request)

    @extend_schema(request=None)
    @action(["post"], detail=True)
    def remove(self, request: Request, pk: str) -> Response:
        """End the person's sessions, tokens and calendar feed. Their history stays."""
        people.remove(self.get_object(), self.viewer)
        return self.retrieve(request)

    @extend_schema(request=form_schema(SeatForm), responses={201: serializers.PersonSerializer})
    @action(["post"], detail=True)
    def seats(self, request: Request, pk: str) -> Response:
        """Let an agent's person work for another agent too. It gives their row there, which `remove` ends."""
        seat = add_seat(self.get_object(), valid_form(SeatForm, request).cleaned_data["organisation"], self.viewer)
        return Response(self.get_serializer(seat).data, status.HTTP_201_CREATED)

    @extend_schema(request=None)
    @action(["post"], detail=True)
    def reinstate(self, request: Request, pk: str) -> Response:
        people.reinstate(self.get_object(), self.viewer)
        return self.retrieve(request)

    @extend_schema(request=None)
    @action(["post"], detail=True, url_path="reset-second-factor")
    def reset_second_factor(self, request: Request, pk: str) -> Response:
        people.reset_second_factor(self.get_object(), self.viewer)
        return self.retrieve(request)


class Invitations(CreateViewSet):
    """`link` can be passed on by hand while the invitation is pending."""

    roles = write_roles = ADMINISTRATORS
    serializer_class, form_class = serializers.InvitationSerializer, InvitationForm

    def visible(self) -> QuerySet[Any]:
        return Invitation.objects.all()

    def save(self, form: InvitationForm) -> Any:
        return form.commit()

    @extend_schema(
        request=form_schema(InviteImportedForm), responses={201: serializers.InvitationSerializer(many=True)}
    )
    @action(["post"], detail=False, pagination_class=None, filter_backends=[])
    def imported(self, request: Request) -> Response:
        """Invite the imported people who have no invitation: all, unless `people` names some."""
        sent = invitations.invite_imported(self.viewer, valid_form(InviteImportedForm, request).cleaned_data["people"])
        return Response(self.get_serializer(sent, many=True).data, status.HTTP_201_CREATED)

    @extend_schema(request=None)
    @action(["post"], detail=True)
    def withdraw(self, request: Request, pk: str) -> Response:
        invitations.withdraw(self.get_object(), self.viewer)
        return self.retrieve(request)


class SecondFactorPolicy(Endpoint):
    """The roles that must use a second factor."""

    roles = write_roles = ADMINISTRATORS
    serializer_class = serializers.SecondFactorSerializer

    def get(self, request: Request) -> Response:
        return Response({"roles": second_factor.required_roles()})

    @extend_schema(request=form_schema(SecondFactorForm))
    def put(self, request: Request) -> Response:
        second_factor.require_of(valid_form(SecondFactorForm, request).cleaned_data["roles"], self.viewer)
        return self.get(request)
