"""Which of a person's agents their session acts for."""

from collections.abc import Callable
from http import HTTPStatus

from django.http import HttpRequest, HttpResponse
from django.middleware.csrf import rotate_token
from django.utils.translation import gettext as _

from portal.limits import refusal
from registry.models import User
from registry.services.seats import seats_of

_SEAT = "seat"
_OF_THE_ACCOUNT = "/accounts/"
"""The pages of passwords and second factors, which are the person's own whoever they act for."""


def act_as(request: HttpRequest, seat: User) -> None:
    request.session[_SEAT] = seat.pk
    # A form that is still open in another tab was filled in for the last agent, and must not be sent for this one.
    rotate_token(request)


class SeatMiddleware:
    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        person = request.user
        if isinstance(person, User) and (chosen := request.session.get(_SEAT, person.pk)) != person.pk:
            if (seat := seats_of(person).filter(pk=chosen).first()) is None:
                act_as(request, person)
                return refusal(request, HTTPStatus.CONFLICT, _("You no longer work for that agent. Nothing was saved."))
            if not request.path.startswith(_OF_THE_ACCOUNT):
                request.user = seat
        return self.get_response(request)
