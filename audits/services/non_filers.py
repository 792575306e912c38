"""An agent that declares nothing gets the fallback, with no need of ASEP (MCV.8.3; MCV.9.3 in 2012)."""

from datetime import date

from audits.selectors.disputes import fallback_of
from audits.services import obligations
from audits.services.letters import send_letter
from audits.services.provisional import cover_provisionally
from casework.models import Case
from casework.services.acts import Step
from declarations.models import AnnualReport
from declarations.rules.fallback import FactorBasis
from declarations.selectors.annual import reporting_units
from declarations.services.annual.opening import FILE_REPORT
from declarations.services.factors import put_in_force
from figures.messages import Message
from figures.technology import Technology
from figures.trace import Figure
from portal.errors import RefusedError
from portal.locale import today
from registry.models import Unit, User


def is_overdue(case: Case) -> bool:
    return today() > case.annual_report.due_on


def fallbacks_for(report: AnnualReport, today: date) -> dict[Unit, Figure]:
    article = report.methodology.rules.not_declared_article
    units = reporting_units(report.agent, report.year).values()
    return {unit: fallback_of(report, unit.technology, today).figure(article) for unit in units}


def lacks_a_fallback(case: Case, _person: User | None) -> Message | None:
    figures = fallbacks_for(case.annual_report, today()).values()
    return next((figure.formula for figure in figures if figure.value is None), None)


def apply_fallback(step: Step, text: str = "") -> None:
    report = step.case.annual_report
    if obstacle := lacks_a_fallback(step.case, step.actor):
        raise RefusedError(obstacle)
    if step.actor and step.today > report.valid_from:
        cover_provisionally(step)
    factors = [
        put_in_force(step, report, unit, Technology(unit.technology), FactorBasis.FALLBACK, figure)
        for unit, figure in fallbacks_for(report, step.today).items()
    ]
    step.text = text
    obligations.drop_term(step, FILE_REPORT)
    obligations.meet_term(step, obligations.EFFICIENT_COST)
    articles = [report.methodology.rules.not_declared_article, report.methodology.rules.first_month_in_force.article]
    figures = [factor.figure for factor in factors]
    send_letter(step, "not_filed", "Falta de declaración", articles, {"factors": factors}, figures=figures)
