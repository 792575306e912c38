"""Each figure of an evaluation with its formula, article and inputs. The values are those already computed."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal

from evaluations.rules import articles, labels
from evaluations.rules.evaluation import Evaluation, ModeRun, Month
from evaluations.rules.firm_gas import Penalty
from evaluations.rules.labels import PER_MW_MONTH
from evaluations.rules.offer import Season, Supply
from evaluations.rules.resolution import LEGAL, fuel_name, mode_name
from evaluations.rules.terms import FuelState, Prices, Terms
from evaluations.rules.variable_cost import VariableCost, freight, pays_freight
from evaluations.rules.year import DAYS, SEASON_OF_MONTH
from figures.messages import MONTHS, Message, long_date
from figures.trace import Figure

PER_MWH = "USD/MWh"


def given(label: Message, value: Decimal | int | None, unit: str = "", source: str = "", article: str = "") -> Figure:
    """Trace an input, shown with every digit that it was given."""
    number = None if value is None else Decimal(value)
    places = 0 if number is None else min(max(-int(number.normalize().as_tuple().exponent), 0), 6)
    return Figure(label, number, unit, places, article=article, source=source)


@dataclass(frozen=True)
class Tracer:
    terms: Terms
    prices: Prices
    evaluation: Evaluation
    offer_source: str = ""
    terms_source: str = ""
    prices_source: str = ""

    def annual_benefit(self) -> Figure:
        months = tuple(Figure(name, month.benefit, "USD") for name, month in self._months())
        label, formula = Message("Annual benefit"), Message("sum of the twelve months")
        return Figure(label, self.evaluation.benefit, "USD", 2, formula, articles.MONTHLY_BENEFIT, months)

    def annual_cost(self) -> Figure:
        months = tuple(Figure(name, month.cost, "USD") for name, month in self._months())
        label, formula = Message("Annual cost"), Message("sum of the twelve months")
        return Figure(label, self.evaluation.cost, "USD", 2, formula, articles.COST, months)

    def marginal_cost(self, index: int) -> Figure:
        reference = self.terms.reference[index]
        fuel = self.terms.fuels[reference.fuel]
        inputs = (
            self._reference_price(reference.fuel),
            given(
                Message("Reference freight"), fuel.reference_freight, self._per_unit(reference.fuel), self.terms_source
            ),
            given(Message("Reference heat rate"), reference.heat_rate, "kcal/kWh", self.terms_source),
            self._heat_value(reference.fuel),
            given(Message("Reference O&M"), fuel.om, PER_MWH, self.terms_source),
        )
        formula = Message("(price + reference freight) × reference heat rate ÷ heat value + O&M")
        value = self.evaluation.months[index].marginal_cost
        return Figure(Message("Marginal cost"), value, PER_MWH, 4, formula, articles.MARGINAL_COST, inputs)

    def variable_cost(self, cost: VariableCost) -> Figure:
        offer = self.evaluation.offer
        supply = offer.fuels[cost.role]
        inputs = (
            given(Message("Guaranteed heat rate"), cost.heat_rate, "kcal/kWh", self.offer_source),
            self._plant_price(supply, cost.plant_price),
            self._heat_value(supply.fuel),
            given(Message("Non-fuel variable cost"), supply.non_fuel_cost, PER_MWH, self.offer_source),
        )
        formula = Message("heat rate × price at the plant ÷ heat value + non-fuel cost")
        total = Figure(Message("Variable cost (CVP)"), cost.total, PER_MWH, 4, formula, articles.VARIABLE_COST, inputs)
        loss = given(Message("Loss factor"), self.terms.nodes[offer.node].loss_factor, "", self.terms_source)
        label, formula = Message("CVP × loss factor"), Message("CVP × loss factor, rounded half-up to cents")
        return Figure(label, cost.at_node, PER_MWH, 2, formula, articles.VARIABLE_COST, (total, loss))

    def run(self, index: int, run: ModeRun) -> Figure:
        season = self.season(index)
        capacity = (
            given(Message("New capacity"), season.new_mw, "MW", self.offer_source),
            given(Message("Existing capacity"), season.existing_mw, "MW", self.offer_source),
            given(Message("Share of time in closed cycle"), season.closed_share, "", self.offer_source),
        )
        formula = Message("(new + existing) × the share of time in this cycle")
        inputs = (
            self.marginal_cost(index),
            self.variable_cost(run.cost),
            Figure(Message("Capacity dispatched"), run.mw, "MW", 2, formula, articles.MONTHLY_BENEFIT, capacity),
            self._hours(index, run),
            self._parameter("utilisation"),
        )
        fuel = fuel_name(self.evaluation.offer.fuels[run.cost.role].fuel)
        label = Message("Benefit: {fuel}, {cycle}", fuel=fuel, cycle=run.cost.cycle)
        formula = Message("max(0, marginal cost − CVP × loss factor) × MW × hours × dispatch factor")
        return Figure(label, run.benefit, "USD", 2, formula, articles.MONTHLY_BENEFIT, inputs)

    def benefit(self, index: int) -> Figure:
        month = self.evaluation.months[index]
        runs = tuple(self.run(index, run) for run in month.runs)
        label, formula = Message("Benefit of {month}", month=MONTHS[index]), Message("sum over its fuels and cycles")
        return Figure(label, month.benefit, "USD", 2, formula, articles.MONTHLY_BENEFIT, runs)

    def price(self) -> Figure:
        late = self.evaluation.entry_month > self.terms.parameters.target_month
        inputs = (
            given(Message("Offered price"), self.evaluation.offer.price, PER_MW_MONTH, self.offer_source),
            Figure(Message("Month of entry"), self.evaluation.entry_month, source=self.offer_source),
            self._parameter("target_month"),
            self._parameter("late_penalty" if late else "early_premium"),
        )
        formula = (
            Message("offered price + penalty × months late")
            if late
            else Message("offered price − premium × months early")
        )
        return Figure(Message("Adjusted price"), self.evaluation.price, PER_MW_MONTH, 2, formula, articles.COST, inputs)

    def cost(self, index: int) -> Figure:
        month, season = self.evaluation.months[index], self.season(index)
        contract = Figure(
            Message("Monthly cost of the contract"),
            month.plan.contract_cost,
            "USD",
            formula=Message("adjusted price × new MW × (closed share + the share paid in open cycle × the rest)"),
            article=articles.COST,
            inputs=(
                self.price(),
                given(Message("New capacity"), season.new_mw, "MW", self.offer_source),
                given(Message("Share of time in closed cycle"), season.closed_share, "", self.offer_source),
                self._parameter("open_cycle_share"),
            ),
        )
        existing = Figure(
            Message("Monthly cost of existing capacity"),
            month.plan.existing_cost,
            "USD",
            formula=Message("standard cost × existing MW"),
            article=articles.COST,
            inputs=(
                self._parameter("existing_capacity_price"),
                given(Message("Existing capacity"), season.existing_mw, "MW", self.offer_source),
            ),
        )
        inputs, formula = [contract, existing], Message("contract + existing capacity")
        if month.cost_factor != 1:
            share, cut = Message("1 − days cut ÷ days of the month"), (self._days_cut(index), _days(index))
            inputs.append(Figure(Message("Cost factor"), month.cost_factor, "", 4, share, articles.FIRM_GAS, cut))
            formula = Message("(contract + existing capacity) × cost factor")
        label = Message("Cost of {month}", month=MONTHS[index])
        return Figure(label, month.cost, "USD", 2, formula, articles.COST, tuple(inputs))

    def _plant_price(self, supply: Supply, value: Decimal) -> Figure:
        inputs, unit = [self._reference_price(supply.fuel)], self._per_unit(supply.fuel)
        formula = Message("reference price + freight")
        if supply.own_percent is not None:
            label = Message("Own fuel, share of the reference price")
            inputs.append(given(label, supply.own_percent, "%", self.offer_source))
            with_freight = pays_freight(self.terms, supply)
            formula = (
                Message("reference price × share + freight") if with_freight else Message("reference price × share")
            )
        if pays_freight(self.terms, supply):
            paid = freight(self.terms, self.terms.nodes[self.evaluation.offer.node], supply)
            label = Message("{group}: {name}", group=Message("Freight"), name=mode_name(supply.freight or ""))
            inputs.append(given(label, paid, unit, self.terms_source))
        if supply.own_percent is None and self.terms.fuels[supply.fuel].state is FuelState.LIQUID:
            inputs.append(self._parameter("liquid_factor"))
            formula = Message("(reference price + freight) × factor on liquids")
        return Figure(
            Message("Fuel price at the plant"), value, unit, 4, formula, articles.VARIABLE_COST, tuple(inputs)
        )

    def _hours(self, index: int, run: ModeRun) -> Figure:
        month, label = self.evaluation.months[index], Message("Hours")
        if not month.days_cut:
            return Figure(label, run.hours, "h", 0, Message("days × 24"), articles.MONTHLY_BENEFIT, (_days(index),))
        if run.cost.role is not month.plan.modes[0].cost.role:
            return Figure(label, run.hours, "h", 0, Message("days × 24"), articles.FIRM_GAS, (self._days_cut(index),))
        inputs = (_days(index), self._days_cut(index))
        return Figure(label, run.hours, "h", 0, Message("(days − days cut) × 24"), articles.FIRM_GAS, inputs)

    def _days_cut(self, index: int) -> Figure:
        firm = self.evaluation.offer.firm_gas
        declared = given(Message("Interruptible days"), firm.interruptible_days if firm else 0, "", self.offer_source)
        formula = Message("declared days + the gas system's: July first, the rest halved between June and August")
        inputs = (declared, self._parameter("system_cut_days"))
        return Figure(
            Message("Days cut"), self.evaluation.months[index].days_cut, "", 1, formula, articles.FIRM_GAS, inputs
        )

    def _months(self) -> Iterator[tuple[Message, Month]]:
        return zip(MONTHS, self.evaluation.months, strict=True)

    def season(self, index: int) -> Season:
        return self.evaluation.offer.seasons[SEASON_OF_MONTH[index]]

    def _parameter(self, name: str) -> Figure:
        label, unit = labels.PARAMETERS[name]
        value = getattr(self.terms.parameters, name)
        return given(label, value, unit if unit == PER_MW_MONTH else "", self.terms_source, LEGAL[name].article)

    def _reference_price(self, fuel: str) -> Figure:
        label = Message("{group}: {name}", group=Message("Reference price"), name=fuel_name(fuel))
        return given(label, self.prices[fuel], self._per_unit(fuel), self.prices_source)

    def _heat_value(self, code: str) -> Figure:
        fuel = self.terms.fuels[code]
        return given(Message("Heat value"), fuel.heat_value, f"Mcal/{fuel.unit or 'u'}", self.terms_source)

    def _per_unit(self, fuel: str) -> str:
        return self.terms.fuels[fuel].price_unit


def _days(index: int) -> Figure:
    return given(Message("Days of the month"), DAYS[index])


def ratio_figure(ratio: Decimal | None, benefit: Figure, cost: Figure) -> Figure:
    formula = Message("annual benefit ÷ annual cost")
    return Figure(Message("Benefit/cost ratio"), ratio, "", 4, formula, articles.MERIT_LIST, (benefit, cost))


def replaced_benefit_figure(benefit: Decimal, by_method: Figure, source: str) -> Figure:
    label, formula = (
        Message("Benefit that replaces the method's"),
        Message("set with a reason, in place of the following"),
    )
    return Figure(label, benefit, "USD", 2, formula, articles.SIMULATION, (by_method,), source)


def penalty_figure(penalty: Penalty) -> Figure:
    volume = given(Message("Daily committed volume"), penalty.volume, "MMBtu")
    daily = Message("substitution overcost × committed volume, rounded to cents")
    charges = [
        Figure(
            long_date(cut.day),
            penalty.charge(cut),
            "USD",
            formula=daily,
            inputs=(given(Message("Substitution overcost"), cut.overcost, "USD/MMBtu"), volume),
        )
        for cut in (() if penalty.exempt else penalty.excess)
    ]
    formula = (
        Message("none: the offer has a liquid alternative fuel")
        if penalty.exempt
        else Message("sum over the days cut beyond those allowed")
    )
    counts = (given(Message("Days cut"), len(penalty.cuts)), given(Message("Days allowed"), penalty.allowed_days))
    label = Message("Penalty for excess days cut")
    return Figure(label, penalty.amount, "USD", 2, formula, articles.FIRM_GAS, (*counts, *charges))
