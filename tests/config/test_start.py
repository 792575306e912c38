"""The start command, as its user meets it."""

import os
import re
import shutil
import signal
from datetime import date
from urllib.parse import urlsplit

import pytest
import requests
from django.core.management import CommandError

from config.demo import installation
from efficiency.demo import generators
from registry.models import Organisation, User
from tests.commands import ROOT
from tests.extensions.copies import copy_checkout
from tests.markets import make_organisation, make_person
from tests.servers import is_listening
from tests.stack import Stack, children_of, stop, wait_until


def password_works(email, password):
    return User.objects.get(email=email).check_password(password)


def is_gone(pid):
    try:
        os.kill(pid, 0)
    except ProcessLookupError:
        return True
    return False


@pytest.mark.slow
def test_a_first_start_a_taken_port_and_every_way_of_stopping(tmp_path):
    with Stack(tmp_path) as stack:
        first = stack.start("--administrator", "Admin@Operador.example")
        password = re.search(r"with the password (\w+)", stack.log)[1]
        assert stack.url in stack.log
        second = stack.command("start")
        assert (second.returncode, "Stop the program that is using that port" in second.stderr) == (1, True)

        children = wait_until(lambda: len(found := children_of(first)) == 6 and found, "every process")
        first.send_signal(signal.SIGINT)
        assert first.wait(60) == 0
        assert all(map(is_gone, children))

        stack.start().kill()
        wait_until(lambda: not is_listening(urlsplit(stack.url).port), "the orphans to end")
        assert stack.call(password_works, "admin@operador.example", password)
        assert "Traceback" not in stack.log


@pytest.mark.once
def test_with_dev_a_saved_change_is_served_and_its_error_is_shown(new_installation, tmp_path):
    if not (ROOT / ".venv/installed.txt").exists():
        pytest.skip("scripts/setup has not made .venv")
    copy = copy_checkout(tmp_path / "a checkout")
    shutil.copytree(ROOT / "scripts", copy / "scripts")
    shutil.copy(ROOT / ".venv/installed.txt", copy / "requirements.txt")
    (copy / ".venv").symlink_to(ROOT / ".venv")
    health = copy / "config/operations/health.py"
    stack, source = new_installation("installation"), health.read_text()
    stack.program = [copy / "scripts/start"]

    def health_page():
        with requests.Session() as session:
            session.trust_env = False
            return session.get(f"{stack.url}/health/", timeout=60)

    watcher = stack.spawn("--dev", "--administrator", "admin@operador.example")
    stack.callback(stop, watcher)
    wait_until(lambda: "Ctrl-C" in stack.log, "the start")
    assert health_page().status_code == 200
    health.write_text(f"{source}\ndef unfinished(")
    wait_until(lambda: "SyntaxError" in stack.log, "the failed start")
    health.write_text(f"{source}\ndef alive(request):\n    raise LookupError('planted')\n")
    wait_until(lambda: stack.log.count("Ctrl-C") == 2, "the second start")
    assert (health_page().status_code, "LookupError at /health/" in health_page().text) == (500, True)
    stop(watcher)
    assert not is_listening(urlsplit(stack.url).port)


@pytest.fixture
def small_demo(db, settings, tmp_path, monkeypatch):
    settings.VEEDOR_DATA = tmp_path
    settings.PASSWORD_HASHERS = [*settings.PASSWORD_HASHERS, "django.contrib.auth.hashers.PBKDF2PasswordHasher"]
    monkeypatch.setattr("config.demo.PARTS", [generators])


def test_the_demo_has_a_working_sign_in_for_each_role(small_demo):
    installation.install_demo(date(2026, 3, 1))
    sign_ins = installation.featured_sign_ins()
    assert {row["role"] for row in sign_ins} == {
        "administrator",
        "analyst",
        "supervisor",
        "agent",
        "auditor",
        "regulator",
    }
    assert all(password_works(row["email"], row["password"]) for row in sign_ins)
    assert len({row["password"] for row in sign_ins}) == len(sign_ins)


def test_the_demo_never_joins_real_data(small_demo):
    make_person(make_organisation("PA", "operator", "CND"), "analyst")
    with pytest.raises(CommandError, match="data of its own"):
        installation.install_demo(date(2026, 3, 1))
    assert Organisation.objects.count() == 1


def test_an_interrupted_demo_leaves_nothing(small_demo, monkeypatch):
    def interrupt(person):
        raise KeyboardInterrupt

    monkeypatch.setattr(installation, "_give_password", interrupt)
    with pytest.raises(KeyboardInterrupt):
        installation.install_demo(date(2026, 3, 1))
    assert (Organisation.objects.count(), installation.featured_sign_ins()) == (0, [])
