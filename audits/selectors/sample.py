"""The sample of a filed version's lines for its audit."""

from dataclasses import dataclass
from decimal import Decimal

from audits.rules.sampling import Sample, draw
from audits.selectors.review import current_version
from audits.services.audit import is_audited_yearly
from casework.models import Case
from declarations.models import LedgerLine, UnitReport
from declarations.rules.ledger import Treatment
from declarations.selectors.annual import lines_of
from figures.numbers import from_cents, round_half_up, to_cents
from registry.models import User
from registry.roles import Party


@dataclass(frozen=True)
class Pick:
    unit: str
    line: LedgerLine
    hits: int
    share: Decimal | None = None
    """The unit's part of a shared line."""

    @property
    def amount(self) -> Decimal:
        return self.line.amount if self.share is None else self.share


@dataclass(frozen=True)
class UnitSample:
    unit: UnitReport
    seed: str
    lines: int
    sample: Sample
    picks: list[Pick]

    @property
    def population(self) -> Decimal:
        return from_cents(self.sample.population)

    @property
    def interval(self) -> Decimal:
        return self.population / self.sample.size

    @property
    def covered(self) -> Decimal:
        return sum((pick.amount for pick in self.picks), Decimal(0))


def has_sample(case: Case, viewer: User) -> bool:
    """Once an audit is ordered or, under the 2012 edition's yearly audit, once the report is filed."""
    is_due = case.audits.exists() or (case.annual_report.received_at is not None and is_audited_yearly(case))
    return is_due and viewer.party in (Party.OPERATOR, Party.AUDIT_FIRM)


def samples_of(case: Case, size: int) -> list[UnitSample]:
    """The seed is the hash of the last filing: nobody can know it before the ledger is frozen, or choose it after."""
    version, filing = current_version(case), case.events.filter(kind="certify").latest("sequence")
    return [_sample(unit, size, f"{filing.chain_hash}:{unit.name}") for unit in version.unit_reports.all()]


def _sample(unit: UnitReport, size: int, seed: str) -> UnitSample:
    lines = lines_of([unit]).filter(treatment=Treatment.COUNTED, amount__gt=0).order_by("row")
    if pools := unit.pools:
        lines = lines.filter(account__in=unit.scope.accounts)
    booked = lines.values_list("pk", "amount", "shared_by")
    amounts = {
        pk: round_half_up(pools[key].share_of(unit.name, amount)) if key else amount for pk, amount, key in booked
    }
    population = [(pk, amount) for pk, amount in amounts.items() if amount]
    sample = draw([to_cents(amount) for _pk, amount in population], size, seed)
    hits = {population[position][0]: count for position, count in sample.hits.items()}
    picks = [
        Pick(unit.name, line, hits[line.pk], amounts[line.pk] if line.shared_by else None)
        for line in lines.filter(pk__in=hits).prefetch_related("ledger")
    ]
    return UnitSample(unit, seed, len(population), sample, picks)
