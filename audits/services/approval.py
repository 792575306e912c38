"""Approving a report: one person proposes, and a supervisor who is not that person decides."""

from audits.selectors.review import current_version, last_event
from audits.services import obligations
from audits.services.outcomes import compare_proposed, conclude
from audits.services.unknown_accounts import accounts_await_report
from casework.models import Case, Finding
from casework.services.acts import Step
from casework.services.queries import ask
from casework.services.showing import show_figures
from declarations.rules.annual import FACTOR_DIFFERS, UNDERMINING_CODES
from declarations.rules.fallback import FactorBasis
from declarations.selectors.resemblance import report_queries
from declarations.selectors.unit_reviews import unit_reviews
from figures.findings import Severity
from figures.messages import Message
from registry.models import User


def obstacle_to_approval(case: Case, _person: User) -> Message | None:
    version = current_version(case)
    breaches = version.findings.filter(severity=Severity.ERROR)
    if undecided := breaches.filter(state=Finding.State.OPEN).count():
        return Message("First confirm or waive each non-compliance. Undecided: {count}.", count=undecided)
    for review in unit_reviews(version):
        last = breaches.filter(code=FACTOR_DIFFERS, subject=review.row.name).last()
        if review.reviewed.differs and not (last and last.state == Finding.State.WAIVED):
            return Message(
                "The declared factor of {unit} is not the recomputed one. Ask for an adjustment.", unit=review.row.name
            )
    if confirmed := breaches.filter(state=Finding.State.CONFIRMED, code__in=UNDERMINING_CODES).first():
        return Message(
            "A confirmed non-compliance leaves the factor without support: {finding}", finding=confirmed.message
        )
    if accounts_await_report(case):
        return Message("First report the accounts outside the uniform system to ASEP.")
    return None


def obstacle_to_deciding(case: Case, person: User) -> Message | None:
    proposal = last_event(case, "propose_approval")
    if proposal and proposal.actor_id == person.pk:
        return Message("You proposed this approval, so another supervisor must give it.")
    return obstacle_to_approval(case, person)


def propose_approval(step: Step, text: str = "") -> None:
    step.text = text
    declared = {row.unit_id: row.declared for row in current_version(step.case).unit_reports.all()}
    show_figures(lambda viewer: compare_proposed(step, viewer, declared, FactorBasis.DECLARED))


def approve(step: Step, text: str = "") -> None:
    step.text = text
    ask(report_queries(list(current_version(step.case).unit_reports.all())), step.actor, step.case)
    obligations.meet_term(step, obligations.REVIEW)
    article = step.case.annual_report.methodology.rules.inconsistencies_article
    conclude(step, "approval", "Aprobación", article, Message("Declared by the agent and approved by the CND"))
