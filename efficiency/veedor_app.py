from figures.apps import App
from figures.markets import Market

APP = App(
    market=Market.PANAMA,
    order=30,
    prefix="pa/efficiency/",
    calculations=("heat_curve",),
    demo={10: "demo.generators", 30: "demo.studies"},
    recomputation="recomputation",
)
