import csv
import io
import time
from datetime import date, datetime
from decimal import Decimal
from pathlib import Path

import openpyxl
import pytest
from playwright.sync_api import expect

from casework.services.sweeps import run_sweeps
from declarations.services.factors import record_efficient_cost
from figures.markets import Market
from tests.annual import at
from tests.browser.steps import (
    a_file,
    act,
    choose_from_menu,
    download,
    fill,
    pdf_of,
    press,
    send,
    serious_violations,
    submit,
)
from tests.markets import make_market, make_unit


def seed(**unit):
    people = make_market(Market.PANAMA)
    technology = make_unit(people.agent.organisation, **unit).technology
    cost = {"concept": "om_factor", "value": Decimal("5.4321"), "first_day": date(2020, 1, 1), "source": "Estudio"}
    record_efficient_cost(people.supervisor, technology=technology, **cost)
    return people


def open_draft(agent, year):
    choose_from_menu(agent, "Informes anuales")
    act(agent, "Abrir un informe", year=year)


def upload(agent, name, content):
    agent.get_by_label("Archivo").set_input_files(a_file(name, content))
    submit(agent, "Cargar y verificar")
    press(agent, "Continuar")


def declare_and_certify(agent, factor):
    press(agent, "Declarar los factores")
    agent.get_by_label("Factor declarado").fill(factor)
    submit(agent)
    press(agent, "Agregar los documentos")
    agent.locator("[name=audit_firm]").select_option(index=1)
    agent.get_by_label("Tipo de opinión").select_option("unqualified")
    for name in ("opinion_file", "fuel_audit_file"):
        agent.locator(f"[name={name}]").set_input_files(a_file(f"{name}.pdf"))
    submit(agent)
    assert serious_violations(agent) == []
    press(agent, "Continuar para certificar")
    agent.get_by_label("Certifico").check()
    agent.get_by_role("button", name="Certificar y presentar").click()
    expect(agent.get_by_role("article")).to_contain_text(factor)
    assert serious_violations(agent) == []
    agent.get_by_role("button", name="Confirmar").dblclick()
    expect(agent.locator("#case-state")).to_have_text("En revisión")


def enter_case(page, year=2025):
    choose_from_menu(page, "Informes anuales")
    page.get_by_role("row", name=str(year)).get_by_role("link").first.click()


def order_audit(supervisor):
    press(supervisor, "Ordenar una auditoría")
    supervisor.get_by_label("Firma auditora").select_option(index=1)
    supervisor.get_by_label("Fundamento y alcance").fill("Persisten las inconsistencias.")
    submit(supervisor)


def file_results(auditor, factor):
    press(auditor, "Presentar los resultados de la auditoría")
    auditor.get_by_label("Factor auditado").fill(factor)
    auditor.get_by_label("Informe de auditoría").set_input_files(a_file("auditoria.pdf"))
    submit(auditor)


def form_with_generation(blank):
    workbook = openpyxl.load_workbook(io.BytesIO(blank))
    sheet = workbook["Generación"]
    header = next(cell for row in sheet.iter_rows() for cell in row if "MWh" in str(cell.value))
    for month in range(1, 13):
        sheet.cell(header.row + month, header.column, 2000)
    workbook.save(content := io.BytesIO())
    return content.getvalue()


def test_a_report_goes_from_its_upload_to_a_no_objection(stack, page_of, cases):
    people = stack.call(seed)
    agent, supervisor, auditor, regulator = map(
        page_of, (people.agent, people.supervisor, people.auditor, people.regulator)
    )
    open_draft(agent, 2025)
    upload(agent, "formulario.xlsx", form_with_generation(download(agent, "Descargar el formulario del CND")))
    upload(agent, "mayor.csv", (cases / "ledger-as-saved.csv").read_bytes())
    agent.get_by_role("button", name="7.2500").click()
    expect(agent.locator(".trace:popover-open")).to_contain_text("174,000.00")
    agent.keyboard.press("Escape")
    declare_and_certify(agent, "7.25")
    assert "7.2500" in pdf_of(agent, "Constancia de recepción")
    stack.call(run_sweeps)

    enter_case(supervisor)
    assert serious_violations(supervisor) == []
    order_audit(supervisor)
    enter_case(auditor)
    file_results(auditor, "6.50")

    supervisor.reload()
    act(supervisor, "Requerir información adicional", text="Expliquen la diferencia.")
    enter_case(agent)
    act(agent, "Aportar la información", text="Mantenemos lo declarado.")
    supervisor.reload()
    act(supervisor, "Elevar a la ASEP", text="No hubo acuerdo.")

    # (6.50 − 7.25) ÷ 7.25 = −10.34%.
    escalation = pdf_of(regulator, "Solicitud de No Objeción")
    assert all(figure in escalation for figure in ("7.2500", "6.5000", "10.34", "5.4321"))
    submit(regulator, "Acusar recibo")
    act(regulator, "Otorgar la No Objeción")

    assert "5.4321" in pdf_of(agent, "valor supletorio")
    choose_from_menu(agent, "Factores de O&M")
    press(agent, "Decisiones sobre factores de O&M")
    expect(agent.get_by_role("row", name="5.4321").first).to_contain_text("supletorio")


@pytest.fixture
def late_march_2023(installation):
    """The Wednesday before the first dispatch week of the factors of 2022."""
    shift = Market.PANAMA.local(datetime.fromisoformat("2023-03-29 09:00")).timestamp() - time.time()
    folder = Path(__file__).parent / "moved_clock"
    installation.environment |= {"PYTHONPATH": str(folder), "VEEDOR_TEST_CLOCK_SHIFT": str(shift)}


def seed_in_2023(**unit):
    with at("2023-01-02 09:00"):
        return seed(**unit)


def test_huntington_2022_goes_from_its_upload_to_the_published_week(outside_data, late_march_2023, stack, page_of):
    with (outside_data / "us/ferc1_plant_expenses.csv").open(encoding="utf-8") as file:
        [plant] = (row for row in csv.DictReader(file) if (row["plant"], row["year"]) == ("Huntington", "2022"))
    lines = [
        f"2022-12-31,{name[1:4]},{name[5:]},{amount}" for name, amount in plant.items() if name[1] == "5" and amount
    ]
    people = stack.call(seed_in_2023, technology="steam", capacity_mw=plant["capacity_mw"])
    agent, supervisor, auditor, regulator = map(
        page_of, (people.agent, people.supervisor, people.auditor, people.regulator)
    )
    open_draft(agent, 2022)
    upload(agent, "huntington.csv", "\n".join(["date,account,description,amount", *lines]).encode())

    # The filing gives only the year's energy, so it is spread over the months.
    month, remainder = divmod(Decimal(plant["net_generation_kwh"]) / 1000, 12)
    press(agent, "Escribir la generación")
    for number, box in enumerate(agent.get_by_label("(MWh)").all()):
        box.fill(str(month if number else month + remainder))
    submit(agent)
    expect(agent.get_by_role("button", name="3.7027")).to_be_visible()
    declare_and_certify(agent, "3.7027")
    receipt = pdf_of(agent, "Constancia de recepción")
    assert all(figure in receipt for figure in ("3.7027", "21,005,996.00", "5,673,115.00"))

    enter_case(supervisor, 2022)
    order_audit(supervisor)
    notice = pdf_of(regulator, "orden de auditoría")
    assert all(figure in notice for figure in ("3.7027", "21,005,996.00", "5,673,115.00"))
    enter_case(auditor, 2022)
    file_results(auditor, "3.7027")
    assert "1 de abril de 2023" in " ".join(pdf_of(agent, "Aceptación tras la auditoría").split())

    choose_from_menu(agent, "Declaraciones semanales")
    act(agent, "Declarar una semana")
    press(agent, "Completar los valores")
    expect(agent.locator("[name=om_factor]")).to_have_value("3.7027")
    fill(agent, fuel_price="2", associated_cost="0", heat_value="150000", om_factor="45", marginal_cost="110")
    send(agent, **{"points[0].mw": "900", "points[0].heat_rate": "9,000,000"})
    expect(agent.get_by_role("main")).to_contain_text("Entonces sería 4.5")
    assert serious_violations(agent) == []
    send(agent, insist="Incluye el mantenimiento mayor de este año.")
    act(agent, "Presentar la declaración")
    expect(agent.locator("#case-state")).to_have_text("Declaración presentada")
    supervisor.goto("/pa/costs/2023-04-01/publish/")
    supervisor.locator("[name=accept_gaps]").check()
    submit(supervisor)

    # 60 gallons at 2.00, and the approved factor in place of the 45 that was typed.
    agent.goto("/pa/costs/2023-04-01/")
    expect(agent.get_by_role("row", name="Valor declarado")).to_contain_text("123.70")
    agent.get_by_role("main").get_by_role("link", name="M1").first.click()
    press(agent, "El factor de O&M de la unidad en el tiempo")
    expect(agent.get_by_role("row", name="3.7027")).to_contain_text("CND-2023-")
    assert serious_violations(agent) == []
