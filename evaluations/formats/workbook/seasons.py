"""The sheet of variable costs (Metodología, 10.3) and monthly charges, with one row for each offer and season."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal

from evaluations.formats.offer_table import SEASON_KEYS
from evaluations.formats.tender_json import OpenedTender
from evaluations.formats.workbook.page import Field, Page
from evaluations.rules import firm_gas
from evaluations.rules.evaluation import Evaluation, Month
from evaluations.rules.labels import with_unit
from evaluations.rules.offer import Role, Season
from evaluations.rules.variable_cost import Cycle, VariableCost, variable_cost
from evaluations.rules.year import SEASON_OF_MONTH, SEASONS, WINTER
from figures.messages import Message


@dataclass(frozen=True)
class _Row:
    tender: OpenedTender
    evaluation: Evaluation
    offer_row: int
    index: int

    @property
    def season(self) -> Season:
        return self.evaluation.offer.seasons[self.index]

    @property
    def first_month(self) -> Month:
        return self.evaluation.months[SEASON_OF_MONTH.index(self.index)]

    @property
    def mw(self) -> Decimal:
        return self.season.new_mw + self.season.existing_mw

    def cost(self, role: Role, cycle: Cycle) -> VariableCost | None:
        rates = self.season.heat_rate if cycle is Cycle.CLOSED else self.season.open_heat_rate
        offer = self.evaluation.offer
        if role not in rates or role not in offer.fuels:
            return None
        return variable_cost(self.tender.terms, self.tender.prices, offer, role, cycle, rates[role])


def seasons_page(tender: OpenedTender, evaluations: Sequence[Evaluation]) -> Page:
    rows = [_Row(tender, one, row, index) for row, one in enumerate(evaluations) for index in range(len(SEASONS))]
    fields = [
        Field("id", Message("Offer"), lambda row: row.evaluation.offer.id, "{offers.id}"),
        Field("season", Message("Season"), lambda row: SEASONS[row.index]),
        Field(
            "burns",
            Message("Fuel burned"),
            lambda row: firm_gas.burned(tender.terms, row.evaluation.offer, row.index).label,
            lambda row: _WINTER_BURNS if row.index == WINTER else _in_season("{offers.SEASON_burns}")(row),
        ),
        *(field for cycle in Cycle for role in Role for field in _cost_fields(role, cycle)),
        *_CAPACITY_FIELDS,
    ]
    return Page(Message("Variable costs"), fields, rows, lambda row: dict.fromkeys(("offers", "totals"), row.offer_row))


def _in_season(formula: str) -> Callable[[_Row], str]:
    return lambda row: formula.replace("SEASON", SEASON_KEYS[row.index])


def _cost_fields(role: Role, cycle: Cycle) -> Iterator[Field]:
    rate = f"{{offers.SEASON_{'' if cycle is Cycle.CLOSED else 'open_'}heat_rate_{role}}}"
    fuel_cost = f"{rate}*{{totals.{role}_plant_price}}/{{totals.{role}_heat_value}}"
    total = f"{cycle}_{role}_total"
    yield Field(
        total,
        with_unit(Message("{cycle}, {role}: CVP", cycle=cycle, role=role), "USD/MWh"),
        lambda row: cost.total if (cost := row.cost(role, cycle)) else None,
        _in_season(f'IF(OR({rate}="",{{offers.{role}_fuel}}=""),"",{fuel_cost}+{{offers.{role}_non_fuel_cost}})'),
        places=4,
    )
    # The inner rounding drops binary noise, so that an exact half cent rounds up.
    yield Field(
        f"{cycle}_{role}",
        with_unit(Message("{cycle}, {role}: CVP × loss factor", cycle=cycle, role=role), "USD/MWh"),
        lambda row: cost.at_node if (cost := row.cost(role, cycle)) else None,
        f'IF({{{total}}}="","",ROUND(ROUND({{{total}}}*{{totals.loss_factor}},10),2))',
        places=2,
    )


_WINTER_BURNS = (
    'IF(OR({offers.interruptible_days}="",'
    "IF({offers.may_aug_burns}={BASE},{totals.base_state},{totals.alternative_state})={GAS}),"
    "{offers.may_aug_burns},IF({offers.may_aug_burns}={BASE},{ALTERNATIVE},{BASE}))"
)
_MW = "({offers.SEASON_new_mw}+{offers.SEASON_existing_mw})"
_CAPACITY_FIELDS = (
    Field(
        "share",
        Message("Share of time in closed cycle"),
        lambda row: row.season.closed_share,
        _in_season("IF({offers.kind}={COGENERATION},{offers.SEASON_closed_share},1)"),
    ),
    Field(
        "closed_mw",
        with_unit(Cycle.CLOSED.label, "MW"),
        lambda row: row.mw * row.season.closed_share,
        _in_season(_MW + "*{share}"),
        places=2,
    ),
    Field(
        "open_mw",
        with_unit(Cycle.OPEN.label, "MW"),
        lambda row: row.mw * (1 - row.season.closed_share),
        _in_season(_MW + "*(1-{share})"),
        places=2,
    ),
    Field(
        "contract_cost",
        with_unit(Message("Monthly cost of the contract"), "USD"),
        lambda row: row.first_month.plan.contract_cost,
        _in_season("{totals.price}*{offers.SEASON_new_mw}*({share}+(1-{share})*{open_cycle_share})"),
        places=2,
    ),
    Field(
        "existing_cost",
        with_unit(Message("Monthly cost of existing capacity"), "USD"),
        lambda row: row.first_month.plan.existing_cost,
        _in_season("{existing_capacity_price}*{offers.SEASON_existing_mw}"),
        places=2,
    ),
)
