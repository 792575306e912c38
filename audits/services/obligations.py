"""The terms that run while a report is open."""

from datetime import date

from casework.services.acts import Step
from casework.services.obligations import cancel, meet, open_obligation
from declarations.rules import deadlines
from declarations.selectors.imported import imported_receipt
from figures.markets import Market
from figures.messages import Message
from registry.models import Organisation
from registry.selectors import operator_of

REVIEW = "review_annual_report"
ANSWER = "answer_annual_report"
FILE_AUDIT = "file_audit_results"
YEARLY_AUDIT = "yearly_audit"
EFFICIENT_COST = "record_efficient_cost"
INFORM_REGULATOR = "inform_regulator"


def start_review(step: Step, version_number: int) -> date | None:
    """Open a version's own term of review. One still running for the last version ends, and stays on record."""
    report, operator = step.case.annual_report, operator_of(Market.PANAMA)
    running = step.case.obligations.filter(code=REVIEW)
    cancel(running.filter(due_at__gte=step.at), step.at)
    if due := deadlines.review_due(step.received_at, report.methodology):
        label = Message("Review version {number} of the report", number=version_number)
        consequence = Message("The CND is in breach of its term. Silence approves nothing.")
        article = report.methodology.rules.review_days.article
        term = open_obligation(REVIEW, operator, label, due, article, case=step.case, consequence=consequence)
        earlier = imported_receipt(report.agent_id, report.year)
        if earlier and earlier.answered_on and earlier.answered_on >= Market.PANAMA.day_of(step.received_at):
            meet(running.filter(pk=term.pk), min(step.at, Market.PANAMA.end_of(earlier.answered_on)))
    is_first = not step.case.obligations.filter(code=YEARLY_AUDIT, is_void=False).exists()
    if is_first and (audit_due := deadlines.yearly_audit_due(report.year, report.methodology)):
        article = report.methodology.rules.requires_yearly_audit.article
        open_obligation(
            YEARLY_AUDIT, operator, Message("Audit the generator this year"), audit_due, article, case=step.case
        )
    return due


def start_term(
    step: Step, code: str, owner: Organisation, label: Message, due: date, article: str, consequence: Message
) -> None:
    drop_term(step, code)
    open_obligation(code, owner, label, due, article, case=step.case, consequence=consequence)


def meet_term(step: Step, *codes: str) -> None:
    meet(step.case.obligations.filter(code__in=codes), step.received_at)


def drop_term(step: Step, *codes: str) -> None:
    cancel(step.case.obligations.filter(code__in=codes), step.at)
