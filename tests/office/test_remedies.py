"""A mistake is put right by a new act, with a reason and a letter."""

from datetime import date
from decimal import Decimal

import pytest
from django.utils import timezone

from casework.services.acts import perform
from declarations.rules.fuel import Method
from declarations.selectors.petitions import approved_cim, method_on
from declarations.services.annual.drafts import begin_draft
from declarations.services.annual.opening import open_report
from declarations.services.dispatch import publish_week
from declarations.services.fuel import open_stock
from declarations.services.new_units import request_first_factor
from declarations.services.obligations import open_periodic_terms, open_weekly_terms
from declarations.services.petitions import request_cim, request_method
from declarations.services.quarterly import start_quarterly
from declarations.services.support import demand_support
from declarations.services.weekly import start_declaration
from efficiency.selectors.in_force import curve_in_force
from registry.models import EditionPeriod
from tests.annual import (
    a_file,
    approve,
    ask,
    at,
    audit,
    declare,
    dispute,
    escalate,
    filed_report,
    in_days,
    plain_ledger,
    upload,
)
from tests.declarations import costs
from tests.efficiency.accepted import make_curve
from tests.efficiency.studies import Driver, on
from tests.governing.steps import APRIL, JUNE, MAY, efficient_cost, governs, sweep
from tests.markets import make_unit
from tests.office.steps import letter, open_terms, recipients, words

AGENT = "Generadora Ejemplo"


def correct(report, people, unit, factor, agent=None):
    agent = agent or people.agent
    report.refresh_from_db()
    begin_draft(report, agent)
    upload(report, agent, plain_ledger([unit], factor))
    declare(report, agent, [unit], factor)
    perform(report.case, "certify", agent)
    approve(report, people)


def record_of(api, people):
    [row] = [it for it in api(people.analyst).get("/api/v1/workload/").json()["punctuality"] if it["name"] == AGENT]
    return {name: count for name, count in row.items() if count and name not in ("agent", "name")}


@pytest.fixture
def wrongly_approved(panama, unit):
    with at("2025-01-20 10:00"):
        approve(filed_report(panama, [unit], declared="6.90", year=2024), panama)
    report = filed_report(panama, [unit], declared="74.30")
    approve(report, panama)
    return report


def test_an_approval_revoked_before_april_never_governs(wrongly_approved, panama, unit, call):
    case = wrongly_approved.case
    call(panama.analyst, case, "revoke", 403, text="Error.")
    call(panama.supervisor, case, "revoke", 400)
    assert call(panama.supervisor, case, "revoke", text="Se corrió el punto decimal.")["state"] == "in_review"
    assert governs(unit, APRIL) == (6.9, "provisional")
    assert open_terms(case) == [("own_target", "2026-02-04")]
    assert recipients(letter(case, "revocation")) == [(AGENT, False)]
    assert "Se corrió el punto decimal." in letter(case, "revocation").body
    correct(wrongly_approved, panama, unit, "7.43")
    assert governs(unit, APRIL) == (7.43, "declared")


def test_one_that_has_taken_effect_ends_that_day_and_asep_is_told(wrongly_approved, panama, unit, call, api):
    with at(f"{MAY} 10:00"):
        shown = call(panama.supervisor, wrongly_approved.case, "revoke", query="?dry_run=1", text="Error.")
        assert [(it["value"], it["in_force"]) for it in shown["figures"]] == [("6.90", "74.30")]
        call(panama.supervisor, wrongly_approved.case, "revoke", text="Error.")
    sent = letter(wrongly_approved.case, "revocation")
    assert recipients(sent) == [(AGENT, False), ("ASEP", True)]
    assert all(text in words(sent) for text in ("74.3000", "6.9000", "Del 20 de mayo de 2026"))
    with at(f"{JUNE} 10:00"):
        correct(wrongly_approved, panama, unit, "7.43")
    assert [governs(unit, day)[0] for day in (APRIL, date(2026, 5, 19), MAY, JUNE)] == [74.3, 74.3, 6.9, 7.43]
    rows = api(panama.agent).get("/api/v1/om-factors/?year=2025").json()["results"]
    assert sorted((it["starts_on"], it["ends_on"]) for it in rows) == [
        ("2026-04-04", "2026-05-19"),
        ("2026-05-20", "2026-06-09"),
        ("2026-06-10", "2027-04-02"),
    ]


def test_a_revoked_slip_does_not_stay_a_rivals_fallback(panama, unit, call):
    silent = make_unit(panama.rival.organisation, "R1", registered_at=None)
    report = filed_report(panama, [unit], declared="0.743")
    approve(report, panama)
    sweep("2026-01-21 10:00")
    with at(f"{MAY} 10:00"):
        call(panama.supervisor, report.case, "revoke", text="Error.")
    with at(f"{JUNE} 10:00"):
        correct(report, panama, unit, "7.43")
    assert [governs(silent, day) for day in (APRIL, MAY, JUNE)] == [
        (0.743, "fallback"),
        (0.743, "provisional"),
        (7.43, "fallback"),
    ]


def test_an_agreement_is_revoked_into_its_dispute_and_aseps_decision_is_not(panama, unit, call):
    efficient_cost(panama, "5")
    report = filed_report(panama, [unit])
    dispute(report, panama, "6")
    ask(report, "propose_agreement", panama.supervisor, factors={str(unit.pk): Decimal(65)})
    perform(report.case, "accept_agreement", panama.agent)
    assert call(panama.supervisor, report.case, "revoke", text="Era 6.5.")["state"] == "in_dispute"
    call(panama.supervisor, report.case, "escalate", text="Sin acuerdo.")
    call(panama.regulator, report.case, "no_objection")
    call(panama.supervisor, report.case, "revoke", 409, text="Otra vez.")
    assert governs(unit, APRIL) == (5, "fallback")


@pytest.mark.parametrize("edition", ["2012", "revised"])
def test_an_audit_can_follow_an_approval_which_can_still_be_revoked(panama, unit, call, edition):
    EditionPeriod.objects.create(first_year=2012, edition=edition)
    report = filed_report(panama, [unit])
    approve(report, panama)
    call(panama.analyst, report.case, "order_audit", text="Dudas.", firm=panama.auditor.organisation_id)
    assert governs(unit, MAY) == (7.25, "declared")
    assert call(panama.supervisor, report.case, "revoke", text="Error.")["state"] == "audit_ordered"
    assert governs(unit, MAY) == (None, "unapproved")
    call(panama.supervisor, report.case, "revoke", 409, text="Otra vez.")


@pytest.mark.parametrize("who", ["agent", "analyst"])
def test_a_report_for_2015_is_withdrawn_and_counts_against_nobody(panama, unit, call, api, web, who):
    case = open_report(panama.agent.organisation, 2015, panama.agent).case
    assert record_of(api, panama) == {"overdue": 1}
    assert call(getattr(panama, who), case, "withdraw", text="Era 2025.")["is_closed"]
    assert (open_terms(case), record_of(api, panama)) == ([], {})
    assert "Era 2025." in letter(case, "withdrawal").body
    assert web(panama.agent).get("/").context["counts"] == {"terms": 0, "cases": 0, "notices": 1}


def test_a_withdrawn_year_is_asked_about_again(panama, unit, call, web):
    browser, address = web(panama.agent), "/pa/reports/new/"
    assert browser.post(address, {"year": 2015, "insist": "Por probar."}).status_code == 302
    call(panama.agent, panama.agent.organisation.cases.get(), "withdraw", text="Era 2025.")
    assert "dejaron de regir" in words(browser.post(address, {"year": 2015}))


@pytest.mark.parametrize("moment", ["2026-01-20 10:00", "2026-09-01 10:00", "2028-01-10 10:00"])
def test_a_report_that_is_owed_cannot_be_withdrawn_even_once_its_period_is_over(panama, unit, call, moment):
    case = open_report(panama.agent.organisation, 2025, panama.agent).case
    with at(moment):
        for person in (panama.agent, panama.supervisor):
            assert "es obligatorio" in call(person, case, "withdraw", 409, text="Por error.")["detail"]


def test_a_report_withdrawn_early_is_owed_again_when_its_season_opens(panama, unit, call):
    report = filed_report(panama, [unit], year=2026)
    call(panama.agent, report.case, "withdraw", 409, text="Era 2025.")
    call(panama.analyst, report.case, "withdraw", text="Era 2025.")
    sweep("2027-01-02 10:00")
    report.refresh_from_db()
    assert (report.case.state, report.received_at) == ("draft", None)
    assert open_terms(report.case) == [("file_annual_report", "2027-01-30")]


def test_a_withdrawn_draft_of_a_week_or_quarter_is_still_owed(panama, unit, call):
    with at("2026-04-08 10:00"):
        open_weekly_terms(timezone.now())
        open_periodic_terms(timezone.now())
        week, quarter = (
            start_declaration(panama.agent, date(2026, 4, 11)).case,
            start_quarterly(panama.agent, 2026, 1).case,
        )
        for case in (week, quarter):
            assert call(panama.agent, case, "withdraw", text="Por error.")["state"] == "withdrawn"
        owed = panama.agent.organisation.obligations.filter(state="open").values_list("code", flat=True)
        assert {"weekly_declaration", "quarterly_report"} <= set(owed)
        assert start_quarterly(panama.agent, 2026, 1).case.state == "draft"
    sweep("2026-04-11 09:00")
    week.refresh_from_db()
    assert week.state == "missed"


def test_an_inventory_and_a_demand_opened_by_mistake_are_withdrawn(panama, unit, call):
    empty = open_stock(panama.agent, unit.plant, unit.fuel).case
    assert call(panama.agent, empty, "withdraw", text="Otra central.")["state"] == "withdrawn"
    with at(costs.NOW):
        call(panama.agent, costs.filled_stock(panama, unit).case, "withdraw", 409, text="Otra central.")
        demand = demand_support(panama.analyst, unit.plant, unit.fuel, APRIL, MAY, in_days(5), "Sustenten.").case
        call(panama.agent, demand, "withdraw", 403, text="No quiero.")
        call(panama.analyst, demand, "withdraw", text="Otro agente.")
    assert open_terms(demand) == []


def test_the_cnd_takes_back_an_escalation_until_asep_decides(panama, unit, call):
    efficient_cost(panama, "5")
    report = filed_report(panama, [unit])
    escalate(report, panama, "6")
    call(panama.agent, report.case, "withdraw", 403, text="No.")
    assert call(panama.supervisor, report.case, "withdraw", text="Hay acuerdo.")["state"] == "in_dispute"
    assert recipients(letter(report.case, "escalation_withdrawn")) == [("ASEP", False), (AGENT, True)]
    call(panama.regulator, report.case, "no_objection", 409)


def test_an_auditor_corrects_its_results_and_both_stay(panama, unit, call, api, web):
    report = filed_report(panama, [unit], declared="7.43")
    audit(report, panama, "70.6")
    ask(report, "request_information", panama.analyst)
    call(panama.auditor, report.case, "correct_results", 409, text="Nada.")
    assert (
        call(panama.auditor, report.case, "correct_results", text="Era 7.06.", audited={unit.pk: "7.06"})["state"]
        == "accepted"
    )
    found = api(panama.agent).get(f"/api/v1/annual-reports/{report.pk}/dispute/").json()
    assert [it["results"][0]["audited"] for it in (found["audit"], *found["corrected"])] == ["7.06", "70.6"]
    assert all(text in words(letter(report.case, "accepted")) for text in ("corrigen", "70.6000", "Era 7.06."))
    assert "70.6000" in web(panama.analyst).get(f"/pa/reports/{report.pk}/dispute/").text
    assert (open_terms(report.case), governs(unit, APRIL)) == ([], (7.43, "declared"))
    assert not report.case.findings.filter(code="implausible_value").exists()


def test_a_correction_can_undo_an_acceptance(panama, unit, call):
    report = filed_report(panama, [unit])
    audit(report, panama, "7.25")
    assert (
        call(panama.auditor, report.case, "correct_results", text="A", audited={unit.pk: "7.2"})["state"] == "accepted"
    )
    assert report.case.om_factors.count() == 1
    assert (
        call(panama.auditor, report.case, "correct_results", text="B", audited={unit.pk: "5"})["state"] == "discrepancy"
    )


def test_a_term_that_the_cnd_set_is_extended_even_once_it_has_passed(panama, unit, call, api):
    report = filed_report(panama, [unit])
    audit(report, panama, "5")
    ask(report, "request_information", panama.analyst)
    case = report.case
    call(panama.agent, case, "request_extension", 409, text="Más.", answer_by="2026-01-30")
    call(panama.agent, case, "request_extension", text="Cierre contable.", answer_by="2026-02-16")
    assert open_terms(case) == [("answer_annual_report", "2026-01-30"), ("decide_extension", "2026-01-23")]
    assert recipients(letter(case, "extension_requested")) == [("CND", False)]
    with at("2026-02-02 10:00"):
        call(panama.agent, case, "extend_term", 403, text="Sí.", answer_by="2026-02-16")
        call(panama.analyst, case, "extend_term", text="Se concede.", answer_by="2026-02-10")
        assert open_terms(case) == [("answer_annual_report", "2026-02-10")]
        assert letter(case, "term_extended").answer_by == date(2026, 2, 10)
        assert "10 de febrero" in call(panama.supervisor, case, "escalate", 409, text="X")["detail"]
        call(panama.agent, case, "give_information", text="Aquí está.")
        assert open_terms(case) == [("own_target", "2026-02-17")]
        assert record_of(api, panama) == {"on_time": 2}


def test_an_extension_is_denied_and_only_the_terms_owner_asks(panama, unit, call):
    report = filed_report(panama, [unit])
    ask(report, "order_audit", panama.analyst, firm=panama.auditor.organisation)
    call(panama.analyst, report.case, "deny_extension", 409, text="No.")
    call(panama.agent, report.case, "request_extension", 409, text="Más.", answer_by="2026-03-01")
    call(panama.auditor, report.case, "request_extension", text="Más.", answer_by="2026-03-01")
    call(panama.analyst, report.case, "deny_extension", text="No.")
    assert open_terms(report.case) == [("file_audit_results", "2026-01-30")]


def test_a_term_that_the_methodology_sets_is_not_extended(panama, unit, call):
    case = open_report(panama.agent.organisation, 2025, panama.agent).case
    for person, act in ((panama.agent, "request_extension"), (panama.supervisor, "extend_term")):
        assert "fija la metodología" in call(person, case, act, 409, text="Más.", answer_by="2026-03-01")["detail"]


def test_a_demand_for_support_is_extended_answered_on_a_clock_and_revoked(panama, unit, call):
    case = demand_support(
        panama.analyst, unit.plant, unit.fuel, date(2026, 1, 1), date(2026, 1, 9), in_days(5), "X"
    ).case
    call(panama.analyst, case, "extend_term", text="Sí.", answer_by="2026-02-10")
    call(panama.agent, case, "answer", text="Facturas.", evidence=a_file())
    assert open_terms(case) == [("own_target", "2026-02-04")]
    call(panama.analyst, case, "accept")
    assert call(panama.supervisor, case, "revoke", text="Eran de otro mes.")["state"] == "answered"


def test_a_revoked_cim_keeps_its_past_days(panama, unit, call):
    case = request_cim(panama.agent, unit, Decimal(850), "Fabricante.", a_file()).case
    call(panama.analyst, case, "grant", not_duplicated=True)
    with at(f"{MAY} 10:00"):
        assert call(panama.supervisor, case, "revoke", text="Ya está en el factor.")["state"] == "pending"
        assert "Ya está en el factor." in letter(case, "revocation").body
    with at(f"{JUNE} 10:00"):
        call(panama.analyst, case, "grant", not_duplicated=True)
    days = (date(2026, 1, 19), APRIL, MAY, JUNE)
    assert [bool(approved_cim(unit, day)) for day in days] == [False, True, False, True]


def test_a_revoked_change_of_method_gives_way_to_the_one_before(panama, call):
    first = request_method(panama.agent, "fifo", "Política.", a_file()).case
    call(panama.analyst, first, "grant")
    change = request_method(panama.agent, "moving_average", "Política.", a_file()).case
    call(panama.analyst, change, "grant")
    assert change.number in call(panama.supervisor, first, "revoke", 409, text="X")["detail"]
    with at("2027-03-01 10:00"):
        call(panama.supervisor, change, "revoke", text="Sin sustento.")
    days = (date(2027, 1, 1), date(2027, 2, 28), date(2027, 3, 1))
    assert [method_on(panama.agent.organisation, day) is Method.FIFO for day in days] == [True, False, True]


def test_a_new_units_factor_is_revoked_and_can_be_granted_again(panama, call):
    efficient_cost(panama, "5")
    new = make_unit(panama.agent.organisation, in_service_on=date(2026, 1, 10))
    case = request_first_factor(panama.agent, new, "design", Decimal(9), "Diseño.", a_file()).case
    call(panama.supervisor, case, "grant")
    with at(f"{MAY} 10:00"):
        call(panama.supervisor, case, "revoke", text="Otro modelo.")
        assert ("ASEP", True) in recipients(letter(case, "revocation"))
    with at(f"{JUNE} 10:00"):
        call(panama.supervisor, case, "grant")
    assert [governs(new, day)[0] for day in (APRIL, MAY, JUNE)] == [9, 5, 9]


def test_a_revoked_curve_gives_way_to_the_last_and_its_case_can_give_another(panama, api, call, work):
    unit = make_unit(panama.agent.organisation, capacity_mw="20")
    earlier = make_curve(unit)
    with on("2026-03-02"):
        study = (
            Driver.opening(api, panama, unit).validated().schedule().enter().do(panama.agent, "submit_results").accept()
        )
        first = study.case.curve
    with on("2026-03-11"):
        costs.declare(panama.agent, date(2026, 3, 14), **{k: v for k, v in costs.TYPED.items() if k != "points"})
        assert call(panama.supervisor, study.case, "revoke", text="Medidor sin calibrar.")["state"] == "in_review"
        assert open_terms(study.case) == [("own_target", "2026-03-26")]
        line = publish_week(panama.analyst, date(2026, 3, 14), accept_gaps=True).costs.get().costs
        assert "curve_revoked" in [finding.code for finding in line.findings]
        work(letters=True)
    with on("2026-03-20"):
        study.accept()
    in_force = [curve_in_force(unit, unit.fuel, date(2026, 3, day)) for day in (10, 11, 20)]
    assert in_force == [first, earlier, study.case.curve]
    assert study.case.curve != first


def test_an_objection_to_a_curve_gives_the_cnd_a_target(panama, api, call):
    with on("2026-03-02"):
        unit = make_unit(panama.agent.organisation, capacity_mw="20")
        study = Driver.opening(api, panama, unit).validated().schedule().enter().do(panama.agent, "submit_results")
        study.do(panama.analyst, "propose_curve").do(panama.agent, "object_to_curve", text="No refleja la unidad.")
    assert open_terms(study.case) == [("own_target", "2026-03-17")]


def test_a_request_for_more_time_puts_its_answers_first(panama, unit, call, web):
    report = filed_report(panama, [unit])
    ask(report, "ask_clarification", panama.analyst)

    def first_buttons():
        return [it.act.name for it in web(panama.analyst).get(f"/pa/reports/{report.pk}/").context["view"].buttons()][
            :2
        ]

    assert "extend_term" not in first_buttons()
    call(panama.agent, report.case, "request_extension", text="Falta una factura.", answer_by="2026-03-02")
    assert first_buttons() == ["extend_term", "deny_extension"]
