"""What a ledger says outside its own columns. Each expected total is the sum of the lines that are real expenses."""

import io
from decimal import Decimal

import openpyxl
import pytest

from declarations.formats.ledger import ledger_layout
from sheets import Options, ReadError, Source
from sheets.converting import convert_columns
from sheets.locating import locate
from sheets.qualifiers import currency_problems, scale_problems
from sheets.rows.sorting import RowSorter
from tests.sheets.ledgers import read, xlsx

LEDGER = ledger_layout(2025)
SIDES = "Fecha,Cuenta,Descripción,Debe,Haber\n"


def outcome(content, **options):
    """The total, and each warning's code, cell and money."""
    table = read(content, LEDGER, **options)
    warnings = [(one.code, one.cell, one.amount) for one in table.findings if one.severity != "info"]
    steps = table.reading["reconciliation"]
    total = sum(table.columns["amount"])
    assert Decimal(steps["start"]) + sum(Decimal(step["amount"]) for step in steps["steps"]) == Decimal(steps["end"])
    assert Decimal(steps["end"]) == round(total, 2)
    return total, warnings


def beside(header, *rows):
    """A ledger with one more column. Each row is that column's cell and an amount."""
    lines = (f"2025-01-{14 + day},553,{cell},{amount}\n" for day, (cell, amount) in enumerate(rows))
    return f"Fecha,Cuenta,{header},Monto\n" + "".join(lines)


def refusal(content, **options):
    with pytest.raises(ReadError) as raised:
        read(content, LEDGER, **options)
    (problem,) = raised.value.problems
    return problem


def workbook(amounts, formats=(), hidden=()):
    book = openpyxl.Workbook()
    book.active.append(["Fecha", "Cuenta", "Monto"])
    for day, amount in enumerate(amounts, 14):
        book.active.append([f"2025-01-{day}", 553, amount])
    for row, number_format in enumerate(formats, 2):
        book.active.cell(row, 3).number_format = number_format
    for row in hidden:
        book.active.row_dimensions[row].hidden = True
    book.save(content := io.BytesIO())
    return content.getvalue()


@pytest.mark.parametrize(
    ("header", "real", "other", "code"),
    [
        ("Estado", "Publicado", "Borrador", "line_not_posted"),
        ("Estado", "Vigente", "Cancelado", "line_cancelled"),
        ("Posting Status", "Posted", "Unposted", "line_not_posted"),
        ("parent_state", "posted", "cancel", "line_cancelled"),
        ("Marca", "", "ANULADA", "line_cancelled"),
        ("is_cancelled", "0", "1", "line_cancelled"),
        ("Contabilizado", "Sí", "No", "line_cancelled"),
        ("Posting", "Yes", "No", "line_cancelled"),
        ("Post Code", "P", "", "line_not_posted"),
        ("docstatus", "1", "2", "line_cancelled"),
        ("Source", "Payables", "Budget Journal", "second_book"),
        ("Accounting Book", "Primary Book", "IFRS Book", "second_book"),
        ("Ledger Type", "AA", "CA", "second_book"),
        ("Tipo", "Real", "Presupuesto", "second_book"),
        ("Libro", "NIIF", "Fiscal", "second_book"),
        ("Actual Flag", "A", "E", "second_book"),
    ],
)
def test_lines_that_are_not_in_the_books_are_left_out_until_the_sender_counts_them(header, real, other, code):
    content = beside(header, (real, 110), (other, 900))
    assert outcome(content) == (110, [(code, "C3", 900)])
    assert outcome(content, answers={f"{header}:{other}": "leave_out"}) == (110, [])
    assert outcome(content, answers={f"{header}:{other}": "count"}) == (1010, [(code, "C3", 900)])


@pytest.mark.parametrize(
    ("header", "first", "second", "code"),
    [
        ("Status", "P", "U", "line_status"),
        ("Estado", "Pendiente", "Cancelado", "line_cancelled"),  # It may mean paid.
        ("Estado", "Vigente", "Reversado", "line_cancelled"),  # Its reversal is not here.
        ("Type", "Bill", "Purchase Order", "line_not_posted"),
        ("Moneda", "MN", "ME", "currency_unknown"),
        ("Exchange Rate", "1.00", "0.25", "currency_unknown"),
        ("Sociedad", "Norte", "Sur", "mixed_subjects"),
        ("Descripción", "Filtro", "ANULADO: filtro", "line_cancelled"),
        ("Descripción", "Filtro", "Nota de crédito 7", "credit_note_positive"),
    ],
)
def test_what_the_file_does_not_settle_is_counted_with_a_warning(header, first, second, code):
    assert outcome(beside(header, (first, 110), (second, 900))) == (1010, [(code, "C3", 900)])


@pytest.mark.parametrize(
    ("header", "first", "second"),
    [
        ("Estado", "Pagado", "Pendiente"),
        ("Estado de pago", "Pendiente", "Cancelado"),
        ("Status", "Posted", "Reconciled"),
        ("Estado OT", "Cerrada", "En proceso"),
        ("State", "TX", "FL"),
        ("Moneda del proveedor", "EUR", "USD"),
        ("Libro", "Compras", "Bancos"),
        ("Moneda", "PAB", "USD"),
        ("Centro de costo", "Taller", "Almacén"),
        ("Descripción", "Válvula de cierre", "Saldo anterior factura 12"),
        ("Tipo de pago", "Contado", "Crédito"),
    ],
)
def test_a_harmless_column_brings_no_warning_and_no_question(header, first, second):
    table = read(beside(header, (first, 110), (second, 900)), LEDGER)
    assert (sum(table.columns["amount"]), table.findings, table.reading["doubts"]) == (1010, (), [])


def test_a_void_entry_takes_its_reversal_with_it():
    content = beside("Estado", ("Anulado", 100), ("Vigente", -100), ("Vigente", 150))
    assert outcome(content)[0] == 150


def test_any_column_that_was_not_read_shows_its_money_and_can_leave_lines_out():
    content = beside("Proyecto", ("Planta", 110), ("Oficina", 900), ("Planta", 7))
    (column,) = read(content, LEDGER).reading["unread_columns"]
    assert [(one["name"], one["amount"]) for one in column["by_value"]] == [
        ("Proyecto:Planta", "117"),
        ("Proyecto:Oficina", "900"),
    ]
    assert outcome(content, answers={"proyecto:oficina": "leave_out"}) == (117, [("lines_left_out", "C3", 900)])


@pytest.mark.parametrize(
    ("header", "debit", "credit"),
    [("Posting Key", 40, 50), ("C/A", "C", "A"), ("Is Credit", "No", "Yes"), ("Signo", 1, -1), ("D/H", "D", "H")],
)
def test_a_column_may_give_the_sign(header, debit, credit):
    assert outcome(beside(header, (debit, 100), (credit, 30))) == (70, [])


def test_a_credit_note_in_a_list_of_positive_amounts_is_subtracted_with_a_warning():
    content = beside("Transaction Type", ("Invoice", 100), ("Credit Memo", 30))
    assert outcome(content) == (70, [("credit_note_positive", "C3", 30)])
    assert outcome(content.replace(",30", ",-30")) == (70, [])


def test_a_running_balance_gives_the_sign_and_shows_a_line_that_was_removed():
    assert outcome(beside("Saldo", (100, 100), (70, 30), (90, 20))) == (90, [])
    content = beside("Saldo", (100, 100), (130, 30), (100, 20), (121, 21), (146, 25))
    assert outcome(content) == (196, [("balance_mismatch", "C4", -50)])


def test_a_number_format_may_give_the_sign_or_the_currency():
    assert outcome(workbook([640, 115], ['0.00" Dr"', '0.00" Cr"'])) == (525, [])
    problem = refusal(workbook([640, 115], ["0.00", "[$€-2] #,##0.00"]))
    assert (problem.cell, problem.question.name) == ("Sheet!C3", "answers.currency:€")


def test_hidden_rows_are_counted_with_a_warning_and_can_be_left_out():
    content = workbook([33, 410, 6], hidden=[3])
    assert outcome(content) == (449, [("hidden_rows", "Sheet!C3", 410)])
    assert outcome(content, answers={"hidden_rows": "leave_out"})[0] == 39


@pytest.mark.parametrize(
    ("answer", "total"),
    [("column:Importe en ML", 208), ("times:Tasa", 209), ("rate:1.1", 210), ("converted", 200), ("leave_out", 100)],
)
def test_another_currency_is_refused_until_the_sender_says_how_to_convert_it(answer, total):
    content = "Fecha;Cuenta;Importe;Divisa;Importe en ML;Tasa\n"
    content += "2025-01-14;553;100;USD;100;1\n2025-01-15;553;100;EUR;108;1.09\n"
    problem = refusal(content)
    assert problem.cell == "D3"
    assert "EUR. Lines: 1, for 100.00" in problem.message.render("en")
    assert outcome(content, answers={"currency:EUR": answer}) == (total, [("other_currency", "D3", 100)])


@pytest.mark.parametrize("answer", ["rate", "rate:0", "rate:-1", "rate:1e9", "column:Fecha", "yes"])
def test_an_answer_that_is_not_offered_settles_nothing(answer):
    assert refusal(beside("Moneda", ("EUR", 1)), answers={"currency:EUR": answer}).cell == "C2"


@pytest.mark.parametrize(
    "content",
    [
        "Cifras expresadas en colones\nFecha,Cuenta,Monto\n2025-01-14,553,100\n",
        "Moneda:,MXN\nFecha,Cuenta,Monto\n2025-01-14,553,100\n",
        "Fecha,Cuenta,Monto\n2025-01-14,553,100\nTodos los importes en EUR,,\n",
        "Fecha,Cuenta,Monto EUR\n2025-01-14,553,100\n",
        "Fecha,Cuenta,Monto ($),Moneda\n2025-01-14,553,100,COP\n",
    ],
)
def test_a_currency_is_found_wherever_it_is_said(content):
    assert refusal(content).question.column.startswith("currency:")


def test_amounts_beside_their_foreign_originals_are_already_converted():
    content = "Fecha,Cuenta,Debe,Haber,Importe en moneda,Moneda\n2025-01-17,553,108,0,100,EUR\n"
    assert outcome("Euro Repuestos, S.A.\n" + content) == (108, [])


def test_thousands_are_multiplied_on_the_senders_word_and_their_total_still_holds():
    content = "En miles de balboas\nFecha,Cuenta,Monto\n2025-01-14,553,1.5\n2025-01-15,553,2\nTotal,,3.5\n"
    assert refusal(content).cell == "A1"
    assert outcome(content, answers={"scale": "thousands"}) == (3500, [("scale", "A1", Decimal("3.5"))])


@pytest.mark.parametrize(
    ("words", "cell"),
    [
        ("Asiento de cierre del ejercicio", "D4"),
        ("Close to Retained Earnings", "D4"),
        ("Cierre", "D4"),
        ("AJ-99", "D4"),
    ],
)
def test_the_closing_entry_is_left_out(words, cell):
    lines = (
        f"14/02/2025,553,Aros,842,\n23/06/2025,555,Luz,413,\n31/12/2025,553,{words},,842\n31/12/2025,555,{words},,413\n"
    )
    assert outcome(SIDES + lines) == (1255, [("closing_entry", cell, -1255)])


def test_a_move_to_another_account_on_the_last_day_is_not_taken_for_the_closing_entry():
    lines = "14/02/2025,553.01,Aros,842,\n31/12/2025,553.01,Traslado,,842\n31/12/2025,555,Traslado,842,\n"
    assert outcome(SIDES + lines)[0] == 842


@pytest.mark.parametrize(
    "words",
    [
        "Saldo anterior de la cuenta 553",
        "Opening balance FY2025",
        "Bal B/F",
        "Asiento de apertura",
        "Carga de saldos",
        "SDO. INIC. 2025",
        "Sumas anteriores",
        "Saldo al 31/12/2024",
    ],
)
def test_an_opening_balance_is_left_out_and_named_with_its_money(words):
    table = read(f"{SIDES}01/01/2025,553,{words},9000,\n14/02/2025,553,Filtro,150,\n", LEDGER)
    assert table.columns["amount"] == [150]
    assert [(one.code, one.cell, one.amount) for one in table.findings] == [("opening_balance", "D2", 9000)]


def test_an_opening_balance_that_the_sender_adds_is_a_warning():
    content = f"{SIDES}01/01/2025,553,Saldo inicial,9000,\n14/02/2025,553,Filtro,150,\n"
    assert outcome(content, doubtful_rows="lines") == (9150, [("may_be_total", "D2", 9000)])


@pytest.mark.parametrize("words", ["Movimiento del mes", "Period activity", "Corte mensual"])
def test_a_dated_total_of_each_month_is_not_added(words):
    lines = "14/01/2025,553,Correas,410,\n22/01/2025,553,Sensor,1290,\n31/01/2025,553,{0},1700,\n"
    lines += "13/02/2025,553,Manguera,365,\n28/02/2025,553,{0},365,\n"
    assert outcome(SIDES + lines.format(words))[0] == 2065


def test_round_lines_that_happen_to_add_up_are_lines():
    assert outcome(beside("Descripción", ("Aros", 100), ("Pernos", 200), ("Aceite", 300))) == (600, [])


def test_the_rows_of_parent_accounts_are_not_added_to_their_children():
    rows = [("5", 3363), ("553-000", 3075), ("553-001", 2140), ("553-002", 935), ("555-000", 288), ("555-001", 288)]
    content = "Fecha,Cuenta,Monto\n" + "".join(f"31/12/2025,{code},{amount}\n" for code, amount in rows)
    assert outcome(content) == (3363, [("parent_account", "C2", 6726)])


@pytest.mark.parametrize(
    ("content", "options", "total"),
    [
        ("Fecha,Cuenta,Accounted Dr,Accounted Cr\n", {"columns": {"Accounted Dr": "amount"}}, 65),
        ("Fecha,Cuenta,Mov. Deudor,Mov. Acreedor\n", {}, 65),
        ("Fecha,Cuenta,Debe ajustado,Haber ajustado\n", {"columns": {"Debe ajustado": "amount"}}, 65),
        ("Fecha,Cuenta,Más,Menos\n", {"columns": {"Más": "amount"}, "answers": {"other_side:Menos": "subtract"}}, 65),
    ],
)
def test_naming_the_debits_as_the_amount_does_not_lose_the_credits(content, options, total):
    assert outcome(content + "2025-03-17,553,91,0\n2025-04-22,553,0,26\n", **options)[0] == total


def test_an_unnamed_other_side_is_asked_about():
    content = "Fecha,Cuenta,Más,Menos\n2025-03-17,553,91,0\n2025-04-22,553,0,26\n"
    assert refusal(content, columns={"Más": "amount"}).cell == "D3"


def test_a_balance_named_as_the_amount_is_a_warning():
    content = "Fecha,Cuenta,Mov,Saldo\n2025-03-20,553,42,42\n2025-03-21,553,2,44\n"
    assert outcome(content, columns={"Saldo": "amount"}) == (86, [("column_doubted", "D1", 86)])


def test_repeating_empty_dates_does_not_add_the_sums_of_groups():
    lines = "20/03/2025,553,Radiador,4200,\n,553,Pernos,670,\n,553,Motores,4870,\n"
    lines += "31/07/2025,555,Julio,530,\n,555,Luz,530,\n"
    assert outcome(SIDES + lines, empty_cells="repeat") == (5400, [("summary_row", "D4", 5400)])


def test_a_total_may_include_the_drafts_or_not():
    content = beside("Estado", ("Publicado", 110), ("Borrador", 900), ("Publicado", 7)) + "Total,,,{}\n"
    codes = [[code for code, *_ in outcome(content.format(total))[1]] for total in (117, 1017, 500)]
    assert codes == [["line_not_posted"], ["line_not_posted"], ["line_not_posted", "total_mismatch"]]


@pytest.mark.parametrize(
    ("codes", "accounts", "warned"),
    [
        (["0000000553", "00550.1"], ["553", "550.1"], []),
        (["Gastos:Planta:553 Motores", "550 Insumos:550.1 Aceite"], ["553", "550.1"], []),
        (["553 Motores: 500 horas", "Aceite (550.1)"], ["553", "550.1"], []),
        (["Gastos > 553 Motores", "550 Insumos / 550.1 Aceite"], ["553", "550.1"], []),
        (["553-101-01", "555-200-01"], ["553-101-01", "555-200-01"], []),
        (["555.553.01", "555.547.01"], ["553.01", "547.01"], ["account_segment"]),
        (["01-553-000", "01-547-000"], ["553-000", "547-000"], ["account_segment"]),
        (["553000", "550100"], ["553", "550.1"], ["account_padded"]),
        (["553000", "513525"], ["553000", "513525"], []),  # A chart of the sender's own.
        (["553-001", "550-001"], ["553-001", "550-001"], ["account_in_doubt"]),
    ],
)
def test_an_account_is_found_in_its_code(codes, accounts, warned):
    table = read(f"Fecha,Cuenta,Monto\n2025-01-14,{codes[0]},100\n2025-01-15,{codes[1]},61\n", LEDGER)
    assert (table.columns["account"], [one.code for one in table.findings]) == (accounts, warned)


def test_the_sender_chooses_the_segment():
    content = "Fecha,Cuenta,Monto\n2025-01-14,555.553.01,100\n2025-01-15,555.547.01,61\n"
    assert read(content, LEDGER, answers={"account_segment": "1"}).columns["account"] == ["555.553.01", "555.547.01"]


def test_what_release_0_1_0_read_is_read_again_in_the_same_way():
    lines = "01/01/2025,553,Saldo anterior de la cuenta Motores,900,\n14/02/2025,0553,Aros,80,\n"
    lines += "31/12/2025,553,Cierre,,900\n"
    table = read(SIDES + lines, LEDGER, literal=True)
    assert (table.columns["amount"], table.columns["account"]) == ([900, 80, -900], ["553", "0553", "553"])
    assert read(beside("Moneda", ("S/", 5)), LEDGER, literal=True).columns["amount"] == [5]


@pytest.mark.parametrize(("words", "total"), [("(split into 2)", 1500), ("Reparación", 3000)])
def test_an_entry_that_is_listed_with_its_parts(words, total):
    rows = [(553, words, 1500), (553, "Piezas", 1100), (555, "Energía", 400)]
    lines = "".join(f"2025-03-14,F-7,{account},{text},{amount}\n" for account, text, amount in rows)
    assert outcome("Fecha,Factura,Cuenta,Descripción,Monto\n" + lines) == (total, [("split_entry", "E2", 1500)])


def test_leaving_credits_out_stays_a_warning_whatever_the_sender_says():
    content = beside("Estado", ("Vigente", 110), ("Anulado", -40))
    assert outcome(content, answers={"Estado:Anulado": "leave_out"}) == (110, [("line_cancelled", "C3", -40)])


@pytest.mark.parametrize(
    ("header", "real", "other", "code"),
    [
        ("Fecha de anulación", "", "2025-04-16", "line_cancelled"),
        ("Is Opening", "No", "Yes", "opening_balance"),
        ("Period", "1", "0", "opening_balance"),
    ],
)
def test_a_column_may_mark_a_line_as_void_or_as_an_opening_balance(header, real, other, code):
    assert outcome(beside(header, (real, 110), (other, 900))) == (110, [(code, "C3", 900)])


def test_a_d_and_a_c_under_an_unrelated_header_are_a_doubt():
    content = beside("Bodega", ("D", 110), ("C", 30))
    assert outcome(content) == (80, [("credits_marked", "C3", 30)])
    assert outcome(content, answers={"credits_marked": "as_written"})[0] == 140


@pytest.mark.parametrize(
    ("first", "second", "code"),
    [("Publicado (1),,110", "Borrador (1),,900", "line_not_posted"), ("Actual,,", "Budget,,", "second_book")],
)
def test_a_heading_says_of_its_lines_what_a_column_would(first, second, code):
    content = f"Fecha,Cuenta,Monto\n{first}\n2025-01-14,553,110\n{second}\n2025-01-15,553,900\n"
    assert outcome(content) == (110, [(code, "A5", 900)])


def test_a_heading_may_give_the_unit_or_the_currency():
    content = "Fecha,Cuenta,Monto\n{0}: {1},,\n2025-01-14,553,110\n{0}: {2},,\n2025-01-15,553,900\n"
    assert read(content.format("Unidad", "M1", "M2"), LEDGER).columns["unit"] == ["M1", "M2"]
    assert "Lines: 1, for 900.00" in refusal(content.format("Moneda", "USD", "EUR")).message.render("en")


def test_a_sheet_may_be_named_for_its_account_and_one_with_other_headers_is_not_lost():
    head = ["Fecha", "Monto"]
    table = read(xlsx(**{"553": [head, ["2025-01-14", 1]], "555": [head, ["2025-01-15", 2]]}), LEDGER)
    assert table.columns["account"] == ["553", "555"]
    other = [["Día", "Cód.", "Vr."], ["2025-01-15", 555, 2]]
    book = xlsx(Mayor=[["Fecha", "Cuenta", "Monto"], ["2025-01-14", 553, 1]], Ajustes=other)
    assert outcome(book) == (1, [("sheet_not_read", "Ajustes!A2", None)])


def test_the_checks_of_release_0_1_0_still_answer_their_callers():
    source = Source("mayor.csv", ("En miles de balboas\n" + beside("Moneda", ("EUR", 5))).encode())
    placement = locate(source, LEDGER, Options())
    body = RowSorter(placement, LEDGER, Options()).sort()
    converted = convert_columns(placement, body, LEDGER, Options())
    problems = [*scale_problems(converted, placement, body), *currency_problems(converted["amount"], placement, body)]
    assert [problem.cell for problem in problems] == ["A1", "C3"]


def test_a_line_with_a_word_like_a_month_heads_no_columns_and_the_first_account_may_stand_above_the_headers():
    section = "Account:,{},Upkeep\nDate,Details,Amount\n22-MAY-25,Seal set,{}\n"
    table = read(section.format(553, "6.50") + section.format(555, "8.25"), LEDGER)
    assert list(table.records("account", "amount")) == [(3, "553", Decimal("6.50")), (6, "555", Decimal("8.25"))]


@pytest.mark.parametrize(
    ("cell", "warned"), [("NaN", [("amount_missing", "D2", 0)]), ("", [("amount_missing", "D2", 0)]), ("-", [])]
)
def test_a_side_with_no_figure_beside_a_zero_is_a_warning(cell, warned):
    assert outcome(f"{SIDES}14/02/2025,553,Aros,{cell},0.00\n15/02/2025,553,Filtro,150,0.00\n") == (150, warned)
