"""A table that has been read: typed values that remember their cells."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from figures.findings import Finding
from figures.messages import Message
from sheets.parts import Part, cell_in
from sheets.problems import Problem


class Row:
    __slots__ = ("_columns", "_index", "number")

    def __init__(self, columns: Mapping[str, Sequence[Any]], index: int, number: int) -> None:
        self._columns = columns
        self._index = index
        self.number = number
        """As a spreadsheet shows it."""

    def __getitem__(self, key: str) -> Any:
        return self._columns[key][self._index]


@dataclass(frozen=True)
class Table:
    """The lines alone: titles, blank rows, repeated headers and totals are left out."""

    source_name: str
    sheet: str
    columns: Mapping[str, Sequence[Any]]
    """Every column of the layout, by key. One that the file lacks is all empty."""
    numbers: Sequence[int]
    """Each line's row number. Those of `later_parts` go on counting, so only `cell` can name a line to a person."""
    positions: Mapping[str, int]
    """Where each column that the file has stands, counting from 0."""
    headers: Mapping[str, str]
    """The header of each column that the file has, as written, unit and all."""
    reading: Mapping[str, Any]
    """How the file was read, fit for JSON."""
    findings: tuple[Finding, ...] = ()
    """Warnings, such as a total that differs from its lines. Show them beside your own findings."""
    written: Mapping[str, Sequence[Any]] = field(default_factory=dict)
    """The cells of each column that the file has, before conversion."""
    units: Mapping[str, Sequence[str]] = field(default_factory=dict)
    """For each column that `keeps_unit`, the unit that the file gives for each line, or ""."""
    later_parts: Sequence[Part] = ()
    answers: tuple[Finding, ...] = ()
    """What the sender told the reader, for whoever reviews the figures."""

    @cached_property
    def parts(self) -> list[Part]:
        """All that is needed to name any line's cell."""
        return [Part(0, self.sheet, dict(self.positions)), *self.later_parts]

    def __len__(self) -> int:
        return len(self.numbers)

    @cached_property
    def rows(self) -> list[Row]:
        return [Row(self.columns, index, number) for index, number in enumerate(self.numbers)]

    def records(self, *keys: str) -> Iterator[tuple[Any, ...]]:
        """Yield `(row number, value, value, ...)` for each line: much quicker than `rows` on a long table."""
        return zip(self.numbers, *(self.columns[key] for key in keys), strict=True)

    def has(self, key: str) -> bool:
        return key in self.positions

    def cell(self, row: Row | int, key: str) -> str:
        """Name a row's or a row number's cell, as `H5` or `Mayor!H5`. Column A stands in for an absent column."""
        return cell_in(self.parts, row if isinstance(row, int) else row.number, key)

    def problem(self, row: Row | int, key: str, message: Message) -> Problem:
        """Place a problem that a format's own check found. Collect these, and give them to `refuse`."""
        return Problem(message, self.cell(row, key))
