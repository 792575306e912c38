"""An act shows what it will do before it does it."""

from datetime import date

import pytest
from django.apps import apps
from django.core.files.storage import default_storage

from casework.models import ActDraft, Document, Notice
from casework.services.acts import perform
from declarations.services.weekly import start_declaration
from tests.annual import a_file, approve, ask, at, complete_draft, filed_report, in_days
from tests.declarations.costs import NOW, WEEK, declare, filled_stock, unit_with_factor
from tests.markets import make_unit
from tests.office.steps import letter, page_of, slipped_report, words
from tests.pages import confirm, hidden_fields, is_a_check


def whole_database():
    ours = (model for model in apps.get_models() if model._meta.app_label not in ("sessions", "contenttypes", "auth"))
    return {model: list(model._default_manager.order_by("pk").values_list()) for model in ours}


def stored_files():
    folders = default_storage.listdir("documents")[0]
    return {name for folder in folders for name in default_storage.listdir(f"documents/{folder}")[1]}


@pytest.fixture
def proposed(panama, unit):
    with at("2025-01-20 10:00"):
        approve(filed_report(panama, [unit], declared="6.90", year=2024), panama)
    report = slipped_report(panama, unit)
    differs = report.case.findings.filter(code="factor_differs")
    perform(report.case, "decide_findings", panama.analyst, {"findings": differs, "decision": "waived", "reason": "ok"})
    perform(report.case, "propose_approval", panama.analyst)
    return report.case


def test_the_supervisor_sees_the_letter_the_figures_the_waiver_and_the_days(proposed, panama, web):
    page = web(panama.supervisor, confirms=False).post(page_of(proposed, "approve"), {"text": "Conforme."})
    assert is_a_check(page)
    [figure] = page.context["rehearsal"].figures
    assert list(map(float, (figure.value, figure.recomputed, figure.last, figure.in_force))) == [74.3, 7.43, 6.9, 6.9]
    assert (figure.first_day, figure.last_day) == (date(2026, 4, 4), date(2027, 4, 2))
    for text in (
        "Nota para Generadora Ejemplo",
        "el CND aprueba la versión 1",
        "Conforme.",
        "Del 4 abr 2026 al 2 abr 2027",
    ):
        assert text in words(page)
    assert "Dispensado: 1, B/. 1,604,880.00" in words(page)
    assert "Analyst: ok" in words(page)


def test_a_check_uses_no_number_and_confirming_sends_what_was_shown(panama, unit, web):
    case, browser = filed_report(panama, [unit]).case, web(panama.analyst, confirms=False)
    typed = hidden_fields(browser.get(page_of(case, "ask_clarification"))) | {"text": 'Una línea.\r\n<b>"Otra"</b>'}
    pages = [browser.post(page_of(case, "ask_clarification"), typed) for _ in range(3)]
    case.refresh_from_db()
    assert (case.state, Notice.objects.count()) == ("in_review", 1)
    assert confirm(browser, pages[0]).status_code == 302
    sent = letter(case, "clarification")
    assert (sent.number, sent.body) == ("CND-2026-0002", pages[0].context["rehearsal"].letters[0].body)
    assert confirm(browser, pages[0]).status_code == 302
    assert Notice.objects.count() == 2


def test_what_was_typed_and_attached_survives_the_check_and_a_change_of_mind(panama, unit, web):
    report, browser = filed_report(panama, [unit]), web(panama.auditor, confirms=False)
    ask(report, "order_audit", panama.analyst, firm=panama.auditor.organisation)
    before, field = stored_files(), f"audited.{unit.pk}"
    typed = {field: "7.20", "text": "Sin salvedades.", "report_file": a_file("dictamen.pdf", "El dictamen.")}
    check = browser.post(page_of(report.case, "file_results"), typed)
    form = confirm(browser, check, edit="1")
    for text in ('value="7.20"', "Sin salvedades.", "dictamen.pdf"):
        assert text in form.text
    assert confirm(browser, confirm(browser, form, **{field: "7.10", "text": "Sin salvedades."})).status_code == 302
    audit = report.case.audits.get()
    assert (str(audit.results.get().audited), audit.report.read()) == ("7.10", b"El dictamen.")
    assert len(stored_files() - before) == 1
    assert not Document.objects.filter(audience="held").exists()


def test_another_organisations_held_file_cannot_be_used(panama, unit, web):
    case = filed_report(panama, [unit]).case
    web(panama.analyst, confirms=False).post(
        page_of(case, "send_letter"), {"subject": "A", "text": "B", "attachments": a_file("reservado.pdf")}
    )
    held = Document.objects.get(audience="held")
    web(panama.agent).post(page_of(case, "send_letter"), {"subject": "A", "text": "B", "held.attachments": held.pk})
    assert not letter(case, "plain").enclosures.exists()
    assert web(panama.agent).get(held.get_absolute_url()).status_code == 404


def test_a_dry_run_says_the_same_and_changes_nothing(proposed, panama, call):
    before = whole_database(), stored_files()
    shown = call(panama.supervisor, proposed, "approve", query="?dry_run=true")
    assert (whole_database(), stored_files()) == before
    assert [(it["value"], it["in_force"], it["first_day"]) for it in shown["figures"]] == [
        ("74.30", "6.90", "2026-04-04")
    ]
    assert [it["to"] for it in shown["letters"]] == [["Generadora Ejemplo"]]
    assert (shown["findings"][0]["state"], shown["findings"][0]["amount"]) == ("waived", "1604880.00")
    assert "7.43" in shown["queries"][0]["message"]


def test_a_dry_run_leaves_no_file_and_refuses_as_the_act_would(panama, unit, call):
    case = filed_report(panama, [unit]).case
    before = whole_database(), stored_files()
    call(panama.agent, case, "send_letter", query="?dry_run=1", subject="A", text="B", attachments=[a_file()])
    call(panama.supervisor, case, "approve", 409, "?dry_run=1")
    call(panama.analyst, case, "propose_approval", 400, "?dry_run=perhaps")
    assert (whole_database(), stored_files()) == before


def test_any_request_that_writes_can_be_a_dry_run(panama, unit, api):
    before = whole_database()
    assert api(panama.agent).post("/api/v1/annual-reports/?dry_run=true", {"year": 2025}).json()["dry_run"] is True
    assert whole_database() == before


def test_an_act_that_sends_and_fixes_nothing_is_done_at_once(proposed, panama, web):
    page = web(panama.analyst, confirms=False).post(page_of(proposed, "return_to_review"), {"text": "Falta."})
    assert page.status_code == 302


def test_an_agents_check_shows_no_internal_finding_or_rivals_value(panama, unit, call):
    approve(
        filed_report(panama, [make_unit(panama.rival.organisation, "R1")], declared="3.1416", agent=panama.rival),
        panama,
    )
    with at("2026-05-05 10:00"):
        shown = call(panama.agent, complete_draft(panama, [unit]).case, "certify", query="?dry_run=1", certified=True)
    assert shown["figures"][0]["in_force"] is None
    assert "3.1416" not in str(shown)


def test_a_usual_week_takes_one_confirmation_from_each_side(panama, web):
    unit = unit_with_factor(panama)
    with at(NOW):
        filled_stock(panama, unit)
        agent, staff = web(panama.agent, confirms=False), web(panama.analyst, confirms=False)
        case = start_declaration(panama.agent, WEEK).case
        for browser, address in ((agent, page_of(case, "file")), (staff, f"/pa/costs/{WEEK}/publish/")):
            page = browser.get(address)
            assert "140.65" in words(page)
            assert "Del 13 jun 2026 al 19 jun 2026" in words(page)
            assert confirm(browser, page).status_code == 302
        assert letter(case, "weekly_received")


def test_a_week_that_changed_after_its_check_is_shown_again(panama, web):
    unit = unit_with_factor(panama)
    with at(NOW):
        filled_stock(panama, unit)
        case, staff = declare(panama.agent).case, web(panama.analyst, confirms=False)
        page = staff.get(f"/pa/costs/{WEEK}/publish/")
        perform(case, "reopen", panama.agent)
        declare(panama.agent, fuel_price="2.40")
        again = confirm(staff, page)
        assert "Algo ha cambiado" in words(again)
        assert "152.15" in words(again)  # (2.40 + 0.12) × 57.5 + 7.25
        assert confirm(staff, again).status_code == 302


def test_a_draft_is_kept_and_a_colleague_reads_it_as_it_would_go(panama, unit, web):
    case = filed_report(panama, [unit]).case
    typed = {"text": "Aclaren la cuenta 555.", "answer_by": in_days(9), "keep": "1"}
    address = web(panama.analyst).post(page_of(case, "ask_clarification"), typed).url
    assert "Aclaren la cuenta 555." in web(panama.analyst).get(page_of(case, "ask_clarification")).text
    assert address in web(panama.supervisor).get(f"/cases/{case.pk}/timeline/").text
    read = words(web(panama.supervisor).get(address))
    assert all(
        text in read for text in ("Nota para Generadora Ejemplo", "Aclaren la cuenta 555.", "29 de enero de 2026")
    )
    assert web(panama.agent).get(address).status_code == 404
    assert "Borrador" not in words(web(panama.agent).get(f"/cases/{case.pk}/timeline/"))
    assert Notice.objects.count() == 1
    going_on = f"{page_of(case, 'ask_clarification')}?draft={ActDraft.objects.get().pk}"
    assert "Aclaren la cuenta 555." in web(panama.supervisor).get(going_on).text
    web(panama.supervisor).post(going_on, {"text": "Aclaren la 555."})
    assert (Notice.objects.count(), ActDraft.objects.count()) == (2, 0)


def test_an_unfinished_draft_is_kept_through_the_api_and_says_what_it_lacks(panama, unit, call, api):
    case = filed_report(panama, [unit]).case
    kept = call(panama.analyst, case, "order_audit", 201, "?draft=true", text="Alcance.")
    address = f"/api/v1/act-drafts/{kept['id']}/"
    assert "Firma auditora" in api(panama.supervisor).get(f"{address}reading/").json()["faults"][0]
    assert api(panama.agent).get(address).status_code == 404
    call(panama.analyst, case, "order_audit", 201, "?draft=true", text="Alcance.", firm=panama.auditor.organisation_id)
    letters = api(panama.supervisor).get(f"{address}reading/").json()["rehearsal"]["letters"]
    assert [it["to"] for it in letters] == [["Generadora Ejemplo", "ASEP"], ["Auditores Ejemplo"]]
    assert (case.state, api(panama.supervisor).delete(address).status_code) == ("in_review", 204)
