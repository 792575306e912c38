"""Web pages, web archives and XML that programs export under the name .xls."""

import base64
import quopri
from datetime import datetime

import pytest

from sheets import ReadError, Source, marked_workbook, read_grids
from tests.sheets.ledgers import DAY, amounts, decimals, problems, read

HEAD = "<tr><th>Fecha</th><th>Cuenta</th><th>Descripción</th><th>Monto</th></tr>"
LINE = "<tr><td>28/03/2025</td><td>553</td><td>Cigüeñal</td>{}</tr>"
TABLE = f"<table>{HEAD}{LINE.format('<td>1,250.50</td>')}{LINE.format('<td>(40.00)</td>')}</table>"


def grids(content):
    return read_grids(Source("ledger", content.encode() if isinstance(content, str) else content))


@pytest.mark.parametrize(
    "page",
    [
        TABLE,
        f"<div>\r\n\t{TABLE}</div>",
        f"Mayor general<br>{TABLE}",
        f"<!DOCTYPE html><html><head><title>1</title><script>'<td>9'</script></head><body>{TABLE}</body></html>",
        f'<?xml version="1.0"?><html><![if !supportMisalignedColumns]><![odd]>{TABLE}<![endif]></html>',
        TABLE.upper().replace("CIGÜEÑAL", "Cigüeñal"),
        TABLE.replace("</td>", "").replace("</th>", "").replace("</tr>", ""),
        TABLE.replace("<table>", "").replace("<td>", "<td><font size=2>\n  "),
        TABLE.replace("ü", "&uuml;").replace("ñ", "&#241;").replace("<td>1", "<td>&nbsp;1"),
        f"<table><tr><td>Compañía</td></tr><tr><td></td><td>{TABLE}</td></tr></table>",
        TABLE.replace("1,250.50", "<table><tr><td>$</td><td>1,250.50</td></tr></table>"),
        TABLE.replace("1,250.50", '<span style="display: none">00125</span>1,250.50'),
        TABLE.replace("1,250.50", "<comment>Revisar 99</comment>1,250.50"),
        TABLE.replace("Cigüeñal", "Cigü<span style='display:none'>eñal</span>"),
        TABLE.replace("</tr><tr>", "</tr></table><table><tr>"),
        TABLE.replace(HEAD, f"<thead>{HEAD}</thead><tfoot><tr><td colspan=3>Total<td>1,210.50</tfoot><tbody>"),
    ],
)
def test_a_table_however_its_page_is_written(page):
    table = read(page)
    assert [line[1:] for line in table.records("date", "account", "description", "amount")] == [
        (DAY, "553", "Cigüeñal", 1250.5),
        (DAY, "553", "Cigüeñal", -40),
    ]
    assert (table.reading["format"], table.findings) == ("html", ())


@pytest.mark.parametrize(
    ("encoding", "declared", "word"),
    [
        ("cp1252", "utf-8", "Cigüeñal"),
        ("utf-8", "iso-8859-1", "Cigüeñal"),
        ("utf-16", "unicode", "Cigüeñal"),
        ("cp1250", "windows-1250", "Łożysko"),
        ("cp1252", "hex", "Cigüeñal"),
    ],
)
def test_charsets(encoding, declared, word):
    page = f'<meta content="text/html; charset={declared}">{TABLE.replace("Cigüeñal", word)}'
    assert read(page.encode(encoding)).columns["description"] == [word, word]


def test_spans_keep_each_cell_in_its_column_and_titles_are_rows():
    (grid,) = grids(
        "<h1>Mayor</h1><table><caption>En euros</caption><tr><td rowspan=2>a<td colspan='2'>b<td rowspan=99>c"
        "<tr><td>d<td>e<td>f</table><p>Fin</p>"
    )
    assert ["|".join(row) for row in grid.rows] == ["Mayor||||", "En euros||||", "a|b||c|", "|d|e||f", "Fin||||"]
    assert grid.merges == [((2, 0), (3, 0)), ((2, 1), (2, 2)), ((2, 3), (3, 3))]


def test_spans_that_overlap_can_still_be_marked():
    page = TABLE.replace("<td>Cigüeñal", "<td rowspan=2>x", 1).replace("<td>553</td><td>Cig", "<td colspan=2>a<td>")
    with pytest.raises(ReadError) as refusal:
        read(page)
    assert grids(marked_workbook(Source("ledger", page.encode()), refusal.value.problems))[0].rows[1][2] == "x"


@pytest.mark.parametrize(
    ("cell", "value", "remark"),
    [
        ('<td x:num="1250.504">1.251</td>', 1250.504, None),
        ('<td x:num="1250.5">#####</td>', 1250.5, None),
        ('<td sdval="-7.5" sdnum="1033;0;0.00">(7.50)</td>', -7.5, None),
        ("<td x:num>1.250</td>", "1.250", None),
        ('<td x:num="40">40.00 Cr</td>', "40.00 Cr", None),
        ('<td x:num="40">(40.00)</td>', "(40.00)", None),
        ('<td class=xl24 x:num="40">40.00 Cr</td>', 40, "Cr"),
        ("<td style='mso-number-format:\"Euro Currency\"'>40.5</td>", 40.5, "€"),
        ("<td style='mso-number-format:\\@'>0553</td>", "0553", None),
        ('<td style=\'mso-number-format:"Short Date"\' x:num="45744">3/28</td>', datetime(2025, 3, 28), None),  # noqa: DTZ001
        ('<td x:fmla="=A1*2"></td>', "#FORMULA!", None),
        ("<td>100<sup>1</sup></td>", "100\n1", None),
        ("<td>100<br>200</td>", "100\n200", None),
    ],
)
def test_stored_numbers_and_their_formats(cell, value, remark):
    style = r'<style><!-- .xl24 {color:red; mso-number-format:"0\.00\\ \0022Cr\0022\;0";} --></style>'
    (grid,) = grids(f"{style}<table><tr>{cell}</tr></table>")
    assert (grid.rows, grid.remarks.get((0, 0))) == ([[value]], remark)


def test_hidden_rows_and_columns_are_told():
    (grid,) = grids(
        "<style>tr.off, .gone {display:none} @media print { .screen {display:none} }</style>"
        "<table><col><col style='display:none'><tr class=screen><td>a<td>b<td class=gone>c"
        "<tr style='DISPLAY:none'><td>1<tr class='odd off'><td>2<tr hidden><td>3<tr><td>4<td>5<td class=gone>6"
        "<tbody hidden><tr><td>7</tbody><tr><td>8</table><div class=gone><div></div><table><tr><td>9</table></div>"
        "<table><tr><td>10</table>"
    )
    assert (grid.hidden_rows, grid.hidden_columns) == ({1, 2, 3, 5, 7}, {1, 2})


@pytest.mark.parametrize("page", [TABLE[:-20], TABLE[:-8], TABLE + "<!-- " + TABLE, "<table><td>" * 60])
def test_a_page_that_was_cut_short(page):
    assert "cut short" in problems(page)[None]


def test_a_csv_may_hold_a_table_in_a_cell():
    assert amounts('date,account,description,amount\n2025-03-28,553,"<table><tr><td>1</table>",5\n') == [5]


def web_archive(*parts):
    head = b'MIME-Version: 1.0\r\nContent-Type: multipart/related;\r\n boundary="=_part"\r\n\r\n'
    encoders = {"base64": base64.encodebytes, "quoted-printable": quopri.encodestring}
    for name, text, transfer in parts:
        kind = "css" if name.endswith("css") else "html"
        head += (
            f"--=_part\r\nContent-Location: file:///C:/libro/{name}\r\nContent-Transfer-Encoding: {transfer}\r\n"
            f'Content-Type: text/{kind}; charset="windows-1252"\r\n\r\n'
        ).encode()
        head += encoders[transfer](text.encode("cp1252")) + b"\r\n"
    return head + b"--=_part--\r\n"


@pytest.mark.parametrize("transfer", ["base64", "quoted-printable"])
def test_a_web_archive_has_a_sheet_for_each_page(transfer):
    index = '<!--[if gte mso 9]><x:Name>Año</x:Name>\n<x:WorksheetSource HRef="libro/sheet002.htm"/><![endif]-->'
    content = web_archive(
        ("libro.htm", f"<html>{index}<frameset></frameset></html>", transfer),
        ("stylesheet.css", ".off {display:none}", transfer),
        ("sheet001.htm", "<html><table><tr class=off><td>Portada</table></html>", transfer),
        ("sheet002.htm", f"<html>{TABLE}</html>", transfer),
    )
    assert [(grid.name, grid.hidden_rows) for grid in grids(content)] == [("1", {0}), ("Año", set())]
    assert read(content).columns["description"] == ["Cigüeñal", "Cigüeñal"]
    assert "cut short" in problems(content[: content.rindex(b"--=_part\r\n")])[None]


def xml_spreadsheet(rows, before=""):
    return f"""
    <?xml version="1.0" encoding="ISO-8859-1"?><?mso-application progid="Excel.Sheet"?>{before}
    <Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet"
      xmlns:ss="urn:schemas-microsoft-com:office:spreadsheet">
    <Styles><Style ss:ID="a"><NumberFormat ss:Format="0.00&quot; Cr&quot;"/></Style><Style ss:ID="b" ss:Parent="a"/>
    </Styles><Worksheet ss:Name="Año"><Table><Column ss:Index="3" ss:Hidden="1"/><Column ss:StyleID="b"/>{rows}</Table>
    </Worksheet><Worksheet ss:Name="Notas"><WorksheetOptions><Visible>SheetHidden</Visible></WorksheetOptions>
    </Worksheet></Workbook>""".encode("latin-1")


def test_an_xml_spreadsheet():
    first, second = grids(
        xml_spreadsheet("""
        <Row><Cell ss:MergeAcross="1"><ss:Data ss:Type="String"><B>Piñón</B> & eje</ss:Data>
          <Comment><Data>Nota</Data></Comment></Cell><Cell><Data ss:Type="Number">-1 182.00</Data></Cell></Row>
        <Row ss:Index="3" ss:Hidden="1"><Cell><Data ss:Type="DateTime">2025-03-28T00:00:00.000</Data></Cell>
          <Cell ss:Formula="=1+1"/><Cell ss:Index="4"><Data ss:Type="Number">1.250</Data></Cell>
          <Cell><Data ss:Type="Error">#REF!</Data></Cell></Row>""")
    )
    assert first.rows == [
        ["Piñón & eje", "", "-1 182.00", "", ""],
        [""] * 5,
        [datetime(2025, 3, 28), "#FORMULA!", "", *decimals("1.25"), "#REF!"],  # noqa: DTZ001
    ]
    assert (first.name, first.merges, first.remarks) == ("Año", [((0, 0), (0, 1))], {(2, 3): "Cr"})
    assert (first.hidden_rows, first.hidden_columns, first.hidden, second.hidden) == ({2}, {2}, False, True)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (xml_spreadsheet("<Row/>")[:-30], "cut short"),
        (xml_spreadsheet("<Row/>", '<!DOCTYPE a [<!ENTITY b "553">]>'), "damaged"),
        (xml_spreadsheet('<Row><Cell/><Cell/><Cell ss:Index="1"/></Row>'), "damaged"),
        (xml_spreadsheet('<Row ss:Index="999999999"><Cell><Data>1</Data></Cell></Row>'), "reach this far"),
        (xml_spreadsheet('<Row><Cell ss:Index="999999999"><Data>1</Data></Cell></Row>'), "reach this far"),
        ("<table><tr>" + "<td colspan=1000 rowspan=9999>" * 15 + "<tr><td>1" * 999 + "</table>", "reach this far"),
        ('<?xml version="1.0"?><asientos><asiento monto="5"/></asientos>', "no table in it"),
    ],
    ids=lambda value: value if len(value) < 20 else "",
)
def test_what_is_refused(content, cause):
    assert cause in "".join(problems(content).values())
