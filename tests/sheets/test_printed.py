"""Reports printed to a text file: in fixed widths, or in a frame."""

import re
from decimal import Decimal
from random import Random

import pytest

from sheets import ReadError, Source, read_grids
from tests.sheets.ledgers import amounts, decimals, problems, question, read

REPORT = """\
\x0fCompañía de Ejemplo, S.A.                               Página    1
Libro mayor por cuenta y fecha             Del 01/01/2025 al 31/12/2025
=======================================================================
Fecha       Cuenta  Nombre del proveedor              Debe        Haber
-----------------------------------------------------------------------
17/02/2025  553     Taller del Istmo 2            1,480.00
18/02/2025  553     Taller; devolución                            80.00
\fCompañía de Ejemplo, S.A.                               Página    2
Libro mayor por cuenta y fecha             Del 01/01/2025 al 31/12/2025
=======================================================================
Fecha       Cuenta  Nombre del proveedor              Debe        Haber
-----------------------------------------------------------------------
19/06/2025  555     Red                         999,365.00
                                              ------------ ------------
Total de las cuentas 553 y 555                1,000,845.00        80.00
"""


def cells(text):
    content = text.encode() if isinstance(text, str) else text
    return ["|".join(row) for row in read_grids(Source("ledger", content))[0].rows]


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_a_report_with_pages(line_end):
    table = read(REPORT.replace("\n", line_end))
    assert list(table.records("account", "amount")) == [(6, "553", 1480), (7, "553", -80), (13, "555", 999365)]
    assert (table.reading["format"], table.findings) == ("txt", ())


def test_entries_under_garbled_headers_are_not_lost_as_titles():
    assert "above the headers" in "".join(problems(REPORT.replace("Fecha  ", "F?c?a 2", 1)).values())


def test_a_terminal_s_colours_take_no_room():
    assert amounts(REPORT.replace("Fecha", "\x1b[1;32mFecha\x1b[0m")) == [1480, -80, 999365]


def test_titles_and_labels_stay_whole_and_rules_are_blank():
    rows = cells(REPORT)
    assert rows[7] == "Compañía de Ejemplo, S.A.  Página  2||||"
    assert rows[10:] == [
        "Fecha|Cuenta|Nombre del proveedor|Debe|Haber",
        "||||",
        "19/06/2025|555|Red|999,365.00|",
        "||||",
        "Total de las cuentas 553 y 555|||1,000,845.00|80.00",
    ]


@pytest.mark.parametrize(
    "text",
    [
        # As Excel saves a .prn: headers to the left, figures to the right, and no space before a text.
        """
Fecha     Cuenta  Descripción     Debe            Haber
17/02/2025     553Filtro de aire            1480.5
19/06/2025     553Devolución                                    80""",
        """
F E C H A     C U E N T A    D E S C R I P C I O N      M O N T O
17/02/2025    553            Filtro de aire              1.480,50
19/06/2025    553            Devolución                     80,00-""",
        """
Fecha      Cuenta Descripción       Monto
17/02/2025 553    Filtro de aire 1,480.50
19/06/2025 553    Devolución       (80.00)""",
        """
Fecha      Cuenta Descripción         Debe    Haber
---------- ------ -------------- --------- --------
17/02/2025    553 Filtro de aire  1 480,50
19/06/2025    553 Devolución                  80,00""",
        """
Fecha       Cuenta  Descripción            Monto
17/02/2025  553     Filtro de aire      1 480,50
19/06/2025  553     Devolución            -80,00""",
        """
Fecha       Cuenta  Descripción                Monto
17/02/2025  553     Filtro de aire    $     1,480.50
19/06/2025  553     Devolución       -$        80.00""",
        """
Fecha       Cuenta  Descripción                Monto
17/02/2025  553     Filtro de aire          1,480.50
19/06/2025  553     Devolución      -          80.00""",
        """
Fecha       Cuenta  Descripción            Monto
17/02/2025  553     Filtro de aire      1,480.50
19/06/2025  553     Devolución             80.00  CR""",
        """
Fecha       Cuenta         Descripción            Movimientos
                                               Debe        Haber
17/02/2025  553     Filtro de aire         1,480.50
19/06/2025  553     Devolución                             80.00""",
    ],
)
def test_ways_to_print_two_lines(text):
    table = read(text)
    assert table.columns["amount"] == decimals("1480.5 -80")
    assert (table.columns["account"], table.columns["description"]) == (["553"] * 2, ["Filtro de aire", "Devolución"])


def test_headers_of_several_words_one_space_apart():
    text = "Posting Date G/L Account Description    Amount D/C\n2025-02-17   553         Air filter    1480.00 D\n"
    assert cells(text) == ["Posting Date|G/L Account|Description|Amount|D/C", "2025-02-17|553|Air filter|1480.00|D"]


def test_unknown_headers_can_be_mapped():
    text = "Informe\n\nDía de pase   Rubro    Plata local\n17/02/2025    553         1,480.50\n"
    assert cells(text)[2:] == ["Día de pase|Rubro|Plata local", "17/02/2025|553|1,480.50"]
    known = {"Día de pase": "date", "Rubro": "account"}
    assert question(text, columns=known).option == "columns"
    assert amounts(text, columns={**known, "Plata local": "amount"}) == [1480.5]


def test_a_table_without_dates():
    assert cells("Mes         MWh\nEnero     1,200\nFebrero     950\nTotal     2,150\n")[1:] == [
        "Enero|1,200",
        "Febrero|950",
        "Total|2,150",
    ]


@pytest.mark.parametrize(
    ("line", "cell"),
    [
        ("20/06/2025  553     Filtro de aceite, tipo 2 480,00", "C5"),
        ("20/06/2025  553     Filtro de aceite nuevo - 480,00", "C5"),
        ("20/06/2025  553     Filtro                      480,00", "D5"),
        ("20/06/2025  553     Filtro de aire, factura 4471           480,00", "C5"),
        ("            553     Filtro                           480,00", "D5"),
    ],
)
def test_a_figure_whose_column_is_in_doubt_is_refused(line, cell):
    text = f"""\
Fecha       Cuenta  Descripción                Debe            Haber
17/02/2025  553     Filtro de aire del motor  80,00
18/02/2025  553     Aceite                    15,00
19/06/2025  553     Devolución                                 10,00
{line}"""
    assert "not clear in which column" in problems(text)[cell]


def test_a_figure_s_place_under_one_header_may_be_its_sign():
    text = "Fecha       Cuenta     Importe del movimiento\n"
    text += f"17/02/2025  553      {'480.00':>8}\n" * 2 + f"18/02/2025  553      {'80.00':>22}\n"
    with pytest.raises(ReadError):
        read(text, columns={"Importe del movimiento": "amount"})


def printed_at_random(random):
    """Any widths, alignments and gaps, down to none. Sometimes a long text pushes the rest of its line along."""
    pick = random.choice
    group, negative = pick(["", ",", " "]), pick(["-{}", "({})", "{}-", "{} CR"])
    money = pick([["Monto"], ["Debe", "Haber"]])
    names = ["Fecha", "Cuenta", *random.sample(["Descripción", "Documento"], pick(range(3))), *money]
    names += pick([[], ["Saldo"], ["Proveedor"]])
    figures = [
        Decimal(random.randint(1, pick([9999, 999_999, 99_999_999]))) / 100 * pick([1, 1, -1]) for _ in range(30)
    ]
    figures, rows = figures[: pick([1, 2, 4, 30])], []
    for figure in figures:
        text = f"{abs(figure):,.2f}".replace(",", group)
        row = {name: pick(["Aceite", "Filtro de aire 2", "Factura 447", "Año - 12", "", "Pago -"]) for name in names}
        row |= {"Fecha": "28/03/2025", "Cuenta": pick(["553", "555"]), "Saldo": f"{random.randrange(9999)}.00"}
        row |= {"Monto": text if figure > 0 else negative.format(text), "Debe": "", "Haber": ""}
        rows.append(row | {"Debe" if figure > 0 else "Haber": text})
    gap, header_side, pushes = (
        pick([0, 1, 1, 2, 2, 4]),
        pick(["<", "^", "", ""]),
        len(rows) == 30 and random.random() < 0.5,
    )
    lines = [""] * (len(rows) + 1)
    for name in names:
        width = max(len(name), *(len(row[name]) for row in rows)) + pick([0, 0, 2, 9])
        side = ">" if name in (*money, "Saldo") else "<"
        texts = [f"{name:{header_side or side}{width}}", *(f"{row[name]:{side}{width}}" for row in rows)]
        if pushes and name == "Descripción":
            texts[1] = "Reparación del motor y del generador número 2"[: width + random.randint(1, 4)].ljust(width)
        for at, text in enumerate(texts):
            if re.fullmatch(r"[-\d][-(\d]", lines[at][-1:] + text[0]):  # Nobody can part two figures that touch.
                return printed_at_random(random)
            lines[at] += text + " " * gap
    return "\n".join(lines), figures, gap > 1 and not pushes


def test_any_print_gives_its_own_figures_or_is_refused():
    plain = read_whole = 0
    for seed in range(600):
        text, figures, is_plain = printed_at_random(Random(seed))
        plain += is_plain
        try:
            found = amounts(text)
        except ReadError:
            continue
        assert found == figures, f"seed {seed}\n{text}"
        read_whole += is_plain
    assert read_whole > 0.95 * plain


FRAMED = """\
Partidas individuales
-------------------------------------------------
|St|Cuenta|Fecha     |Descripción    |    Monto |
|-----------------------------------------------|
|  |553   |13.03.2025|"Tubo | codo   | 6.150,00 |
|  |553   |27.03.2025|Rebaja de 2"   |   400,00-|
|  |553   |28.03.2025|Aceite         |    10,00 |
|-----------------------------------------------|
|* |Total de la cuenta 553             5.760,00 |
-------------------------------------------------
"""


@pytest.mark.parametrize(
    "content",
    [FRAMED, FRAMED.replace("|-", "+-").replace("-|\n|", "-+\n|").replace("400,00-+", "400,00-|")],
)
def test_a_framed_list_is_cut_at_its_frame(content):
    assert cells(content)[3:5] == ["||||||", '||553|13.03.2025|"Tubo | codo|6.150,00|']
    assert cells(content)[8] == "|*|Total de la cuenta 553|||5.760,00|"
    assert amounts(content) == [6150, -400, 10]


def test_a_frame_drawn_for_dos():
    rule = "─" * 10
    text = f"┌{rule}┬{rule}┬{rule}┐\n│Fecha     │Cuenta    │     Monto│\n│13.03.2025│553       │  6.150,00│\n"
    assert amounts(text.encode("cp850")) == [6150]


@pytest.mark.parametrize("separator", [",", ";", "\t", "|"])
def test_a_delimited_file_stays_so_however_it_is_padded(separator):
    lines = ["Empresa     Mayor", "Día        ,Rubro   ,    Plata", "2025-03-28 ,553  a  ,    10.50"]
    assert cells("\n".join(lines).replace(",", separator))[2] == "2025-03-28 |553  a  |10.50"


def test_a_quoted_line_break_makes_no_printed_report():
    text = '"Nota","Plata"\n"Dos\nlíneas  más","1\u00a0480"\n"Tres\nlíneas  2 x","2\u00a0100"\n'
    assert cells(text)[1] == "Dos\nlíneas  más|1\u00a0480"
