"""Ending a case with a factor in force for each unit."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from typing import Any

from audits.models import Proposal
from audits.selectors.comparisons import compare_report
from audits.selectors.review import current_version
from audits.services import obligations
from audits.services.letters import send_letter
from audits.services.provisional import cover_provisionally
from casework.services.acts import Step
from casework.services.showing import show_figures
from declarations.rules.fallback import FactorBasis
from declarations.rules.om_factor import FACTOR_PLACES
from declarations.rules.weekly import PER_MWH
from declarations.selectors.governing import FactorRecord
from declarations.selectors.unit_reviews import UnitReview, unit_reviews
from declarations.services.factors import put_in_force
from figures.calendars import ONE_DAY
from figures.messages import Message
from figures.trace import Figure
from portal.rehearsal import Comparison
from registry.models import User


def conclude(
    step: Step,
    kind: str,
    subject: str,
    article: str,
    why_declared_stands: Message,
    proposals: Sequence[Proposal] = (),
    context: dict[str, Any] | None = None,
    **letter: Any,
) -> None:
    """Decide the factors, and write to the agent. A unit takes its one of the `proposals`, or what was declared."""
    report, version = step.case.annual_report, current_version(step.case)
    earlier, record = cover_provisionally(step, step.today - ONE_DAY), FactorRecord()  # What no sweep has yet told.
    proposed = {proposal.result.unit_report_id: proposal for proposal in proposals}
    factors = []
    for review in unit_reviews(version):
        if proposal := proposed.get(review.row.pk):
            basis, figure = (
                FactorBasis(proposal.basis),
                replace(proposal.figure, source=proposal.figure.source or step.case.number),
            )
        else:
            basis, figure = FactorBasis.DECLARED, _declared(review, why_declared_stands, article, step.case.number)
        factors.append(put_in_force(step, report, review.row.unit, review.row.scope.technology, basis, figure, record))
    fixed = {factor.unit_id: (factor.value, factor.first_day, factor.last_day) for factor in factors}
    show_figures(lambda viewer: compare_report(step.case, viewer, fixed, record))
    obligations.drop_term(step, obligations.ANSWER, obligations.FILE_AUDIT, obligations.EFFICIENT_COST)
    articles = [article, report.methodology.rules.first_month_in_force.article]
    context = {"version": version, "factors": factors, "earlier": earlier, **(context or {})}
    send_letter(step, kind, subject, articles, context, figures=[factor.figure for factor in factors], **letter)


def compare_proposed(
    step: Step, viewer: User, values: Mapping[int, Decimal | None], basis: FactorBasis
) -> Iterator[Comparison]:
    """Compare factors that await someone else, with the days that they would govern if they were decided today."""
    report, record = step.case.annual_report, FactorRecord()
    last_day = record.period(report.agent_id, report.year).last_day
    fixed = {
        unit_id: (value, record.start_of_outcome(unit_id, report.agent_id, report.year, basis, step.today), last_day)
        for unit_id, value in values.items()
    }
    return compare_report(step.case, viewer, fixed, record)


def _declared(review: UnitReview, why: Message, article: str, case_number: str) -> Figure:
    inputs = (review.figure,) if review.row.ledger_id else ()
    formula = Message("{why}: {ground}", why=why, ground=review.filed.declared_from)
    return Figure(
        Message("O&M factor"), review.row.declared, PER_MWH, FACTOR_PLACES, formula, article, inputs, case_number
    )
