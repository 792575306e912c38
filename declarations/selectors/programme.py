"""Maintenance programmes, beside the maintenance that the annual report says was carried out."""

from collections.abc import Sequence

from django.db.models import QuerySet

from casework.selectors import filings_for
from declarations.models import MaintenanceProgramme
from declarations.rules.annual import MaintenanceKind
from declarations.rules.programme import Work, WorkComparison, compare
from declarations.selectors.annual import latest_filed
from registry.models import User


def programmes_for(viewer: User) -> QuerySet[MaintenanceProgramme]:
    return MaintenanceProgramme.objects.filter(case__in=filings_for(viewer)).select_related("case", "organisation")


def comparison_of(programme: MaintenanceProgramme, planned: Sequence[Work]) -> list[WorkComparison] | None:
    """Compare a programme with what was done, or return None until the year's annual report is filed."""
    annual = latest_filed(programme.organisation, programme.year)
    if annual is None:
        return None
    done = [
        Work(
            it.unit.group_id or it.unit_id,
            str(it.unit),
            it.first_day,
            it.last_day,
            MaintenanceKind(it.kind),
            it.description,
        )
        for it in annual.maintenance_done.select_related("unit__plant")
    ]
    return compare(planned, done)
