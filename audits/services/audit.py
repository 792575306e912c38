"""Ordering an audit, and testing its results against what was declared."""

from collections.abc import Mapping
from datetime import date
from decimal import Decimal
from typing import Any

from django.core.files import File

from audits.models import Audit, AuditResult
from audits.rules.tolerance import is_borne_out
from audits.selectors.disputes import current_audit
from audits.selectors.review import current_version
from audits.services import obligations
from audits.services.letters import send_letter
from audits.services.outcomes import conclude
from audits.services.review import review_context
from audits.states import State
from casework.models import Case
from casework.services.acts import Step
from casework.services.cases import admit, dismiss
from figures.markets import Market
from figures.messages import Message
from figures.numbers import plain
from portal.errors import RefusedError
from registry.models import Organisation, User
from registry.selectors import regulator_of


def is_audited_yearly(case: Case) -> bool:
    return bool(case.annual_report.methodology.rules.requires_yearly_audit)


def may_be_audited(case: Case) -> bool:
    """Say whether an audit may be ordered. No edition sets a cut-off, so an approval does not bar one."""
    return case.state in case.workflow.act("order_audit").sources


def order_audit(step: Step, firm: Organisation, text: str, answer_by: date) -> None:
    report, version = step.case.annual_report, current_version(step.case)
    earlier = current_audit(step.case)
    if earlier and earlier.auditor != firm:
        dismiss(step.case, earlier.auditor)
    Audit.objects.create(case=step.case, version=version, auditor=firm, ordered_at=step.at)
    admit(step.case, firm)
    step.text = text
    step.facts["auditor"] = firm.name
    rules = report.methodology.rules
    articles = [rules.inconsistencies_article, rules.tolerance.article]
    obligations.meet_term(step, obligations.REVIEW)
    obligations.drop_term(step, obligations.ANSWER)
    consequence = Message("The CND may entrust the audit to another firm.")
    obligations.start_term(
        step, obligations.FILE_AUDIT, firm, Message("File the audit's results"), answer_by, articles[1], consequence
    )
    is_breach = not is_audited_yearly(step.case)
    context: dict[str, Any] = review_context(version) | {
        "firm": firm,
        "due": answer_by,
        "is_breach": is_breach,
        "tolerance": rules.tolerance.value,
    }
    figures = [review.figure for review in context["reviews"]]
    informed = [report.agent, *([regulator_of(Market.PANAMA)] if is_breach else [])]
    subject = "Incumplimiento y orden de auditoría" if is_breach else "Orden de auditoría"
    send_letter(step, "audit_order", subject, articles, context, informed, figures=figures)
    send_letter(
        step, "engagement", "Encargo de auditoría", articles, context, [firm], answer_by=answer_by, figures=figures
    )


def is_not_the_auditor(case: Case, person: User) -> Message | None:
    audit = current_audit(case)
    if audit is None or audit.auditor != person.organisation:
        return Message("The audit is entrusted to another firm.")
    return None


def record_own_audit(step: Step, **results: Any) -> State:
    version = current_version(step.case)
    Audit.objects.create(case=step.case, version=version, auditor=step.person.employer, ordered_at=step.at)
    return file_results(step, **results)


def file_results(
    step: Step,
    audited: Mapping[str, Decimal],
    report_file: File[Any],
    accounts: Mapping[str, Decimal | None] | None = None,
    text: str = "",
) -> State:
    """File an audit. `audited` is keyed by the unit's id, and `accounts` by that id and the account, as in `7:553`."""
    audit = step.case.audits.latest("pk")
    results = _results(audit, audited, accounts or {})
    audit.report, audit.filed_at = step.attach(report_file, Message("Audit report")), step.at
    audit.save()
    AuditResult.objects.bulk_create(results)
    step.text = text
    step.facts["results"] = [
        {
            "unit": one.unit_report.unit_id,
            "declared": one.declared,
            "audited": one.audited,
            "passes": one.comparison.passes,
        }
        for one in results
    ]
    tolerance = step.case.annual_report.methodology.rules.tolerance
    step.facts["tolerance"] = tolerance.value
    obligations.meet_term(step, obligations.FILE_AUDIT, obligations.YEARLY_AUDIT)
    article, context = tolerance.article, {"audit": audit, "results": results, "tolerance": tolerance.value}
    copy_to = [] if step.person.is_operator else [audit.auditor]
    if is_borne_out([result.comparison for result in results]):
        why = Message("Declared by the agent and borne out by the audit")
        conclude(step, "accepted", "Aceptación tras la auditoría", article, why, context=context, copy_to=copy_to)
        return State.ACCEPTED
    figures = [result.difference for result in results]
    send_letter(step, "discrepancy", "Resultado de la auditoría", [article], context, copy_to=copy_to, figures=figures)
    return State.DISCREPANCY


def _results(audit: Audit, audited: Mapping[str, Decimal], accounts: Mapping[str, Decimal | None]) -> list[AuditResult]:
    units = list(audit.version.unit_reports.all())
    if missing := [unit.name for unit in units if audited.get(str(unit.unit_id)) is None]:
        raise RefusedError(Message("The audited factor of {units} is missing.", units=missing))
    return [
        AuditResult(
            audit=audit,
            unit_report=unit,
            declared=unit.declared or Decimal(0),
            audited=audited[str(unit.unit_id)],
            tolerance=unit.scope.edition.rules.tolerance.value,
            by_account={
                account: plain(amount)
                for account in unit.scope.accounts
                if (amount := accounts.get(f"{unit.unit_id}:{account}")) is not None
            },
        )
        for unit in units
    ]
