"""Sales, regroupings, new codes and retirements, each from its day."""

from contextlib import suppress
from datetime import date, timedelta
from decimal import Decimal
from itertools import chain

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from audits.selectors.meters import metered_mwh
from audits.services.meters import upload_meters
from casework.models import Obligation
from casework.selectors import notices_for
from casework.services.acts import perform
from casework.services.sweeps import run_sweeps
from declarations.selectors.annual import reporting_units
from declarations.selectors.record import slots_by_unit
from declarations.services.annual import drafts
from declarations.services.annual.opening import open_report
from declarations.services.dispatch import publish_week
from declarations.services.weekly import start_declaration
from portal.errors import ForbiddenError, RefusedError
from registry.history import fleet_of
from registry.models import Fuel, Unit
from registry.selectors import declaring_units
from registry.services.successions import record_regrouping, record_sale
from tests.access.walk import undone
from tests.annual import a_file, approve, at, complete_draft, escalate, filed_report, upload
from tests.declarations.costs import NOW, TYPED, WEEK, declare, text_of
from tests.governing.steps import JUNE, MAY, efficient_cost, governs, sweep
from tests.markets import make_unit

JULY = date(2026, 7, 1)
WHY = {"holds_from": JULY, "reason": "Según la escritura."}


@pytest.fixture
def pair(unit, panama):
    """M1 made 24,000 MWh at 6.00 and M2 72,000 at 8.00, which together is 720,000 ÷ 96,000 = 7.50."""
    units = [unit, make_unit(panama.agent.organisation, "M2", registered_at=None)]
    report = complete_draft(panama, units)
    upload(report, panama.agent, "date,unit,account,amount\n2025-06-30,M1,555,144000\n2025-06-30,M2,555,576000")
    drafts.set_generation(report, panama.agent, {units[1].pk: dict.fromkeys(range(1, 13), Decimal(6000))})
    drafts.set_factors(
        report, panama.agent, {it.pk: (Decimal(f), "incurred") for it, f in zip(units, "68", strict=True)}
    )
    perform(report.case, "certify", panama.agent)
    approve(report, panama)
    with at(NOW):
        yield units


def months_owed(agent, year=2026):
    with at(f"{year + 1}-01-10 09:00"):
        rows = drafts.begin_draft(open_report(agent.organisation, year, agent)).unit_reports.all()
    return {row.name: (row.service.months_in_service[0], row.service.months_in_service[-1]) for row in rows}


def test_after_a_sale_the_factor_follows_and_each_agent_sees_its_own_time(pair, panama, api, web):
    sale = {"units": [pair[0].pk], "buyer": panama.rival.organisation_id} | WHY
    assert api(panama.agent).post(f"/api/v1/plants/{pair[0].plant_id}/sale/", sale).status_code == 403
    assert web(panama.analyst).post(f"/plants/{pair[0].plant_id}/sale/", sale).status_code == 302
    bought = pair[0].successors.get()
    assert [governs(it, day) for it in (pair[0], bought) for day in (JUNE, JULY)] == [
        *((6, "declared"), None),
        *(None, (6, "inherited")),
    ]
    assert "6.0000" not in text_of(web(panama.rival).get(bought.get_absolute_url()))
    sweep("2026-07-01 00:01")
    with at("2026-07-02 09:00"):
        spans = {
            person: [
                (it["first_day"], it["last_day"]) for it in api(person).get(f"/api/v1/units/{own.pk}/factors/").json()
            ]
            for person, own in ((panama.agent, pair[0]), (panama.rival, bought))
        }
        seen = [text_of(web(panama.rival).get(bought.get_absolute_url())), notices_for(panama.rival).get().body]
    assert (spans[panama.agent][0], spans[panama.rival]) == (
        ("2026-04-04", "2026-06-30"),
        [("2026-07-01", "2027-04-02")],
    )
    sellers_case = pair[0].om_factors.get().case.number
    assert all("6.0000" in text and "144,000" not in text and sellers_case not in text for text in seen)
    assert api(panama.rival).get(f"/api/v1/units/{pair[0].pk}/factors/").status_code == 404
    assert api(panama.agent).get(f"/api/v1/units/{bought.pk}/").status_code == 404
    assert (months_owed(panama.agent), months_owed(panama.rival)) == ({"M1": (1, 6), "M2": (1, 12)}, {"M1": (7, 12)})
    assert (
        list(reporting_units(panama.agent.organisation, 2025)),
        reporting_units(panama.rival.organisation, 2025),
    ) == (["M1", "M2"], {})


def test_neither_party_to_a_sale_can_undo_it_or_claim_a_new_unit(pair, panama, api):
    [bought] = record_sale(panama.analyst, pair[:1], panama.rival.organisation, date(2026, 11, 1), "Venta.")
    assert api(panama.agent).patch(f"/api/v1/units/{pair[0].pk}/", {"retired_on": None}).status_code == 409
    assert api(panama.rival).patch(f"/api/v1/units/{bought.pk}/", {"technology": "steam"}).status_code == 400
    assert api(panama.rival).delete(f"/api/v1/units/{bought.pk}/").status_code == 409
    cases = api(panama.rival).get(f"/api/v1/special-cases/2026/{bought.pk}/").json()
    assert [(it["special_case"], "design" in it["factors"]) for it in cases] == [
        ("not_dispatched", False),
        ("low_generation", False),
    ]
    assert cases[0]["factors"]["last_year"]["value"] is None
    with pytest.raises(ForbiddenError):
        record_sale(panama.agent, pair[1:], panama.rival.organisation, JULY, "Venta.")


def test_a_sale_back_on_the_same_day_undoes_it_and_a_later_one_does_not(pair, panama):
    seller, buyer = panama.agent.organisation, panama.rival.organisation
    first, second = record_sale(panama.analyst, pair, buyer, JULY, "Venta.")
    assert record_sale(panama.analyst, [first], seller, JULY, "Fue un error.") == pair[:1]
    assert list(Unit.objects.filter(plant__organisation=buyer)) == [second]
    [back] = record_sale(panama.analyst, [second], seller, date(2026, 10, 1), "Recompra.")
    assert [governs(it, date(2026, 10, 1)) for it in (pair[0], second, back)] == [
        (6, "declared"),
        None,
        (8, "inherited"),
    ]
    assert sorted(months_owed(panama.agent).values()) == [(1, 6), (1, 12), (10, 12)]


def test_a_sale_recorded_late_leaves_what_governed(pair, panama):
    [bought] = record_sale(panama.analyst, pair[:1], panama.rival.organisation, date(2026, 5, 1), "Venta.")
    assert [governs(it, MAY)[0] for it in (pair[0], bought)] == [6, 6]
    assert [it.plant.organisation for it in slots_by_unit(date(2026, 5, 2)) if it.code == "M1"] == [
        panama.rival.organisation
    ]


def test_a_new_group_takes_its_members_mean_by_mwh_and_earlier_years_keep_their_units(pair, panama, api):
    body = {"units": [it.pk for it in pair], "group_code": "GGC"} | WHY
    assert api(panama.analyst).post(f"/api/v1/plants/{pair[0].plant_id}/regrouping/", body).status_code == 200
    group = Unit.objects.get(code="GGC")
    assert (group.capacity_mw, governs(group, JULY), governs(pair[0], JULY)) == (34, (7.5, "inherited"), None)
    assert [[it.code for it in slots_by_unit(week)] for week in (date(2026, 6, 20), date(2026, 7, 4))] == [
        ["M1", "M2"],
        ["GGC"],
    ]
    assert list(reporting_units(panama.agent.organisation, 2025)) == ["M1", "M2"]
    record_regrouping(panama.analyst, pair, "", date(2026, 11, 1), "Se separan.")
    assert [governs(it, date(2026, 11, 1)) for it in (pair[0], group)] == [(6, "declared"), None]
    assert months_owed(panama.agent) == {"GGC": (7, 10), "M1": (1, 12), "M2": (1, 12)}


def test_the_released_way_to_regroup_also_holds_from_its_day(pair, panama, api):
    group = make_unit(panama.agent.organisation, "GGC", is_group=True)
    for unit in pair:
        changed = api(panama.analyst).patch(f"/api/v1/units/{unit.pk}/", {"group": group.pk, "reason": "Se agrupan."})
        assert changed.json()["group"] == group.pk
    assert [governs(group, day) for day in (date(2026, 6, 9), JUNE)] == [None, (7.5, "inherited")]
    assert list(reporting_units(panama.agent.organisation, 2025)) == ["M1", "M2"]


def test_a_regrouping_that_makes_no_sense_is_refused(pair, panama):
    steam = make_unit(panama.agent.organisation, "V1", "steam")
    for units, code, day, cause in (
        ([pair[0], steam], "GGC", JULY, "tecnología"),
        (pair, "", JULY, "ya están agrupadas"),
        (pair, "GGC", date(2024, 12, 31), "Revise el año"),
        (pair, "GGC", date(2062, 7, 1), "Revise el año"),
        (pair, "v 1", JULY, "ya existe"),
    ):
        with pytest.raises(RefusedError, match=cause):
            record_regrouping(panama.analyst, units, code, day, "Motivo.")


def test_a_new_code_capacity_and_fuel_hold_from_their_day(pair, panama, api):
    diesel, address = Fuel.objects.create(name="Diésel", measure="gallon"), f"/api/v1/units/{pair[0].pk}/"
    assert (
        api(panama.analyst).patch(address, {"code": "A1", "capacity_mw": "20", "fuel": diesel.pk} | WHY).json()["code"]
        == "M1"
    )
    taken = {"plant": pair[0].plant_id, "code": "A1", "technology": "engine", "capacity_mw": "1", "fuel": diesel.pk}
    assert api(panama.agent).post("/api/v1/units/", taken | {"in_service_on": JUNE}).json().keys() == {"code"}
    weeks = [slots_by_unit(week)[pair[0]][0].line for week in (date(2026, 6, 27), date(2026, 7, 4))]
    assert [(line.unit, line.fuel) for line in weeks] == [("M1", "Búnker"), ("A1", "Diésel")]
    sweep("2026-07-01 00:01")
    assert (api(panama.agent).get(address).json()["code"], governs(pair[0], JULY)) == ("A1", (6, "declared"))
    periods = api(panama.agent).get(f"{address}periods/").json()
    assert [(it["last_day"], it["capacity_mw"]) for it in periods] == [("2026-06-30", "17"), (None, "20")]
    assert list(reporting_units(panama.agent.organisation, 2025)) == ["M1", "M2"]
    with at("2027-01-10 09:00"):
        report = open_report(panama.agent.organisation, 2026, panama.agent)
        assert (
            upload(report, panama.agent, "date,unit,account,amount\n2026-03-01,M1,555,1\n2026-09-01,A1,555,2").state
            == "read"
        )
        drafts.set_generation(report, panama.agent, {pair[0].pk: dict.fromkeys(range(1, 13), Decimal(6757))})
    row = report.case.versions.get().unit_reports.get(name="A1")
    # It could make 24 × (17 × 181 + 20 × 184) = 24 × 6,757 MWh.
    assert (row.calculation.eligible, row.service.capacity_factor) == (3, Decimal("0.5"))


def test_a_change_from_the_first_day_corrects_the_whole_past(pair, panama, api):
    correction = {"capacity_mw": "1.7", "holds_from": "2010-01-01", "reason": "Error de registro."}
    assert api(panama.analyst).patch(f"/api/v1/units/{pair[0].pk}/", correction).json()["capacity_mw"] == "1.7"
    assert reporting_units(panama.agent.organisation, 2024)["M1"].capacity_mw == Decimal("1.7")
    assert pair[0].om_factors.get().case.versions.get().unit_reports.get(name="M1").capacity_mw == 17


def test_a_unit_registered_as_new_can_be_recorded_as_an_earlier_one(pair, panama, api):
    efficient_cost(panama, "11")
    again = make_unit(panama.rival.organisation, "X1", in_service_on=JUNE)
    address, body = f"/api/v1/units/{again.pk}/continuation/", WHY | {"predecessor": pair[0].pk, "holds_from": JUNE}
    assert [api(panama.analyst).post(address, body).status_code for _twice in range(2)] == [200, 400]
    assert [governs(it, JUNE) for it in (pair[0], again)] == [None, (6, "inherited")]


def test_a_unit_retired_in_march_owes_no_later_months(january, panama):
    unit = make_unit(panama.agent.organisation, retired_on=date(2025, 3, 15))
    report = complete_draft(panama, [unit], "date,account,amount\n2025-02-01,555,192000", "8")
    drafts.set_generation(report, panama.agent, {unit.pk: dict.fromkeys(range(1, 4), Decimal(8000))})
    assert list(report.case.findings.values_list("code", flat=True)) == []
    drafts.set_generation(
        report, panama.agent, {unit.pk: {month: Decimal(8000 * (month < 4)) for month in range(1, 13)}}
    )
    assert list(report.case.findings.values_list("code", flat=True)) == []


def test_a_sold_units_meter_is_split_between_its_agents_but_for_the_month_that_they_share(pair, panama, work):
    [bought] = record_sale(panama.analyst, pair[:1], panama.rival.organisation, date(2026, 3, 15), "Venta.")
    rows = "".join(f"M1,2026-{month:02},{month}00\n" for month in (2, 3, 4))
    upload_meters(panama.analyst, 2026, a_file("medidores.csv", f"unidad,mes,mwh\n{rows}"))
    work()
    assert metered_mwh([pair[0].pk, bought.pk], 2026) == {pair[0].pk: {2: 200}, bought.pk: {4: 400}}


def test_a_buyers_own_value_is_never_the_fallback_of_what_it_bought(unit, panama):
    efficient_cost(panama, "5")
    open_report(panama.agent.organisation, 2025, None)
    approve(
        filed_report(panama, [make_unit(panama.rival.organisation, "R1")], declared="40", agent=panama.rival), panama
    )
    [bought] = record_sale(panama.analyst, [unit], panama.rival.organisation, date(2026, 2, 1), "Venta.")
    assert governs(bought, MAY) == (5, "inherited")


def test_nor_is_it_the_fallback_after_the_sellers_dispute(unit, panama):
    efficient_cost(panama, "2")
    approve(
        filed_report(panama, [make_unit(panama.rival.organisation, "R1")], declared="40", agent=panama.rival), panama
    )
    report = filed_report(panama, [unit])
    [bought] = record_sale(panama.analyst, [unit], panama.rival.organisation, date(2026, 2, 1), "Venta.")
    escalate(report, panama, "6")
    perform(report.case, "no_objection", panama.regulator)
    assert governs(bought, MAY) == (2, "inherited")


def test_a_sale_dated_back_into_the_year_under_review_keeps_the_provisional_factor(unit, panama):
    efficient_cost(panama, "11")
    approve(filed_report(panama, [unit], declared="3", year=2024), panama)
    filed_report(panama, [unit])
    with at(NOW):
        [bought] = record_sale(panama.analyst, [unit], panama.rival.organisation, date(2025, 12, 1), "Venta.")
    assert governs(bought, JUNE) == (3, "provisional")


DAYS = [date(2026, 6, 1) + timedelta(weeks=number) for number in range(4)]


@settings(max_examples=25, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(
    st.lists(
        st.tuples(st.sets(st.sampled_from("ABC"), min_size=1), st.sampled_from(["", "G", "H"]), st.sampled_from(DAYS)),
        min_size=3,
        max_size=5,
    )
)
def test_however_regroupings_are_dated_and_corrected_each_machine_is_in_one_line(january, panama, regroupings):
    with undone():
        machines = {code: make_unit(panama.agent.organisation, code) for code in "ABC"}
        for codes, group, day in regroupings:
            with suppress(RefusedError):
                record_regrouping(panama.analyst, [machines[code] for code in sorted(codes)], group, day, "Motivo.")
        fleet = fleet_of(Unit.objects.all())
        for day in DAYS:
            lines = list(declaring_units(day, day))
            within = [[it.id for it in fleet.members(line.pk, day)] if line.is_group else [line.pk] for line in lines]
            assert (sorted(chain(*within)), all(within)) == ([it.pk for it in machines.values()], True)


def test_a_regroupings_day_can_be_moved(pair, panama):
    for code, day in (("G", JULY), ("", JULY), ("G", date(2026, 6, 20)), ("G", date(2026, 6, 13))):
        record_regrouping(panama.analyst, pair, code, day, "Motivo.")
    weeks = (date(2026, 6, 6), date(2026, 6, 13), date(2026, 7, 4))
    assert [[(it.code, it.capacity_mw) for it in slots_by_unit(week)] for week in weeks] == [
        [("M1", 17), ("M2", 17)],
        [("G", 34)],
        [("G", 34)],
    ]


def test_a_change_to_come_can_be_cancelled_and_a_past_one_brought_forward(pair, panama, api):
    def change(day, **values):
        return api(panama.analyst).patch(address, {"holds_from": day, "reason": "Motivo.", **values}).status_code

    address = f"/api/v1/units/{pair[0].pk}/"
    assert [change("2027-12-01", code="X"), change("2026-12-01", code="X"), change("2026-12-01", code="M1")] == [
        409,
        200,
        200,
    ]
    assert [change("2026-03-01", capacity_mw="31"), change("2026-01-01"), change("2026-01-01")] == [200, 200, 409]
    periods = api(panama.analyst).get(f"{address}periods/").json()
    assert [(it["first_day"], it["code"], it["capacity_mw"]) for it in periods] == [
        ("2010-01-01", "M1", "17"),
        ("2026-01-01", "M1", "31"),
    ]
    assert len(record_sale(panama.analyst, pair[:1], panama.rival.organisation, JULY, "Venta.")) == 1


def test_a_sale_after_the_week_was_filed_and_published_gives_both_sides_a_task(pair, panama, api):
    make_unit(panama.rival.organisation, "R1")
    perform(
        start_declaration(panama.agent, WEEK).case,
        "file",
        panama.agent,
        {"lines": [TYPED | {"line": it.code} for it in pair]},
    )
    filed = declare(panama.rival, line="R1", **TYPED)
    publish_week(panama.analyst, WEEK, accept_gaps=True)
    record_sale(panama.analyst, pair[:1], panama.rival.organisation, date(2026, 6, 16), "Venta.")
    run_sweeps()
    assert "Declarar también M1" in str(filed.case.obligations.get(state="open").label)
    assert Obligation.objects.filter(code="publish_week_again", state="open").count() == 1
    lines = api(panama.analyst).get("/api/v1/costs-in-force/2026-06-13/preview/").json()
    assert sorted(line["days"] for line in lines if line["days"]) == [
        ["2026-06-13", "2026-06-15"],
        ["2026-06-16", "2026-06-19"],
    ]


def test_figures_from_outside_the_agents_time_get_a_finding(january, panama):
    report = complete_draft(panama, [make_unit(panama.agent.organisation, retired_on=date(2025, 3, 15))])
    finding = report.case.findings.get(code="outside_service")
    assert (finding.amount, "18,000.00 MWh" in str(finding.message)) == (174_000, True)  # April to December.


def test_a_new_group_is_no_addition_to_its_plant(january, panama):
    """So a unit that was retired at 2.00 does not limit the fallback of a group that files nothing."""
    agent = panama.agent.organisation
    gone = make_unit(agent, "M0", retired_on=date(2024, 12, 31), registered_at=None)
    approve(filed_report(panama, [gone], declared="2", year=2024), panama)
    machines = [make_unit(agent, code, in_service_on=date(2025, 1, 1), registered_at=None) for code in ("M1", "M2")]
    group = record_regrouping(panama.analyst, machines, "GGC", date(2025, 7, 1), "Se agrupan.")
    efficient_cost(panama, "11")
    open_report(agent, 2025, None)
    assert governs(group, MAY) == (11, "fallback")
