"""One search over what the viewer may see. An app adds its own records from a `search` module."""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import reduce
from operator import and_, or_

from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from casework.selectors import cases_for, notices_for
from figures.text import fold
from portal.display import day
from portal.errors import Text
from registry.models import User
from registry.roles import STAFF, Role
from registry.selectors import units_for

SHOWN = 20
_LONGEST_QUERY, _MOST_WORDS = 200, 8
_ACCENTED = {"a": "[aáÁ]", "e": "[eéÉ]", "i": "[iíÍ]", "o": "[oóÓ]", "u": "[uúüÚÜ]", "n": "[nñÑ]"}


@dataclass(frozen=True)
class Hit:
    id: int
    title: str
    detail: str
    url: str


Finder = Callable[[User, str, int], Iterable[Hit]]
"""Gives at most so many hits for a viewer's query, the newest first."""


@dataclass(frozen=True)
class Found:
    kind: str
    label: Text
    hits: list[Hit]
    has_more: bool


_sources: dict[str, tuple[int, Text, Finder]] = {}


def searchable(kind: str, label: Text, order: int) -> Callable[[Finder], Finder]:
    def add(finder: Finder) -> Finder:
        _sources[kind] = (order, label, finder)
        return finder

    return add


def search(viewer: User, query: str) -> Iterator[Found]:
    query = query[:_LONGEST_QUERY]
    for kind, (_order, label, finder) in sorted(_sources.items(), key=lambda source: source[1][0]):
        if fold(query) and (hits := list(finder(viewer, query, SHOWN + 1))):
            yield Found(kind, label, hits[:SHOWN], len(hits) > SHOWN)


def matching(query: str, *fields: str) -> Q:
    """Every word is in one of the fields, whatever its case, accents and punctuation."""
    words = [words for part in query.split() if (words := re.findall(r"[a-z]+|\d+", fold(part)))][:_MOST_WORDS]
    patterns = ("[^a-z0-9]*".join(map(_pattern, parts)) for parts in words)
    return reduce(and_, (reduce(or_, (Q(**{f"{field}__iregex": one}) for field in fields)) for one in patterns), Q())


def _pattern(part: str) -> str:
    return f"0*{part.lstrip('0') or 0}" if part.isdigit() else "".join(_ACCENTED.get(char, char) for char in part)


@searchable("case", _("Cases"), 10)
def _cases(viewer: User, query: str, limit: int) -> Iterator[Hit]:
    fields = ("number", "title__es", "title__en", "organisation__name", "organisation__short_name")
    cases = cases_for(viewer).filter(matching(query, *fields)).select_related("organisation")
    for case in cases.order_by("is_closed", "-changed_at", "-pk")[:limit]:
        detail = f"{case.organisation.short_name} · {case.stage.label}"
        yield Hit(case.pk, f"{case.number} · {case.title}", detail, case.get_absolute_url())


@searchable("notice", _("Notices"), 20)
def _notices(viewer: User, query: str, limit: int) -> Iterator[Hit]:
    notices = notices_for(viewer).filter(matching(query, "number", "outside_reference", "subject", "case__number"))
    for notice in notices.defer("body", "figures")[:limit]:
        yield Hit(notice.pk, f"{notice.number} · {notice.subject}", day(notice.issued_at), notice.get_absolute_url())


@searchable("unit", _("Units"), 5)
def _units(viewer: User, query: str, limit: int) -> Iterator[Hit]:
    if viewer.role in STAFF | {Role.AGENT}:
        for unit in units_for(viewer).filter(matching(query, "code", "plant__name"))[:limit]:
            detail = f"{unit.plant.organisation.short_name} · {unit.get_technology_display()}"
            yield Hit(unit.pk, str(unit), detail, unit.get_absolute_url())
