"""The duties that were met before Veedor."""

from django.db.models import QuerySet

from declarations.models import ImportedFiling, OmFactor
from declarations.rules.deadlines import FilingKind
from declarations.rules.governing.facts import Reason


def imported_receipt(agent_id: int, year: int) -> ImportedFiling | None:
    return ImportedFiling.objects.filter(kind=FilingKind.ANNUAL, agent=agent_id, year=year).first()


def imported_outcomes() -> QuerySet[OmFactor]:
    """An outcome is of a whole report, so one unit's says that its agent's year is closed."""
    return OmFactor.objects.filter(case=None, origin__replacement=None, reason=Reason.DECIDED)


def closed_before_veedor(year: int) -> set[int]:
    """Give the ids of the agents whose report on a year had its outcome."""
    return set(imported_outcomes().filter(year=year).values_list("unit__plant__organisation", flat=True))


def reported_before_veedor(year: int) -> set[int]:
    """Give the ids of the agents whose report on a year had come in, or had its outcome."""
    received = ImportedFiling.objects.filter(kind=FilingKind.ANNUAL, year=year).values_list("agent", flat=True)
    return closed_before_veedor(year) | set(received)
