"""The marks that tests get from their folder and their fixtures, which of them run, and in what order."""

import pytest

_DATABASE_FIXTURES = {"db", "transactional_db", "django_db_setup", "new_installation"}
_INSTALLATION_FIXTURES = {"new_installation", "demo"}
_MAIN_JOB = "test_a_report_goes_from_its_upload_to_a_no_objection"
# A group runs in one process, so that its slow fixture is made once.
_BY_FOLDER = {
    "access": (pytest.mark.slow, pytest.mark.once, pytest.mark.xdist_group("demo")),
    "browser": (pytest.mark.slow, pytest.mark.browser),
    "faults": (pytest.mark.slow, pytest.mark.faults, pytest.mark.xdist_group("faults")),
}
_LONG_FOLDERS = (*_BY_FOLDER, "extensions", "config")


def pytest_addoption(parser):
    parser.addoption("--slow", action="store_true", help="add the browser, fault, installation and every-route suites")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(config, items):
    for item in items:
        for mark in _BY_FOLDER.get(item.path.parent.name, ()):
            item.add_marker(mark)
        if item.path.parent.name == "browser" and item.name != _MAIN_JOB:
            item.add_marker(pytest.mark.once)
        if _DATABASE_FIXTURES.intersection(item.fixturenames) or item.get_closest_marker("django_db"):
            item.add_marker(pytest.mark.database)
        if _INSTALLATION_FIXTURES.intersection(item.fixturenames):
            item.add_marker(pytest.mark.slow)
    # The long ones go early, so that neither process is left to finish one alone.
    items.sort(key=lambda item: (*_LONG_FOLDERS, item.path.parent.name).index(item.path.parent.name))
    if not config.getoption("--slow"):
        slow = [item for item in items if item.get_closest_marker("slow") and not _is_asked_for(item, config)]
        config.hook.pytest_deselected(items=slow)
        items[:] = [item for item in items if item not in slow]


def _is_asked_for(item, config):
    """A slow test runs without `--slow` if its file, its folder or a mark that only slow tests have is named."""
    named = {(config.invocation_params.dir / argument.partition("::")[0]).resolve() for argument in config.args}
    folder = {item.path.parent} if item.path.parent.name in _BY_FOLDER else set()
    return bool(named & {item.path, *folder}) or config.getoption("-m") in ("slow", "browser", "faults")
