"""People who use a running stack through its API, and the functions that put them in its database."""

from dataclasses import dataclass
from datetime import UTC, datetime
from decimal import Decimal
from uuid import uuid4

import requests
from django.db import transaction
from django.utils import timezone

from figures.markets import Market
from registry.services.tokens import issue_token
from tests.markets import make_market, make_organisation, make_person, make_unit
from tests.stack import PATIENCE_SECONDS, wait_until

YEAR = Market.PANAMA.day_of(timezone.now()).year - 1
FACTOR = Decimal("7.25")
"""174,000.00 of expenses on 24,000 MWh."""


def ledger_of(unit_code, lines=2):
    amount = Decimal(174_000) / lines
    rows = (f"{YEAR}-06-30,{unit_code},555,Energía,F-{number},{amount}" for number in range(lines))
    return "\n".join(["date,unit,account,description,document,amount", *rows]).encode()


@dataclass
class Caller:
    site: str
    token: str

    def send(self, method, path, **options):
        headers = {"Authorization": f"Bearer {self.token}", **options.pop("headers", {})}
        with requests.Session() as session:
            session.trust_env = False  # No proxy: the stack is on loopback.
            address = f"{self.site}/api/v1/{path}"
            return session.request(method, address, headers=headers, timeout=PATIENCE_SECONDS, **options)

    def get(self, path):
        return _succeeded(self.send("GET", path)).json()

    def post(self, path, **options):
        return _succeeded(self.send("POST", path, **options)).json()

    def act(self, case, name, key="", **body):
        return self.send("POST", f"cases/{case}/annual_report/{name}/", json=body, headers={"Idempotency-Key": key})


@dataclass
class Filing:
    """A filing that the server acknowledged."""

    case: int
    sent_at: datetime
    answered_at: datetime


@dataclass
class Filer(Caller):
    unit: int
    unit_code: str
    audit_firm: int
    case: int = 0

    def open(self, year=YEAR):
        self.case = self.post("annual-reports/", json={"year": year})["id"]
        return self

    def send_ledger(self, content=None, name="ledger.csv"):
        files = {"file": (name, content or ledger_of(self.unit_code))}
        return self.send("POST", f"annual-reports/{self.case}/draft/files/", files=files, data={"unit": self.unit})

    def await_reading(self, sent):
        path = f"uploads/{_succeeded(sent).json()['id']}/"
        # Fifty people who ask twice a second would leave the worker no time to read.
        pauses = {"pause": 0.5, "longest_pause": 5}
        upload = wait_until(lambda: (seen := self.get(path))["state"] != "reading" and seen, "the reading", **pauses)
        assert upload["state"] == "read", upload["problems"]

    def await_job(self, job):
        return wait_until(lambda: (seen := self.get(f"jobs/{job}/"))["finished_at"] and seen, "the job")

    def fill_in(self):
        """Everything but the ledger."""
        draft = f"annual-reports/{self.case}/draft"
        self.post(f"{draft}/generation/", json={"mwh": {f"{self.unit}:{month}": 2000 for month in range(1, 13)}})
        self.post(f"{draft}/factors/", json={"declared": {self.unit: str(FACTOR)}})
        files = {name: (f"{name}.pdf", b"A document.") for name in ("opinion_file", "fuel_audit_file")}
        self.post(f"{draft}/backing/", data={"audit_firm": self.audit_firm, "opinion": "unqualified"}, files=files)
        return self

    def prepare(self):
        sent = self.open().send_ledger()
        self.fill_in().await_reading(sent)
        return self

    def certify(self, persist=False):
        """With `persist` it repeats the request through an outage, as a client should."""
        key, sent_at = uuid4().hex, datetime.now(UTC)

        def answers():
            response = self.act(self.case, "certify", key, certified=True)
            return [] if persist and response.status_code == 503 else [response]

        _succeeded(*wait_until(answers, "an answer"))
        return Filing(self.case, sent_at, datetime.now(UTC))

    def receipt(self):
        """Its PDF, once a worker has made it."""
        listing = f"notices/?case={self.case}&kind=receipt"
        document = wait_until(lambda: self.get(listing)["results"][0]["document"], "the receipt")
        return _succeeded(self.send("GET", f"documents/{document}/content/")).content


def _succeeded(response):
    assert response.ok, f"{response.status_code} from {response.url}: {response.text[:2000]}"
    return response


def token_of(person):
    return issue_token(person, "test", 1)[1]


@transaction.atomic
def seed_panama():
    return make_market(Market.PANAMA)


@transaction.atomic
def seed_filers(site, people, count):
    """Each works for a new agent, which has one unit."""
    filers = []
    for _ in range(count):
        organisation = make_organisation(Market.PANAMA, "agent", f"Generadora {uuid4().hex[:8]}")
        unit, token = make_unit(organisation), token_of(make_person(organisation, "agent"))
        filers.append(Filer(site, token, unit.pk, unit.code, people.auditor.organisation_id))
    return filers
