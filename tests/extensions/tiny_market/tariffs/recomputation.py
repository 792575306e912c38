from casework.evidence.recomputation import Comparison, recomputes
from tariffs.rules import tariff_of


@recomputes("tariff")
def tariff(filing):
    yield Comparison("tariff", filing.content["tariff"], tariff_of(filing.content["price"]))
