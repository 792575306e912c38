"""Ordering an audit, and testing its results against what was declared."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from decimal import Decimal
from typing import Any

from django.core.files import File

from audits.models import Audit, AuditResult
from audits.rules.tolerance import is_borne_out
from audits.selectors.disputes import RESULTS_FILED, current_audit
from audits.selectors.review import current_version, last_event
from audits.services import obligations
from audits.services.letters import send_letter
from audits.services.outcomes import conclude
from audits.services.review import review_context
from audits.states import State
from casework.models import Case, Finding, Obligation
from casework.services.acts import Step
from casework.services.cases import admit, dismiss
from casework.services.findings import store_findings
from casework.services.obligations import void
from casework.services.queries import ask
from declarations.rules.weekly import STYLE
from figures.markets import Market
from figures.messages import Message
from figures.numbers import plain
from figures.plausibility import OM_FACTOR, Known, Query
from portal.errors import RefusedError
from portal.rehearsal import warn
from registry.models import Organisation, User
from registry.roles import Party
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


def is_an_own_audit(case: Case) -> bool:
    audit = current_audit(case)
    return audit is not None and audit.auditor.kind == Party.OPERATOR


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
    audit.report = step.attach(report_file, Message("Audit report"))
    return _test(step, audit, _results(audit, audited, accounts or {}), text)


def correct_results(
    step: Step,
    audited: Mapping[str, Decimal],
    text: str,
    report_file: File[Any] | None = None,
    accounts: Mapping[str, Decimal | None] | None = None,
) -> State:
    """File the results again. The first stay on record, and whatever was asked or proposed on them lapses."""
    wrong = step.case.audits.latest("pk")
    report = step.attach(report_file, Message("Audit report")) if report_file else wrong.report
    same = {name: getattr(wrong, name) for name in ("case", "version", "auditor", "ordered_at")}
    audit = Audit.objects.create(**same, report=report, corrects=wrong)
    results, before = _results(audit, audited, accounts or {}), list(wrong.results.all())
    if not report_file and [(it.audited, it.by_account) for it in results] == [
        (it.audited, it.by_account) for it in before
    ]:
        raise RefusedError(Message("These are the results already filed."))
    filing = last_event(step.case, *RESULTS_FILED)
    step.case.findings.filter(pk__in=filing.data.get("doubts", ()) if filing else (), state=Finding.State.OPEN).delete()
    void(step.case.obligations.filter(code=obligations.ANSWER, state=Obligation.State.OPEN), step.at)
    return _test(step, audit, results, text, corrected=before)


def _test(
    step: Step, audit: Audit, results: list[AuditResult], text: str, corrected: Sequence[AuditResult] = ()
) -> State:
    audit.filed_at = step.at
    audit.save()
    AuditResult.objects.bulk_create(results)
    step.text = text
    if doubts := store_findings(step.case, ask(_queries(results), step.actor, step.case), audit.version):
        step.facts["doubts"] = [finding.pk for finding in doubts]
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
    context |= {"corrected": corrected, "doubts": doubts}
    copy_to = [] if step.person.is_operator else [audit.auditor]
    figures, passes = [result.difference for result in results], is_borne_out([result.comparison for result in results])
    if passes and step.case.state == State.ACCEPTED:
        subject = "Corrección de los resultados de la auditoría"
        send_letter(step, "still_accepted", subject, [article], context, copy_to=copy_to, figures=figures)
        return State.ACCEPTED
    if passes:
        why = Message("Declared by the agent and borne out by the audit")
        conclude(step, "accepted", "Aceptación tras la auditoría", article, why, context=context, copy_to=copy_to)
        return State.ACCEPTED
    for result in (result for result in results if not result.comparison.passes):
        warn(_past_the_tolerance(result))
    send_letter(step, "discrepancy", "Resultado de la auditoría", [article], context, copy_to=copy_to, figures=figures)
    return State.DISCREPANCY


def _past_the_tolerance(result: AuditResult) -> Message:
    test = result.comparison
    return Message(
        "{unit}: the audited factor differs from the declared one by {difference}, so the report is not accepted.",
        unit=result.unit_report.name,
        difference="—" if test.difference is None else STYLE.percent(test.difference, test.places),
    )


def _queries(results: Sequence[AuditResult]) -> Iterator[Query]:
    band = OM_FACTOR.named(Message("Audited factor"))
    for result in results:
        unit, declared = result.unit_report, Known(Message("the declared one"), result.declared)
        yield from band.query(
            f"audited:{unit.unit_id}", unit.name, result.audited, declared, field=f"audited.{unit.unit_id}"
        )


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
