"""Reviewing a filed version: reclassifying lines, and asking the agent."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import date
from typing import Any

from django.core.files import File

from audits.models import Question, Reclassification
from audits.selectors.review import current_version
from audits.services import obligations
from audits.services.letters import send_letter
from audits.services.questions import answer_the_rest, put_questions
from casework.models import Finding, Version
from casework.services.acts import Step
from casework.services.findings import store_findings
from declarations.models import LedgerLine
from declarations.rules.accounts import Category, account_label
from declarations.rules.annual import FACTOR_DIFFERS, factor_differs
from declarations.rules.sharing import joint_name
from declarations.selectors.unit_reviews import UnitReview, unit_reviews
from figures.messages import Message
from portal.errors import RefusedError

FINDINGS_IN_A_LETTER = 60


def reclassify(step: Step, line: LedgerLine, account: str, category: str, reason: str) -> None:
    version = current_version(step.case)
    if not _reclassify(step, version, line, account, category, reason):
        raise RefusedError(Message("The line already has this account and category."))
    reviews = [review for review in unit_reviews(version) if review.row.holds(line)]
    for review in reviews:
        restate_difference(version, review)
    step.text = reason
    step.summary = Message(
        "Line {cell} of {unit} reclassified: {account}; {category}",
        cell=line.cell,
        unit=joint_name([review.row.name for review in reviews]),
        account=account_label(account),
        category=Category(category),
    )
    factor = None if line.shared_by else reviews[0].figure.value
    step.facts |= {"line": line.pk, "account": account, "category": category, "factor": factor}


def reclassify_lines(step: Step, lines: Iterable[LedgerLine], account: str, category: str, reason: str) -> None:
    """Reclassify lines to an account, a category or both. Each line keeps whichever of the two is not given."""
    version = current_version(step.case)
    changed = [line for line in lines if _reclassify(step, version, line, account, category, reason)]
    if not changed:
        raise RefusedError(Message("The lines already have this account and category."))
    for review in unit_reviews(version):
        if any(map(review.row.holds, changed)):
            restate_difference(version, review)
    step.text, step.summary = reason, Message("Lines reclassified: {count}", count=len(changed))
    step.facts |= {"lines": [line.pk for line in changed], "account": account, "category": category}


def _reclassify(step: Step, version: Version, line: LedgerLine, account: str, category: str, reason: str) -> bool:
    """Reclassify one line, or return False if that would change nothing."""
    if not any(unit.holds(line) for unit in version.unit_reports.filter(unit__in=line.unit_ids)):
        raise RefusedError(Message("The line is not in the version under review."))
    last = step.case.reclassifications.filter(line=line).last() or line
    account, category = account or last.account, category or last.category
    if (last.account, last.category) == (account, category):
        return False
    made = {"reason": reason, "made_by": step.person, "made_at": step.at}
    Reclassification.objects.create(case=step.case, line=line, account=account, category=category, **made)
    return True


def restate_difference(version: Version, review: UnitReview) -> None:
    """State the difference anew. A decision on the old one stays on record, and the new one needs its own."""
    version.findings.filter(code=FACTOR_DIFFERS, subject=review.row.name, state=Finding.State.OPEN).delete()
    store_findings(version.case, factor_differs(review.reviewed), version)


def ask_clarification(step: Step, text: str, answer_by: date, findings: Iterable[Finding] = ()) -> None:
    label = Message("Answer the request for clarification")
    _ask(step, "clarification", "Solicitud de aclaraciones", label, text, answer_by, findings)


def ask_adjustment(step: Step, text: str, answer_by: date, findings: Iterable[Finding] = ()) -> None:
    _ask(step, "adjustment", "Solicitud de ajuste", Message("Adjust the report"), text, answer_by, findings)


def _ask(
    step: Step, kind: str, subject: str, label: Message, text: str, answer_by: date, findings: Iterable[Finding]
) -> None:
    report, version = step.case.annual_report, current_version(step.case)
    article = report.methodology.rules.inconsistencies_article
    step.text = text
    obligations.meet_term(step, obligations.REVIEW)
    consequence = Message("If the inconsistencies persist, the CND orders an audit at the agent's cost.")
    obligations.start_term(step, obligations.ANSWER, report.agent, label, answer_by, article, consequence)
    context = review_context(version, put_questions(step, version, findings))
    figures = [review.figure for review in context["reviews"]]
    send_letter(step, kind, subject, [article], context, answer_by=answer_by, figures=figures)


def review_context(version: Version, questions: Sequence[Question] = ()) -> dict[str, Any]:
    """Gather what a letter says of the review: the figures, and the confirmed findings that the agent may see."""
    confirmed = version.findings.filter(state=Finding.State.CONFIRMED, is_internal=False)
    confirmed = confirmed.exclude(pk__in=[question.finding_id for question in questions])
    return {
        "questions": questions,
        "version": version,
        "reviews": unit_reviews(version),
        "findings": confirmed[:FINDINGS_IN_A_LETTER],
        "further_findings": max(0, confirmed.count() - FINDINGS_IN_A_LETTER),
    }


def answer(step: Step, text: str, evidence: File[Any] | None = None, answers: Mapping[str, str] | None = None) -> None:
    answer_the_rest(step, answers or {})
    step.text, step.opens_target = text, True
    if evidence:
        step.attach(evidence, Message("Support for the agent's answer"))
    obligations.meet_term(step, obligations.ANSWER)
