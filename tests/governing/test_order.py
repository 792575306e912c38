"""Which factor governs, whatever the order of the acts."""

from datetime import date
from decimal import Decimal

import pytest

from casework.models import Obligation
from casework.selectors import notices_for
from casework.services.acts import perform
from declarations.selectors.factors import factors_for
from declarations.services.annual.opening import open_report
from declarations.services.dispatch import publish_week
from declarations.services.new_units import request_first_factor
from declarations.services.unit_files import decide_factor
from declarations.services.weekly import start_declaration
from portal.errors import ForbiddenError, RefusedError
from registry.models import EditionPeriod
from tests.annual import a_file, approve, ask, at, dispute, escalate, filed_report
from tests.declarations.costs import NOW, TYPED, WEEK, declare, text_of
from tests.governing.steps import APRIL, JUNE, MAY, dispatched_at, efficient_cost, governs, sweep
from tests.markets import make_unit

NEXT_WEEK = date(2026, 6, 20)


def rival_files(panama, factor):
    return filed_report(panama, [make_unit(panama.rival.organisation, "R1")], declared=factor, agent=panama.rival)


def new_unit(panama, code="N1", since=JUNE, **fields):
    return make_unit(panama.agent.organisation, code, in_service_on=since, **fields)


def test_a_new_unit_runs_on_the_fallback_which_its_agent_learns_once_it_is_published(january, panama, api, web):
    approve(rival_files(panama, "6.10"), panama)
    with at(NOW):
        unit = new_unit(panama)
        declaration = declare(panama.agent, line="N1", **TYPED | {"om_factor": "45"})
        assert dispatched_at(unit, WEEK) == (6.10, "fallback")
        assert "6.1000" in text_of(web(panama.analyst).get("/pa/costs/2026-06-13/publish/"))
        sweep(NOW)
        pages = (f"/units/{unit.pk}/", "/pa/governing-factors/", declaration.get_absolute_url())
        assert not [page for page in pages if "6.10" in text_of(web(panama.agent).get(page))]
        assert not notices_for(panama.agent).filter(kind="unit_factor").exists()
        publish_week(panama.analyst, WEEK, accept_gaps=True)
    sweep("2026-06-13 00:01")
    sweep("2026-06-14 00:01")
    with at("2026-06-15 09:00"):
        letter = notices_for(panama.agent).get(kind="unit_factor")
        [span] = api(panama.agent).get(f"/api/v1/units/{unit.pk}/factors/").json()
        assert (span["value"], span["reason"], span["notice"]) == ("6.10", "fallback", letter.pk)
        prefilled = api(panama.agent).get(
            f"/api/v1/weekly-declarations/{start_declaration(panama.agent, NEXT_WEEK).pk}/"
        )
        assert '"om_factor":"6.1' in prefilled.text


def test_with_no_fallback_the_first_value_is_held_and_the_cnd_must_decide(january, panama, api):
    with at(NOW):
        unit = new_unit(panama)
        declare(panama.agent, line="N1", **TYPED)
    with at("2026-06-17 09:00"):
        declare(panama.agent, NEXT_WEEK, line="N1", om_factor="45")
        assert dispatched_at(unit, NEXT_WEEK) == (5, "unapproved")
        sweep("2026-06-17 09:00")
        duty, address = Obligation.objects.get(code="decide_unit_factor"), f"/api/v1/units/{unit.pk}/factors/"
        decision = {"value": "4.5", "text": "Según unidades comparables."}
        assert [api(it).post(address, decision).status_code for it in (panama.analyst, *[panama.supervisor] * 2)] == [
            403,
            201,
            409,
        ]
    sweep("2026-06-17 10:00")
    duty.refresh_from_db()
    assert [governs(unit, date(2026, 6, day)) for day in (16, 17)] == [(5, "unapproved"), (4.5, "approved")]
    assert (duty.state, "4.5000" in notices_for(panama.agent).get(kind="unit_factor").body) == ("met", True)


@pytest.mark.parametrize("claimed_since", [JUNE, date(2001, 1, 1)])
def test_a_unit_registered_again_does_not_escape_the_factor_imposed_on_it(unit, panama, api, claimed_since):
    efficient_cost(panama, "3")
    report = filed_report(panama, [unit])
    escalate(report, panama, "6")
    perform(report.case, "no_objection", panama.regulator)
    with at(NOW):
        efficient_cost(panama, "11")
        assert api(panama.agent).patch(f"/api/v1/units/{unit.pk}/", {"retired_on": JUNE}).status_code == 200
        again = new_unit(panama, since=claimed_since)
        declare(panama.agent, line="N1", **TYPED | {"om_factor": "20"})
        assert dispatched_at(again, WEEK)[0] == 3
        [finding] = api(panama.analyst).get("/api/v1/findings/", {"code": "retirement_to_confirm"}).json()["results"]
        assert "10 de junio" in finding["message"]


def test_staff_are_warned_of_a_unit_that_may_be_a_retired_one_in_a_new_plant(unit, panama, api, web):
    approve(filed_report(panama, [unit], declared="3"), panama)
    approve(rival_files(panama, "6.10"), panama)
    with at(NOW):
        api(panama.agent).patch(f"/api/v1/units/{unit.pk}/", {"retired_on": "2026-06-12"})
        plant = api(panama.agent).post("/api/v1/plants/", {"name": "Central Dos"}).json()["id"]
        again = {"plant": plant, "code": "N1", "technology": "engine", "capacity_mw": "17", "fuel": unit.fuel_id}
        api(panama.agent).post("/api/v1/units/", again | {"in_service_on": WEEK})
        page = text_of(web(panama.analyst).get("/pa/costs/2026-06-13/publish/"))
        [own] = api(panama.agent).get("/api/v1/governing-factors/", {"on": WEEK}).json()
    assert all(part in page for part in ("retira M1, con 3.0000", "un valor que proviene de otro"))
    assert (own["value"], own["warnings"]) == (None, [])


def test_an_approval_does_not_tell_the_fallback_of_a_unit_that_was_made_up_meanwhile(unit, panama):
    approve(
        filed_report(panama, [make_unit(panama.rival.organisation, "V1", "steam")], declared="4.4", agent=panama.rival),
        panama,
    )
    report = filed_report(panama, [unit])
    with at("2026-05-01 09:00"):
        make_unit(panama.agent.organisation, "D1", "steam")
    sweep("2026-05-02 09:00")
    with at(NOW):
        approve(report, panama)
    sweep(NOW)
    assert not [notice for notice in notices_for(panama.agent) if "4.4000" in notice.body]


def test_a_supervisor_corrects_a_first_factor_with_a_copy_to_asep_once_it_has_governed(january, panama):
    unit = new_unit(panama, since=date(2026, 2, 1))
    perform(
        request_first_factor(panama.agent, unit, "design", Decimal(81), "Contrato.", a_file()).case,
        "grant",
        panama.supervisor,
    )
    decide_factor(panama.supervisor, unit, Decimal(18), "Error de transcripción.")
    assert not notices_for(panama.regulator).exists()
    with at("2026-02-10 09:00"):
        decide_factor(panama.supervisor, unit, Decimal("8.1"), "Error de punto decimal.")
    assert [governs(unit, day)[0] for day in (date(2026, 2, 9), date(2026, 2, 10), JUNE)] == [18, 8.1, 8.1]
    assert "punto decimal" in notices_for(panama.regulator).get().body


def test_a_new_units_approved_factor_governs_until_its_first_report_takes_effect(january, panama, web):
    efficient_cost(panama, "11")
    unit = new_unit(panama, since=date(2026, 2, 1))
    request = {"unit": unit.pk, "ground": "design", "value": "8", "grounds": "Contrato.", "evidence": a_file()}
    case = web(panama.agent).post("/pa/requests/new-unit/", request, follow=True).context["case"]
    with at("2026-02-10 09:00"):
        with pytest.raises(ForbiddenError):
            perform(case, "grant", panama.analyst)
        perform(case, "grant", panama.supervisor)
        with pytest.raises(RefusedError, match="ya tiene un factor"):
            request_first_factor(panama.agent, unit, "expected", Decimal(9), "Otro.", a_file())
    days = (date(2026, 2, 9), date(2026, 2, 10), date(2027, 4, 2), date(2027, 4, 3))
    assert [governs(unit, day)[0] for day in days] == [11, 8, 8, 11]


def test_a_unit_with_a_year_to_report_cannot_ask_for_a_first_factor(unit, panama):
    with pytest.raises(RefusedError, match="informe anual"):
        request_first_factor(panama.agent, unit, "expected", Decimal(9), "Motivo.", a_file())


@pytest.mark.parametrize("swept", [True, False])
def test_a_non_filer_takes_the_lowest_declared_until_the_reviews_end(unit, panama, swept):
    efficient_cost(panama, "11")
    open_report(panama.agent.organisation, 2025, None)
    rival = rival_files(panama, "5.40")
    for moment in ("2026-04-04 00:01", "2026-04-05 00:01")[: 2 * swept]:
        sweep(moment)
    with at("2026-04-20 09:00"):
        filed_report(panama, [rival.case.versions.get().unit_reports.get().unit], declared="5.80", agent=panama.rival)
    with at("2026-05-20 09:00"):
        approve(rival, panama)
    sweep("2026-05-21 09:00")
    days = (APRIL, date(2026, 5, 19), MAY)
    assert [governs(unit, day) for day in days] == [(5.4, "provisional"), (5.4, "provisional"), (5.8, "fallback")]
    told = [(it.starts_on, it.ends_on) for it in factors_for(panama.agent)]
    assert told == [(APRIL, date(2026, 5, 19)), (MAY, date(2027, 4, 2))]
    assert [it.kind for it in notices_for(panama.agent)] == ["fallback_chosen", "not_filed"][not swept :]


@pytest.mark.parametrize("announced", [True, False])
def test_a_report_filed_before_april_is_treated_alike_whether_the_fallback_was_announced(unit, panama, announced):
    efficient_cost(panama, "3")
    report = open_report(panama.agent.organisation, 2025, None)
    if announced:
        with at("2026-02-02 09:00"):
            perform(report.case, "apply_fallback", panama.supervisor)
    with at("2026-02-20 09:00"):
        filed_report(panama, [unit])
    with at("2026-04-15 09:00"):
        approve(report, panama)
    assert [governs(unit, day) for day in (APRIL, date(2026, 4, 15))] == [(3, "provisional"), (7.25, "declared")]


def test_the_fallback_is_chosen_unit_by_unit_on_the_day_that_it_takes_effect(unit, panama):
    steam = make_unit(panama.agent.organisation, "V1", "steam", registered_at=None)
    approve(filed_report(panama, [unit, steam], declared="9", year=2024), panama)
    efficient_cost(panama, "11")
    report = open_report(panama.agent.organisation, 2025, None)
    with at("2026-02-02 09:00"):
        perform(report.case, "apply_fallback", panama.supervisor)
        approve(rival_files(panama, "6.10"), panama)
    sweep("2026-04-04 00:01")
    assert [governs(it, APRIL) for it in (unit, steam)] == [(6.1, "fallback"), (None, "unapproved")]
    assert report.case.obligations.get(state="open").code == "record_efficient_cost"


def test_a_report_filed_after_april_does_not_bring_last_years_factor_back(unit, panama):
    approve(filed_report(panama, [unit], declared="9", year=2024), panama)
    efficient_cost(panama, "3")
    open_report(panama.agent.organisation, 2025, None)
    with at("2026-05-20 09:00"):
        approve(filed_report(panama, [unit]), panama)
    assert governs(unit, MAY) == (3, "fallback")


def test_an_approval_never_governs_backwards(unit, panama):
    report = filed_report(panama, [unit])
    with at("2026-05-20 09:00"):
        approve(report, panama)
        old = filed_report(panama, [unit], year=2022)
        approve(old, panama)
    assert [governs(unit, day) for day in (APRIL, MAY)] == [(None, "unapproved"), (7.25, "declared")]
    assert "Del 20 de mayo de 2026" in report.case.notices.get(kind="approval").body
    assert (old.case.om_factors.get().first_day, governs(unit, date(2023, 6, 1))[0]) == (None, None)


def test_aprils_first_week_is_published_at_last_years_factor_before_any_sweep_of_april(unit, panama):
    approve(filed_report(panama, [unit], declared="7", year=2024), panama)
    filed_report(panama, [unit])
    with at("2026-04-01 09:00"):
        declare(panama.agent, APRIL, **TYPED | {"om_factor": "45"})
        assert dispatched_at(unit, APRIL) == (7, "provisional")


def test_no_day_falls_between_two_editions(unit, panama):
    for year, edition in ((2024, "2012"), (2025, "revised")):
        EditionPeriod.objects.create(first_year=year, edition=edition)
    approve(filed_report(panama, [unit], declared="7", year=2024), panama)
    approve(filed_report(panama, [unit]), panama)
    assert [governs(unit, date(2026, 4, day))[0] for day in (1, 3, 4)] == [7, 7, 7.25]


def test_an_audit_after_an_approval_changes_the_factor_from_its_outcome(unit, panama):
    approve(report := filed_report(panama, [unit]), panama)
    with at(NOW):
        dispute(report, panama, "6")
        ask(report, "propose_agreement", panama.supervisor, factors={str(unit.pk): Decimal("6.5")})
        perform(report.case, "accept_agreement", panama.agent)
    assert [governs(unit, day) for day in (MAY, JUNE)] == [(7.25, "declared"), (6.5, "agreed")]


def test_stalling_a_dispute_past_its_period_does_not_keep_the_old_factor(unit, panama):
    approve(filed_report(panama, [unit], declared="9", year=2024), panama)
    efficient_cost(panama, "3")
    escalate(stalled := filed_report(panama, [unit]), panama, "6")
    with at("2027-01-20 09:00"):
        filed_report(panama, [unit], year=2026)
    with at("2027-05-20 09:00"):
        perform(stalled.case, "no_objection", panama.regulator)
    assert [governs(unit, date(2027, 5, day))[0] for day in (19, 20)] == [9, 3]


@pytest.mark.parametrize("edition", ["revised", "2012"])
def test_an_answer_opens_a_target_that_is_labelled_as_the_cnds_own(unit, panama, edition):
    EditionPeriod.objects.create(first_year=2025, edition=edition)
    report = filed_report(panama, [unit])
    ask(report, "ask_clarification", panama.analyst)
    perform(report.case, "answer", panama.agent, {"text": "Aclarado."})
    running = report.case.obligations.filter(state="open").exclude(code="yearly_audit")
    target = running.get()
    assert (target.owner.kind, target.article, target.due_at.date()) == ("operator", "", date(2026, 2, 5))  # In UTC.
    assert "meta propia" in str(target.consequence)
    approve(report, panama)
    assert not running.exists()
