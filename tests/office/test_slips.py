"""An implausible value is asked about where it is typed, and its reason follows it."""

from datetime import timedelta
from decimal import Decimal

import pytest

from casework.services.acts import perform
from declarations.models import AnnualReport, EfficientCost, Publication
from declarations.selectors.weekly import Draft
from declarations.services.weekly import start_declaration
from efficiency.services.studies import open_study
from tests.annual import a_file, ask, at, complete_draft, dispute, filed_report, plain_ledger
from tests.declarations.costs import HEADERS, NOW, WEEK, declare, filled_stock, send_file, unit_with_factor
from tests.markets import make_unit
from tests.office.steps import letter, page_of, slipped_report, words
from tests.pages import confirm, is_a_check

DECIMAL_MARK, BARREL = "¿Se corrió el punto decimal? Entonces sería", "¿Está por barril? Entonces sería 2.2 B/./gal"


def doubts(case):
    return [str(it.message).replace("\N{NO-BREAK SPACE}", " ") for it in case.findings.filter(code="implausible_value")]


@pytest.fixture
def in_june(panama):
    unit = unit_with_factor(panama)
    with at(NOW):
        yield filled_stock(panama, unit)


def test_a_factor_is_asked_about_and_everyone_after_reads_the_reason(panama, unit, web):
    report, browser = complete_draft(panama, [unit], declared="7.43"), web(panama.agent, confirms=False)
    typed = {f"declared.{unit.pk}": "74.30", f"declared_from.{unit.pk}": "incurred"}
    asked = browser.post(f"/pa/reports/{report.pk}/draft/factors/", typed)
    assert f"{DECIMAL_MARK} 7.43" in str(asked.context["form"].errors[f"declared.{unit.pk}"])
    assert report.case.versions.get().unit_reports.get().declared == Decimal("7.43")
    assert confirm(browser, asked, **typed).status_code == 200
    assert confirm(browser, asked, **typed, insist="Hubo <b>overhaul</b>.").status_code == 302
    assert "overhaul" not in web(panama.analyst).get(f"/cases/{report.pk}/timeline/").text
    assert web(panama.agent).post(page_of(report.case, "certify"), {"certified": "on"}).status_code == 302
    page = web(panama.supervisor, confirms=False).post(page_of(report.case, "ask_adjustment"), {"text": "Ajusten."})
    assert "Agent (Generadora Ejemplo) insistió: «Hubo <b>overhaul</b>.»" in words(page)


def test_a_reason_does_not_answer_for_a_value_typed_after_it(panama, unit, web):
    report, browser = complete_draft(panama, [unit], declared="7.43"), web(panama.agent, confirms=False)
    typed = {f"declared.{unit.pk}": "74.30", f"declared_from.{unit.pk}": "incurred"}
    asked = browser.post(f"/pa/reports/{report.pk}/draft/factors/", typed)
    assert confirm(browser, asked, **typed | {f"declared.{unit.pk}": "743", "insist": "Es así."}).status_code == 200


def test_a_program_goes_on_and_leaves_a_finding_with_its_reason_if_it_gives_one(panama, unit, api):
    report = complete_draft(panama, [unit], declared="7.43")
    address, body = f"/api/v1/annual-reports/{report.pk}/draft/factors/", {"declared": {unit.pk: "74.30"}}
    assert api(panama.agent).post(address, body).status_code == 200
    assert doubts(report.case)[0].endswith("No se ha dado ningún motivo.")
    api(panama.agent).post(address, body | {"insist": "Overhaul."})
    assert doubts(report.case)[0].endswith("insistió: «Overhaul.»")


def test_a_value_that_nobody_explained_is_put_to_whoever_would_approve_it(panama, unit, web):
    case = filed_report(panama, [unit], declared="74.30").case
    perform(case, "propose_approval", panama.analyst)
    browser = web(panama.supervisor, confirms=False)
    page = confirm(browser, browser.post(page_of(case, "approve")))
    assert is_a_check(page)
    assert DECIMAL_MARK in words(page)
    assert confirm(browser, page, insist="Lo comprobé con el agente.").status_code == 302
    assert case.events.get(kind="insisted").text == "Lo comprobé con el agente."


def test_generation_in_kwh_is_asked_about_in_its_cell(panama, unit, web):
    report = complete_draft(panama, [unit])
    typed = {f"mwh.{unit.pk}:{month}": "2000" for month in range(1, 13)} | {f"mwh.{unit.pk}:3": "2000000"}
    asked = web(panama.agent).post(f"/pa/reports/{report.pk}/draft/generation/", typed)
    assert "¿Está en kWh?" in str(asked.context["form"].errors[f"mwh.{unit.pk}:3"])


@pytest.mark.parametrize(("extra", "is_refused"), [("8700.00", False), ("8700.01", True)])
def test_a_finding_over_five_percent_of_the_factor_is_waived_by_itself(panama, unit, web, extra, is_refused):
    """The factor is worth 7.25 × 24,000 = 174,000.00 a year, and 5% of that is 8,700.00."""
    ledger = f"{plain_ledger([unit], '7.25')}\n2025-06-30,M1,999,Otro,{extra}\n2025-06-30,M1,998,Otro,10.00"
    case = filed_report(panama, [unit], ledger).case
    small, large = case.findings.filter(code="account_unknown").order_by("amount")
    waiver, browser = {"decision": "waived", "reason": "ok"}, web(panama.analyst)
    for bulk in ({"findings": [small.pk], "alike": "on"}, {"findings": [small.pk, large.pk]}):
        page = browser.post(page_of(case, "decide_findings"), waiver | bulk)
        assert (page.status_code == 200 and "se dispensa por separado" in page.text) == is_refused
    assert case.findings.filter(state="waived").count() == (0 if is_refused else 2)
    assert browser.post(page_of(case, "decide_findings"), waiver | {"findings": [large.pk]}).status_code == 302


def test_a_programs_bulk_waiver_still_works_and_the_supervisor_is_told(panama, unit, call):
    case = slipped_report(panama, unit).case
    every = list(case.findings.values_list("pk", flat=True))
    call(panama.analyst, case, "decide_findings", findings=every, decision="waived", reason="ok")
    call(panama.analyst, case, "propose_approval")
    shown = call(panama.supervisor, case, "approve", query="?dry_run=1")["findings"]
    assert any("junto con otros" in it["message"] and "1,604,880.00" in it["message"] for it in shown)


def test_a_price_by_the_barrel_is_asked_about_once_and_not_each_week(in_june, panama, web):
    declaration, browser = start_declaration(panama.agent, WEEK), web(panama.agent, confirms=False)
    address = f"/pa/weekly/{declaration.pk}/lines/{Draft(declaration).lines[0].line.key}/"
    typed = {it.name: it.value() or "" for it in browser.get(address).context["form"]} | {"fuel_price": "92.40"}
    asked = browser.post(address, typed)
    assert BARREL in words(asked)
    assert len(asked.context["queries"]) == 1
    assert confirm(browser, asked, **typed, insist="Compra de urgencia.").status_code == 302
    assert confirm(browser, browser.get(page_of(declaration.case, "file"))).status_code == 302
    assert "Compra de urgencia." in letter(declaration.case, "weekly_received").body
    staff = web(panama.analyst, confirms=False)
    page = staff.get(f"/pa/costs/{WEEK}/publish/")
    assert "insistió: «Compra de urgencia.»" in words(page)
    assert confirm(staff, page).status_code == 200, "The agent's reason is not the publisher's."
    assert confirm(staff, page, insist="Se vio la factura.").status_code == 302
    with at("2026-06-17 09:00"):
        assert "Compra de urgencia." in doubts(declare(panama.agent, WEEK + timedelta(7), fuel_price="93").case)[0]
        staff = web(panama.analyst, confirms=False)
        assert confirm(staff, staff.get(f"/pa/costs/{WEEK + timedelta(7)}/publish/")).status_code == 302


def test_publishing_stops_at_a_slip_that_a_program_filed(in_june, panama, web):
    assert BARREL in doubts(declare(panama.agent, fuel_price="92.40").case)[0]
    staff = web(panama.analyst, confirms=False)
    page = confirm(staff, staff.get(f"/pa/costs/{WEEK}/publish/"))
    assert BARREL in words(page)
    assert "5,327.15" in words(page)  # (92.40 + 0.12) × 57.5 + 7.25
    assert not Publication.objects.exists()
    assert confirm(staff, page, insist="Otro agente paga igual.").status_code == 302
    seen = words(web(panama.agent).get(f"/pa/costs/{WEEK}/"))
    assert BARREL in seen
    assert "Otro agente" not in seen


def test_a_receipt_of_fuel_is_asked_about_and_a_file_of_them_is_one_finding(in_june, panama, web):
    typed = {"date": "2026-06-09", "kind": "receipt", "quantity": "10", "fuel_unit": "gallon", "heat_value": "150000"}
    asked = web(panama.agent).post(page_of(in_june.case, "record_movement"), typed | {"unit_price": "92.40"})
    assert "¿Está por barril?" in str(asked.context["form"].errors["unit_price"])
    assert in_june.movements.count() == 4
    rows = "".join(f"2026-06-09,compra,{quantity},92.40,150000\n" for quantity in (10, 20, 30))
    assert send_file(in_june.case, "upload_movements", panama.agent, HEADERS + rows).state == "read"
    [doubt] = doubts(in_june.case)
    assert BARREL in doubt


def test_an_auditors_slip_is_asked_about(panama, unit, web):
    report = filed_report(panama, [unit], declared="7.43")
    ask(report, "order_audit", panama.analyst, firm=panama.auditor.organisation)
    asked = web(panama.auditor).post(
        page_of(report.case, "file_results"), {f"audited.{unit.pk}": "70.6", "report_file": a_file()}
    )
    assert f"{DECIMAL_MARK} 7.06" in words(asked)
    assert not report.case.audits.get().filed_at


def test_a_slip_in_a_proposed_agreement_is_asked_about(panama, unit, call):
    report = filed_report(panama, [unit])
    dispute(report, panama, "3")
    for value, count in (("3.1", 0), ("31", 1)):
        shown = call(
            panama.supervisor, report.case, "propose_agreement", query="?dry_run=1", text="X", factors={unit.pk: value}
        )
        assert len(shown["queries"]) == count


def test_a_curve_is_asked_about_where_it_is_typed_and_where_it_is_accepted(panama, call, web):
    unit = make_unit(panama.agent.organisation, capacity_mw="20")
    case = open_study(panama.agent, unit, unit.fuel, basis="earlier_test").case
    loads = {"zero": (0, "90"), "minimum": (10, "345"), "base": (18, "599.562"), "emergency": (20, "668")}
    points = [{"load": load, "mw": mw, "heat_input": heat} for load, (mw, heat) in loads.items()]
    data = {"points": points, "support": a_file(), "tested_on": WEEK.replace(year=2025)}
    perform(case, "enter_points", panama.agent, data)
    slip = (
        "33,309 BTU/kWh está fuera del rango verosímil, de 7,000 a 13,000 BTU/kWh. ¿Se confundieron litros y galones?"
    )
    assert slip in words(web(panama.agent).post(page_of(case, "submit_results")))
    call(panama.agent, case, "submit_results")
    form = web(panama.analyst).get(page_of(case, "propose_curve")).context["form"]
    assert slip in words(web(panama.analyst).post(page_of(case, "propose_curve"), form.initial))
    case.refresh_from_db()
    assert case.state == "in_review"


@pytest.mark.parametrize(("year", "reason"), [(2015, "dejaron de regir"), (2026, "no ha terminado")])
def test_a_report_for_the_wrong_year_is_asked_about(panama, unit, web, year, reason):
    assert reason in words(web(panama.agent).post("/pa/reports/new/", {"year": year}))
    assert not AnnualReport.objects.exists()
    assert web(panama.agent).post("/pa/reports/new/", {"year": 2025}).status_code == 302


def test_a_request_and_an_efficient_cost_are_asked_about(panama, unit, web):
    cim = {"unit": unit.pk, "amount": "85000", "grounds": "Fabricante.", "evidence": a_file("cim.pdf")}
    browser = web(panama.agent)
    asked = browser.post("/pa/requests/cim/", cim)
    assert DECIMAL_MARK in words(asked)
    del cim["evidence"]
    assert confirm(browser, asked, **cim, insist="Así es.").status_code == 302
    assert panama.agent.organisation.cases.get().documents.get().name == "cim.pdf"
    cost = {
        "technology": "engine",
        "concept": "om_factor",
        "value": "65",
        "first_day": "2026-01-01",
        "source": "Estudio",
    }
    assert DECIMAL_MARK in words(web(panama.supervisor).post("/pa/efficient-costs/new/", cost))
    assert not EfficientCost.objects.exists()
