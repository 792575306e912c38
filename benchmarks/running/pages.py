"""The busiest pages with 20 units and with 200, each over ten years."""

import time
from concurrent.futures import ThreadPoolExecutor
from functools import cache

from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from benchmarks.running.bench import installation, judge, percentile
from benchmarks.running.history import History, build_history
from registry.models import User

REPEATS = 60
UNITS, YEARS = (20, 200), 10


def busiest_pages(history: History) -> dict[str, tuple[User, str]]:
    people, case = history.people, [history.in_review[0]]
    return {
        "queue": (people.analyst, reverse("audits:reports")),
        "case": (people.analyst, reverse("audits:figures", args=case)),
        "ledger": (people.analyst, reverse("declarations:ledger", args=case)),
        "season": (people.supervisor, reverse("audits:season")),
        "analyst's home": (people.analyst, "/"),
        "supervisor's home": (people.supervisor, "/"),
        "agent's home": (history.agents[0], "/"),
    }


@cache
def browser_of(person: User) -> Client:
    client = Client(headers={"Host": "localhost"})
    client.force_login(person)
    return client


def seconds_of(person: User, path: str) -> float:
    client, started = browser_of(person), time.perf_counter()
    if (status := client.get(path).status_code) != 200:
        raise SystemExit(f"{path} answered {status}.")
    return time.perf_counter() - started


def queries_of(person: User, path: str) -> int:
    seconds_of(person, path)  # The first request loads templates and fills caches.
    with CaptureQueriesContext(connection) as queries:
        seconds_of(person, path)
    return len(queries)


def measure(postgresql: bool, repeats: int) -> bool:
    with installation(postgresql) as usual, installation(postgresql) as large, ThreadPoolExecutor() as builders:
        stacks, is_met = (usual, large), True
        histories = builders.map(lambda stack, units: stack.call(build_history, units, YEARS), stacks, UNITS)
        pages = [busiest_pages(history) for history in histories]
        for name in pages[0]:
            sides = [(stack, each[name]) for stack, each in zip(stacks, pages, strict=True)]
            few, many = (stack.call(queries_of, *page) for stack, page in sides)
            rounds = [[stack.call(seconds_of, *page) for stack, page in sides] for _ in range(repeats)]
            short, long = map(percentile, zip(*rounds, strict=True))
            figures = f"{name}: {few} and {many} queries, p95 {1000 * short:.0f} and {1000 * long:.0f} ms. Ratio"
            is_met &= judge(figures, long / short, 1.5) and few == many
    return is_met
