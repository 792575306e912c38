from figures.apps import App
from figures.markets import Market

APP = App(
    market=Market.COLOMBIA,
    order=40,
    prefix="co/",
    calculations=("market_power",),
    demo={70: "demo.days"},
    guide="guide.md",
    recomputation="recomputation",
)
