"""The workbooks that are handed out."""

from evaluations.formats.offer_table import Answer
from evaluations.formats.tender_json import OpenedTender
from evaluations.formats.terms_tables import TABLES, Document
from evaluations.formats.workbook import inputs
from evaluations.formats.workbook.merit import merit_page
from evaluations.formats.workbook.months import months_page
from evaluations.formats.workbook.page import Page
from evaluations.formats.workbook.seasons import seasons_page
from evaluations.formats.workbook.totals import totals_page
from evaluations.rules.offer import Kind, Role
from evaluations.rules.terms import FuelState, Terms
from figures.messages import Message
from sheets import Sheet, write_xlsx

_GUIDE = (
    Message("Benefit/cost evaluation of offers, by CAMMESA's method for Resolución SEE 287-E/2017."),
    Message("Blue cells are inputs. Change them, and every other cell follows, the merit list too."),
    Message("LibreOffice may keep the stored values until you press Ctrl+Shift+F9."),
    Message("Change cells in place: the formulas cover only the offers, fuels, nodes and freights that are here."),
    Message("Leave the share of the reference price empty when the system supplies the fuel."),
    Message("Leave the interruptible days empty when the offer has no firm gas."),
    Message("Give the entry as a date or in months, not both."),
    Message("Separate a node's corridors with semicolons."),
)


def method_workbook(tender: OpenedTender) -> bytes:
    standings = tender.standings()
    by_id = {standing.id: standing for standing in standings}
    as_given = [by_id[offer.id] for offer in tender.offers]
    evaluations = [standing.evaluation for standing in as_given]
    tables = inputs.table_pages(tender)
    pages = {
        "merit": merit_page(tender, standings, tables["corridors"]),
        "offers": inputs.offers_page(tender.terms, tender.offers, tender.replaced),
        "parameters": inputs.parameters_page(tender.terms.parameters),
        **tables,
        "seasons": seasons_page(tender, evaluations),
        "months": months_page(evaluations),
        "totals": totals_page(tender, as_given),
    }
    constants = _constants(pages["parameters"])
    guide = Sheet(Message("How to use it"), [_GUIDE[0]], [[line] for line in _GUIDE[1:]], widths={0: 120})
    return write_xlsx([*(page.sheet(pages, constants) for page in pages.values()), guide])


def offer_form(terms: Terms) -> bytes:
    """Write the offers' sheet with nothing in it, for a bidder to fill in."""
    return write_xlsx([inputs.offers_page(terms, []).sheet({}, {})])


def terms_workbook(document: Document) -> bytes:
    """Write the tender's tables, to be changed and imported again."""
    return write_xlsx([inputs.table_page(table, document).sheet({}, {}) for table in TABLES.values()])


def _constants(parameters: Page) -> dict[str, str]:
    cells = {name: parameters.prefix + parameters.address("value", row) for row, name in enumerate(parameters.subjects)}
    return cells | {
        member.name: f'"{member.label}"' for choices in (Answer, Role, Kind, FuelState) for member in choices
    }
