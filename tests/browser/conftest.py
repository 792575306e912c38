"""Chromium against the running product.

    def seed():  # Runs with the stack's database, so it must be a module-level function.
        people = make_market(Market.PANAMA)
        make_unit(people.agent.organisation)
        return people

    def test_an_agent_files(stack, page_of):
        people = stack.call(seed)
        page = page_of(people.agent)
        page.goto("/")

With `DATABASE_URL` and `REDIS_URL` set, the stack uses those servers, under names of its own.
"""

import os

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.stack import required_program

TIMEOUT_MS = int(os.environ.get("VEEDOR_BROWSER_TIMEOUT_MS", 60_000))


@pytest.fixture
def stack(browser, installation):
    """Running, with nobody but its administrator. The test fails if it logs an exception."""
    installation.environment["VEEDOR_POLL_SECONDS"] = "3600"  # So that only the broker brings workers their jobs.
    # A sweep that acts on a case while its form is open makes the form stale, so a test runs them when it chooses.
    installation.environment["VEEDOR_SWEEP_SECONDS"] = "3600"
    installation.start("--administrator", "administracion@veedor.example")
    yield installation
    assert "Traceback" not in installation.log, installation.log


@pytest.fixture
def browser():
    # One for each test: while Playwright is open, its event loop stops Django and pyHanko from working in this process.
    chromium = required_program(os.environ.get("CHROMIUM", "chromium"))
    expect.set_options(timeout=TIMEOUT_MS)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=["--disable-gpu", "--disable-quic"])


@pytest.fixture
def page_of(stack, browser):
    """`page_of(person)` is a page signed in as that person; `page_of(None)` is a visitor's. Script errors fail."""
    errors = []

    def open_page(person):
        context = browser.new_context(base_url=stack.url, locale="es-PA", viewport={"width": 1366, "height": 900})
        context.set_default_timeout(TIMEOUT_MS)
        if person is not None:
            context.add_cookies([{"name": "sessionid", "value": stack.session_of(person), "url": stack.url}])
        page = context.new_page()
        page.on("pageerror", lambda error: errors.append(error))
        return page

    yield open_page
    for context in browser.contexts:
        context.close()
    assert not errors
