"""The O&M factors that were decided, and the CND's efficient costs."""

from collections.abc import Collection, Iterable
from datetime import date

from django.db.models import F, Max, OuterRef, Q, QuerySet, Subquery

from declarations.models import AnnualReport
from declarations.models.factors import OM_FACTOR, EfficientCost, OmFactor
from declarations.rules.fallback import ACCEPTED_BASES, Benchmark, FactorBasis, Fallback, Peer, fallback_for
from declarations.rules.governing.answer import Governing, Span
from declarations.rules.governing.facts import Reason
from declarations.selectors.governing import FactorRecord
from figures.technology import Technology
from portal.locale import today
from registry.models import Unit, User
from registry.selectors import agents_for

_RELATED = ("case", "origin", "unit__plant__organisation")


def factors_for(viewer: User) -> QuerySet[OmFactor]:
    factors = OmFactor.objects.filter(unit__plant__organisation__in=agents_for(viewer))
    later = OmFactor.objects.filter(unit=OuterRef("unit"), year=OuterRef("year"), pk__gt=OuterRef("pk"))
    begun = later.exclude(first_day=None).exclude(revocation__day__lte=F("first_day"))
    replaced_on = Subquery(begun.order_by("first_day").values("first_day")[:1])
    return factors.annotate(replaced_on=replaced_on, revoked_on=F("revocation__day")).select_related(*_RELATED)


def factors_in_force(day: date, units: Iterable[Unit] | None = None) -> dict[int, OmFactor]:
    """Give what governs, by the unit's id. One that no letter has yet stated is not stored, and may have no case.

    Until its day comes, such a factor counts only if the CND has announced it.
    """
    record, found = FactorRecord(), {}
    for unit_id in record.fleet.units if units is None else (unit.pk for unit in units):
        answer = record.on(unit_id, day)
        if answer is None or answer.value is None:
            continue
        unit = record.fleet.units[unit_id]
        report = record.reports.get((unit.agent_id, answer.year))
        if row := record.row_of(unit_id, answer, day):
            found[unit_id] = row
        elif day <= today() or answer.reason is Reason.PREDECESSOR or (report and report.defaulted_on):
            period = record.period(unit.agent_id, answer.year)
            since = record.over(unit_id, period.first_day, day)[-1].first_day
            found[unit_id] = unstored_factor(unit_id, unit.technology, Span(since, period.last_day, answer))
            found[unit_id].case_id = report.case_id or None if report else None
    return found


def awaiting_outcome(report: AnnualReport, day: date, record: FactorRecord) -> dict[int, Governing]:
    """Give, by the unit's id, what governs those of the report's units that are in service on a day of its period."""
    if day not in record.period(report.agent_id, report.year):
        return {}
    own = (unit.id for unit in record.fleet.units.values() if unit.agent_id == report.agent_id)
    answers = {unit_id: record.on(unit_id, day) for unit_id in own if record.open_report_of(unit_id, report.year)}
    return {unit_id: answer for unit_id, answer in answers.items() if answer}


def unstored_factor(unit_id: int, technology: str, span: Span) -> OmFactor:
    answer = span.governing
    return OmFactor(
        unit_id=unit_id,
        technology=technology,
        year=answer.year,
        value=answer.figure.exact,
        basis=answer.basis,
        reason=answer.reason,
        figure=answer.figure,
        first_day=span.first_day,
        last_day=span.last_day,
    )


def factor_in_force(unit: Unit, day: date) -> OmFactor | None:
    return factors_in_force(day, [unit]).get(unit.pk)


def settled_factors(factors: QuerySet[OmFactor]) -> QuerySet[OmFactor]:
    """The last word on each unit and year. A provisional, inherited or revoked value is not one."""
    is_final = Q(reason__in=(Reason.DECIDED, Reason.STANDING)) | Q(basis=FactorBasis.FALLBACK)
    final = factors.filter(is_final, revocation=None)
    decided = final.exclude(basis=FactorBasis.PROVISIONAL).values("unit", "year").annotate(last=Max("pk"))
    return OmFactor.objects.filter(pk__in=decided.values("last")).select_related(*_RELATED)


def accepted_factors(factors: QuerySet[OmFactor]) -> QuerySet[OmFactor]:
    """Those of the settled factors that are the agents' own."""
    return settled_factors(factors).filter(basis__in=ACCEPTED_BASES)


def efficient_cost(technology: Technology, day: date, concept: str = OM_FACTOR) -> EfficientCost | None:
    """`concept` is the O&M factor, or a kind of start or stop."""
    return EfficientCost.objects.filter(technology=technology, concept=concept, first_day__lte=day).first()


def fallback_on(day: date, agent_id: int, technology: Technology, year: int, buyers: Collection[int] = ()) -> Fallback:
    """Give the fallback after a dispute. No value of the agent counts, nor of the `buyers` of its units."""
    peers = (
        Peer(
            factor.unit.plant.organisation_id,
            f"{factor.unit.plant.organisation.short_name} · {factor.unit}",
            Technology(factor.technology),
            factor.value,
            FactorBasis(factor.basis),
            factor.approval,
        )
        for factor in settled_factors(OmFactor.objects.filter(year=year, technology=technology))
        if factor.unit.plant.organisation_id not in buyers
    )
    efficient = efficient_cost(technology, day)
    return fallback_for(agent_id, technology, peers, Benchmark(efficient.value, efficient.cited) if efficient else None)
