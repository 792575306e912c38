"""The pages and the API: who brings what, what is shown first, and who may read it afterwards."""

from datetime import date
from io import BytesIO

import openpyxl
import pytest
from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext

from benchmarks.invented_market import invented_market, workbook_of
from casework import triggers
from casework.models import Import, Mail, Origin
from casework.selectors import addresses_of
from casework.services.integrity import inspect_record
from declarations.models import ImportedMovement, OmFactor
from efficiency.models import HoursReport
from registry.models import Invitation, Organisation, Unit, User
from registry.services.invitations import accept
from takeover.models import MarketFile
from tests.annual import a_file
from tests.office.steps import words
from tests.takeover.books import M1, bring, governs, market, person, publish, registry, unit


@pytest.fixture
def send(web, work):
    """`send(person, sheets)` uploads on the page, and gives the file's address once it is checked."""

    def upload(sender, sheets, name="mercado.xlsx"):
        content = sheets if isinstance(sheets, str) else workbook_of(sheets)
        address = web(sender).post("/pa/import/", {"file": a_file(name, content)})["Location"]
        assert "<progress" in web(sender).get(address).text
        work()
        return address

    return upload


def confirm(browser, address, work, **typed):
    answer = browser.post(address, {"digest": browser.get(address).context["form"].initial["digest"], **typed})
    work()
    return answer


def test_the_administrator_brings_the_people_and_a_supervisor_the_figures(administrator, web, send, work):
    assert 'href="/pa/import/"' in web(administrator).get("/").text
    address = send(administrator, market())
    shown = words(web(administrator).get(address))
    assert "Nada cuenta hasta que usted confirme. Nuevos: 10." in shown
    assert (
        "Un supervisor importa estas hojas, enviando el mismo archivo: Combustibles, Unidades, Factores, Curvas"
        in shown
    )
    assert not Organisation.objects.exists()
    confirm(web(administrator), address, work)
    assert (Organisation.objects.count(), Unit.objects.count(), Mail.objects.count()) == (5, 0, 0)

    supervisor = web(person("supervisor"))
    assert 'href="/pa/readiness/"' in supervisor.get("/").text
    sheets = market()
    sheets["people"].append({"email": "otro@mercado.example", "name": "Otro", "role": "administrator"})
    address = send(person("supervisor"), sheets)
    assert "Solo un administrador importa estas hojas: Organizaciones, Personas." in words(supervisor.get(address))
    assert web(administrator).get(address).status_code == 404
    for _press in range(2):
        confirm(supervisor, address, work)
    assert (governs("M1"), User.objects.count(), Import.objects.count()) == ((7.25, "decided"), 6, 2)
    original = Import.objects.first().document.get_absolute_url()
    assert [web(it).get(original).status_code for it in (person("analyst"), person("agent"), administrator)] == [
        200,
        404,
        404,
    ]


def test_an_implausible_value_needs_a_reason_on_the_page_and_leaves_a_finding_through_the_api(web, api, send, work):
    bring(registry())
    supervisor, slip = person("supervisor"), M1 | {"year": 2025, "factor": 72.5, "reference": "N-26"}
    address = send(supervisor, {"factors": [slip]})
    assert "7.25" in words(web(supervisor).get(address))
    assert confirm(web(supervisor), address, work).status_code == 200
    assert not OmFactor.objects.exists()
    confirm(web(supervisor), address, work, reason="Así dice la nota.")
    assert (governs("M1")[0], Import.objects.first().reason) == (72.5, "Así dice la nota.")

    body = {"file": a_file("factores.xlsx", workbook_of({"factors": [slip | {"factor": 75.2}]}))}
    address = api(supervisor).post("/api/v1/market-imports/", body, format="multipart")["Location"]
    assert api(supervisor).post(f"{address}confirm/").status_code == 409
    work()
    shown = api(supervisor).get(address).json()
    assert (shown["state"], shown["updated"], governs("M1")[0]) == ("shown", {"factors": 1}, 72.5)
    assert api(supervisor).post(f"{address}confirm/").status_code == 202
    work()
    done = api(supervisor).get(address).json()
    assert (done["state"], done["findings"][0]["code"], governs("M1")[0]) == ("imported", "implausible_value", 75.2)


def test_a_file_that_would_no_longer_do_what_was_shown_is_shown_again(web, send, work):
    bring(registry())
    factor, supervisor = M1 | {"year": 2025, "factor": 7.25, "reference": "N-26"}, person("supervisor")
    address = send(supervisor, {"factors": [factor]})
    bring({"factors": [factor | {"factor": 7}]})
    confirm(web(supervisor), address, work)
    assert governs("M1")[0] == 7
    assert "7 → 7.25" in words(web(supervisor).get(address))
    confirm(web(supervisor), address, work)
    assert governs("M1")[0] == 7.25


def test_a_refused_file_comes_back_marked_and_its_questions_can_be_answered(administrator, web, send, work):
    browser = web(administrator)
    address = send(administrator, "name,short_name,kind\nFicticia,FIC,térmica\n", "datos.csv")
    assert "C2 «térmica» no es un valor conocido" in words(browser.get(address))
    assert browser.post(address, {}).status_code == 200
    upload = MarketFile.objects.get().upload
    browser.post(upload.get_absolute_url(), {"values.kind:térmica": "agent"})
    work()
    confirm(browser, address, work)
    assert MarketFile.objects.get().state == "imported"
    send(administrator, "name,short_name,kind\nOtra,,agent\n", "datos.csv")
    assert browser.get(MarketFile.objects.first().upload.marked.get_absolute_url()).status_code == 200


def test_people_get_no_mail_and_no_way_in_until_the_administrator_invites_them(administrator, api):
    second = {"email": "Agent@mercado.example", "name": "Agent", "role": "agent", "organisation": "SUR"}
    bring(registry(people=[*market()["people"], second]))
    agent = person("agent")
    Client().post("/accounts/password/reset/", {"email": agent.email})
    assert (addresses_of(agent.organisation), Mail.objects.count(), agent.has_usable_password()) == ([], 0, False)
    answer = api(administrator).post("/api/v1/invitations/imported/", {"people": [agent.pk]})
    assert (answer.status_code, [mail.addresses for mail in Mail.objects.all()]) == (201, [[agent.email]])
    assert accept(Invitation.objects.get(), "una frase larga y poco común") == agent
    assert addresses_of(unit("M1").plant.organisation) == addresses_of(unit("R1").plant.organisation) == [agent.email]
    assert len(api(administrator).post("/api/v1/invitations/imported/").json()) == 4


def test_an_imported_administrator_who_has_not_joined_is_not_the_other_one(administrator, api):
    bring({"people": [{"email": "otra@veedor.example", "name": "Otra", "role": "administrator", "organisation": ""}]})
    assert api(administrator).post(f"/api/v1/people/{administrator.pk}/remove/").status_code == 409


def test_an_agent_reads_the_source_of_its_own_values_and_nothing_of_a_rivals(web, api):
    bring(market())
    agent, m1 = web(person("agent")), unit("M1")
    curve = api(person("agent")).get("/api/v1/efficiency/curves/").json()["results"][0]["id"]
    pages = ["/pa/imported-values/", "/pa/om-factors/", "/pa/governing-factors/", m1.get_absolute_url()]
    pages += [f"/pa/efficiency/{page}" for page in ("curves/", f"curves/{curve}/", f"units/{m1.pk}/", "hours/")]
    for page in pages:
        text = words(agent.get(page))
        assert ("Traído de antes de Veedor" in text or "Importado: C-25" in text, "5.43" in text, "Sur" in text) == (
            True,
            False,
            False,
        ), page
    assert web(person("rival")).get(f"/pa/efficiency/curves/{curve}/").status_code == 404
    assert "Abrir el inventario: Central Norte · Búnker" in words(agent.get("/pa/fuel/"))


def test_readiness_lists_what_each_unit_lacks_and_its_link_supplies_it(web, api):
    bring(registry())
    supervisor = person("supervisor")

    def lacks():
        state = api(supervisor).get("/api/v1/readiness/").json()
        return state["is_ready"], [[it["code"] for it in one] for one in (state["market"], state["units"][0]["lacks"])]

    everything = ["factors", "curves", "starts", "starts", "fuel_methods", "stocks", "associated_costs", "declaration"]
    assert lacks() == (False, [["marginal_costs"], everything])
    assert 'href="/pa/import/?sheet=factors"' in web(supervisor).get("/pa/readiness/").text
    book = openpyxl.load_workbook(BytesIO(web(supervisor).get("/pa/import/workbook/?sheet=factors").content))
    for row in book.active.iter_rows(min_row=4):
        row[4].value, row[5].value = 7, "N-26"
    book.save(filled := BytesIO())
    bring(filled.getvalue(), supervisor)
    assert (governs("R1"), lacks()[1][1]) == ((7, "decided"), everything[1:])
    bring(market())
    assert lacks() == (False, [[], ["declaration"]])
    publish()
    assert lacks() == (True, [[], []])
    assert "Aún no se ha publicado" not in words(web(supervisor).get("/"))


def test_the_readiness_pages_queries_do_not_grow_with_the_units(web):
    counts = []
    for units in (5, 20):
        sheets = invented_market(units, date(2026, 6, 10), years=3)
        bring(sheets)
        browser = web(User.objects.get(role="supervisor"))
        with CaptureQueriesContext(connection) as queries:
            assert f"0 de {units}" in words(browser.get("/pa/readiness/"))
        counts.append(len(queries))
    assert counts[0] == counts[1]


@pytest.mark.parametrize(
    "tamper",
    [
        lambda: OmFactor.objects.filter(year=2024).update(value="1"),
        lambda: HoursReport.objects.update(hours="1"),
        lambda: ImportedMovement.objects.first().delete(),
        lambda: Origin.objects.filter(sheet="cims").update(reference="Otra"),
        lambda: Import.objects.update(actor_name="Otro"),
    ],
)
def test_verify_record_finds_an_imported_value_that_was_altered(tamper):
    bring(market())
    intact = inspect_record({})
    assert (intact.imports, intact.files, intact.breaks) == (1, 1, [])
    connection.check_constraints()
    triggers.lift()
    tamper()
    assert [it.case for it in inspect_record(intact.seal).breaks] == ["IMP-0001"]


def test_an_installation_of_another_market_is_not_led_to_panamas_workbook(web, administrator, colombia):
    assert "/pa/" not in web(administrator).get("/").text
