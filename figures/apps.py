"""What an app tells the core about itself, as `APP` in its `veedor_app.py`. The core keeps no list of them."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache
from importlib import import_module
from pathlib import Path

from figures.markets import Market


@dataclass(frozen=True, kw_only=True)
class App:
    market: Market
    order: int  # Among the apps, the lowest first.
    prefix: str  # Of its pages. Its `urls` module has `urlpatterns` and `api_patterns`.
    calculations: tuple[str, ...] = ()  # Its commands that start without the apps, the database or the data folder.
    demo: Mapping[int, str] = field(default_factory=dict)  # Its modules with `load(cast)`, by their turn in the demo.
    guide: str = ""  # Its Markdown file for the market's agents.
    recomputation: str = ""  # Its module that computes a dossier's figures again.


@cache
def declared_apps() -> dict[str, App]:
    """Find the apps among the packages beside this one, and return them in order, by name."""
    names = (path.parent.name for path in Path(__file__).parent.parent.glob("*/veedor_app.py"))
    found = {name: import_module(f"{name}.veedor_app").APP for name in names}
    return dict(sorted(found.items(), key=lambda entry: (entry[1].order, entry[0])))
