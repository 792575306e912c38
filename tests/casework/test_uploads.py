import io

import openpyxl
import pytest

from casework.audience import AGENT_ONLY, SHARED
from casework.models import RememberedOptions, Upload
from casework.services.documents import store_document
from casework.services.jobs import run_next_job
from casework.services.uploads import IMPORTERS, Importer
from declarations.services.annual.opening import open_report
from figures.messages import Message
from tests.markets import make_unit
from tests.sheets.ledgers import LEDGER

AMBIGUOUS = "Fecha;Cuenta;Monto\n03/04/2025;553;3.000\n"
OWN_NAMES = "Fecha;Cuenta;Categoría;Neto\n2025-03-28;553;Gasto <b>común</b>;10,50\n"
FAULTY = "Fecha,Cuenta,Monto\n2025-03-28,553,diez\n2025-02-30,553,5\n2025-03-28,553,\n2025-03-29,553,7\n"


@pytest.fixture
def taken():
    """The tables that the importer took."""
    return []


@pytest.fixture
def send(panama, work, taken, monkeypatch):
    def run(
        text,
        person=panama.agent,
        replaces=False,
        audience=AGENT_ONLY,
        name="ledgers",
        memory="",
        is_read=True,
        case=None,
    ):
        ledgers = Importer(name, lambda intake, year: taken.append(intake.read(LEDGER).columns), replaces, memory)
        monkeypatch.setitem(IMPORTERS, name, ledgers)
        label = Message.verbatim("Mayor")
        document = store_document(
            "mayor.csv", text.encode(), label, person.organisation, actor=person, audience=audience, case=case
        )
        upload = ledgers.start(document, "/next/", year=2025)
        if is_read:
            work()
        upload.refresh_from_db()
        return upload

    return run


def submit(client, upload, **answers):
    """Post the page's form as a browser would, with every field that it shows."""
    form = client.get(upload.get_absolute_url()).context["form"]
    fields = (*form.question_fields(), *form.code_fields(), *form.other_fields())
    shown = {field.name: field.value() or "" for field in fields}
    return client.post(upload.get_absolute_url(), shown | answers)


def test_the_page_shows_how_the_file_was_read(send, web, panama, cases):
    upload = send((cases / "ledger-as-saved.csv").read_text("cp1252"))
    page = web(panama.agent).get(upload.get_absolute_url()).text
    for text in (
        "Punto y coma",
        "coma decimal",
        "día primero",
        "12.500,50 → <strong>12500.50",
        "Subtotal cuenta 550.1",
    ):
        assert text in page
    assert 'href="/next/"' in page


@pytest.mark.parametrize("content", ["Fecha,Cuenta,Monto\n2025-03-28,553,5\n", FAULTY])
def test_a_page_still_reloads_if_its_job_ends_while_it_is_being_made(send, web, panama, work, monkeypatch, content):
    address, client = send(content, is_read=False).get_absolute_url(), web(panama.agent)
    if content == FAULTY:
        run_next_job("default")  # This leaves the marking of its cells.
    with monkeypatch.context() as meanwhile:
        meanwhile.setattr("casework.services.uploads.may_answer", lambda *_: work())
        assert 'hx-trigger="every' in client.get(address).text
    assert 'hx-trigger="every' not in client.get(address).text


def test_an_ambiguous_file_waits_for_the_answers(send, web, panama, work, taken):
    upload = send(AMBIGUOUS)
    assert (upload.state, taken) == ("refused", [])
    submit(web(panama.agent), upload, decimal="comma", date_order="mdy")
    work()
    assert (taken[0]["amount"], taken[0]["date"][0].isoformat()) == ([3000], "2025-03-04")


def test_a_decimal_mark_is_suggested_next_time_but_never_assumed(send, web, api, panama, work):
    submit(web(panama.agent), send(AMBIGUOUS), decimal="comma", date_order="dmy")
    work()
    second = send(AMBIGUOUS)
    assert second.state == "refused"
    assert web(panama.agent).get(second.get_absolute_url()).context["form"]["decimal"].value() == "comma"
    api(panama.agent).post(f"/api/v1/uploads/{second.pk}/answers/", {"date_order": "dmy"})
    work()
    asked = api(panama.agent).get(f"/api/v1/uploads/{second.pk}/").json()["questions"]
    assert [question["name"] for question in asked] == ["decimal"]


def test_names_are_remembered_for_the_organisation_until_it_forgets_them(send, web, panama, work, taken):
    client, upload = web(panama.agent), send(OWN_NAMES)
    assert "<b>común" not in client.get(upload.get_absolute_url()).text
    submit(client, upload, **{"columns.amount": "Neto", "values.category:Gasto <b>común</b>": "unplanned"})
    work()
    assert (taken[0]["amount"], taken[0]["category"]) == ([10.5], ["unplanned"])
    assert send(OWN_NAMES).state == "read"
    assert send(OWN_NAMES, name="quarters").state == "refused"
    assert send(OWN_NAMES, name="quarters", memory="ledgers").state == "read"
    assert send(OWN_NAMES, panama.analyst).state == "refused"
    assert "Neto → <strong>Monto" in client.get(upload.get_absolute_url()).text
    client.post(f"/uploads/{upload.pk}/forget/")
    assert send(OWN_NAMES).state == "refused"


def test_own_account_codes_are_mapped_remembered_and_unmapped(send, web, api, panama, work, taken):
    text = "Fecha,Cuenta,Monto\n2025-03-28,6100 Repuestos,10\n2025-03-29,6200,5\n2025-03-30,555,1\n"
    client, upload = web(panama.agent), send(text, replaces=True)
    assert [field.label for field in client.get(upload.get_absolute_url()).context["form"].code_fields()] == [
        "6100 Repuestos",
        "6200",
    ]
    submit(client, upload, **{"values.account:6100": "553"})
    work()
    later = send(text.replace("6100 Repuestos", "6100.0"), replaces=True)
    assert "6100 → <strong>553 · Mantenimiento" in client.get(later.get_absolute_url()).text
    address = f"/api/v1/uploads/{later.pk}/answers/"
    assert api(panama.agent).post(address, {"values": {"account:6200": "999"}}).status_code == 400
    later = api(panama.agent).post(address, {"values": {"account:6200": "555"}}).json()
    work()
    submit(client, Upload.objects.get(pk=later["id"]), **{"values.account:6100": ""})
    work()
    send(text, replaces=True)
    assert [" ".join(table["account"]) for table in taken] == [
        "6100 6200 555",
        "553 6200 555",
        "553 6200 555",
        "553 555 555",
        "6100 555 555",
        "6100 555 555",
    ]


def test_all_faults_are_listed_and_marked_in_a_workbook_and_the_original_is_kept(send, web, panama):
    client, upload = web(panama.agent), send(FAULTY)
    page = client.get(upload.get_absolute_url())
    assert [problem.cell for problem in page.context["page"]] == ["C2", "A3", "C4"]
    assert upload.marked.get_absolute_url() in page.text
    sheet = openpyxl.load_workbook(io.BytesIO(client.get(upload.marked.get_absolute_url()).content)).active
    assert [cell.coordinate for row in sheet for cell in row if cell.comment] == ["C2", "A3", "C4"]
    assert sheet["C2"].comment.text == "«diez» no es un número."
    assert client.get(upload.document.get_absolute_url()).content == FAULTY.encode()


def test_the_api_asks_and_takes_answers(send, api, panama, work, taken):
    client, upload = api(panama.agent), send(OWN_NAMES)
    address = f"/api/v1/uploads/{upload.pk}/"
    asked = {question["name"]: question["choices"] for question in client.get(address).json()["questions"]}
    assert asked["columns.amount"] == {"Neto": "Neto"}
    assert client.post(address + "answers/", {}).status_code == 400
    assert client.post(address + "answers/", {"columns": {"amount": "Otro"}}).status_code == 400
    answers = {"columns": {"amount": "Neto"}, "values": {"category:Gasto <b>común</b>": "variable"}}
    response = client.post(address + "answers/", answers)
    assert (response.status_code, response["Location"]) == (202, address)
    assert client.post(address + "answers/", answers).status_code == 409
    work()
    body = client.get(address).json()
    assert (body["state"], body["readings"][0]["columns"][3]["label"], len(taken)) == ("read", "Monto", 1)
    assert client.post(address + "forget/").status_code == 204
    assert not RememberedOptions.objects.exists()


def test_reading_a_good_file_again_leaves_its_first_reading_on_record(send, web, panama, work, taken):
    first = send("Fecha,Cuenta,Monto,Glosa\n2025-03-28,553,10,Aceite\n", replaces=True)
    submit(web(panama.agent), first, **{"columns.description": "Glosa"})
    work()
    assert [table["description"] for table in taken] == [[""], ["Aceite"]]
    assert [len(upload.readings[0]["columns"]) for upload in Upload.objects.order_by("pk")] == [3, 4]


def test_an_old_refused_file_cannot_overwrite_its_replacement(send, api, panama):
    old = send(AMBIGUOUS, replaces=True)
    send("Fecha,Cuenta,Monto\n2025-03-28,553,10\n", replaces=True)
    assert api(panama.agent).post(f"/api/v1/uploads/{old.pk}/answers/", {"decimal": "comma"}).status_code == 409


def test_only_the_sender_answers_and_a_draft_is_private(send, web, api, panama):
    private, shared = send(FAULTY), send(FAULTY, audience=SHARED)
    staff = web(panama.analyst)
    assert staff.get(private.get_absolute_url()).status_code == 404
    assert staff.get(shared.get_absolute_url()).status_code == 200
    assert staff.get(shared.marked.get_absolute_url()).status_code == 404
    assert api(panama.analyst).post(f"/api/v1/uploads/{shared.pk}/answers/", {"decimal": "comma"}).status_code == 403
    submit(staff, shared, decimal="comma")
    shared.refresh_from_db()
    assert shared.options == {}
    assert "mayor.csv" not in staff.get("/uploads/").text
    assert "mayor.csv" in web(panama.agent).get("/uploads/").text


DRAFTS = "Fecha,Cuenta,Estado,Monto\n2025-03-28,553,Publicado,10\n2025-03-29,553,Borrador,700\n"
EUROS = "Fecha,Cuenta,Moneda,Monto\n2025-03-28,553,EUR,10\n"


def latest():
    return Upload.objects.latest("pk")


def test_a_doubt_is_shown_with_its_money_and_its_answer_holds_for_that_layout_alone(send, web, panama, work, taken):
    client, upload = web(panama.agent), send(DRAFTS, replaces=True)
    page = client.get(upload.get_absolute_url())
    (field,) = page.context["form"].question_fields()
    assert (field.label, field.value()) == ("C3: La columna «Estado» dice «Borrador». Líneas: 1, por 700.00.", None)
    assert [row.amount for row in page.context["reconciliations"][0].rows] == [710, -700, 10]
    submit(client, upload, **{"answers.Estado:Borrador": "count"})
    work()
    assert not latest().questions()
    assert send(DRAFTS.replace("700", "5"), replaces=True).options == {"answers": {"Estado:Borrador": "count"}}
    send(DRAFTS.replace("Monto", "Amount"), replaces=True)
    send(DRAFTS, panama.analyst, replaces=True)
    assert [sum(table["amount"]) for table in taken] == [10, 710, 15, 10, 10]


def test_answering_one_doubt_through_the_api_confirms_no_other(send, api, panama, work):
    upload = send(DRAFTS + "2025-03-30,553,Anulado,9\n", replaces=True)
    answers = {"answers": {"Estado:Borrador": "leave_out"}}
    again = api(panama.agent).post(f"/api/v1/uploads/{upload.pk}/answers/", answers).json()
    work()
    address = f"/api/v1/uploads/{again['id']}/"
    assert [one["name"] for one in api(panama.agent).get(address).json()["questions"]] == ["answers.Estado:Anulado"]
    (reconciled,) = api(panama.agent).get(address + "reconciliation/").json()
    assert [row["amount"] for row in reconciled["rows"]] == ["719.00", "-700.00", "-9.00", "10.00"]


def test_a_rate_is_typed_on_the_page_or_sent_in_the_answer_and_is_not_remembered(send, web, api, panama, work, taken):
    client, upload = web(panama.agent), send(EUROS)
    assert "Indique el tipo de cambio." in submit(client, upload, **{"answers.currency:EUR": "rate"}).text
    submit(client, upload, **{"answers.currency:EUR": "rate", "rate.answers.currency:EUR": "1.5"})
    work()
    second = send(EUROS)
    assert second.state == "refused"
    api(panama.agent).post(f"/api/v1/uploads/{second.pk}/answers/", {"answers": {"currency:EUR": "rate:2"}})
    work()
    assert [table["amount"] for table in taken] == [[15], [20]]


def test_a_file_that_cannot_be_read_twice_waits_on_a_page_for_its_doubts(send, web, panama, work, taken, monkeypatch):
    with monkeypatch.context() as on_a_page:
        on_a_page.setattr("casework.services.uploads.is_on_a_page", lambda: True)
        upload = send(DRAFTS)
    assert (upload.state, taken) == ("refused", [])
    submit(web(panama.agent), upload, **{"answers.Estado:Borrador": "leave_out"})
    work()
    assert (latest().state, taken[0]["amount"]) == ("read", [10])


def test_own_codes_are_on_one_page_by_their_money(send, web, panama, work, taken):
    text = "Fecha,Cuenta,Monto\n2025-03-28,6100,10\n2025-03-29,6200,500\n2025-03-30,6300,-70\n2025-03-30,6100,1\n"
    client, upload = web(panama.agent), send(text, replaces=True)
    address = f"/uploads/{upload.pk}/accounts/"
    assert address in client.get(upload.get_absolute_url()).text
    rows = client.get(address).context["form"].rows()
    assert [(own["code"], own["amount"]) for own, _ in rows] == [
        ("6200", "500.00"),
        ("6300", "-70.00"),
        ("6100", "11.00"),
    ]
    client.post(address, {"values.account:6200": "553"})
    work()
    client.post(latest().get_absolute_url(), {"decimal": "point"})  # The other page leaves the map as it is.
    work()
    assert taken[-1]["account"] == ["6100", "553", "6300", "6100"]


@pytest.mark.parametrize(
    ("audience", "left"), [(SHARED, [("line_not_posted", "mayor.csv: C3", 700)]), (AGENT_ONLY, [])]
)
def test_a_file_sent_by_a_program_is_read_and_leaves_a_finding_unless_it_is_a_draft(send, panama, audience, left):
    make_unit(panama.agent.organisation)
    case = open_report(panama.agent.organisation, 2025, panama.agent).case
    assert send(DRAFTS, audience=audience, case=case).state == "read"
    assert list(case.findings.filter(version=None).values_list("code", "cell", "amount")) == left
