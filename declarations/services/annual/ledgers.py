"""Checking a ledger's lines and storing them."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from decimal import Decimal
from functools import cache
from itertools import count
from pathlib import PurePosixPath
from typing import Any

from django.db.models import Max

from casework.models import Upload, Version
from declarations.formats.ledger import read_lines
from declarations.formats.notes import note_to_stored, notes_of
from declarations.formats.totals import owner_key, totals_to_json
from declarations.models import AnnualReport, Ledger, LedgerLine
from declarations.rules.accounts import Category
from declarations.rules.ledger import Line, Scope, totals_of
from declarations.rules.line_checks import ledger_findings
from declarations.rules.sharing import SharedScope, joint_name
from declarations.selectors.annual import files_of
from declarations.services.annual.drafts import drop_ledgers
from declarations.services.annual.line_findings import keep_line_findings
from declarations.services.annual.totals import add_up
from figures.findings import Finding
from figures.messages import Message
from figures.technology import Technology
from portal.bulk import insert_rows
from portal.errors import RefusedError
from registry.models import Unit
from sheets import Options, ReadError, Table, collector_paused

# Half a million such amounts still add up within a database's 64-bit integer of cents.
LARGEST_AMOUNT = Decimal(10) ** 11
ADDED = "added"
"""The argument of an upload whose ledger joins the draft's files, and replaces none."""
_ROUND_OFFSET = 1_000_000
_COLUMNS = ["row", "day", "code", "account", "amount", "category", "treatment", "description", "document", "supplier"]


@dataclass(frozen=True)
class UnitLines:
    unit: Unit
    scope: Scope
    lines: list[Line]


@dataclass(frozen=True)
class SharedLines:
    units: Sequence[Unit]
    scope: Scope
    lines: list[Line]


@dataclass(frozen=True)
class CheckedLedger:
    table: Table
    matched: Mapping[str, str]
    units: list[UnitLines]
    findings: list[Finding]
    """The notes of its reading, then those on its lines."""
    shared: Sequence[SharedLines] = ()
    owners: Mapping[str, str] = field(default_factory=dict)
    """The `owner_key` of each text of the unit column."""

    @property
    def unit_ids(self) -> set[int]:
        return {part.unit.pk for part in self.units} | {unit.pk for part in self.shared for unit in part.units}


def check_ledger(
    table: Table, matched: Mapping[str, str | Sequence[str]], units: Mapping[str, Unit], report: AnnualReport
) -> CheckedLedger:
    """`matched` gives each text of the unit column its unit's name, or the names of those that share its lines."""
    _refuse_huge_amounts(table)
    bearers = {
        text: [found] if isinstance(found, str) else sorted(found, key=lambda name: units[name].pk)
        for text, found in matched.items()
    }
    names = {text: joint_name(found) for text, found in bearers.items()}
    members = {names[text]: [units[name] for name in found] for text, found in bearers.items()}
    by_name: dict[str, list[Line]] = defaultdict(list)
    own, shared = [], []
    with collector_paused():
        named = replace(table, columns={**table.columns, "unit": list(map(names.__getitem__, table.columns["unit"]))})
        for line in read_lines(named):
            by_name[line.unit].append(line)
        for name, lines in by_name.items():
            scopes = [Scope(report.year, Technology(unit.technology), report.methodology) for unit in members[name]]
            if scopes[1:]:
                shared.append(SharedLines(members[name], SharedScope.of(scopes), lines))
            else:
                own.append(UnitLines(members[name][0], scopes[0], lines))
        scoped = [*((part.scope, part.lines) for part in own), *((part.scope, part.lines) for part in shared)]
        findings = [*notes_of(table), *ledger_findings(scoped, table.cell)]
    owners = {text: owner_key(unit.pk for unit in members[name]) for text, name in names.items()}
    return CheckedLedger(table, names, own, findings, shared, owners)


def store_ledger(version: Version, upload: Upload, checked: CheckedLedger, options: Options | None = None) -> None:
    """Put a file in a draft.

    A file that is read again takes its own place. One that is added takes none. Any other takes the place of every
    earlier file that has lines of one of its units.
    """
    files = list(files_of(version.unit_reports.all()).select_related("upload").defer("findings"))
    replaced = _replaced(upload, checked.unit_ids, files)
    drop_ledgers(version, {file.pk for file in replaced})
    if not checked.unit_ids <= set(version.unit_reports.values_list("unit", flat=True)):
        raise RefusedError(Message("Your units changed while the file was being read. Upload it again."))
    kept, table, notes = [file for file in files if file not in replaced], checked.table, notes_of(checked.table)
    parts: dict[str, UnitLines | SharedLines] = {owner_key([part.unit.pk]): part for part in checked.units}
    parts |= {owner_key(unit.pk for unit in part.units): part for part in checked.shared}
    ledger = Ledger.objects.create(
        upload=upload,
        name=_own_name(upload.document.name, {file.name for file in kept}),
        reader=table.reading.get("reader"),
        options=options.to_json() if options else None,
        sheet=table.sheet,
        positions=dict(table.positions),
        later_parts=[[part.offset, part.sheet, dict(part.positions)] for part in table.later_parts],
        offset=_free_offset(max(table.numbers), [file for file in kept if file.unit_ids & checked.unit_ids]),
        units=dict(checked.matched),
        owners=dict(checked.owners),
        totals={key: totals_to_json(totals_of(part.lines)) for key, part in parts.items()},
        findings=list(map(note_to_stored, notes)),
    )
    for key, part in parts.items():
        column, bearer = ("unit_id", part.unit.pk) if isinstance(part, UnitLines) else ("shared_by", key)
        rows = _rows(ledger.pk, bearer, ledger.offset, part.scope, part.lines)
        insert_rows(LedgerLine._meta.db_table, ["ledger_id", column, *_COLUMNS], rows)
    for unit in version.unit_reports.filter(unit__in=checked.unit_ids):
        version.unit_reports.filter(pk=unit.pk).update(**unit.with_files([*unit.ledger_ids, ledger.pk]))
    add_up(version)
    if kept:
        version.backing.line_findings = None
        version.backing.save()
    else:
        keep_line_findings(version, checked.findings[len(notes) :], [ledger])


def _replaced(upload: Upload, unit_ids: set[int], files: Sequence[Ledger]) -> list[Ledger]:
    itself = [file for file in files if file.upload.document_id == upload.document_id]
    is_joined = any(ADDED in one.arguments for one in (upload, *(file.upload for file in files)))
    if is_joined and not itself and upload.document.uploads.filter(state=Upload.State.READ).exists():
        raise RefusedError(Message("This file is no longer in the draft. Upload it again."))
    if ADDED in upload.arguments or (is_joined and itself):
        return itself
    # A file that was added after this one was sent may have been read first.
    later = [file for file in files if ADDED in file.upload.arguments and file.upload.document_id > upload.document_id]
    return [file for file in files if file in itself or (file.unit_ids & unit_ids and file not in later)]


def _own_name(name: str, taken: Collection[str]) -> str:
    path = PurePosixPath(name)
    numbered = (f"{path.stem[:150]} ({number}){path.suffix[:20]}" for number in count(2))
    return name if name not in taken else next(one for one in numbered if one not in taken)


def _free_offset(last_row: int, others: Sequence[Ledger]) -> int:
    """Find the first round number after which the file's rows meet none of the others'."""
    taken = [(file.offset, file.lines.aggregate(last=Max("row"))["last"]) for file in others]
    offsets = count(0, _ROUND_OFFSET)
    return next(at for at in offsets if all(at + last_row <= offset or last <= at for offset, last in taken))


def _refuse_huge_amounts(table: Table) -> None:
    if max(map(abs, table.columns["amount"])) >= LARGEST_AMOUNT:
        message = Message("The amount is too large to be an expense.")
        rows = [row for row, amount in table.records("amount") if abs(amount) >= LARGEST_AMOUNT]
        raise ReadError(table.source_name, [table.problem(row, "amount", message) for row in rows[:1000]])


def _rows(ledger_id: int, bearer: int | str, offset: int, scope: Scope, lines: list[Line]) -> Iterator[tuple[Any, ...]]:
    @cache
    def as_stored(day: date, account: str, category: Category) -> tuple[str, str, str]:
        return day.isoformat(), category.value, scope.treat(day.year, account, category).value

    for row, day, code, account, amount, category, _unit, description, document, supplier in lines:
        when, kind, treatment = as_stored(day, account, category)
        cents = int(amount * 100)
        yield (
            ledger_id,
            bearer,
            offset + row,
            when,
            code,
            account,
            cents,
            kind,
            treatment,
            description,
            document,
            supplier,
        )
