import shutil

import pytest

from tests.faults.site import OneCommand, Production


@pytest.fixture(scope="package")
def production(tmp_path_factory):
    """One for all the faults, so each also shows that the earlier ones left no harm."""
    with Production(tmp_path_factory.mktemp("production")) as site:
        site.launch()
        yield site


@pytest.fixture(scope="module")
def one_command(tmp_path_factory, migrated_sqlite):
    with OneCommand(tmp_path_factory.mktemp("one-command")) as site:
        shutil.copytree(migrated_sqlite, site.data)
        site.launch()
        yield site
