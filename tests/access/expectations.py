"""The routes that exist, and what `routes/` says of each."""

import re
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from django.urls import get_resolver

from config.urls import OldName

FILES = sorted((Path(__file__).parent / "routes").glob("*.txt"))
_PARTIES = {"analyst", "supervisor", "agent", "auditor", "regulator"}
_GROUPS = {
    "-": set(),
    "staff": {"analyst", "supervisor"},
    "parties": _PARTIES,
    "everyone": _PARTIES | {"administrator"},
    "anyone": _PARTIES | {"administrator", "visitor"},
}


@dataclass(frozen=True)
class Route:
    name: str
    arguments: frozenset
    view: object
    """Its class, if it has one."""
    methods: tuple
    options: dict
    """The attributes that this route sets on its view."""

    @property
    def is_api(self):
        return self.name.startswith("api:")


@dataclass(frozen=True)
class Expectation:
    app: str
    market: str | None
    readers: set
    writers: set
    subject: str

    def roles_for(self, method):
        return self.readers if method == "get" else self.writers


@cache
def routes():
    found = list(_routes_in(get_resolver().url_patterns, "", frozenset()))
    by_name = {route.name: route for route in found}
    assert len(by_name) == len(found), "Each route needs a name of its own."
    return by_name


def _routes_in(patterns, namespace, arguments):
    for pattern in (pattern for pattern in patterns if not isinstance(pattern, OldName)):
        named = arguments | set(pattern.pattern.regex.groupindex)
        if hasattr(pattern, "url_patterns"):
            yield from _routes_in(pattern.url_patterns, pattern.namespace or namespace, named)
            continue
        view = getattr(pattern.callback, "cls", None) or getattr(pattern.callback, "view_class", None)
        name = f"{namespace}:{pattern.name}" if namespace else pattern.name
        yield Route(name, named, view, _methods_of(pattern.callback, view), getattr(pattern.callback, "initkwargs", {}))


def _methods_of(callback, view):
    if view is None:
        return ("get",)
    is_api = hasattr(callback, "cls")
    every = ("get", "post", "put", "patch", "delete") if is_api else ("get", "post")  # A page's PUT is its POST.
    actions = getattr(callback, "actions", None)
    return tuple(method for method in every if (method in actions if actions else hasattr(view, method)))


@cache
def declared():
    expectations = {}
    for file in FILES:
        market = None
        for line in filter(None, re.sub(r"\n +", " ", file.read_text()).splitlines()):
            if line.startswith("["):
                market = None if line == "[any]" else line.strip("[]")
                continue
            readers, writers, subject, *names = line.split()
            for name in (name for written in names for name in _expanded(written)):
                assert name not in expectations, f"{name} is declared twice."
                expectations[name] = Expectation(file.stem, market, _roles(readers), _roles(writers), subject)
    return expectations


def _roles(written):
    return set().union(*(_GROUPS.get(word, {word}) for word in written.split("+")))


def _expanded(written):
    if not (braces := re.search(r"{(.*?)}", written)):
        return [written]
    return [name for part in braces[1].split(",") for name in _expanded(written.replace(braces[0], part, 1))]
