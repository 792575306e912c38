"""Putting a dispute before ASEP. Only its No Objection applies the fallback."""

from collections.abc import Sequence
from datetime import date
from typing import Any

from django.core.files import File
from django.db.models import QuerySet
from django.utils import timezone

from audits.models import Proposal
from audits.selectors.disputes import current_audit, disputed_results, fallback_of, last_proposals, peers_in_review
from audits.selectors.escalation import grounds_for_escalation
from audits.services import obligations
from audits.services.dispute import WITHIN_TOLERANCE, propose, show_proposals
from audits.services.letters import send_letter
from audits.services.outcomes import conclude
from audits.states import State
from casework.audience import ALL_PARTIES, SHARED, audience_of
from casework.models import Case, Obligation
from casework.services.acts import Step
from casework.services.correspondence import enclose
from casework.services.documents import store_file
from casework.services.extensions import awaits_extension
from casework.services.obligations import meet, open_obligation, void
from declarations.rules.fallback import FactorBasis
from figures.markets import Market
from figures.messages import Message
from portal.rehearsal import warn
from registry.models import Organisation, User
from registry.roles import Party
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
    step.text, grounds = text, grounds_for_escalation(step.case, proposals, step.today)
    show_proposals(step, proposals)
    if awaits_extension(step.case):
        warn(Message("The agent has asked for more time, and has had no answer."))
    obligations.drop_term(step, obligations.ANSWER)
    technologies = {proposal.result.unit_report.technology for proposal in proposals}
    pending = {case.pk: case for technology in technologies for case in peers_in_review(report, technology)}
    context = {"audit": audit, "results": list(audit.results.all()), "proposals": proposals, "article": article}
    context |= {name: grounds[name] for name in ("has_spoken", "unanswered", "term")}
    attached = [audit.report, *(file for statement in grounds["statements"] for file in statement.files)]
    context["tolerance"] = proposals[0].result.tolerance
    send_letter(
        step,
        "escalation",
        "Solicitud de No Objeción",
        [article],
        context | grounds | {"pending": list(pending.values())},
        [regulator_of(Market.PANAMA)],
        figures=[figure for one in proposals for figure in (one.result.difference, one.full_figure)],
        enclosures=list(filter(None, attached)),
    )
    figures = [proposal.figure for proposal in proposals]
    send_letter(step, "escalation_advice", "Remisión a la ASEP", [article], context, figures=figures)


def take_back(step: Step, text: str) -> None:
    step.text, request = text, step.case.notices.filter(kind="escalation").first()
    void(step.case.obligations.filter(code=obligations.INFORM_REGULATOR), step.at)
    context, to, agent = {"request_notice": request}, [regulator_of(Market.PANAMA)], step.case.organisation
    send_letter(step, "escalation_withdrawn", "Retiro de la solicitud", [_article(step)], context, to, copy_to=[agent])


def ask_more(step: Step, text: str, answer_by: date, of: str = Party.OPERATOR) -> None:
    """Ask the CND, which alone then reads the question, or the agent, with a copy to the CND."""
    operator = operator_of(Market.PANAMA)
    asked = operator if of == Party.OPERATOR else step.case.organisation
    step.text, step.audience = text, audience_of(Party.OPERATOR, Party.REGULATOR, asked.kind)
    void(_questions_to(step, asked).filter(state=Obligation.State.OPEN, due_at__gte=step.at), step.at)
    label = Message("Answer ASEP's request for information")
    open_obligation(obligations.INFORM_REGULATOR, asked, label, answer_by, _article(step), case=step.case)
    more = {"sender": step.author, "copy_to": [operator], "answer_by": answer_by}
    send_letter(step, "regulator_asks", "Requerimiento de información", [_article(step)], {}, [asked], **more)


def inform_regulator(step: Step, text: str, attachments: Sequence[File[Any]] = (), copy_agent: bool = False) -> None:
    agent = [step.case.organisation] if copy_agent else []
    step.text, step.audience = text, audience_of(Party.OPERATOR, Party.REGULATOR, *(it.kind for it in agent))
    meet(_questions_to(step, step.author), step.at)
    more = {"copy_to": agent, "enclosures": enclose(step, attachments)}
    to = [regulator_of(Market.PANAMA)]
    send_letter(step, "regulator_informed", "Información adicional", [_article(step)], {}, to, **more)


def add_position(step: Step, text: str, attachments: Sequence[File[Any]] = ()) -> None:
    """Write to ASEP once the case is before it, and until then to the CND, whose request will quote it."""
    operator, is_escalated = operator_of(Market.PANAMA), step.case.state == State.ESCALATED
    step.text, step.audience = text, ALL_PARTIES if is_escalated else SHARED
    meet(_questions_to(step, step.author), step.received_at)
    more = {"sender": step.author, "copy_to": [operator], "enclosures": enclose(step, attachments)}
    to = [regulator_of(Market.PANAMA) if is_escalated else operator]
    send_letter(step, "position", "Posición del agente", [_article(step)], {}, to, **more)


def _questions_to(step: Step, asked: Organisation) -> QuerySet[Obligation]:
    return step.case.obligations.filter(code=obligations.INFORM_REGULATOR, owner=asked)


def _article(step: Step) -> str:
    return str(step.case.annual_report.methodology.rules.after_dispute_article)


def give_no_objection(step: Step, text: str = "", resolution: File[Any] | None = None) -> None:
    article = _answer_the_operator(step, "no_objection", "No Objeción", text, resolution)
    proposals = last_proposals(step.case)
    context = {"audit": current_audit(step.case), "decided_on": step.today, "proposals": proposals}
    for reward in filter(None, (proposal.reward for proposal in proposals)):
        warn(reward)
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


def object_to_fallback(step: Step, text: str, resolution: File[Any] | None = None) -> None:
    article = _answer_the_operator(step, "objection", "Objeción", text, resolution)
    send_letter(step, "objection_advice", "Objeción de la ASEP", [article], {"decided_on": step.today})


def _answer_the_operator(step: Step, kind: str, subject: str, text: str, resolution: File[Any] | None) -> str:
    """Send ASEP's answer to the CND alone, since its reasons may speak of other agents."""
    article, proposals = _article(step), last_proposals(step.case)
    obligations.drop_term(step, obligations.INFORM_REGULATOR)
    label, audience = Message("ASEP's resolution"), audience_of(Party.OPERATOR, Party.REGULATOR)
    enclosures = [store_file(resolution, label, step.person, case=step.case, audience=audience)] if resolution else []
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
        enclosures=enclosures,
        figures=figures,
    )
    return article
