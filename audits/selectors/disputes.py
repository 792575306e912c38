"""The audit of a report, and what was proposed after it."""

from datetime import date

from audits.models import Audit, AuditResult, Proposal
from casework.models import Case
from declarations.models import AnnualReport, UnitReport
from declarations.rules.fallback import Fallback
from declarations.selectors.annual import units_of_year
from declarations.selectors.factors import fallback_on
from figures.technology import Technology
from registry.models import Unit


def current_audit(case: Case) -> Audit | None:
    return case.audits.select_related("auditor", "report").last()


def audit_results(case: Case) -> list[AuditResult]:
    return list(AuditResult.objects.filter(audit=current_audit(case)).select_related("unit_report__unit"))


def disputed_results(case: Case) -> list[AuditResult]:
    """The units past the tolerance. The others keep what was declared, whatever the outcome."""
    return [result for result in audit_results(case) if not result.comparison.passes]


def last_proposals(case: Case) -> list[Proposal]:
    proposals = list(case.proposals.select_related("result__unit_report__unit"))
    return [proposal for proposal in proposals if proposal.revision == proposals[-1].revision]


def fallback_of(report: AnnualReport, technology: str, today: date) -> Fallback:
    """The efficient cost is that of the day on which the fallback would start."""
    day = min(max(today, report.valid_from), report.valid_to)
    own = units_of_year(report.year).filter(plant__organisation=report.agent_id, technology=technology)
    held, buyers = list(own), set[int]()
    while held := list(Unit.objects.filter(predecessor__in=held).select_related("plant")):
        buyers |= {unit.plant.organisation_id for unit in held}
    return fallback_on(day, report.agent_id, Technology(technology), report.year, buyers)


def peers_in_review(report: AnnualReport, technology: str) -> list[Case]:
    """Other agents' open cases of the year, any of which could still give a lower fallback."""
    filed = UnitReport.objects.filter(year=report.year, technology=technology).values("version__case__organisation")
    registered = units_of_year(report.year).filter(technology=technology).values("plant__organisation")
    cases = Case.objects.filter(annual_report__year=report.year, is_closed=False).exclude(pk=report.pk)
    return list(
        (cases.filter(organisation__in=filed) | cases.filter(organisation__in=registered))
        .select_related("organisation")
        .order_by("pk")
    )
