"""Certifying a version, which starts its review."""

from audits.services import obligations
from audits.services.decisions import keep_decisions
from audits.services.investigation import start_investigation
from audits.services.letters import send_letter
from audits.services.review import restate_difference
from casework.models import Case
from casework.services.acts import Step
from casework.services.paper import receipt_context
from declarations.selectors.unit_reviews import unit_reviews
from declarations.services.annual.filing import file_version, obstacle_to_filing
from figures.messages import Message
from registry.models import User


def draft_is_incomplete(case: Case, _person: User) -> Message | None:
    return obstacle_to_filing(case.annual_report)


def certify(step: Step, certified: bool = True, seen: str = "", text: str = "") -> None:
    report = step.case.annual_report
    report.refresh_from_db()
    version = file_version(step, report, seen)
    step.text, step.summary = text, Message("Version {number} certified and filed", number=version.number)
    step.facts["certified"] = certified
    reviews = unit_reviews(version)
    for review in reviews:
        if review.reclassifications:
            restate_difference(version, review)
    keep_decisions(version)
    start_investigation(version)
    obligations.meet_term(step, obligations.ANSWER)
    review_due = obligations.start_review(step, version.number)
    send_letter(
        step,
        "receipt",
        "Constancia de recepción",
        [report.methodology.rules.annual_report_due.article, report.methodology.rules.review_days.article],
        {"version": version, "reviews": reviews, "review_due": review_due, "documents": version.content["documents"]}
        | receipt_context(step),
        figures=[review.figure for review in reviews],
        is_receipt=True,
    )
