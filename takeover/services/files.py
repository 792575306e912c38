"""A workbook's way in: a worker checks it, a person confirms it, and a worker imports it."""

from functools import partial
from pathlib import PurePath
from typing import Any

from django.core.files import File
from django.db import transaction
from django.utils import timezone

from casework.audience import INTERNAL
from casework.models import Document, Import, Upload
from casework.services.documents import store_document, store_file
from casework.services.jobs import Run, job
from casework.services.uploads import Intake, importer
from figures.markets import Market
from figures.messages import Message
from portal.errors import ForbiddenError, RefusedError
from registry.models import User
from registry.roles import Party
from registry.selectors import organisations_in
from sheets import Options, ReadError, Source
from takeover.models import MarketFile
from takeover.rules.plan import Plan
from takeover.services.importing import Confirmation, Progress, run_import

_LABEL = Message("Workbook of the market")
State = MarketFile.State


@transaction.atomic
def send_file(actor: User, file: File[Any]) -> MarketFile:
    document = store_file(file, _LABEL, actor, audience=INTERNAL)
    sent = MarketFile.objects.create(name=document.name, sender=actor, sent_at=timezone.now())
    sent.upload = check_file.start(document, sent.get_absolute_url(), file_id=sent.pk)
    sent.save(update_fields=["upload"])
    return sent


@importer("takeover.workbook", replaces=True, keeps_findings=True)
def check_file(intake: Intake, file_id: int) -> None:
    waiting = MarketFile.objects.filter(pk=file_id).exclude(state__in=(State.IMPORTING, State.IMPORTED))
    if (sent := waiting.first()) is None:
        raise RefusedError(Message("This file has been confirmed. To read it otherwise, send it again."))
    try:
        plan, _batch = run_import(intake.source, intake.options, sent.sender, intake.run.progress)
    except ReadError as error:
        plan = Plan(problems=list(error.problems))
    waiting.update(upload=intake.upload, has_changed=False, **_as_checked(plan))
    if plan.problems:
        raise ReadError(intake.source.name, plan.problems)


@transaction.atomic
def confirm_file(sent: MarketFile, actor: User, reason: str = "", digest: str = "") -> None:
    """`digest` is that of the plan which the person saw. A second press does nothing more."""
    sent.refresh_from_db(from_queryset=MarketFile.objects.select_for_update(no_key=True))
    if not may_confirm(sent, actor):
        raise ForbiddenError(Message("Only someone with the sender's role can confirm this file."))
    if sent.state in (State.IMPORTING, State.IMPORTED):
        return
    if sent.state != State.SHOWN or sent.running_job:
        raise RefusedError(Message("This file cannot be confirmed: {state}.", state=sent.get_state_display()))
    shown = Plan.from_json(sent.stored_plan or {}).digest
    if digest not in ("", shown):
        raise RefusedError(Message("Something has changed since you checked this. Check it again."))
    sent.state = State.IMPORTING
    sent.job = import_file.enqueue(requested_by=actor, file_id=sent.pk, reason=reason, digest=shown)
    sent.save(update_fields=["state", "job"])


def may_confirm(sent: MarketFile, person: User) -> bool:
    return sent.sender is not None and sent.sender.role == person.role


@job("takeover.import_file", Message("Importing a market's workbook"))
def import_file(run: Run, file_id: int, reason: str, digest: str) -> None:
    waiting = MarketFile.objects.filter(pk=file_id, job=run.job, state=State.IMPORTING)
    if (sent := waiting.first()) is None:
        return
    upload = Upload.objects.select_related("document").get(pk=sent.upload_id or 0)
    source, options = Source(upload.document.name, upload.document.read()), Options.from_json(upload.options)

    def keep(plan: Plan, batch: Import) -> Document:
        waiting.update(state=State.IMPORTED, stored_plan=plan.to_json(), batch=batch, has_changed=False)
        return upload.document

    plan, batch = run_import(source, options, run.job.requested_by, run.progress, Confirmation(keep, reason, digest))
    if batch is None:
        waiting.update(has_changed=True, **_as_checked(plan))


def import_at_once(source: Source, options: Options, actor: User | None, reason: str, progress: Progress) -> Plan:
    """Import a file with no confirmation, as the command does."""
    return run_import(source, options, actor, progress, Confirmation(partial(_keep, source), reason))[0]


def _keep(source: Source, plan: Plan, batch: Import) -> Document:
    actor, operator = batch.actor, organisations_in(Market.PANAMA, Party.OPERATOR).first()
    owner, name = actor.organisation if actor else operator, PurePath(source.name).name
    document = store_document(name, source.content, _LABEL, owner, audience=INTERNAL, actor=actor)
    done = {"state": State.IMPORTED, "stored_plan": plan.to_json(), "batch": batch}
    MarketFile.objects.create(name=document.name, sender=actor, sent_at=batch.at, **done)
    return document


def _as_checked(plan: Plan) -> dict[str, Any]:
    state = State.REFUSED if plan.problems else State.SHOWN if plan.changes else State.NOTHING_NEW
    return {"state": state, "stored_plan": plan.to_json()}
