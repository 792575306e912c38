"""Last year's meter data, which make the checks run again with the fuel records and the merit order in place."""

from decimal import Decimal

from django.core.files.base import ContentFile

from audits.demo.misstatements import MISSTATING
from audits.services.meters import upload_meters
from casework.demo import Cast, first_person
from declarations.demo.ledgers import InventedYear
from efficiency.demo.generators import GENERATORS
from figures.markets import Market
from figures.numbers import round_half_up
from registry.roles import Role
from registry.selectors import operator_of
from sheets import Sheet, write_csv

_UNDERSTATED = {2: Decimal("1.12"), 3: Decimal("1.09")}


def load(cast: Cast) -> None:
    year = cast.today.year - 1
    rows = [
        [
            f"Central {generator.short_name}",
            code,
            month,
            round_half_up(mwh * _meter_ratio(generator is MISSTATING, month)),
        ]
        for generator in GENERATORS
        for code in generator.units
        for month, mwh in InventedYear(generator, code, year).monthly_mwh.items()
    ]
    content = write_csv(Sheet("Medición", ["Central", "Unidad", "Mes", "MWh"], rows))
    with cast.on(Market.PANAMA, cast.days_ago(1), hour=16):
        analyst = first_person(operator_of(Market.PANAMA), Role.ANALYST)
        upload_meters(analyst, year, ContentFile(content, name=f"medicion-{year}.csv"))


def _meter_ratio(is_misstating: bool, month: int) -> Decimal:
    return _UNDERSTATED.get(month, Decimal(1)) if is_misstating else Decimal(1)
