from decimal import Decimal
from io import BytesIO

import openpyxl
import pytest

from benchmarks.libreoffice import SOFFICE, recalculate
from benchmarks.random_tender import random_tender
from evaluations.formats.offer_table import OFFERS, read_offers
from evaluations.formats.terms_json import read_terms, resolution_document
from evaluations.formats.terms_tables import import_tables
from evaluations.formats.workbook import method_workbook
from figures import messages
from sheets import JsonValue, Source, read_table
from tests.evaluations.examples import copy_of, offer_in, tables_in, tender_of

needs_libreoffice = pytest.mark.skipif(SOFFICE is None, reason="LibreOffice Calc is not installed")


@pytest.fixture
def speak(monkeypatch):
    return lambda language: monkeypatch.setattr(messages, "_language_source", lambda: language)


def values(content):
    book = openpyxl.load_workbook(BytesIO(content), data_only=True)
    return {(sheet.title, cell.coordinate): cell.value for sheet in book for row in sheet.iter_rows() for cell in row}


def without_stored_values(content, change=lambda book: None):
    book, output = openpyxl.load_workbook(BytesIO(content)), BytesIO()
    change(book)
    book.save(output)
    return output.getvalue()


def assert_agree(stored, recalculated):
    for place, value in stored.items():
        if isinstance(value, int | float):
            assert recalculated[place] == pytest.approx(value, abs=0.0001), place
        else:
            assert (recalculated.get(place) or "") == (value or ""), place


@needs_libreoffice
def test_libreoffice_agrees_with_every_stored_value_for_random_offers_of_every_kind(speak):
    speak("es")
    document = random_tender(70, seed=7)
    document["offers"].append(copy_of(document, "Oferta 1", "=1+1"))
    document["offers"].append(copy_of(document, "Oferta 2", "Gratis", price="1", entry_month=0, entry_date=None))
    document["replaced_benefits"] = {"Oferta 3": "12345678.90"}
    tender = tender_of(document)
    kinds = {(one.kind, one.firm_gas and one.firm_gas.has_alternative) for one in tender.offers}
    assert len(kinds) == 6
    assert {one.has_transport for one in tender.standings()} == {True, False}
    content = method_workbook(tender)
    assert_agree(values(content), values(recalculate(without_stored_values(content))[0]))


@needs_libreoffice
def test_changed_inputs_give_the_workbook_of_the_changed_tender(document, speak):
    speak("en")
    content = method_workbook(tender_of(document))

    def change(book):
        def put(sheet, row, header, value):
            column = next(cell.column for cell in book[sheet][1] if cell.value.startswith(header))
            book[sheet].cell(row, column).value = value

        put("Fuels", 2, "Reference price", 1)
        put("Fuels", 2, "Heat value", 300)
        put("Nodes", 2, "Loss factor", 1.0125)
        put("Freights", 2, "Freight (", 0)
        put("Parameters", 2, "Value", 0.8)
        put("Corridors", 2, "Transport capacity", 200)
        put("Offers", 2, "Offered price", 900)
        put("Offers", 2, "January–April: Heat rate on base", 1000)
        put("Offers", 2, "Firm gas: Interruptible days", 20)
        put("Offers", 2, "Firm gas: Alternative fuel", "Yes")

    document["fuels"]["gas"] |= {"price": "1", "heat_value": "300"}
    document["nodes"]["EZEIZA"]["loss_factor"] = "1.0125"
    document["nodes"]["EZEIZA"]["freight"]["gas_id"] = "0"
    document["parameters"]["utilisation"] = "0.8"
    document["corridors"]["LITORAL-GBA"] = "200"
    offer = offer_in(document, "combined-cycle")
    offer |= {"price": "900", "firm_gas": {"interruptible_days": 20, "has_alternative": True}}
    offer["seasons"][0]["heat_rate"]["base"] = "1000"
    recalculated = values(recalculate(without_stored_values(content, change))[0])
    assert recalculated["Merit list", "B2"] == "combined-cycle"
    assert recalculated["Variable costs", "E2"] == 11.48
    assert_agree(values(method_workbook(tender_of(document))), recalculated)


def test_results_are_formulas_with_stored_values_and_names_stay_text(document, speak):
    speak("en")
    offer_in(document, "firm-gas")["id"] = '=HYPERLINK("x")'
    content = method_workbook(tender_of(document))
    book, stored = openpyxl.load_workbook(BytesIO(content)), values(content)
    assert book["Merit list"]["C2"].data_type == "f"
    assert round(Decimal(stored["Merit list", "C2"]), 4) == Decimal("1.8951")
    assert (book["Offers"]["A5"].data_type, stored["Merit list", "B2"]) == ("s", '=HYPERLINK("x")')


@pytest.mark.parametrize("language", ["es", "en"])
def test_the_workbook_reads_back_as_the_same_offers_and_tables(speak, language):
    speak(language)
    document = random_tender(15, seed=3)
    document["offers"][0]["id"] = "Total Energía del Sur"
    tender = tender_of(document)
    source = Source("tender.xlsx", method_workbook(tender))
    assert read_offers(read_table(source, OFFERS), tender.terms) == tender.offers
    imported = import_tables(resolution_document(), tables_in(source))
    assert read_terms(JsonValue("", imported)) == tender.terms
