"""A version's findings ranked by money, each with its effect."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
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
from declarations.forms.ledger import LineFilter
from declarations.models import Ledger, LedgerLine, LineGroup, UnitReport
from declarations.rules.accounts import Category
from declarations.rules.annual import FACTOR_DIFFERS
from declarations.rules.ledger import ZERO, Line, Treatment
from declarations.rules.left_out import LISTED_SINGLY
from declarations.rules.sharing import Pool
from declarations.selectors.annual import among, files_of, lines_of, pools_of
from declarations.selectors.unit_reviews import UnitReview, reviewed_lines, unit_reviews
from figures.numbers import round_half_up
from portal.fields import MoneyField

_AT_A_LINE = {*Treatment, *ON_ONE_LINE}


def by_money(findings: QuerySet[Finding]) -> QuerySet[Finding]:
    """Order findings by `stake`, which it adds. A line that is left out has an amount, but nothing at stake."""
    stake = Switch(When(code__in=KINDS, then=Abs("amount")), output_field=MoneyField())
    waived_last = Switch(When(state=Finding.State.WAIVED, then=1), default=0)
    return findings.annotate(stake=stake).order_by(waived_last, F("stake").desc(nulls_last=True), "pk")


def row_of(cell: str) -> int | None:
    """Give a cell's row in its sheet. Only `Ledger.rows_at` can tell which line that is."""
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
        """List the ledger's rows that a finding rests on: for a cause that a filter selects, the first."""
        if hasattr(finding, "evidence") and finding.evidence.rows:
            return list(finding.evidence.rows)
        if "row" in finding.lines:
            return [int(finding.lines["row"])]
        if "group" in finding.lines:
            return [row for rows in self._groups[finding.lines["group"]].values() for row in rows][:LISTED_SINGLY]
        # Findings on the other tables have cells too.
        if finding.code not in _AT_A_LINE or (finding.amount is None and finding.code not in ON_ONE_LINE):
            return []
        ids = {pk for review in self._reviews_of(finding) for pk in review.row.ledger_ids}
        return sorted({row for file in self._files if file.pk in ids for row in file.rows_at(finding.cell)})

    def lines(self, finding: Finding) -> QuerySet[LedgerLine]:
        """Return the `reviewed_lines` that a finding rests on."""
        if finding.lines:
            lines: QuerySet[LedgerLine] = LineFilter(finding.lines, reviewed_lines([*self.reviews.values()])).qs
            return lines
        pools = [key for key, pool in self._pools.items() if pool.name == finding.subject]
        found = reviewed_lines(self._reviews_of(finding)).filter(row__in=self.rows(finding))
        return found.filter(shared_by__in=pools) if pools else found

    def _reviews_of(self, finding: Finding) -> list[UnitReview]:
        """Give the unit that a finding concerns, those that share its lines, or all if it names none."""
        pools = (pool for pool in self._pools.values() if pool.name == finding.subject)
        names = {finding.subject, *(member.name for pool in pools for member in pool.members)}
        return [review for name, review in self.reviews.items() if name in names or not finding.subject]

    @cached_property
    def _pools(self) -> dict[str, Pool]:
        return pools_of(review.row for review in self.reviews.values())

    @cached_property
    def _files(self) -> list[Ledger]:
        return list(files_of(review.row for review in self.reviews.values()).defer("findings", "totals"))

    @cached_property
    def _groups(self) -> dict[str, dict[str, list[int]]]:
        groups = LineGroup.objects.filter(version__case=self.version.case_id)
        return {str(pk): rows for pk, rows in groups.values_list("pk", "rows")}

    @cached_property
    def lines_in_doubt(self) -> list[UnitEffect]:
        """Work out each unit's factor without its doubted lines. A line with two findings counts once."""
        doubts = self.version.findings.filter(code__in=ON_ONE_LINE).exclude(state=Finding.State.WAIVED)
        rows: dict[str, set[int]] = defaultdict(set)
        for finding in doubts.exclude(amount=None).select_related("evidence"):
            group = self._groups[finding.lines["group"]].values() if "group" in finding.lines else [self.rows(finding)]
            rows[finding.subject].update(*group)
        return [self._without(review, list(self._doubted(review.row, rows))) for review in self.reviews.values()]

    def _doubted(self, unit: UnitReport, rows: Mapping[str, set[int]]) -> Iterator[Decimal]:
        for key, pool in {"": None, **unit.pools}.items():
            if wanted := rows.get(pool.name if pool else unit.name):
                lines = lines_of([unit]).filter(among(wanted), shared_by=key, treatment=Treatment.COUNTED)
                for amount in lines.values_list("amount", flat=True):
                    yield pool.share_of(unit.name, amount) if pool else amount

    def _without(self, review: UnitReview, amounts: Sequence[Decimal]) -> UnitEffect:
        amount = round_half_up(sum(amounts, ZERO))
        return UnitEffect(review, len(amounts), amount, self._effect(review, amount, review.filed.calculation.factor))

    def trial(self, lines: Iterable[LedgerLine], account: str, category: str) -> list[UnitEffect]:
        """Work out what reclassifying these `reviewed_lines` would do to each unit's factor as it now stands."""
        tried, lines = [], list(lines)
        for review in self.reviews.values():
            changes = [_change(line, account, category) for line in lines if review.row.holds(line)]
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
