import io

import openpyxl
from axe_playwright_python.sync_playwright import Axe
from django.utils import timezone
from playwright.sync_api import expect

from figures.markets import Market
from tests.browser.steps import send
from tests.efficiency.studies import FILES, HEAT_VALUE, TEXTS, readings
from tests.markets import make_market, make_unit
from tests.pdfs import pdf_text


def seed():
    people = make_market(Market.PANAMA)
    make_unit(people.agent.organisation, capacity_mw="20")
    return people


def attach(page, field, name="documento.pdf", content=b"contenido"):
    page.locator(f"[name={field}]").set_input_files({"name": name, "mimeType": "text/plain", "buffer": content})


def follow(page, name):
    page.get_by_role("link", name=name, exact=True).first.click()


def download(page, name):
    with page.expect_download() as started:
        follow(page, name)
    return started.value.path().read_bytes()


def assert_accessible(page):
    page.wait_for_load_state()
    violations = Axe().run(page).response["violations"]
    assert [each["id"] for each in violations if each["impact"] in ("serious", "critical")] == []


def filled_in(blank):
    """With the last fuel reading of the second point written too low."""
    book = openpyxl.load_workbook(io.BytesIO(blank))
    for row, reading in zip(book.active.iter_rows(min_row=5), readings(), strict=False):
        row[3].value, row[4].value = float(reading["fuel_meter"]), float(reading["energy_meter"])
    book.active["F5"], book.active["D14"] = HEAT_VALUE, 20_000
    book.save(saved := io.BytesIO())
    return saved.getvalue()


def file_protocol(agent):
    follow(agent, "Redactar el protocolo")
    for part in TEXTS:
        agent.locator(f"[name={part}]").fill(f"Texto {part}")
    for part in FILES:
        attach(agent, part)
    send(agent)
    expect(agent.locator(".checklist li")).to_have_count(3)
    for kind in ("energy_meter", "fuel_meter", "laboratory_credentials"):
        follow(agent, "Añadir un certificado")
        agent.locator(f"[value={kind}]").check()
        agent.get_by_label("Número de serie").fill("N-1")
        agent.get_by_label("Emitido por").fill("Metrología")
        agent.get_by_label("Vigente desde").fill("2020-01-01")
        agent.get_by_label("Vigente hasta").fill("2099-12-31")
        attach(agent, "document")
        send(agent)
    follow(agent, "Presentar el protocolo")
    send(agent)
    expect(agent.locator("#case-state")).to_have_text("Protocolo en revisión")


def send_results(agent):
    follow(agent, "Cargar las lecturas")
    attach(agent, "workbook", "lecturas.xlsx", filled_in(download(agent, "Descargar el libro de lecturas en blanco")))
    attach(agent, "laboratory_report")
    send(agent)
    follow(agent, "Continuar")
    expect(agent.get_by_role("button", name="Enviar los resultados al CND")).to_be_disabled()
    expect(agent.get_by_role("row").filter(has_text="minutos 45 a 60")).to_contain_text("D14")
    agent.locator("a[href$='interval=2-45']").click()
    agent.get_by_label("Motivo").fill("Lectura mal anotada")
    send(agent)
    follow(agent, "Registrar arranques y paradas")
    agent.get_by_label("Fila 1: Arranque o parada").select_option("start")
    for label, value in {"Duración": "15", "Combustible": "42.5", "Energía de auxiliares": "0.15"}.items():
        agent.get_by_label(f"Fila 1: {label}").fill(value)
    assert_accessible(agent)
    send(agent)
    follow(agent, "Enviar los resultados al CND")
    send(agent)
    expect(agent.locator("#case-state")).to_have_text("Resultados en revisión")


def test_from_protocol_to_accepted_curve(stack, page_of):
    people = stack.call(seed)
    agent, analyst = page_of(people.agent), page_of(people.analyst)
    agent.goto("/")
    follow(agent, "Pruebas de eficiencia")
    follow(agent, "Nueva prueba o curva")
    agent.get_by_label("Unidad o grupo").select_option(index=1)
    send(agent)
    file_protocol(agent)

    analyst.goto("/")
    analyst.get_by_role("link", name="PA-").click()
    follow(analyst, "Validar el protocolo")
    send(analyst)
    follow(analyst, "Programar la prueba")
    analyst.get_by_label("Primer día de la prueba").fill(Market.PANAMA.day_of(timezone.now()).isoformat())
    for consideration in analyst.locator("textarea").all():
        consideration.fill("Sin restricciones")
    send(analyst)
    expect(analyst.locator("#case-state")).to_have_text("Prueba programada")

    agent.reload()
    send_results(agent)

    follow(analyst, "Curva de consumo")
    expect(analyst.locator(".chart img")).to_have_count(3)
    expect(analyst.get_by_role("row").filter(has_text="Curva propuesta")).to_contain_text("10 + 8 P + 0.02 P²")
    assert_accessible(analyst)
    follow(analyst, "Aceptar la curva por el CND")
    send(analyst)
    expect(analyst.locator("#case-state")).to_have_text("Curva aceptada por el CND")

    agent.reload()
    follow(agent, "Aceptar la curva")
    send(agent)
    expect(agent.locator("#case-state")).to_have_text("Curva aceptada")
    report = pdf_text(download(agent, "Descargar el informe de la prueba (PDF)"))
    for expected in ("10 + 8 P + 0.02 P²", "Lectura mal anotada", "42.500"):
        assert expected in report
