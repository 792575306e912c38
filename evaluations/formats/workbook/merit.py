"""The sheet of the merit list (Anexo I, 2.2), which sorts itself and hands out transport again on every change."""

from collections.abc import Sequence
from decimal import Decimal

from evaluations.formats.offer_table import Answer
from evaluations.formats.tender_json import OpenedTender
from evaluations.formats.workbook.page import Field, Page
from evaluations.rules.labels import with_unit
from evaluations.rules.merit import Link, RankedOffer
from figures.messages import Message

_OF_OFFER = "INDEX({{totals.{}:all}},{{row}})".format


def merit_page(tender: OpenedTender, standings: Sequence[RankedOffer], corridors: Page) -> Page:
    offer_rows = {offer.id: number for number, offer in enumerate(tender.offers, start=1)}
    node_rows = {name: number for number, name in enumerate(tender.terms.nodes, start=1)}
    corridor_fields = [_corridor_field(corridors, index, name) for index, name in enumerate(tender.terms.corridors)]
    last_room = corridor_fields[-1].key if corridor_fields else "node_left"
    fields = [
        Field("rank", Message("Rank"), lambda one: one.rank),
        Field("id", Message("Offer"), lambda one: one.id, _OF_OFFER("id")),
        Field("ratio", Message("Benefit/cost ratio"), lambda one: one.ratio, _OF_OFFER("ratio"), places=4),
        Field(
            "transport",
            Message("Has transport"),
            lambda one: _answer(one.has_transport),
            f"IF(MIN({{node_left}}:{{{last_room}}})>={{new_mw}},{{YES}},{{NO}})",
        ),
        Field(
            "tied",
            Message("Tied"),
            lambda one: _answer(one.tied),
            f'IF(AND({{ratio}}<>"",COUNTIF({{totals.key:all}},{_OF_OFFER("key")})>1),{{YES}},{{NO}})',
        ),
        Field("benefit", with_unit(Message("Annual benefit"), "USD"), lambda one: one.benefit, _OF_OFFER("benefit"), 2),
        Field("cost", with_unit(Message("Annual cost"), "USD"), lambda one: one.evaluation.cost, _OF_OFFER("cost"), 2),
        Field("node", Message("Node"), lambda one: one.evaluation.offer.node, "INDEX({nodes.node:all},{node_row})"),
        Field(
            "new_mw",
            with_unit(Message("Largest new capacity"), "MW"),
            lambda one: one.evaluation.offer.largest_new_mw,
            _OF_OFFER("new_mw"),
        ),
        Field(
            "node_left",
            with_unit(Message("Left at the node"), "MW"),
            lambda one: one.rooms[0].left_mw,
            "ROUND(INDEX({nodes.capacity_mw:all},{node_row})-SUMIF({node_row:above},{node_row},{granted:above}),9)",
        ),
        *corridor_fields,
        Field(
            "granted",
            with_unit(Message("Transport used"), "MW"),
            lambda one: one.evaluation.offer.largest_new_mw if one.has_transport else 0,
            "IF({transport}={YES},{new_mw},0)",
        ),
        Field("row", Message("Row of the offer"), lambda one: offer_rows[one.id], "MATCH({rank},{totals.rank:all},0)"),
        Field(
            "node_row",
            Message("Row of the node"),
            lambda one: node_rows[one.evaluation.offer.node],
            _OF_OFFER("node_row"),
        ),
    ]
    return Page(Message("Merit list"), fields, standings)


def _answer(yes: bool) -> Message:
    return (Answer.YES if yes else Answer.NO).label


def _corridor_field(corridors: Page, index: int, name: str) -> Field:
    """Make the field of what the corridor has left, for an offer whose node lies on it."""

    def left(standing: RankedOffer) -> Decimal | None:
        return next((room.left_mw for room in standing.rooms if (room.link, room.name) == (Link.CORRIDOR, name)), None)

    key = f"corridor_{index}"
    own_name, capacity = (corridors.prefix + corridors.address(column, index) for column in ("corridor", "capacity_mw"))
    listed = 'SUBSTITUTE(INDEX({nodes.corridors:all},{node_row}),"; ",";")'
    formula = (
        f'IF(ISNUMBER(FIND(";"&{own_name}&";",";"&{listed}&";")),'
        f'ROUND({capacity}-SUMIF({{{key}:above}},">=0",{{granted:above}}),9),"")'
    )
    return Field(key, with_unit(Message("Left in {corridor}", corridor=name), "MW"), left, formula)
