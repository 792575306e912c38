"""After an audit past the tolerance: further information, and the search for an agreement."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from decimal import Decimal

from audits.models import Proposal
from audits.selectors.disputes import audit_results, current_audit, disputed_results, last_proposals
from audits.selectors.review import current_version
from audits.services import obligations
from audits.services.letters import send_letter
from audits.services.outcomes import compare_proposed, conclude
from casework.services.acts import Step
from casework.services.findings import store_findings
from casework.services.queries import ask
from casework.services.showing import show_figures
from declarations.rules.fallback import FactorBasis
from declarations.rules.om_factor import FACTOR_PLACES
from declarations.rules.queries import factor_query
from declarations.rules.weekly import PER_MWH
from figures.messages import Message
from figures.plausibility import Known, Query
from figures.trace import Figure
from portal.errors import RefusedError
from portal.rehearsal import warn

WITHIN_TOLERANCE = Message("Declared by the agent and borne out by the audit")
_WITHOUT_AGREEMENT = Message("Without an agreement, the CND informs ASEP and proposes the fallback value.")


def request_information(step: Step, text: str, answer_by: date) -> None:
    report, results = step.case.annual_report, audit_results(step.case)
    article = report.methodology.rules.tolerance.article
    step.text = text
    label = Message("Explain the audit's discrepancies")
    obligations.start_term(step, obligations.ANSWER, report.agent, label, answer_by, article, _WITHOUT_AGREEMENT)
    context = {"audit": current_audit(step.case), "results": results, "tolerance": results[0].tolerance}
    figures = [result.difference for result in results]
    subject = "Requerimiento de información adicional"
    send_letter(step, "information_request", subject, [article], context, answer_by=answer_by, figures=figures)


def propose_agreement(step: Step, factors: Mapping[str, Decimal], text: str, answer_by: date) -> None:
    """Send the agent proposed factors. `factors` is keyed by the unit's id."""
    report, proposals = step.case.annual_report, []
    article = report.methodology.rules.tolerance.article
    for result in disputed_results(step.case):
        if (value := factors.get(str(result.unit_report.unit_id))) is None:
            raise RefusedError(Message("The proposed factor of {unit} is missing.", unit=result.unit_report.name))
        formula = Message("Agreed between the CND and the agent after the audit")
        figure = Figure(
            FactorBasis.AGREED.label, value, PER_MWH, FACTOR_PLACES, formula, article, result.difference.inputs
        )
        proposals.append(
            propose(step, Proposal(result=result, basis=FactorBasis.AGREED, figure=figure, full_figure=figure))
        )
    step.text = text
    store_findings(step.case, ask(_queries(proposals), step.actor, step.case), current_version(step.case))
    show_proposals(step, proposals)
    label = Message("Answer the proposed agreement")
    obligations.start_term(step, obligations.ANSWER, report.agent, label, answer_by, article, _WITHOUT_AGREEMENT)
    figures = [proposal.figure for proposal in proposals]
    send_letter(
        step,
        "agreement_proposal",
        "Propuesta de acuerdo",
        [article],
        {"proposals": proposals},
        answer_by=answer_by,
        figures=figures,
    )


def _queries(proposals: Sequence[Proposal]) -> Iterator[Query]:
    """Anything near the declared or the audited factor, or between them, is plausible."""
    for proposal in proposals:
        result, value, unit = proposal.result, proposal.figure.exact, proposal.result.unit_report
        ends = [Known(Message("the declared one"), result.declared), Known(Message("the audited one"), result.audited)]
        is_between = min(result.declared, result.audited) <= value <= max(result.declared, result.audited)
        nearest = [] if is_between else [min(ends, key=lambda end: abs((end.value or 0) - value))]
        yield from factor_query(unit.unit_id, unit.name, value, *nearest, field=f"factors.{unit.unit_id}")


def show_proposals(step: Step, proposals: Sequence[Proposal]) -> None:
    values = {proposal.result.unit_report.unit_id: proposal.figure.value for proposal in proposals}
    show_figures(lambda viewer: compare_proposed(step, viewer, values, FactorBasis(proposals[0].basis)))
    for reward in filter(None, (proposal.reward for proposal in proposals)):
        warn(reward)


def propose(step: Step, proposal: Proposal) -> Proposal:
    proposal.case, proposal.revision = step.case, step.case.revision
    proposal.save()
    proposed = {"unit": proposal.result.unit_report.unit_id, "value": proposal.figure.value, "basis": proposal.basis}
    step.facts.setdefault("proposed", []).append(proposed)
    return proposal


def accept_agreement(step: Step, text: str = "") -> None:
    step.text = text
    obligations.meet_term(step, obligations.ANSWER)
    article = step.case.annual_report.methodology.rules.tolerance.article
    conclude(step, "agreement", "Cierre por acuerdo", article, WITHIN_TOLERANCE, last_proposals(step.case))
