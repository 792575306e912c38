"""Telling an agent on which factors its units run while its report has no outcome."""

from datetime import date

from audits.services.letters import send_letter
from casework.services.acts import Step
from declarations.models import AnnualReport, OmFactor
from declarations.rules.fallback import FactorBasis
from declarations.selectors.factors import awaiting_outcome
from declarations.selectors.governing import FactorRecord
from declarations.services.factors import store_untold
from figures.messages import Message
from figures.trace import Figure
from portal.errors import RefusedError
from registry.models import Unit


def uncovered_units(report: AnnualReport, today: date) -> dict[Unit, Figure]:
    """Return the units that have no stored factor, each with the one that governs it, whose value may be None."""
    answers = awaiting_outcome(report, today, FactorRecord())
    units = Unit.objects.filter(pk__in=answers).exclude(om_factors__year=report.year)
    return {unit: answers[unit.pk].figure for unit in units}


def cover_provisionally(step: Step, until: date | None = None, *, by_staff: bool = False) -> list[OmFactor]:
    record, until = FactorRecord(), until or step.today
    return store_untold(
        step, record, awaiting_outcome(step.case.annual_report, until, record), until, by_staff=by_staff
    )


def run_provisionally(step: Step) -> None:
    report = step.case.annual_report
    if not (factors := cover_provisionally(step)):
        raise RefusedError(Message("No unit needs a provisional factor."))
    articles, figures = [report.methodology.rules.first_month_in_force.article], [factor.figure for factor in factors]
    latest = {factor.unit_id: factor.basis for factor in factors}
    if set(latest.values()) != {FactorBasis.FALLBACK}:
        articles = list(dict.fromkeys([*articles, *(figure.article for figure in figures)]))
        send_letter(step, "provisional", "Factor provisional", articles, {"factors": factors}, figures=figures)
    else:
        step.summary, articles = Message("Fallback value chosen"), [report.methodology.rules.not_declared_article]
        send_letter(step, "fallback_chosen", "Valor supletorio", articles, {"factors": factors}, figures=figures)
