"""Fixtures of whole installations."""

import fcntl
import os
import shutil
from contextlib import ExitStack
from pathlib import Path
from unittest import mock
from zipfile import ZipFile

import pytest
from django.core.management import call_command
from django.db import connection
from packaging.version import Version

from tests.stack import Stack, new_database


def _made_once(tmp_path_factory, name, make):
    """An installation on SQLite, made by whichever process of this run asks first. Copy it, and leave it unchanged."""
    base = tmp_path_factory.getbasetemp()
    stack = Stack((base.parent if "PYTEST_XDIST_WORKER" in os.environ else base) / name)
    with (stack.folder / "made").open("a+") as made, stack:
        fcntl.flock(made, fcntl.LOCK_EX)
        if not os.fstat(made.fileno()).st_size:
            shutil.rmtree(stack.data, ignore_errors=True)
            make(stack)
            made.write("Made.")
    return stack


def _migrate(stack):
    stack.run("migrate", "--skip-checks")


@pytest.fixture(scope="session")
def migrated_sqlite(tmp_path_factory):
    """An empty installation's data folder, whatever DATABASE_URL says."""
    return _made_once(tmp_path_factory, "migrated", _migrate).data


@pytest.fixture(scope="session")
def migrated(tmp_path_factory):
    """Migrated once, and then copied for each test."""
    if server := os.environ.get("DATABASE_URL"):
        with new_database(server) as database:
            _migrate(stack := Stack(tmp_path_factory.mktemp("migrated"), DATABASE_URL=database))
            yield stack
    else:
        yield _made_once(tmp_path_factory, "migrated", _migrate)


@pytest.fixture(scope="session")
def demo(tmp_path_factory, migrated_sqlite):
    """The data folder that `start --demo` leaves, built once and then copied for each test."""

    def make(stack):
        shutil.copytree(migrated_sqlite, stack.data)
        stack.call(_start_demo)

    return _made_once(tmp_path_factory, "demo", make).data


def _start_demo():
    """An offer is sealed once made, so its hostile text must go in now. No process is started."""
    from evaluations.demo.tender_offers import Project
    from tests.access.world import HOSTILE

    usual_offer = Project.offer
    hostile_offers = mock.patch.object(Project, "offer", lambda it: usual_offer(it) | {"id": HOSTILE + it.name})
    with hostile_offers, mock.patch("config.management.commands.start.supervise"):
        call_command("start", "--demo")
    connection.close()


@pytest.fixture
def new_installation(request, tmp_path):
    """Makes empty ones, not yet started, on the servers that DATABASE_URL and REDIS_URL name, if they do."""
    with ExitStack() as cleanup:

        def make(name, is_migrated=True, **settings):
            model = request.getfixturevalue("migrated") if is_migrated else None
            stack = Stack(tmp_path / name, **{"REDIS_URL": os.environ.get("REDIS_URL", ""), **settings})
            cleanup.enter_context(stack)
            if server := os.environ.get("DATABASE_URL"):
                like = model and model.environment["DATABASE_URL"]
                stack.environment["DATABASE_URL"] = stack.enter_context(new_database(server, like))
            elif model:
                shutil.copytree(model.data, stack.data, ignore=shutil.ignore_patterns("secret-key"))
            return stack

        yield make


@pytest.fixture
def installation(new_installation):
    return new_installation("installation")


def releases_in(folder):
    """Each release's database and files, the oldest first."""
    return sorted(folder.glob("*.zip"), key=lambda path: Version(path.stem))


def kept_with(release):
    """The folder of its manifest, backup and dossiers."""
    return release.with_suffix("")


RELEASES = releases_in(Path(__file__).with_name("releases"))


@pytest.fixture
def upgraded(tmp_path_factory):
    """`upgraded(release, folder)` is a copy of a release's data, brought up to date once, on SQLite."""

    def copy(release, folder):
        def unpack(stack):
            with ZipFile(release) as archive:
                archive.extractall(stack.data)
            _migrate(stack)

        stack = Stack(folder)
        shutil.copytree(_made_once(tmp_path_factory, release.stem, unpack).data, stack.data)
        return stack

    return copy
