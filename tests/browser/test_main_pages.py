"""The main pages of each role, on the last release's demo: axe, and the width of a phone."""

import pytest
from django.urls import resolve

from casework.models import Case
from registry.models import User
from tests.browser.steps import serious_violations
from tests.installations import RELEASES
from tests.servers import is_listening
from tests.stack import wait_until

READERS = (("supervisor", "PA"), ("agent", "PA"), ("regulator", "PA"), ("supervisor", "CO"), ("supervisor", "AR"))
_LINKS = "links => links.map(link => link.pathname)"


@pytest.fixture
def stack(browser, upgraded, tmp_path):
    with upgraded(RELEASES[-1], tmp_path) as demo:
        demo.spawn("web", "--processes", "1", "--skip-checks")
        wait_until(lambda: is_listening(int(demo.url.rpartition(":")[2])), "the web server")
        yield demo
    assert "Traceback" not in demo.log, demo.log


def readers():
    """Each with the fullest case of each procedure, if they are the operator's."""
    found = [(User.objects.get(role="administrator"), [])]
    for role, market in READERS:
        cases = Case.objects.filter(market=market).order_by("event_count") if role == "supervisor" else []
        fullest = {case.procedure: case.get_absolute_url() for case in cases}
        found.append((User.objects.filter(role=role, organisation__market=market).earliest("pk"), [*fullest.values()]))
    return found


def faults_of(page):
    page.set_viewport_size({"width": 390, "height": 800})
    if page.evaluate("document.documentElement.scrollWidth > 390"):
        yield "is wider than a phone"
    yield from serious_violations(page)


def test_a_page_with_faults_has_them_reported(browser):
    page = browser.new_page()
    page.set_content('<html lang="es"><title>Mal</title><p style="color:#ccc;width:400px">Pálido</p><button></button>')
    assert [fault.partition(":")[0] for fault in faults_of(page)] == [
        "is wider than a phone",
        "button-name",
        "color-contrast",
    ]


def test_no_main_page_has_a_serious_violation_or_overflows_a_phone(stack, page_of):
    faults, seen = [], set()
    for person, cases in [(None, ["/accounts/login/", "/verify/"]), *stack.call(readers)]:
        page = page_of(person)
        page.goto("/")
        waiting = [*page.locator("#menu a").evaluate_all(_LINKS), *cases]
        for path in waiting:
            route = resolve(path).view_name
            if (kind := path if route == "casework:case" else route) not in seen:
                seen.add(kind)
                assert page.goto(path).ok, path
                faults += [f"{path}: {fault}" for fault in faults_of(page)]
                waiting += page.locator(".tabs a").evaluate_all(_LINKS) if route == "casework:case" else []
                seen.add(resolve(page.evaluate("location.pathname")).view_name)
    assert faults == []
    assert {"audits:desk", "declarations:ledger", "declarations:week", "evaluations:sensitivity"} <= seen
