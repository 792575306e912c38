from datetime import date
from decimal import Decimal

import pytest

from audits.selectors.review import current_version
from casework.selectors import cases_for, notices_for
from casework.services.acts import perform
from declarations.models import LedgerLine
from declarations.selectors.factors import factor_in_force
from declarations.selectors.unit_reviews import reviewed_lines, unit_reviews
from declarations.services.annual import drafts
from figures.markets import Market
from portal.errors import RefusedError
from tests.annual import LEDGER, approve, ask, at, complete_draft, declare, filed_report, upload
from tests.markets import make_unit


@pytest.fixture
def unit(panama):
    return make_unit(panama.agent.organisation)


def review_terms(report):
    terms = report.case.obligations.filter(code="review_annual_report").order_by("pk")
    return [(Market.PANAMA.day_of(term.due_at), term.state) for term in terms]


def decide(report, analyst, code, decision):
    found = current_version(report.case).findings.filter(code=code, state="open")
    perform(
        report.case, "decide_findings", analyst, {"findings": list(found), "decision": decision, "reason": "Visto."}
    )


def reclassify(report, analyst, document, category, account="553"):
    line = LedgerLine.objects.filter(document=document).latest("pk")
    perform(
        report.case,
        "reclassify",
        analyst,
        {"line": line, "account": account, "category": category, "reason": "Es un daño."},
    )


@pytest.mark.parametrize(
    ("year", "moment", "late", "review_due"),
    [
        (2025, "2026-01-30 23:59", False, date(2026, 3, 16)),
        (2025, "2026-01-31 00:00", True, date(2026, 3, 17)),
        (2027, "2028-01-30 12:00", False, date(2028, 3, 15)),
    ],
)
def test_filing_starts_the_45_days_and_a_late_one_is_marked(panama, year, moment, late, review_due):
    with at(moment):
        report = filed_report(panama, year=year)
    assert report.is_late is late
    assert report.case.findings.filter(code="late_filing").exists() is late
    assert report.case.obligations.get(code="file_annual_report").is_late is late
    assert review_terms(report) == [(review_due, "open")]
    assert ("fuera de plazo" in report.case.notices.get().body) is late


def test_a_double_click_files_once(panama, web):
    report = complete_draft(panama)
    browser, address = web(panama.agent), f"/cases/{report.pk}/acts/certify/"
    sent = {"certified": "on", "request_key": "abc", "revision": report.case.revision}
    assert [browser.post(address, sent).status_code for _click in range(2)] == [302, 302]
    assert (report.case.versions.count(), report.case.notices.count(), len(review_terms(report))) == (1, 1, 1)


def test_asking_meets_the_term_and_only_a_corrected_version_starts_another(panama, unit):
    report = filed_report(panama, [unit], LEDGER, "7.50")
    ask(report, "ask_clarification", panama.analyst)
    perform(report.case, "answer", panama.agent, {"text": "Está bien."})
    assert review_terms(report) == [(date(2026, 3, 6), "met")]
    ask(report, "ask_adjustment", panama.analyst)
    with at("2026-02-10 09:00"):
        declare(report, panama.agent, [unit], "7.25")
        perform(report.case, "certify", panama.agent)
    assert review_terms(report) == [(date(2026, 3, 6), "met"), (date(2026, 3, 27), "open")]
    assert set(report.case.obligations.filter(code="answer_annual_report").values_list("state", flat=True)) == {"met"}
    report.refresh_from_db()
    assert not report.is_late


def test_a_correction_does_not_erase_a_term_that_the_cnd_has_already_missed(panama):
    report = filed_report(panama)
    with at("2026-03-10 09:00"):
        drafts.begin_draft(report, panama.agent)
        perform(report.case, "certify", panama.agent)
        approve(report, panama)
    assert [term.is_late for term in report.case.obligations.filter(code="review_annual_report")] == [True, False]


def test_approval_puts_the_declared_factor_in_force_from_april(panama, unit):
    report = filed_report(panama, [unit], LEDGER)
    approve(report, panama)
    days = [date(2026, 4, 3), date(2026, 4, 4), date(2027, 4, 2), date(2027, 4, 3)]
    assert [getattr(factor_in_force(unit, day), "value", None) for day in days] == [None, 7.25, 7.25, None]
    assert factor_in_force(unit, days[1]).basis == "declared"
    assert "Del 4 de abril de 2026 al 2 de abril de 2027" in report.case.notices.get(kind="approval").body
    assert not report.case.obligations.filter(state="open").exists()


def test_whoever_proposes_an_approval_cannot_give_it(panama):
    report = filed_report(panama)
    perform(report.case, "propose_approval", panama.supervisor)
    with pytest.raises(RefusedError, match="otro supervisor"):
        perform(report.case, "approve", panama.supervisor)
    perform(report.case, "approve", panama.second_supervisor)
    assert report.case.state == "approved"


def test_a_factor_that_differs_is_approved_only_if_its_finding_is_waived(panama):
    report = filed_report(panama, ledger=LEDGER, declared="7.50")
    with pytest.raises(RefusedError, match="Sin decidir: 1"):
        approve(report, panama)
    decide(report, panama.analyst, "factor_differs", "confirmed")
    with pytest.raises(RefusedError, match="no es el recalculado"):
        approve(report, panama)
    report.case.findings.update(state="open")
    decide(report, panama.analyst, "factor_differs", "waived")
    approve(report, panama)
    assert report.case.om_factors.get().value == Decimal("7.50")


def test_missing_generation_once_confirmed_bars_the_approval(panama, unit):
    report = complete_draft(panama, [unit])
    drafts.set_generation(report, panama.agent, {unit.pk: dict.fromkeys(range(1, 11), Decimal(2400))})
    perform(report.case, "certify", panama.agent)
    decide(report, panama.analyst, "generation_incomplete", "confirmed")
    with pytest.raises(RefusedError, match="sin sustento"):
        approve(report, panama)


def test_reclassifying_changes_the_recomputed_factor_and_leaves_the_filed_line(panama):
    report = filed_report(panama, ledger=LEDGER)
    reclassify(report, panama.analyst, "F-1005", "corrective_main")
    (review,) = unit_reviews(current_version(report.case))
    assert (review.filed.calculation.eligible, review.reviewed.calculation.eligible) == (174_000, 166_000)
    line = reviewed_lines([review]).get(document="F-1005")
    assert (line.category, line.reviewed_category, line.reviewed_treatment) == (
        "unplanned",
        "corrective_main",
        "category_excluded",
    )
    assert report.case.findings.get(code="factor_differs").amount == 8000
    ask(report, "ask_adjustment", panama.analyst)
    letter = report.case.notices.get(kind="adjustment").body
    assert all(text in letter for text in ("166,000.00", "6.9167", "Cambio de inyectores", "Es un daño."))


def test_a_reclassification_can_be_undone(panama):
    report = filed_report(panama, ledger=LEDGER)
    reclassify(report, panama.analyst, "F-1005", "unplanned", account="554")
    with pytest.raises(RefusedError, match="ya tiene"):
        reclassify(report, panama.analyst, "F-1005", "unplanned", account="554")
    reclassify(report, panama.analyst, "F-1005", "unplanned")
    approve(report, panama)
    assert report.case.reclassifications.count() == 2


def test_a_new_version_with_the_same_file_keeps_the_reclassification(panama, unit):
    report = filed_report(panama, [unit], LEDGER)
    reclassify(report, panama.analyst, "F-1005", "corrective_main")
    drafts.begin_draft(report, panama.agent)
    perform(report.case, "certify", panama.agent)
    with pytest.raises(RefusedError):
        approve(report, panama)
    declare(report, panama.agent, [unit], "6.9167")
    perform(report.case, "certify", panama.agent)
    approve(report, panama)
    assert report.case.om_factors.get().value == Decimal("6.9167")


def test_accounts_outside_the_system_go_to_asep_before_any_approval(panama):
    report = filed_report(panama, ledger=LEDGER + "2025-05-05,M1,6105-20,,Vigilancia,F-9,Proveedor F,321.00\n")
    decide(report, panama.analyst, "account_unknown", "confirmed")
    with pytest.raises(RefusedError, match="ASEP"):
        approve(report, panama)
    assert not cases_for(panama.regulator).exists()
    perform(report.case, "report_accounts", panama.analyst)
    notice = notices_for(panama.regulator).get()
    assert all(text in notice.body for text in ("6105-20", "321.00"))
    assert notice.article.startswith("MCV.1.3")
    with pytest.raises(RefusedError):
        perform(report.case, "report_accounts", panama.analyst)
    approve(report, panama)


def test_a_decision_carries_over_to_the_same_finding_of_a_new_version(panama):
    unknown = "2025-05-05,M1,6105,,Vigilancia,F-9,Proveedor F,321.00\n2025-05-06,M1,6106,,Aseo,F-10,Proveedor F,5.00\n"
    report = filed_report(panama, ledger=LEDGER + unknown * 2)
    decide(report, panama.analyst, "account_unknown", "waived")
    # The first code's lines have only moved down. The second has one more.
    upload(report, panama.agent, LEDGER + "2025-05-07,M1,6106,,Aseo,F-11,Proveedor F,7.00\n" + unknown * 2)
    perform(report.case, "certify", panama.agent)
    found = current_version(report.case).findings.filter(code="account_unknown")
    assert [(finding.amount, finding.state) for finding in found] == [(642, "waived"), (17, "open")]
