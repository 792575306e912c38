"""Who may open a page or call an endpoint. Which rows they then see is the selectors' business."""

from collections.abc import Collection
from contextvars import ContextVar
from functools import lru_cache
from typing import TYPE_CHECKING, Any, cast

from django.contrib.auth.views import redirect_to_login
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponseBase
from django.urls import resolve
from django.views import View
from rest_framework.permissions import SAFE_METHODS, BasePermission

from figures.apps import declared_apps
from figures.markets import Market

if TYPE_CHECKING:
    from rest_framework.request import Request
    from rest_framework.views import APIView

    from registry.models import User


@lru_cache(maxsize=1024)
def page_at(address: str) -> type["Guarded"]:
    """Find an address's page, and remember it, since the menu alone asks about fifty addresses on every page."""
    return cast("type[Guarded]", resolve(address).func.view_class)  # type: ignore[attr-defined]


def admits(user: "User", roles: Collection[str], market: Market | None) -> bool:
    return user.role in roles and (market is None or user.serves(market))


def _opens_to(door: "type[Guarded] | Guarded", user: "User", roles: Collection[str]) -> bool:
    return admits(user, roles, None if door.sets_up_market and user.organisation_id is None else door.market)


def may_open(user: "User", address: str) -> bool:
    page = page_at(address)
    return _opens_to(page, user, page.roles)


def is_offered(user: "User", address: str) -> bool:
    """An installation that serves other markets is not led to set this one up."""
    page = page_at(address)
    served = user.markets if page.sets_up_market else []
    return may_open(user, address) and (not served or page.market in served)


class Guarded:
    """A door that admits nobody until it names its roles."""

    roles: Collection[str] = ()
    market: Market | None = None
    """In a declared app, that app's."""
    sets_up_market = False
    """Whether an administrator may use it before the installation serves its market."""
    request: Any

    def __init_subclass__(cls, **options: Any) -> None:
        super().__init_subclass__(**options)
        if "market" not in vars(cls) and (app := declared_apps().get(cls.__module__.partition(".")[0])):
            cls.market = app.market

    @property
    def viewer(self) -> "User":
        return cast("User", self.request.user)


_on_a_page = ContextVar("on_a_page", default=False)


class Page(Guarded, View):
    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        if not request.user.is_authenticated:
            return redirect_to_login(request.get_full_path())
        if not _opens_to(self, self.viewer, self.roles):
            raise PermissionDenied
        token = _on_a_page.set(True)
        try:
            return super().dispatch(request, *args, **kwargs)
        finally:
            _on_a_page.reset(token)


def is_on_a_page() -> bool:
    """Whether a person is there to be asked. A program that calls the API is not."""
    return _on_a_page.get()


class RolePermission(BasePermission):
    """Reads need one of the endpoint's `roles`, and writes one of its `write_roles`."""

    def has_permission(self, request: "Request", view: "APIView") -> bool:
        if not (request.user.is_authenticated and isinstance(view, Guarded)):
            return False
        roles = view.roles if request.method in SAFE_METHODS else getattr(view, "write_roles", ())
        return _opens_to(view, view.viewer, roles)
