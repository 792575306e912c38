from datetime import date
from decimal import Decimal

import pytest

from casework.services.acts import perform
from casework.services.uploads import read_again
from declarations.rules.fuel import Method
from declarations.rules.weekly import Item
from declarations.selectors.fuel import Inventory
from declarations.selectors.petitions import method_on
from declarations.selectors.weekly import Draft
from declarations.services.fuel import open_stock
from declarations.services.petitions import request_method
from declarations.services.weekly import start_declaration
from portal.errors import RefusedError
from sheets import Options
from tests.annual import a_file, at
from tests.declarations.costs import (
    HEADERS,
    MAY,
    MOVEMENTS,
    WEEK,
    approve_method,
    declare,
    filled_stock,
    problems_of,
    send_file,
    text_of,
)
from tests.markets import make_unit


@pytest.fixture
def stock(june, panama):
    return filled_stock(panama, make_unit(panama.agent.organisation))


def closing(stock):
    line = Inventory(stock).up_to().lines[-1]
    return line.stock_quantity, line.stock_value


def act_page(stock, name):
    return f"/cases/{stock.pk}/acts/{name}/"


def test_movements_wait_for_an_approved_method(june, panama, web):
    unit, agent = make_unit(panama.agent.organisation), web(panama.agent)
    address = agent.post("/pa/fuel/new/", {"plant": unit.plant_id, "fuel": unit.fuel_id}).url
    stock = open_stock(panama.agent, unit.plant, unit.fuel)
    assert address == stock.get_absolute_url()
    send_file(stock.case, "upload_movements", panama.agent, MOVEMENTS)
    assert "cuando el CND aprueba un método" in text_of(agent.get(address))
    approve_method(panama, "moving_average")
    # 1,000 at 2.00 and 3,000 at 2.40 average 2.30, and 2,000 gallons remain.
    assert "B/. 4,600.00" in text_of(agent.get(address))


def test_the_api_gives_the_price_and_each_valued_movement(stock, panama, api):
    body = api(panama.analyst).get(f"/api/v1/fuel-stocks/{stock.pk}/").json()
    today = {item: Decimal(figure["value"]) for item, figure in body["today"].items()}
    assert today == {"fuel_price": Decimal("2.2"), "heat_value": 150_000, "associated_cost": Decimal("0.12")}
    rows = api(panama.agent).get("/api/v1/fuel-movements/", {"stock": stock.pk}).json()["results"]
    assert [Decimal(row["valued"]["value"]) for row in rows] == [4000, 2000, 7200, 4400]
    assert api(panama.rival).get("/api/v1/fuel-movements/").json()["count"] == 0


def test_a_cumulative_file_adds_only_its_new_rows(stock, panama):
    send_file(stock.case, "upload_movements", panama.agent, MOVEMENTS + "2026-06-08,consumo,2000,,\n")
    assert (stock.movements.count(), closing(stock)) == (5, (0, 0))


@pytest.mark.parametrize(
    ("rows", "cell", "cause"),
    [
        (
            "2026-06-09,consumo,2001,,",
            None,
            "file.csv: C2: On 9 June 2026 an issue of 2,001 exceeds the stock of 2,000",
        ),
        ("2026-06-11,consumo,1,,", "A2", "future"),
        ("2026-06-09,compra,10,95,6300000", "E2", "BTU/gal"),
        ("2026-06-09,compra,10,2,", "E2", "needs its heat value"),
        ("2026-06-09,saldo inicial,10,2,150000", None, "same fuel twice"),
        ("2026-06-05,compra,3000,2.40,149001", None, "another heat value"),
    ],
)
def test_a_faulty_file_changes_nothing(stock, panama, rows, cell, cause):
    [problem] = problems_of(send_file(stock.case, "upload_movements", panama.agent, HEADERS + rows))
    assert problem[0] == cell
    assert cause in problem[1]
    assert stock.movements.count() == 4


def test_the_form_takes_barrels_but_not_tonnes(stock, panama, web):
    lot = {"date": "2026-06-09", "kind": "receipt", "quantity": "100", "unit_price": "105", "heat_value": "6300000"}
    agent, address = web(panama.agent), act_page(stock, "record_movement")
    assert list(agent.post(address, lot | {"fuel_unit": "tonne"}).context["form"].errors) == ["fuel_unit"]
    assert agent.post(address, lot | {"fuel_unit": "barrel"}).status_code == 302
    assert closing(stock) == (2000 + 4200, 4800 + 10_500)
    assert "1 lote no tiene evidencia" in text_of(agent.get(stock.get_absolute_url()))


def test_voiding_keeps_the_row_and_never_leaves_the_stock_negative(stock, panama, web):
    agent, address = web(panama.agent), act_page(stock, "void_movements")
    receipt, issue = stock.movements.filter(day__month=6)
    assert "3,000.00 gal" in text_of(agent.get(address, {"movements": receipt.pk}))
    assert "no puede ser negativo" in text_of(agent.post(address, {"movements": receipt.pk, "text": "Error."}))
    agent.post(address, {"movements": issue.pk, "text": "Error."})
    assert (stock.movements.count(), closing(stock)) == (4, (4000, 9200))
    agent.post(address, {"movements": receipt.pk, "text": "Otro archivo.", "whole_file": "on"})
    assert not stock.movements.filter(voided_at=None).exists()


def test_a_back_dated_entry_shows_the_filed_weeks_it_would_change(engine, panama, api, web):
    declaration = declare(panama.agent)
    filed = declaration.filed.content
    lot = {"date": "2026-06-01", "kind": "receipt", "quantity": "1000", "unit_price": "3", "heat_value": "153000"}
    assert (
        api(panama.agent).post(f"/api/v1/cases/{engine.stock.pk}/fuel_stock/record_movement/", lot).status_code == 200
    )
    [changed] = engine.stock.revaluations.all()
    assert (changed.declaration.week, changed.price_then, changed.price_now) == (WEEK, Decimal("2.2"), Decimal("2.5"))
    assert changed.heat_value_now == (2000 * 153_000 + 3000 * 149_000) / Decimal(5000)
    declaration.refresh_from_db()
    assert declaration.filed.content == filed
    for address in (engine.stock.get_absolute_url(), declaration.get_absolute_url()):
        assert "2.500000" in text_of(web(panama.analyst).get(address))
    late = {"movements": engine.stock.movements.filter(day=date(2026, 6, 1)), "text": "Duplicado."}
    perform(engine.stock.case, "void_movements", panama.agent, late)
    assert not engine.stock.revaluations.exists()


def test_accounts_are_compared_with_the_inventory(stock, panama, web):
    agent, address = web(panama.agent), act_page(stock, "record_accounts")
    period = {"first_day": "2026-05-01", "last_day": "2026-05-31", "total": "2400", "from_inventory": "2100"}
    period["quantity"] = "1000"
    assert list(agent.post(address, period | {"account": "501"}).context["form"].errors) == ["account"]
    agent.post(address, period | {"account": "547"})
    page = text_of(agent.get(f"/pa/fuel/{stock.pk}/accounts/"))
    assert "0.3000" in page
    assert "B/. 2,100.00" in page


def test_a_change_of_method_needs_a_years_notice_and_approval(stock, panama):
    agent = panama.agent
    with pytest.raises(RefusedError, match="10 de junio de 2027"):
        request_method(agent, "moving_average", "Cambio.", a_file(), date(2027, 6, 9))
    request = request_method(agent, "moving_average", "Cambio.", a_file())
    assert method_on(agent.organisation, date(2027, 6, 10)) is Method.FIFO
    perform(request.case, "grant", panama.analyst)
    assert [method_on(agent.organisation, date(2027, 6, day)) for day in (9, 10)] == [
        Method.FIFO,
        Method.MOVING_AVERAGE,
    ]


def test_a_change_approved_late_does_not_reach_back(stock, panama):
    request = request_method(panama.agent, "moving_average", "Cambio.", a_file())
    with at("2027-07-01 09:00"):
        perform(request.case, "grant", panama.analyst)
    assert method_on(panama.agent.organisation, date(2027, 7, 1)) is Method.FIFO


def test_the_cnd_demands_support_for_a_period(engine, panama, api, web):
    declare(panama.agent, fuel_price="2.35")
    demand = {"plant": engine.plant_id, "fuel": engine.fuel_id, "first_day": "2026-06-01", "last_day": "2026-06-30"}
    demand["text"] = "Remitan las facturas."
    assert api(panama.agent).post("/api/v1/fuel-support-demands/", demand).status_code == 403
    pk = api(panama.analyst).post("/api/v1/fuel-support-demands/", demand).json()["case"]
    case = panama.agent.organisation.cases.get(pk=pk)
    assert "B/. 2.3500/gal" in case.notices.get().body.replace("\N{NO-BREAK SPACE}", " ")
    with pytest.raises(RefusedError, match="sigue corriendo"):
        perform(case, "reject", panama.analyst, {"text": "Sin respuesta."})
    web(panama.agent).post(f"/cases/{pk}/acts/answer/", {"text": "Aquí están.", "evidence": a_file("facturas.zip")})
    page = text_of(web(panama.analyst).get(f"/pa/requests/support/{pk}/"))
    assert all(text in page for text in ("2.3500", "2.2000", "facturas.zip"))
    perform(case, "accept", panama.analyst)
    assert (case.state, set(case.obligations.values_list("code", "state"))) == (
        "supported",
        {("fuel_support", "met"), ("own_target", "met")},
    )
    assert "quedó sustentado" in case.notices.latest("pk").body


def test_steam_units_and_engines_of_one_plant_each_take_their_own_accounts_cost(stock, panama, api):
    make_unit(panama.agent.organisation, "V1", "steam")

    def lines():
        draft = Draft(start_declaration(panama.agent, WEEK))
        warnings = {
            it.line.unit: tuple(n.code for n in it.reference.notes if n.severity != "info") for it in draft.lines
        }
        return {it.line.unit: (it.reference.value(Item.ASSOCIATED_COST), warnings[it.line.unit]) for it in draft.lines}

    assert lines()["V1"] == (None, ())
    assert lines()["M1"][1] == ("fuel_account_missing",)
    # May's 1,000 gallons: (1,272 − 1,200) ÷ 600 for the engine, and (1,000 − 800) ÷ 400 for the steam unit.
    for account, total, charged, quantity in (("547", 1272, 1200, 600), ("501", 1000, 800, 400)):
        figures = {"total": Decimal(total), "from_inventory": Decimal(charged), "quantity": Decimal(quantity)}
        perform(stock.case, "record_accounts", panama.agent, MAY | figures | {"account": account})
    assert lines() == {"M1": (Decimal("0.12"), ()), "V1": (Decimal("0.50"), ())}
    assert Inventory(stock).year_to(date(2026, 6, 30))["associated"] == 72 + 200
    costs = api(panama.agent).get(f"/api/v1/fuel-stocks/{stock.pk}/").json()["associated_costs"]
    assert {account: Decimal(it["value"]) for account, it in costs.items()} == {
        "501": Decimal("0.5"),
        "547": Decimal("0.12"),
    }


def test_prices_by_the_barrel_wait_on_the_page_for_the_unit_of_the_quantities(stock, panama, web, work):
    text = "Fecha,Tipo,Cantidad,Precio (USD/bbl),Poder calorífico\n2026-06-08,Compra,100,84,150000\n"
    agent, known = web(panama.agent), stock.movements.count()
    address = agent.post(f"/cases/{stock.pk}/acts/upload_movements/", {"file": a_file("compra.csv", text)}).url
    work()
    assert stock.movements.count() == known
    agent.post(address, {"answers.unit:quantity": "gal"})
    work()
    assert stock.movements.latest("pk").unit_price == 2  # 84 a barrel of 42 gallons.


def test_what_the_sender_says_of_a_stock_card_is_noted_once(stock, panama, work):
    text = "Fecha,Tipo,Cantidad,Precio unitario,Poder calorífico\n08/06/2026,Compra,100,2,150000\n"
    sent = send_file(stock.case, "upload_movements", panama.agent, text)
    read_again(sent, panama.agent, Options(date_order="dmy"))
    work()
    assert [one.code for one in stock.case.findings.all()] == ["reader_answer"]
