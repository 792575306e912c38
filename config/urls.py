from importlib import import_module

from django.urls import URLPattern, URLResolver, include, path

from config.operations import health
from figures.apps import declared_apps
from registry.api import docs

PREFIXES = {"casework": "", "registry": ""} | {name: app.prefix for name, app in declared_apps().items()}

api_patterns = [pattern for app in PREFIXES for pattern in import_module(f"{app}.urls").api_patterns]

urlpatterns: list[URLPattern | URLResolver] = [
    *(path(prefix, include(f"{app}.urls")) for app, prefix in PREFIXES.items()),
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
