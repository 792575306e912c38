"""The sheets that a reader may change: parameters, the tender's tables and the offers."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from functools import partial
from operator import itemgetter
from typing import Any

from evaluations.formats import offer_table
from evaluations.formats.offer_json import offer_document
from evaluations.formats.tender_json import OpenedTender
from evaluations.formats.terms_json import terms_document
from evaluations.formats.terms_tables import TABLES, Document, TermsTable
from evaluations.formats.workbook.page import Field, Page
from evaluations.rules import labels
from evaluations.rules.labels import with_unit
from evaluations.rules.offer import Offer, Role
from evaluations.rules.resolution import LEGAL, fuel_name, mode_name
from evaluations.rules.terms import Parameters, Terms
from evaluations.rules.variable_cost import marginal_costs
from evaluations.rules.year import DAYS
from figures.messages import Message
from sheets import Column, Kind


def parameters_page(parameters: Parameters) -> Page:
    fields = (
        Field("name", Message("Parameter"), lambda key: with_unit(*labels.PARAMETERS[key])),
        Field("value", Message("Value"), partial(getattr, parameters), given=True),
        Field("article", Message("Article"), lambda key: LEGAL[key].article),
    )
    return Page(Message("Parameters"), fields, list(LEGAL))


def table_page(table: TermsTable, document: Document) -> Page:
    fields = [_given(column, table.header(column), itemgetter(column.key)) for column in table.layout.columns]
    return Page(table.layout.name, fields, table.cells(document))


def table_pages(tender: OpenedTender) -> dict[str, Page]:
    """Make the tender's tables, with the prices, marginal costs and look-up keys that the formulas need."""
    document = terms_document(tender.terms)
    pages = {key: table_page(table, document) for key, table in TABLES.items()}
    prices = {str(fuel_name(code)): price for code, price in tender.prices.items()}
    marginal = marginal_costs(tender.terms, tender.prices)
    of_fuel = "INDEX({{fuels.{}:all}},MATCH({{fuel}},{{fuels.fuel:all}},0))".format
    added = {
        "fuels": [
            Field(
                "price",
                with_unit(Message("Reference price"), Message("USD/unit")),
                lambda line: prices[line["fuel"]],
                given=True,
            )
        ],
        "reference": [
            Field("days", Message("Days of the month"), lambda line: DAYS[int(line["month"]) - 1]),
            Field(
                "marginal_cost",
                with_unit(Message("Marginal cost"), "USD/MWh"),
                lambda line: marginal[int(line["month"]) - 1],
                f"({of_fuel('price')}+{of_fuel('reference_freight')})*{{heat_rate}}/{of_fuel('heat_value')}+{of_fuel('om')}",
                places=4,
            ),
        ],
        "freights": [
            Field("key", Message("Look-up key"), lambda line: f"{line['node']}|{line['mode']}", '{node}&"|"&{mode}')
        ],
    }
    return {key: replace(page, fields=[*page.fields, *added.get(key, ())]) for key, page in pages.items()}


def offers_page(terms: Terms, offers: Sequence[Offer], replaced: Mapping[str, Decimal] | None = None) -> Page:
    modes = dict.fromkeys(mode for node in terms.nodes.values() for mode in node.freight)
    lists: dict[str, Sequence[Message | str]] = {"node": list(terms.nodes)}
    for role in Role:
        lists[f"{role}_fuel"] = [fuel_name(code) for code in terms.fuels]
        lists[f"{role}_freight"] = [mode_name(code) for code in modes]
    fields = [
        _given(field.column, with_unit(field.label, field.unit), itemgetter(field.key), lists.get(field.key, ()))
        for field in offer_table.FIELDS
    ]
    if replaced is not None:
        header = with_unit(Message("Benefit that replaces the method's"), "USD")
        fields.append(Field("replaced", header, lambda row: replaced.get(row["id"]), places=2, given=True))
    return Page(offer_table.OFFERS.name, fields, [_offer_cells(offer) for offer in offers])


def _given(column: Column, header: Message, value: Any, choices: Sequence[Message | str] = ()) -> Field:
    listed = [member.label for member in column.choices] if column.choices else choices
    return Field(column.key, header, value, given=True, choices=listed, text=column.kind is Kind.TEXT)


def _offer_cells(offer: Offer) -> dict[str, Any]:
    row = offer_table.flatten(offer_document(offer))
    cells = {field.key: offer_table.typed(field, row[field.key]) for field in offer_table.FIELDS}
    for role, supply in offer.fuels.items():
        cells[f"{role}_fuel"] = fuel_name(supply.fuel)
        cells[f"{role}_freight"] = mode_name(supply.freight) if supply.freight else None
    return cells
