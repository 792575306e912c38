import shutil
import sqlite3
from contextlib import closing

import pytest
from django.conf import settings
from django.db import connection, transaction
from django.test import override_settings
from matplotlib.figure import Figure

from tests.access import world
from tests.access.walk import Caller


@pytest.fixture(scope="package")
def _demo(demo, django_db_setup, django_db_blocker):
    """Committed, because SQLite reads its schema again at each rollback within a transaction that changed it."""
    if connection.vendor != "sqlite":
        pytest.skip("the demo is copied from SQLite")
    shutil.copytree(demo / "files", settings.MEDIA_ROOT, dirs_exist_ok=True)
    with django_db_blocker.unblock(), override_settings(VEEDOR_REQUESTS_PER_MINUTE=10**9):
        connection.ensure_connection()
        connection.connection.backup(empty := sqlite3.connect(":memory:"))
        with closing(sqlite3.connect(demo / "veedor.sqlite3")) as built:
            built.backup(connection.connection)
        with transaction.atomic():
            world.build()
        yield
        empty.backup(connection.connection)


@pytest.fixture
def call(_demo, db, monkeypatch):
    monkeypatch.setattr(Figure, "savefig", lambda *_arguments, **_options: None)  # Plotted, but slow to lay out.
    return Caller()
