"""What goes out comes in again."""

from datetime import date
from decimal import Decimal
from io import BytesIO

import openpyxl
from django.db import transaction

from benchmarks.invented_market import invented_market
from casework.services.acts import perform
from declarations.rules.fuel import Movement, MovementKind
from declarations.services.fuel import open_stock
from figures.markets import Market
from takeover.display.workbook import exported_workbook
from tests.declarations.costs import MAY, filled_stock, unit_with_factor
from tests.markets import make_market
from tests.takeover.books import bring, figures, market, person, publish, unit


def there_and_back(fill):
    """Give each unit's costs in the installation that `fill` makes, and in an empty one that imports its export."""
    with transaction.atomic():
        fill()
        exported = exported_workbook(None)
        assert bring(exported).changes == []
        first = {name: figures(line) for name, line in publish().items()}
        transaction.set_rollback(True)
    bring(exported)
    return first, {name: figures(line) for name, line in publish().items()}


def test_an_imported_market_gives_the_same_costs():
    first, second = there_and_back(lambda: bring(invented_market(20, date(2026, 6, 10), years=4)))
    assert (len(first), second) == (20, first)


def test_so_does_what_was_decided_in_veedor():
    def fill():
        people = make_market(Market.PANAMA)
        filled_stock(people, unit_with_factor(people))

    first, second = there_and_back(fill)
    [costs] = second.values()
    assert (costs[10], costs[16], second) == (Decimal("146.45"), Decimal("140.65"), first)


def test_so_does_an_imported_inventory_that_the_agent_has_carried_on():
    def fill():
        bring(market())
        agent, m1 = person("agent"), unit("M1")
        case = open_stock(agent, m1.plant, m1.fuel).case
        receipt = Movement(date(2026, 6, 5), MovementKind.RECEIPT, Decimal(5000), Decimal("2.6"), Decimal(150_000))
        for movement in (receipt, Movement(date(2026, 6, 8), MovementKind.ISSUE, Decimal(8000))):
            perform(case, "record_movement", agent, {"movement": movement})
        perform(case, "record_accounts", agent, MAY | {"total": Decimal(2150)})

    first, second = there_and_back(fill)
    # (5,000 × 2.20 + 3,000 × 2.60) ÷ 8,000 = 2.35, and (2.35 + 0.15) × 60 + 7.25 = 157.25.
    assert (second["Central Norte M1 · Búnker"][10], second) == (Decimal("157.25"), first)


def test_an_administrators_export_has_no_figures(administrator, web):
    bring(market())
    book = openpyxl.load_workbook(BytesIO(web(administrator).get("/pa/import/export/").content))
    assert book.sheetnames == ["Instrucciones", "Organizaciones", "Personas", "Listas"]
