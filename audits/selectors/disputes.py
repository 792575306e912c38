"""The audit of a report, and what was proposed after it."""

from collections.abc import Iterable
from datetime import date
from decimal import Decimal
from typing import Any

from audits.models import Audit, AuditResult, Proposal
from casework.models import Case
from declarations.models import AnnualReport, UnitReport
from declarations.rules.accounts import account_label
from declarations.rules.fallback import Fallback
from declarations.selectors.annual import units_of_year
from declarations.selectors.factors import fallback_on
from figures.technology import Technology
from registry.models import Unit

RESULTS_FILED = ("file_results", "record_own_audit", "correct_results", "correct_own_audit")
"""The kinds of event that give an audit its results."""


def current_audit(case: Case) -> Audit | None:
    return case.audits.select_related("auditor", "report").last()


def corrected_audits(case: Case) -> list[Audit]:
    """Those whose results were filed again, the latest first."""
    return list(case.audits.filter(correction__isnull=False).select_related("report").reverse())


def audit_results(case: Case) -> list[AuditResult]:
    return list(AuditResult.objects.filter(audit=current_audit(case)).select_related("unit_report__unit"))


def disputed_results(case: Case) -> list[AuditResult]:
    """The units past the tolerance. The others keep what was declared, whatever the outcome."""
    return [result for result in audit_results(case) if not result.comparison.passes]


def account_differences(results: Iterable[AuditResult]) -> list[dict[str, Any]]:
    """List each account for which the auditor gave an amount, beside the one filed."""
    rows = []
    for result in results:
        unit, filed = result.unit_report.name, result.unit_report.calculation.by_account
        for account, amount in sorted(result.by_account.items()):
            amounts = {"filed": filed.get(account, Decimal(0)), "audited": Decimal(amount)}
            difference = amounts["audited"] - amounts["filed"]
            rows.append({"unit": unit, "account": account_label(account), **amounts, "difference": difference})
    return rows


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
