"""Putting a dispute before ASEP. Only its No Objection applies the fallback."""

from django.utils import timezone

from audits.models import Proposal
from audits.selectors.disputes import current_audit, disputed_results, fallback_of, last_proposals, peers_in_review
from audits.services import obligations
from audits.services.dispute import WITHIN_TOLERANCE, propose
from audits.services.letters import send_letter
from audits.services.outcomes import conclude
from casework.models import Case, Obligation
from casework.services.acts import Step
from declarations.rules.fallback import FactorBasis
from figures.markets import Market
from figures.messages import Message
from registry.models import User
from registry.selectors import operator_of, regulator_of


def obstacle_to_escalation(case: Case, _person: User) -> Message | None:
    now = timezone.now()
    running = case.obligations.filter(code=obligations.ANSWER, state=Obligation.State.OPEN, due_at__gte=now).first()
    if running:
        return Message("The agent has until {day} to answer.", day=Market.PANAMA.day_of(running.due_at))
    for result in disputed_results(case):
        fallback = fallback_of(case.annual_report, result.unit_report.technology, Market.PANAMA.day_of(now))
        if fallback.value is None:
            return fallback.figure("").formula
    return None


def escalate(step: Step, text: str) -> None:
    report, audit = step.case.annual_report, step.case.audits.latest("pk")
    article, proposals = report.methodology.rules.after_dispute_article, []
    for result in disputed_results(step.case):
        fallback = fallback_of(report, result.unit_report.technology, step.today)
        figure, full_figure = fallback.figure(article), fallback.figure(article, naming_peers=True)
        proposals.append(
            propose(step, Proposal(result=result, basis=FactorBasis.FALLBACK, figure=figure, full_figure=full_figure))
        )
    step.text = text
    obligations.drop_term(step, obligations.ANSWER)
    technologies = {proposal.result.unit_report.technology for proposal in proposals}
    pending = {case.pk: case for technology in technologies for case in peers_in_review(report, technology)}
    context = {"audit": audit, "results": list(audit.results.all()), "proposals": proposals}
    context["tolerance"] = proposals[0].result.tolerance
    send_letter(
        step,
        "escalation",
        "Solicitud de No Objeción",
        [article],
        context | {"pending": list(pending.values())},
        [regulator_of(Market.PANAMA)],
        figures=[figure for one in proposals for figure in (one.result.difference, one.full_figure)],
        enclosures=[audit.report] if audit.report else [],
    )
    figures = [proposal.figure for proposal in proposals]
    send_letter(step, "escalation_advice", "Remisión a la ASEP", [article], context, figures=figures)


def give_no_objection(step: Step, text: str = "") -> None:
    article = _answer_the_operator(step, "no_objection", "No Objeción", text)
    proposals, context = last_proposals(step.case), {"audit": current_audit(step.case), "decided_on": step.today}
    conclude(
        step,
        "fallback",
        "Aplicación del valor supletorio",
        article,
        WITHIN_TOLERANCE,
        proposals,
        context,
        copy_to=[step.person.employer],
    )


def object_to_fallback(step: Step, text: str) -> None:
    article = _answer_the_operator(step, "objection", "Objeción", text)
    send_letter(step, "objection_advice", "Objeción de la ASEP", [article], {"decided_on": step.today})


def _answer_the_operator(step: Step, kind: str, subject: str, text: str) -> str:
    """Send ASEP's answer to the CND alone, since its reasons may speak of other agents."""
    article, proposals = step.case.annual_report.methodology.rules.after_dispute_article, last_proposals(step.case)
    request = step.case.notices.filter(kind="escalation").first()
    context = {"reasons": text, "proposals": proposals, "request_notice": request}
    figures = [proposal.figure for proposal in proposals]
    send_letter(
        step,
        kind,
        subject,
        [article],
        context,
        [operator_of(Market.PANAMA)],
        sender=step.person.employer,
        figures=figures,
    )
    return article
