"""What a table holds: its columns, their kinds and their names."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from enum import Enum, auto

from figures.messages import LabelledEnum, Message


class Kind(Enum):
    """An empty cell, where one is allowed, reads as "" for TEXT and CODE and as None for the rest."""

    TEXT = auto()
    """`str`, trimmed."""
    CODE = auto()
    """An account code as `str`, even if stored as a number: `550,1` gives "550.1", and the number 553.0 "553"."""
    DECIMAL = auto()
    """`Decimal`, unrounded."""
    INTEGER = auto()
    DATE = auto()
    MONTH = auto()
    """The `date` of the month's first day."""
    TIME = auto()
    """`datetime.time`."""
    TIMESTAMP = auto()
    """`datetime`, naive unless the file gives an offset."""
    CHOICE = auto()
    """A member of `Column.choices`."""


@dataclass(frozen=True)
class Chart:
    """The codes that a column should hold. Any other is still read, and the user may map it to one of `accounts`."""

    knows: Callable[[str], bool]
    accounts: Mapping[str, Message]
    """Each code with the label under which it is offered."""


@dataclass(frozen=True)
class Column:
    """A header matches the key, the label in either language or an alias, whatever its case, accents and unit."""

    key: str
    kind: Kind
    label: Message
    aliases: tuple[str, ...] = ()
    """Best first: when a file has two candidates, the key or label wins, and then the earlier alias."""
    required: bool = True
    """The file must have the column, and fill every cell of it unless `blank`."""
    blank: bool = False
    choices: type[LabelledEnum] | None = None
    """A cell matches a member's code, its label in either language or one of `choice_aliases`."""
    choice_aliases: Mapping[str, LabelledEnum] = field(default_factory=dict, hash=False)
    debit_credit: bool = False
    """The amount may come as a debit and a credit column: it is then the debit less the credit."""
    summed: bool = False
    """Total rows are checked against this column's lines. `debit_credit` implies it."""
    units: Mapping[str, Decimal] = field(default_factory=dict, hash=False)
    """The units that a header may name, each with its factor: {"MW": 1, "kW": 0.001}. Any other is then refused."""
    chart: Chart | None = field(default=None, hash=False)
    year: int | None = None
    """The year of a MONTH that is given by its name or number alone."""

    @property
    def is_summed(self) -> bool:
        return self.summed or self.debit_credit

    @property
    def may_be_empty(self) -> bool:
        return self.blank or not self.required


@dataclass(frozen=True)
class Layout:
    name: Message
    columns: tuple[Column, ...]
    sheet_names: tuple[str, ...] = ()
    """Sheets to prefer, besides one called `name`. With none of them, any sheet that has the headers will do."""
    may_be_empty: bool = False
    """Whether headers with no line under them are a table."""
    apart_from: "Layout | None" = None
    """A wider table, whose sheets have this one's headers too. They are passed over while another sheet will do."""

    def column(self, key: str) -> Column:
        return {column.key: column for column in self.columns}[key]
