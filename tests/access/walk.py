"""Calling a route as each kind of person, about rows that are theirs and rows that are not."""

from contextlib import contextmanager
from dataclasses import dataclass, field
from http.cookies import SimpleCookie
from itertools import chain, zip_longest

from django.apps import apps
from django.db import transaction
from django.db.models import Max
from django.test import Client
from django.urls import reverse

from casework.models import Case, Notice
from casework.procedure import PROCEDURES
from portal.lists import ListPage
from portal.locale import today
from registry.models import Organisation, Token, Unit, User
from registry.services.tokens import issue_token
from tests.access import world
from tests.access.answers import faults_in
from tests.access.expectations import declared, routes

# The values of paths' other arguments: by the route's name and the argument's, or by the argument's alone.
ARGUMENTS = {
    "casework:act name": lambda row: "propose_approval",
    "audits:finding finding": lambda row: getattr(row.findings.last(), "pk", 0),
    "declarations:edit_line line": lambda row: _line_of(row),
    "case": lambda row: "low_generation",
    "code": lambda row: Notice.objects.earliest("pk").code,
    "day": lambda row: apps.get_model("surveillance.DayRun").objects.aggregate(last=Max("day"))["last"],
    "entry": lambda row: 1,
    "key": lambda row: "unknown",
    "kind": lambda row: "cim",
    "line": lambda row: _line_of(None),
    "market": lambda row: "PA",
    "number": lambda row: 1,
    "provider_id": lambda row: "operator",
    "secret": lambda row: issue_token(world.person("agent", "PA"), "Agenda", 1, Token.Scope.CALENDAR)[1],
    "table": lambda row: "nodes",
    "uidb36": lambda row: "1",
    "unit": lambda row: _first_unit(None).pk,
    "week": lambda row: apps.get_model("declarations.Publication").objects.earliest("pk").dispatch_week.week,
    "year": lambda row: today().year - 1,
}
_ID_FILTERS = ("case", "organisation", "owner", "agent", "plant", "unit", "version")
_MOST_ROWS_TRIED = 30


def _first_unit(row):
    """The row's agent's or, where there is none, that of the agent whom the walk treats as an insider."""
    agent = world.owner_of(row) or world.agents_in("PA")[0]
    return Unit.objects.filter(plant__organisation=agent).earliest("pk")


def _line_of(row):
    unit = _first_unit(row)
    return f"{unit.pk}-{getattr(unit.configurations.first(), 'pk', 0)}-{unit.fuel_id}"


@contextmanager
def undone():
    with transaction.atomic():
        yield
        transaction.set_rollback(True)


class Caller:
    """Pages are called with a session, and the API with a token. Whatever a call changes is undone."""

    def __init__(self):
        self.client = Client(raise_request_exception=False)
        self.credentials = {None: ("", {})}

    def credentials_of(self, person):
        if person not in self.credentials:
            self.client.cookies = SimpleCookie()
            self.client.force_login(person)
            token = {"Authorization": f"Bearer {issue_token(person, 'Walk', 1)[1]}"}
            self.credentials[person] = self.client.cookies["sessionid"].value, token
        return self.credentials[person]

    def __call__(self, person, method, url, *, by_session=False, **body):
        session, token = self.credentials_of(person)
        by_token = url.startswith("/api/") and not by_session
        self.client.cookies = SimpleCookie({} if by_token else {"sessionid": session})
        with undone():
            return self.client.generic(method.upper(), url, headers=token if by_token else {}, **body)


@dataclass
class Sample:
    url: str
    row: object = None
    answers: dict = field(default_factory=dict)


def url_of(route, row=None):
    def value_of(name):
        return row.pk if name == "pk" else (ARGUMENTS.get(f"{route.name} {name}") or ARGUMENTS[name])(row)

    return reverse(route.name, kwargs={name: value_of(name) for name in route.arguments})


def candidates_for(subject):
    """For each kind of row, those to try: the agents' first, and from both the fullest and the newest."""
    if "." in subject:
        rows = list(apps.get_model(subject).objects.order_by("-pk")[:400])
        return [sorted(_from_both_ends(rows)[:60], key=lambda row: world.owner_of(row) is None)]
    cases = Case.objects.select_related("organisation").order_by("-event_count", "pk")
    keys = PROCEDURES if subject == "case" else subject.split("+")
    return [_from_both_ends(list(cases.filter(procedure=key))) for key in keys]


def _from_both_ends(rows):
    return list(dict.fromkeys(chain.from_iterable(zip_longest(rows, reversed(rows)))))


def is_refusal(response):
    return response.status_code in (401, 403) or response.get("Location", "").startswith("/accounts/login/")


class Visit:
    """All the calls to one route."""

    def __init__(self, call, name):
        self.call, self.route, self.expected = call, routes()[name], declared()[name]

    def faults(self):
        yield from self._differences_from_the_view()
        samples = self.samples()
        if not samples and "pk" in self.route.arguments:
            yield f"opens to nobody for any {self.expected.subject} in the demo"
        for index, sample in enumerate(samples):
            for method in self.route.methods:
                yield from self._walk(sample, method, with_every_role=index == 0)

    def _differences_from_the_view(self):
        view, own = self.route.view, self.route.options
        for method in self.route.methods if hasattr(view, "roles") else ():
            name = "write_roles" if method != "get" and hasattr(view, "write_roles") else "roles"
            admitted = set(map(str, own.get(name, getattr(view, name))))
            if (admitted, view.market) != (self.expected.roles_for(method), self.expected.market):
                yield f"{method} admits {sorted(admitted)} in {view.market}, which is not what is declared"

    def samples(self):
        """Rows that open to someone. Without that, a rival's 404 would prove nothing."""
        if "pk" not in self.route.arguments:
            return [Sample(url_of(self.route))]
        found = (self._first_that_opens(rows) for rows in candidates_for(self.expected.subject))
        return list(filter(None, found))

    def _first_that_opens(self, rows):
        method, fallback = self.route.methods[0], None
        for row in rows[:_MOST_ROWS_TRIED]:
            sample = Sample(url_of(self.route, row), row)
            for person in self.admitted(row, method)[:2]:
                answer = sample.answers[person, method] = self.call(person, method, sample.url)
                if answer.status_code in (200, 500) or (method != "get" and answer.status_code != 404):
                    return sample
                fallback = fallback or (sample if answer.status_code != 404 else None)
        return fallback

    def _market_of(self, row):
        holder = world.case_of(row) or world.owner_of(row) or row
        return self.expected.market or getattr(holder, "market", None) or "PA"

    def _insiders(self, row):
        """One person of each role, as close to the row as the demo has."""
        market, case = self._market_of(row), world.case_of(row)
        firms = Organisation.objects.filter(market=market, kind="audit_firm").order_by("pk")
        firm = next((firm for firm in firms if case and world.takes_part(firm, case)), None)
        people = [
            world.person("agent", organisation=world.owner_of(row) or world.agents_in(market)[0]),
            *(world.person(role, market) for role in ("supervisor", "regulator", "analyst")),
            world.person("auditor", market, firm),
            world.person("administrator"),
        ]
        return list(filter(None, people))

    def admitted(self, row, method):
        return [person for person in self._insiders(row) if person.role in self.expected.roles_for(method)]

    def _outsiders(self, row):
        """A rival, each audit firm, and the operator of another market."""
        market = self._market_of(row)
        rival = next(agent for agent in world.agents_in(market)[1:] if agent != world.owner_of(row))
        abroad = "CO" if market == "PA" else "PA"
        auditors = User.objects.filter(role="auditor", organisation__market=market).select_related("organisation")
        return [world.person("agent", organisation=rival), *auditors, world.person("supervisor", abroad)]

    def _must_refuse(self, person, row, method):
        if (person.role if person else "visitor") not in self.expected.roles_for(method):
            return True
        if person is None or person.organisation is None:
            return False
        case, owner = world.case_of(row), world.owner_of(row)
        if (self.expected.market or row) and person.market != self._market_of(row):
            return True
        if person.role == "agent" and owner:
            return person.organisation != owner
        return (
            person.role in ("auditor", "regulator") and bool(case) and not world.takes_part(person.organisation, case)
        )

    def _walk(self, sample, method, *, with_every_role):
        row, roles = sample.row, self.expected.roles_for(method)
        if "visitor" in roles:
            people = [None, world.person("agent", "PA")]
        else:
            people = dict.fromkeys([None, *self._insiders(row), *self._outsiders(row)])
        for person in people:
            role = person.role if person else "visitor"
            must_refuse = self._must_refuse(person, row, method)
            is_repetition = role == "analyst" and "supervisor" in roles and role in roles
            if is_repetition or (role not in roles and not with_every_role):
                continue
            answer = sample.answers.get((person, method)) or self.call(person, method, sample.url)
            who = f"{method} {sample.url} by {person.email if person else role}"
            if must_refuse and not (is_refusal(answer) or (answer.status_code == 404 and role in roles)):
                yield f"{who} is not refused: {answer.status_code}"
            if not must_refuse and row is None and method == "get" and is_refusal(answer) and "visitor" not in roles:
                yield f"{who} is refused"
            yield from (f"{who} {fault}" for fault in faults_in(answer, person))
            if method == "get" and answer.status_code == 200 and role in ("agent", "supervisor"):
                for url in self._variants(sample, person):
                    yield from (f"{who} as {url} {it}" for it in faults_in(self.call(person, "get", url), person))

    def _variants(self, sample, person):
        """Its exports, and its filters and search aimed at a rival."""
        if person.market != self._market_of(sample.row):
            return
        if isinstance(self.route.view, type) and issubclass(self.route.view, ListPage):
            yield f"{sample.url}?export={'csv' if person.role == 'agent' else 'xlsx'}"
        if person.role == "agent" and sample.row is None and person.organisation == world.agents_in(person.market)[0]:
            rival = world.agents_in(person.market)[1]
            case, plant = rival.cases.last(), rival.plants.first()
            theirs = {
                "case": case,
                "version": case.versions.last(),
                "plant": plant,
                "unit": plant and plant.units.first(),
            }
            ids = "&".join(f"{name}={row.pk}" for name in _ID_FILTERS if (row := theirs.get(name, rival)))
            yield f"{sample.url}?{ids}"
            yield f"{sample.url}?q=Fictici&page_size=1000"
