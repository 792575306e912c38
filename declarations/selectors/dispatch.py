"""The costs in force: as they would be published now, and as they were."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from datetime import date, timedelta
from functools import cache

from django.db.models import QuerySet

from casework import chain
from casework.models import Case, Version
from casework.models import Finding as StoredFinding
from casework.selectors import filings_for
from casework.services.queries import as_findings
from declarations.formats.costs import costs_json
from declarations.formats.filing import FiledLine
from declarations.formats.post_dispatch import POST_DISPATCH
from declarations.models import (
    DispatchWeek,
    FuelStock,
    Publication,
    PublishedCost,
    SettledEvent,
    WeeklyDeclaration,
)
from declarations.rules.costs_in_force import Candidate, CostBasis, Filing, LineCosts, costs_in_force
from declarations.rules.departures import Reference
from declarations.rules.governing.answer import Governing
from declarations.rules.governing.facts import Reason
from declarations.rules.queries import factor_query, line_queries
from declarations.rules.weekly import STYLE
from declarations.selectors.factors import efficient_cost
from declarations.selectors.fuel import stocks_for
from declarations.selectors.governing import FactorRecord
from declarations.selectors.record import Slot, slots_by_unit, standing_reference
from declarations.selectors.weekly import last_filed, lines_filed
from declarations.selectors.weeks import last_day_of, week_of
from efficiency.rules.manoeuvres import manoeuvres_of
from efficiency.selectors.in_force import was_corrected, was_revoked
from figures.editions import Edition
from figures.findings import Finding, Severity
from figures.messages import Message
from figures.plausibility import VARIABLE_COST, Query, the_last
from figures.technology import Technology
from registry.models import Organisation, User
from registry.roles import Party
from registry.selectors import edition_for

CURVE_REVOKED = "curve_revoked"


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
    costs = [row.costs for row in published_costs(reader).filter(publication=publication)]
    return costs if reader.kind == Party.OPERATOR else [line.without_peers() for line in costs]


def digest_for(publication: Publication, reader: Organisation) -> str:
    """Give the digest of what the reader may see. With the whole week's, an agent could test guesses at a rival's."""
    if reader.kind == Party.OPERATOR:
        return publication.version.digest
    return chain.digest_of([chain.as_json(costs_json(line)) for line in costs_of(publication, reader)])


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


def costs_as_of_now(week: date, record: FactorRecord | None = None) -> list[tuple[Slot, LineCosts]]:
    """Work out the whole market's costs, in merit order."""
    edition, record = edition_for(week.year), record or FactorRecord()
    candidates = {candidate.line.key: (slot, candidate) for slot, candidate in _candidates(week, edition, record)}
    efficient = {
        (technology, kind): cost.figure
        for technology in Technology
        for kind in manoeuvres_of(technology)
        if (cost := efficient_cost(technology, week, kind))
    }
    costs = costs_in_force([it for _, it in candidates.values()], week, edition, efficient)
    slots = [candidates[line.line.key][0] for line in costs]
    return [
        (slot, replace(line, days=_part_of(week, slot, record), findings=(*_doubts(slot, line), *line.findings)))
        for slot, line in zip(slots, costs, strict=True)
    ]


def cost_queries(slot: Slot, line: LineCosts, last: LineCosts | None = None) -> list[Query]:
    """Ask about the values in force of a line or, where they raise no doubt, about the cost that they give."""
    if line.declaration is None:
        return []
    source = slot.source._replace(name=f"{line.line.agent} · {line.line.name}")
    found = line_queries(source, line.declaration, last.declaration if last else None)
    found += factor_query(slot.unit.pk, source.name, line.declaration.om_factor)
    cost, before = line.full_load_cost, the_last(last.full_load_cost if last else None)
    return found or VARIABLE_COST.query(f"cost:{line.line.key}", source.name, cost, before)


def _doubts(slot: Slot, line: LineCosts) -> list[Finding]:
    return [replace(finding, subject="") for finding in as_findings(cost_queries(slot, line))]


def _part_of(week: date, slot: Slot, record: FactorRecord) -> tuple[date, date] | None:
    stints = record.fleet.stints(slot.unit.pk, week, last_day_of(week))
    days = (stints[0].first_day, stints[-1].last_day)
    return None if days == (week, last_day_of(week)) else days


def _candidates(week: date, edition: Edition, record: FactorRecord) -> Iterator[tuple[Slot, Candidate]]:
    @cache
    def filings_of(agent_id: int) -> dict[str, Filing]:
        declaration = last_filed(agent_id, week)
        return {it.line.key: _filing(it, declaration) for it in lines_filed(declaration) if declaration}

    for unit, slots in slots_by_unit(week).items():
        agent_id = unit.plant.organisation_id
        filings, factor = filings_of(agent_id), record.for_week(unit.pk, week)
        declared = [slot for slot in slots if _describes(filings.get(slot.line.key), slot)]
        if not declared:
            yield slots[0], Candidate(slots[0].line, agent_id, slots[0].technology, None, Reference())
            continue
        changes = tuple(_changes_within(week, unit.pk, factor, record, edition))
        decision = record.row_of(unit.pk, factor) if factor and factor.decision else None
        case_id = decision.case_id if decision else None
        basis = CostBasis(factor.basis) if factor else CostBasis.UNAPPROVED
        for slot in declared:
            reference = standing_reference(slot, week, edition, record)
            filing = filings[slot.line.key]
            notes = (*reference.notes, *changes, *_on_a_revoked_curve(filing, reference, edition))
            reference = replace(reference, notes=notes)
            yield slot, Candidate(slot.line, agent_id, slot.technology, filing, reference, basis, case_id)


def _on_a_revoked_curve(filing: Filing, reference: Reference, edition: Edition) -> Iterator[Finding]:
    source = filing.curve_source
    if source in ("", reference.curve_source):
        return
    if was_revoked(source):
        message = Message("The declared heat rates come from the curve of case {case}, which was revoked.", case=source)
        yield Finding(CURVE_REVOKED, Severity.WARNING, edition.rules.fit_article, message)
    elif was_corrected(source):
        message = Message("The declared heat rates come from an imported curve that has since been corrected.")
        yield Finding(CURVE_REVOKED, Severity.WARNING, edition.rules.fit_article, message)


def _changes_within(
    week: date, unit_id: int, factor: Governing | None, record: FactorRecord, edition: Edition
) -> Iterator[Finding]:
    article = edition.rules.weekly_article
    later = ((day, record.on(unit_id, day)) for day in (week + timedelta(days) for days in range(1, 7)))
    for day, answer in later:
        if factor and answer and answer.value is not None and answer.value != factor.value:
            told = record.as_told(unit_id, answer).value  # The agent reads the line's findings too.
            message = Message(
                "The O&M factor becomes {factor} on {day}. These costs use that of the week's first day.",
                factor=Reason.FALLBACK.label if told is None else STYLE.number(told, 4),
                day=day,
            )
            yield Finding("factor_changes_in_week", Severity.INFO, article, message)
            return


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
