"""Settings, as an operator gives them."""

import os
import re
import subprocess
import sys

import pytest

from tests.commands import ROOT
from tests.stack import Stack, free_port


def load(expression="0", **given):
    command = [sys.executable, "-c", f"from config.settings import *; print({expression})"]
    return subprocess.run(command, cwd=ROOT, env=os.environ | given, capture_output=True, text=True, check=False)


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("VEEDOR_URL", "veedor.example.org"),
        ("VEEDOR_URL", "https://example.org/veedor"),
        ("DATABASE_URL", "postgres://veedor:hunter2@localhost:port/veedor"),
        ("SMTP_URL", "smtps://veedor:hunter2@localhost"),
        ("VEEDOR_DATA", str(ROOT / "manage.py" / "data")),
        ("VEEDOR_LOG_FORMAT", "xml"),
        ("VEEDOR_SWEEP_SECONDS", "0"),
        ("VEEDOR_ANSWER_DAYS", "-3"),
        ("VEEDOR_LOW_CAPACITY_FACTOR", "0,05"),
    ],
)
def test_a_wrong_setting_is_named_and_its_value_is_not_shown(name, value):
    refusal = load(**{name: value})
    assert refusal.returncode == 1
    assert refusal.stderr.startswith(f"The setting {name} must be")
    assert "hunter2" not in refusal.stderr


def test_a_blank_setting_is_unset_and_a_secret_is_taken_as_typed():
    shown = load("VEEDOR_ANSWER_DAYS, SECRET_KEY, DEBUG, VEEDOR_LISTEN", VEEDOR_ANSWER_DAYS="", SECRET_KEY="$HOME")
    assert shown.stdout == "10 $HOME False 127.0.0.1:8000\n"


@pytest.mark.parametrize(
    "exposed", [{"VEEDOR_URL": "http://veedor.example.org"}, {"VEEDOR_LISTEN": "0.0.0.0:8000"}, {"VEEDOR_PROXY": "*"}]
)
def test_errors_are_never_shown_where_another_machine_could_read_them(exposed):
    assert load(VEEDOR_DEBUG="true", **exposed).stderr.startswith("The setting VEEDOR_DEBUG must be off")


def test_a_database_that_does_not_answer_is_reported_plainly(tmp_path):
    refusal = Stack(tmp_path, DATABASE_URL=f"postgres://veedor@127.0.0.1:{free_port()}/veedor").command("start")
    assert (refusal.returncode, "Check DATABASE_URL" in refusal.stderr) == (1, True)
    assert "Traceback" not in refusal.stderr


def test_the_manual_lists_every_setting_and_no_other():
    source = "".join(path.read_text() for path in (ROOT / "config/settings").glob("*.py"))
    first_cells = re.findall(r"^\| (`[A-Z].*?) \|", (ROOT / "docs/settings.md").read_text(), re.MULTILINE)
    assert set(re.findall(r"`(\w+)`", " ".join(first_cells))) == set(re.findall(r'env\.\w+\(\s*"(\w+)"', source))
