"""The acts of the day's report and of an agent's case."""

from collections.abc import Sequence
from datetime import date
from typing import Any

from django.core.files import File
from django.utils import timezone

from casework.models import Case, Document, Obligation
from casework.services.acts import Step
from casework.services.documents import store_document
from casework.services.notices import Letter
from casework.services.obligations import cancel, meet, open_obligation
from casework.services.versions import submit_version
from figures.markets import Market
from figures.messages import Message, long_date
from registry.models import Organisation, User
from registry.selectors import operator_of, regulator_of, working_days
from surveillance.display.workbook import workbook_name, workbook_of
from surveillance.models import ConductCase
from surveillance.rules.parameters import CITATION, CONDUCT
from surveillance.selectors import policy
from surveillance.selectors.disclosure import DisclosedPart
from surveillance.selectors.stored_inputs import bundle_of


def report(step: Step, part: DisclosedPart, changes: Sequence[Message]) -> None:
    name = f"archivos-{part.run.day}-v{part.run.number}.zip"
    bundle = _enclosure(step, name, bundle_of(part.run), Message("XM's files, to repeat the tests"))
    subject = f"{'Corrección del informe' if changes else 'Informe'} de pruebas de dominancia y conducta"
    _send(step, part, changes, "market_power_report", f"{subject} del", regulator_of(Market.COLOMBIA), bundle=bundle)


def notify(step: Step, part: DisclosedPart, changes: Sequence[Message]) -> None:
    cancel(step.case.obligations.all(), step.at)
    due = None
    if days := policy().answer_working_days:
        due = working_days(Market.COLOMBIA).after(step.today, days)
        label = Message("Explain the offers above the reference price")
        open_obligation("explain_offers", step.case.organisation, label, due, CONDUCT, case=step.case)
    subject = f"{'Corrección: prueba' if changes else 'Prueba'} de conducta no superada el"
    _send(step, part, changes, "conduct_failed", subject, step.case.organisation, answer_by=due)


def withdraw(step: Step, part: DisclosedPart, changes: Sequence[Message]) -> None:
    cancel(step.case.obligations.all(), step.at)
    subject = "Retiro del resultado de la prueba de conducta del"
    _send(step, part, changes, "conduct_withdrawn", subject, step.case.organisation)


def answer(step: Step, text: str, evidence: Sequence[File[Any]] = ()) -> None:
    step.text = text
    for file in evidence:
        step.attach(file, Message("Support for the explanation"))
    meet(step.case.obligations.all(), step.at)


def term_still_running(case: Case, _viewer: User) -> Message | None:
    term = case.obligations.filter(state=Obligation.State.OPEN, due_at__gte=timezone.now()).first()
    return Message("The agent has until {day} to explain.", day=Market.COLOMBIA.day_of(term.due_at)) if term else None


def forward(step: Step, text: str = "") -> None:
    step.text = text
    cancel(step.case.obligations.all(), step.at)
    day = ConductCase.objects.get(case=step.case).day
    answers = list(step.case.events.filter(kind="answer"))
    attached = [document["id"] for event in answers for document in event.data.get("documents", ())]
    step.send(
        Letter(
            "surveillance/letters/conduct_forwarded.html",
            f"Traslado del expediente de {step.case.organisation} por la prueba de conducta del {_spelt(day)}",
            [regulator_of(Market.COLOMBIA)],
            {"day": day, "answers": answers, "remarks": text},
            copy_to=[step.case.organisation],
            article=CITATION,
            enclosures=list(Document.objects.filter(pk__in=attached)),
        )
    )


def _spelt(day: date) -> str:
    return long_date(day).render("es")


def _send(
    step: Step,
    part: DisclosedPart,
    changes: Sequence[Message],
    kind: str,
    subject: str,
    recipient: Organisation,
    answer_by: date | None = None,
    bundle: Document | None = None,
) -> None:
    """Freeze the part as the case's next version, and send it in place of the last. The day ends the subject."""
    enclosures = [_enclosure(step, workbook_name(part), workbook_of(part), Message("Results and inputs"))]
    enclosures += filter(None, [bundle])
    submit_version(step, part.figures() | ({"bundle": bundle.reference()} if bundle else {}), enclosures)
    step.send(
        Letter(
            f"surveillance/letters/{kind}.html",
            f"{subject} {_spelt(part.run.day)}",
            [recipient],
            _context(part, changes),
            article=CITATION,
            answer_by=answer_by,
            figures=[*(one.figure() for one in part.pivotal), *(figure for _, figure in part.failed_references())],
            enclosures=enclosures,
            mails_enclosures=True,
            supersedes=step.case.notices.filter(recipients__organisation=recipient, recipients__is_copy=False).first(),
        )
    )


def _context(part: DisclosedPart, changes: Sequence[Message]) -> dict[str, Any]:
    return {
        "part": part,
        "run": part.run,
        "changes": changes,
        "pivotal_hours": [
            {"name": standing.name, "hour": hour, "ior": standing.figure(hour)}
            for standing in part.pivotal
            for hour in standing.pivotal_hours
        ],
        "markups": {name: part.run.totals["parameters"][f"{name}_markup"] for name in ("spot", "thermal")},
    }


def _enclosure(step: Step, name: str, content: bytes, label: Message) -> Document:
    return store_document(name, content, label, operator_of(Market.COLOMBIA), case=step.case)
