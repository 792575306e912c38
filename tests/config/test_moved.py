"""What moves keeps its old import path."""

import ast
import re
import subprocess
import sys
import warnings
from importlib import import_module

import pytest
from django.urls import resolve, reverse

from declarations.models import CimRequest, MethodRequest, SpecialCaseClaim
from figures import moved
from figures.moved.table import ROUTES
from tests.commands import ROOT

PACKAGES = sorted({path.parent.name for path in ROOT.glob("*/__init__.py")} - {"tests", "benchmarks"})


@pytest.fixture
def shop(tmp_path, monkeypatch):
    """A package whose `till` became `cashier`, with its `add` renamed, and whose `stock` lost `price` to it."""
    (tmp_path / "shop").mkdir()
    for name, source in {"__init__": "", "cashier": "total = 7\nprice = 3", "stock": "count = 1"}.items():
        (tmp_path / "shop" / f"{name}.py").write_text(source)
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setitem(moved.MODULES, "shop.till", "shop.cashier")
    monkeypatch.setitem(moved.NAMES, "shop.till", {"add": ":total"})
    monkeypatch.setitem(moved.NAMES, "shop.stock", {"cost price": "shop.cashier"})
    yield
    for name in [name for name in sys.modules if name.partition(".")[0] == "shop"]:
        del sys.modules[name]


def test_a_moved_module_is_the_new_one_and_warns_at_the_importers_line(shop):
    with pytest.warns(DeprecationWarning, match="shop.till has moved to shop.cashier") as caught:
        from shop import till
    assert till is import_module("shop.cashier")
    assert caught[0].filename == __file__
    with pytest.warns(DeprecationWarning, match="shop.till.add has moved to shop.cashier.total"):
        assert till.add == 7


def test_a_moved_name_warns_and_its_neighbours_do_not(shop):
    with warnings.catch_warnings(action="error"):
        from shop.stock import count
    with pytest.warns(DeprecationWarning, match="shop.stock.price has moved to shop.cashier.price") as caught:
        from shop.stock import price
    assert (count, price, caught[0].filename) == (1, 3, __file__)
    with pytest.raises(ImportError):
        from shop.stock import total  # noqa: F401


@pytest.mark.parametrize("package", PACKAGES)
def test_old_paths_work_whichever_package_a_program_imports_first(package):
    program = f"import sys, {package}; sys.exit('figures.moved' not in sys.modules)"
    assert subprocess.run([sys.executable, "-c", program], cwd=ROOT, check=False).returncode == 0


def test_every_row_of_the_table_leads_somewhere_and_no_stub_is_left():
    assert [old for old in moved.MODULES if (ROOT / old.replace(".", "/")).with_suffix(".py").exists()] == []
    for old in {*moved.MODULES, *moved.NAMES}:
        with warnings.catch_warnings(action="ignore"):
            module = import_module(old)
        for name in " ".join(moved.NAMES.get(old, ())).split():
            with pytest.warns(DeprecationWarning, match=f"{old}.{name} has moved to"):
                getattr(module, name)


def old_paths_in(source):
    imports = (node for node in ast.walk(ast.parse(source)) if isinstance(node, ast.ImportFrom))
    for module, name in ((node.module, alias.name) for node in imports for alias in node.names):
        if {module, f"{module}.{name}"} & moved.MODULES.keys() or name in " ".join(moved.NAMES.get(module, ())).split():
            yield f"{module}.{name}"


def test_the_product_itself_imports_nothing_by_an_old_path():
    planted = "from surveillance import shelf\nfrom figures.editions import Article, Edition"
    assert list(old_paths_in(planted)) == ["surveillance.shelf", "figures.editions.Article"]
    sources = (path for package in (*PACKAGES, "benchmarks") for path in (ROOT / package).rglob("*.py"))
    assert [(path, old) for path in sources for old in old_paths_in(path.read_text("utf-8"))] == []


def test_a_pages_old_name_gives_its_address_and_the_product_uses_the_new_one():
    assert reverse("audits:declare", args=[7]) == "/pa/reports/7/draft/factors/"
    assert resolve("/pa/reports/7/draft/factors/").view_name == "declarations:draft_factors"
    old_names = "|".join(f"{app}:{name}" for app, names in ROUTES.items() for name in names)
    sources = [path for package in PACKAGES for path in (ROOT / package).rglob("*.py")]
    sources += ROOT.glob("templates/**/*.html")
    assert [path for path in sources if re.search(rf"\b({old_names})\b", path.read_text("utf-8"))] == []


def test_a_petition_still_gives_the_article_of_each_edition():
    articles = [(kind.article.revised, kind.article.of_2012) for kind in (MethodRequest, CimRequest, SpecialCaseClaim)]
    assert articles == [("MCV.3.3", "MCV.4.3"), ("MCV.5.2", "MCV.6.2"), ("MCV.4.3", "")]
