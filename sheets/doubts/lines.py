"""A table's lines while the checks weigh them. A line is known by its place among them, from 0."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from functools import cached_property
from itertools import pairwise
from operator import itemgetter
from typing import Any, NamedTuple

from figures.findings import Finding, Severity
from figures.messages import Message
from figures.numbers import plain, round_half_up
from sheets.converting import Converted
from sheets.headers import CREDIT, DEBIT, NUMERIC
from sheets.layout import Kind, Layout
from sheets.options import Options
from sheets.placement import Placement
from sheets.problems import Doubt, Problem, Question
from sheets.rows.body import Aside, Body
from sheets.values.cells import has_no_value, shown, text_of, words_of
from sheets.values.numbers import figures_among

ZERO = Decimal(0)
COUNT, LEAVE_OUT = "count", "leave_out"
COUNT_OR_NOT = {COUNT: Message("Count these lines"), LEAVE_OUT: Message("Leave these lines out")}
MOST_VALUES = 40
"""A column with more different values than this names things rather than sorts them."""

_OUTCOMES = {COUNT: Message("They were counted."), LEAVE_OUT: Message("They were left out.")}
_SAMPLE = 500

Groups = dict[str, list[int]]


class Difference(NamedTuple):
    """A step from the sum of the file's figures to the sum of the lines that were read."""

    reason: Message
    lines: int
    amount: Decimal


class Cause(NamedTuple):
    """Something that the file says about some of its lines."""

    code: str
    message: Message
    places: Sequence[int]
    position: int
    name: str = ""
    """Under which it is answered, if not under its code."""
    cell: str = ""
    """Where it is said, if not in the first of its lines."""
    worth: Decimal | None = None
    """The money, if it is not that of the lines."""


class Lines:
    def __init__(
        self,
        placement: Placement,
        body: Body,
        layout: Layout,
        options: Options,
        converted: dict[str, Converted],
        net: dict[str, Converted],
    ) -> None:
        self.placement, self.body, self.layout, self.options = placement, body, layout, options
        self.header, self.grid, self.indexes = placement.header, placement.header.grid, body.lines
        self.converted, self.net = converted, net
        self.first_net = dict(net)
        self.left_out: dict[int, Aside] = {}
        self.differences: list[Difference] = []
        self.units: dict[str, list[str]] = {}
        self.factors: dict[str, list[Decimal]] = {}
        """For a column whose units were converted, what each line was multiplied by."""
        self.asked: set[str] = set()
        self._groups: dict[int, Groups] = {}
        self._cells: dict[int, list[Any]] = {}
        self._numbers: dict[int, list[Decimal | None]] = {}

    @property
    def columns(self) -> dict[str, Converted]:
        return {key: one for key, one in (self.converted | self.net).items() if ":" not in key}

    @property
    def measure(self) -> Converted | None:
        """The column by which lines are weighed: the amount, the energy, the quantity."""
        quantity = self.layout.stock_card.quantity if self.layout.stock_card else None
        return next((one for key, one in self.columns.items() if one.column.is_summed or key == quantity), None)

    @property
    def amount(self) -> Converted | None:
        return next(iter(self.net.values()), None)

    def of_kind(self, kind: Kind) -> Converted | None:
        return next((one for one in self.columns.values() if one.column.kind is kind and one.column.required), None)

    @cached_property
    def figures(self) -> list[Decimal]:
        """Each line's measure, with zero for a cell that cannot be read."""
        values: list[Any] = self.measure.values if self.measure else [None] * len(self.indexes)
        is_clean = set(map(type, values)) == {Decimal}
        return values if is_clean else [value if type(value) is Decimal else ZERO for value in values]

    @property
    def counted(self) -> Sequence[int]:
        places = range(len(self.indexes))
        return self.among_counted(places) if self.left_out else places

    def among_counted(self, places: Sequence[int]) -> list[int]:
        return [place for place in places if place not in self.left_out]

    def cells(self, position: int) -> list[Any]:
        if position not in self._cells:
            self._cells[position] = list(map(itemgetter(position), map(self.grid.rows.__getitem__, self.indexes)))
        return self._cells[position]

    def numbers(self, position: int) -> list[Decimal | None]:
        if position not in self._numbers:
            self._numbers[position] = figures_among(self.cells(position), self.options.decimal)
        return self._numbers[position]

    def groups(self, position: int) -> Groups:
        """Give the lines under each value of a column that has few. Empty cells are in none."""
        if position not in self._groups:
            self._groups[position] = self._grouped(position)
        return self._groups[position]

    def _grouped(self, position: int) -> Groups:
        sample = {self.grid.rows[index][position] for index in self.indexes[:_SAMPLE]}
        if len(sample) > MOST_VALUES or len(distinct := set(self.cells(position))) > MOST_VALUES:
            return {}
        texts = {cell: "" if has_no_value(cell) else " ".join(text_of(cell).split()) for cell in distinct}
        groups: Groups = defaultdict(list)
        for place, cell in enumerate(self.cells(position) if any(texts.values()) else ()):
            groups[texts[cell]].append(place)
        return {text: places for text, places in groups.items() if text}

    def spare(self) -> Iterator[tuple[int, set[str]]]:
        """Yield each column that nothing has used yet, with its header's words."""
        for position in self.placement.spare:
            if position not in self.placement.uses:
                yield position, words_of(self.header.texts[position])

    def titles(self) -> Iterator[tuple[str, str]]:
        """Yield each text that stands above the headers or among the lines, with its cell."""
        notes = [index for index, aside in self.body.asides.items() if aside in (Aside.NOTE, Aside.HEADING)]
        seen = set()
        for index in (*range(self.header.first_row), *notes):
            row = self.grid.rows[index]
            filled = [at for at, cell in enumerate(row) if type(cell) is str and cell.strip()]
            # "Moneda:" and "Euro" may stand in two cells.
            pairs = [(f"{row[at]} {row[then]}", at) for at, then in pairwise(filled) if len(row[at].split()) < 4]
            for text, position in (*pairs, *((text_of(row[at]), at) for at in filled)):
                if text not in seen:
                    seen.add(text)
                    yield text, self.grid.cell(index, position)

    def remarks(self, position: int) -> Groups:
        """Give the lines under each word that a number format prints in a column."""
        groups: Groups = defaultdict(list)
        if remarks := self.grid.remarks:
            for place, index in enumerate(self.indexes):
                if remark := remarks.get((index, position)):
                    groups[remark].append(place)
        return groups

    def cell(self, place: int, position: int) -> str:
        return self.grid.cell(self.indexes[place], position)

    def total(self, places: Sequence[int]) -> Decimal:
        return sum(map(self.figures.__getitem__, places), ZERO)

    def under_own_codes(self, account: Converted) -> Groups:
        """Give the counted lines under each of the sender's own codes."""
        of_cell = {cell: own.code for own in account.own_codes for cell in own.cells}
        groups: Groups = {own.code: [] for own in account.own_codes}
        for place in self.counted if of_cell else ():
            if account.cells[place] in of_cell:
                groups[of_cell[account.cells[place]]].append(place)
        return groups

    def stated(self, index: int) -> Decimal:
        """Give the figure of a total's or a balance's row: the debit less the credit, if it has sides."""
        key = self.measure.column.key if self.measure else ""
        signs = {key + DEBIT: 1, key + CREDIT: -1} if key + DEBIT in self.converted else {key: 1}
        columns = ((self.converted[name], sign) for name, sign in signs.items() if name in self.converted)
        return sum((sign * figure for one, sign in columns for figure in one.totals.get(index, [])[:1]), ZERO)

    def _money(self, places: Sequence[int]) -> Decimal | None:
        """What the lines are worth. Stock is taken at its own price, or at the last one before it."""
        if self.amount:
            return round_half_up(self.total(places))
        card = self.layout.stock_card
        if card is None or card.price not in self.columns or card.quantity not in self.columns:
            return None
        prices, last = [], ZERO
        for place, price in enumerate(self.columns[card.price].values):
            is_its_stock = type(price) is Decimal and place not in self.left_out
            last = price * self._size(card.quantity, card.price, place) if is_its_stock else last
            prices.append(last)
        return round_half_up(sum((self.figures[place] * prices[place] for place in places), ZERO))

    def _size(self, key: str, per: str, place: int) -> Decimal:
        sizes = [self.layout.column(one).units.get(self.units[one][place]) for one in (key, per) if one in self.units]
        return sizes[0] / sizes[1] if len(sizes) == 2 and sizes[0] and sizes[1] else Decimal(1)

    def _valued(self, cause: Cause) -> Cause:
        return cause._replace(worth=self._money(cause.places)) if cause.worth is None else cause

    def _extent(self, cause: Cause) -> Message:
        places = cause.places
        count, money, measure = len(places), cause.worth, self.measure
        if self.amount:
            return Message("Lines: {count}, for {money}.", count=count, money=f"{money:,f}")
        if measure is None:
            return Message("Lines: {count}.", count=count)
        weight = Message("{column}: {total}", column=measure.column.label, total=plain(self.total(places)))
        if money is None:
            return Message("Lines: {count}. {weight}.", count=count, weight=weight)
        return Message(
            "Lines: {count}. {weight}, worth about {money}.", count=count, weight=weight, money=f"{money:,f}"
        )

    def _said(self, cause: Cause) -> Message:
        return Message("{cause} {extent}", cause=cause.message, extent=self._extent(cause))

    def _where(self, cause: Cause) -> str:
        return cause.cell or self.cell(cause.places[0], cause.position)

    def question(self, cause: Cause, choices: Mapping[str, Message]) -> Question:
        self.asked.add(cause.name or cause.code)
        return Question("answers", tuple(choices.items()), cause.name or cause.code)

    def ask(
        self,
        cause: Cause,
        choices: Mapping[str, Message],
        default: str,
        outcomes: Mapping[str, Message],
        is_sure: bool = False,
    ) -> str:
        """Take the sender's answer or else the default, and say which. Going against the default is a warning."""
        cause, question = self._valued(cause), self.question(cause, choices)
        answer = self.options.answer_to(question)
        taken, cell = answer or default, self._where(cause)
        said = self._said(cause)
        is_open = not answer and not is_sure
        self.placement.doubts.append(Doubt(Problem(said, cell, question), taken, is_open))
        outcome = outcomes[taken.partition(":")[0] if taken not in outcomes else taken]
        if answer:
            outcome = Message("{outcome} The sender chose so.", outcome=outcome)
        # Leaving credits out raises the expense, so the sender's word does not settle it.
        gains = taken == LEAVE_OUT and not is_sure and (cause.worth or 0) < 0
        severity = Severity.WARNING if is_open or gains or taken != default else Severity.INFO
        message = Message("{cause} {extent}", cause=said, extent=outcome)
        self.placement.findings.append(Finding(cause.code, severity, "", message, cell, amount=cause.worth))
        return taken

    def insist(self, cause: Cause, choices: Mapping[str, Message], outcomes: Mapping[str, Message]) -> str:
        """Ask what has no safe default. The file is refused until the sender answers."""
        question = self.question(cause, choices)
        if self.options.answer_to(question):
            return self.ask(cause, choices, "", outcomes)
        said = self._said(self._valued(cause))
        if given := self.options.answers.get(question.column):
            said = Message("{cause} “{answer}” is not one of the answers.", cause=said, answer=shown(given))
        self.placement.problems.append(Problem(said, self._where(cause), question))
        return ""

    def weigh(self, cause: Cause, default: str, is_sure: bool = False, aside: Aside = Aside.LEFT_OUT) -> None:
        """Count some lines or leave them out."""
        if places := self.among_counted(cause.places):
            cause = cause._replace(places=places)
            if self.ask(cause, COUNT_OR_NOT, default, _OUTCOMES, is_sure) == LEAVE_OUT:
                self.leave_out(places, cause.message, aside)

    def tell(self, cause: Cause, severity: Severity = Severity.WARNING) -> None:
        cause = self._valued(cause)
        message, cell = self._said(cause), self._where(cause)
        self.placement.findings.append(Finding(cause.code, severity, "", message, cell, amount=cause.worth))

    def leave_out(self, places: Sequence[int], reason: Message, aside: Aside = Aside.LEFT_OUT) -> None:
        self.differences.append(Difference(reason, len(places), -self.total(places)))
        self.left_out |= dict.fromkeys(places, aside)

    def change(self, key: str, values: Mapping[int, Any], reason: Message) -> None:
        """Give some lines of a column other values."""
        columns = self.net if key in self.net else self.converted
        is_measure, before = columns[key] is self.measure, self.total(list(values))
        columns[key] = replace(columns[key], values=list(columns[key].values))
        for place, value in values.items():
            columns[key].values[place] = value
        if is_measure and values:
            del self.figures
            self.differences.append(Difference(reason, len(values), self.total(list(values)) - before))

    def multiply(self, key: str, places: Sequence[int], factor: Decimal | int, reason: Message) -> None:
        values = self.columns[key].values
        self.change(key, {at: values[at] * factor for at in places if type(values[at]) is Decimal}, reason)

    def numeric(self) -> list[Converted]:
        return [one for one in self.columns.values() if one.column.kind in NUMERIC]

    def texts(self) -> list[Converted]:
        return [one for one in self.columns.values() if one.column.kind is Kind.TEXT]
