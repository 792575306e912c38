"""What the user tells the reader when the file does not."""

import re
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field, replace
from typing import Any, Self

from figures.text import fold
from sheets.problems import Question

ALL_SHEETS = "*"
"""No sheet can have this name."""
RATE = "rate"
"""The choice that is answered with a number after it: "rate:1.085"."""
ONLY = "only:"
"""Begins the name of a doubt about which fuel, unit or company to read."""

_AT_A_RATE = re.compile(rf"{RATE}:(?=.*[1-9])\d{{1,9}}(\.\d{{1,12}})?")


def is_a_rate(choice: str) -> bool:
    return _AT_A_RATE.fullmatch(choice) is not None


@dataclass(frozen=True)
class Options:
    decimal: str | None = None
    """The decimal mark: "point" or "comma"."""
    date_order: str | None = None
    """Day first, "dmy", or month first, "mdy"."""
    encoding: str | None = None
    sheet: str | None = None
    """A sheet's name, or `ALL_SHEETS`."""
    columns: Mapping[str, str] = field(default_factory=dict)
    """A header as written, to the key of the column that it holds, or to "" to leave it unread."""
    values: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    """For each column's key: a value as written, to the value that it means."""
    negative_credits: str | None = None
    """Whether a credit column in which every figure is negative should "reduce" or "increase" the amount."""
    doubtful_rows: str | None = None
    """Whether rows that could be either are "totals" or "lines"."""
    empty_cells: str | None = None
    """With "repeat", an empty date or account is the one above it."""
    answers: Mapping[str, str] = field(default_factory=dict)
    """What to do about each doubt, by its name: {"hidden_rows": "leave_out", "Estado:Borrador": "count"}."""
    literal: bool = False
    """Read as release 0.1.0 did, to compute again what was filed with it."""

    def answer(self, question: Question, choice: str) -> Self:
        """These options with one more question settled."""
        if question.option == "columns":
            others = {header: key for header, key in self.columns.items() if key != question.column}
            return replace(self, columns={**others, choice: question.column})
        if question.option == "answers":
            others = {name: given for name, given in self.answers.items() if name != question.column}
            return replace(self, answers=others | ({question.column: choice} if choice else {}))
        if question.option == "values":
            meanings = {**self.values.get(question.column, {}), question.written: choice}
            return replace(self, values={**self.values, question.column: meanings})
        return self.from_json({**self.to_json(), question.option: choice or None})

    def overridden_by(self, newer: "Options") -> Self:
        values = {
            key: {**self.values.get(key, {}), **newer.values.get(key, {})} for key in {*self.values, *newer.values}
        }
        merged = {"columns": {**self.columns, **newer.columns}, "answers": {**self.answers, **newer.answers}}
        return self.from_json(self.to_json() | newer.to_json() | merged | {"values": values})

    def answer_to(self, question: Question) -> str:
        """The choice among `answers` for a doubt, however its name is spelt. Empty if there is none."""
        given = {fold(name) or name: choice for name, choice in self.answers.items()}
        choice = self.answers.get(question.column) or given.get(fold(question.column), "")
        is_offered = (RATE if is_a_rate(choice) else "" if choice == RATE else choice) in dict(question.choices)
        return choice if is_offered else ""

    def of_layout(self) -> "Options":
        """Keep what holds for the next file with the same headers. A rate, or a choice among fuels, does not."""
        answers = {
            name: choice for name, choice in self.answers.items() if not name.startswith(ONLY) and not is_a_rate(choice)
        }
        return Options(
            sheet=self.sheet if self.sheet == ALL_SHEETS else None,
            negative_credits=self.negative_credits,
            doubtful_rows=self.doubtful_rows,
            empty_cells=self.empty_cells,
            answers=answers,
        )

    def to_json(self) -> dict[str, Any]:
        return {name: value for name, value in asdict(self).items() if value}

    @classmethod
    def from_json(cls, stored: Mapping[str, Any]) -> Self:
        return cls(**stored)


NO_OPTIONS = Options()
