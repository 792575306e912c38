"""Where each of a table's columns stands, by its header and, where that is not enough, by its cells."""

import re
from collections import Counter
from dataclasses import dataclass, field
from itertools import islice

from figures.findings import Finding, Severity
from figures.messages import Message
from sheets.grid import Grid
from sheets.headers import CREDIT, DEBIT, SIDE_NAMES, Header
from sheets.layout import Column, Kind, Layout
from sheets.problems import Doubt, Problem, Question
from sheets.values.cells import text_of, words_of
from sheets.values.units import BALANCE_WORDS, CURRENCY, PRICE_WORDS
from sheets.values.words import choice_name, choice_names

_STARTS_WITH_FIGURE = re.compile(r"\W*(?:B/|USD?)?\W*[0.,]*[1-9]")
_SAMPLE = 1_000
_FEWEST_TELLING_CHOICES = 4
"""Any column may hold a yes or a no; only a longer list of choices gives a column away."""


@dataclass
class Placement:
    header: Header
    positions: dict[str, int] = field(default_factory=dict)
    problems: list[Problem] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)
    doubts: list[Doubt] = field(default_factory=list)
    other_sheets: list[Grid] = field(default_factory=list)
    accounts: list[int] = field(default_factory=list)
    """The positions of the codes that a line needs."""
    uses: dict[int, Message] = field(default_factory=dict)
    """What was made of a column that is not one of the table's."""

    @property
    def unread(self) -> list[int]:
        used = {*self.positions.values(), *self.header.consumed}
        return [position for position, text in enumerate(self.header.texts) if text and position not in used]

    @property
    def spare(self) -> list[int]:
        """Unread columns, with a header or without, that the user has not ruled out."""
        taken = {*self.positions.values(), *self.header.declined, *self.header.consumed}
        return sorted(set(range(len(self.header.texts))) - taken)

    def cells(self, position: int) -> list[object]:
        return [row[position] for row in self.header.grid.rows[self.header.last_row + 1 :]]

    def cell(self, position: int) -> str:
        return self.header.grid.cell(self.header.first_row, position)

    def ask_for(self, key: str, positions: list[int]) -> Question | None:
        names = [self.header.name(position) for position in positions]
        return Question("columns", tuple((name, Message.verbatim(name)) for name in names), key) if names else None


def place_columns(placement: Placement, layout: Layout) -> None:
    for key, positions in placement.header.candidates.items():
        _place(placement, key, positions, layout)
    for column in layout.columns:
        if not placement.header.has_sides(column):
            _refuse_lone_side(placement, column)
            placement.positions.pop(column.key + DEBIT, None)
            placement.positions.pop(column.key + CREDIT, None)
        if not placement.header.has(column) and not column.required:
            _recognise_by_values(placement, column)
    codes = [column.key for column in layout.columns if column.kind is Kind.CODE and column.required]
    placement.accounts = [placement.positions[key] for key in codes if key in placement.positions]
    for column in placement.header.missing(layout):
        message = Message("The column “{column}” ({key}) is missing.", column=column.label, key=column.key)
        unnamed = [at for at in placement.spare if any(cell != "" for cell in placement.cells(at)[:_SAMPLE])]
        question = placement.ask_for(column.key, sorted({*placement.unread, *unnamed}))
        placement.problems.append(Problem(message, placement.cell(0), question))


def settle_sides(header: Header, layout: Layout) -> None:
    """Choose between an amount and its two sides, where the headers offer parts of both."""
    for column in layout.columns:
        _take_as_debits(header, column)
        if column.key in header.candidates and header.has_sides(column) and not _has_dates(layout):
            _drop_balance_or_sides(header, column.key)


def _has_dates(layout: Layout) -> bool:
    return any(column.kind is Kind.DATE for column in layout.columns)


def _drop_balance_or_sides(header: Header, key: str) -> None:
    """A trial balance's closing figure includes its opening one. The period's movements are what a ledger lists."""
    if words_of(header.texts[header.candidates[key][0]]) & BALANCE_WORDS:
        for name in (key + DEBIT, key + CREDIT) if key in header.by_user else (key,):
            del header.candidates[name]


def _take_as_debits(header: Header, column: Column) -> None:
    """Whoever gives the debits as the amount, or names the credits beside it, does not mean to lose the credits."""
    key, found = column.key, header.candidates
    if key in found and key + CREDIT in found and key + DEBIT not in found:
        text = header.texts[found[key][0]]
        names_debits = words_of(text).intersection((*SIDE_NAMES[DEBIT], "deudor")) or text.lower().startswith("debit")
        if names_debits or key + CREDIT in header.by_user:
            found[key + DEBIT] = found.pop(key)


def _place(placement: Placement, key: str, positions: list[int], layout: Layout) -> None:
    column = layout.column(key.partition(":")[0])
    first, *others = positions = _likeliest(placement, key, positions, column)
    placement.positions[key] = first
    if any(placement.cells(other) != placement.cells(first) for other in others):
        message = Message(
            "More than one column could be “{column}”: {names}.",
            column=column.label,
            names=[placement.header.name(position) for position in positions],
        )
        placement.problems.append(Problem(message, placement.cell(others[0]), placement.ask_for(key, positions)))


def _likeliest(placement: Placement, key: str, positions: list[int], column: Column) -> list[int]:
    """The cells can show that the best-named column is not the one, or that a lesser name is as good."""
    runners_up = placement.header.runners_up.get(key, [])
    if column.kind is Kind.CODE and (len(positions) > 1 or runners_up):
        # "Cuenta" may hold the accounts' names, beside "Código".
        counts = {at: _figures_in(placement.cells(at)) for at in (*positions, *runners_up)}
        with_codes = [at for at, count in counts.items() if 2 * count > max(counts.values())]
        return [at for at in positions if at in with_codes] or with_codes[:1] or positions
    if column.debit_credit and key in placement.header.by_alias:
        # Neither "Valor" nor "Importe" is the more likely to be the money.
        positions = [*positions, *(at for at in runners_up if _figures_in(placement.cells(at)))]
    return [_under_merged_header(placement, position) for position in positions]


def _figures_in(cells: list[object]) -> int:
    return sum(1 for cell in islice(filter(None, cells), _SAMPLE) if _STARTS_WITH_FIGURE.match(text_of(cell)))


def _under_merged_header(placement: Placement, position: int) -> int:
    """A header merged across columns may have its values in any one of them."""
    header = placement.header
    for (top, left), (bottom, right) in header.grid.merges:
        if left == position < right and top <= header.last_row <= bottom:
            span = range(left, min(right + 1, len(header.texts)))
            filled = [at for at in span if any(map(_says_something, placement.cells(at)[:_SAMPLE]))]
            if len(filled) == 1:
                header.texts[left], header.texts[filled[0]] = "", header.texts[left]
                header.units[filled[0]] = header.units.get(left, "")
                return filled[0]
            break
    return position


def _says_something(cell: object) -> bool:
    return bool(CURRENCY.sub("", text_of(cell)).strip())


def _refuse_lone_side(placement: Placement, column: Column) -> None:
    """Beside an amount, a column of credits with no column of debits may or may not be part of it."""
    position = placement.positions.get(column.key + CREDIT)
    if position is not None and column.key in placement.positions and _figures_in(placement.cells(position)):
        amount = placement.header.name(placement.positions[column.key])
        message = Message(
            "There is a column of credits, “{credits}”, but none of debits. Is “{amount}” the debits? "
            "If it is already net, leave the credits unread.",
            credits=placement.header.name(position),
            amount=amount,
        )
        question = placement.ask_for(column.key + DEBIT, [placement.positions[column.key], *placement.unread])
        placement.problems.append(Problem(message, placement.cell(position), question))


def _recognise_by_values(placement: Placement, column: Column) -> None:
    """An optional column of choices under an unknown header would otherwise be lost in silence."""
    if len(column.choices or ()) < _FEWEST_TELLING_CHOICES:
        return
    names = choice_names(column)
    for position in placement.spare:
        if words_of(placement.header.texts[position]) & PRICE_WORDS:
            continue
        counts = Counter(cell for cell in placement.cells(position) if cell != "")
        known = sum(count for cell, count in counts.most_common(50) if choice_name(text_of(cell)) in names)
        if known and known * 2 >= counts.total():
            placement.positions[column.key] = position
            message = Message(
                "The column “{header}” was read as “{column}” because of its values.",
                header=placement.header.name(position),
                column=column.label,
            )
            placement.findings.append(
                Finding("column_recognised", Severity.INFO, "", message, placement.cell(position))
            )
            return
