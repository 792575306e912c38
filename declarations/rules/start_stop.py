"""The cost of one start, stop or spell of banking (MCV.5 and MCV.6; MCV.6 and MCV.7 in 2012)."""

from decimal import Decimal

from declarations.rules.weekly import STYLE, Consumption, Declaration, Item
from efficiency.rules.manoeuvres import Manoeuvre, requires_test
from figures.editions import Edition
from figures.findings import Finding, Severity
from figures.messages import Message
from figures.technology import Technology
from figures.trace import Figure


def article_of(kind: Manoeuvre, technology: Technology, edition: Edition) -> str:
    if kind is Manoeuvre.BANKING:
        return edition.rules.banking_article
    return (edition.rules.stop_articles if kind is Manoeuvre.STOP else edition.rules.start_articles).of(technology)


def untested_article(kind: Manoeuvre, edition: Edition) -> str:
    """Return the article under which the fallback replaces a cost that no test supports, or "" if none does."""
    return requires_test(kind, edition).article


def allows_cim(technology: Technology, edition: Edition) -> bool:
    return technology in (edition.rules.cim_technologies.value or ())


def cim_needs_approval(edition: Edition) -> bool:
    return bool(edition.rules.cim_needs_approval)


def earns_credit(kind: Manoeuvre, technology: Technology) -> bool:
    return technology is Technology.COMBINED_CYCLE and kind is not Manoeuvre.STOP


def pays_auxiliaries(kind: Manoeuvre, technology: Technology) -> bool:
    if kind is Manoeuvre.STOP:
        return technology.has_boiler
    return technology is not Technology.COMBINED_CYCLE


def consumption_keys(kind: Manoeuvre, technology: Technology) -> list[str]:
    """List the fields of a `Consumption` on which the cost depends."""
    counts = {
        "fuel": True,
        "auxiliary_mwh": pays_auxiliaries(kind, technology),
        "net_generation_mwh": earns_credit(kind, technology),
        "hours": kind is Manoeuvre.BANKING,
    }
    return [key for key, is_counted in counts.items() if is_counted]


def counted_cim(declaration: Declaration) -> Decimal:
    approved = declaration.cim_approved or not cim_needs_approval(declaration.edition)
    return declaration.cim if approved and allows_cim(declaration.technology, declaration.edition) else Decimal(0)


def manoeuvre_cost(
    kind: Manoeuvre, used: Consumption, declaration: Declaration, marginal_cost: Figure | None = None
) -> Figure:
    """Cost a start or stop at the declared marginal cost, unless the real one is given."""
    technology = declaration.technology
    marginal = marginal_cost or declaration.figure(Item.MARGINAL_COST)
    burnt = Figure(Message("Fuel burnt"), used.fuel, declaration.fuel_symbol, 3)
    terms = [_product(Message("Cost of the fuel"), declaration.figure(Item.FUEL_PRICE), burnt)]
    formula = Message("Fuel alone")
    if pays_auxiliaries(kind, technology):
        auxiliary = Figure(Message("Auxiliary energy"), used.auxiliary_mwh, "MWh", 3)
        terms.append(_product(Message("Cost of the auxiliary energy (CECA)"), auxiliary, marginal))
        formula = Message("Fuel + CECA")
    if kind is not Manoeuvre.STOP and counted_cim(declaration):
        terms.append(declaration.figure(Item.CIM))
        formula = Message("Fuel + CECA + CIM")
    total = sum((term.value or Decimal(0) for term in terms), Decimal(0))
    if earns_credit(kind, technology):
        generated = Figure(Message("Net generation"), used.net_generation_mwh, "MWh", 3)
        terms.append(_product(Message("Value of the net generation (CGNCC)"), generated, marginal))
        total -= terms[-1].value or 0
        formula = Message("Fuel − CGNCC")
    article = article_of(kind, technology, declaration.edition)
    return Figure(kind.label, total, STYLE.currency, 2, formula, article, tuple(terms))


def manoeuvre_costs(declaration: Declaration) -> dict[Manoeuvre, Figure]:
    return {kind: manoeuvre_cost(kind, used, declaration) for kind, used in declaration.manoeuvres.items()}


def start_stop_findings(declaration: Declaration) -> list[Finding]:
    findings = [finding for cost in manoeuvre_costs(declaration).values() for finding in negative_cost(cost)]
    if declaration.cim and not counted_cim(declaration):
        if allows_cim(declaration.technology, declaration.edition):
            code, message = "cim_not_approved", Message("The CND has not approved a CIM, so it is left out.")
        else:
            code, message = "cim_not_allowed", Message("This edition gives this technology no CIM, so it is left out.")
        article = declaration.edition.rules.cim_technologies.article
        findings.append(Finding(code, Severity.WARNING, article, message, amount=declaration.cim))
    return findings


def negative_cost(cost: Figure) -> list[Finding]:
    if cost.value is None or cost.value >= 0:
        return []
    message = Message(
        "The start cost is negative, {cost}: the energy generated is worth more than the fuel.",
        cost=STYLE.money(cost.value),
    )
    return [Finding("negative_start_cost", Severity.WARNING, cost.article, message, amount=cost.value)]


def _product(label: Message, left: Figure, right: Figure) -> Figure:
    formula = Message("{left} × {right}", left=left.label, right=right.label)
    value = (left.value or Decimal(0)) * (right.value or Decimal(0))
    return Figure(label, value, STYLE.currency, 2, formula, inputs=(left, right))
