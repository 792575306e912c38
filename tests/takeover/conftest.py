import pytest

from tests.annual import at
from tests.takeover.books import NOW


@pytest.fixture(autouse=True)
def _in_june(db):
    with at(NOW):
        yield
