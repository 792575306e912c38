from figures.apps import App
from figures.markets import Market

APP = App(
    market=Market.PANAMA,
    order=20,
    prefix="pa/",
    calculations=("om_factor", "deadlines", "fuel_cost", "unit_cost"),
    demo={40: "demo.costs"},
    guide="guide.md",
    recomputation="recomputation",
)
