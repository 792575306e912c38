"""An offer's twelve months of benefit (Metodología, 10.4) and cost (10.5)."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

from evaluations.rules import firm_gas
from evaluations.rules.offer import Offer, Role, Season
from evaluations.rules.terms import Parameters, Prices, Terms
from evaluations.rules.variable_cost import Cycle, VariableCost, marginal_costs, variable_cost
from evaluations.rules.year import DAYS, HOURS_A_DAY, SEASON_OF_MONTH, WINTER

ZERO, ONE = Decimal(0), Decimal(1)
HOURS = tuple(Decimal(days * HOURS_A_DAY) for days in DAYS)

MONTHS_OF_SEASON = {
    season: [month for month, of in enumerate(SEASON_OF_MONTH) if of == season] for season in set(SEASON_OF_MONTH)
}


# These are tuples because a tender makes tens of thousands, and frozen dataclasses are slow to build.
class Mode(NamedTuple):
    """A way of running: one fuel in one cycle."""

    cost: VariableCost
    mw: Decimal
    dispatched_mw: Decimal
    """The MW times the dispatch factor."""


class Plan(NamedTuple):
    """What a season's months have in common."""

    modes: Sequence[Mode]
    backup: Sequence[Mode]
    """The modes of the days cut, for an offer with an alternative fuel."""
    paid_mw: Decimal
    """The new MW, with those in open cycle counted in part."""
    contract_cost: Decimal
    existing_cost: Decimal


class ModeRun(NamedTuple):
    """The part of a month that is spent in one mode."""

    cost: VariableCost
    margin: Decimal
    mw: Decimal
    hours: Decimal
    benefit: Decimal


class Month(NamedTuple):
    plan: Plan
    marginal_cost: Decimal
    hours: Decimal
    """Those without a cut."""
    days_cut: Decimal
    benefit: Decimal
    cost_factor: Decimal
    cost: Decimal

    @property
    def runs(self) -> list[ModeRun]:
        spells = [(mode, self.hours) for mode in self.plan.modes]
        spells += [(mode, self.days_cut * HOURS_A_DAY) for mode in self.plan.backup if self.days_cut]
        marginal = self.marginal_cost
        return [
            ModeRun(
                mode.cost, max(marginal - mode.cost.at_node, ZERO), mode.mw, hours, _benefit([mode], marginal, hours)
            )
            for mode, hours in spells
        ]


@dataclass(frozen=True, slots=True)
class Evaluation:
    offer: Offer
    entry_month: Decimal
    adjustment: Decimal
    months: tuple[Month, ...]
    benefit: Decimal
    cost: Decimal

    @property
    def price(self) -> Decimal:
        return self.offer.price + self.adjustment

    @property
    def ratio(self) -> Decimal | None:
        return self.ratio_with(self.benefit)

    def ratio_with(self, benefit: Decimal) -> Decimal | None:
        return benefit / self.cost if self.cost > 0 else None


def entry_adjustment(parameters: Parameters, entry_month: Decimal) -> Decimal:
    """Work out a penalty for each month late, and a premium, which lowers the price, for each month early."""
    late = entry_month - parameters.target_month
    return late * (parameters.late_penalty if late > 0 else parameters.early_premium)


def evaluate(terms: Terms, prices: Prices, offer: Offer) -> Evaluation:
    return evaluate_all(terms, prices, [offer])[0]


def evaluate_all(terms: Terms, prices: Prices, offers: Iterable[Offer]) -> list[Evaluation]:
    marginal = marginal_costs(terms, prices)
    return [_evaluate(terms, prices, marginal, offer) for offer in offers]


def _evaluate(terms: Terms, prices: Prices, marginal: Sequence[Decimal], offer: Offer) -> Evaluation:
    entry_month = offer.entry_month(terms.parameters.signing_date)
    adjustment = entry_adjustment(terms.parameters, entry_month)
    cuts = firm_gas.days_cut(firm_gas.allowed_days(terms, offer)) if offer.firm_gas else {}
    months = []
    for season in range(len(offer.seasons)):
        plan = _plan(terms, prices, offer, season, offer.price + adjustment)
        cost = plan.contract_cost + plan.existing_cost
        for index in MONTHS_OF_SEASON[season]:
            if index in cuts:
                months.append(_month_with_cut(plan, marginal[index], DAYS[index], cuts[index]))
            else:
                benefit = _benefit(plan.modes, marginal[index], HOURS[index])
                months.append(Month(plan, marginal[index], HOURS[index], ZERO, benefit, ONE, cost))
    benefit, cost = sum([month.benefit for month in months], ZERO), sum([month.cost for month in months], ZERO)
    return Evaluation(offer, entry_month, adjustment, tuple(months), benefit, cost)


def _plan(terms: Terms, prices: Prices, offer: Offer, index: int, price: Decimal) -> Plan:
    season, parameters, role = offer.seasons[index], terms.parameters, firm_gas.burned(terms, offer, index)
    covered = index == WINTER and offer.firm_gas is not None and offer.firm_gas.has_alternative
    paid_mw = season.new_mw * (season.closed_share + (ONE - season.closed_share) * parameters.open_cycle_share)
    return Plan(
        _modes(terms, prices, offer, season, role),
        _modes(terms, prices, offer, season, role.other) if covered else (),
        paid_mw,
        price * paid_mw,
        parameters.existing_capacity_price * season.existing_mw,
    )


def _modes(terms: Terms, prices: Prices, offer: Offer, season: Season, role: Role) -> list[Mode]:
    whole, utilisation = season.new_mw + season.existing_mw, terms.parameters.utilisation
    mw = whole * season.closed_share
    modes = [
        Mode(variable_cost(terms, prices, offer, role, Cycle.CLOSED, season.heat_rate[role]), mw, mw * utilisation)
    ]
    if season.closed_share < ONE:
        opened = variable_cost(terms, prices, offer, role, Cycle.OPEN, season.open_heat_rate[role])
        modes.append(Mode(opened, whole - mw, (whole - mw) * utilisation))
    return modes


def _month_with_cut(plan: Plan, marginal_cost: Decimal, days: int, cut: Decimal) -> Month:
    """Evaluate a month whose days cut earn the alternative fuel's benefit or, without one, earn and cost nothing."""
    hours = (days - cut) * HOURS_A_DAY
    benefit = _benefit(plan.modes, marginal_cost, hours) + _benefit(plan.backup, marginal_cost, cut * HOURS_A_DAY)
    paid_days = Decimal(days) if plan.backup else days - cut
    cost = (plan.contract_cost + plan.existing_cost) * paid_days / days
    return Month(plan, marginal_cost, hours, cut, benefit, paid_days / days, cost)


def _benefit(modes: Iterable[Mode], marginal_cost: Decimal, hours: Decimal) -> Decimal:
    hourly = ZERO
    for cost, _, dispatched_mw in modes:
        if marginal_cost > cost.at_node:
            hourly += (marginal_cost - cost.at_node) * dispatched_mw
    return hourly * hours
