"""What the check of an act on an annual report shows, and which of its findings weigh too much for a bulk waiver."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from decimal import Decimal

from audits.selectors.disputes import audit_results
from audits.states import State
from casework.models import Case, Finding
from declarations.selectors.annual import filed_versions, pools_of
from declarations.selectors.governing import FactorRecord
from declarations.selectors.resemblance import Resemblance
from declarations.selectors.unit_reviews import UnitReview, unit_reviews
from figures.findings import Severity
from figures.plausibility import WEIGHTY_SHARE
from portal.rehearsal import Comparison
from registry.models import User
from registry.roles import Party

_KNOWN_TO_ASEP = (State.ESCALATED, State.FALLBACK_APPLIED)
Fixed = Mapping[int, tuple[Decimal | None, date | None, date | None]]
"""By the unit's id, a factor with its first and last days."""


def compare_report(
    case: Case, viewer: User, fixed: Fixed | None = None, record: FactorRecord | None = None
) -> Iterator[Comparison]:
    """Compare the factors that an act fixes or proposes or, where it has none, those declared."""
    version = filed_versions(case).last()
    if version is None or (viewer.party is Party.REGULATOR and case.state not in _KNOWN_TO_ASEP):
        return
    reviews, year = unit_reviews(version), case.annual_report.year
    resemblance = Resemblance(viewer, record or FactorRecord(), (review.row.unit_id for review in reviews), year)
    audited = {result.unit_report_id: result.audited for result in audit_results(case)}
    for review in reviews:
        row = review.row
        value, first_day, last_day = (fixed or {}).get(row.unit_id, (row.declared, None, None))
        yield resemblance.of(
            row.unit_id,
            row.name,
            value,
            declared=None if value == row.declared else row.declared,
            audited=audited.get(row.pk),
            recomputed=review.reviewed.supported,
            first_day=first_day,
            last_day=last_day,
        )


def weighty_findings(findings: Sequence[Finding]) -> Iterator[Finding]:
    """Pick those whose amount is too large a share of what the factor gives over the year's energy."""
    priced = [finding for finding in findings if finding.amount and finding.severity != Severity.INFO]
    for version in {finding.version for finding in priced if finding.version}:
        reviews = unit_reviews(version)
        pools = {pool.name: {it.name for it in pool.members} for pool in pools_of(it.row for it in reviews).values()}
        worth = {review.row.name: _years_worth(review) for review in reviews}
        for finding in (finding for finding in priced if finding.version_id == version.pk):
            names = pools.get(finding.subject) or ({finding.subject} & worth.keys()) or worth.keys()
            if abs(finding.amount or Decimal(0)) > WEIGHTY_SHARE * sum(worth[name] for name in names):
                yield finding


def _years_worth(review: UnitReview) -> Decimal:
    """Take the lower of the declared and the supported factor, so that a slip does not make other findings small."""
    unit = review.filed
    factors = [abs(factor) for factor in (unit.declared, unit.supported) if factor is not None]
    return min(factors, default=Decimal(0)) * unit.calculation.mwh
