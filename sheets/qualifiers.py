"""Release 0.1.0's checks of scale, currency and cancellation, for its callers. The reader has `sheets.doubts`."""

from collections.abc import Iterator

from figures.findings import Finding, Severity
from figures.messages import Message
from sheets.converting import Converted
from sheets.headers import NUMERIC
from sheets.placement import Placement
from sheets.problems import Problem
from sheets.rows.body import Aside, Body
from sheets.values.cells import compact, has_no_value, shown, text_of
from sheets.values.units import CURRENCY, announces_other_money, is_foreign, is_misleading

_CURRENCY_HEADERS = ("moneda", "divisa", "currency", "curr", "ccy", "mon")
_STATUS_HEADERS = ("estado", "estatus", "status", "situacion")
_CANCELLED = {"anulado", "anulada", "void", "voided"}


def scale_problems(converted: dict[str, Converted], placement: Placement, body: Body) -> Iterator[Problem]:
    """Figures in thousands, or in a unit that cannot be converted, must not be taken as they stand."""
    header, grid = placement.header, placement.header.grid
    for one in converted.values():
        unit = header.units.get(one.position, "")
        if one.column.kind in NUMERIC and is_misleading(unit, one.column):
            units = list(one.column.units)
            message = Message("The unit “{unit}” is not one of: {units}.", unit=unit, units=units)
            yield Problem(message if units else _wrong_scale(unit), placement.cell(one.position))
    if any(one.column.debit_credit for one in converted.values()):
        notes = [index for index, aside in body.asides.items() if aside is Aside.NOTE]
        for index in (*range(header.first_row), *notes):
            for position, cell in enumerate(grid.rows[index]):
                if isinstance(cell, str) and announces_other_money(cell):
                    yield Problem(_wrong_scale(shown(cell)), grid.cell(index, position))


def _wrong_scale(unit: str) -> Message:
    return Message("The figures are in “{unit}”. Give them in full, in the table's own unit.", unit=unit)


def currency_problems(amount: Converted, placement: Placement, body: Body) -> Iterator[Problem]:
    """An amount whose header names the dollar or the balboa has been converted, whatever the invoice's currency."""
    if CURRENCY.search(placement.header.texts[amount.position]):
        return
    for cell, place in _cells_under(_CURRENCY_HEADERS, placement, body):
        if is_foreign(cell):
            message = Message(
                "This line is in {currency}. Give its amount in balboas or dollars, or, if it already is, "
                "add “(USD)” to the amount's header.",
                currency=shown(cell),
            )
            yield Problem(message, placement.header.grid.cell(*place))


def cancelled_lines(placement: Placement, body: Body) -> Iterator[Finding]:
    """A cancelled entry usually has its reversal among the lines, so it is added; but someone should look."""
    for cell, place in _cells_under(_STATUS_HEADERS, placement, body):
        if compact(cell) in _CANCELLED:
            message = Message("This line says “{status}” and was added like any other.", status=shown(cell))
            yield Finding("line_cancelled", Severity.WARNING, "", message, placement.header.grid.cell(*place))


def _cells_under(headers: tuple[str, ...], placement: Placement, body: Body) -> Iterator[tuple[str, tuple[int, int]]]:
    rows = placement.header.grid.rows
    for position in placement.unread:
        if compact(placement.header.texts[position]) in headers and position not in placement.header.declined:
            for index in body.lines:
                if not has_no_value(rows[index][position]):
                    yield text_of(rows[index][position]), (index, position)
