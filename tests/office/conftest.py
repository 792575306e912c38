import pytest

from tests.annual import at
from tests.markets import make_unit


@pytest.fixture(autouse=True)
def _in_the_filing_season():
    with at("2026-01-20 10:00"):
        yield


@pytest.fixture
def unit(panama):
    return make_unit(panama.agent.organisation, registered_at=None)


@pytest.fixture
def call(api):
    """`call(person, case, act, **body)` does an act through the API, and gives the answer's body."""

    def do(person, case, act, status=200, query="", **body):
        has_files = any(
            hasattr(it, "read") for value in body.values() for it in (value if isinstance(value, list) else [value])
        )
        address = f"/api/v1/cases/{case.pk}/{case.procedure}/{act}/{query}"
        answer = api(person).post(address, body, format="multipart" if has_files else "json")
        assert answer.status_code == status, answer.content.decode()
        case.refresh_from_db()
        return answer.json()

    return do
