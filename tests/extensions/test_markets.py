"""An app declares itself, and the core derives its lists."""

import re
import shutil
import tomllib
from pathlib import Path

from casework.procedure import PROCEDURES
from figures.apps import declared_apps
from tests.commands import ROOT
from tests.extensions.copies import assert_tests_pass, copy_checkout

CORE = ("casework", "config", "figures", "portal", "registry", "sheets")


def test_a_market_is_added_as_the_manual_says(tmp_path):
    section = (ROOT / "docs/architecture.md").read_text("utf-8").split("## Adding a market")[1].split("\n## ")[0]
    row, declaration = re.findall(r"(?s)```python\n(.*?)```", section)
    copy = copy_checkout(tmp_path)
    shutil.copytree(Path(__file__).with_name("tiny_market"), copy, dirs_exist_ok=True)
    (copy / "tariffs/veedor_app.py").write_text(declaration)
    markets = copy / "figures/markets.py"
    markets.write_text(markets.read_text("utf-8").replace("    ARGENTINA =", f"    {row}    ARGENTINA ="), "utf-8")
    assert_tests_pass(copy, "with_tiny_market.py")


def test_the_core_names_no_app_and_no_app_names_one_above_it():
    def naming(app, packages):
        folders = [ROOT / name for package in packages for name in (package, f"templates/{package}")]
        paths = (path for folder in folders for path in folder.rglob("*") if path.suffix in (".py", ".html", ".txt"))
        named = re.compile(rf"""(from|import) {app}\b|["'`]{app}["'`:./]""")
        return [str(path) for path in paths if "moved" not in path.parts and named.search(path.read_text("utf-8"))]

    assert naming("declarations", ["audits"])
    assert [path for app in declared_apps() for path in naming(app, CORE)] == []
    assert naming("audits", ["declarations", "efficiency"]) + naming("declarations", ["efficiency"]) == []


def test_the_wheel_mypy_and_the_import_rules_cover_every_package():
    tools, packages = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"], sorted([*CORE, *declared_apps()])
    assert tools["hatch"]["build"]["targets"]["wheel"]["packages"] == packages
    assert tools["mypy"]["files"] == tools["importlinter"]["root_packages"] == packages
    assert sorted(re.findall(r"\w+", " ".join(tools["importlinter"]["contracts"][0]["layers"]))) == packages


def test_every_app_keeps_its_code_in_the_same_rooms_and_its_states_in_one():
    rooms = (ROOT / "docs/architecture.md").read_text("utf-8").split("| room | job |")[1].split("\n\n")[0]
    known = {"__init__", "migrations", *re.findall(r"`(\w+)", " ".join(re.findall(r"(?m)^\|[^|]+", rooms)))}
    found = {
        path.relative_to(ROOT).with_suffix("").parts[:2]
        for app in declared_apps()
        for path in (ROOT / app).rglob("*.py")
    }
    assert [room for room in found if room[1] not in known] == []
    homes = {procedure.states.__module__ for key, procedure in PROCEDURES.items() if key != "claim"}
    assert homes == {f"{app}.states" for app in declared_apps() if any((ROOT / app).glob("workflow*"))}
