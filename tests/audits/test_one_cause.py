"""One cause is one finding, decided once, that opens to its lines."""

from dataclasses import replace
from decimal import Decimal

import pytest
from django.urls import reverse

from audits.selectors.desk import Desk
from casework.columns import lines_address
from casework.services import uploads
from casework.services.acts import perform
from casework.services.findings import store_findings
from declarations.models import Backing, Ledger
from declarations.services.annual import drafts
from figures.findings import Finding, Severity
from figures.messages import Message
from sheets import Part
from tests.annual import ask, complete_draft, upload
from tests.audits.books import certify, found, latest, lines_at, on_files, opened

HEADER = "date,unit,account,description,document,amount\n"
SIZES = {"6101": 200, "6102": 100, "7300": 45}
UNMAPPED = [f"2025-03-01,M{1 + n % 2},{code},,,10" for code, size in SIZES.items() for n in range(size)]
COUNTED = ["2025-04-01,M1,555,,,100", "2025-04-01,M2,555,,,200"]


def ledger(*rows):
    return HEADER + "\n".join(rows)


def test_345_lines_in_three_accounts_are_three_findings_that_open_to_them(panama, api, web):
    report, units = opened(panama, "M1", "M2")
    upload(report, panama.agent, ledger(*COUNTED, *UNMAPPED))
    certify(report, panama, units)
    findings = found(report, "account_unknown")
    assert [(one.cell, one.amount) for one in findings] == [("C4", 2000), ("C204", 1000), ("C304", 450)]
    given = api(panama.analyst).get("/api/v1/findings/", {"case": report.pk, "code": "account_unknown"}).json()
    assert sorted(lines_at(api(panama.analyst), report, one["lines"])[0] for one in given["results"]) == [45, 100, 200]
    browser = web(panama.analyst)
    for finding, size in zip(findings, SIZES.values(), strict=True):
        assert browser.get(lines_address(report.case, finding)).context["page"].paginator.count == size
        assert len(browser.get(reverse("audits:finding", args=[report.pk, finding.pk])).context["lines"].rows) == size


def test_a_cause_is_decided_once_even_if_its_lines_move(panama):
    report, units = opened(panama, "M1", "M2")
    upload(report, panama.agent, ledger(*COUNTED, *UNMAPPED))
    certify(report, panama, units)
    waived = {"findings": found(report, "account_unknown")[:2], "decision": "waived", "reason": "Son de planilla."}
    perform(report.case, "decide_findings", panama.analyst, waived)
    ask(report, "ask_adjustment", panama.analyst)
    upload(report, panama.agent, ledger(*UNMAPPED[1:], *COUNTED))
    certify(report, panama, units)
    assert [one.state for one in found(report, "account_unknown")] == ["open", "waived", "open"]


def test_a_ledger_of_the_wrong_year_is_one_finding(panama, api):
    rows = [f"2024-{month:02}-01,M1,{code},Rotura,F-1,10" for month in range(1, 13) for code in ("553", "553", "6101")]
    report = complete_draft(panama, ledger=ledger(*rows))
    upload(report, panama.agent, "account,amount\n553,240", part="trial_balance")
    [finding] = found(report)
    assert (finding.code, finding.severity, finding.amount) == ("outside_year", "error", 360)
    assert lines_at(api(panama.agent), report, finding.lines)[0] == 36


def test_generation_of_the_wrong_year_is_one_finding(panama):
    report, _units = opened(panama)
    upload(report, panama.agent, "month,mwh\n" + "\n".join(f"2024-{month:02},10" for month in range(1, 13)))
    [finding] = on_files(report)
    assert (finding.code, finding.cell, "120.00 MWh" in str(finding.message)) == ("outside_year", "A2", True)


def test_the_smallest_of_very_many_codes_open_to_their_own_lines_alone(panama, api):
    report, _units = opened(panama)
    upload(report, panama.agent, ledger(*(f"2025-03-01,M1,{6000 + n},,,{n}" for n in range(1, 104))))
    count, lines = lines_at(api(panama.agent), report, on_files(report)[-1].lines)
    assert (len(on_files(report)), count, [line["code"] for line in lines]) == (101, 3, ["6001", "6002", "6003"])


def test_lines_with_one_doubtful_text_are_one_finding_and_each_is_doubted_once(panama, api):
    report, units = opened(panama)
    rows = [f"2025-{month:02}-05,M1,550.1,Diésel para arranques,,{month}" for month in range(1, 13)]
    repeated = [
        "2025-06-01,M1,550.1,Diésel para arranques,F-77,100",
        "2025-06-09,M1,550.1,Diésel para arranques,F77,100",
    ]
    upload(report, panama.agent, ledger("2025-01-01,M1,555,Energía,,5000", *rows, *repeated))
    certify(report, panama, units)
    [finding] = found(report, "looks_start_stop")
    assert (finding.amount, lines_at(api(panama.analyst), report, finding.lines)[0]) == (278, 14)
    assert len(found(report, "duplicate_document")) == 1
    assert [(unit.lines, unit.amount) for unit in Desk(latest(report)).lines_in_doubt] == [(14, 278)]


def test_a_block_that_was_pasted_twice_is_one_finding(panama, api):
    report, _units = opened(panama)
    block = [f"2025-03-{day:02},M1,555,Energía,F-{day},{day}" for day in range(1, 21)]
    upload(report, panama.agent, ledger(*block, *block))
    [finding] = on_files(report)
    assert (finding.code, finding.cell, finding.amount) == ("duplicate_document", "E22", 210)
    assert [line["row"] for line in lines_at(api(panama.agent), report, finding.lines)[1]] == list(range(22, 42))


def test_a_finding_on_one_line_opens_it_alone_though_another_file_has_that_row(panama, api):
    report, units = opened(panama, "M1", "M2")
    upload(report, panama.agent, ledger("2025-03-01,M1,550.1,Diésel para arranques,,7"))
    upload(report, panama.agent, ledger("2025-03-01,M2,555,Energía,,9"))
    [line] = lines_at(api(panama.agent), report, on_files(report)[0].lines)[1]
    assert (line["unit"], line["row"], line["cell"]) == (units[0].pk, 2, "F2")


def test_no_agent_opens_a_rivals_lines_by_its_finding(panama, api):
    report, _units = opened(panama)
    upload(report, panama.agent, ledger(*["2025-03-01,M1,550.1,Diésel para arranques,,7"] * 2))
    rivals = complete_draft(panama, agent=panama.rival)
    assert lines_at(api(panama.rival), rivals, on_files(report)[0].lines)[0] == 0


@pytest.fixture
def read_as(monkeypatch):
    """Alters each table as the reader gives it."""

    def alter(change):
        read = uploads.read_table
        monkeypatch.setattr(uploads, "read_table", lambda *arguments: change(read(*arguments)))

    return alter


def test_lines_of_a_later_part_are_named_by_their_own_cells(panama, api, read_as):
    later = Part(1000, "Feb", {"document": 1, "amount": 2})
    read_as(lambda table: replace(table, sheet="Ene", numbers=[2, 3, 1002], later_parts=[later]))
    report, units = opened(panama)
    rows = ["2025-01-05,M1,555,Energía,F-1,5", "2025-01-09,M1,555,Energía,F-81,70", "2025-02-09,M1,555,Energía,F81,70"]
    upload(report, panama.agent, ledger(*rows))
    certify(report, panama, units)
    [finding] = found(report, "duplicate_document")
    assert (finding.cell, "Ene!F3" in str(finding.message)) == ("Feb!B2", True)
    assert [line.cell for line in Desk(latest(report)).lines(finding)] == ["Feb!C2"]
    assert Desk(latest(report)).lines_in_doubt[0].amount == 70


def test_the_reviewer_sees_the_readers_warnings_and_each_answer_once(panama, read_as):
    def note(code, severity, lines):
        message = Message("Drafts are left out. Lines: {lines}.", lines=lines)
        return (Finding(code, severity, "", message, "G1", amount=Decimal(lines)),)

    read_as(
        lambda it: replace(
            it, findings=note("warned", Severity.WARNING, 1), answers=note("told", Severity.INFO, len(it))
        )
    )
    report, units = opened(panama)
    upload(report, panama.agent, ledger("2025-01-05,M1,555,,,5"), "enero.csv")
    upload(report, panama.agent, ledger("2025-02-05,M1,555,,,6", "2025-02-06,M1,555,,,7"), "febrero.csv", mode="add")
    certify(report, panama, units)
    assert [(one.code, one.cell, one.amount) for one in found(report, "warned", "told")] == [
        ("warned", "[enero.csv]G1", 1),
        ("warned", "[febrero.csv]G1", 1),
        ("told", "[enero.csv]G1", 3),
    ]
    assert not Desk(latest(report)).lines(found(report, "warned")[0]).exists()


def test_a_draft_of_the_first_release_has_its_lines_findings_grouped(panama):
    report, _units = opened(panama, "M1", "M2")
    upload(report, panama.agent, ledger(*UNMAPPED))
    singly = Finding("account_unknown", Severity.ERROR, "", Message.verbatim("A line"), "C2", "M1", Decimal(10))
    Ledger.objects.update(reader=None, owners={}, findings=[singly.to_stored()] * 345)
    Backing.objects.update(line_findings=None)
    drafts.begin_draft(report, panama.agent)
    assert [one.amount for one in on_files(report)] == [2000, 1000, 450]


def test_findings_that_the_first_release_gave_line_by_line_open_and_their_decision_carries_over(panama):
    report, units = opened(panama)
    content = ledger(COUNTED[0], "2025-03-01,M1,6101,,,10", "2025-03-02,M1,6101,,,20")
    upload(report, panama.agent, content)
    certify(report, panama, units)
    latest(report).findings.all().delete()
    message = Message("Account {code} is not in the uniform system of accounts, and is left out.", code="6101")
    singly = [
        Finding("account_unknown", Severity.ERROR, "", message, cell, "M1", Decimal(amount))
        for cell, amount in (("C3", 10), ("C4", 20))
    ]
    stored = store_findings(report.case, singly, latest(report))
    assert [[line.amount for line in Desk(latest(report)).lines(one)] for one in stored] == [[10], [20]]
    perform(report.case, "decide_findings", panama.analyst, {"findings": stored, "decision": "waived", "reason": "Sí."})
    ask(report, "ask_adjustment", panama.analyst)
    upload(report, panama.agent, content)
    certify(report, panama, units)
    assert [(one.amount, one.state) for one in found(report, "account_unknown")] == [(30, "waived")]


def test_an_account_that_was_waived_is_not_reported_to_asep(panama):
    report, units = opened(panama, "M1", "M2")
    upload(report, panama.agent, ledger(*COUNTED, *UNMAPPED))
    certify(report, panama, units)
    waived = {"findings": found(report, "account_unknown")[:1], "decision": "waived", "reason": "Es de planilla."}
    perform(report.case, "decide_findings", panama.analyst, waived)
    event = perform(report.case, "report_accounts", panama.analyst)
    assert [account["code"] for account in event.data["accounts"]] == ["6102", "7300"]
