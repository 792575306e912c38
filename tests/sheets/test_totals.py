import pytest

from tests.sheets.ledgers import DAY, HEADER, amounts, problems, question, read, xlsx

HEAD = "Fecha;Cuenta;Descripción;Monto\n"
LINES = HEAD + "2025-01-15;553;Filtros;100\n2025-02-15;553;Aceite;250\n"


def outcome(text, **options):
    table = read(text, **options)
    return table.columns["amount"], [(finding.code, finding.cell) for finding in table.findings]


@pytest.mark.parametrize(
    "row",
    [
        "TOTAL;;;350",
        ";;Total general;350",
        ";Total 553;;350",
        ";553 Total;;350",
        ";553;Subtotal;350",
        ";553;Sub-total de repuestos;350",
        ";553;Total Mantenimiento de motores;350",
        ";;** Suma **;350",
        ";;Grand Total:;350.00",
        ";;;350",
        "2025-12-31;;TOTAL;350",
        "2025-12-31;553;Total cuenta 553;350",
        "2025-12-31;553;TOTAL;350",
        "2025-12-31;553;Subtotal repuestos;350",
        "2025-12-31;553;Saldo final;350",
        ";553;Current Period Change;350",
        ";;Van;350\n;;Vienen;350",
        ";;Subtotal;350\n;;Total;350",
        ";;Total;",
    ],
)
def test_a_total_is_never_added(row):
    assert outcome(f"{LINES}{row}\n") == ([100, 250], [])


@pytest.mark.parametrize(
    "text",
    [
        "Total overhaul del motor 2",
        "TotalEnergies Rubia 15W40",
        "Total Panamá, S.A.",
        "Totalizador de flujo",
        "Suministro de filtros",
        "Reparación total",
        "Saldo final de la factura 12",
        "Balanceo del rotor",
        "Cambio de aceite",
    ],
)
@pytest.mark.parametrize("amount", [77, 250])
def test_a_line_that_merely_starts_like_a_total_is_a_line(text, amount):
    assert outcome(f"{LINES}2025-03-15;553;{text};{amount}\n;;Total;{350 + amount}\n") == ([100, 250, amount], [])


def test_a_supplier_called_total_is_no_total():
    text = "Fecha;Cuenta;Descripción;Proveedor;Monto\n2025-01-15;553;Grasa;Otro;9\n2025-02-15;553;Aceite;TOTAL;9\n"
    assert outcome(text) == ([9, 9], [])


def test_a_ledger_of_monthly_totals_is_a_ledger():
    text = HEAD + "".join(f"2025-0{at}-28;553;Total {month};100\n" for at, month in enumerate(["enero", "febrero"], 1))
    assert amounts(text) == [100, 100]


@pytest.mark.parametrize(
    "row",
    [
        "2025-12-31;553;Total mantenimiento;350",
        "2025-12-31;553;Total;351",
        "2025-12-31;553;Subtotal;900",
        "2025-03-01;553;Saldo inicial;900",
    ],
)
def test_a_row_that_could_be_either_is_asked_about(row):
    text = f"{LINES}{row}\n"
    assert question(text).option == "doubtful_rows"
    assert amounts(text, doubtful_rows="totals") == [100, 250]
    assert amounts(text, doubtful_rows="lines") == [100, 250, int(row[-3:])]


def test_a_label_in_a_column_that_is_not_read_counts():
    text = "Tipo;Fecha;Cuenta;Monto\nLínea;2025-01-15;553;1\nLínea;2025-01-16;553;2\nSubtotal;2025-01-31;553;3\n"
    assert outcome(text) == ([1, 2], [])


def test_a_total_that_differs_from_its_lines_is_reported_with_both_figures():
    table = read(f"{LINES}TOTAL;;;360\n")
    (finding,) = table.findings
    assert (table.columns["amount"], finding.code, finding.cell, finding.amount) == (
        [100, 250],
        "total_mismatch",
        "D4",
        10,
    )
    assert "is 360, but the lines add up to 350" in finding.message.render("en")


def test_nested_totals_are_each_checked_against_their_own_lines():
    text = f"{LINES};;Subtotal 553;350\n2025-03-15;555;Energía;40\n;;Subtotal 555;41\n;;Total;390\n"
    assert outcome(text) == ([100, 250, 40], [("total_mismatch", "D6")])


def test_filled_in_subtotals_of_several_accounts():
    rows = ["553;Total 553;350", "555;Energía;40", "555;Total 555;40", "555;Total general;390"]
    assert outcome(LINES + "".join(f"2025-12-31;{row}\n" for row in rows)) == ([100, 250, 40], [])


def test_totals_may_stand_above_their_lines_or_sum_scattered_ones():
    lines = "2025-01-15;553;a;1\n2025-01-16;555;b;2\n2025-01-17;553.02;c;4\n"
    assert outcome(f"{HEAD};;Total;7\n{lines};;Total 553;5\n;;Total 555;2\n") == ([1, 2, 4], [])


@pytest.mark.parametrize(
    ("row", "cell"),
    [
        (";;;77", "A4"),
        (";553;Total overhaul;77", "A4"),
        ("2025-03-15;;Total overhaul;77", "B4"),
        (";553;Filtro;350", "A4"),
    ],
)
def test_a_line_with_cells_missing_is_not_dropped_as_a_total(row, cell):
    assert list(problems(f"{LINES}{row}\n")) == [cell]


def test_a_total_without_a_stored_value_is_said_to_be_unchecked():
    book = xlsx(Mayor=[HEADER, [DAY, 553, "", 10], ["Total", None, None, "=SUM(D2:D2)"]])
    assert outcome(book) == ([10], [("total_unchecked", "Mayor!D3")])


def test_an_opening_balance_is_not_an_expense():
    assert outcome(HEAD + "2025-01-01;553;Saldo inicial;0,00\n2025-01-15;553;Filtros;9\n") == ([9], [])
    text = HEAD + ";;Saldo anterior;500\n2025-01-15;553;Filtros;9\n"
    assert outcome(text) == ([9], [("opening_balance", "D2")])
    assert question(text.replace("Saldo anterior", "Saldo")).option == "doubtful_rows"


@pytest.mark.parametrize(
    "row",
    [
        "Cuenta 553 - Mantenimiento;;;",
        "Cuenta:;553;Mantenimiento;",
        ";553;Mantenimiento;",
        "553;Mantenimiento;;",
        "MARZO;;;",
        "Elaborado por;Revisado por;Aprobado por;Auditor",
        "Impreso el:;15/01/2026;;",
        "Registros;2;;",
        "=======;=====;=====;=====",
    ],
)
def test_headings_and_signatures_are_not_lines(row):
    assert outcome(f"{LINES}{row}\n2025-03-15;553;Grasa;5\n") == ([100, 250, 5], [])


@pytest.mark.parametrize(
    ("row", "cells"),
    [
        ("2025-03-15;553;Grasa;", ["D4"]),
        ("2025-03-15;553;Total overhaul;", ["D4"]),
        ("pendiente;553;;pendiente", ["A4", "D4"]),
        ("pendiente;553;Grasa;", ["A4", "D4"]),
        ("en marzo 2025;;;unos 300", ["A4", "B4", "D4"]),
        ("2025-03-15;55", ["D4"]),
        ("2025-03-15,553,Grasa,5", ["A4", "B4", "D4"]),
    ],
)
def test_a_broken_line_is_not_taken_for_a_heading(row, cells):
    assert list(problems(f"{LINES}{row}\n")) == cells


def test_a_date_or_account_written_only_where_it_changes_is_asked_about():
    text = HEAD + ";553 Motores;;\n2025-01-15;;Filtros;1\n;;Aceite;2\n;;Total;3\n2025-02-15;555;Luz;4\n;;Luz;8\n"
    assert {"A1", "A4"} <= problems(text).keys()
    table = read(text, empty_cells="repeat")
    assert [(day.month, *rest) for _, day, *rest in table.records("date", "account", "amount")] == [
        (1, "553", 1),
        (1, "553", 2),
        (2, "555", 4),
        (2, "555", 8),
    ]


def test_workings_under_the_total_are_not_lines():
    workings = ";;TOTAL;350\n\n;;MWh generados;24000\nResumen\nCuenta;Monto\n553;350\n;553;;350\n"
    assert outcome(LINES + workings) == ([100, 250], [("figure_not_added", "D6")])


@pytest.mark.parametrize(
    ("row", "cell"), [(";553;Grasa;9", "A5"), ("31/02/2025;553;Grasa;9", "A5"), ("2025-03-15;;;9", "B5")]
)
def test_but_a_broken_line_under_the_total_is_still_an_error(row, cell):
    assert list(problems(f"{LINES};;TOTAL;350\n{row}\n")) == [cell]


def test_a_line_added_under_the_total_counts():
    assert amounts(f"{LINES};;TOTAL;350\n2025-03-15;553;Grasa;9\n") == [100, 250, 9]


def test_a_cancelled_line_is_pointed_out():
    text = "Fecha;Cuenta;Estado;Monto\n2025-01-15;553;Vigente;1\n2025-01-16;553;ANULADO;2\n"
    assert outcome(text) == ([1], [("line_cancelled", "C3")])
    assert outcome(text, literal=True) == ([1, 2], [("line_cancelled", "C3")])
