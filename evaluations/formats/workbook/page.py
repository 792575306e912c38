"""A sheet of named columns, whose formulas name columns instead of addresses.

In a formula, `{price}` is this row's cell, `{offers.price}` the matching row's cell on another sheet,
`{nodes.loss_factor:all}` a whole column, and `{granted:above}` this column from its header to the row above.
"""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from xlsxwriter.utility import xl_col_to_name

from figures.messages import Message
from sheets import Formula, Sheet

_REFERENCE = re.compile(r"\{(?:(\w+)\.)?(\w+)(?::(\w+))?\}")
HEADER_ROW = 1


@dataclass(frozen=True)
class Field:
    key: str
    header: Message | str
    value: Callable[[Any], Any]
    """The cell's value, given the row's subject. For a formula, it is what the formula must give."""
    formula: str | Callable[[Any], str] = ""
    places: int | None = None
    given: bool = False
    """An input, which the reader may change."""
    choices: Sequence[Message | str] = ()
    text: bool = False


@dataclass(frozen=True)
class Page:
    name: Message
    fields: Sequence[Field]
    subjects: Sequence[Any]
    """One for each row."""
    links: Callable[[Any], Mapping[str, int | range]] = lambda subject: {}
    """For a row's subject, the matching row or rows of other sheets, from zero."""

    @cached_property
    def letters(self) -> dict[str, str]:
        return {field.key: xl_col_to_name(index) for index, field in enumerate(self.fields)}

    @cached_property
    def prefix(self) -> str:
        return f"'{self.name}'!"

    def address(self, key: str, rows: int | range) -> str:
        letter = self.letters[key]
        if isinstance(rows, int):
            return f"${letter}${rows + HEADER_ROW + 1}"
        return f"${letter}${rows.start + HEADER_ROW + 1}:${letter}${max(rows.stop, rows.start + 1) + HEADER_ROW}"

    def sheet(self, pages: Mapping[str, "Page"], constants: Mapping[str, str]) -> Sheet:
        """Lay the page out. `constants` are names, such as a parameter's, that mean the same text in every row."""
        columns = dict(enumerate(self.fields))
        return Sheet(
            self.name,
            [field.header for field in self.fields],
            [self._row(index, subject, pages, constants) for index, subject in enumerate(self.subjects)],
            places={at: field.places for at, field in columns.items() if field.places is not None},
            choices={at: field.choices for at, field in columns.items() if field.choices},
            text_columns=[at for at, field in columns.items() if field.text],
        )

    def _row(self, index: int, subject: Any, pages: Mapping[str, "Page"], constants: Mapping[str, str]) -> list[Any]:
        links = self.links(subject)

        def resolve(found: re.Match[str]) -> str:
            name, key, span = found.groups()
            if name is None and key in constants:
                return constants[key]
            if name is None:
                letter, row = self.letters[key], index + HEADER_ROW + 1
                if span is None:
                    return f"{letter}{row}"
                if span == "above":
                    return f"{letter}${HEADER_ROW}:{letter}{row - 1}"
                return self.address(key, range(len(self.subjects)))
            page = pages[name]
            return page.prefix + page.address(key, range(len(page.subjects)) if span else links[name])

        cells = []
        for field in self.fields:
            value = field.value(subject)
            formula = field.formula if isinstance(field.formula, str) else field.formula(subject)
            stored = "" if value is None else str(value) if isinstance(value, Message) else value
            cells.append(Formula("=" + _REFERENCE.sub(resolve, formula), stored) if formula else value)
        return cells
