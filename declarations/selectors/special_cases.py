"""Which special cases a unit's year shows, and the factor on each basis that they permit."""

from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property

from django.conf import settings
from django.db.models import QuerySet

from casework.selectors import versions_for
from declarations.models import OmFactor, SpecialCaseClaim, UnitReport
from declarations.rules.fallback import FactorBasis
from declarations.rules.special_cases import (
    Ground,
    History,
    PeerFactor,
    SpecialCase,
    UnitYear,
    detect,
    factor_on,
    is_ruled_out,
    permitted_grounds,
)
from declarations.selectors.annual import units_of_year, years_of
from declarations.selectors.factors import accepted_factors
from declarations.states import PetitionState
from figures.messages import Message
from figures.trace import Figure
from portal.locale import today
from registry.models import Unit, User
from registry.selectors import agents_for, edition_for


def granted_claim(unit: Unit, year: int) -> SpecialCaseClaim | None:
    """Return the granted claim: the latest, if there are several."""
    return claims_on(unit, year).filter(case__state=PetitionState.GRANTED).last()


def granted_factor(unit: Unit, year: int) -> Decimal | None:
    claim = granted_claim(unit, year)
    return claim.factor.value if claim else None


def claims_on(unit: Unit, year: int) -> QuerySet[SpecialCaseClaim]:
    return SpecialCaseClaim.objects.filter(unit=unit, year=year).select_related("case").order_by("pk")


def assessable_units(viewer: User, year: int) -> QuerySet[Unit]:
    return units_of_year(year).filter(plant__organisation__in=agents_for(viewer))


@dataclass(frozen=True)
class Assessment:
    """A unit's year, from the latest version of its annual report that the viewer may see."""

    viewer: User
    unit: Unit
    year: int

    @cached_property
    def report(self) -> UnitReport | None:
        reports = UnitReport.objects.filter(unit=self.unit, year=self.year, version__in=versions_for(self.viewer))
        return reports.filter(version__series="").order_by("version__number").last()

    @cached_property
    def service(self) -> UnitYear:
        monthly = self.report.monthly_mwh if self.report else {}
        return replace(years_of([self.unit], self.year)[self.unit.pk], monthly_mwh=monthly)

    @cached_property
    def detected(self) -> dict[SpecialCase, Message]:
        found = detect(self.service, settings.VEEDOR_LOW_CAPACITY_FACTOR, edition_for(self.year))
        return {it.case: it.reason for it in found}

    @property
    def claimable(self) -> list[SpecialCase]:
        return [case for case in SpecialCase if not is_ruled_out(case, self.service, edition_for(self.year))]

    @cached_property
    def last_claim(self) -> SpecialCaseClaim | None:
        return claims_on(self.unit, self.year).last()

    def factors(
        self, case: SpecialCase, design: Decimal | None = None, expected: Decimal | None = None
    ) -> dict[Ground, Figure]:
        """Give the factor on each permitted basis. Only the CND gets the one that is another agent's."""
        stored = OmFactor.objects.filter(unit=self.unit)
        inherited = stored.filter(basis=FactorBasis.INHERITED, revocation=None)
        own = {it.year: it.value for it in (*inherited, *accepted_factors(stored))}
        sees_peers = self.viewer.is_operator and case is SpecialCase.NOT_DISPATCHED
        history = History(own, self._peers() if sees_peers else (), design, expected)
        edition, grounds = edition_for(self.year), permitted_grounds(case, self.service)
        factors = {ground: factor_on(ground, case, self.year, history, edition) for ground in grounds}
        if Ground.LOWEST_PEER in factors and not sees_peers:
            factors[Ground.LOWEST_PEER] = _without_peers(factors[Ground.LOWEST_PEER], None)
        return factors

    def _peers(self) -> list[PeerFactor]:
        """List each other existing plant's latest factor, since this year's are decided together."""
        alike = OmFactor.objects.filter(
            technology=self.unit.technology, unit__fuel=self.unit.fuel, year__in=(self.year - 1, self.year)
        )
        gone = Unit.objects.filter(retired_on__lt=today(), successors=None)
        others = alike.exclude(unit__plant=self.unit.plant).exclude(unit__in=gone)
        factors = sorted(accepted_factors(others), key=lambda it: it.year)
        latest = {it.unit_id: it for it in factors}
        return [PeerFactor(f"{it.unit} · {it.year}", it.value, it.approval) for it in latest.values()]


def claimed_factor(claim: SpecialCaseClaim) -> Figure:
    """Give the claim's factor as its agent may read it."""
    if claim.ground != Ground.LOWEST_PEER:
        return claim.factor
    return _without_peers(claim.factor, claim.factor.value if claim.case.state == PetitionState.GRANTED else None)


def alternatives_of(claim: SpecialCaseClaim, viewer: User) -> list[Figure]:
    """List the bases that the claim could have had. While it is pending, the CND sees the peers' as it now stands."""
    figures, of_peers = list(map(Figure.from_json, claim.alternatives)), Ground.LOWEST_PEER.label.render("en")
    if viewer.is_operator and claim.case.state == PetitionState.PENDING:
        now = Assessment(viewer, claim.unit, claim.year).factors(SpecialCase(claim.special_case))
        return [now[Ground.LOWEST_PEER] if it.label.render("en") == of_peers else it for it in figures]
    return [_without_peers(it, None) if it.label.render("en") == of_peers else it for it in figures]


def _without_peers(figure: Figure, value: Decimal | None) -> Figure:
    formula = Message("The lowest accepted factor of another plant, which the CND works out if it approves")
    return replace(figure, value=value, formula=formula, inputs=())
