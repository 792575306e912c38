"""The demo's organisations and people, and its clock."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta

import time_machine
from django.utils.text import slugify

from casework.models import Job
from casework.services.jobs import run_waiting_jobs
from figures.markets import Market
from portal.locale import localised
from registry.models import Organisation, User
from registry.roles import Party, Role

_TITLES = {
    Role.ANALYST: "Analista",
    Role.SUPERVISOR: "Supervisión",
    Role.AGENT: "Representante",
    Role.AUDITOR: "Auditoría",
    Role.REGULATOR: "Regulación",
}


@dataclass
class Cast:
    today: date
    featured: list[User] = field(default_factory=list)
    """The people whose sign-ins are printed: one for each role in each market."""

    def organisation(self, market: Market, kind: Party, name: str, short_name: str, **fields: object) -> Organisation:
        email = f"notas@{slugify(short_name)}.example"
        return Organisation.objects.create(
            market=market, kind=kind, name=name, short_name=short_name, email=email, **fields
        )

    def person(self, organisation: Organisation, role: Role, *, featured: bool = False, suffix: str = "") -> User:
        title = f"{_TITLES[role]} {suffix}".strip()
        person = User(
            email=f"{slugify(title)}@{slugify(organisation.short_name)}.example",
            name=f"{title} de {organisation.short_name}",
            role=role,
            organisation=organisation,
        )
        person.set_unusable_password()
        person.save()
        if featured:
            self.featured.append(person)
        return person

    def days_ago(self, days: int) -> date:
        return self.today - timedelta(days=days)

    @contextmanager
    def on(self, market: Market, day: date, hour: int = 10) -> Iterator[None]:
        """Act as on that day. Letters are left to the worker, so that the demo starts quickly."""
        moment = datetime.combine(day, time(hour), market.zone)
        with time_machine.travel(moment.timestamp()), localised(market):
            yield
            self.work()

    def work(self) -> None:
        run_waiting_jobs(["default", "bulk"])
        if failed := Job.objects.exclude(error="").first():
            raise RuntimeError(failed.error)


def first_person(organisation: Organisation, role: Role) -> User:
    return organisation.people.filter(role=role).earliest("pk")
