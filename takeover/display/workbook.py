"""The workbook: blank with its examples, or with what Veedor holds."""

from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from typing import Any

from django.db.models import Model
from django.utils import timezone, translation

from casework.models import Import
from figures.messages import DEFAULT_LANGUAGE, Message
from figures.numbers import plain
from registry.models import User
from registry.roles import Role
from sheets import Sheet, write_xlsx
from sheets.values.cells import exact
from takeover.formats.columns import SheetForm
from takeover.formats.workbook import INSTRUCTIONS
from takeover.services.parts import FORMS, PARTS
from takeover.services.parts.base import Context, Part
from takeover.services.parts.names import Names

Rows = Iterable[Mapping[str, Any]]
_ADVICE = (
    Message("Fill in the sheets that you have, and leave the rest. One sheet alone is a valid file."),
    Message("Write over each example, or leave it: an example that is untouched is not imported."),
    Message("Nothing counts until you have seen what it would do, and confirmed it."),
    Message("To correct a value, import its row again. To take one back, answer Yes in its last column."),
)


def blank_workbook() -> bytes:
    with translation.override(DEFAULT_LANGUAGE):
        return write_xlsx([_instructions(), *(_sheet(form, form.examples) for form in FORMS.values())])


def one_sheet(form: SheetForm, rows: Rows) -> bytes:
    with translation.override(DEFAULT_LANGUAGE):
        return write_xlsx([_sheet(form, rows)])


def exported_workbook(viewer: User | None) -> bytes:
    """An administrator reads no figure, and so gets only the sheets that they could import."""
    context, names = Context(Import(at=timezone.now())), Names()
    is_administrator = viewer is not None and viewer.role == Role.ADMINISTRATOR
    parts = [part(context, names) for part in PARTS if not is_administrator or Role.ADMINISTRATOR in part.roles]
    with translation.override(DEFAULT_LANGUAGE):
        return write_xlsx([_instructions(), *(_sheet(part.form, _rows(part, viewer)) for part in parts)])


def _rows(part: Part, viewer: User | None) -> Rows:
    """Of two that a file would name alike, such as a unit that was sold and bought back, the later one goes."""
    named = {tuple(map(str, held.names.values())): held for held in part.held()}
    rows = (row for _names, held in sorted(named.items()) for row in part.rows_of(held))
    # The operator's staff do not see who administers the installation.
    return [row for row in rows if not (viewer and viewer.is_operator and row.get("role") == Role.ADMINISTRATOR)]


def _sheet(form: SheetForm, rows: Rows) -> Sheet:
    cells = [[_cell(row.get(column.key)) for column in form.columns] for row in rows]
    return Sheet.for_layout(form.layout, cells, [form.help])


def _cell(value: object) -> object:
    """A figure with more digits than a spreadsheet keeps goes as text."""
    if isinstance(value, Decimal) and exact(float(value)) != value:
        return plain(value)
    return str(value) if isinstance(value, Model) else value


def _instructions() -> Sheet:
    def required(form: SheetForm) -> str:
        return ", ".join(str(column.label) for column in form.columns if column.required)

    rows: Sequence[Sequence[object]] = [
        (part.form.name, ", ".join(str(role.label) for role in Role if role in part.roles), required(part.form))
        for part in PARTS
    ]
    headers = (Message("Sheet"), Message("Who imports it"), Message("Columns that it needs"))
    return Sheet(INSTRUCTIONS, headers, rows, _ADVICE, widths={0: 28, 1: 28, 2: 110})
