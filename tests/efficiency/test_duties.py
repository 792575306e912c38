"""Triggers as obligations, from hours and maintenance sent through the API."""

from datetime import date

import pytest
from django.utils import timezone

from casework.models import Obligation
from efficiency.selectors import curve_in_force
from efficiency.services.duties import review_units_daily
from figures.markets import Market
from registry.models import User
from tests.efficiency.accepted import make_curve
from tests.efficiency.studies import document, documented, on
from tests.markets import make_person, make_unit

pytestmark = pytest.mark.usefixtures("clock")
TESTED = date(2024, 1, 31)


@pytest.fixture
def report(api, panama):
    def send(unit, hours, first="2024-02-01", last="2026-01-31", person=panama.agent, status=201):
        body = {"unit": unit.pk, "first_day": first, "last_day": last, "hours": hours}
        response = api(person).post("/api/v1/efficiency/hours/", body)
        assert response.status_code == status, response.json()
        return response.json()

    return send


@pytest.fixture
def standing(api, panama):
    return lambda unit: api(panama.agent).get(f"/api/v1/efficiency/units/{unit.pk}/").json()["standing"]


def unit_with_curve(panama, code="M1", **fields):
    unit = make_unit(panama.agent.organisation, code, **fields)
    make_curve(unit, valid_from=TESTED)
    return unit


def owed():
    terms = Obligation.objects.filter(state="open", code__startswith="efficiency.")
    return [(term.code, Market.PANAMA.day_of(term.due_at)) for term in terms]


@pytest.mark.parametrize(("capacity", "limit"), [("5", "10000"), ("5.001", "12000")])
def test_an_obligation_opens_just_past_the_limit(panama, report, capacity, limit):
    unit = unit_with_curve(panama, capacity_mw=capacity)
    report(unit, limit)
    assert owed() == []
    report(unit, "0.1", "2026-02-01", "2026-02-01")
    report(unit, "20", "2026-02-02", "2026-02-02")
    assert owed() == [("efficiency.hours", date(2026, 5, 2))]


def test_a_new_test_meets_it_and_restarts_the_count(panama, engine, report, start, standing):
    make_curve(engine, valid_from=TESTED)
    report(engine, 12_001)
    assert standing(engine)["status"] == "due"
    test = start().validated().schedule().send()
    with on("2026-06-01"):
        test.accept()
        term = Obligation.objects.get(code="efficiency.hours")
        assert (term.state, term.is_late) == ("met", False)
        assert (standing(engine)["since"], standing(engine)["hours"]) == ("2026-03-02", "0")


def test_only_the_operator_can_take_back_the_hours_behind_an_obligation(panama, report, api):
    unit = unit_with_curve(panama)
    entry = report(unit, 12_001)
    report(unit, 11_000, status=409)
    void = f"/api/v1/efficiency/hours/{entry['id']}/void/"
    assert api(panama.agent).post(void, {"reason": "Error"}).status_code == 403
    assert api(panama.analyst).post(void, {"reason": "Error"}).json()["void_reason"] == "Error"
    assert Obligation.objects.get(code="efficiency.hours").state == "cancelled"


def test_hours_are_checked_and_corrected(panama, report, standing):
    unit = unit_with_curve(panama)
    report(unit, "24.1", "2026-02-01", "2026-02-01", status=409)
    report(unit, 1, "2026-03-01", "2026-03-03", status=400)
    report(unit, 1, person=panama.rival, status=400)
    report(unit, 100, "2026-01-01", "2026-01-31")
    report(unit, 1, "2026-01-31", "2026-02-01", status=409)
    report(unit, 90, "2026-01-01", "2026-01-31")
    # February 2024 to December 2025 is 335 + 365 days.
    assert (standing(unit)["hours"], standing(unit)["status"], standing(unit)["unreported_days"]) == (
        "90",
        "unreported",
        700,
    )


def test_the_pace_of_use_brings_a_warning_ninety_days_ahead(panama, report, standing, work):
    unit = unit_with_curve(panama)
    report(unit, 8_000, last="2025-07-31")
    report(unit, 184 * 12, "2025-08-01", "2026-01-31")
    # 1,792 hours are left, and at 12 a day the 150th day passes them.
    assert standing(unit)["expected"] == "2026-06-30"

    def warnings_by(day):
        with on(day):
            review_units_daily(timezone.now())
            return [mail for mail in work(letters=True) if "se acerca" in mail.subject]

    # The first report, at a faster pace, brought a warning that the second made void.
    assert len(warnings_by("2026-03-31")) == 1
    [_void, warning] = warnings_by("2026-04-01")
    assert "30 de junio de 2026" in warning.body
    assert panama.agent.email in warning.recipients()
    assert len(warnings_by("2026-04-02")) == 2


def test_a_warning_reaches_each_reader_in_their_own_language(panama, report, work):
    english = make_person(panama.agent.organisation, "agent", "english")
    User.objects.filter(pk=english.pk).update(language="en")
    unit = unit_with_curve(panama)
    report(unit, 11_040)
    mails = {tuple(mail.recipients()): mail for mail in work(letters=True) if "MCV.2.7" in mail.body}
    spanish, translated = mails[(panama.agent.email,)], mails[(english.email,)]
    assert ("se acerca" in spanish.subject, "is approaching" in translated.subject) == (True, True)
    assert "lleva 11,040 horas de operación" in spanish.body
    assert "has run for 11,040 hours" in translated.body
    assert f"/pa/efficiency/units/{unit.pk}/\n" in translated.body


@pytest.mark.parametrize(("plant_units", "needed"), [(4, 2), (5, 3)])
def test_major_maintenance_of_half_the_units_calls_for_testing_them_all(panama, api, plant_units, needed):
    units = [unit_with_curve(panama, f"M{number}") for number in range(plant_units)]
    for unit in units[:needed]:
        assert owed() == []
        body = {"plant": unit.plant_id, "units": [unit.pk], "finished_on": "2026-02-01", "description": "Mayor"}
        assert api(panama.agent).post("/api/v1/efficiency/maintenance/", body).status_code == 201
    assert owed() == [("efficiency.maintenance", date(2026, 5, 2))] * plant_units


def test_design_data_serve_until_the_first_test_is_due(start, panama, engine, standing):
    design = start(basis="design")
    fields = {"points": documented(), "novelty": "new"}
    design.do(panama.agent, "enter_points", generation_tests_began="2025-03-01", support=document(), **fields)
    assert "1 de marzo de 2026" in design.refusal(panama.agent, "submit_results")
    design.refusal(panama.agent, "enter_trials")
    design.file_points(generation_tests_began="2025-03-02", **fields).accept()
    assert owed() == [("efficiency.first_test", date(2026, 3, 2))]
    with on("2026-03-03"):
        assert standing(engine)["status"] == "overdue"
        start().validated().schedule().send().accept()
        assert Obligation.objects.get(code="efficiency.first_test").is_late
    assert owed() == []
    assert curve_in_force(engine, engine.fuel, date(2026, 3, 3)).basis == "test"


def test_design_data_do_not_meet_a_retest(start, panama, engine, report):
    make_curve(engine, valid_from=TESTED)
    report(engine, 12_001)
    start(basis="design").file_points(novelty="rehabilitated", generation_tests_began="2026-02-15").accept()
    assert Obligation.objects.get(code="efficiency.hours").state == "cancelled"
    assert owed() == [("efficiency.first_test", date(2027, 2, 15))]
