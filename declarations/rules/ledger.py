"""A ledger's lines, what the methodology does with each, and their totals."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import cached_property
from typing import NamedTuple

from declarations.rules.accounts import NOT_OM, Category
from figures.editions import Edition
from figures.editions.rulebook import Provision
from figures.messages import LabelledEnum, Message
from figures.technology import Technology

ZERO = Decimal("0.00")


class Line(NamedTuple):
    """A tuple because a ledger may have half a million."""

    row: int
    day: date
    code: str
    """The account as the file gives it."""
    account: str
    """Its parent in the uniform system, "" if it has none, or `NOT_OM`."""
    amount: Decimal
    category: Category = Category.VARIABLE
    unit: str = ""
    description: str = ""
    document: str = ""
    supplier: str = ""


class Treatment(LabelledEnum):
    COUNTED = "counted", Message("Counted")
    CATEGORY_EXCLUDED = "category_excluded", Message("Excluded by its category")
    ACCOUNT_NOT_ELIGIBLE = "account_not_eligible", Message("Account that does not count")
    ACCOUNT_UNKNOWN = "account_unknown", Message("Outside the uniform system")
    NOT_OM = "not_om_expense", Message("Not an O&M expense")
    OUTSIDE_YEAR = "outside_year", Message("Dated outside the year")


@dataclass(frozen=True)
class Scope:
    """What decides whether a line counts."""

    year: int
    technology: Technology
    edition: Edition

    @cached_property
    def accounts(self) -> tuple[str, ...]:
        return self._eligible.value

    @cached_property
    def categories(self) -> frozenset[Category]:
        return frozenset(map(Category, self.edition.rules.counted_categories.value))

    @property
    def article(self) -> str:
        return self._eligible.article

    @property
    def _eligible(self) -> Provision[tuple[str, ...]]:
        rules = self.edition.rules
        return rules.boiler_accounts if self.technology.has_boiler else rules.combustion_accounts

    def treat(self, year: int, account: str, category: Category) -> Treatment:
        if year != self.year:
            return Treatment.OUTSIDE_YEAR
        if account == NOT_OM:
            return Treatment.NOT_OM
        if account not in self.accounts:
            return Treatment.ACCOUNT_NOT_ELIGIBLE if account else Treatment.ACCOUNT_UNKNOWN
        return Treatment.COUNTED if category in self.categories else Treatment.CATEGORY_EXCLUDED

    def counts(self, line: Line) -> bool:
        return line.account in self.accounts and line.category in self.categories and line.day.year == self.year


@dataclass(frozen=True)
class Total:
    """The lines that share a month, an account and a category. Every figure of a report is a sum of these."""

    year: int
    month: int
    account: str
    category: Category
    lines: int
    amount: Decimal


def totals_of(lines: Iterable[Line]) -> list[Total]:
    amounts: dict[tuple[int, int, str, Category], list[Decimal]] = defaultdict(list)
    for line in lines:
        amounts[line.day.year, line.day.month, line.account, line.category].append(line.amount)
    return [Total(*key, len(found), sum(found, ZERO)) for key, found in sorted(amounts.items())]


def reclassified(totals: Iterable[Total], changes: Iterable[tuple[Line, Line]]) -> list[Total]:
    """Return the totals with each line taken out as it was filed and put back as it now stands."""
    moved = [
        Total(line.day.year, line.day.month, line.account, line.category, sign, sign * line.amount)
        for change in changes
        for sign, line in zip((-1, 1), change, strict=True)
    ]
    merged: dict[tuple[int, int, str, Category], list[Total]] = defaultdict(list)
    for total in (*totals, *moved):
        merged[total.year, total.month, total.account, total.category].append(total)
    summed = (Total(*key, sum(part.lines for part in parts), amount_of(parts)) for key, parts in sorted(merged.items()))
    return [total for total in summed if total.lines]


def amount_of(totals: Iterable[Total]) -> Decimal:
    return sum((total.amount for total in totals), ZERO)
