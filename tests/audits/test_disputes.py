from datetime import date
from decimal import Decimal

import pytest
from django.utils import timezone

from audits.selectors.disputes import peers_in_review
from audits.services.missing_factors import cover_open_reports
from casework.selectors import cases_for, notices_for
from casework.services.acts import perform
from declarations.selectors.factors import factor_in_force, factors_for
from declarations.services.annual.opening import open_report
from declarations.services.factors import record_efficient_cost
from portal.errors import ForbiddenError, RefusedError
from registry.models import EditionPeriod
from tests.annual import a_file, approve, ask, at, audit, dispute, escalate, filed_report
from tests.markets import make_organisation, make_person, make_unit

APRIL, JUNE = date(2026, 4, 4), date(2026, 6, 10)


@pytest.fixture
def unit(panama):
    return make_unit(panama.agent.organisation)


@pytest.fixture
def report(panama, unit):
    return filed_report(panama, [unit])


@pytest.fixture
def rival_report(panama):
    rival = filed_report(panama, declared="6.10", agent=panama.rival)
    approve(rival, panama)
    return rival


def efficient_cost(panama, value, first_day=date(2020, 1, 1)):
    fields = {"technology": "engine", "concept": "om_factor", "source": "Estudio"}
    record_efficient_cost(panama.supervisor, value=Decimal(value), first_day=first_day, **fields)


def in_force(unit, day):
    factor = factor_in_force(unit, day)
    return factor and (str(factor.value), factor.basis)


def sweep(moment):
    with at(moment):
        cover_open_reports(timezone.now())


def test_ordering_an_audit_tells_the_agent_and_asep_and_engages_the_firm(panama, report):
    assert not cases_for(panama.auditor).exists()
    ask(report, "order_audit", panama.analyst, firm=panama.auditor.organisation)
    received = {
        role: [one.kind for one in notices_for(getattr(panama, role))]
        for role in ("agent", "regulator", "auditor", "rival")
    }
    assert received == {
        "agent": ["audit_order", "receipt"],
        "regulator": ["audit_order"],
        "auditor": ["engagement"],
        "rival": [],
    }
    assert report.case.obligations.get(state="open").owner == panama.auditor.organisation


def test_a_replaced_firm_loses_the_case(panama, report):
    ask(report, "order_audit", panama.analyst, firm=panama.auditor.organisation)
    other = make_person(make_organisation("PA", "audit_firm", "Otros Auditores", is_recognised=True), "auditor")
    ask(report, "reorder_audit", panama.analyst, firm=other.organisation)
    assert (cases_for(panama.auditor).exists(), cases_for(other).exists()) == (False, True)
    assert report.case.obligations.get(state="open").owner == other.organisation


@pytest.mark.parametrize(
    ("audited", "state"),
    [("6.8875", "accepted"), ("7.6125", "accepted"), ("6.88749", "discrepancy"), ("7.61251", "discrepancy")],
)
def test_at_exactly_five_per_cent_the_declared_value_stands(panama, report, unit, audited, state):
    audit(report, panama, audited)
    assert report.case.state == state
    assert in_force(unit, APRIL) == (("7.25", "declared") if state == "accepted" else None)


def test_results_must_cover_every_unit(panama, report):
    ask(report, "order_audit", panama.analyst, firm=panama.auditor.organisation)
    with pytest.raises(RefusedError, match="M1"):
        perform(report.case, "file_results", panama.auditor, {"audited": {}, "report_file": a_file()})


def test_an_agreement_closes_the_case_at_the_value_last_proposed(panama, report, unit):
    dispute(report, panama, "6")
    ask(report, "propose_agreement", panama.supervisor, factors={str(unit.pk): Decimal("6.2")})
    perform(report.case, "decline_agreement", panama.agent, {"text": "Es poco."})
    ask(report, "propose_agreement", panama.supervisor, factors={str(unit.pk): Decimal("6.5")})
    assert in_force(unit, APRIL) is None
    perform(report.case, "accept_agreement", panama.agent)
    assert (report.case.state, in_force(unit, APRIL)) == ("agreed", ("6.5", "agreed"))


def test_only_a_no_objection_applies_the_fallback(panama, report, unit, rival_report):
    efficient_cost(panama, "5")
    escalate(report, panama, "6")
    assert in_force(unit, APRIL) is None
    perform(report.case, "object", panama.regulator, {"text": "Revisen el valor de Generadora Rival."})
    assert (report.case.state, in_force(unit, APRIL)) == ("in_dispute", None)
    perform(report.case, "escalate", panama.supervisor, {"text": "Insistimos."})
    perform(report.case, "no_objection", panama.regulator)
    assert (report.case.state, in_force(unit, APRIL)) == ("fallback_applied", ("6.10", "fallback"))
    assert report.case.notices.get(kind="no_objection").number == "ASEP-2026-0002"


def test_asep_learns_whose_the_fallback_is_and_the_agent_never_does(panama, report, rival_report, web, api):
    escalate(report, panama, "6")
    assert "Generadora Rival" in notices_for(panama.regulator).get(kind="escalation").body
    perform(report.case, "no_objection", panama.regulator, {"text": "El valor de Generadora Rival es razonable."})
    pages = [f"/pa/reports/{report.pk}/{tab}" for tab in ("", "dispute/")] + [
        f"/cases/{report.pk}/timeline/",
        "/pa/om-factors/",
    ]
    calls = ["notices/", "events/", "om-factors/", f"annual-reports/{report.pk}/dispute/"]
    seen = [web(panama.agent).get(page).text for page in pages] + [
        api(panama.agent).get(f"/api/v1/{call}").text for call in calls
    ]
    seen += [f"{notice.body} {notice.figures}" for notice in notices_for(panama.agent)]
    assert "6.1000" in seen[0]
    assert not [text for text in seen if "Rival" in text or rival_report.case.number in text]


def test_asep_approves_the_value_that_it_was_shown(panama, report, unit):
    efficient_cost(panama, "5")
    pending = filed_report(panama, declared="4", agent=panama.rival)
    assert peers_in_review(report, "engine") == [pending.case]
    escalate(report, panama, "6")
    assert pending.case.number in report.case.notices.get(kind="escalation").body
    approve(pending, panama)
    perform(report.case, "no_objection", panama.regulator)
    assert in_force(unit, APRIL) == ("5", "fallback")


def test_with_no_fallback_the_escalation_stops_and_says_why(panama, report):
    efficient_cost(panama, "5", first_day=date(2026, 4, 5))
    with pytest.raises(RefusedError, match="no ha registrado un costo eficiente"):
        escalate(report, panama, "6")
    assert report.case.state == "in_dispute"


def test_a_silent_agent_can_be_escalated_only_once_its_term_has_ended(panama, report, rival_report):
    audit(report, panama, "6")
    ask(report, "request_information", panama.analyst)
    with at("2026-01-30 23:59"), pytest.raises(RefusedError, match="30 de enero"):
        perform(report.case, "escalate", panama.supervisor, {"text": "No respondió."})
    with at("2026-01-31 00:00"):
        perform(report.case, "escalate", panama.supervisor, {"text": "No respondió."})
    assert report.case.state == "escalated"


def test_a_unit_within_the_tolerance_keeps_its_declared_value(panama, unit, rival_report):
    second = make_unit(panama.agent.organisation, "M2")
    report = filed_report(panama, [unit, second])
    escalate(report, panama, "7.2", "6")
    perform(report.case, "no_objection", panama.regulator)
    assert [in_force(one, APRIL) for one in (unit, second)] == [("7.25", "declared"), ("6.10", "fallback")]


def test_an_imposed_value_is_nobodys_fallback(panama, report, unit):
    efficient_cost(panama, "5")
    rival = filed_report(panama, agent=panama.rival)
    escalate(rival, panama, "6")
    perform(rival.case, "no_objection", panama.regulator)
    efficient_cost(panama, "5.5")
    escalate(report, panama, "6")
    perform(report.case, "no_objection", panama.regulator)
    assert in_force(unit, APRIL) == ("5.5", "fallback")


@pytest.mark.parametrize("swept", [True, False])
def test_a_case_open_in_april_runs_on_last_years_factor_until_its_outcome(panama, unit, swept):
    with at("2025-01-20 10:00"):
        approve(filed_report(panama, [unit], declared="7", year=2024), panama)
    report = filed_report(panama, [unit])
    sweep("2026-04-03 23:59")
    assert in_force(unit, APRIL) is None
    for _run in range(2 * swept):
        sweep("2026-04-04 00:00")
    with at("2026-06-10 10:00"):
        approve(report, panama)
    assert [in_force(unit, day) for day in (APRIL, date(2026, 6, 9), JUNE)] == [
        ("7", "provisional"),
        ("7", "provisional"),
        ("7.25", "declared"),
    ]
    spans = [(factor.starts_on, factor.ends_on) for factor in factors_for(panama.agent).filter(year=2025)]
    assert spans == [(APRIL, date(2026, 6, 9)), (JUNE, date(2027, 4, 2))]
    assert report.case.notices.filter(kind="provisional").count() == swept


def test_with_no_last_year_and_no_fallback_the_cnd_is_told_to_record_a_cost(panama, report, unit):
    sweep("2026-04-04 08:00")
    sweep("2026-04-05 08:00")
    duty = report.case.obligations.get(code="record_efficient_cost")
    assert (in_force(unit, APRIL), duty.state) == (None, "open")
    efficient_cost(panama, "5")
    sweep("2026-04-06 08:00")
    duty.refresh_from_db()
    assert (in_force(unit, APRIL), duty.state) == (("5", "provisional"), "met")


def test_an_agent_that_files_nothing_gets_the_fallback_without_asep(panama, unit, rival_report):
    report = open_report(panama.agent.organisation, 2025, None)
    with at("2026-01-30 23:59"), pytest.raises(RefusedError):
        perform(report.case, "apply_fallback", panama.supervisor)
    sweep("2026-04-04 00:01")
    report.case.refresh_from_db()
    assert (report.case.state, in_force(unit, APRIL)) == ("not_filed", ("6.10", "fallback"))
    assert report.case.notices.get().article.startswith("MCV.8.3")
    assert not notices_for(panama.regulator).exists()


@pytest.mark.parametrize(
    ("decided", "governs"), [("2026-03-20 10:00", ("7.25", "declared")), ("2026-05-20 10:00", ("6.10", "fallback"))]
)
def test_a_late_report_displaces_the_fallback_only_before_it_takes_effect(panama, unit, rival_report, decided, governs):
    report = open_report(panama.agent.organisation, 2025, None)
    with at("2026-02-05 10:00"):
        perform(report.case, "apply_fallback", panama.supervisor)
    with at(decided):
        approve(filed_report(panama, [unit]), panama)
    assert in_force(unit, JUNE) == governs


def test_a_report_first_opened_after_april_is_not_closed_behind_the_agents_back(panama, unit, rival_report):
    with at("2026-09-01 10:00"):
        report = open_report(panama.agent.organisation, 2025, panama.agent)
    sweep("2026-09-01 10:01")
    report.case.refresh_from_db()
    assert (report.case.state, in_force(unit, date(2026, 9, 1))) == ("draft", ("6.10", "provisional"))


def test_under_2012_an_approval_leaves_the_yearly_audit_still_due(panama, unit):
    EditionPeriod.objects.create(first_year=2012, edition="2012")
    efficient_cost(panama, "5")
    report = filed_report(panama, [unit])
    approve(report, panama)
    assert in_force(unit, date(2026, 4, 1)) == ("7.25", "declared")
    duty = report.case.obligations.get(state="open")
    assert (duty.code, duty.article, duty.due_at.date()) == ("yearly_audit", "MCV.1.4", date(2027, 1, 1))  # In UTC.
    with at("2026-06-10 10:00"):
        escalate(report, panama, "6")
        perform(report.case, "no_objection", panama.regulator)
    assert [in_force(unit, day) for day in (date(2026, 6, 9), JUNE)] == [("7.25", "declared"), ("5", "fallback")]
    assert not report.case.obligations.filter(state="open").exists()
    assert not notices_for(panama.regulator).filter(kind="audit_order").exists()
    assert report.case.notices.get(kind="escalation").article.startswith("MCV.8.1")


def test_only_under_2012_does_the_cnd_audit_by_itself(panama, report, unit):
    results = {"audited": {str(unit.pk): Decimal("7.3")}, "report_file": a_file()}
    with pytest.raises(RefusedError, match="no se aplica"):
        perform(report.case, "record_own_audit", panama.supervisor, results)
    EditionPeriod.objects.create(first_year=2012, edition="2012")
    old = filed_report(panama, [unit], year=2024)
    perform(old.case, "record_own_audit", panama.supervisor, results)
    assert (old.case.state, old.case.obligations.get(code="yearly_audit").state) == ("accepted", "met")


def test_only_a_supervisor_records_an_efficient_cost(panama):
    with pytest.raises(ForbiddenError):
        record_efficient_cost(
            panama.analyst, technology="engine", concept="om_factor", value=1, first_day=APRIL, source="x"
        )
