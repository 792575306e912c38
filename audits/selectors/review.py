"""The version under review, and the last acts on it."""

from casework.models import Case, Event, Version
from declarations.selectors.annual import filed_versions


def current_version(case: Case) -> Version:
    """Return the last filed version of a case that has one."""
    return filed_versions(case).latest("number")


def last_event(case: Case, *kinds: str) -> Event | None:
    return case.events.filter(kind__in=kinds).last()
