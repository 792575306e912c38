"""The costs that dispatch uses: what was declared, with the values in force put in where they govern."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from decimal import Decimal

from declarations.rules.departures import Reference
from declarations.rules.lines import LineName
from declarations.rules.start_stop import cim_needs_approval, manoeuvre_cost, manoeuvre_costs, untested_article
from declarations.rules.unit_cost import PointCost, cost_findings, no_load_cost, point_costs
from declarations.rules.weekly import STYLE, Declaration, Item
from efficiency.rules.manoeuvres import Manoeuvre, manoeuvres_of
from figures.editions import Edition
from figures.findings import Finding, Severity
from figures.messages import LabelledEnum, Message
from figures.technology import Technology
from figures.trace import Figure


class CostBasis(LabelledEnum):
    DECLARED = "declared", Message("Declared value")
    AGREED = "agreed", Message("Agreed value")
    FALLBACK = "fallback", Message("Fallback value")
    PROVISIONAL = "provisional", Message("Provisional value")
    INHERITED = "inherited", Message("Its predecessor's value")
    APPROVED = "approved", Message("Approved before its report")
    UNAPPROVED = "unapproved", Message("Unapproved value")
    MISSING = "missing", Message("No cost")


@dataclass(frozen=True)
class Filing:
    """One line of the weekly declaration that counts."""

    declaration: Declaration
    week: date
    case_id: int
    case_number: str
    sources: Mapping[Item, Figure] = field(default_factory=dict)
    """What the record gave for each item when it was filed."""
    curve_source: str = ""
    has_departures: bool = False


@dataclass(frozen=True)
class Candidate:
    """A line with what is on record for the week."""

    line: LineName
    agent_id: int
    technology: Technology
    filing: Filing | None
    reference: Reference
    om_basis: CostBasis = CostBasis.PROVISIONAL
    om_case_id: int | None = None


@dataclass(frozen=True)
class LineCosts:
    line: LineName
    technology: Technology
    basis: CostBasis
    """Of the O&M factor, and so of the variable cost."""
    declaration: Declaration | None = None
    """With the values in force."""
    carried_from: date | None = None
    items: tuple[Figure, ...] = ()
    points: tuple[PointCost, ...] = ()
    no_load: Figure | None = None
    manoeuvres: Mapping[Manoeuvre, Figure] = field(default_factory=dict)
    manoeuvre_bases: Mapping[Manoeuvre, CostBasis] = field(default_factory=dict)
    findings: tuple[Finding, ...] = ()
    curve_source: str = ""
    weekly_case_id: int | None = None
    om_case_id: int | None = None
    peer_cases: Mapping[Manoeuvre, str] = field(default_factory=dict)
    """The declaration that each fallback start or stop cost comes from. It is for the CND alone."""
    days: tuple[date, date] | None = None
    """The first and the last for which it holds, if the unit is in service only part of the week."""

    @property
    def full_load(self) -> PointCost | None:
        return max(self.points, key=lambda point: point.mw, default=None)

    @property
    def full_load_cost(self) -> Decimal | None:
        return self.full_load.total_cost.value if self.full_load else None

    @property
    def has_gaps(self) -> bool:
        return CostBasis.MISSING in (self.basis, *self.manoeuvre_bases.values())

    @property
    def imposed(self) -> dict[Manoeuvre, Figure]:
        return {
            kind: cost for kind, cost in self.manoeuvres.items() if self.manoeuvre_bases[kind] is CostBasis.FALLBACK
        }

    def without_peers(self) -> "LineCosts":
        """Return the line as its agent may read it."""
        return replace(self, manoeuvres={k: as_told(it) for k, it in self.manoeuvres.items()}, peer_cases={})


_OF_A_PEER = Message("No test supports it: the lowest cost of another agent with this technology")


def as_told(cost: Figure) -> Figure:
    """Take out of a start or stop cost the other agent's case and the count of peers, which 0.1.0 stored in it."""
    names_peers = cost.formula and cost.formula.render("en").startswith("No test supports it: the lowest of")
    return replace(cost, formula=_OF_A_PEER, source="") if names_peers else cost


EfficientCosts = Mapping[tuple[Technology, Manoeuvre], Figure]


def costs_in_force(
    candidates: Sequence[Candidate], week: date, edition: Edition, efficient: EfficientCosts
) -> list[LineCosts]:
    """List the costs in merit order: by total variable cost at full load, and last the units that have none."""
    filed = [(it, it.filing, _in_force(it.filing, it.reference, edition)) for it in candidates if it.filing]
    peers = [(it, filing, manoeuvre_costs(declaration)) for it, filing, declaration in filed]
    costs = [_variable_costs(it, filing, declaration, week) for it, filing, declaration in filed]
    for index, (candidate, _, declaration) in enumerate(filed):
        costs[index] = _with_manoeuvres(costs[index], candidate, declaration, peers, efficient)
    costs.sort(key=lambda line: (line.full_load.total_cost.value if line.full_load else 0, line.line.name))
    return [*costs, *(_never_declared(it, edition) for it in candidates if it.filing is None)]


def _in_force(filing: Filing, reference: Reference, edition: Edition) -> Declaration:
    declared = filing.declaration

    def governing(item: Item, otherwise: Decimal) -> Decimal:
        figure = reference.items.get(item)
        return otherwise if figure is None or figure.value is None else figure.value

    # Where the edition requires tests, a start or stop costs what its test measured, whatever was declared.
    if untested_article(Manoeuvre.START, edition):
        manoeuvres = dict(reference.tested)
    else:
        manoeuvres = {**reference.tested, **declared.manoeuvres}
    approved = governing(Item.CIM, Decimal(0))
    return replace(
        declared,
        edition=edition,
        om_factor=governing(Item.OM_FACTOR, declared.om_factor),
        marginal_cost=governing(Item.MARGINAL_COST, declared.marginal_cost),
        manoeuvres=manoeuvres,
        cim=min(declared.cim, approved) if cim_needs_approval(edition) else declared.cim,
        cim_approved=True,
    )


def _variable_costs(candidate: Candidate, filing: Filing, declaration: Declaration, week: date) -> LineCosts:
    article = declaration.edition.rules.weekly_article
    findings = [*cost_findings(declaration), *candidate.reference.notes]
    if filing.week != week:
        message = Message("Not declared for this week: the week of {week} is carried forward.", week=filing.week)
        findings.append(Finding("carried_forward", Severity.WARNING, article, message))
    if candidate.reference.value(Item.OM_FACTOR) is None:
        message = Message("No O&M factor is in force, so the declared one is used provisionally.")
        findings.append(Finding("no_factor_in_force", Severity.WARNING, article, message))
    if candidate.reference.value(Item.MARGINAL_COST) is None:
        message = Message("The CND has set no expected marginal cost, so starts and stops use the declared one.")
        findings.append(Finding("no_expected_marginal_cost", Severity.WARNING, article, message))
    if filing.has_departures:
        message = Message("Declaration {number} has findings that are not waived.", number=filing.case_number)
        findings.append(Finding("declaration_has_findings", Severity.WARNING, article, message))
    items = (_traced(item, declaration, filing, candidate.reference) for item in Item)
    return LineCosts(
        candidate.line,
        candidate.technology,
        candidate.om_basis,
        declaration,
        carried_from=filing.week if filing.week != week else None,
        items=tuple(figure for figure in items if figure.value is not None),
        points=tuple(point_costs(declaration)),
        no_load=no_load_cost(declaration),
        findings=tuple(findings),
        curve_source=filing.curve_source,
        weekly_case_id=filing.case_id,
        om_case_id=candidate.om_case_id,
    )


def _traced(item: Item, declaration: Declaration, filing: Filing, reference: Reference) -> Figure:
    if item in (Item.OM_FACTOR, Item.MARGINAL_COST) and reference.value(item) is not None:
        return reference.items[item]
    figure = replace(declaration.figure(item), source=filing.case_number)
    if item in filing.sources:
        return replace(figure, formula=Message("As declared. The record gave:"), inputs=(filing.sources[item],))
    return figure


_Peers = Sequence[tuple[Candidate, Filing, Mapping[Manoeuvre, Figure]]]


def _with_manoeuvres(
    costs: LineCosts, candidate: Candidate, declaration: Declaration, peers: _Peers, efficient: EfficientCosts
) -> LineCosts:
    figures, bases, findings, peer_cases = {}, {}, list(costs.findings), dict[Manoeuvre, str]()
    for kind in manoeuvres_of(candidate.technology):
        article = untested_article(kind, declaration.edition)
        is_offered = candidate.filing is not None and kind in candidate.filing.declaration.manoeuvres
        if used := declaration.manoeuvres.get(kind):
            source = candidate.reference.test_source if used == candidate.reference.tested.get(kind) else ""
            figures[kind] = replace(manoeuvre_cost(kind, used, declaration), source=source)
            bases[kind] = CostBasis.DECLARED
        elif kind is Manoeuvre.BANKING and not is_offered:
            continue
        elif article and (imposed := _fallback(kind, candidate, peers, efficient)):
            figures[kind], bases[kind] = replace(imposed, article=article, source=""), CostBasis.FALLBACK
            peer_cases |= {kind: imposed.source} if imposed.source else {}
        else:
            message = Message("{kind}: nothing on record supports a cost, and no fallback is available.", kind=kind)
            article = article or declaration.edition.rules.weekly_article
            figures[kind], bases[kind] = Figure(kind.label, None, formula=message, article=article), CostBasis.MISSING
            findings.append(Finding("manoeuvre_without_cost", Severity.ERROR, article, message))
    return replace(costs, manoeuvres=figures, manoeuvre_bases=bases, findings=tuple(findings), peer_cases=peer_cases)


def _fallback(kind: Manoeuvre, candidate: Candidate, peers: _Peers, efficient: EfficientCosts) -> Figure | None:
    """Return the lowest tested cost of another agent with the same technology, or else the efficient cost."""
    offered = list(_peer_costs(kind, candidate, peers))
    if offered:
        value, case_number = min(offered)
        return Figure(kind.label, value, STYLE.currency, formula=_OF_A_PEER, source=case_number)
    if cost := efficient.get((candidate.technology, kind)):
        formula = Message("No test supports it, and no other agent has one: the efficient cost")
        return Figure(kind.label, cost.value, STYLE.currency, formula=formula, inputs=(cost,))
    return None


def _peer_costs(kind: Manoeuvre, candidate: Candidate, peers: _Peers) -> Iterable[tuple[Decimal, str]]:
    for peer, filing, costs in peers:
        is_peer = peer.agent_id != candidate.agent_id and peer.technology is candidate.technology
        if is_peer and kind in costs and (value := costs[kind].value) is not None:
            yield value, filing.case_number


def _never_declared(candidate: Candidate, edition: Edition) -> LineCosts:
    message = Message("The unit has no declaration for this week and none to carry forward.")
    finding = Finding("never_declared", Severity.ERROR, edition.rules.weekly_article, message)
    return LineCosts(candidate.line, candidate.technology, CostBasis.MISSING, findings=(finding,))
