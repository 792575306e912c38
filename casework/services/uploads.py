"""Every uploaded table goes through here: the original is kept, and a worker reads it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import PurePosixPath
from typing import Any

from django.db import transaction
from django.utils import translation

from casework.audience import audience_of
from casework.models import Document, Job, Upload
from casework.services.documents import store_document
from casework.services.findings import store_findings
from casework.services.jobs import Run, job
from casework.services.remembering import Memory
from figures.messages import DEFAULT_LANGUAGE, Message
from portal.access import is_on_a_page
from portal.errors import ForbiddenError, RefusedError
from registry.models import User
from registry.roles import Party, Role
from sheets import (
    Layout,
    Notes,
    Options,
    Problem,
    ReadError,
    Source,
    Table,
    has_table,
    marked_workbook,
    notes_of_reading,
    open_doubts,
    read_table,
    signature_of,
)


@dataclass
class Intake:
    """An upload being read. Every table read from `source`, by whatever function, appears on the upload's page."""

    upload: Upload
    run: Run
    source: Source
    options: Options
    remembered: Mapping[str, Options] = field(default_factory=dict)
    """The answers that earlier files were given, by their layout's signature."""
    signatures: list[str] = field(default_factory=list)

    def has(self, layout: Layout) -> bool:
        return has_table(self.source, layout, self.options)

    def read(self, layout: Layout) -> Table:
        """Read a table, with the answers that its layout was given last time."""
        self.signatures.append(signature_of(self.source, layout, self.options))
        if known := self.remembered.get(self.signatures[-1]):
            self.options = known.overridden_by(self.options)
            self.upload.options = self.options.to_json()
            self.upload.save(update_fields=["options"])
        table = read_table(self.source, layout, self.options)
        if self.upload.asks_first and (doubts := open_doubts(table)):
            raise ReadError(self.source.name, [doubt.problem for doubt in doubts], table.reading)
        return table


@dataclass(frozen=True)
class Importer:
    name: str
    work: Callable[..., None]
    replaces: bool
    memory: str = ""
    keeps_findings: bool = False
    reconcile: Callable[[Upload], Any] | None = None

    @transaction.atomic
    def start(self, document: Document, next_url: str, **arguments: Any) -> Upload:
        """Send the person to the upload's own page, which leads on to `next_url`."""
        upload = Upload(document=document, importer=self.name, arguments=arguments, next_url=next_url)
        # Names mean the same in every file. A decimal mark or date order may not, so those are only suggested.
        known = remembered_for(upload)
        return _queue(upload, Options(columns=known.columns, values=known.values), document.added_by, is_first=True)

    def read_now(self, document: Document, next_url: str, **arguments: Any) -> None:
        """Read a file within the act that needs it, or raise what stops it. Its job then finds nothing to do."""
        upload = self.start(document, next_url, **arguments)
        read_upload.work(Run(Job.objects.get(pk=upload.job_id or 0)), upload.pk, is_first=True)
        upload.refresh_from_db()
        if upload.problems:
            raise ReadError(document.name, upload.all_problems())


IMPORTERS: dict[str, Importer] = {}


def importer(
    name: str,
    *,
    replaces: bool = False,
    memory: str = "",
    keeps_findings: bool = False,
    reconcile: Callable[[Upload], Any] | None = None,
) -> Callable[[Callable[..., None]], Importer]:
    """Declare `work(intake, **arguments)`: idempotent, and raising `ReadError` or `RefusedError` to refuse the file.

    It may run long after `start`, once the person has answered a question, so it must check that the file is still
    wanted. `replaces` says that a file takes the place of the last one with the same arguments, as a draft's ledger
    does; a file that was read can then be read again, as a new upload, with other columns. `memory` names
    another importer whose remembered answers this one shares. Unless it `keeps_findings` itself, the reader's warnings
    and the sender's answers become findings of the document's case. `reconcile` gives the steps from a ledger's lines
    to its eligible total: see `casework.reconciling`.
    """

    def declare(work: Callable[..., None]) -> Importer:
        IMPORTERS[name] = Importer(name, work, replaces, memory, keeps_findings, reconcile)
        return IMPORTERS[name]

    return declare


def memory_of(upload: Upload) -> Memory:
    return Memory(upload.document.owner, IMPORTERS[upload.importer].memory or upload.importer)


def remembered_for(upload: Upload) -> Options:
    return memory_of(upload).options


def may_answer(upload: Upload, person: User) -> bool:
    """The sender's colleagues in the same role, or above it, could have sent the file themselves."""
    sender = upload.document.added_by
    outranks = sender is None or person.role in (sender.role, Role.SUPERVISOR)
    return person.organisation == upload.document.owner and outranks


def obstacle_to_rereading(upload: Upload) -> Message | None:
    if upload.state == Upload.State.READING:
        return Message("The file is still being read.")
    if not IMPORTERS[upload.importer].replaces:
        return Message("This file has already been read.") if upload.state == Upload.State.READ else None
    later = Upload.objects.filter(importer=upload.importer, document__owner=upload.document.owner, pk__gt=upload.pk)
    if upload.arguments in later.exclude(state=Upload.State.REFUSED).values_list("arguments", flat=True):
        return Message("A later file has taken the place of this one.")
    return None


def check_may_reread(upload: Upload, actor: User) -> None:
    _check_answerer(upload, actor)
    if obstacle := obstacle_to_rereading(upload):
        raise RefusedError(obstacle)


@transaction.atomic
def read_again(upload: Upload, actor: User, options: Options) -> Upload:
    """A file that was read keeps its record, and the new reading is a new upload of the same document."""
    upload.refresh_from_db(from_queryset=Upload.objects.select_for_update(no_key=True))
    check_may_reread(upload, actor)
    if upload.state == Upload.State.READ:
        same = {name: getattr(upload, name) for name in ("document", "importer", "arguments", "next_url")}
        upload = Upload(**same)
    return _queue(upload, options, actor)


def forget(upload: Upload, actor: User) -> None:
    """Drop what the organisation has told the reader about this kind of file."""
    _check_answerer(upload, actor)
    memory_of(upload).forget()


def _check_answerer(upload: Upload, actor: User) -> None:
    if not may_answer(upload, actor):
        raise ForbiddenError(Message("Only those who sent the file can say how to read it."))


def _queue(upload: Upload, options: Options, actor: User | None, is_first: bool = False) -> Upload:
    # What cannot be read again with other answers must not be taken on a guess.
    upload.asks_first = is_on_a_page() and not IMPORTERS[upload.importer].replaces
    upload.options, upload.state = options.to_json(), Upload.State.READING
    upload.readings, upload.problems, upload.marked, upload.marking_job = [], [], None, None
    upload.save()
    upload.job = read_upload.enqueue(requested_by=actor, upload_id=upload.pk, is_first=is_first)
    upload.save(update_fields=["job"])
    return upload


@job("casework.read_upload", Message("Reading an upload"))
def read_upload(run: Run, upload_id: int, is_first: bool = False) -> None:
    upload = Upload.objects.filter(pk=upload_id, job=run.job, state=Upload.State.READING).first()
    if upload is None:
        return
    run.progress(5, Message("Reading the file"))
    remembered = memory_of(upload).layouts if is_first else {}
    intake = Intake(upload, run, _source_of(upload), Options.from_json(upload.options), remembered)
    problems: Sequence[Problem] = ()
    try:
        with notes_of_reading() as notes:
            IMPORTERS[upload.importer].work(intake, **upload.arguments)
    except ReadError as error:
        problems = error.problems
    except RefusedError as refusal:
        reason = refusal.reason
        problems = [Problem(reason if isinstance(reason, Message) else Message.verbatim(str(reason)))]
    _conclude(intake, problems, notes)


@transaction.atomic
def _conclude(intake: Intake, problems: Sequence[Problem], notes: Sequence[Notes]) -> None:
    upload = intake.upload
    upload.readings = list(intake.source.readings.values())
    upload.problems = [problem.to_json() for problem in problems]
    upload.state = Upload.State.REFUSED if problems else Upload.State.READ
    if upload.readings and any(problem.cell and not problem.question for problem in problems):
        upload.marking_job = mark_upload.enqueue(requested_by=intake.run.job.requested_by, upload_id=upload.pk)
    upload.save()
    # Answers that left no question open are worth keeping even if the file has other faults.
    if upload.readings and not any(problem.question for problem in problems):
        memory_of(upload).keep(intake.options, intake.signatures)
    if not problems and not IMPORTERS[upload.importer].keeps_findings:
        _leave_findings(upload.document, notes)


def _leave_findings(document: Document, notes: Sequence[Notes]) -> None:
    """Only of a file that the operator may see: a draft's or a sealed offer's figures are not yet its business."""
    audience = document.audience.split(",")
    if document.case and Party.OPERATOR in audience:
        found = [
            replace(it, cell=f"{document.name}: {it.cell}") for one in notes for it in (*one.warnings, *one.answers)
        ]
        store_findings(document.case, found, internal=Party.AGENT not in audience)


@job("casework.mark_upload", Message("Marking a file's faults"))
def mark_upload(run: Run, upload_id: int) -> None:
    waiting = Upload.objects.filter(pk=upload_id, marking_job=run.job, marked=None)
    upload = waiting.first()
    if upload is None:
        return
    original, person = upload.document, run.job.requested_by
    with translation.override(person.language if person else DEFAULT_LANGUAGE):
        content = marked_workbook(_source_of(upload), upload.all_problems(), Options.from_json(upload.options))
        name = str(Message("{name} (marked).xlsx", name=PurePosixPath(original.name).stem))
    label = Message("Workbook with its problems marked")
    waiting.update(marked=store_document(name, content, label, original.owner, audience=audience_of()))


def _source_of(upload: Upload) -> Source:
    return Source(upload.document.name, upload.document.read())
