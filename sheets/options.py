"""What the user tells the reader when the file does not."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field, replace
from typing import Any, Self

from sheets.problems import Question


@dataclass(frozen=True)
class Options:
    decimal: str | None = None
    """The decimal mark: "point" or "comma"."""
    date_order: str | None = None
    """Day first, "dmy", or month first, "mdy"."""
    encoding: str | None = None
    sheet: str | None = None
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
    literal: bool = False
    """Read as release 0.1.0 did, to compute again what was filed with it."""

    def answer(self, question: Question, choice: str) -> Self:
        """These options with one more question settled."""
        if question.option == "columns":
            others = {header: key for header, key in self.columns.items() if key != question.column}
            return replace(self, columns={**others, choice: question.column})
        if question.option == "values":
            meanings = {**self.values.get(question.column, {}), question.written: choice}
            return replace(self, values={**self.values, question.column: meanings})
        return self.from_json({**self.to_json(), question.option: choice or None})

    def overridden_by(self, newer: "Options") -> Self:
        values = {
            key: {**self.values.get(key, {}), **newer.values.get(key, {})} for key in {*self.values, *newer.values}
        }
        return self.from_json(
            self.to_json() | newer.to_json() | {"columns": {**self.columns, **newer.columns}, "values": values}
        )

    def to_json(self) -> dict[str, Any]:
        return {name: value for name, value in asdict(self).items() if value}

    @classmethod
    def from_json(cls, stored: Mapping[str, Any]) -> Self:
        return cls(**stored)


NO_OPTIONS = Options()
