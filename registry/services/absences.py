"""Naming a deputy for the days on which someone is away."""

from collections.abc import Iterable
from datetime import date

from django.db.models import QuerySet

from registry.models import Absence, User
from registry.roles import Role


def absences_for(viewer: User) -> QuerySet[Absence]:
    return Absence.objects.filter(person__organisation=viewer.employer).select_related("person", "deputy")


def people_in_charge_of(viewer: User) -> QuerySet[User]:
    """Give those whose absences the viewer may record: their own, and a supervisor also the staff's."""
    colleagues = viewer.employer.people.filter(is_active=True)
    return colleagues if viewer.role == Role.SUPERVISOR else colleagues.filter(pk=viewer.pk)


def with_deputies(people: Iterable[User], day: date) -> list[User]:
    """Add the deputy of each who is away that day, and that one's if they are away too."""
    found = list(people)
    absences = Absence.objects.filter(first_day__lte=day, last_day__gte=day, deputy__is_active=True)
    current = list(absences.select_related("deputy")) if found else []
    for person in found:
        found += {it.deputy for it in current if it.person_id == person.pk and it.deputy not in found}
    return found


def stood_in_for(deputy: User, day: date) -> list[int]:
    """Give the ids of the deputy and of all for whom they stand in that day."""
    current = list(Absence.objects.filter(first_day__lte=day, last_day__gte=day).values_list("deputy", "person"))
    found = [deputy.pk]
    for person_id in found:
        found += {absent for its_deputy, absent in current if its_deputy == person_id and absent not in found}
    return found
