"""The audit's results, and what was proposed after them."""

from decimal import Decimal
from typing import Any

from django.utils.translation import gettext as _

from audits.display.reports import fallback_previews, proposals_table, results_table
from audits.models import AuditResult
from audits.selectors.disputes import audit_results, current_audit, last_proposals
from audits.states import State
from casework.views.base import CasePage
from declarations.display.annual import in_balboas
from declarations.rules.accounts import account_label
from declarations.views.annual import InReport
from portal.locale import today
from portal.tables import Column, Table

_BEFORE_ESCALATION = (State.DISCREPANCY, State.INFORMATION_ASKED, State.IN_DISPUTE, State.AGREEMENT_PROPOSED)


class DisputePage(InReport, CasePage):
    template_name = "audits/dispute.html"

    def contents(self) -> dict[str, Any]:
        results = audit_results(self.case)
        disputed = [result.unit_report.technology for result in results if not result.comparison.passes]
        weighs_fallback = self.viewer.is_operator and self.case.state in _BEFORE_ESCALATION
        is_party = self.viewer.is_operator or self.viewer.organisation == self.case.organisation
        return {
            "audit": current_audit(self.case),
            "results": results_table(results),
            "accounts": _by_account(results),
            "proposals": proposals_table(last_proposals(self.case) if is_party else [], self.viewer),
            "is_pending": self.case.state in (State.AGREEMENT_PROPOSED, State.ESCALATED),
            "fallbacks": fallback_previews(self.report, disputed, today()) if weighs_fallback else [],
        }


def _by_account(results: list[AuditResult]) -> Table:
    rows = [
        {
            "unit": result.unit_report.name,
            "account": account_label(account),
            "filed": result.unit_report.calculation.by_account.get(account, Decimal(0)),
            "audited": Decimal(amount),
        }
        for result in results
        for account, amount in sorted(result.by_account.items())
    ]
    columns = (
        Column("unit", _("Unit")),
        Column("account", _("Account")),
        Column("filed", in_balboas(_("Eligible as filed")), places=2),
        Column("audited", in_balboas(_("Eligible as audited")), places=2),
        Column("difference", in_balboas(_("Difference")), lambda row: row["audited"] - row["filed"], 2),
    )
    return Table(columns, rows)
