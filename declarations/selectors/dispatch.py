"""The costs in force: as they would be published now, and as they were."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from datetime import date
from functools import cache

from django.db.models import QuerySet

from casework.models import Case, Version
from casework.models import Finding as StoredFinding
from casework.selectors import filings_for
from declarations.formats.filing import FiledLine
from declarations.formats.post_dispatch import POST_DISPATCH
from declarations.models import (
    DispatchWeek,
    FuelStock,
    OmFactor,
    Publication,
    PublishedCost,
    SettledEvent,
    WeeklyDeclaration,
)
from declarations.rules.costs_in_force import Candidate, CostBasis, Filing, LineCosts, costs_in_force
from declarations.rules.departures import Reference
from declarations.rules.weekly import STYLE
from declarations.selectors.factors import efficient_cost, factors_in_force
from declarations.selectors.fuel import stocks_for
from declarations.selectors.record import Slot, slots_by_unit, standing_reference
from declarations.selectors.weekly import last_filed, lines_filed
from declarations.selectors.weeks import last_day_of, week_of
from efficiency.rules.manoeuvres import manoeuvres_of
from figures.editions import Edition
from figures.findings import Finding, Severity
from figures.messages import Message
from figures.technology import Technology
from registry.models import Organisation, User
from registry.roles import Party
from registry.selectors import edition_for


def publications() -> QuerySet[Publication]:
    """Return all publications, which are no secret within the market. Their rows come from `published_costs`."""
    return Publication.objects.select_related("dispatch_week", "version").defer("version__content")


def publication_of(week: date) -> Publication | None:
    """Return a week's latest publication."""
    return publications().filter(dispatch_week__week=week).first()


def published_costs(reader: Organisation) -> QuerySet[PublishedCost]:
    costs = PublishedCost.objects.all()
    return costs if reader.kind == Party.OPERATOR else costs.filter(organisation=reader)


def week_holding(day: date) -> date:
    """Find a day's week. A published week keeps its days even if the setting for the first one later changes."""
    published = DispatchWeek.objects.filter(week=day).exists()
    return day if published else week_of(day)


def costs_of(publication: Publication, reader: Organisation) -> list[LineCosts]:
    return [row.costs for row in published_costs(reader).filter(publication=publication)]


def findings_of(costs: Iterable[LineCosts]) -> list[Finding]:
    return [replace(finding, subject=line.line.name) for line in costs for finding in line.findings]


def tests_behind(costs: LineCosts, viewer: User) -> QuerySet[Case]:
    """Return the efficiency cases that gave the line's curve and its tested starts and stops."""
    tested = (it.source for kind, it in costs.manoeuvres.items() if kind not in costs.imposed)
    return filings_for(viewer).filter(number__in={costs.curve_source, *", ".join(tested).split(", ")})


def stock_behind(costs: LineCosts, viewer: User) -> FuelStock | None:
    return stocks_for(viewer).filter(plant__units=int(costs.line.unit_key), fuel=int(costs.line.fuel_key)).first()


def latest_valuation(week: date) -> Version | None:
    return Version.objects.filter(case__dispatch_week__week=week, series=POST_DISPATCH).last()


def lags_behind_publication(week: date) -> bool:
    """Say whether the week's events were valued with a publication that another has replaced."""
    valuation, publication = latest_valuation(week), publication_of(week)
    return bool(valuation and publication and valuation.content["publication"] != publication.version.number)


def settled_events_for(viewer: User) -> QuerySet[SettledEvent]:
    """Return the events of each week's latest valuation."""
    return SettledEvent.objects.filter(version__next=None, published__in=published_costs(viewer.employer))


def costs_as_of_now(week: date) -> list[tuple[Slot, LineCosts]]:
    """Work out the whole market's costs, in merit order."""
    edition = edition_for(week.year)
    candidates = {candidate.line.key: (slot, candidate) for slot, candidate in _candidates(week, edition)}
    efficient = {
        (technology, kind): cost.figure
        for technology in Technology
        for kind in manoeuvres_of(technology)
        if (cost := efficient_cost(technology, week, kind))
    }
    costs = costs_in_force([it for _, it in candidates.values()], week, edition, efficient)
    return [(candidates[line.line.key][0], line) for line in costs]


def _candidates(week: date, edition: Edition) -> Iterator[tuple[Slot, Candidate]]:
    @cache
    def filings_of(agent_id: int) -> dict[str, Filing]:
        declaration = last_filed(agent_id, week)
        return {it.line.key: _filing(it, declaration) for it in lines_filed(declaration) if declaration}

    factors, closing_factors = factors_in_force(week), factors_in_force(last_day_of(week))
    for unit, slots in slots_by_unit(week).items():
        agent_id = unit.plant.organisation_id
        filings, factor = filings_of(agent_id), factors.get(unit.pk)
        declared = [slot for slot in slots if _describes(filings.get(slot.line.key), slot)]
        if not declared:
            yield slots[0], Candidate(slots[0].line, agent_id, slots[0].technology, None, Reference())
        for slot in declared:
            reference = standing_reference(slot, week, edition)
            notes = reference.notes + _factor_change(factor, closing_factors.get(unit.pk), edition)
            basis, case_id = (CostBasis(factor.basis), factor.case_id) if factor else (CostBasis.PROVISIONAL, None)
            filing, reference = filings[slot.line.key], replace(reference, notes=notes)
            yield slot, Candidate(slot.line, agent_id, slot.technology, filing, reference, basis, case_id)


def _factor_change(opening: OmFactor | None, closing: OmFactor | None, edition: Edition) -> tuple[Finding, ...]:
    if closing is None or (opening and opening.value == closing.value):
        return ()
    message = Message(
        "The O&M factor becomes {factor} on {day}. These costs use that of the week's first day.",
        factor=STYLE.number(closing.value, 4),
        day=closing.first_day,
    )
    return (Finding("factor_changes_in_week", Severity.INFO, edition.rules.weekly_article, message),)


def _describes(filing: Filing | None, slot: Slot) -> bool:
    """Say whether a line still fits: not once its unit has another technology, or its fuel another measure."""
    declared = (filing.declaration.technology, filing.declaration.fuel_unit) if filing else None
    return declared == (slot.technology, slot.measure)


def _filing(filed: FiledLine, declaration: WeeklyDeclaration) -> Filing:
    findings = StoredFinding.objects.filter(version=declaration.filed, subject=filed.line.name[:200])
    standing = findings.exclude(state=StoredFinding.State.WAIVED).exclude(severity=Severity.INFO)
    case = declaration.case
    return Filing(
        filed.declaration, declaration.week, case.pk, case.number, filed.sources, filed.curve_source, standing.exists()
    )
