"""Filing for an agent what it sent on paper, past whatever draft it has of its own."""

import csv
from collections import defaultdict
from collections.abc import Mapping
from datetime import date
from decimal import Decimal
from io import StringIO
from typing import Any

from django.core.files import File
from django.core.files.base import ContentFile

from casework.models import Document
from casework.services.acts import Step, perform
from casework.services.log import lock
from casework.services.uploads import Importer
from casework.services.versions import draft_set_aside
from declarations.selectors.quarterly import QuarterDraft
from declarations.services import programme, quarterly, weekly
from figures.messages import Message
from registry.roles import Party

Typed = Mapping[str, Decimal | None]
_TOTALS = "totales-transcritos.csv"


def given(typed: Typed) -> dict[str, Decimal]:
    return {key: value for key, value in typed.items() if value is not None}


def ledger_of_totals(expenses: Typed, names: Mapping[int, str], day: date) -> File[Any] | None:
    """Write typed totals as a ledger, so that the figures are computed, and can be again, as any others are."""
    text = StringIO()
    lines = csv.writer(text)
    lines.writerow(["date", "unit", "account", "description", "amount"])
    for key, amount in given(expenses).items():
        unit_id, _colon, account = key.partition(":")
        lines.writerow(
            [day, names[int(unit_id)], account, f"Total de la cuenta {account}, transcrito", f"{amount:.2f}"]
        )
    return ContentFile(text.getvalue().encode(), _TOTALS) if given(expenses) else None


def is_of_totals(ledger: Document) -> bool:
    return ledger.name == _TOTALS and ledger.owner is not None and ledger.owner.kind == Party.OPERATOR


def read_transcribed(step: Step, reader: Importer, file: File[Any] | None, **arguments: Any) -> None:
    if file:
        document = step.attach(file, Message("Transcribed from paper"))
        reader.read_now(document, step.case.get_absolute_url(), **arguments)
        lock(step.case)


def enter_week(step: Step, values: Typed, tables: File[Any] | None = None) -> None:
    lines: dict[str, dict[str, Any]] = defaultdict(dict)
    for key, value in given(values).items():
        line, _colon, item = key.partition(":")
        lines[line] |= {"line": line, item: value}
    with draft_set_aside(step.case):
        _make_editable(step)
        read_transcribed(step, weekly.import_workbook, tables, case_id=step.case.pk)
        weekly.file(step, list(lines.values()))


def enter_quarter(step: Step, expenses: Typed, mwh: Typed, fuel: Typed, tables: File[Any] | None = None) -> None:
    report = step.case.quarterly
    names = {unit.pk: name for name, unit in QuarterDraft(report).units.items()}
    with draft_set_aside(step.case):
        _make_editable(step)
        for file in (tables, ledger_of_totals(expenses, names, report.last_day)):
            read_transcribed(step, quarterly.import_tables, file, case_id=step.case.pk)
        quarterly.set_figures(step, given(mwh), given(fuel))
        quarterly.file(step)


def enter_programme(step: Step, text: str = "", tables: File[Any] | None = None) -> None:
    with draft_set_aside(step.case):
        _make_editable(step)
        read_transcribed(step, programme.import_programme, tables, case_id=step.case.pk)
        programme.file(step, text)


def _make_editable(step: Step) -> None:
    if step.case.is_closed:
        perform(step.case, "reopen", None)
