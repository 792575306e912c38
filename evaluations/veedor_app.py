from figures.apps import App
from figures.markets import Market

APP = App(
    market=Market.ARGENTINA,
    order=50,
    prefix="ar/",
    calculations=("evaluate_offers",),
    demo={60: "demo.tenders"},
    guide="guide.md",
    recomputation="recomputation",
)
