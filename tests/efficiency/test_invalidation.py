"""A test invalidated on 31 August must be repeated by the last day of February (MCV.2.8)."""

from datetime import date

import pytest
from django.utils import timezone

from efficiency.services.scheduling import refer_unattended_tests
from figures.markets import Market
from tests.efficiency.studies import CONSIDERATIONS, on


@pytest.fixture
def invalidated(scheduled, panama):
    scheduled.send()
    with on("2026-08-31"):
        yield scheduled.do(panama.analyst, "invalidate", text="Protección inhibida")


def sweep(day, hour):
    with on(day, hour):
        refer_unattended_tests(timezone.now())


def test_the_agent_is_told_the_term(invalidated, panama):
    term = invalidated.case.obligations.get()
    assert (term.owner, term.due_at) == (panama.agent.organisation, Market.PANAMA.end_of(date(2027, 2, 28)))
    assert invalidated.letter("test_invalidated").answer_by == date(2027, 2, 28)
    assert "debe repetirse" in invalidated.refusal(panama.agent, "withdraw", text="No quiero")


def test_invalidated_results_stay_on_record_and_count_for_nothing(invalidated, panama, web):
    assert invalidated.get(panama.analyst, "fit")["points"] == invalidated.get(panama.agent, "fit")["points"] == []
    for person in (panama.analyst, panama.agent):
        assert "30,894.500" in web(person).get(f"/pa/efficiency/{invalidated.pk}/readings/?version=1").text


def test_a_plan_and_a_new_test_within_the_term_meet_it(invalidated, panama):
    invalidated.refusal(panama.analyst, "schedule", first_day="2026-10-01", **CONSIDERATIONS)
    assert "28 de febrero" in invalidated.refusal(panama.agent, "file_plan", text="Plan", proposed_day="2027-03-01")
    invalidated.do(panama.agent, "file_plan", text="Plan", proposed_day="2027-02-28")
    invalidated.refusal(panama.analyst, "schedule", first_day="2027-03-01", **CONSIDERATIONS)
    invalidated.schedule("2027-02-28")
    sweep("2027-03-01", 0)
    with on("2027-03-04"):
        invalidated.refusal(panama.agent, "enter_readings", 400, tested_on="2026-03-02")
        invalidated.enter(tested_on="2027-02-28").do(panama.agent, "submit_results").accept()
        term = invalidated.case.obligations.get(code="efficiency.repeat")
        assert (term.state, term.is_late) == ("met", False)
    assert not invalidated.case.notices.filter(kind="test_referred").exists()


@pytest.mark.parametrize(
    ("acts", "told"),
    [(0, "no presentó un plan"), (1, "No se fijó una nueva fecha"), (2, "le fue devuelto el 31 de agosto")],
)
def test_with_no_new_date_asep_is_told_once_after_midnight(invalidated, panama, api, acts, told):
    if acts:
        invalidated.do(panama.agent, "file_plan", text="Plan", proposed_day="2026-12-01")
    if acts == 2:
        invalidated.do(panama.analyst, "return_plan", text="Insuficiente")
    sweep("2027-02-28", 23)
    assert api(panama.regulator).get("/api/v1/notices/").json()["count"] == 0
    sweep("2027-03-01", 0)
    assert invalidated.case.state == "referred"
    with on("2027-03-02"):
        invalidated.do(panama.agent, "file_plan", text="Tardío", proposed_day="2027-04-01")
    sweep("2027-03-03", 0)
    assert api(panama.regulator).get("/api/v1/notices/").json()["count"] == 1
    letter = invalidated.letter("test_referred")
    assert told in letter.body
    assert "Protección inhibida" in letter.body
    assert letter.recipients.get(is_copy=True).organisation == panama.agent.organisation


def test_a_supervisor_refers_a_scheduled_test_that_brought_no_results(invalidated, panama):
    invalidated.do(panama.agent, "file_plan", text="Plan", proposed_day="2027-02-01").schedule("2027-02-01")
    with on("2027-02-28", 23):
        invalidated.refusal(panama.supervisor, "refer")
    with on("2027-03-01"):
        invalidated.refusal(panama.analyst, "refer", 403)
        invalidated.do(panama.supervisor, "refer")
    assert "1 de febrero de 2027" in invalidated.letter("test_referred").body


def test_a_test_that_has_not_begun_cannot_be_invalidated(start, panama):
    test = start().validated().schedule("2026-03-03")
    assert "3 de marzo" in test.refusal(panama.analyst, "invalidate", text="Motivo")
