"""A version's findings ranked by money, each with its effect."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property

from django.db.models import Case as Switch
from django.db.models import F, QuerySet, When
from django.db.models.functions import Abs

from audits.models import Investigation
from audits.rules.checks.kinds import KINDS, ON_ONE_LINE
from audits.rules.effect import Effect, FullLoadCost, effect_of
from casework.models import Finding, Version
from declarations.models import LedgerLine
from declarations.rules.accounts import Category
from declarations.rules.annual import FACTOR_DIFFERS
from declarations.rules.ledger import ZERO, Line
from declarations.selectors.unit_reviews import UnitReview, reviewed_lines, unit_reviews
from portal.fields import MoneyField


def by_money(findings: QuerySet[Finding]) -> QuerySet[Finding]:
    """Order findings by `stake`, which it adds. A line that is left out has an amount, but nothing at stake."""
    stake = Switch(When(code__in=KINDS, then=Abs("amount")), output_field=MoneyField())
    waived_last = Switch(When(state=Finding.State.WAIVED, then=1), default=0)
    return findings.annotate(stake=stake).order_by(waived_last, F("stake").desc(nulls_last=True), "pk")


def row_of(cell: str) -> int | None:
    digits = cell[len(cell.rstrip("0123456789")) :]
    return int(digits) if digits else None


@dataclass(frozen=True)
class UnitEffect:
    review: UnitReview
    lines: int
    amount: Decimal
    effect: Effect | None


class Desk:
    """Reads a version's units and its investigation once."""

    def __init__(self, version: Version) -> None:
        self.version = version
        self.reviews = {review.row.name: review for review in unit_reviews(version)}
        self.investigation = Investigation.objects.filter(version=version).select_related("job").first()

    @property
    def merit(self) -> dict[int, FullLoadCost]:
        return self.investigation.merit if self.investigation else {}

    @property
    def findings(self) -> QuerySet[Finding]:
        return by_money(self.version.findings.all())

    def effect(self, finding: Finding) -> Effect | None:
        """Work out the effect on the factor as it was filed, if this finding alone is right."""
        review, kind = self.reviews.get(finding.subject), KINDS.get(finding.code)
        if not (review and kind and kind.bears_on_factor) or finding.amount is None:
            return None
        factor = review.row.declared if finding.code == FACTOR_DIFFERS else review.filed.calculation.factor
        return self._effect(review, finding.amount, factor)

    def _effect(self, review: UnitReview, amount: Decimal, factor: Decimal | None) -> Effect | None:
        return effect_of(amount, factor, review.filed.calculation.mwh, review.row.unit_id, self.merit)

    def rows(self, finding: Finding) -> list[int]:
        """List the ledger's rows that a finding rests on."""
        if hasattr(finding, "evidence") and finding.evidence.rows:
            return list(finding.evidence.rows)
        # A finding on the table of generation has a cell too, but no amount.
        row = row_of(finding.cell) if finding.amount is not None or finding.code in ON_ONE_LINE else None
        return [row] if row else []

    def lines(self, finding: Finding) -> QuerySet[LedgerLine]:
        review = self.reviews.get(finding.subject)
        return reviewed_lines([review] if review else []).filter(row__in=self.rows(finding))

    @cached_property
    def lines_in_doubt(self) -> list[UnitEffect]:
        """Work out each unit's factor without its doubted lines. A line with two findings counts once."""
        doubts = self.version.findings.filter(code__in=ON_ONE_LINE).exclude(state=Finding.State.WAIVED)
        amounts: dict[str, dict[int | None, Decimal]] = {name: {} for name in self.reviews}
        for subject, cell, amount in (
            doubts.exclude(amount=None).order_by("amount").values_list("subject", "cell", "amount")
        ):
            amounts.get(subject, {})[row_of(cell)] = amount or ZERO
        return [self._without(review, list(amounts[name].values())) for name, review in self.reviews.items()]

    def _without(self, review: UnitReview, amounts: Sequence[Decimal]) -> UnitEffect:
        amount = sum(amounts, ZERO)
        return UnitEffect(review, len(amounts), amount, self._effect(review, amount, review.filed.calculation.factor))

    def trial(self, lines: Iterable[LedgerLine], account: str, category: str) -> list[UnitEffect]:
        """Work out what reclassifying these `reviewed_lines` would do to each unit's factor as it now stands."""
        tried, lines = [], list(lines)
        for review in self.reviews.values():
            changes = [_change(line, account, category) for line in lines if line.unit_id == review.row.unit_id]
            if changes:
                before = review.reviewed.calculation
                amount = before.eligible - review.with_changes(changes).calculation.eligible
                tried.append(UnitEffect(review, len(changes), amount, self._effect(review, amount, before.factor)))
        return tried


def _change(line: LedgerLine, account: str, category: str) -> tuple[Line, Line]:
    reviewed = vars(line)
    now = line.as_line()._replace(
        account=reviewed["reviewed_account"], category=Category(reviewed["reviewed_category"])
    )
    return now, now._replace(account=account or now.account, category=Category(category or now.category))
