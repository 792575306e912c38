"""Who may open this app's pages."""

from collections.abc import Collection

import django_filters
from django.utils.translation import gettext_lazy as _

from portal.access import Guarded
from portal.inputs import DayField
from registry.roles import AGENTS, REGULATORS, STAFF

READERS = STAFF | AGENTS | REGULATORS
DECLARANTS = STAFF | AGENTS


class ForStaff(Guarded):
    roles: Collection[str] = STAFF


class ForReaders(ForStaff):
    """The selectors decide which part of the results each of them reads."""

    roles: Collection[str] = READERS


class DayFilter(django_filters.DateFilter):
    field_class = DayField


def since_filter(field: str) -> DayFilter:
    return DayFilter(field, "gte", label=_("From the day"))


def until_filter(field: str) -> DayFilter:
    return DayFilter(field, "lte", label=_("To the day"))
