"""What quarterly reports and maintenance programmes have in common."""

from collections.abc import Callable, Iterable, Mapping
from datetime import date
from typing import Any

from casework import chain
from casework.audience import AGENT_ONLY
from casework.models import Document, Obligation, Version
from casework.procedure import WITHDRAWN
from casework.services.acts import Step
from casework.services.notices import Letter
from casework.services.obligations import meet, open_obligation, void
from casework.services.remedies import withdraw
from casework.services.versions import draft_of, submit_version
from declarations.models import MaintenanceProgramme, QuarterlyReport
from declarations.states import FilingState
from figures.editions.rulebook import Rulebook
from figures.messages import Message
from registry.selectors import edition_for


def keep_draft(step: Step, content: Mapping[str, Any]) -> None:
    version = draft_of(step.case)
    version.content = chain.as_json(content)
    version.save()


def files_of_draft(step: Step) -> Iterable[Document]:
    """Give the files that go with a filing. One that came on paper discloses none of the agent's own."""
    return step.documents if step.paper else step.case.documents.filter(audience=AGENT_ONLY)


def freeze(
    step: Step,
    filing: QuarterlyReport | MaintenanceProgramme,
    content: Mapping[str, Any],
    documents: Iterable[Document],
) -> Version:
    filing.filed = version = submit_version(step, content, documents)
    filing.received_at = filing.received_at or step.received_at
    filing.save()
    meet(step.case.obligations.all(), step.received_at)
    return version


def send_back(step: Step, text: str, answer_by: date, *, required_by: Callable[[Rulebook], str]) -> None:
    case, edition = step.case, edition_for(getattr(step.case, step.case.procedure).year).providing(required_by)
    article = required_by(edition.rules)
    step.text = text
    label = Message("Correct: {matter}", matter=case.title)
    open_obligation(f"{case.procedure}_correction", case.organisation, label, answer_by, article, case=case)
    subject = f"Solicitud de corrección: {case.title.render('es')}"
    template = "declarations/letters/filing_returned.html"
    cited = edition.cite(article)
    step.send(Letter(template, subject, [case.organisation], {"text": text}, article=cited, answer_by=answer_by))


def withdraw_draft(step: Step, text: str) -> str:
    """End the case or, if something filed in it counts, only the new version that was begun."""
    if getattr(step.case, step.case.procedure).filed is None:
        withdraw(step, text)
        return WITHDRAWN
    step.text, step.summary = text, Message("The new version was given up")
    step.case.versions.filter(submitted_at=None).delete()
    void(step.case.obligations.filter(state=Obligation.State.OPEN), step.at)
    return FilingState.FILED
