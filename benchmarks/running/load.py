"""Fifty signed-in people browse for a minute, while agents upload and file 100,000-line reports without a pause."""

import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from random import Random

import requests
from django.urls import reverse

from benchmarks import large_ledger
from benchmarks.running.bench import installation, percentile
from benchmarks.running.history import History, build_history
from casework.services.jobs import QUEUES
from registry.models import User
from tests.markets import make_person
from tests.remote import Filer, seed_filers
from tests.stack import Stack, children_of, wait_until

REPEATS = 60
PEOPLE, FILING_AT_ONCE, LINES = 50, 2, 100_000
MEAN_PAUSE_SECONDS = 3
Visit = tuple[str, float]


def routines(history: History) -> list[tuple[User, list[str]]]:
    """Half are analysts and half agents, each with the pages of one case."""
    found = []
    for number in range(PEOPLE):
        index = number % len(history.agents)
        colleague = history.people.analyst if number % 2 else history.agents[index]
        tabs = ("audits:figures", "declarations:ledger", "casework:findings", "casework:timeline")
        paths = ["/", reverse("audits:reports"), *(reverse(tab, args=[history.in_review[index]]) for tab in tabs)]
        found.append((make_person(colleague.organisation, colleague.role, f"person{number}"), paths))
    return found


def browse(site: str, cookie: str, paths: list[str], seed: int, until: float) -> list[Visit]:
    random, visits = Random(seed), []
    with requests.Session() as session:
        session.trust_env = False
        session.cookies["sessionid"] = cookie
        while time.monotonic() + (pause := random.uniform(0, 2 * MEAN_PAUSE_SECONDS)) < until:
            time.sleep(pause)
            started = time.perf_counter()
            try:
                outcome = str(session.get(site + random.choice(paths), timeout=60, allow_redirects=False).status_code)
            except requests.RequestException as error:
                outcome = type(error).__name__
            visits.append((outcome, time.perf_counter() - started))
    return visits


def keep_filing(waiting: list[Filer], content: bytes, until: float) -> int:
    filed = 0
    while waiting and time.monotonic() < until:
        filer = waiting.pop().open(large_ledger.YEAR)
        sent = filer.send_ledger(content, "mayor.xlsx")
        filer.fill_in().await_reading(sent)
        filer.certify()
        filed += 1
    return filed


def launch(stack: Stack) -> None:
    commands = [("web", "--processes", "2"), ("beat",), *(("worker", queue) for queue in QUEUES)]
    supervisors = [stack.spawn(*command) for command in commands]
    wait_until(lambda: all(map(children_of, supervisors)), "every process")


def measure(postgresql: bool, seconds: int) -> bool:
    content = large_ledger.workbook(LINES)
    with installation(postgresql) as stack, ThreadPoolExecutor(PEOPLE + FILING_AT_ONCE) as pool:
        history = stack.call(build_history, 40, 2)
        visitors = [(stack.session_of(person), paths) for person, paths in stack.call(routines, history)]
        filers = stack.call(seed_filers, stack.url, history.people, seconds)
        launch(stack)
        stack.wait_for_jobs()
        until = time.monotonic() + seconds
        filing = [pool.submit(keep_filing, filers, content, until) for _ in range(FILING_AT_ONCE)]
        browsing = [pool.submit(browse, stack.url, *visitor, seed, until) for seed, visitor in enumerate(visitors)]
        outcomes, times = zip(*(visit for person in browsing for visit in person.result()), strict=True)
        filed = sum(agent.result() for agent in filing)
        stack.wait_for_jobs()
        exceptions = stack.log.count("Traceback")
    errors = Counter(outcome for outcome in outcomes if outcome != "200")
    print(f"{len(times)} pages in {seconds} s: {len(times) / seconds:.1f} a second.")
    print(f"Median {1000 * percentile(times, 0.5):.0f} ms, p95 {1000 * percentile(times):.0f} ms.")
    print(f"{filed} reports of {LINES:,} lines were read and filed meanwhile.")
    print(f"Errors: {dict(errors) or 'none'}. Exceptions logged: {exceptions}.")
    return not (errors or exceptions)
