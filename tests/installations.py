"""Fixtures of whole installations."""

import os
import shutil
from contextlib import ExitStack
from pathlib import Path
from zipfile import ZipFile

import pytest
from packaging.version import Version

from tests.stack import Stack, new_database


@pytest.fixture(scope="session")
def migrated(tmp_path_factory):
    """Migrated once, and then copied for each test."""
    with ExitStack() as cleanup:
        stack = Stack(tmp_path_factory.mktemp("migrated"))
        if server := os.environ.get("DATABASE_URL"):
            stack.environment["DATABASE_URL"] = cleanup.enter_context(new_database(server))
        stack.run("migrate", "--skip-checks")
        yield stack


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


def unpack(release, folder):
    """A release's data, brought up to date, on SQLite."""
    stack = Stack(folder)
    with ZipFile(release) as archive:
        archive.extractall(stack.data)
    stack.run("migrate", "--skip-checks")
    return stack
