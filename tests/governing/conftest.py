import pytest

from tests.annual import at
from tests.markets import make_unit


@pytest.fixture
def january():
    with at("2026-01-20 10:00"):
        yield


@pytest.fixture
def unit(january, panama):
    return make_unit(panama.agent.organisation, registered_at=None)
