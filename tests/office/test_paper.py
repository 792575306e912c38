"""What comes on paper counts from its real day, is marked so, and is decided by someone else."""

import json
from datetime import date
from decimal import Decimal

import pytest

from casework.services.acts import perform
from declarations.models import AnnualReport
from declarations.services.annual.opening import open_report
from declarations.services.weekly import start_declaration
from efficiency.rules.protocols import Certified
from tests.annual import a_file, approve, ask, at, complete_draft, dispute, filed_report, plain_ledger
from tests.declarations.costs import NOW, WEEK, filled_stock, unit_with_factor
from tests.dossiers import verdict_of
from tests.efficiency.studies import CONSIDERATIONS, documented, readings
from tests.governing.steps import APRIL, efficient_cost, governs, sweep
from tests.markets import make_unit
from tests.office.steps import letter, open_terms, page_of, words


def paper(day, **more):
    return {"scan": a_file("escaneo.pdf"), "received_on": day, **more}


def transcribed(people, unit):
    """174,000.00 over 24,000 MWh gives 7.25."""
    typed = {f"mwh.{unit.pk}:{month}": "2000" for month in range(1, 13)}
    typed |= {f"expenses.{unit.pk}:553": "150000", f"expenses.{unit.pk}:555": "24000", f"declared.{unit.pk}": "7.25"}
    return typed | {
        f"declared_from.{unit.pk}": "incurred",
        "audit_firm": people.auditor.organisation_id,
        "opinion": "unqualified",
    }


@pytest.fixture
def opened(panama, api):
    def open_for_the_agent(kind, **body):
        address = f"/api/v1/organisations/{panama.agent.organisation_id}/paper/{kind}/"
        answer = api(panama.analyst).post(address, body, format="multipart")
        assert answer.status_code == 201, answer.content.decode()
        return panama.agent.organisation.cases.get(pk=answer.json()["id"])

    return open_for_the_agent


def test_a_report_on_paper_is_timely_by_its_stamp_and_whoever_entered_it_cannot_approve(panama, unit, web, call, work):
    with at("2026-02-03 10:00"):
        browser = web(panama.supervisor)
        first = browser.post("/pa/paper/", {"agent": panama.agent.organisation_id, "kind": "annual_report"}).url
        form = browser.post(first, {"year": 2025}).url
        assert "Gastos elegibles por cuenta" in browser.get(form).text
        assert browser.post(form, paper("2026-01-30") | transcribed(panama, unit)).status_code == 302
        work()
        report = AnnualReport.objects.get()
        case = report.case
        assert (case.state, report.is_late, open_terms(case)) == (
            "in_review",
            False,
            [("review_annual_report", "2026-03-16")],
        )
        assert not case.obligations.get(code="file_annual_report").is_late
        assert case.versions.get().unit_reports.get().calculation.factor == Decimal("7.25")
        assert not case.findings.exclude(severity="info").exists()
        receipt = words(letter(case, "receipt"))
        assert all(text in receipt for text in ("el 30 de enero de 2026 recibimos", "en papel", "Supervisor (CND)"))
        assert case.events.first().actor_name == "Supervisor (CND)"
        assert "recibido en papel el 30 de enero de 2026" in words(web(panama.agent).get(f"/pa/reports/{case.pk}/"))
        call(panama.analyst, case, "propose_approval")
        assert "debe resolverlo otra persona" in call(panama.supervisor, case, "approve", 409)["detail"]
        call(panama.second_supervisor, case, "approve")
        work(letters=True)
        verdict = verdict_of(case, panama.supervisor)
        assert [it for _version, it in verdict.comparisons if "7.25" in repr(it)]
        assert verdict.breaks == []


def test_the_agents_own_draft_is_neither_shown_nor_lost(panama, unit, web, call, api):
    report = complete_draft(panama, [unit], declared="6.1234")
    assert "6.1234" not in web(panama.analyst).get(page_of(report.case, "record_certify")).text
    ledger = a_file("mayor.csv", plain_ledger([unit], "7.25"))
    typed = {name: value for name, value in transcribed(panama, unit).items() if not name.startswith("expenses")}
    call(panama.analyst, report.case, "record_certify", **paper("2026-01-19", tables=ledger), **typed)
    filed, draft = report.case.versions.all()
    assert [(it.number, str(it.unit_reports.get().declared)) for it in (filed, draft)] == [(1, "7.25"), (2, "6.1234")]
    assert (draft.previous, draft.submitted_at) == (filed, None)
    documents = api(panama.analyst).get("/api/v1/documents/").json()["results"]
    assert sorted(it["name"] for it in documents) == ["escaneo.pdf", "mayor.csv"]
    call(panama.agent, report.case, "certify", certified=True)


def test_a_paper_entered_after_april_changes_no_past_day(panama, unit, call):
    efficient_cost(panama, "5")
    with at("2025-01-20 10:00"):
        approve(filed_report(panama, [unit], declared="6.90", year=2024), panama)
    case = open_report(panama.agent.organisation, 2025, None).case
    sweep("2026-04-05 10:00")
    with at("2026-04-10 10:00"):
        call(panama.analyst, case, "record_certify", **paper("2026-01-29"), **transcribed(panama, unit))
    assert [governs(unit, day) for day in (APRIL, date(2026, 4, 10))] == [(5, "fallback"), (6.9, "provisional")]
    assert case.obligations.get(code="file_annual_report").state == "met"


def test_an_answer_on_paper_meets_its_term_on_its_own_day(panama, unit, call):
    report = filed_report(panama, [unit])
    ask(report, "ask_clarification", panama.analyst)
    with at("2026-02-03 10:00"):
        for day in ("2026-01-19", "2026-02-04"):
            assert "received_on" in call(panama.analyst, report.case, "record_answer", 400, **paper(day, text="X"))
        call(panama.analyst, report.case, "record_answer", **paper("2026-01-30", text="Es energía comprada."))
        assert not report.case.obligations.get(code="answer_annual_report").is_late
    assert (report.case.state, open_terms(report.case)) == ("in_review", [("own_target", "2026-02-18")])
    assert "Es energía comprada." in letter(report.case, "paper_received").body


def test_nobody_enters_the_acceptance_of_their_own_proposal(panama, unit, call):
    report = filed_report(panama, [unit])
    dispute(report, panama, "6")
    ask(report, "propose_agreement", panama.supervisor, factors={str(unit.pk): Decimal("6.5")})
    call(panama.supervisor, report.case, "record_accept_agreement", 409, **paper("2026-01-20"))
    assert call(panama.analyst, report.case, "record_accept_agreement", **paper("2026-01-20"))["state"] == "agreed"


def test_a_letter_on_paper_is_not_signed_in_the_agents_name(panama, unit, call):
    case = filed_report(panama, [unit]).case
    call(panama.analyst, case, "record_send_letter", **paper("2026-01-20", subject="Consulta", text="¿Falta algo?"))
    assert not case.notices.filter(sender=panama.agent.organisation).exists()
    assert "¿Falta algo?" in letter(case, "paper_received").body


def test_a_week_on_paper_is_timely_by_its_hour_and_someone_else_publishes_it(panama, call, opened, api):
    unit = unit_with_factor(panama)
    with at(NOW):
        filled_stock(panama, unit)
        own = start_declaration(panama.agent, WEEK).case
        perform(own, "set_lines", panama.agent, {"lines": [{"line": "M1", "associated_cost": "0.5"}]})
    with at("2026-06-11 15:00"):
        case, price = opened("weekly", week=WEEK), {f"values.{unit.pk}-0-{unit.fuel_id}:fuel_price": "2.40"}
        assert "received_time" in call(panama.analyst, case, "record_file", 400, **paper("2026-06-11"))
        call(panama.analyst, case, "record_file", **paper("2026-06-11", received_time="09:45"), **price)
        assert not case.weekly.is_late
        assert all(text in words(letter(case, "weekly_received")) for text in ("a las 09:45", "152.15", "en papel"))
        assert api(panama.analyst).post(f"/api/v1/costs-in-force/{WEEK}/publish/").status_code == 409
        assert api(panama.supervisor).post(f"/api/v1/costs-in-force/{WEEK}/publish/").status_code == 201
        assert "0.5" in str(case.versions.get(submitted_at=None).content)


def test_a_quarter_and_a_programme_on_paper(panama, unit, call, opened):
    with at("2026-05-04 10:00"):
        case = opened("quarterly", period="2026-1")
        typed = {f"mwh.{unit.pk}-{month}": "2000" for month in (1, 2, 3)} | {f"expenses.{unit.pk}:553": "43500"}
        typed |= {f"fuel.{unit.plant_id}-{unit.fuel_id}-{name}": "1000" for name in ("quantity", "cost", "associated")}
        call(panama.analyst, case, "record_file", **paper("2026-04-30"), **typed)
        assert (case.state, case.quarterly.is_late) == ("filed", False)
        assert "43,500.00" in letter(case, "quarterly_received").body
        programme = opened("programme", year=2027)
        assert (
            call(panama.analyst, programme, "record_file", **paper("2026-05-01", text="Sin trabajos."))["state"]
            == "filed"
        )


def test_a_request_on_paper_is_granted_by_someone_else(panama, unit, call, opened, api):
    case = opened("cim", **paper("2026-01-15", unit=unit.pk, amount="850", grounds="Fabricante."))
    assert "el 15 de enero de 2026" in letter(case, "paper_received").body
    call(panama.analyst, case, "grant", 409, not_duplicated=True)
    call(panama.supervisor, case, "grant", not_duplicated=True)
    body = paper("2026-01-15", unit=make_unit(panama.rival.organisation, "R1").pk, amount="850", grounds="X")
    address = f"/api/v1/organisations/{panama.agent.organisation_id}/paper/cim/"
    assert "unit" in api(panama.analyst).post(address, body, format="multipart").json()
    panama.analyst.refresh_from_db()
    assert (panama.analyst.role, panama.analyst.organisation.short_name) == ("analyst", "CND")


def test_a_curve_on_paper(panama, call, opened):
    unit = make_unit(panama.agent.organisation, capacity_mw="20")
    case = opened("study", unit=unit.pk, basis="earlier_test")
    typed = paper("2026-01-15", tested_on="2025-06-01", points=json.dumps(documented()))
    assert call(panama.analyst, case, "record_submit_results", **typed)["state"] == "in_review"
    call(panama.analyst, case, "propose_curve", 409)
    call(panama.supervisor, case, "propose_curve")
    assert call(panama.analyst, case, "record_accept_curve", **paper("2026-01-20"))["state"] == "accepted"


def test_a_tests_protocol_and_readings_on_paper(panama, call, opened):
    unit = make_unit(panama.agent.organisation, capacity_mw="20")
    case = opened("study", unit=unit.pk, basis="test")
    assert (
        "Falta en el protocolo"
        in call(panama.analyst, case, "record_file_protocol", 409, **paper("2026-01-15"))["detail"]
    )
    valid = {"issuer": "Laboratorio", "valid_from": "2025-01-01", "valid_to": "2027-01-01"}
    certificates = [{"kind": kind.value, "identifier": f"N-{kind}", **valid} for kind in Certified]
    parts = dict.fromkeys(
        ("scope", "description", "periods", "standards", "laboratory", "start_test", "stop_test"), "Ver papel."
    )
    loads = [{"load": point["load"], "mw": point["mw"]} for point in documented()]
    typed = parts | {"certificates": json.dumps(certificates), "loads": json.dumps(loads), "proposed_day": "2026-01-20"}
    call(panama.analyst, case, "record_file_protocol", **paper("2026-01-15"), **typed)
    call(panama.supervisor, case, "validate_protocol")
    call(panama.supervisor, case, "schedule", first_day="2026-01-20", **CONSIDERATIONS)
    typed = {"tested_on": "2026-01-20", "heat_value": "150000", "readings": json.dumps(readings())}
    assert call(panama.analyst, case, "record_submit_results", **paper("2026-01-20"), **typed)["state"] == "in_review"


def test_a_draft_filed_after_a_paper_is_the_later_version_for_a_rivals_fallback(panama, unit, call):
    silent = make_unit(panama.rival.organisation, "R1")
    report = complete_draft(panama, [unit], declared="6.1234")
    call(panama.analyst, report.case, "record_certify", **paper("2026-01-19"), **transcribed(panama, unit))
    ask(report, "ask_adjustment", panama.analyst)
    perform(report.case, "certify", panama.agent)
    with at("2026-04-10 10:00"):
        assert governs(silent, date(2026, 4, 10))[0] == 6.1234
