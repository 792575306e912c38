"""The annual report through its pages and its API."""

import csv
import html
import io
import re
from decimal import Decimal

import pytest

from casework.evidence.signatures import signer_of_pdf
from casework.services.acts import perform
from casework.signing import identity_of
from declarations.services.annual import drafts
from tests.annual import LEDGER, a_file, at, complete_draft, filed_report, upload
from tests.markets import make_unit
from tests.pdfs import pdf_text


@pytest.fixture
def unit(panama):
    return make_unit(panama.agent.organisation)


def ok(response, status=200):
    assert response.status_code == status, response.content
    return response.json()


def test_the_api_goes_from_an_upload_to_a_no_objection(panama, unit, api, work):
    agent, analyst, supervisor = api(panama.agent), api(panama.analyst), api(panama.supervisor)
    report = ok(agent.post("/api/v1/annual-reports/", {"year": 2025}), 201)
    base, acts = f"/api/v1/annual-reports/{report['id']}", f"/api/v1/cases/{report['id']}/annual_report"
    sent = agent.post(f"{base}/draft/files/", {"file": a_file("mayor.csv", LEDGER)}, format="multipart")
    work()
    assert ok(agent.get(sent["Location"]))["state"] == "read"
    ok(agent.post(f"{base}/draft/generation/", {"mwh": {f"{unit.pk}:{month}": "2000" for month in range(1, 13)}}))
    ok(agent.post(f"{base}/draft/factors/", {"declared": {str(unit.pk): "7.25"}}))
    maintenance = {
        "unit": unit.pk,
        "first_day": "2025-03-20",
        "last_day": "2025-03-28",
        "kind": "routine",
        "description": "Inspección",
    }
    ok(agent.post(f"{base}/draft/maintenance/", maintenance))
    assert agent.post(f"{acts}/certify/", {"certified": True}).status_code == 409
    backing = {
        "audit_firm": panama.auditor.organisation_id,
        "opinion": "unqualified",
        "opinion_file": a_file(),
        "fuel_audit_file": a_file(),
    }
    draft = ok(agent.post(f"{base}/draft/backing/", backing, format="multipart"))
    assert (draft["missing"], draft["units"][0]["factor"], len(draft["maintenance"])) == ([], "7.25", 1)
    assert ok(analyst.get(f"{base}/versions/")) == []
    ok(agent.post(f"{acts}/certify/", {"certified": True, "seen": draft["fingerprint"]}))

    (line,) = ok(analyst.get(f"{base}/lines/?q=inyectores"))["results"]
    ok(analyst.post(f"{acts}/reclassify/", {"line": line["id"], "category": "corrective_main", "reason": "Daño"}))
    (figures,) = ok(analyst.get(f"{base}/versions/"))[0]["units"]
    assert (figures["eligible"], figures["factor_as_filed"], figures["differs"]) == ("166000.00", "7.25", True)
    ok(analyst.post(f"{acts}/order_audit/", {"firm": panama.auditor.organisation_id, "text": "Verificar."}))
    results = {f"audited.{unit.pk}": "6.5", f"accounts.{unit.pk}:553": "137000", "report_file": a_file()}
    assert ok(api(panama.auditor).post(f"{acts}/file_results/", results, format="multipart"))["state"] == "discrepancy"
    ok(analyst.post(f"{acts}/request_information/", {"text": "Expliquen."}))
    ok(agent.post(f"{acts}/give_information/", {"text": "No."}))
    cost = {
        "technology": "engine",
        "concept": "om_factor",
        "value": "5.75",
        "first_day": "2025-01-01",
        "source": "Estudio",
    }
    ok(supervisor.post("/api/v1/efficient-costs/", cost), 201)
    assert ok(supervisor.get(f"{base}/fallback/"))[0]["value"] == "5.75"
    assert agent.get(f"{base}/fallback/").status_code == 403
    ok(supervisor.post(f"{acts}/escalate/", {"text": "Sin acuerdo."}))
    assert ok(api(panama.regulator).post(f"{acts}/no_objection/", {}))["state"] == "fallback_applied"

    (factor,) = ok(agent.get("/api/v1/om-factors/?on=2026-04-04"))["results"]
    assert (factor["value"], factor["basis"], factor["starts_on"], factor["ends_on"]) == (
        "5.75",
        "fallback",
        "2026-04-04",
        "2027-04-02",
    )
    (result,) = ok(agent.get(f"{base}/dispute/"))["audit"]["results"]
    assert (result["passes"], result["by_account"]) == (False, {"553": "137000"})
    assert ok(api(panama.rival).get("/api/v1/om-factors/"))["results"] == []

    work(letters=True)
    (notice,) = ok(agent.get(f"/api/v1/notices/?case={report['id']}&kind=fallback"))["results"]
    pdf = agent.get(f"/api/v1/documents/{notice['document']}/content/").getvalue()
    assert signer_of_pdf(pdf) == identity_of("PA").certificate
    assert "5.7500" in pdf_text(pdf)


def test_every_traced_sum_leads_to_lines_that_add_up_to_it(panama, web):
    report = filed_report(
        panama, ledger=LEDGER + "2024-01-01,M1,553,,Viejo,V-1,P,9.00\n2025-01-01,M1,547,,Búnker,V-2,P,4.00\n"
    )
    browser = web(panama.analyst)
    page = browser.get(f"/pa/reports/{report.pk}/").text
    links = set(re.findall(r'href="([^"]+/ledger/\?[^"]+)">Ver las líneas</a>.*?<strong>([-\d,.]+) ', page, re.DOTALL))
    assert {"174,000.00", "155,000.00", "90,000.00", "9.00", "4.00"} <= {amount for _address, amount in links}
    for address, amount in links:
        rows = csv.DictReader(
            io.StringIO(browser.get(html.unescape(address) + "&export=csv").content.decode("utf-8-sig"))
        )
        assert sum(Decimal(row["Monto (B/.)"]) for row in rows) == Decimal(amount.replace(",", "")), address


def test_a_draft_is_the_agents_alone(panama, web, api):
    report = complete_draft(panama, ledger=LEDGER)
    staff = web(panama.analyst)
    assert "174,000.00" in web(panama.agent).get(f"/pa/reports/{report.pk}/draft/").text
    for tab in ("", "ledger/", "changes/"):
        assert not re.search("174,000|Aceite", staff.get(f"/pa/reports/{report.pk}/{tab}").text)
        assert staff.get(f"/pa/reports/{report.pk}/{tab}?version=1").status_code == 404
    assert api(panama.analyst).get(f"/api/v1/annual-reports/{report.pk}/lines/").status_code == 404
    assert ok(api(panama.analyst).get("/api/v1/documents/"))["results"] == []


def test_a_new_version_is_shown_as_its_difference_from_the_last(panama, unit, web, api):
    report = filed_report(panama, [unit], LEDGER)
    upload(report, panama.agent, LEDGER.replace("unplanned", "corrective_main"))
    drafts.set_generation(
        report, panama.agent, {unit.pk: dict.fromkeys(range(1, 13), Decimal("2000.0")) | {3: Decimal(2100)}}
    )
    perform(report.case, "certify", panama.agent)
    changes = ok(api(panama.analyst).get(f"/api/v1/annual-reports/{report.pk}/changes/"))
    assert {one["item"]: (one["before"], one["after"]) for one in changes["differences"]} == {
        "Factor recalculado (B/./MWh)": ("7.2500", "6.8880"),
        "Gastos elegibles (B/.)": ("174000.00", "166000.00"),
        "553 · Mantenimiento del equipo de generación (B/.)": ("155000.00", "147000.00"),
        "Gastos excluidos (B/.)": ("93000.00", "101000.00"),
        "Generación de marzo (MWh)": ("2000", "2100"),
    }
    assert [(one["kind"], one["line"]["document"], one["effect"]) for one in changes["lines"]] == [
        ("altered", "F-1005", "-8000.00")
    ]
    assert (
        "No programado → Correctivo de equipo principal"
        in web(panama.analyst).get(f"/pa/reports/{report.pk}/changes/").text
    )


def test_the_queue_puts_the_fewest_days_left_first(panama, web):
    later = complete_draft(panama)
    sooner = filed_report(panama, agent=panama.rival)
    with at("2026-01-25 10:00"):
        perform(later.case, "certify", panama.agent)
        page = web(panama.analyst).get("/pa/reports/").text
    assert re.findall(r"Quedan (\d+) días", page) == ["40", "45"]
    assert page.index(sooner.case.number) < page.index(later.case.number)


def test_a_stale_page_of_a_draft_that_can_no_longer_change_says_why(panama, web):
    report = filed_report(panama)
    perform(report.case, "propose_approval", panama.analyst)
    page = web(panama.agent).post(f"/pa/reports/{report.pk}/draft/factors/", {}, follow=True)
    assert "no puede modificarse" in page.text
    assert report.case.versions.count() == 1
