"""Accounts outside the uniform system, a non-compliance that goes to ASEP (MCV.1.3)."""

from django.db.models import Count, Sum

from audits.selectors.review import current_version, last_event
from audits.services.letters import send_letter
from casework.models import Case, Finding
from casework.services.acts import Step
from declarations.selectors.annual import lines_of
from figures.markets import Market
from registry.selectors import regulator_of

ACCOUNTS_IN_A_LETTER = 100


def accounts_await_report(case: Case) -> bool:
    version, reported = current_version(case), last_event(case, "report_accounts")
    standing = version.findings.filter(code="account_unknown").exclude(state=Finding.State.WAIVED)
    return standing.exists() and not (reported and reported.data["version_number"] == version.number)


def report_accounts(step: Step, text: str = "") -> None:
    report, version = step.case.annual_report, current_version(step.case)
    undecided = version.findings.filter(code="account_unknown", state=Finding.State.OPEN)
    undecided.update(state=Finding.State.CONFIRMED, decided_by=step.actor)
    waived = version.findings.filter(code="account_unknown", state=Finding.State.WAIVED)
    excused = [finding.lines["code"] for finding in waived if "code" in finding.lines]
    unknown = lines_of(version.unit_reports.all()).filter(account="").exclude(code__in=excused)
    accounts = list(unknown.values("code").annotate(lines=Count("pk"), total=Sum("amount")).order_by("-total", "code"))
    step.text = text
    step.facts |= {"version_number": version.number, "accounts": accounts}
    context = {
        "version": version,
        "accounts": accounts[:ACCOUNTS_IN_A_LETTER],
        "further_accounts": len(accounts[ACCOUNTS_IN_A_LETTER:]),
        "total": sum(account["total"] for account in accounts),
    }
    article, subject = report.methodology.rules.uniform_system.article, "Cuentas fuera del sistema uniforme"
    send_letter(
        step, "unknown_accounts", subject, [article], context, [regulator_of(Market.PANAMA)], copy_to=[report.agent]
    )
