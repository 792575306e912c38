"""The manual against the product."""

import re
import shlex

import pytest

from casework.procedure import PROCEDURES
from tests.commands import ROOT, run_command

PAGES = {page: page.read_text() for page in [*ROOT.glob("*.md"), *sorted((ROOT / "docs").glob("*.md"))]}
MANUAL = "\n".join(PAGES.values())
COMMANDS = sorted(set(re.findall(r"^python manage\.py (\w+ tests/cases/.*|deadlines .*)$", MANUAL, re.MULTILINE)))


def anchors(page):
    headings = re.findall(r"^#+ (.*)$", PAGES[page], re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_every_link_leads_somewhere():
    links = [(page, *link) for page, text in PAGES.items() for link in re.findall(r"\]\(([^)#:]*)#?([^):]*)\)", text)]
    targets = [((page.parent / path).resolve() if path else page, anchor) for page, path, anchor in links]
    assert len(links) > 50
    assert [path for path, _anchor in targets if not path.exists()] == []
    assert [(path, anchor) for path, anchor in targets if anchor and anchor not in anchors(path)] == []


def test_the_readme_lists_every_page():
    listed = set(re.findall(r"\]\(docs/([\w-]+\.md)", PAGES[ROOT / "README.md"]))
    assert listed == {page.name for page in PAGES} - {"README.md", "CONTRIBUTING.md"}


def test_every_test_that_the_manual_cites_exists():
    files = list((ROOT / "tests").rglob("test_*.py"))
    names = {name for file in files for name in re.findall(r"^def (test_\w+)", file.read_text(), re.MULTILINE)}
    cited = set(re.findall(r"`(test_[\w.]+)`", MANUAL))
    assert len(cited) > 50
    assert cited - names - {file.name for file in files} == set()


def test_the_diagrams_are_those_of_the_procedures():
    drawn = set(re.findall(r"```mermaid\n(.*?)\n```", MANUAL, re.DOTALL))
    assert drawn == {procedure.diagram() for procedure in PROCEDURES.values() if len(procedure.states) > 1}


@pytest.mark.parametrize("command", COMMANDS)
def test_each_calculation_shown_runs(command):
    finished = run_command(*(ROOT / word if "/" in word else word for word in shlex.split(command)))
    assert finished.returncode == 0, finished.stderr
    assert re.search(r"\d", finished.stdout)
