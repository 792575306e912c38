"""Putting factors in force, and keeping the CND's efficient costs."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import date
from decimal import Decimal
from typing import Any

from django.utils import timezone

from casework.services.acts import Step
from casework.services.queries import ask
from casework.services.showing import show_figures
from declarations.models import AnnualReport, EfficientCost, FactorRevocation, OmFactor, UnitReport
from declarations.rules.fallback import FactorBasis
from declarations.rules.governing.answer import Governing, Span
from declarations.rules.governing.facts import Reason
from declarations.selectors.annual import filed_versions
from declarations.selectors.factors import efficient_cost, unstored_factor
from declarations.selectors.governing import FactorRecord
from figures.markets import Market
from figures.messages import Message
from figures.plausibility import the_last
from figures.technology import Technology
from figures.trace import Figure
from portal.errors import ForbiddenError
from portal.rehearsal import Comparison
from registry.models import Organisation, Unit, User
from registry.roles import Role
from registry.selectors import regulator_of


def put_in_force(
    step: Step,
    report: AnnualReport,
    unit: Unit,
    technology: Technology,
    basis: FactorBasis,
    figure: Figure,
    record: FactorRecord | None = None,
) -> OmFactor:
    """Store a report's outcome for a unit. It governs from the period's start or from today, if it displaces any."""
    if figure.value is None:
        raise ValueError("A factor with no value cannot be put in force.")
    record = record or FactorRecord()
    versions = filed_versions(report.case)
    filed = UnitReport.objects.filter(version__in=versions, unit=unit).order_by("version__number").last()
    factor = OmFactor(
        unit=unit,
        technology=technology,
        year=report.year,
        value=figure.value,
        basis=basis,
        mwh=filed.total_mwh if filed else None,
        figure=figure,
        first_day=record.start_of_outcome(unit.pk, report.agent_id, report.year, basis, step.today),
        last_day=record.period(report.agent_id, report.year).last_day,
    )
    return store_factor(step, factor)


def store_untold(
    step: Step, record: FactorRecord, unit_ids: Iterable[int], until: date, *, by_staff: bool = False
) -> list[OmFactor]:
    """Store what the rules gave the units up to a day, for a letter to state."""
    factors = []
    for unit in (record.fleet.units[unit_id] for unit_id in unit_ids):
        for span in record.untold(unit.id, until, by_staff=by_staff):
            goes_on = span.last_day == until and (until >= step.today or span.governing.is_fixed)
            last_day = record.period(unit.agent_id, span.governing.year).last_day if goes_on else span.last_day
            factors.append(unstored_factor(unit.id, unit.technology, span._replace(last_day=last_day)))
    return [store_factor(step, factor) for factor in factors]


def store_approval(step: Step, record: FactorRecord, unit_id: int, year: int, value: Decimal, why: Message) -> OmFactor:
    """Store a factor that the CND approves outside a report, for what remains of a year's period."""
    unit = record.fleet.units[unit_id]
    period, article = record.period(unit.agent_id, year), record.edition(unit.agent_id, year).rules.cost_basis_article
    answer = Governing(year, value, FactorBasis.APPROVED, Reason.APPROVED, why, article, source=step.case.number)
    span = Span(max(step.today, period.first_day), period.last_day, answer)
    return store_factor(step, unstored_factor(unit_id, unit.technology, span))


def correct_factor(step: Step, wrong: OmFactor, value: Decimal, why: Message) -> OmFactor:
    """Revoke a decision that no report stands behind, and put another value in its place from today."""
    first_day = max(step.today, wrong.first_day or step.today)
    FactorRevocation.objects.create(factor=wrong, day=step.today)
    step.facts["revoked"] = [{"unit": wrong.unit_id, "value": wrong.value}]
    kept = {name: getattr(wrong, name) for name in ("unit", "technology", "year", "basis", "reason", "mwh", "last_day")}
    figure = replace(wrong.figure, value=value, formula=why, source="")
    return store_factor(step, OmFactor(**kept, value=value, figure=figure, first_day=first_day))


def store_factor(step: Step, factor: OmFactor) -> OmFactor:
    factor.case, factor.decided_at = step.case, step.at
    factor.save()
    fixed = {"unit": factor.unit_id, "value": factor.value, "basis": factor.basis}
    step.facts.setdefault("factors", []).append(fixed | {"from": factor.first_day, "to": factor.last_day})
    return factor


def revoke_factors(step: Step) -> list[OmFactor]:
    """End, from today, every factor that a decision in the case put in force or on record."""
    decided = step.case.om_factors.filter(reason__in=(Reason.DECIDED, Reason.APPROVED), revocation=None)
    factors = list(decided.select_related("unit__plant"))
    FactorRevocation.objects.bulk_create(FactorRevocation(factor=factor, day=step.today) for factor in factors)
    step.facts["revoked"] = [{"unit": factor.unit_id, "value": factor.value} for factor in factors]
    return factors


def copies_of_revocation(factors: Iterable[OmFactor], today: date) -> list[Organisation]:
    """A factor is fixed for its year (MCV.4.1), so ASEP is told of one that is revoked once it has taken effect."""
    has_governed = any(factor.first_day and factor.first_day <= today for factor in factors)
    return [regulator_of(Market.PANAMA)] if has_governed else []


def running_factor(report: AnnualReport, unit: Unit, today: date) -> OmFactor | None:
    """The factor of this report that has already taken effect, if any."""
    return report.case.om_factors.filter(unit=unit, first_day__lte=today, revocation=None).last()


def record_efficient_cost(actor: User, **fields: Any) -> EfficientCost:
    if not (actor.role == Role.SUPERVISOR and actor.market == Market.PANAMA):
        raise ForbiddenError(Message("Only a supervisor of the CND may record an efficient cost."))
    same = {name: fields[name] for name in ("technology", "concept", "first_day")}
    last = EfficientCost.objects.filter(**same).first()
    if last and (last.value, last.source) == (fields["value"], fields["source"]):
        return last
    before = efficient_cost(fields["technology"], fields["first_day"], fields["concept"])
    cost = EfficientCost.objects.create(**fields, recorded_by=actor, recorded_at=timezone.now())
    figure, name, in_force = cost.figure, str(Technology(cost.technology).label), before.value if before else None
    ask(cost.queries(the_last(in_force)), actor, None)
    beside: dict[str, Any] = {"in_force": in_force, "first_day": cost.first_day}
    show_figures(lambda _viewer: [Comparison(name, figure.label, cost.value, figure.unit, figure.places, **beside)])
    return cost
