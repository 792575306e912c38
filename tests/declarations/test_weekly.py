import io
from datetime import date, datetime, timedelta
from decimal import Decimal

import pytest
from django.utils import timezone
from openpyxl import load_workbook

from casework.models import Obligation
from casework.services.acts import perform
from declarations.models import WeeklyDeclaration
from declarations.selectors.weekly import Draft, lines_filed
from declarations.selectors.weeks import filing_due
from declarations.services import obligations
from declarations.services.petitions import request_cim
from declarations.services.weekly import start_declaration
from figures.markets import Market
from portal.errors import RefusedError
from registry.models import EditionPeriod
from tests.annual import a_file, at
from tests.declarations.costs import TYPED, WEEK, codes_of, declare, problems_of, send_file, text_of
from tests.dossiers import verdict_of
from tests.efficiency.accepted import make_curve, make_factor
from tests.markets import make_unit


def sweep():
    for step in (obligations.open_weekly_terms, obligations.close_weeks):
        step(timezone.now())


def form_values(response):
    return {field.name: "" if field.value() is None else field.value() for field in response.context["form"]}


def test_a_usual_week_is_prefilled_and_filed_in_two_calls(engine, panama, api):
    agent = api(panama.agent)
    draft = agent.post("/api/v1/weekly-declarations/", {}).json()
    [line] = draft["lines"]
    assert (draft["week"], line["findings"]) == ("2026-06-13", [])
    assert [Decimal(point["total_cost"]) for point in line["points"]] == [Decimal("146.45"), Decimal("140.65")]
    assert {kind: Decimal(cost) for kind, cost in line["manoeuvre_costs"].items()} == {
        "start": 110,
        "stop": Decimal("26.4"),
    }
    address = f"/api/v1/weekly-declarations/{draft['case']}/"
    assert api(panama.analyst).get(address).json()["lines"] == []
    assert agent.post(f"/api/v1/cases/{draft['case']}/weekly/file/", {}).json()["state"] == "filed"
    assert api(panama.analyst).get(address).json()["lines"][0]["points"] == line["points"]
    assert api(panama.rival).get(address).status_code == 404
    case = WeeklyDeclaration.objects.get().case
    assert "140.65" in case.notices.get().body
    verdict = verdict_of(case, panama.analyst)
    assert (verdict.breaks, len(verdict.comparisons)) == ([], 4)


def test_the_page_changes_only_what_was_typed_and_departures_become_findings(engine, panama, web):
    agent, declaration = web(panama.agent), start_declaration(panama.agent, WEEK)
    address = f"/pa/weekly/{declaration.pk}/lines/{engine.pk}-0-{engine.fuel_id}/"
    values = form_values(agent.get(address))
    assert values["points[0].heat_rate"] == "9000000"
    agent.post(address, values)
    assert Draft(declaration).lines[0].changes == {}
    refused = agent.post(
        address, values | {"points[0].mw": "", "points[0].heat_rate": "", "points[1].heat_rate": "8625"}
    )
    assert "3,412" in refused.context["form"].errors["points[1].heat_rate"][0]
    agent.post(address, values | {"fuel_price": "2.25", "om_factor": "8", "start.fuel": "41"})
    assert "3 hallazgos" in text_of(agent.get(declaration.get_absolute_url()))
    assert "2.25" not in text_of(web(panama.analyst).get(declaration.get_absolute_url()))
    agent.post(f"/cases/{declaration.pk}/acts/file/")
    assert codes_of(declaration.case) == ["fuel_price_differs", "manoeuvre_differs", "om_factor_differs"]


def test_changes_can_be_undone(engine, panama):
    declaration = start_declaration(panama.agent, WEEK)
    perform(declaration.case, "set_lines", panama.agent, {"lines": [{"line": "M1", "fuel_price": "9"}]})
    perform(declaration.case, "reset_line", panama.agent, {"line": "M1"})
    assert Draft(declaration).lines[0].declaration.fuel_price == Decimal("2.2")


def test_the_workbook_goes_out_prefilled_and_comes_back(engine, panama, web):
    declaration = start_declaration(panama.agent, WEEK)
    content = web(panama.agent).get(f"/pa/weekly/{declaration.pk}/workbook/").content

    def upload(**cells):
        workbook, saved = load_workbook(io.BytesIO(content)), io.BytesIO()
        for place, value in cells.items():
            workbook.worksheets[int(place[1])][place[3:]] = value
        workbook.save(saved)
        return send_file(declaration.case, "upload_workbook", panama.agent, saved.getvalue(), "semana.xlsx")

    assert upload().state == "read"
    assert Draft(declaration).lines[0].changes == {}
    assert [cell for cell, _ in problems_of(upload(s1_C2=9000))] == ["Puntos de carga!C2"]
    assert [cell for cell, _ in problems_of(upload(s0_B2="barril"))] == ["Valores declarados!B2"]
    upload(s0_C2=2.31)
    assert Draft(declaration).lines[0].changes == {"fuel_price": "2.31"}


def test_with_nothing_on_record_the_agent_types_once(june, panama):
    make_unit(panama.agent.organisation)
    with pytest.raises(RefusedError, match="faltan valores"):
        declare(panama.agent)
    assert "fuel_price_unsupported" in codes_of(declare(panama.agent, **TYPED).case)
    with at("2026-06-17 09:00"):
        assert lines_filed(declare(panama.agent, WEEK + timedelta(7)))[0].declaration.fuel_price == 2


def test_the_api_names_each_faulty_value(engine, panama, api):
    declaration = start_declaration(panama.agent, WEEK)
    lines = [{"line": "M9"}, {"line": "M1", "heat_value": 0}]
    response = api(panama.agent).post(f"/api/v1/cases/{declaration.pk}/weekly/file/", {"lines": lines})
    assert [problem["cell"] for problem in response.json()["problems"]] == ["lines[0].line", "lines[1].heat_value"]


def test_a_cim_counts_from_its_approval(engine, panama, web):
    request = request_cim(panama.agent, engine, Decimal(55), "Desgaste.", a_file())
    assert codes_of(declare(panama.agent, cim="55").case) == ["cim_not_approved"]
    address = f"/cases/{request.pk}/acts/grant/"
    assert "not_duplicated" in web(panama.analyst).post(address).context["form"].errors
    web(panama.analyst).post(address, {"not_duplicated": "on"})
    with at("2026-06-11 10:01"):
        [line] = declare(panama.agent, WEEK + timedelta(7)).filed.content["lines"]
    assert Decimal(line["costs"]["start"]) == 165


def test_only_engines_may_ask_for_a_cim(june, panama):
    turbine = make_unit(panama.agent.organisation, technology="gas_turbine")
    with pytest.raises(RefusedError, match="no reconoce un CIM"):
        request_cim(panama.agent, turbine, Decimal(55), "Desgaste.", a_file())


def test_the_2012_edition_prefills_the_performance_factor(june, panama):
    EditionPeriod.objects.create(first_year=2026, edition="2012")
    make_factor(make_curve(make_unit(panama.agent.organisation), loads=(10, 16)), "1.05", date(2026, 1, 1))
    [line] = declare(panama.agent, **{key: TYPED[key] for key in TYPED if key != "points"}).filed.content["lines"]
    assert Decimal(line["costs"]["10 MW"]) == 2 * 60 * Decimal("1.05") + 5


@pytest.mark.parametrize(("clock", "is_late"), [("2026-06-11 09:59", False), ("2026-06-11 10:01", True)])
def test_it_is_due_on_thursday_at_ten_and_a_correction_is_not_late(panama, clock, is_late):
    make_unit(panama.agent.organisation)
    with at(clock):
        declaration = declare(panama.agent, **TYPED)
    with at("2026-06-12 09:00"):
        perform(declaration.case, "reopen", panama.agent)
        declaration = declare(panama.agent, fuel_price="3")
    assert (declaration.is_late, declaration.filed.number) == (is_late, 2)


def test_the_filing_hour_is_a_setting(settings):
    settings.VEEDOR_FILING_DAY, settings.VEEDOR_FILING_HOUR = "saturday", "15:30"
    assert filing_due(WEEK) == datetime(2026, 6, 6, 15, 30, tzinfo=Market.PANAMA.zone)


def test_a_returned_declaration_stops_counting_until_it_is_filed_again(engine, panama, web):
    declaration = declare(panama.agent)
    perform(declaration.case, "send_back", panama.analyst, {"text": "Revise el precio."})
    declaration.refresh_from_db()
    assert declaration.filed is None
    assert "Revise el precio." in text_of(web(panama.agent).get(declaration.get_absolute_url()))
    assert declare(panama.agent).case.obligations.get().state == "met"


def test_missed_weeks_are_closed_once_even_after_downtime(june, panama):
    make_unit(panama.agent.organisation)
    sweep()
    declare(panama.agent, **TYPED)
    with at("2026-06-29 09:00"):
        sweep()
        sweep()
    weeks = WeeklyDeclaration.objects.order_by("week")
    assert [(it.week.day, it.case.state) for it in weeks] == [(13, "filed"), (20, "missed"), (27, "missed")]
    assert "13 de junio de 2026" in weeks[2].case.notices.get().body
    states = Obligation.objects.filter(code="weekly_declaration").values_list("state", flat=True)
    assert list(states) == ["met", "cancelled", "cancelled", "open"]
    with at("2026-06-30 09:00"):
        perform(weeks[2].case, "reopen", panama.agent)
        sweep()
        assert declare(panama.agent, weeks[2].week).is_late
