"""An agent that declares nothing gets the fallback, with no need of ASEP (MCV.8.3; MCV.9.3 in 2012)."""

from collections.abc import Iterator
from datetime import date

from audits.services import obligations
from audits.services.letters import send_letter
from audits.services.provisional import cover_provisionally
from casework.models import Case
from casework.services.acts import Step
from casework.services.showing import show_figures
from declarations.models import AnnualReport
from declarations.selectors.factors import awaiting_outcome
from declarations.selectors.governing import FactorRecord
from declarations.selectors.imported import reported_before_veedor
from declarations.selectors.resemblance import Resemblance
from declarations.services.annual.opening import FILE_REPORT
from figures.messages import Message
from figures.trace import Figure
from portal.locale import today
from portal.rehearsal import Comparison
from registry.models import Unit, User


def is_overdue(case: Case) -> bool:
    report = case.annual_report
    return today() > report.due_on and report.agent_id not in reported_before_veedor(report.year)


def fallbacks_for(report: AnnualReport, today: date) -> dict[Unit, Figure]:
    """Give each unit's factor as it would now be chosen for the day that it takes effect."""
    answers = awaiting_outcome(report, max(today, report.valid_from), FactorRecord())
    return {unit: answers[unit.pk].figure for unit in Unit.objects.filter(pk__in=answers).select_related("plant")}


def lacks_a_fallback(case: Case, _person: User | None) -> Message | None:
    figures = fallbacks_for(case.annual_report, today()).values()
    return next((figure.formula for figure in figures if figure.value is None), None)


def apply_fallback(step: Step, text: str = "") -> None:
    """Close the case as not filed. Before April this only announces the fallback, which is chosen on its own day."""
    report = step.case.annual_report
    if report.defaulted_at is None:
        report.defaulted_at = step.at
        report.save(update_fields=["defaulted_at"])
    factors, is_early = cover_provisionally(step, by_staff=step.actor is not None), step.today < report.valid_from
    lacking = [] if is_early else [unit for unit, it in fallbacks_for(report, step.today).items() if it.value is None]
    step.text = text
    show_figures(lambda viewer: _compare_fallbacks(step, viewer))
    obligations.drop_term(step, FILE_REPORT)
    articles = [report.methodology.rules.not_declared_article, report.methodology.rules.first_month_in_force.article]
    context = {"factors": factors, "is_early": is_early, "lacking": lacking}
    send_letter(step, "not_filed", "Falta de declaración", articles, context, figures=[it.figure for it in factors])


def _compare_fallbacks(step: Step, viewer: User) -> Iterator[Comparison]:
    report, record = step.case.annual_report, FactorRecord()
    fallbacks, period = fallbacks_for(report, step.today), record.period(report.agent_id, report.year)
    resemblance = Resemblance(viewer, record, (unit.pk for unit in fallbacks), report.year)
    for unit, figure in fallbacks.items():
        days = {"first_day": max(step.today, period.first_day), "last_day": period.last_day}
        yield resemblance.of(unit.pk, str(unit), figure.value, **days)
