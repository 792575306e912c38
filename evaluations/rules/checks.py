"""Findings on an offer. None changes a figure: the authority decides what follows from them."""

from collections.abc import Iterator, Sequence

from evaluations.rules import articles, firm_gas
from evaluations.rules.evaluation import Evaluation, entry_adjustment
from evaluations.rules.merit import RankedOffer, comparable
from evaluations.rules.offer import Kind, Offer
from evaluations.rules.resolution import FREIGHT_MODES, fuel_name, mode_name
from evaluations.rules.terms import Terms
from evaluations.rules.variable_cost import pays_freight
from evaluations.rules.year import WINTER
from figures.findings import Finding, Severity
from figures.markets import Market
from figures.messages import Message

STYLE = Market.ARGENTINA.style
# Not legal limits: outside them a figure was probably typed in another unit.
USUAL_HEAT_RATES = (860, 5000)
LOWEST_USUAL_PERCENT = 10
LOWEST_USUAL_PRICE = 100
NO_COMMITMENT = Message("An offer of firm gas is valid only with its supply commitment: conditions and daily volume.")


def offer_findings(terms: Terms, offer: Offer) -> list[Finding]:
    """Find what can be said without the fuel prices, and so before the opening."""
    checks = (_entry, _price, _window, _commitment, _winter_fuel, _freight_mode, _existing, _heat_rates, _own_percent)
    return [finding for check in checks for finding in check(terms, offer)]


def evaluation_findings(terms: Terms, evaluation: Evaluation) -> list[Finding]:
    findings = offer_findings(terms, evaluation.offer)
    if not evaluation.benefit:
        message = Message("The variable cost is never below the marginal cost, so the offer brings no benefit.")
        findings.append(_on(evaluation.offer, "no_benefit", Severity.WARNING, articles.MONTHLY_BENEFIT, message))
    return findings


def merit_findings(terms: Terms, standings: Sequence[RankedOffer]) -> list[Finding]:
    findings = [finding for standing in standings for finding in evaluation_findings(terms, standing.evaluation)]
    for ids in ties(standings):
        message = Message("These offers have the same ratio, and the authority must order them: {offers}.", offers=ids)
        findings.append(Finding("tie", Severity.WARNING, articles.MERIT_LIST, message))
    return findings


def obstacle_to_filing(terms: Terms, offer: Offer) -> Message | None:
    """Say why an offer cannot be filed: firm gas is admitted only within the longest window, with its commitment."""
    most = terms.parameters.max_interruptible_days
    if offer.firm_gas and offer.firm_gas.interruptible_days > most:
        return Message("The interruption window cannot be longer than {most} days.", most=most)
    return NO_COMMITMENT if offer.firm_gas and not offer.firm_gas.is_committed else None


def ties(standings: Sequence[RankedOffer]) -> list[list[str]]:
    groups: dict[object, list[str]] = {}
    for standing in standings:
        if standing.tied:
            groups.setdefault(comparable(standing.ratio), []).append(standing.id)
    return list(groups.values())


def _on(offer: Offer, code: str, severity: Severity, article: str, message: Message) -> Finding:
    return Finding(code, severity, article, message, subject=offer.id)


def _entry(terms: Terms, offer: Offer) -> Iterator[Finding]:
    parameters = terms.parameters
    month = offer.entry_month(parameters.signing_date)
    if not parameters.earliest_month <= month <= parameters.latest_month:
        message = Message(
            "Entry in month {month} is outside months {earliest} to {latest}.",
            month=STYLE.number(month, 0 if month == int(month) else 2),
            earliest=STYLE.number(parameters.earliest_month, None),
            latest=STYLE.number(parameters.latest_month, None),
        )
        yield _on(offer, "entry_outside_window", Severity.ERROR, articles.ENTRY, message)


def _price(terms: Terms, offer: Offer) -> Iterator[Finding]:
    if offer.price + entry_adjustment(terms.parameters, offer.entry_month(terms.parameters.signing_date)) <= 0:
        message = Message("The price, adjusted for the entry date, is not above zero.")
        yield _on(offer, "price_not_positive", Severity.ERROR, articles.COST, message)
    elif offer.price < LOWEST_USUAL_PRICE:
        message = Message(
            "A price of {price} USD/MW-month is unusual. Check its unit.",
            price=STYLE.number(offer.price, None),
        )
        yield _on(offer, "unusual_price", Severity.WARNING, articles.COST, message)


def _window(terms: Terms, offer: Offer) -> Iterator[Finding]:
    most = terms.parameters.max_interruptible_days
    if offer.firm_gas and offer.firm_gas.interruptible_days > most:
        message = Message(
            "The interruption window of {days} days exceeds the {most} allowed. It is evaluated as declared.",
            days=offer.firm_gas.interruptible_days,
            most=most,
        )
        yield _on(offer, "window_too_long", Severity.ERROR, articles.FIRM_GAS, message)


def _commitment(terms: Terms, offer: Offer) -> Iterator[Finding]:
    if offer.firm_gas and not offer.firm_gas.is_committed:
        yield _on(offer, "no_supply_commitment", Severity.WARNING, articles.FIRM_GAS, NO_COMMITMENT)


def _winter_fuel(terms: Terms, offer: Offer) -> Iterator[Finding]:
    if firm_gas.burned(terms, offer, WINTER) is not offer.seasons[WINTER].burns:
        message = Message("With firm gas the winter is evaluated on gas, although the offer marks another fuel.")
        yield _on(offer, "winter_burns_gas", Severity.INFO, articles.FIRM_GAS, message)


def _freight_mode(terms: Terms, offer: Offer) -> Iterator[Finding]:
    for supply in offer.fuels.values():
        mode = supply.freight or ""
        carried = FREIGHT_MODES[mode][0] if mode in FREIGHT_MODES else supply.fuel
        if carried != supply.fuel and carried in terms.fuels and pays_freight(terms, supply):
            message = Message(
                "The freight “{mode}” is not one for {fuel}.", mode=mode_name(mode), fuel=fuel_name(supply.fuel)
            )
            yield _on(offer, "freight_of_another_fuel", Severity.ERROR, articles.VARIABLE_COST, message)


def _existing(terms: Terms, offer: Offer) -> Iterator[Finding]:
    if offer.kind is Kind.COMBINED_CYCLE and not any(season.existing_mw for season in offer.seasons):
        message = Message("A combined-cycle closure builds on existing units, but the offer has no existing MW.")
        yield _on(offer, "no_existing_capacity", Severity.WARNING, articles.EXISTING_CAPACITY, message)


def _heat_rates(terms: Terms, offer: Offer) -> Iterator[Finding]:
    lowest, highest = USUAL_HEAT_RATES
    rates = {rate for season in offer.seasons for rate in (*season.heat_rate.values(), *season.open_heat_rate.values())}
    for rate in sorted(rate for rate in rates if not lowest <= rate <= highest):
        message = Message(
            "A heat rate of {rate} is unusual. Check that it is in kcal/kWh.", rate=STYLE.number(rate, None)
        )
        yield _on(offer, "unusual_heat_rate", Severity.WARNING, articles.VARIABLE_COST, message)


def _own_percent(terms: Terms, offer: Offer) -> Iterator[Finding]:
    for supply in offer.fuels.values():
        if supply.own_percent is not None and supply.own_percent < LOWEST_USUAL_PERCENT:
            message = Message(
                "Own fuel at {percent} % of the reference price is unusual. Write 98 for 98 %.",
                percent=STYLE.number(supply.own_percent, None),
            )
            yield _on(offer, "unusual_own_percent", Severity.WARNING, articles.VARIABLE_COST, message)
