from figures.apps import App
from figures.markets import Market

APP = App(market=Market.PANAMA, order=35, prefix="pa/")
