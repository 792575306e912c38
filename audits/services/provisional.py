"""The factor on which a unit runs while its case is still open in April."""

from dataclasses import replace
from datetime import date

from audits.selectors.disputes import fallback_of
from audits.services import obligations
from audits.services.letters import send_letter
from casework.services.acts import Step
from declarations.models import AnnualReport, OmFactor
from declarations.rules.fallback import FactorBasis
from declarations.rules.om_factor import FACTOR_PLACES
from declarations.rules.weekly import PER_MWH
from declarations.selectors.annual import reporting_units
from declarations.services.factors import put_in_force
from figures.messages import Message
from figures.technology import Technology
from figures.trace import Figure
from portal.errors import RefusedError
from registry.models import Unit


def uncovered_units(report: AnnualReport, today: date) -> dict[Unit, Figure]:
    """Return the units that have no factor today, each with its provisional one, whose value may be None."""
    if today not in report.validity:
        return {}
    covered = set(report.case.om_factors.values_list("unit", flat=True))
    units = reporting_units(report.agent, report.year).values()
    return {unit: _provisional(report, unit, today) for unit in units if unit.pk not in covered}


def cover_provisionally(step: Step) -> list[OmFactor]:
    report = step.case.annual_report
    return [
        put_in_force(step, report, unit, Technology(unit.technology), FactorBasis.PROVISIONAL, figure)
        for unit, figure in uncovered_units(report, step.today).items()
        if figure.value is not None
    ]


def run_provisionally(step: Step) -> None:
    report = step.case.annual_report
    if not (factors := cover_provisionally(step)):
        raise RefusedError(Message("No unit needs a provisional factor."))
    if not uncovered_units(report, step.today):
        obligations.meet_term(step, obligations.EFFICIENT_COST)
    articles, figures = [report.methodology.rules.first_month_in_force.article], [factor.figure for factor in factors]
    send_letter(step, "provisional", "Factor provisional", articles, {"factors": factors}, figures=figures)


def _provisional(report: AnnualReport, unit: Unit, today: date) -> Figure:
    last_year = unit.om_factors.filter(year=report.year - 1, first_day__isnull=False).last()
    if last_year:
        formula, basis = Message("Last year's factor, while the case is open"), last_year.figure
    else:
        formula = Message("The fallback value, while the case is open, as there is no factor of last year")
        basis = fallback_of(report, unit.technology, today).figure(report.methodology.rules.not_declared_article)
    article = report.methodology.rules.first_month_in_force.article
    inputs = (replace(basis, inputs=()),)
    return Figure(
        FactorBasis.PROVISIONAL.label, basis.value, PER_MWH, FACTOR_PLACES, formula, article, inputs, report.case.number
    )
