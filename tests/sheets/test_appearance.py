"""What a workbook hides, and what its formats print beside its numbers."""

import io
import re

import pytest
import xlsxwriter
import xlwt

from sheets import Source, read_grids
from tests.sheets.ledgers import edited, ods, saved

SHEET = "xl/worksheets/sheet1.xml"
FORMATS = [
    ('""0.00" Cr"', 5, "Cr"),
    (r"0.00\ \C\r", 5, "Cr"),
    ('0.00 "Dr";0.00 "Cr"', 5, "Dr"),
    ('0.00 "Dr";0.00 "Cr"', -5, "Cr"),
    ('[<0]0.00"CR";0.00', -5, "CR"),
    ('[<0]0.00"CR";0.00', 5, None),
    ('[>=1000]0" kg";0" g"', 999, "g"),
    ("[$€-2] #,##0.00", 5, "€"),
    (r'_-* #,##0.00\ "€"_-;\-* #,##0.00\ "€"_-;_-* "-"??\ "€"_-;_-@_-', -5, "€"),
    ("[$COP] #,##0", 5, "COP"),
    ("[$$-240A] #,##0", 5, "COP"),
    ("[$$-80A]#,##0", 5, "MXN"),
    ("[$$-es-AR] #,##0", 5, "ARS"),
    ('"R$" 0.00', 5, "R$"),
    ('General" kWh"', 5, "kWh"),
    ('"$"0.00" Cr"', 5, "Cr"),
    ("0%", 0.5, "%"),
    ("(0.00);0.00", 5, "-"),
    ("0.00-", 5, "-"),
    ('-0.00 "EUR"', 5, "- EUR"),
    ('0.0,"MWh"', 5000, "MWh ÷1000"),
    ('#,##0,"K"', 5000, None),
    ("#,##0.00;[Red](#,##0.00)", -5, None),
    ('_("$"* #,##0.00_);_("$"* (#,##0.00);_("$"* "-"??_);_(@_)', 5, None),
    ('"B/."#,##0.00', 5, None),
    ("[$B/.-180A] #,##0.00", 5, None),
    ("[$$-409]#,##0.00", 5, None),
    ("[$USD] 0.00", 5, None),
    (r"000\-00\-000", 55301000, None),
    ("0.00E+00", 5, None),
    ("0.00;-0.00;;@", 0, None),
    ("@", 5, None),
    (r'd\ "de"\ mmmm', 45000, None),
    ('0.00" Cr"', "text", None),
]
REMARKS = {(row, 1): remark for row, (_, _, remark) in enumerate(FORMATS) if remark}
REWRITES = [
    lambda xml: xml,
    lambda xml: re.sub(rb"<(/?)(?=\w)", rb"<\1x:", xml).replace(b"xmlns=", b"xmlns:x="),
    lambda xml: re.sub(rb' r="[A-Z]*\d+"', b"", xml),
    lambda xml: re.sub(rb' r="\d+"', b"", xml),
    lambda xml: re.sub(rb' (s|hidden)="(\d+)"', rb" \1='\2'", xml),
]


def grid_of(content):
    return read_grids(Source("ledger", content))[0]


@pytest.mark.parametrize("rewrite", REWRITES)
def test_xlsx(rewrite):
    output, last = io.BytesIO(), len(FORMATS)
    with xlsxwriter.Workbook(output) as book:
        page = book.add_worksheet()
        for row, (code, value, _) in enumerate([*FORMATS, (";;;", 5, None)]):
            page.write(row, 0, 'hidden="1"')
            page.write(row, 1, value, book.add_format({"num_format": code}))
        page.write_row(0, 2, [1, 2, 3])
        page.set_row(2, None, None, {"hidden": True, "level": 1})
        page.set_row(3, None, None, {"collapsed": True})
        page.set_row(4, 33)
        page.set_column(3, 16_383, None, None, {"hidden": True})
    grid = grid_of(edited(output.getvalue(), SHEET, lambda xml: rewrite(xml.replace(b'ht="33"', b'ht="0"'))))
    assert (grid.remarks, grid.hidden_rows, grid.hidden_columns) == (REMARKS, {2, 4, last}, {3, 4})


def test_xls():
    book = xlwt.Workbook()
    page = book.add_sheet("Mayor")
    for row, (code, value, _) in enumerate([*FORMATS, (";;;", 5, None)]):
        page.write(row, 1, value, xlwt.easyxf(num_format_str=code))
    page.row(2).hidden = page.col(0).hidden = page.col(9).hidden = True
    grid = grid_of(saved(book))
    assert (grid.remarks, grid.hidden_rows, grid.hidden_columns) == (REMARKS, {2, len(FORMATS)}, {0})


def test_ods():
    styles = """<office:automatic-styles>
      <number:number-style style:name="P"><number:number/><number:text> Dr</number:text></number:number-style>
      <number:number-style style:name="N1"><number:number/><number:text> Cr</number:text>
        <style:map style:condition="value()&gt;=0" style:apply-style-name="P"/></number:number-style>
      <number:currency-style style:name="N2">
        <number:currency-symbol number:country="CO">$</number:currency-symbol><number:number/></number:currency-style>
      <style:style style:name="sides" style:family="table-cell" style:data-style-name="N1"/>
      <style:style style:name="pesos" style:family="table-cell" style:data-style-name="N2"/>
      <style:style style:name="bold" style:family="table-cell" style:parent-style-name="pesos"/>
    </office:automatic-styles><office:body>"""
    cell = '<table:table-cell office:value-type="float" office:value="{}" {}/>'.format
    table = f"""<table:table-column table:default-cell-style-name="sides"/>
      <table:table-column table:visibility="collapse" table:number-columns-repeated="999999999"/>
      <table:table-row>{cell(5, "")}{cell(5, 'table:style-name="bold"')}</table:table-row>
      <table:table-row table:visibility="filter" table:number-rows-repeated="2">{cell(-5, "")}</table:table-row>
      <table:table-row>{cell(5, 'table:style-name="Default"')}</table:table-row>
      <table:table-row table:visibility="collapse" table:number-rows-repeated="999999999"/></table:table>"""

    def fill(xml):
        return xml.replace(b"<office:body>", styles.encode()).replace(b"</table:table>", table.encode())

    grid = grid_of(edited(ods(Mayor=[]), "content.xml", fill))
    assert grid.remarks == {(0, 0): "Dr", (0, 1): "COP", (1, 0): "Cr", (2, 0): "Cr"}
    assert (grid.hidden_rows, grid.hidden_columns) == ({1, 2}, {1})
