import os
from pathlib import Path

import pytest
from django.core import mail
from django.test import Client
from hypothesis import settings
from rest_framework.test import APIClient

from casework import triggers
from casework.models import Job
from casework.services.jobs import QUEUES, run_waiting_jobs
from config.cli import collect_less_often
from figures.markets import Market
from registry.models import User
from tests.markets import make_market
from tests.pages import ConfirmingClient

collect_less_often()
pytest_plugins = ["tests.installations", "tests.marks"]
settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=60)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def cases():
    """The folder of small inputs whose answers are known."""
    return Path(__file__).parent / "cases"


@pytest.fixture(scope="session")
def outside_data():
    """The folder of real public files, which is not part of the project."""
    folder = os.environ.get("VEEDOR_OUTSIDE_DATA")
    if not folder:
        pytest.skip("VEEDOR_OUTSIDE_DATA does not name the folder of real public files")
    return Path(folder)


@pytest.fixture
def panama(db):
    return make_market(Market.PANAMA)


@pytest.fixture
def colombia(db):
    return make_market(Market.COLOMBIA)


@pytest.fixture
def argentina(db):
    return make_market(Market.ARGENTINA)


@pytest.fixture
def administrator(db):
    return User.objects.create(email="administrator@veedor.example", name="Administrator", role="administrator")


@pytest.fixture
def web():
    """`web(person)` is a browser signed in as that person. It confirms check pages, unless `confirms=False`."""

    def sign_in(person, confirms=True):
        client = ConfirmingClient() if confirms else Client()
        client.force_login(person)
        return client

    return sign_in


@pytest.fixture
def api():
    """`api(person)` calls the API as that person, with JSON unless given `format="multipart"`."""

    def authenticate(person):
        client = APIClient()
        client.default_format = "json"
        client.force_authenticate(person)
        return client

    return authenticate


@pytest.fixture
def work(db):
    """`work()` does the waiting jobs, and fails if one does. PDFs and mail are slow: they need `letters=True`."""

    def run(letters=False):
        run_waiting_jobs([queue for queue in QUEUES if letters or queue not in ("letters", "mail")])
        errors = Job.objects.exclude(error="").values_list("error", flat=True)
        assert not errors, errors[0]
        return mail.outbox

    return run


@pytest.fixture(autouse=True)
def _mail_goes_through_the_outbox(settings):
    settings.EMAIL_BACKEND = "casework.services.outbox.OutboxBackend"


@pytest.fixture
def committing_db(transactional_db):
    """Real commits, for tests with threads or `on_commit`. The triggers would refuse the clean-up afterwards."""
    yield
    triggers.lift()


@pytest.fixture(autouse=True)
def _no_seal_of_another_tests_record(settings):
    settings.VEEDOR_SEAL_FILE.unlink(missing_ok=True)
