"""The sheet with one row for each offer: its fuels at the plant, its adjusted price, and its ratio."""

import math
from collections.abc import Callable, Iterator, Sequence
from datetime import date
from typing import Any

from evaluations.formats.tender_json import OpenedTender
from evaluations.formats.workbook.page import Field, Page
from evaluations.rules import firm_gas
from evaluations.rules.labels import PER_MW_MONTH, with_unit
from evaluations.rules.merit import TIE_PLACES, RankedOffer, comparable
from evaluations.rules.offer import Role, Supply
from evaluations.rules.terms import Node
from evaluations.rules.variable_cost import freight, plant_price
from evaluations.rules.year import DAYS
from figures.messages import Message


def totals_page(tender: OpenedTender, standings: Sequence[RankedOffer]) -> Page:
    """Make the page of annual totals. `standings` come in the order of the offers' sheet."""
    rows = {standing.id: index for index, standing in enumerate(standings)}

    def links(standing: RankedOffer) -> dict[str, int | range]:
        row = rows[standing.id]
        return {"offers": row, "months": range(row * len(DAYS), (row + 1) * len(DAYS))}

    fields = [
        *_node_fields(tender),
        *(field for role in Role for field in _supply_fields(tender, role)),
        *_price_fields(tender),
        *_RESULT_FIELDS,
    ]
    return Page(Message("Totals by offer"), fields, standings, links)


def _node_fields(tender: OpenedTender) -> Iterator[Field]:
    nodes = tender.terms.nodes
    rows = {name: number for number, name in enumerate(nodes, start=1)}
    yield Field("id", Message("Offer"), lambda one: one.id, "{offers.id}")
    yield Field(
        "node_row",
        Message("Row of the node"),
        lambda one: rows[one.evaluation.offer.node],
        "MATCH({offers.node},{nodes.node:all},0)",
    )
    yield Field(
        "loss_factor",
        Message("Loss factor"),
        lambda one: nodes[one.evaluation.offer.node].loss_factor,
        "INDEX({nodes.loss_factor:all},{node_row})",
    )


def _supply_fields(tender: OpenedTender, role: Role) -> Iterator[Field]:
    terms = tender.terms

    def field(key: str, name: Message, value: Callable[[Node, Supply], Any], formula: str) -> Field:
        def of(standing: RankedOffer) -> Any:
            offer = standing.evaluation.offer
            return value(terms.nodes[offer.node], offer.fuels[role]) if role in offer.fuels else None

        header = Message("{group}: {name}", group=role.label, name=name)
        return Field(f"{role}_{key}", header, of, f'IF({{offers.ROLE_fuel}}="","",{formula})'.replace("ROLE", role))

    of_fuel = "INDEX({{fuels.{}:all}},MATCH({{offers.ROLE_fuel}},{{fuels.fuel:all}},0))".format
    yield field(
        "state", Message("Physical state"), lambda _, supply: terms.fuels[supply.fuel].state.label, of_fuel("state")
    )
    yield field(
        "heat_value",
        Message("Heat value"),
        lambda _, supply: terms.fuels[supply.fuel].heat_value,
        of_fuel("heat_value"),
    )
    yield field("price", Message("Reference price"), lambda _, supply: tender.prices[supply.fuel], of_fuel("price"))
    yield field(
        "freight",
        Message("Freight"),
        lambda node, supply: freight(terms, node, supply),
        'IF(OR({offers.ROLE_own_percent}="",{ROLE_state}={GAS}),'
        'INDEX({freights.freight:all},MATCH({offers.node}&"|"&{offers.ROLE_freight},{freights.key:all},0)),0)',
    )
    yield field(
        "plant_price",
        Message("Fuel price at the plant"),
        lambda node, supply: plant_price(terms, tender.prices, node, supply),
        'IF({offers.ROLE_own_percent}="",({ROLE_price}+{ROLE_freight})*IF({ROLE_state}={LIQUID},{liquid_factor},1),'
        "{ROLE_price}*{offers.ROLE_own_percent}/100+{ROLE_freight})",
    )


def _price_fields(tender: OpenedTender) -> Iterator[Field]:
    months = "(YEAR({offers.entry_date})-YEAR({signing_date}))*12+MONTH({offers.entry_date})-MONTH({signing_date})"
    yield Field(
        "whole_months",
        Message("Whole months to the entry date"),
        lambda one: math.floor(one.evaluation.entry_month) if isinstance(one.evaluation.offer.entry, date) else None,
        f'IF({{offers.entry_date}}="","",{months}-IF(EDATE({{signing_date}},{months})>{{offers.entry_date}},1,0))',
    )
    yield Field(
        "entry_month",
        Message("Month of entry"),
        lambda one: one.evaluation.entry_month,
        'IF({offers.entry_date}="",{offers.entry_month},{whole_months}'
        "+({offers.entry_date}-EDATE({signing_date},{whole_months}))"
        "/(EDATE({signing_date},{whole_months}+1)-EDATE({signing_date},{whole_months})))",
        places=2,
    )
    yield Field(
        "price",
        with_unit(Message("Adjusted price"), PER_MW_MONTH),
        lambda one: one.evaluation.price,
        "{offers.price}+({entry_month}-{target_month})*IF({entry_month}>{target_month},{late_penalty},{early_premium})",
        places=2,
    )
    yield Field(
        "days_cut",
        Message("Days cut"),
        lambda one: firm_gas.allowed_days(tender.terms, one.evaluation.offer),
        'IF({offers.interruptible_days}="",0,{offers.interruptible_days}+{system_cut_days})',
        places=0,
    )


_RESULT_FIELDS = (
    Field(
        "new_mw",
        with_unit(Message("Largest new capacity"), "MW"),
        lambda one: one.evaluation.offer.largest_new_mw,
        "MAX({offers.jan_apr_new_mw},{offers.may_aug_new_mw},{offers.sep_dec_new_mw})",
    ),
    Field(
        "method_benefit",
        with_unit(Message("Benefit by the method"), "USD"),
        lambda one: one.evaluation.benefit,
        "SUM({months.benefit})",
        places=2,
    ),
    Field(
        "benefit",
        with_unit(Message("Annual benefit"), "USD"),
        lambda one: one.benefit,
        'IF({offers.replaced}="",{method_benefit},{offers.replaced})',
        places=2,
    ),
    Field(
        "cost",
        with_unit(Message("Annual cost"), "USD"),
        lambda one: one.evaluation.cost,
        "SUM({months.cost})",
        places=2,
    ),
    Field("ratio", Message("Benefit/cost ratio"), lambda one: one.ratio, 'IF({cost}>0,{benefit}/{cost},"")', places=4),
    Field(
        "key",
        Message("Ratio as ranked"),
        lambda one: comparable(one.ratio),
        f'IF({{ratio}}="",-1,ROUND({{ratio}},{TIE_PLACES}))',
        places=TIE_PLACES,
    ),
    Field("rank", Message("Rank"), lambda one: one.rank, "RANK({key},{key:all})+COUNTIF({key:above},{key})"),
)
