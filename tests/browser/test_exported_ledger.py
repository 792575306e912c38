from playwright.sync_api import expect

from tests.browser.steps import a_file, press, serious_violations, submit
from tests.browser.test_annual_report import open_draft, seed

LEDGER = """Generadora de Ejemplo, S.A.
Libro mayor 2025

Fecha,Asiento,Concepto,Centro,Estado,Moneda,Debe,Haber
Cuenta: 6101 Repuestos,,,,,,,
01/01/2025,,Saldo anterior,,,,64200.00,
14/02/2025,A-1,Juego de anillos,Taller,Publicado,USD,8420.00,
18/03/2025,A-2,Cotización de turbo,Taller,Borrador,USD,22000.00,
23/06/2025,A-3,Inyectores,Taller,Publicado,EUR,1000.00,
24/06/2025,A-4,Devolución,Almacén,Publicado,USD,,120.00
Cuenta: 6900 Publicidad,,,,,,,
30/07/2025,A-5,Anuncios,Oficina,Publicado,USD,700.00,
Cuenta: 555 Energía,,,,,,,
30/09/2025,A-6,Energía de auxiliares,Taller,Publicado,USD,960.25,
"""


def test_an_accountant_answers_for_an_exported_ledger_without_going_back_to_excel(stack, page_of):
    agent = page_of(stack.call(seed).agent)
    open_draft(agent, 2025)
    agent.get_by_label("Archivo").first.set_input_files(a_file("mayor.csv", LEDGER.encode()))
    submit(agent, "Cargar y verificar")
    agent.get_by_label("Convertirlas a un tipo de cambio").check()
    agent.get_by_label("Dólares por una unidad").fill("1.10")
    submit(agent)
    expect(agent.get_by_label("Dejar fuera estas líneas (así se leyó)")).to_be_visible()
    assert serious_violations(agent) == []
    press(agent, "Asignar las cuentas")
    agent.get_by_label("6101 Repuestos").select_option("553")
    agent.get_by_label("no son gastos de O&M").check()
    assert serious_violations(agent) == []
    submit(agent)
    # 8,420 + 1,000 × 1.10 − 120 + 960.25
    expect(agent.locator("tr.total").last).to_contain_text("10,360.25")
    expect(agent.get_by_role("row", name="No es un gasto de O&M").first).to_contain_text("-700.00")
