"""The variable operation and maintenance factor: eligible expenses ÷ MWh (MCV.4.2; MCV.5.2 in 2012)."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from functools import cached_property

from declarations.rules.accounts import Category, account_label
from declarations.rules.ledger import ZERO, Scope, Total, Treatment, amount_of
from declarations.rules.sharing import SharedTotal, share_figure
from declarations.rules.weekly import PER_MWH, STYLE
from figures.findings import Finding, Severity
from figures.messages import MONTHS, Message
from figures.trace import Figure

FACTOR_PLACES = 4
"""The decimals shown. The factor itself is never rounded."""


@dataclass(frozen=True)
class Exclusion:
    treatment: Treatment
    category: Category | None
    """Where the category is the cause."""
    lines: int
    amount: Decimal

    @property
    def label(self) -> Message:
        return (self.category or self.treatment).label

    @property
    def selection(self) -> dict[str, str]:
        return {"treatment": self.treatment.value} | ({"category": self.category.value} if self.category else {})


@dataclass(frozen=True)
class Calculation:
    """One unit's year."""

    scope: Scope
    totals: Sequence[Total]
    mwh: Decimal
    monthly_mwh: Mapping[int, Decimal] = field(default_factory=dict)

    @cached_property
    def counted(self) -> list[Total]:
        return [total for total in self.totals if self._treatment(total) is Treatment.COUNTED]

    @property
    def eligible(self) -> Decimal:
        return amount_of(self.counted)

    @property
    def excluded(self) -> Decimal:
        return amount_of(self.totals) - self.eligible

    @property
    def factor(self) -> Decimal | None:
        return self.eligible / self.mwh if self.mwh else None

    @property
    def by_account(self) -> dict[str, Decimal]:
        return {account: amount_of(totals) for account, totals in self._counted_by_account().items()}

    @property
    def by_month(self) -> dict[int, Decimal]:
        return {month: self.eligible_in(month) for month in range(1, 13)}

    @property
    def lines(self) -> int:
        return sum(total.lines for total in self.totals)

    def eligible_in(self, month: int, account: str | None = None) -> Decimal:
        return amount_of(one for one in self.counted if one.month == month and account in (None, one.account))

    @property
    def exclusions(self) -> list[Exclusion]:
        groups = self._excluded_by_cause()
        found = [Exclusion(*key, sum(one.lines for one in group), amount_of(group)) for key, group in groups.items()]
        return sorted(found, key=lambda exclusion: -exclusion.amount)

    def figure(self, selection: Mapping[str, str]) -> Figure:
        """Trace the factor. `selection` picks this unit's lines, and each input narrows it to its own."""
        months = tuple(Figure(MONTHS[month - 1], mwh, "MWh") for month, mwh in sorted(self.monthly_mwh.items()))
        generation = Figure(Message("Generation"), self.mwh, "MWh", formula=Message("Sum of the months"), inputs=months)
        formula, inputs = Message("Eligible expenses ÷ generation"), (self._eligible_figure(selection), generation)
        return Figure(
            Message("Recomputed factor"), self.factor, PER_MWH, FACTOR_PLACES, formula, self.scope.article, inputs
        )

    def of_month(self, month: int) -> "Calculation":
        monthly = {month: self.monthly_mwh[month]} if month in self.monthly_mwh else {}
        totals = [total for total in self.totals if total.month == month]
        return Calculation(self.scope, totals, sum(monthly.values(), Decimal(0)), monthly)

    def of_account(self, account: str) -> "Calculation":
        return replace(self, totals=[total for total in self.totals if total.account == account])

    def excluded_figure(self, selection: Mapping[str, str]) -> Figure:
        """Trace the excluded expenses, with the `exclusions` as inputs."""
        groups = self._excluded_by_cause()
        causes = tuple(
            self._trace(one.label, groups[one.treatment, one.category], {**selection, **one.selection})
            for one in self.exclusions
        )
        formula = Message("Every line that does not count")
        return Figure(
            Message("Excluded expenses"), self.excluded, STYLE.currency, 2, formula, self.scope.article, causes
        )

    def _eligible_figure(self, selection: Mapping[str, str]) -> Figure:
        counted = {**selection, "treatment": Treatment.COUNTED.value}
        accounts = tuple(
            self._trace(account_label(account), totals, {**counted, "account": account})
            for account, totals in self._counted_by_account().items()
        )
        formula = Message("Accounts {accounts}", accounts=" + ".join(self.scope.accounts))
        label = Message("Eligible expenses")
        return Figure(label, self.eligible, STYLE.currency, 2, formula, self.scope.article, accounts, lines=counted)

    def _trace(self, label: Message, totals: Sequence[Total], selection: Mapping[str, str]) -> Figure:
        own, pools = [], defaultdict(list)
        for total in totals:
            if isinstance(total, SharedTotal):
                pools[total.pool.name].append(total)
            else:
                own.append(total)
        if not pools:
            return self._sum(label, amount_of(own), own, selection)
        inputs = [self._sum(Message("The unit's own lines"), amount_of(own), own, {**selection, "shared": "false"})]
        for parts in pools.values():
            whole = sum((part.whole for part in parts), ZERO)
            lines = self._sum(Message("Shared lines"), whole, parts, {**selection, "shared": "true"})
            inputs.append(share_figure(parts, lines))
        formula = Message("The unit's own lines + its part of the shared costs")
        return Figure(label, amount_of(totals), STYLE.currency, 2, formula, self.scope.article, tuple(inputs))

    def _sum(self, label: Message, amount: Decimal, totals: Sequence[Total], selection: Mapping[str, str]) -> Figure:
        lines = sum(total.lines for total in totals)
        formula = Message("Sum of the ledger's lines ({count})", count=STYLE.number(lines, 0))
        return Figure(label, amount, STYLE.currency, 2, formula, self.scope.article, lines=selection)

    def findings(self, subject: str = "") -> Iterator[Finding]:
        if not self.mwh:
            if article := self.scope.edition.rules.has_special_cases.article:
                message = Message("With no generation there is no factor. See the special cases.")
            else:
                message = Message("With no generation there is no factor. Expected costs may be declared instead.")
            yield Finding("no_generation", Severity.ERROR, article or self.scope.article, message, subject=subject)
        if self.eligible < 0:
            message = Message("The credits exceed the expenses, so the eligible amount is negative.")
            yield Finding(
                "negative_expenses", Severity.ERROR, self.scope.article, message, None, subject, self.eligible
            )

    def _treatment(self, total: Total) -> Treatment:
        return self.scope.treat(total.year, total.account, total.category)

    def _excluded_by_cause(self) -> dict[tuple[Treatment, Category | None], list[Total]]:
        groups: dict[tuple[Treatment, Category | None], list[Total]] = defaultdict(list)
        for total in self.totals:
            if (treatment := self._treatment(total)) is not Treatment.COUNTED:
                groups[treatment, total.category if treatment is Treatment.CATEGORY_EXCLUDED else None].append(total)
        return groups

    def _counted_by_account(self) -> dict[str, list[Total]]:
        grouped = {account: [one for one in self.counted if one.account == account] for account in self.scope.accounts}
        return {account: totals for account, totals in grouped.items() if totals}
