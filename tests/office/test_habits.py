"""An office's ordinary work: letters, their numbers, replies, deputies, and one accountant for several agents."""

import pytest
from django.test import Client
from django.utils import timezone
from rest_framework.test import APIClient

from casework.models import Mail, Notice
from casework.services.cases import assign
from casework.services.reminders import send_reminders
from registry.services.tokens import issue_token
from tests.annual import a_file, ask, at, filed_report
from tests.markets import make_person, make_unit
from tests.office.steps import letter, open_terms, page_of, recipients, slipped_report, words
from tests.pages import confirm, hidden_fields


@pytest.fixture
def case(panama, unit):
    return filed_report(panama, [unit]).case


def test_either_side_sends_a_plain_letter_which_no_third_party_sees(panama, unit, web, call, api, work):
    report = filed_report(panama, [unit])
    ask(report, "order_audit", panama.analyst, firm=panama.auditor.organisation)
    typed = {"subject": "Consulta", "text": "<i>¿Cuándo?</i>", "attachments": [a_file("a.pdf"), a_file("b.pdf")]}
    assert web(panama.agent).post(page_of(report.case, "send_letter"), typed).status_code == 302
    sent = letter(report.case, "plain")
    assert (sent.sender, recipients(sent), sent.enclosures.count()) == (panama.agent.organisation, [("CND", False)], 2)
    assert "&lt;i&gt;" in sent.body
    call(panama.analyst, report.case, "send_letter", subject="Respuesta", text="Mañana.", attachments=[a_file("c.pdf")])
    assert recipients(letter(report.case, "plain")) == [("Generadora Ejemplo", False)]
    work(letters=True)
    for person, sees in (
        (panama.agent, True),
        (panama.analyst, True),
        (panama.auditor, False),
        (panama.regulator, False),
    ):
        everything = "".join(
            api(person).get(f"/api/v1/{it}/").content.decode() for it in ("events", "documents", "notices")
        )
        assert [text in everything for text in ("Consulta", "b.pdf", "c.pdf")] == [sees] * 3
    call(panama.analyst, report.case, "send_letter", 400, subject="X", text="Y", to=[panama.rival.organisation_id])
    call(panama.agent, report.case, "send_letter", 400, subject="X", text="Y", to=[panama.regulator.organisation_id])


def test_numbers_follow_the_offices_pattern_and_receipts_their_own(panama, unit, web, api, call, work):
    pattern = {"series": "letters", "pattern": "ETE/DCND-{n:3}-{year}", "next_number": 87}
    assert web(panama.supervisor).post("/notices/numbering/", pattern).status_code == 302
    assert api(panama.analyst).post("/api/v1/numbering/", pattern).status_code == 403
    api(panama.supervisor).post("/api/v1/numbering/", {"series": "receipts", "pattern": "REC-{n:5}"})
    case = filed_report(panama, [unit]).case
    call(panama.analyst, case, "send_letter", subject="A", text="B")
    call(panama.analyst, case, "send_letter", subject="A", text="B")
    with at("2027-01-05 10:00"):
        call(panama.analyst, case, "send_letter", subject="A", text="B")
        filed_report(panama, [unit], year=2026)
    numbers = list(Notice.objects.order_by("pk").values_list("number", flat=True))
    assert numbers == ["REC-00001", "ETE/DCND-087-2026", "ETE/DCND-088-2026", "ETE/DCND-001-2027", "REC-00002"]
    work(letters=True)
    assert Notice.objects.get(number=numbers[1]).document.name == "ETE-DCND-087-2026.pdf"


def test_no_number_is_given_twice_and_a_bad_pattern_is_named(case, panama, api, call):
    def set_to(pattern, number=None, series="letters"):
        return api(panama.supervisor).post(
            "/api/v1/numbering/", {"series": series, "pattern": pattern, "next_number": number}
        )

    assert [set_to(bad).status_code for bad in ("CND", "{n}{n}", "{n}-{mes}", "{n}<b>")] == [400] * 4
    assert set_to("CND-{year}-{n:4}", 1).status_code == set_to("CND-{year}-{n:4}", series="receipts").status_code == 409
    assert set_to("ASEP-{year}-{n:4}").status_code == set_to("ASEP-{year}-{n}").status_code == 409
    set_to("N-{n}", 3)
    call(panama.analyst, case, "send_letter", subject="A", text="B")
    set_to("N-{n}", 2)
    for _ in range(2):
        call(panama.analyst, case, "send_letter", subject="A", text="B")
    assert list(case.notices.order_by("pk").values_list("number", flat=True)) == ["CND-2026-0001", "N-3", "N-2", "N-4"]


def test_a_letter_carries_an_outside_reference_by_which_it_is_found(case, panama, web):
    browser = web(panama.analyst, confirms=False)
    check = browser.post(page_of(case, "ask_clarification"), {"text": "Aclaren."})
    assert confirm(browser, check, outside_reference="DG-<55>").status_code == 302
    sent = letter(case, "clarification")
    assert sent.body.startswith("<p><strong>Referencia:</strong> DG-&lt;55&gt;</p>")
    assert sent.number in browser.get("/notices/?q=DG-<55>").text


def test_an_agent_replies_to_a_finding_unasked_but_not_to_an_internal_one(panama, unit, web, call, api):
    case = slipped_report(panama, unit).case
    finding, hidden = case.findings.get(code="factor_differs"), case.findings.get(code="implausible_value")
    case.findings.filter(pk=hidden.pk).update(is_internal=True)
    assert f"reply_to_finding/?finding={finding.pk}" in web(panama.agent).get(f"/cases/{case.pk}/findings/").text
    call(panama.agent, case, "reply_to_finding", 400, finding=hidden.pk, text="X")
    call(panama.agent, case, "reply_to_finding", finding=finding.pk, text="Fue un desliz.", evidence=a_file())
    assert ("read_reply", "2026-02-04") in open_terms(case)
    for address in (f"/cases/{case.pk}/findings/", f"/pa/reports/{case.pk}/desk/{finding.pk}/"):
        assert "Fue un desliz." in web(panama.analyst).get(address).text
    assert api(panama.analyst).get(f"/api/v1/findings/{finding.pk}/").json()["replies"][0]["text"] == "Fue un desliz."
    call(panama.analyst, case, "decide_findings", findings=[finding.pk], decision="confirmed")
    assert open_terms(case) == [("review_annual_report", "2026-03-06")]


def test_cases_are_reassigned_together(case, panama, web, api):
    other = filed_report(panama, [make_unit(panama.rival.organisation, "R1")], agent=panama.rival).case
    both = {"cases": [case.pk, other.pk]}
    assert api(panama.analyst).post("/api/v1/cases/reassign/", both | {"assignee": panama.agent.pk}).status_code == 400
    moved = api(panama.analyst).post("/api/v1/cases/reassign/", both | {"assignee": panama.analyst.pk}).json()
    assert [it["assignee"] for it in moved] == [panama.analyst.pk] * 2
    browser = web(panama.supervisor)
    assert browser.get(f"/cases/reassign/?of={panama.analyst.pk}").text.count("checked") == 2
    assert "assignee" in browser.post("/cases/reassign/", both).context["form"].errors
    browser.post("/cases/reassign/", both | {"assignee": panama.supervisor.pk})
    assert [it.events.filter(kind="assigned").count() for it in (case, other)] == [2, 2]


@pytest.mark.parametrize(("last_day", "is_reminded"), [("2026-03-01", True), ("2026-02-28", False)])
def test_a_deputy_gets_the_reminders_while_the_absence_lasts(case, panama, web, last_day, is_reminded):
    deputy = make_person(panama.analyst.organisation, "analyst", "deputy")
    assign(case, panama.supervisor, panama.analyst)
    away = {"person": panama.analyst.pk, "deputy": deputy.pk, "first_day": "2026-02-20", "last_day": last_day}
    assert web(panama.analyst).post("/absences/add/", away).status_code == 302
    with at("2026-03-01 10:00"):
        send_reminders(timezone.now())
        [mail] = Mail.objects.filter(reminder__obligation__code="review_annual_report")
        assert (deputy.email in mail.addresses, web(deputy).get("/").context["counts"]["terms"]) == (
            is_reminded,
            is_reminded,
        )


def test_a_deputy_is_a_colleague_named_by_the_person_or_a_supervisor(panama, api):
    def name(by, person, deputy):
        body = {"person": person.pk, "deputy": deputy.pk, "last_day": "2026-02-01"}
        return api(by).post("/api/v1/absences/", body).status_code

    assert (
        name(panama.analyst, panama.analyst, panama.agent)
        == name(panama.analyst, panama.analyst, panama.analyst)
        == 400
    )
    assert name(panama.analyst, panama.supervisor, panama.analyst) == 400
    assert name(panama.supervisor, panama.analyst, panama.supervisor) == 201
    assert api(panama.agent).get("/api/v1/absences/").json()["count"] == 0


@pytest.fixture
def seat(panama, administrator, api):
    address, body = f"/api/v1/people/{panama.agent.pk}/seats/", {"organisation": panama.rival.organisation_id}
    assert api(panama.agent).post(address, body).status_code == 403
    assert [api(administrator).post(address, body).status_code for _ in range(2)] == [201, 409]
    return panama.agent.seats.get()


def test_an_accountant_acts_for_one_agent_at_a_time(case, seat, panama, web, work):
    other = filed_report(panama, [make_unit(seat.organisation, "R1")], agent=seat).case
    browser = web(panama.agent)

    def opens():
        return [browser.get(f"/pa/reports/{it.pk}/").status_code for it in (case, other)]

    assert opens() == [200, 404]
    browser.post("/account/agent/", {"organisation": seat.organisation_id})
    assert opens() == [404, 200]
    assert [it["id"] for it in browser.get("/api/v1/cases/").json()["results"]] == [other.pk]
    assert browser.get("/accounts/password/change/").wsgi_request.user == panama.agent
    assert browser.post("/account/agent/", {"organisation": panama.analyst.organisation_id}).status_code == 200
    work(letters=True)
    assert Mail.objects.get(recipient__notice__case=other).addresses == sorted([panama.agent.email, panama.rival.email])
    colleagues_view = web(panama.rival).get(seat.get_absolute_url())
    assert panama.agent.email in colleagues_view.text
    assert "Ejemplo" not in words(colleagues_view)


def test_a_form_filled_in_for_one_agent_cannot_be_sent_for_the_other(seat, panama):
    browser = Client(enforce_csrf_checks=True)
    browser.force_login(panama.agent)
    left_open = hidden_fields(browser.get("/pa/requests/method/"))
    confirm(browser, browser.get("/account/agent/"), organisation=seat.organisation_id)
    typed = {"method": "fifo", "grounds": "Del primero.", "evidence": a_file()}
    refused = browser.post("/pa/requests/method/", left_open | typed)
    assert (refused.status_code, f"Ahora actúa por {seat.organisation.name}" in refused.text) == (403, True)


def test_a_token_is_of_one_agent_and_removal_ends_the_seat(case, seat, panama, administrator, api, web):
    program = APIClient(headers={"Authorization": f"Bearer {issue_token(seat, 'ERP', 9)[1]}"})
    assert program.get("/api/v1/cases/").json()["count"] == 0
    assert [it["organisation"] for it in program.get("/api/v1/me/seats/").json()] == [seat.organisation_id]
    assert program.post("/api/v1/me/seats/", {"organisation": case.organisation_id}).status_code == 403
    browser = web(panama.agent)
    browser.post("/account/agent/", {"organisation": seat.organisation_id})
    api(administrator).post(f"/api/v1/people/{seat.pk}/remove/")
    assert (
        program.get("/api/v1/cases/").status_code,
        browser.post("/pa/reports/new/", {"year": 2024}).status_code,
    ) == (401, 409)
    assert browser.get(f"/pa/reports/{case.pk}/").status_code == 200
    api(administrator).post(f"/api/v1/people/{seat.pk}/reinstate/")
    api(administrator).post(f"/api/v1/people/{panama.agent.pk}/remove/")
    assert not panama.agent.seats.get().is_active
