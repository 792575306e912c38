"""Merging one sheet into what Veedor holds: each of its things is new, changed, unchanged or refused."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from datetime import date
from pathlib import PurePath

from django.db import transaction

from casework.models import Origin
from figures.findings import Finding, Severity
from figures.messages import Message
from portal.errors import RefusedError
from sheets import Problem
from sheets.values.cells import compact
from takeover.display.values import changes_in, values_of
from takeover.formats.choices import Answer
from takeover.formats.workbook import Line, RowError
from takeover.rules.comparing import as_written, differences
from takeover.rules.plan import Change, Outcome
from takeover.services.parts.base import Item, Part, decided
from takeover.services.parts.registered import Registered

_NAMING_COLUMNS = ("name", "short_name", "plant", "code", "configuration")
_MOST_NAMED = 10


class Merger:
    def __init__(self, part: Part, file_name: str) -> None:
        self._part, self._sheet, self._file_name = part, part.form.key, PurePath(file_name).name
        self._context, self._plan = part.context, part.context.plan
        self._last = {it.key: it for it in Origin.objects.filter(sheet=self._sheet, replacement=None)}

    def merge(self, lines: Sequence[Line]) -> None:
        items = self._part.in_order(self._items(lines))
        held = list(self._part.held())
        self._held = {it.identity: it for it in held}
        self._by_row = {it.row.pk: it for it in held} if isinstance(self._part, Registered) else {}
        self._first_decided = _first_decided(held) if self._part.is_dated else {}
        self._claimed: dict[int, Item] = {}
        for item in items:
            with self._reporting(item.lines):
                self._merge(item)
        self._tell_of_those_left({item.identity for item in items})

    def restate(self) -> None:
        """Store again, under their own citations, the imported values whose basis this import has changed."""
        for held in list(self._part.outdated()):
            with self._reporting(()):
                last = self._last[held.identity]
                origin = self._origin(held, last, last.values if held.values else {})
                origin.reference, origin.citation = last.reference, last.citation
                self._store(held, held, origin)
                detail = Message("It follows a change in another sheet.")
                self._note(held, Outcome.UPDATED, detail if held.values else Message("Withdrawn with its unit."))

    def _items(self, lines: Sequence[Line]) -> list[Item]:
        items: dict[str, Item] = {}
        for line in lines:
            with self._reporting([line]):
                item = self._part.identify(line)
                item = items.setdefault(item.identity, item)
                if not item.lines or self._part.has_several_rows:
                    item.lines.append(line)
                else:
                    self._refuse_if_unlike(line, item)
        return list(items.values())

    def _refuse_if_unlike(self, line: Line, item: Item) -> None:
        [first] = item.lines
        keys = (key for key in line.table.columns if key not in item.names)
        if key := next((key for key in keys if line[key] != first[key]), ""):
            message = Message("{name} is also in {cell}, with another value.", name=item.title, cell=first.cell(key))
            raise line.error(key, message)
        message = Message("This row repeats {cell}, and counts once.", cell=first.cell())
        self._plan.findings.append(Finding("row_repeated", Severity.INFO, "", message, line.cell(), item.title))

    def _merge(self, item: Item) -> None:
        last = self._last.get(item.identity)
        held, said = self._held_for(item, last), last.values if last else {}
        kept = [line for line in item.lines if not _is_withdrawn(line)]
        if not kept:
            self._withdraw(item, held, last)
            return
        item.lines = kept
        given = self._part.read(item)
        stated = said | as_written(given)
        changed = self._changes(given, held, last)
        if not changed and (held or said):
            self._plan.unchanged[self._sheet] += 1
            self._tell_of_later_change(item, given, held)
            return
        item.values = held.values | changed if held and (said or item.row) else given
        self._require_possible(item, held)
        self._part.review(item, held)
        self._store(item, held if said and not item.row else None, self._origin(item, last, stated))
        if held and (said or item.row):
            self._note(item, Outcome.UPDATED, changes_in(self._part, held.values, changed))
        else:
            self._note(item, Outcome.CREATED, values_of(self._part, given))

    def _changes(self, given: dict[str, object], held: Item | None, last: Origin | None) -> dict[str, object]:
        if held is None:
            return differences(given, {}, last.values if last else {})
        if last and not last.values and isinstance(self._part, Registered):
            return given  # It was withdrawn, and comes back.
        changed = differences(given, held.values, last.values if last else {})
        if held.decided_in or not (last and last.values):
            changed.pop("reference", None)  # Its case stands for its letter.
        return changed

    def _held_for(self, item: Item, last: Origin | None) -> Item | None:
        held = self._held.get(item.identity)
        if not isinstance(self._part, Registered):
            return held
        held = self._by_row.get(item.row.pk if item.row else 0) or held or self._by_row.get(last and last.row_number)
        if held and (other := self._claimed.setdefault(held.row.pk, item)) is not item:
            message = Message("{name} is also in {cell}, with another value.", name=held.title, cell=other.cell())
            raise item.error(self._part.main_column, message)
        item.row = held.row if held else None
        return held

    def _withdraw(self, item: Item, held: Item | None, last: Origin | None) -> None:
        if held is None or (last and not last.values):
            self._plan.unchanged[self._sheet] += 1
            if last is None:
                message = Message("Nothing was imported under these names and dates, so nothing is withdrawn.")
                self._part.warn(item, "withdraw", "nothing_to_withdraw", message)
        elif last is None:
            raise item.error("withdraw", Message("Only what a file has brought can be withdrawn."))
        else:
            self._require_possible(item, held)
            self._store(item, held, self._origin(item, last, {}))
            self._note(item, Outcome.UPDATED, Message("Withdrawn: {values}", values=values_of(self._part, held.values)))

    def _require_possible(self, item: Item, held: Item | None) -> None:
        obstacle = self._part.obstacle(item, held)
        first = self._first_decided.get(item.key[:-1])
        if obstacle is None and first and item.values and _day_of(first) <= _day_of(item):
            obstacle = decided(first.decided_in)
        if obstacle:
            raise item.error(self._part.main_column, obstacle)

    def _store(self, item: Item, replaced: Item | None, origin: Origin) -> None:
        """A row of the registry comes before its origin, which names it. Any other names its origin."""
        is_registered = isinstance(self._part, Registered)
        with transaction.atomic():
            if not is_registered:
                origin.save()
            if replaced:
                self._part.remove(replaced)
            if origin.values:
                self._part.write(item, origin)
            if is_registered:
                origin.row_number = item.row.pk
                origin.unit_number = item.unit.pk if item.unit else None
                origin.save()
            self._part.stored(item)
        self._last[item.identity] = origin

    def _origin(self, item: Item, last: Origin | None, values: dict[str, object]) -> Origin:
        batch = self._context.batch
        reference = str(item.values.get("reference") or (item.lines and item.lines[0].get("reference")) or "")
        citation = Message(
            "Brought in from before Veedor by {name} on {day} ({number}: {file}, {cell})",
            name=batch.actor_name or Message("the server's command"),
            day=self._context.today,
            number=batch.number,
            file=self._file_name,
            cell=item.cell(self._part.main_column),
        )
        if reference:
            citation = Message("{citation}, under {reference}", citation=citation, reference=reference)
        return Origin(
            batch=batch,
            sheet=self._sheet,
            key=item.identity,
            subject=item.title,
            values=values,
            reference=reference,
            citation=citation,
            replaces=last,
            agent=item.agent,
            unit_number=item.unit.pk if item.unit else None,
        )

    def _note(self, item: Item, outcome: Outcome, detail: Message) -> None:
        self._plan.changes.append(Change(self._sheet, outcome, item.cell(self._part.main_column), item.title, detail))
        if self._sheet not in self._plan.sheets:
            self._plan.sheets.append(self._sheet)

    def _tell_of_later_change(self, item: Item, given: dict[str, object], held: Item | None) -> None:
        own = {key: value for key, value in given.items() if key not in ("reference", *self._part.moving)}
        if held is None or differences(own, held.values, {}):
            message = Message("It has changed in Veedor since it was imported, and stays as it is there.")
            self._part.warn(item, self._part.main_column, "changed_in_veedor", message, Severity.INFO)

    def _tell_of_those_left(self, named: set[str]) -> None:
        """A corrected year or date makes a new thing, and leaves the old one."""
        earlier = (it for key, it in self._last.items() if it.values and key not in named and key in self._held)
        if (
            named
            and not self._plan.problems
            and (left := [it.subject for it in earlier if it.row_number not in self._claimed])
        ):
            message = Message(
                "Imported earlier and not in this sheet, so they stay ({count}): {names}.",
                count=len(left),
                names=[*left[:_MOST_NAMED], *["…"] * (len(left) > _MOST_NAMED)],
            )
            subject = self._part.form.name.render("es")
            self._plan.findings.append(Finding("not_in_this_file", Severity.INFO, "", message, None, subject))

    @contextmanager
    def _reporting(self, lines: Sequence[Line]) -> Iterator[None]:
        """Keep a row's fault, and go on to the next row."""
        try:
            yield
        except RowError as error:
            self._plan.problems += [error.problem] if error.problem else []
        except RefusedError as refusal:
            reason = refusal.reason if isinstance(refusal.reason, Message) else Message.verbatim(str(refusal))
            self._plan.problems.append(Problem(reason, lines[0].cell(self._part.main_column) if lines else None))
        else:
            return
        names = (compact(line.get(key) or "") for line in lines for key in _NAMING_COLUMNS)
        self._context.refused |= {(self._sheet, name) for name in names if name or self._sheet == "curves"}


def _is_withdrawn(line: Line) -> bool:
    return "withdraw" in line.table.columns and line["withdraw"] is Answer.YES


def _day_of(item: Item) -> date:
    day = item.key[-1]
    return day if isinstance(day, date) else date.min


def _first_decided(held: Sequence[Item]) -> dict[tuple[object, ...], Item]:
    """Of each series, the first value that was decided in Veedor. No imported one may come after it."""
    return {it.key[:-1]: it for it in sorted(held, key=_day_of, reverse=True) if it.decided_in}
