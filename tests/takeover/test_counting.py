"""What was imported counts as if it had been decided in Veedor, and never against what was."""

from datetime import date
from decimal import Decimal
from types import SimpleNamespace

import pytest
from django.utils import timezone

from audits.selectors.unit_records import record_of
from casework.models import Case, Notice, Obligation
from casework.services.acts import perform
from casework.services.sweeps import SWEEPS
from declarations.models import AnnualReport
from declarations.rules.fuel import Movement, MovementKind
from declarations.rules.special_cases import Ground, SpecialCase
from declarations.selectors.fuel import Inventory
from declarations.selectors.special_cases import Assessment
from declarations.services.annual.opening import open_report
from declarations.services.fuel import open_stock
from declarations.services.unit_files import decide_factor
from efficiency.selectors.standing import standing_of
from efficiency.services.use import report_hours
from portal.errors import RefusedError
from portal.locale import today
from tests.annual import a_file, approve, at, escalate, filed_report
from tests.efficiency.accepted import make_curve
from tests.takeover.books import (
    M1,
    R1,
    WEEK,
    attempt,
    bring,
    counted,
    errors,
    figures,
    found,
    governs,
    market,
    person,
    publish,
    registry,
    unit,
)

RECEIVED = {"agent": "NORTE", "kind": "annual", "year": 2025, "received_on": date(2026, 1, 28)}


def people():
    return SimpleNamespace(**{name: person(name) for name in ("supervisor", "analyst", "agent", "rival", "auditor")})


def sweep():
    for function in SWEEPS:
        function(timezone.now())


def late_terms():
    return [term.code for term in Obligation.objects.all() if term.is_late]


def until_2024(**more):
    return market(factors=[*market()["factors"][:2], R1 | {"year": 2024, "factor": 5, "reference": "S-25"}], **more)


def line_of(costs, code):
    return next(line for line in costs.values() if line.line.unit == code)


def test_each_years_factor_governs_its_own_period():
    bring(market())
    days = (date(2024, 6, 1), date(2026, 4, 3), date(2026, 4, 4), date(2027, 4, 2))
    assert [governs("M1", day)[0] for day in days] == [6.5, 6.9, 7.25, 7.25]


def test_the_first_week_is_filed_as_prefilled_and_each_trace_names_its_source():
    bring(registry())
    bring(market(), person("supervisor"))
    line = line_of(publish(), "M1")
    expected = {10: Decimal("146.45"), 16: Decimal("139.49"), "start": 135, "stop": Decimal("26.4")}
    assert (figures(line), line.findings) == (expected, ())
    traces = {item.label.render("en"): str(item.to_json()) for item in line.items}
    who = "Supervisor (CND) on 10 June 2026 (IMP-0002: mercado.xlsx, factors!D4), under N-26"
    assert f"Brought in from before Veedor by {who}" in traces["O&M factor"]
    assert [name for name, trace in traces.items() if "Traído de antes de Veedor" not in trace] == []
    assert "según C-25" in line.curve_source
    assert "según A-25" in line.manoeuvres["start"].source
    assert Notice.objects.earliest("pk").number == "DCND-845-2026"


def test_a_unit_with_no_factor_takes_its_imported_rivals_and_is_not_told_until_a_week_is_published(api):
    bring(market(factors=[market()["factors"][0], market()["factors"][3]]))
    assert [governs("M1", day) for day in (date(2026, 4, 4), None)] == [(5.4321, "fallback")] * 2
    sweep()
    assert (Case.objects.count(), Notice.objects.count(), late_terms()) == (0, 0, [])
    assert "5.43" not in api(person("agent")).get(f"/api/v1/units/{unit('M1').pk}/factors/").content.decode()


def test_an_approved_factor_that_equals_the_fallback_is_still_a_decision():
    bring(market(factors=market()["factors"][3:]))
    assert counted(bring({"factors": [market()["factors"][3] | M1]}), "created") == {"factors": 1}
    assert governs("M1") == (5.4321, "decided")


def test_a_new_unit_falls_back_on_an_imported_efficient_cost_and_on_its_correction():
    turbine = market()["units"][0] | {"code": "T1", "technology": "gas_turbine"}
    bring(registry(units=[turbine]) | market("efficient_costs"))
    assert governs("T1", date(2026, 5, 1)) == (4, "fallback")
    bring({"efficient_costs": [market()["efficient_costs"][0] | {"value": 4.5}]})
    assert governs("T1", date(2026, 5, 1)) == (4.5, "fallback")


def test_special_cases_and_the_desks_checks_stand_on_imported_years():
    bring(market())
    with at("2027-01-20 10:00"):
        assessment = Assessment(person("analyst"), unit("M1"), 2026)
        idle, low = (assessment.factors(case) for case in (SpecialCase.NOT_DISPATCHED, SpecialCase.LOW_GENERATION))
        assert (idle[Ground.LAST_YEAR].value, idle[Ground.LOWEST_PEER].value) == (Decimal("7.25"), Decimal("5.4321"))
        assert low[Ground.THREE_YEAR_MEAN].value == (Decimal("6.5") + Decimal("6.9") + Decimal("7.25")) / 3
        report = filed_report(people(), [unit("M1")], declared="8", year=2026)
        known = record_of(report.case.versions.get().unit_reports.get(), report, [])
    assert known.history == {2023: Decimal("6.5"), 2024: Decimal("6.9"), 2025: Decimal("7.25")}
    assert ([peer.value for peer in known.peers], known.cim) == ([Decimal("5.4321")], 25)
    assert governs("M1", date(2027, 4, 10)) == (7.25, "last_year")


def test_a_dispute_can_end_on_an_imported_rivals_factor():
    with at("2026-01-20 10:00"):
        bring(market(factors=[market()["factors"][3]]))
        report = filed_report(people(), [unit("M1")])
        escalate(report, people(), "6")
    assert "5.4321" in report.case.notices.get(kind="escalation").body


def test_hours_and_maintenance_count_towards_the_next_test(work):
    assert found(bring(market()), "retest_owed") == []
    standing = standing_of(unit("M1"), today())
    assert (standing.usage.hours, standing.usage.since, standing.due) == (6000, date(2025, 3, 1), None)
    with pytest.raises(RefusedError):
        report_hours(person("agent"), unit("M1"), date(2025, 3, 2), date(2025, 12, 31), Decimal(100))
    plan = bring({"maintenance": [M1 | {"finished_on": date(2026, 5, 31)}]})
    assert "required since 31 May 2026" in found(plan, "retest_owed")[0][1]
    work()
    assert Obligation.objects.get().code == "efficiency.maintenance"


def test_the_inventory_begins_with_the_imported_stock_which_only_a_file_corrects():
    bring(market())
    agent, m1 = person("agent"), unit("M1")
    stock = open_stock(agent, m1.plant, m1.fuel)
    perform(
        stock.case,
        "record_movement",
        agent,
        {"movement": Movement(date(2026, 6, 9), MovementKind.ISSUE, Decimal(4000))},
    )
    with pytest.raises(RefusedError):
        perform(stock.case, "void_movements", agent, {"movements": stock.movements.exclude(imported=None), "text": "X"})
    assert bring(market()).changes == []
    lot = market()["stocks"][0]
    assert "Stock cannot be negative" in errors(attempt({"stocks": [lot | {"quantity": 3000}]}))["stocks!D2"]
    bring({"stocks": [lot | {"unit_price": 2.5}]})
    last = Inventory(stock).up_to().lines[-1]
    assert (last.value, last.stock_value) == (10_000, 2500)


def test_an_inventory_that_was_withdrawn_does_not_hide_the_imported_stock():
    bring(registry())
    agent, m1 = person("agent"), unit("M1")
    perform(open_stock(agent, m1.plant, m1.fuel).case, "withdraw", agent)
    bring(market())
    assert figures(line_of(publish(), "M1"))[10] == Decimal("146.45")
    assert open_stock(agent, m1.plant, m1.fuel).movements.get().quantity == 5000


def test_what_was_decided_in_veedor_is_never_overwritten():
    with at("2026-01-20 10:00"):
        bring(until_2024())
        report = filed_report(people(), [unit("M1")], declared="7.1")
        assert f"is decided in case {report.case.number}" in errors(attempt(market("factors")))["factors!D4"]
        approve(report, people())
    make_curve(unit("R1"), valid_from=date(2026, 2, 1))
    later = [row | {"valid_from": date(2026, 3, 1)} for row in market()["curves"][3:]]
    told = errors(attempt(market("factors", curves=later)))
    assert [(cell, "a file cannot change" in text) for cell, text in told.items()] == [
        ("factors!D4", True),
        ("curves!G2", True),
    ]
    same = bring({"factors": [M1 | {"year": 2025, "factor": 7.1, "reference": "N-26"}]})
    assert (counted(same, "unchanged"), governs("M1")) == ({"factors": 1}, (7.1, "decided"))


def test_a_factor_that_was_published_is_corrected_only_with_a_copy_to_the_regulator():
    bring(market())
    publish()
    with at("2026-06-15 10:00"):
        corrected = {"factors": [M1 | {"year": 2025, "factor": 7.52, "reference": "N-26"}]}
        assert "A week was published with this factor" in errors(attempt(corrected))["factors!D2"]
        bring({"factors": [M1 | {"year": 2025, "factor": 7.25, "reference": "N-26", "mwh": 71_000}]})
        for value in ("7.6", "7.52"):
            decide_factor(person("supervisor"), unit("M1"), Decimal(value), "Cifras traspuestas.")
        assert [governs("M1", day)[0] for day in (WEEK, None)] == [7.25, 7.52]
        assert "ASEP" in [it.organisation.short_name for it in Notice.objects.latest("pk").recipients.all()]
        assert bring({"factors": [M1 | {"year": 2025, "factor": 7.25, "reference": "N-26"}]}).changes == []


def test_a_factor_that_comes_after_a_publication_changes_no_past_day():
    bring(market(factors=market()["factors"][3:]))
    publish(NORTE=[{"line": "M1", "om_factor": "9"}])
    with at("2026-06-15 10:00"):
        assert found(bring(market()), "factor_not_backdated")
        assert [governs("M1", day) for day in (WEEK, None)] == [(5.4321, "fallback"), (7.25, "decided")]


@pytest.mark.parametrize("sweeps_between", [False, True])
def test_a_report_that_was_decided_before_veedor_is_not_opened_as_overdue(sweeps_between):
    with at("2026-03-10 10:00"):
        bring(registry())
        if sweeps_between:
            sweep()
            assert late_terms() == ["file_annual_report"] * 2
        bring(market())
        sweep()
        assert (late_terms(), Notice.objects.count(), Case.objects.filter(is_closed=False).count()) == ([], 0, 0)
    with at("2026-04-06 10:00"):
        sweep()
    assert not Case.objects.filter(state="not_filed").exists()


def test_a_report_of_which_nothing_is_said_is_owed_and_the_dry_run_warns():
    with at("2026-03-10 10:00"):
        assert "overdue: SUR" in found(bring(until_2024(filings=[RECEIVED])), "report_owed")[0][1]
        sweep()
        assert (late_terms(), AnnualReport.objects.get().agent.short_name) == (["file_annual_report"], "SUR")


@pytest.mark.parametrize(("answered_on", "late"), [(date(2026, 2, 20), []), (None, ["review_annual_report"])])
def test_a_report_still_in_review_is_entered_with_its_real_day_of_receipt(api, answered_on, late):
    bring(until_2024(filings=[RECEIVED | {"answered_on": answered_on}]))
    assert governs("M1", date(2026, 4, 4)) == governs("M1") == (6.9, "last_year")
    assert bool(late_terms()) == bool(late)
    m1, analyst = unit("M1"), person("analyst")
    report = open_report(m1.plant.organisation, 2025, analyst)
    sweep()
    body = {"scan": a_file(), f"declared.{m1.pk}": "7.25", f"expenses.{m1.pk}:553": "174000", "opinion": "unqualified"}
    body |= {f"mwh.{m1.pk}:{month}": "2000" for month in range(1, 13)} | {
        "audit_firm": person("auditor").organisation_id
    }
    answer = api(analyst).post(f"/api/v1/cases/{report.pk}/annual_report/record_certify/", body, format="multipart")
    assert answer.status_code == 200, answer.content
    report.refresh_from_db()
    assert (report.received_at.astimezone(report.case.workflow.market.zone).date(), report.is_late) == (
        date(2026, 1, 28),
        False,
    )
    assert [code for code in late_terms() if code != "enter_imported_report"] == late
    assert Obligation.objects.get(code="enter_imported_report").state == "met"
    assert governs("M1", date(2026, 4, 4)) == (6.9, "last_year")


def test_a_quarterly_report_that_had_come_in_is_not_asked_for():
    received = {"agent": "NORTE", "kind": "quarterly", "year": 2026, "quarter": 2, "received_on": date(2026, 7, 10)}
    with at("2026-07-20 10:00"):
        bring(market(filings=[received]))
        sweep()
        terms = Obligation.objects.filter(code="quarterly_report")
        assert [term.owner.short_name for term in terms] == ["SUR"]
        bring({"filings": [received | {"agent": "SUR"}]})
        assert terms.get().state == "met"


def test_the_next_number_never_goes_back_over_letters_that_were_issued():
    bring(market())
    publish()
    assert bring(market()).changes == []
    assert "its next is 847" in errors(attempt({"numbering": [{"next_number": 846}]}))["numbering!A2"]


def test_the_season_says_that_its_reports_came_before_veedor(web):
    bring(market())
    assert "llegaron antes de Veedor" in web(person("supervisor")).get("/pa/season/").text


def test_units_that_come_a_day_before_their_figures_leave_nothing_overdue_and_no_letter():
    bring(registry())
    sweep()
    with at("2026-06-11 09:00"):
        sweep()
        bring(market())
        sweep()
        assert (Case.objects.count(), Notice.objects.count(), late_terms()) == (0, 0, [])
        assert governs("M1") == (7.25, "decided")
