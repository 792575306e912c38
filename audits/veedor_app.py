from figures.apps import App
from figures.markets import Market

APP = App(market=Market.PANAMA, order=10, prefix="pa/", demo={20: "demo.annual", 50: "demo.desk"})
