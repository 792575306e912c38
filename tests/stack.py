"""The real product, run by its own commands on a free loopback port, with a data folder of its own."""

import multiprocessing
import os
import shutil
import signal
import socket
import subprocess
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from contextlib import ExitStack, contextmanager, suppress
from functools import cached_property
from pathlib import Path
from urllib.parse import urlsplit
from uuid import uuid4

import django
import psycopg
import pytest
from django.db import close_old_connections

from config.cli import collect_less_often
from tests.commands import ROOT

PATIENCE_SECONDS = 120


def required_program(name, *folders):
    """Its path. Without it a test skips, except in CI, which installs everything."""
    path = shutil.which(name, path=os.pathsep.join([os.environ["PATH"], *map(str, folders)]))
    if path is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{name} is not installed")
    return path


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as server:
        return server.getsockname()[1]


def wait_until(condition, what, seconds=PATIENCE_SECONDS, pause=0.1, longest_pause=0):
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline, f"Gave up waiting for {what}."
        time.sleep(pause)
        pause = max(pause, min(pause * 1.2, longest_pause))
    return result


@contextmanager
def new_database(server_url, like=None):
    """Empty, or a copy of the database at the address `like`."""
    name = f"veedor_test_{uuid4().hex}"
    with psycopg.connect(server_url, autocommit=True) as connection:
        connection.execute(f"CREATE DATABASE {name}" + (f" TEMPLATE {urlsplit(like).path[1:]}" if like else ""))
    try:
        yield urlsplit(server_url)._replace(path=f"/{name}").geturl()
    finally:
        with psycopg.connect(server_url, autocommit=True) as connection:
            connection.execute(f"DROP DATABASE {name} WITH (FORCE)")


class Stack(ExitStack):
    """Settings are given as environment variables. Leaving the `with` block stops every process."""

    def __init__(self, folder, program=(sys.executable, ROOT / "manage.py"), **settings):
        super().__init__()
        self.folder, self.data, self.program = Path(folder), Path(folder, "data"), program
        self.folder.mkdir(parents=True, exist_ok=True)
        self.url = f"http://127.0.0.1:{free_port()}"
        self.environment = {
            **os.environ,
            "DJANGO_SETTINGS_MODULE": "config.settings",
            "VEEDOR_DATA": str(self.data),
            "VEEDOR_URL": self.url,
            "VEEDOR_REDIS_PREFIX": f"{uuid4().hex}:",
            **dict.fromkeys(["DATABASE_URL", "REDIS_URL", "SMTP_URL", "S3_BUCKET", "OIDC_ISSUER"], ""),
            **settings,
        }
        self._log = self.folder / "log.txt"
        self._log.touch()

    @property
    def log(self):
        return self._log.read_text()

    def command(self, *arguments):
        """Run a command to its end."""
        command = [*self.program, *map(str, arguments)]
        options = {"env": self.environment, "cwd": self.folder, "stdin": subprocess.DEVNULL}
        return subprocess.run(command, capture_output=True, text=True, check=False, timeout=600, **options)

    def run(self, *arguments):
        """What a command that must succeed prints."""
        finished = self.command(*arguments)
        assert finished.returncode == 0, finished.stdout + finished.stderr
        return finished.stdout

    def spawn(self, *arguments):
        with self._log.open("a") as log:
            options = {"env": self.environment, "cwd": self.folder, "stdin": subprocess.DEVNULL}
            process = subprocess.Popen([*self.program, *arguments], stdout=log, stderr=log, **options)
        self.callback(kill_family, process)
        return process

    def start(self, *arguments):
        starts = self.log.count("Ctrl-C")
        process = self.spawn("start", *arguments)
        wait_until(lambda: self.log.count("Ctrl-C") > starts or process.poll() is not None, "the start", 600)
        assert process.poll() is None, self.log
        return process

    def call(self, function, *arguments, **keywords):
        """Call a module-level function with this stack's database. Models travel both ways."""
        return self._insider.submit(_with_live_connection, function, arguments, keywords).result()

    def wait_for_jobs(self):
        wait_until(lambda: not self.call(_unfinished_jobs), "the jobs to finish", 3 * PATIENCE_SECONDS, pause=0.3)

    def session_of(self, person):
        """The value of the `sessionid` cookie of a browser signed in as a person, or as an e-mail address."""
        return self.call(_sign_in, getattr(person, "email", person))

    @cached_property
    def _insider(self):
        context = multiprocessing.get_context("spawn")
        return self.enter_context(ProcessPoolExecutor(1, context, _enter, (self.environment,)))


def children_of(process):
    listing = subprocess.run(["ps", "-A", "-o", "pid=,ppid="], capture_output=True, text=True, check=True).stdout
    return [int(pid) for pid, parent in map(str.split, listing.splitlines()) if int(parent) == process.pid]


def kill_family(process):
    """Quicker than the orderly stop, which has tests of its own."""
    children = children_of(process) if process.poll() is None else []
    process.kill()
    process.wait()
    for child in children:
        with suppress(ProcessLookupError):
            os.kill(child, signal.SIGKILL)


def stop(process):
    process.terminate()
    try:
        process.wait(30)
    except subprocess.TimeoutExpired:
        process.kill()
        process.wait()


def _enter(environment):
    os.environ.update(environment)
    collect_less_often()  # As in each of the product's own processes.
    django.setup()


def _with_live_connection(function, arguments, keywords):
    close_old_connections()
    return function(*arguments, **keywords)


def _unfinished_jobs():
    from casework.models import Job

    failed = Job.objects.filter(state=Job.State.FAILED).first()
    assert failed is None, failed.error
    return Job.objects.exclude(state=Job.State.DONE).count()


def _sign_in(email):
    from django.test import Client

    from registry.models import User

    client = Client()
    client.force_login(User.objects.get(email=email))
    return client.cookies["sessionid"].value
