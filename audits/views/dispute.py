"""The audit's results, and what was proposed after them."""

from typing import Any

from django.http import Http404
from django.utils.translation import gettext as _

from audits.display.reports import (
    escalation_context,
    fallback_previews,
    proposals_context,
    results_table,
)
from audits.models import AuditResult
from audits.selectors.disputes import (
    account_differences,
    audit_results,
    corrected_audits,
    current_audit,
    last_proposals,
)
from audits.states import AFTER_A_FAILED_AUDIT, State
from casework.views.base import CasePage
from declarations.display.annual import in_balboas
from declarations.services.annual.opening import PROCEDURE
from declarations.views.annual import InReport
from portal.locale import today
from portal.tables import Column, Table
from registry.roles import REGULATORS, STAFF


class DisputePage(InReport, CasePage):
    template_name = "audits/dispute.html"

    def contents(self) -> dict[str, Any]:
        results = audit_results(self.case)
        disputed = [result.unit_report.technology for result in results if not result.comparison.passes]
        weighs_fallback = self.viewer.is_operator and self.case.state in AFTER_A_FAILED_AUDIT
        is_party = self.viewer.is_operator or self.viewer.organisation == self.case.organisation
        return {
            "audit": current_audit(self.case),
            "results": results_table(results),
            "corrected": [(it, results_table(list(it.results.all()))) for it in corrected_audits(self.case)],
            "accounts": _by_account(results),
            **proposals_context(last_proposals(self.case) if is_party else [], self.viewer),
            "is_pending": self.case.state in (State.AGREEMENT_PROPOSED, State.ESCALATED),
            "fallbacks": fallback_previews(self.report, disputed, today()) if weighs_fallback else [],
        }


def _by_account(results: list[AuditResult]) -> Table:
    columns = (
        Column("unit", _("Unit")),
        Column("account", _("Account")),
        Column("filed", in_balboas(_("Eligible as filed")), places=2),
        Column("audited", in_balboas(_("Eligible as audited")), places=2),
        Column("difference", in_balboas(_("Difference")), places=2),
    )
    return Table(columns, account_differences(results))


class EscalationPage(CasePage):
    """What is before ASEP, while it has not decided."""

    roles = STAFF | REGULATORS
    procedure = PROCEDURE
    template_name = "audits/escalation.html"

    def contents(self) -> dict[str, Any]:
        if self.case.state != State.ESCALATED:
            raise Http404
        return escalation_context(self.case, self.viewer)
