"""What a table holds: its columns, their kinds and their names."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from enum import Enum, auto

from figures.messages import LabelledEnum, Message

NO_ACCOUNT = "none"
"""Among a chart's `accounts`, the one for a code that stands for none of them."""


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
    is_usual: Callable[[str], bool] | None = None
    """Whether a known code is of the sort that the table lists. It tells the account among a code's segments."""

    def lists(self, code: str) -> bool:
        return (self.is_usual or self.knows)(code)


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
    """The year of a month that is given by its name or number alone."""
    by_period: bool = False
    """A DATE for which a whole column of months will do. Each is read as its first day."""
    in_dollars: bool = False
    """The figures are money in dollars or balboas, or a price in them. `debit_credit` implies it."""
    keeps_unit: bool = False
    """Its `units` are not converted, but given in `Table.units` for the format to weigh against each other."""
    more_aliases: tuple[str, ...] = ()
    """After `aliases`, and not under `Options.literal`."""
    value_labels: Mapping[str, Message] = field(default_factory=dict, hash=False)
    """For a TEXT or CODE, the values that are the format's own words, as a person should read them."""
    names_a_line: bool = False
    """A TEXT such as a document's number, which a row that adds up others would not have."""
    describes: bool = False
    """A TEXT that says what a line is."""

    @property
    def is_money(self) -> bool:
        return self.in_dollars or self.debit_credit

    @property
    def is_summed(self) -> bool:
        return self.summed or self.debit_credit

    @property
    def may_be_empty(self) -> bool:
        return self.blank or not self.required


@dataclass(frozen=True)
class Subject:
    """What a table is about, such as a fuel, which a column that is not read may show to vary among the lines."""

    label: Message
    headers: tuple[str, ...]
    """Words that such a column's header may have. With no words and no names, any column that parts the lines."""
    names: tuple[str, ...] = ()
    """Names that give such a column away under any header, each with its spellings: "bunker|hfo". The first wins."""
    is_single: bool = True
    """The lines of only one are read. Otherwise all are, with a warning."""
    expected: str = ""
    """The name of the one that the file was sent for."""
    unless: str = ""
    """The key of a column that, if the file has it, tells the lines apart well enough."""


@dataclass(frozen=True)
class StockCard:
    """How a kind of movement and a quantity follow from columns of what came in and what went out."""

    kind: str
    quantity: str
    price: str
    opening: LabelledEnum
    inward: LabelledEnum
    outward: LabelledEnum
    other_outward: Mapping[str, LabelledEnum] = field(default_factory=dict, hash=False)
    """By a word in the line, or in its column's header."""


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
    subjects: tuple[Subject, ...] = ()
    stock_card: StockCard | None = None
    is_register: bool = False
    """It lists things and adds nothing up, so a row that lacks a value is a faulty line, and no total or note."""

    def column(self, key: str) -> Column:
        return {column.key: column for column in self.columns}[key]
