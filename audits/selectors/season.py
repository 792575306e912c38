"""A year's reports across the market, for the operator's staff. The number of queries does not grow with the data."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from functools import cached_property, lru_cache
from statistics import median

from django.db.models import Count, F, Max, Q, QuerySet, Sum

from audits.selectors.desk import by_money
from casework.desk.workload import Load, loads
from casework.models import Case, Finding
from casework.procedure import WITHDRAWN
from casework.selectors import last_filed_versions, with_next_due
from declarations.models import OmFactor
from declarations.rules.deadlines import annual_report_due
from declarations.selectors.annual import standing_reports, units_of_year
from declarations.selectors.factors import accepted_factors
from declarations.selectors.imported import reported_before_veedor
from figures.markets import Market
from figures.technology import Technology
from registry.models import Organisation, User
from registry.roles import Party
from registry.selectors import edition_for

_LARGEST_SHOWN, _YEARS_SHOWN = 10, 10


@dataclass(frozen=True)
class AgentStanding:
    """Where one agent stands. It has no case until its report is opened."""

    agent: Organisation
    case: Case | None
    due_at: datetime | None
    findings: int = 0
    largest: Decimal | None = None

    @property
    def received_at(self) -> datetime | None:
        return self.case.annual_report.received_at if self.case else None

    @property
    def is_late(self) -> bool:
        return bool(self.case and self.case.annual_report.is_late)


@dataclass(frozen=True)
class FactorSpread:
    technology: Technology
    year: int
    units: int
    lowest: Decimal
    median: Decimal
    highest: Decimal


def season_years(this_year: int) -> list[int]:
    return sorted({this_year - 1, *standing_reports().order_by().values_list("year", flat=True).distinct()})[::-1]


class Season:
    def __init__(self, viewer: User, year: int, now: datetime) -> None:
        self.viewer, self.year, self.now = viewer, year, now
        self.cases = Case.objects.filter(annual_report__year=year).exclude(state=WITHDRAWN)
        self.due_at = Market.PANAMA.end_of(annual_report_due(year, edition_for(year)))

    @cached_property
    def _findings(self) -> QuerySet[Finding]:
        """Return the findings with money at stake, in each report's last filed version, that are not waived."""
        # Given as a list, so that no query plan starts from the findings of every year.
        versions = list(last_filed_versions().filter(case__in=self.cases).order_by().values_list("pk", flat=True))
        standing = Finding.objects.filter(version__in=versions).exclude(state=Finding.State.WAIVED)
        return by_money(standing).filter(Q(stake__gt=0))

    @cached_property
    def _unopened(self) -> list[Organisation]:
        owners = Organisation.objects.filter(pk__in=units_of_year(self.year).values("plant__organisation"))
        owners = owners.exclude(pk__in=reported_before_veedor(self.year))
        return list(owners.filter(kind=Party.AGENT, is_active=True).exclude(pk__in=self.cases.values("organisation")))

    @property
    def standings(self) -> list[AgentStanding]:
        return self.most_urgent(None)

    def most_urgent(self, count: int | None) -> list[AgentStanding]:
        """List the agents, open cases first, those with the fewest days left at the top."""
        due = with_next_due(self.cases, self.viewer).select_related("annual_report")
        cases = list(due.order_by(F("due_at").asc(nulls_last=True), "is_closed", "organisation__name")[:count])
        by_case = self._findings.filter(case__in=cases).order_by().values_list("case")
        doubts = {case: rest for case, *rest in by_case.annotate(Count("pk"), Max("stake"))}
        found = [
            AgentStanding(case.organisation, case, vars(case)["due_at"], *doubts.get(case.pk, ())) for case in cases
        ]
        found += [AgentStanding(agent, None, self.due_at) for agent in self._unopened]
        return sorted(found, key=_urgency)[:count]

    @cached_property
    def counts(self) -> dict[str, int]:
        cases = list(self.cases.order_by().values_list("annual_report__received_at", "turn", "is_closed"))
        filings = [received_at for received_at, _, _ in cases if received_at]
        return {
            "expected": len(cases) + len(self._unopened),
            "filed": len(filings),
            "late": sum(received_at > self.due_at for received_at in filings),
            "waiting": sum(turn == Party.OPERATOR for _, turn, _ in cases),
            "closed": sum(is_closed for _, _, is_closed in cases),
        }

    @property
    def loads(self) -> list[Load]:
        return loads(self.cases, Market.PANAMA, self.now)

    @property
    def largest_findings(self) -> QuerySet[Finding]:
        largest = Finding.objects.filter(pk__in=self._findings.values("pk")[:_LARGEST_SHOWN])
        return by_money(largest).select_related("case__organisation")

    @property
    def by_check(self) -> list[dict[str, object]]:
        totals = self._findings.order_by().values("code").annotate(count=Count("pk"), total=Sum("stake"))
        return [dict(row) for row in totals.order_by("-total")]

    @cached_property
    def factors(self) -> list[FactorSpread]:
        """Return the agents' own accepted factors, without those imposed."""
        tally = OmFactor.objects.aggregate(Count("pk"), Max("decided_at"), Count("revocation"))
        return list(_spreads(self.year, tuple(tally.values())))


@lru_cache(maxsize=16)
def _spreads(last_year: int, _tally: object) -> tuple[FactorSpread, ...]:
    """Work out the factors' spreads, and keep them until the next decision or revocation."""
    decided = OmFactor.objects.filter(year__range=(last_year - _YEARS_SHOWN + 1, last_year))
    values: dict[tuple[str, int], list[Decimal]] = defaultdict(list)
    for technology, year, value in accepted_factors(decided).values_list("technology", "year", "value"):
        values[technology, year].append(value)
    return tuple(
        FactorSpread(Technology(technology), year, len(found), min(found), median(found), max(found))
        for (technology, year), found in sorted(values.items())
    )


def _urgency(one: AgentStanding) -> tuple[object, ...]:
    is_closed = bool(one.case and one.case.is_closed)
    return one.due_at is None, one.due_at.timestamp() if one.due_at else 0, is_closed, one.agent.name
