"""A copy of the checkout to extend, with tests of its own to run in it."""

import shutil
import subprocess
import sys

from tests.commands import ROOT


def copy_checkout(folder):
    for package in (path.parent for path in ROOT.glob("*/__init__.py")):
        # The compiled modules keep the copy quick to start.
        shutil.copytree(package, folder / package.name, ignore=shutil.ignore_patterns("releases", "*pytest*.pyc"))
    for name in ("docs", "locale", "static", "templates"):
        shutil.copytree(ROOT / name, folder / name)
    for name in ("manage.py", "pyproject.toml"):
        shutil.copy(ROOT / name, folder)
    return folder


def assert_tests_pass(copy, tests):
    command = [sys.executable, "-m", "pytest", "--quiet", f"tests/extensions/{tests}"]
    finished = subprocess.run(command, cwd=copy, capture_output=True, text=True, check=False)
    assert finished.returncode == 0, finished.stdout + finished.stderr
