"""Generation, fuel and load points as other systems export them."""

from decimal import Decimal

import pytest

from declarations.formats.balances import of_another_year
from declarations.formats.fuel import MOVEMENTS, movements_layout, read_movements
from declarations.formats.generation import generation_layout, read_generation
from declarations.formats.trial_balance import TRIAL_BALANCE
from declarations.formats.weekly import VALUES
from declarations.rules.fuel import Method, value_movements
from declarations.rules.fuel_price import summarise
from efficiency.formats.points import POINTS
from figures.units import FuelUnit
from sheets import Options, ReadError, Source, has_table
from tests.commands import command_json, run_command
from tests.sheets.ledgers import read


def warnings(findings):
    return [(one.code, one.cell) for one in findings if one.severity != "info"]


@pytest.mark.parametrize(
    ("content", "warned"),
    [
        ("Mes,Generación,Unidad\nEnero,1000,kWh\nFebrero,2000,KWH\nTotal,3000,kWh\n", []),
        ("Month,Energy,UOM\n2025-01,1000,kWh\n2025-02,2,MWh\n", []),
        ("Valores en kilovatios-hora\nMes,Energía\nEnero,1000\nFebrero,2000\n", []),
        ("Planta de 50 MW y motores de 800 kW\nMes,MWh\nEnero,1\nFebrero,2\n", []),
        ("Generación (kWh)\nUnidad,Jan-25,Feb-25,Total\nM1,1000,2000,3000\n", []),
        ("Mes,Generación (miles de kWh)\nEnero,1\nFebrero,2\n", []),
        ("Mes,Bruta kWh,Neta kWh\nEnero,1100,1000\nFebrero,2100,2000\n", []),
        ("Mes,MWh,Medida\nEnero,1000,kWh\nFebrero,2000,kWh\n", [("unit_converted", "C2")]),
        ("Mes,Tipo,MWh\nEnero,Bruta,5\nEnero,Neta,1\nFebrero,Neta,2\n", [("mixed_subjects", "B2")]),
        ("Mes,Escenario,MWh\nEnero,Real,1\nEnero,Presupuesto,9\nFebrero,Real,2\n", [("second_book", "B3")]),
        ("Concepto,Enero,Febrero\nMWh,1,2\nHoras de operación,700,600\n", [("mixed_subjects", "A3")]),
        ("Unidad,Enero,Febrero,Total\nM1,1,2,4\n", [("total_mismatch", "D2")]),
    ],
)
def test_one_megawatt_hour_in_january_and_two_in_february(content, warned):
    generation = read_generation(read(content, generation_layout(2025)), 2025, lambda _unit: "")
    assert (generation.monthly[""], warnings(generation.findings)) == ({1: 1, 2: 2}, warned)


def test_a_summary_with_the_months_across_is_not_taken_for_generation():
    source = Source("gastos.csv", b"Concepto,Enero,Febrero\nRepuestos,1,2\n")
    assert not has_table(source, generation_layout(2025), Options())


def issued(content, layout=MOVEMENTS, unit=None, **options):
    file = read_movements(read(content, layout, **options), unit)
    return summarise(value_movements(file.movements, Method.FIFO, file.unit)).issued_cost, warnings(file.findings)


def stock(quantity, price, cost="75.60"):
    header = f"Fecha,Tipo,{quantity},{price},Poder calorífico\n"
    return f"{header}2025-07-01,Saldo inicial,8400,{cost},150000\n2025-07-18,Consumo,2100,,\n"


@pytest.mark.parametrize(
    "content",
    [
        stock("Cantidad (gal)", "Precio (USD/bbl)"),
        stock("Galones", "Precio por barril"),
        stock("Cantidad (Gls)", "Precio (B/. x Bl)"),
        "Cantidades en galones; precios por barril\n" + stock("Cantidad", "Precio"),
        stock("Cantidad", "Precio (B/./gal)", "1.80"),
        stock("Cantidad (gal)", "Precio (USD/MMBtu)", "12"),  # 0.15 MMBtu a gallon.
        "Fecha,Tipo,Cantidad,Medida,Precio,Por\n2025-07-01,Compra,8400,gal,75.60,USD/bbl\n2025-07-18,Consumo,-2100,gal,,\n",
    ],
)
def test_2100_gallons_at_1_80(content):
    assert issued(content) == (3780, [])


def test_quantities_with_no_unit_beside_prices_by_the_barrel_are_asked_about():
    content = stock("Cantidad", "Precio (USD/bbl)")
    assert issued(content) == issued(content, unit=FuelUnit.GALLON) == (3780, [("unit_assumed", "C2")])
    assert issued(content, answers={"unit:quantity": "gal"}) == (3780, [])


@pytest.mark.parametrize("price", ["Precio (USD/t)", "Precio (EUR/gal)", "Precio (centavos/gal)", "Precio (¢/gal)"])
def test_a_price_that_cannot_be_restated_is_refused(price):
    with pytest.raises(ReadError):
        issued(stock("Cantidad (gal)", price))


TWO_FUELS = """Fecha,Producto,Tipo,Cantidad,Precio
2025-07-01,Bunker C,Compra,900,2
2025-07-02,Diésel,Compra,200,3
2025-07-18,Diésel,Consumo,150,
2025-07-19,Diésel,Consumo,10,
2025-07-20,Búnker,Consumo,7,
"""


def test_one_fuel_is_read_of_two():
    assert issued(TWO_FUELS) == (480, [("mixed_subjects", "B2")])
    assert issued(TWO_FUELS, movements_layout("Búnker")) == (14, [("mixed_subjects", "B3")])
    assert issued(TWO_FUELS, movements_layout("Búnker"), answers={"only:Producto": "Diésel"})[0] == 14
    assert issued(TWO_FUELS, answers={"only:Producto": "Bunker C"})[0] == 14


def test_a_file_of_another_fuel_is_a_warning():
    content = "".join(line for line in TWO_FUELS.splitlines(keepends=True) if "nker" not in line)
    assert issued(content, movements_layout("Búnker"))[1] == [("other_subject", "B2")]


@pytest.mark.parametrize(
    "content",
    [
        """Date,Reference,Qty In,Qty Out,On Hand,Unit Cost
2025-07-01,Opening stock,3000,0,3000,2.20
2025-07-14,PO-1,2000,0,5000,2.50
2025-07-23,WO-3,0,3600,1400,2.32
""",
        """Fecha,Detalle,Entradas,,,Salidas,,,Saldo,,
,,Cantidad,C. Unit,Total,Cantidad,C. Unit,Total,Cantidad,C. Unit,Total
01/07/2025,Saldo inicial,,,,,,,3000,2.20,6600
14/07/2025,Compra,2000,2.50,5000,,,,5000,2.32,11600
23/07/2025,Consumo,,,,3600,2.32,8352,1400,2.32,3248
,Totales,2000,,5000,3600,,8352,,,
""",
    ],
)
def test_a_stock_card(content):
    assert issued(content) == (3000 * Decimal("2.20") + 600 * Decimal("2.50"), [])
    assert [code for code, _cell in issued(content.replace("1400", "1300"))[1]] == ["balance_mismatch"]


@pytest.mark.parametrize(("header", "loads"), [("Unidad", [4, 6]), ("Gen", [4, 6, 9, 13])])
def test_the_points_of_two_units_are_a_warning(header, loads):
    table = read(f"{header},MW,Consumo de calor\nG1,4,38\nG1,6,54\nG2,9,80\nG2,13,111\n", POINTS)
    assert (table.columns["mw"], warnings(table.findings)) == (loads, [("mixed_subjects", "A4")])


@pytest.mark.parametrize(("unit", "warned"), [("gal", [("unit_not_converted", "C1")]), ("bbl", [])])
def test_a_header_that_names_another_unit_than_its_row_is_a_warning(unit, warned):
    content = f"line,fuel_unit,fuel_price (USD/bbl),heat_value\nM1,{unit},75.6,150000\n"
    assert warnings(read(content, VALUES).findings) == warned


def test_a_plants_row_is_not_added_to_its_units():
    rows = "".join(f"{month},G1,4\n{month},G2,{month}\n{month},Planta,{4 + month}\n" for month in (1, 2, 3))
    table = read("Mes,Unidad,MWh\n" + rows, generation_layout(2025))
    assert (sum(table.columns["mwh"]), warnings(table.findings)) == (18, [("summary_row", "B4")])


def test_fuels_and_units_under_headings_are_told_apart():
    lots = "Producto: Búnker,,,\n2025-07-01,Compra,900,2\nProducto: Diésel,,,\n2025-07-02,Compra,200,3\n"
    assert issued(f"Fecha,Tipo,Cantidad,Precio\n{lots}2025-07-18,Consumo,150,\n") == (450, [("mixed_subjects", "A3")])
    assert read("MW,Heat input\nUnit 1,\n4,38\n6,54\nUnit 2,\n9,80\n", POINTS).columns["mw"] == [4, 6]


def test_a_price_may_be_of_a_hundred_units_or_of_the_whole_lot():
    content = "Date,Type,Quantity,Price,Price unit\n2025-07-01,Opening,8400,180,100\n2025-07-18,Issue,2100,,\n"
    assert issued(content) == (3780, [("price_basis", "E2")])
    content, columns = stock("Cantidad", "Costo", "15120"), {"Costo": "unit_price"}
    with pytest.raises(ReadError):
        issued(content, columns=columns)
    assert issued(content, columns=columns, answers={"price_basis": "divide"})[0] == 3780


def test_fuel_that_went_back_to_its_supplier_is_a_doubt():
    rows = "2025-07-01,Compra,300,,2\n2025-07-23,Consumo,,100,\n2025-07-24,Devolución,,50,\n"
    content = "Fecha,Concepto,Entradas,Salidas,Costo unitario\n" + rows
    assert issued(content) == (300, [("not_burnt", "B4")])
    assert issued(content, answers={"not_burnt": "leave_out"})[0] == 200


MOVED = "Cuenta,Saldo anterior,Debe,Haber,Saldo final\n553,100,20,5,115\n"


@pytest.mark.parametrize(
    ("content", "amount", "warned"),
    [
        (MOVED, 15, [("balance_basis", "E2")]),
        ("Del 01/12/2025 al 31/12/2025\n" + MOVED, 115, []),
        ("Account,Debit,Credit,YTD Debit,YTD Credit\n553,20,5,130,15\n", 115, []),
        (",Debit,Credit\n553 Maintenance,115,\n", 115, []),
    ],
)
def test_the_years_figure_in_a_trial_balance(content, amount, warned):
    table = read(content, TRIAL_BALANCE)
    assert (table.columns["amount"], warnings(table.findings)) == ([amount], warned)


@pytest.mark.parametrize(
    ("title", "count"), [("Al 31 de diciembre de 2024", 1), ("2025 y 2024", 0), ("Impreso en 2026", 0)]
)
def test_a_trial_balance_of_an_earlier_year_is_a_warning(title, count):
    assert len(of_another_year(read(f"{title}\nCuenta,Saldo\n553,1\n", TRIAL_BALANCE), 2025)) == count


def test_the_command_takes_a_column_of_the_generation_and_prints_the_flag_of_a_doubt(tmp_path):
    ledger, generation = tmp_path / "mayor.csv", tmp_path / "generacion.csv"
    ledger.write_text("Fecha,Cuenta,Estado,Monto\n2025-03-28,553,Publicado,10\n2025-03-29,553,Borrador,700\n")
    generation.write_text("Mes,Entregado\nEnero,5\n")
    flags = ("om_factor", ledger, "--technology", "engine", "--year", 2025, "--generation", generation)
    flags += ("--column", "mwh=Entregado")
    assert '--answer "Estado:Borrador=count|leave_out"' in run_command(*flags).stdout
    assert Decimal(command_json(*flags, "--answer", "Estado:Borrador=count")["factor"]) == 142


@pytest.mark.parametrize(
    ("header", "first", "second", "code"),
    [("Item No.", 100234, 100871, "mixed_subjects"), ("Status", "Reversed", "Posted", "line_cancelled")],
)
def test_a_lot_of_another_item_or_one_that_was_reversed_prices_nothing(header, first, second, code):
    rows = f"2025-05-01,{first},Receipt,50,2\n2025-05-02,{second},Receipt,50,3\n2025-05-15,{second},Issue,10,\n"
    assert issued(f"Date,{header},Type,Quantity,Price\n{rows}") == (30, [(code, "B2")])


def test_a_cards_balance_in_money_is_not_its_stock():
    rows = "2025-08-01,Compra,100,,100,2,200\n2025-08-05,Consumo,,40,60,2,120\n"
    assert issued("Fecha,Concepto,Entrada,Salida,Existencia,Costo unitario,Saldo\n" + rows) == (80, [])
