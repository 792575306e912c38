"""The demo: fictional organisations and their cases, made through the real services and dated from today."""

from datetime import date
from importlib import import_module

from casework.demo import Cast
from figures.apps import declared_apps

_TURNS = sorted((turn, f"{name}.{part}") for name, app in declared_apps().items() for turn, part in app.demo.items())
# Later ones may build on earlier ones.
PARTS = tuple(import_module(part) for _turn, part in _TURNS)


def load_demo(today: date) -> Cast:
    cast = Cast(today)
    for part in PARTS:
        part.load(cast)
    return cast
