"""Several files that make one ledger."""

import io
from decimal import Decimal

import openpyxl
from django.urls import reverse

from audits.search import invoices
from audits.selectors.desk import Desk
from casework.services.acts import perform
from casework.services.uploads import read_again
from declarations.models import LedgerLine
from declarations.selectors.annual_content import ledgers_of
from declarations.selectors.unit_reviews import unit_reviews
from declarations.services.annual import drafts
from sheets import Options
from tests.annual import a_file, ask, upload
from tests.audits.books import certify, eligible, found, latest, lines_at, on_files, opened
from tests.dossiers import verdict_of

HEADER = "date,account,document,amount\n"


def month(number, *more):
    """Two lines in account 555, for 110 times the month's number."""
    rows = [f"2025-{number:02}-05,555,E-{number}1,{number * 100}", f"2025-{number:02}-25,555,E-{number}2,{number * 10}"]
    return HEADER + "\n".join([*rows, *more])


def add(report, people, content, name):
    return upload(report, people.agent, content, name, mode="add")


def names(report):
    return [file.name for file in ledgers_of(latest(report))]


def test_twelve_files_make_a_year_that_its_dossier_computes_again(panama, api):
    report, units = opened(panama)
    for number in range(1, 13):
        add(report, panama, month(number, f"2025-{number:02}-10,6101,,1"), f"{number}.csv")
    [finding] = on_files(report)
    assert (eligible(report), finding.code, finding.cell, finding.amount) == (
        {"M1": 8580},
        "account_unknown",
        "[1.csv]B4",
        12,
    )
    cells = [line["cell"] for line in lines_at(api(panama.agent), report, finding.lines)[1]]
    assert cells == [f"[{number}.csv]D4" for number in range(1, 13)]
    certify(report, panama, units)
    verdict = verdict_of(report.case, panama.analyst)
    assert verdict.breaks == []
    assert {one.name: one.recomputed for _place, one in verdict.comparisons}["M1 eligible"] == 8580
    assert len(latest(report).content["documents"]) == 14


def test_the_api_replaces_unless_told_to_add_and_can_remove_a_file(panama, api, work):
    report, _units = opened(panama)
    client, draft = api(panama.agent), f"/api/v1/annual-reports/{report.pk}/draft/"
    for number, more in ((1, {}), (2, {}), (3, {"mode": "add"})):
        sent = client.post(f"{draft}files/", {"file": a_file("mayor.csv", month(number)), **more}, format="multipart")
        assert sent.status_code == 202
        work()
    files = client.get(draft).json()["files"]
    assert [(one["name"], one["lines"], one["amount"]) for one in files] == [
        ("mayor.csv", 2, "220.00"),
        ("mayor (2).csv", 2, "330.00"),
    ]
    assert api(panama.rival).delete(f"{draft}files/{files[0]['id']}/").status_code == 404
    assert client.delete(f"{draft}files/{files[0]['id']}/").status_code == 204
    assert (eligible(report), LedgerLine.objects.count()) == ({"M1": 330}, 2)
    assert [line["cell"] for line in lines_at(client, report, {})[1]] == ["D2", "D3"]


def test_the_page_asks_whether_to_add_once_there_is_a_ledger(panama, web, work):
    report, _units = opened(panama)
    browser, draft, files = (
        web(panama.agent),
        *(reverse(f"declarations:{name}", args=[report.pk]) for name in ("draft", "draft_upload")),
    )
    assert "Añadirlo a los archivos del mayor" not in browser.get(draft).text
    browser.post(files, {"file": a_file("enero.csv", month(1))})
    work()
    assert all("Añadirlo a los archivos del mayor" in browser.get(page).text for page in (draft, files))
    browser.post(files, {"file": a_file("febrero.csv", month(2)), "mode": "add"})
    work()
    assert eligible(report) == {"M1": 330}
    browser.post(draft, {"remove_ledger": ledgers_of(latest(report))[1].pk})
    assert (eligible(report), names(report)) == ({"M1": 110}, ["enero.csv"])


def test_the_same_file_again_is_one_finding_until_it_is_removed(panama):
    report, _units = opened(panama)
    add(report, panama, month(1, "2025-01-07,547,,9"), "enero.csv")
    add(report, panama, month(1, "2025-01-07,547,,9"), "copia.csv")
    [finding] = found(report, "file_repeated", "lines_repeated", "dates_overlap", "duplicate_document")
    assert (finding.code, finding.severity, finding.cell, finding.amount) == (
        "file_repeated",
        "error",
        "[copia.csv]A2",
        110,
    )
    assert all(text in str(finding.message) for text in ("«enero.csv»", "119.00"))
    drafts.remove_ledger(report, panama.agent, ledgers_of(latest(report))[1].pk)
    assert [one.code for one in on_files(report)] == ["account_not_eligible"]


def test_lines_in_two_files_are_one_finding_that_opens_the_copies(panama, api):
    report, _units = opened(panama)
    add(report, panama, month(1), "enero.csv")
    add(report, panama, month(2, *month(1).splitlines()[1:]), "acumulado.csv")
    [finding] = on_files(report)
    assert (finding.code, finding.amount) == ("lines_repeated", 110)
    cells = [line["cell"] for line in lines_at(api(panama.agent), report, finding.lines)[1]]
    assert cells == ["[acumulado.csv]D4", "[acumulado.csv]D5"]


def test_dates_overlap_unless_the_files_divide_the_accounts(panama):
    report, _units = opened(panama)
    add(report, panama, month(1), "enero.csv")
    add(report, panama, HEADER + "2025-01-10,553,,40\n2025-01-20,553,,2", "repuestos.csv")
    assert on_files(report) == []
    add(report, panama, month(2, "2025-01-15,555,,7"), "febrero.csv")
    assert [(one.code, one.cell, one.amount) for one in on_files(report)] == [("dates_overlap", "[febrero.csv]A4", 7)]


def test_one_late_entry_does_not_make_a_month_overlap_the_year(panama):
    report, _units = opened(panama)
    january = [f"2025-01-{1 + n % 28:02},555,,{n + 1}" for n in range(60)]
    add(report, panama, HEADER + "\n".join([*january, "2025-12-30,555,,3"]), "enero.csv")
    add(report, panama, month(6), "junio.csv")
    assert on_files(report) == []


def test_an_invoice_in_two_files_names_the_other_file(panama):
    report, units = opened(panama)
    add(report, panama, month(1), "enero.csv")
    add(report, panama, month(2, "2025-02-09,555,E11,100"), "febrero.csv")
    certify(report, panama, units)
    [finding] = found(report, "duplicate_document")
    assert (finding.cell, "[enero.csv]D2" in str(finding.message)) == ("[febrero.csv]C4", True)
    assert [line.cell for line in Desk(latest(report)).lines(finding)] == ["[febrero.csv]D4"]


def test_an_account_is_mapped_once_for_all_the_files(panama, work):
    report, _units = opened(panama)
    first = upload(report, panama.agent, month(1, "2025-01-10,6101,,1"), "1.csv")
    for number in (2, 3):
        add(report, panama, month(number, f"2025-{number:02}-10,6101,,{number}"), f"{number}.csv")
    read_again(first, panama.agent, Options(values={"account": {"6101": "553"}}))
    work()
    assert (eligible(report), names(report)) == ({"M1": 666}, ["1.csv", "2.csv", "3.csv"])
    assert [one.code for one in on_files(report)] == ["code_mapped"]


def test_a_removed_file_that_is_read_again_does_not_wipe_the_others(panama, work):
    report, _units = opened(panama)
    first = upload(report, panama.agent, month(1), "1.csv")
    add(report, panama, month(2), "2.csv")
    drafts.remove_ledger(report, panama.agent, ledgers_of(latest(report))[0].pk)
    again = read_again(first, panama.agent, Options(date_order="dmy"))
    work()
    again.refresh_from_db()
    assert (again.state, names(report)) == ("refused", ["2.csv"])


def test_a_file_that_is_read_late_spares_those_added_after_it(panama, work):
    report, _units = opened(panama)
    first = upload(report, panama.agent, "date,account,amount\n01/02/2025,555,7", "1.csv")
    assert first.state == "refused"
    add(report, panama, month(3), "3.csv")
    read_again(first, panama.agent, Options(date_order="dmy"))
    work()
    assert (eligible(report), names(report)) == ({"M1": 337}, ["1.csv", "3.csv"])


def test_a_correction_adds_a_file_and_keeps_what_was_reclassified(panama, api, web):
    report, units = opened(panama)
    upload(report, panama.agent, month(1), "enero.csv")
    certify(report, panama, units)
    change = {"line": LedgerLine.objects.get(amount=10), "account": "", "category": "start_stop", "reason": "Arranque."}
    perform(report.case, "reclassify", panama.analyst, change | {"account": "555"})
    ask(report, "ask_adjustment", panama.analyst)
    add(report, panama, month(2), "febrero.csv")
    certify(report, panama, units)
    [review] = unit_reviews(latest(report))
    assert (review.filed.calculation.eligible, review.reviewed.calculation.eligible) == (330, 320)
    assert review.reclassifications[0].line.cell == "[enero.csv]D3"
    changes = api(panama.analyst).get(f"/api/v1/annual-reports/{report.pk}/changes/").json()["lines"]
    assert [(one["kind"], one["cell"]) for one in changes] == [
        ("added", "[febrero.csv]D2"),
        ("added", "[febrero.csv]D3"),
    ]
    assert lines_at(api(panama.analyst), report, {"version": 1})[0] == 2
    assert verdict_of(report.case, panama.analyst).breaks == []
    [hit] = invoices(panama.analyst, "E-21", 5)
    assert [line.amount for line in web(panama.analyst).get(hit.url).context["page"]] == [200]


def test_a_month_that_no_file_has_is_pointed_out(panama):
    report, units = opened(panama)
    for number in (1, 2, 4):
        add(report, panama, month(number), f"{number}.csv")
    drafts.set_generation(
        report, panama.agent, {units[0].pk: {1: Decimal(5), 2: Decimal(5), 3: Decimal(5), 5: Decimal(0)}}
    )
    [finding] = found(report, "months_missing")
    assert "of March, though" in finding.message.render("en")


def test_a_row_is_found_by_the_number_that_its_spreadsheet_shows(panama, api):
    report, _units = opened(panama)
    for number in (1, 2):
        add(report, panama, month(number), f"{number}.csv")
    assert [line["cell"] for line in lines_at(api(panama.agent), report, {"row": 3})[1]] == ["[1.csv]D3", "[2.csv]D3"]


def test_an_answer_remembered_for_another_sheet_does_not_alter_the_dossiers_ledger(panama, work):
    def workbook(**sheets):
        book, content = openpyxl.Workbook(), io.BytesIO()
        for name, rows in sheets.items():
            sheet = book.create_sheet(name)
            for row in rows:
                sheet.append(row)
            sheet.row_dimensions[3].hidden = True
        book.save(content)
        return content.getvalue()

    report, units = opened(panama)
    generation = [("mes", "mwh"), ("2025-01", 10), ("2025-02", 20), ("2025-03", 30)]
    sent = upload(report, panama.agent, workbook(Generacion=generation), "generacion.xlsx")
    read_again(sent, panama.agent, Options(answers={"hidden_rows": "leave_out"}))
    work()
    lines = [("fecha", "cuenta", "monto"), *((f"2025-01-1{n}", "555", 10**n) for n in range(3))]
    upload(report, panama.agent, workbook(Mayor=lines, Generacion=generation), "todo.xlsx")
    certify(report, panama, units)
    calculation = latest(report).unit_reports.get().calculation
    assert (calculation.eligible, calculation.mwh, verdict_of(report.case, panama.analyst).breaks) == (111, 40, [])
