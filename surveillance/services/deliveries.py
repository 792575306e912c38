"""Taking in XM's files. Each is kept as it came, then checked and shelved by a worker."""

from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

from django.db import transaction
from django.utils import timezone

from casework import chain
from casework.audience import INTERNAL
from casework.models import Document
from casework.services.documents import store_document
from casework.services.jobs import Run, job
from figures.markets import Market
from figures.messages import Message
from registry.models import User
from registry.selectors import operator_of
from sheets import Options, ReadError, Source, notes_of_reading
from surveillance.formats import recognition
from surveillance.formats.file_names import LIST_KINDS, FileKind
from surveillance.formats.recognition import Clues, Recognised
from surveillance.formats.unpacking import unpack
from surveillance.models import DeliveredFile, Delivery, InputFile
from surveillance.rules.schedule import latest_testable_day
from surveillance.selectors.stored_inputs import current_files
from surveillance.services.policy import lock_policy, start_daily_tests
from surveillance.services.registers import learn_from

Status = DeliveredFile.Status
_PROBLEMS_KEPT = 20


class _Item(NamedTuple):
    path: str
    read: Callable[[], bytes]
    document: Document | None = None
    """Where it is stored already, unless it is inside a zip."""


def receive(
    files: Iterable[tuple[str, bytes]], actor: User | None, year: int | None = None, options: Options | None = None
) -> Delivery:
    originals = [[_printable(path), _keep(path, content, actor).pk] for path, content in files]
    with transaction.atomic():
        delivery = Delivery.objects.create(
            sender=actor,
            received_at=timezone.now(),
            originals=originals,
            year=year,
            options=options.to_json() if options else {},
        )
        delivery.job = read_delivery.enqueue(requested_by=actor, delivery_id=delivery.pk)
        delivery.save(update_fields=["job"])
    return delivery


def _keep(path: str, content: bytes, actor: User | None) -> Document:
    operator = operator_of(Market.COLOMBIA)
    return store_document(_printable(path), content, Message("XM file"), operator, audience=INTERNAL, actor=actor)


def _printable(path: str) -> str:
    return "".join(filter(str.isprintable, path))


@job("surveillance.read_delivery", Message("Reading XM's files"))
def read_delivery(run: Run, delivery_id: int) -> None:
    delivery = Delivery.objects.get(pk=delivery_id)
    options = Options.from_json(delivery.options)
    items = [item for path, pk in delivery.originals for item in _items(path, Document.objects.get(pk=pk))]
    companions = set()
    for item in items:
        if recognition.has_date_inside(item.path):
            with suppress(ReadError):  # Reported when the file's turn comes.
                companions.add(recognition.date_inside(Source(item.path, item.read()), options))
    clues = Clues(Market.COLOMBIA.day_of(delivery.received_at), delivery.year, companions)
    done = set(delivery.files.values_list("position", flat=True))
    for position, item in enumerate(items):
        if position not in done:
            run.progress(100 * position // len(items), Message("Reading {name}", name=item.path))
            _take(delivery, position, item, options, clues)
    current = {"stored__kind": FileKind.OFFERS, "stored__day__gte": latest_testable_day(delivery.received_at)}
    if days := delivery.files.filter(**current).values_list("stored__day", flat=True):
        start_daily_tests(min(days))


def _items(path: str, document: Document) -> list[_Item]:
    if not path.lower().endswith(".zip"):
        return [_Item(path, document.read, document)]
    try:
        return [_Item(_printable(f"{path}/{name}"), read) for name, read in unpack(Source(path, document.read()))]
    except ReadError as error:
        return [_Item(path, partial(_raise, error))]


def _raise(error: ReadError) -> bytes:
    raise error


def _take(delivery: Delivery, position: int, item: _Item, options: Options, clues: Clues) -> None:
    outcome: dict[str, Any] = {"status": Status.UNKNOWN}
    if recognition.may_be_input(item.path):
        outcome["note"] = Message("If it lists agents, resources, units, controls or CRO1, import it on their page.")
    try:
        source = Source(item.path, item.read())
        with notes_of_reading() as notes:
            found = recognition.recognise(source, options, clues)
        if found and (warnings := [it for one in notes for it in one.warnings]):
            said = [Message("{cell}: {message}", cell=it.cell, message=it.message) for it in warnings[:_PROBLEMS_KEPT]]
            found = replace(found, note=Message("{notes}", notes=[*filter(None, [found.note]), *said]))
    except ReadError as error:
        found = None
        outcome = {"status": Status.REFUSED, "problems": [one.to_json() for one in error.problems[:_PROBLEMS_KEPT]]}
    with transaction.atomic():
        lock_policy()
        if delivery.files.filter(position=position).exists():
            return
        if found:
            outcome = _store(delivery, item, source, found) | {"note": found.note}
        delivery.files.create(position=position, path=item.path, **outcome)


def _store(delivery: Delivery, item: _Item, source: Source, found: Recognised) -> dict[str, Any]:
    """Store a file. Lists overlap in any way, so none replaces another: the later one prevails day by day."""
    of_kind = current_files().filter(kind=found.kind).select_related("document").order_by("-pk")
    is_list = found.kind in LIST_KINDS
    last = (of_kind if is_list else of_kind.filter(day=found.day, version=found.version)).first()
    options = delivery.options if is_list else {}
    if last and (last.document.sha256, last.options) == (chain.sha256(source.content), options):
        return {"status": Status.UNCHANGED, "stored": last}
    if found.offers:
        learn_from(found.offers, is_latest=not of_kind.filter(day__gt=found.day).exists())
    stored = InputFile.objects.create(
        kind=found.kind,
        day=found.day,
        last_day=found.last_day,
        listed_days=[day.isoformat() for day in found.listed_days],
        version=found.version,
        document=item.document or _keep(item.path, source.content, delivery.sender),
        options=options,
        replaces=None if is_list else last,
    )
    return {"status": Status.REPLACED if stored.replaces else Status.ADDED, "stored": stored}
