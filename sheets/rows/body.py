"""The rows under a table's headers, by what each is."""

from dataclasses import dataclass, field

from figures.messages import LabelledEnum, Message
from sheets.problems import Problem, Question
from sheets.rows.labels import Label

DOUBTFUL_ROWS = Question(
    "doubtful_rows",
    (
        ("totals", Message("they are totals or balances, and are not added")),
        ("lines", Message("they are lines, and are added")),
    ),
)


class Aside(LabelledEnum):
    """Why a row is not a line."""

    TOTAL = "total", Message("Total or subtotal")
    BALANCE = "balance", Message("Balance of an account")
    HEADER = "header", Message("Repeated headers")
    NOTE = "note", Message("Text without figures")
    WORKINGS = "workings", Message("Below the last total, with no date")
    HEADING = "heading", Message("Heading of a group of lines")
    LEFT_OUT = "left_out", Message("Left out, for a reason given above")


@dataclass(frozen=True)
class TotalRow:
    index: int
    label: Label | None
    is_certain: bool
    """Otherwise it may be a line with cells missing, and is a total only if the lines add up to it."""
    heads: bool = False
    """It stands over its lines."""


@dataclass(frozen=True)
class Lookalike:
    """A row that has all that a line needs, and the label of a total or a balance."""

    index: int
    label: Label
    has_own_text: bool
    """Such as a document's number, which a total would not have."""


@dataclass
class Body:
    """Rows are known by their index in the grid."""

    lines: list[int] = field(default_factory=list)
    totals: list[TotalRow] = field(default_factory=list)
    asides: dict[int, Aside] = field(default_factory=dict)
    lookalikes: list[Lookalike] = field(default_factory=list)
    """They are among the lines until their figures show otherwise."""
    problems: list[Problem] = field(default_factory=list)

    def set_aside(self, rows: list[Lookalike]) -> None:
        reasons = {row.index: Aside.BALANCE if row.label.is_balance else Aside.TOTAL for row in rows}
        totals = [TotalRow(row.index, row.label, is_certain=True) for row in rows]
        self.lines = [index for index in self.lines if index not in reasons]
        self.asides = dict(sorted((self.asides | reasons).items()))
        self.totals = sorted([*self.totals, *totals], key=lambda total: total.index)
