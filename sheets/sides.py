"""Amounts that come as a debit and a credit, or with a column that says which they are."""

import re
from dataclasses import replace
from decimal import Decimal
from typing import Any

from figures.findings import Finding, Severity
from figures.messages import Message
from sheets.converting import Converted
from sheets.headers import CREDIT, DEBIT, SIDE_NAMES
from sheets.layout import Column
from sheets.options import Options
from sheets.placement import Placement
from sheets.problems import Problem, Question
from sheets.rows.body import Body
from sheets.values.cells import Fault, compact, shown, text_of

NEGATIVE_CREDITS = Question(
    "negative_credits",
    (
        ("reduce", Message("they are ordinary credits and reduce the expense")),
        ("increase", Message("they reverse credits and increase the expense")),
    ),
)
_DEBIT_MARKS = {"d", "s", *SIDE_NAMES[DEBIT]}
_CREDIT_MARKS = {"c", "h", *SIDE_NAMES[CREDIT]}
_MARKS = {"", *_DEBIT_MARKS, *_CREDIT_MARKS}
_SIGN_HEADERS = ("signo", "sign")
_MARK_HEADERS = {
    *_SIGN_HEADERS,
    *("dc", "cd", "dh", "sh", "drcr", "dbcr", "debehaber", "debitocredito", "debitcredit", "side", "naturaleza"),
}
_VAGUE_MARK_HEADERS = ("tipo", "type", "nat", "mov", "ind")
_OF_SIDES = re.compile("deb|cred|haber|sens|sentido|sign|drcr|shkzg|^d[ch]|d[ch]$|type|tipo")
_OF_PAYMENT = ("pago", "pay", "tarjeta", "card", "condicion", "term")
_MOST_SPELLINGS = 12


def signed_amount(
    column: Column, converted: dict[str, Converted], placement: Placement, body: Body, options: Options
) -> Converted:
    """The column's one signed amount for each line. Any problem is added to the placement's."""
    if column.key + DEBIT not in converted:
        return _with_marks(converted[column.key], placement, body, options)
    debit, credit = converted[column.key + DEBIT], converted[column.key + CREDIT]
    sign = _credit_sign(credit, placement, options)
    values = [_net(*sides, sign) for sides in zip(debit.values, credit.values, debit.cells, credit.cells, strict=True)]
    if column.key not in converted:
        return replace(debit, values=values)
    amount = converted[column.key]
    for index, own, net in zip(body.lines, amount.values, values, strict=True):
        if isinstance(own, Decimal) and isinstance(net, Decimal) and abs(own) != abs(net):
            message = Message(
                "The amount, {amount}, is not the debit less the credit, {net}. Remove the column that does not apply.",
                amount=own,
                net=net,
            )
            placement.problems.append(Problem(message, placement.header.grid.cell(index, amount.position)))
    return replace(amount, values=[own if net is None else net for own, net in zip(amount.values, values, strict=True)])


def _net(debit: Any, credit: Any, debit_cell: Any, credit_cell: Any, credit_sign: int) -> Any:
    if isinstance(debit, Fault) or isinstance(credit, Fault):
        return debit if isinstance(debit, Fault) else credit
    if debit is None and credit is None:
        return Decimal(0) if text_of(debit_cell) == text_of(credit_cell) == "-" else None
    return (debit or Decimal(0)) + credit_sign * (credit or 0)


def _credit_sign(credit: Converted, placement: Placement, options: Options) -> int:
    """Some systems print every credit with a minus, and subtracting those would add them."""
    figures = [value for value in credit.meanings.values() if isinstance(value, Decimal) and value]
    if not figures or max(figures) > 0 or options.negative_credits == "increase":
        return -1
    if options.negative_credits != "reduce":
        message = Message("Every credit is negative, so it is ambiguous whether they reduce or increase the expense.")
        placement.problems.append(Problem(message, placement.cell(credit.position), NEGATIVE_CREDITS))
    return 1


def _with_marks(amount: Converted, placement: Placement, body: Body, options: Options) -> Converted:
    """Unsigned amounts, beside a column that says of each whether it is a debit or a credit."""
    grid = placement.header.grid
    for position in placement.spare:
        header = compact(placement.header.texts[position])
        cells = [grid.rows[index][position] for index in body.lines]
        marks = _marks(cells, header)
        if marks is None or not (options.literal or _is_plain(header, marks)):
            continue
        credited = [marks[cell] in _CREDIT_MARKS for cell in cells]
        pairs = list(zip(amount.values, credited, strict=True))
        if not any(is_credit and isinstance(value, Decimal) and value > 0 for value, is_credit in pairs):
            continue
        placement.positions[amount.column.key + CREDIT] = position
        placement.problems += (
            Problem(Message("“{text}” says neither debit nor credit.", text=shown(cell)), grid.cell(index, position))
            for index, cell in zip(body.lines, cells, strict=True)
            if marks[cell] not in _MARKS
        )
        message = Message(
            "The lines that the column “{header}” marks as credits were subtracted.",
            header=placement.header.name(position),
        )
        placement.findings.append(Finding("credits_marked", Severity.INFO, "", message, placement.cell(position)))
        values = [-value if is_credit and isinstance(value, Decimal) else value for value, is_credit in pairs]
        return replace(amount, values=values)
    return amount


def _is_plain(header: str, marks: dict[Any, str]) -> bool:
    """A D and a C under any other header may be a warehouse's or a shift's, and are left to `sheets.doubts`."""
    is_of_sides = header in _MARK_HEADERS or header.startswith(_VAGUE_MARK_HEADERS) or _OF_SIDES.search(header)
    return bool(is_of_sides) or not header or any(len(mark) > 1 for mark in marks.values())


def _marks(cells: list[Any], header: str) -> dict[Any, str] | None:
    """Each cell's mark, if the column is one of marks. The vaguer its header, the plainer its cells must be."""
    distinct = set(cells)
    if header in _MARK_HEADERS:
        minus = "c" if header in _SIGN_HEADERS or "+" in distinct else ""
        return {cell: minus if text_of(cell) == "-" else compact(text_of(cell)) for cell in distinct}
    if len(distinct) > _MOST_SPELLINGS:
        return None
    marks = {cell: compact(text_of(cell)) for cell in distinct}
    used = set(marks.values())
    has_both = bool(used & _DEBIT_MARKS and used & _CREDIT_MARKS)
    # "Tipo de pago" and "Condición" say "Crédito" of a purchase on credit, or of a card.
    if not used <= _MARKS or any(word in header for word in _OF_PAYMENT):
        return None
    return marks if has_both or (header.startswith(_VAGUE_MARK_HEADERS) and "" in used) else None
