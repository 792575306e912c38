"""More time for a term that the operator set. One that the regulation sets has none."""

from datetime import date, timedelta

from django.db.models import QuerySet

from casework.models import Case, Obligation
from casework.services.acts import Step
from casework.services.notices import Letter, subject_on
from casework.services.obligations import meet, open_obligation, void
from casework.services.targets import DECIDE_EXTENSION, OWN_TARGET
from figures.messages import Message
from portal.errors import RefusedError
from registry.models import User
from registry.selectors import operator_of

EXTENSION_LETTERS = ("extension_requested", "term_extended", "extension_denied")
_DAYS_TO_DECIDE = timedelta(days=3)
_NO_TERM = Message("No term that the CND set is running. Those that the methodology sets cannot be extended.")
_ANOTHERS_TERM = Message("The term that is running is another party's.")


def extendable_term(case: Case) -> Obligation | None:
    running = case.obligations.filter(state=Obligation.State.OPEN, code__in=case.workflow.extendable)
    return running.select_related("owner").first()


def awaits_extension(case: Case) -> bool:
    return _requests(case).exists()


def obstacle_to_extending(case: Case, person: User) -> Message | None:
    term = extendable_term(case)
    if term is None:
        return _NO_TERM
    if not person.is_operator and term.owner != person.organisation:
        return _ANOTHERS_TERM
    return None


def request_extension(step: Step, text: str, answer_by: date) -> None:
    term = _term_ending_before(step, answer_by)
    if term.owner != step.author:
        raise RefusedError(_ANOTHERS_TERM)
    operator, market = operator_of(step.case.workflow.market), step.case.workflow.market
    step.text, step.summary = text, Message("More time requested, until {day}", day=answer_by)
    step.facts["answer_by"] = answer_by
    if not awaits_extension(step.case):
        due = max(step.today, min(market.day_of(term.due_at), step.today + _DAYS_TO_DECIDE))
        label = Message("Decide the request for more time")
        open_obligation(DECIDE_EXTENSION, operator, label, due, "", case=step.case, consequence=OWN_TARGET)
    template, context = "casework/letters/extension_requested.html", {"term": term, "text": text, "until": answer_by}
    step.send(Letter(template, subject_on(step.case, "Solicitud de prórroga"), [operator], context, sender=step.author))


def extend_term(step: Step, text: str, answer_by: date) -> None:
    """Replace the term with a longer one. The first stays on record, and counts against nobody."""
    term = _term_ending_before(step, answer_by)
    void(Obligation.objects.filter(pk=term.pk), step.at)
    kept = {"case": step.case, "consequence": term.consequence, "address": term.address}
    open_obligation(term.code, term.owner, term.label, answer_by, term.article, **kept)  # type: ignore[arg-type]
    step.summary = Message("Term extended until {day}", day=answer_by)
    step.facts |= {"term": term.code, "was_due": term.due_at, "answer_by": answer_by}
    _answer(step, term, "term_extended", "Prórroga del plazo", text, answer_by)


def deny_extension(step: Step, text: str) -> None:
    _answer(step, _term(step), "extension_denied", "Prórroga denegada", text)


def _answer(step: Step, term: Obligation, kind: str, subject: str, text: str, answer_by: date | None = None) -> None:
    step.text = text
    meet(_requests(step.case), step.at)
    template, context = f"casework/letters/{kind}.html", {"term": term, "text": text}
    copy_to = [step.case.organisation]
    step.send(Letter(template, subject_on(step.case, subject), [term.owner], context, copy_to, answer_by=answer_by))


def _term(step: Step) -> Obligation:
    if term := extendable_term(step.case):
        return term
    raise RefusedError(_NO_TERM)


def _term_ending_before(step: Step, day: date) -> Obligation:
    term = _term(step)
    if day <= (due := step.case.workflow.market.day_of(term.due_at)):
        raise RefusedError(Message("The term already runs until {day}. Choose a later day.", day=due))
    return term


def _requests(case: Case) -> QuerySet[Obligation]:
    return case.obligations.filter(code=DECIDE_EXTENSION, state=Obligation.State.OPEN)
