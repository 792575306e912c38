"""A report's ledger against its trial balance."""

import pytest
from django.db import IntegrityError, transaction
from django.urls import reverse

from casework.services.uploads import read_again
from sheets import Options
from tests.annual import a_file, upload
from tests.audits.books import certify, found, latest, lines_at, on_files, opened
from tests.dossiers import verdict_of

LEDGER = """date,account,category,amount
2025-01-10,553.01,,1000
2025-02-10,553.02,corrective_main,500
2024-12-31,553.01,,9
2025-03-10,555,,70
2025-03-10,547,,3
"""
AGREES = "cuenta,debe,haber\n553.01,1100,100\n553.02,500,0\n555,70,0\n547,99,0\n4100,0,8000\n"
DIFFERS = "account,amount\n550.1,40\n553,1499.99\n"
CODE = "differs_from_trial_balance"


def send(report, people, content):
    sent = upload(report, people.agent, content, "balance.csv", part="trial_balance")
    assert sent.state == "read", sent.problems
    return sent


def test_accounts_are_compared_for_the_year_in_every_category(panama, api):
    report, _units = opened(panama)
    upload(report, panama.agent, LEDGER)
    send(report, panama, AGREES)
    books = api(panama.agent).get(f"/api/v1/annual-reports/{report.pk}/draft/").json()["trial_balance"]
    assert (found(report, CODE), books["agrees"], "4100" in books["not_compared"]) == ([], True, True)
    assert [(one["account"], one["in_ledger"], one["in_books"]) for one in books["accounts"]] == [
        ("553", "1500.00", "1500.00"),
        ("555", "70.00", "70.00"),
    ]


def test_a_cent_an_account_with_no_lines_and_an_absent_account_all_differ(panama, api):
    report, _units = opened(panama)
    send(report, panama, DIFFERS)
    assert on_files(report) == []
    upload(report, panama.agent, LEDGER)
    findings = found(report, CODE)
    assert [(one.cell, str(one.amount)) for one in findings] == [
        ("[balance.csv]B2", "-40.00"),
        ("[balance.csv]B3", "0.01"),
        ("", "70.00"),
    ]
    assert all(text in str(findings[1].message) for text in ("553", "1,500.00", "1,499.99", "0.01"))
    assert lines_at(api(panama.agent), report, findings[1].lines)[0] == 2


def test_own_codes_are_mapped_as_in_the_ledger_though_that_came_later(panama, work):
    report, _units = opened(panama)
    send(report, panama, "account,amount\n6101,30\n6102,5\n553.9,8")
    sent = upload(
        report, panama.agent, "date,account,amount\n2025-01-10,6101,30\n2025-01-10,6102,4\n2025-01-11,553.9,1"
    )
    read_again(sent, panama.agent, Options(values={"account": {"6101": "553", "6102": "555", "553.9": "none"}}))
    work()
    assert [(one.cell, one.amount) for one in found(report, CODE)] == [("[balance.csv]B3", -1)]


def test_it_is_filed_frozen_shown_to_staff_and_computed_again(panama, web):
    report, units = opened(panama)
    upload(report, panama.agent, LEDGER)
    sent = send(report, panama, DIFFERS)
    certify(report, panama, units)
    browser = web(panama.analyst)
    page = browser.get(reverse("audits:figures", args=[report.pk])).text
    assert ("1,499.99" in page, "no incluye el balance" in page) == (True, False)
    assert browser.get(sent.document.get_absolute_url()).status_code == 200
    verdict = verdict_of(report.case, panama.analyst)
    recomputed = {one.name: one.recomputed for _place, one in verdict.comparisons}["trial_balance"]
    assert (verdict.breaks, recomputed["550.1"], recomputed["555"]) == ([], [0, 40], [70, None])
    with pytest.raises(IntegrityError, match="frozen"), transaction.atomic():
        latest(report).backing.save()


def test_staff_see_that_a_report_has_none(panama, web, api):
    report, units = opened(panama)
    upload(report, panama.agent, "date,account,amount\n2025-03-10,555,70")
    certify(report, panama, units)
    pages = [reverse(name, args=[report.pk]) for name in ("audits:figures", "audits:desk")]
    for page in (*pages, reverse("casework:act", args=[report.pk, "propose_approval"])):
        assert "no incluye el balance de comprobación" in web(panama.analyst).get(page).text
    assert api(panama.analyst).get(f"/api/v1/annual-reports/{report.pk}/versions/").json()[0]["trial_balance"] is None


def test_it_is_sent_and_removed_on_the_page_and_through_the_api(panama, web, api, work):
    report, _units = opened(panama)
    upload(report, panama.agent, LEDGER)
    browser, client, draft = web(panama.agent), api(panama.agent), f"/api/v1/annual-reports/{report.pk}/draft/"
    browser.post(
        reverse("declarations:draft_upload", args=[report.pk]),
        {"file": a_file("b.csv", DIFFERS), "part": "trial_balance"},
    )
    work()
    assert (
        "Mayor frente al balance de comprobación" in browser.get(reverse("declarations:draft", args=[report.pk])).text
    )
    browser.post(reverse("declarations:draft", args=[report.pk]), {"remove_trial_balance": ""})
    assert found(report, CODE) == []
    client.post(f"{draft}files/", {"file": a_file("b.csv", DIFFERS), "part": "trial_balance"}, format="multipart")
    work()
    assert len(found(report, CODE)) == 3
    assert client.delete(f"{draft}trial-balance/").status_code == 204
    assert (found(report, CODE), client.get(draft).json()["trial_balance"]) == ([], None)


def test_the_ledger_itself_is_no_trial_balance(panama, api):
    report, _units = opened(panama)
    upload(report, panama.agent, content := "date,account,amount\n2025-03-10,555,70")
    send(report, panama, content)
    assert found(report, "trial_balance_is_ledger")
    assert (
        api(panama.agent).get(f"/api/v1/annual-reports/{report.pk}/draft/").json()["trial_balance"]["agrees"] is False
    )
