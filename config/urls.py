from importlib import import_module

from django.urls import URLPattern, URLResolver, include, path

from config.operations import health
from figures.apps import declared_apps
from figures.moved.table import ROUTES
from registry.api import docs

PREFIXES = {"casework": "", "registry": ""} | {name: app.prefix for name, app in declared_apps().items()}


class OldName(URLPattern):
    """A page's former name. `reverse` finds it, and no request does."""

    def resolve(self, path: str) -> None:
        return None


def _pages_of(app: str) -> URLResolver:
    urls = import_module(f"{app}.urls")
    patterns = [*urls.urlpatterns]
    for old, new in ROUTES.get(app, {}).items():
        home, _colon, name = new.partition(":")
        [page] = (page for page in import_module(f"{home}.urls").urlpatterns if page.name == name)
        patterns.append(OldName(page.pattern, page.callback, name=old))
    return path(PREFIXES[app], include((patterns, urls.app_name)))


api_patterns = [pattern for app in PREFIXES for pattern in import_module(f"{app}.urls").api_patterns]

urlpatterns: list[URLPattern | URLResolver] = [
    *map(_pages_of, PREFIXES),
    path("accounts/", include("registry.sign_in.urls")),
    path("health/", health.alive, name="health"),
    path("ready/", health.ready, name="ready"),
    path("api/v1/", include((api_patterns, "api"))),
    path("api/v1/schema/", docs.Schema.as_view(), name="api-schema"),
    path("api/v1/docs/", docs.Docs.as_view(), name="api-docs"),
]
handler400 = "portal.limits.bad_request"
handler404 = "portal.limits.not_found"
handler500 = "config.operations.outages.server_error"
