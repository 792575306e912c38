"""Which special cases a unit's year shows, and the factor on each basis that they permit."""

from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property

from django.conf import settings
from django.db.models import QuerySet

from casework.selectors import versions_for
from declarations.models import OmFactor, SpecialCaseClaim, UnitReport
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
from declarations.selectors.annual import units_of_year
from declarations.selectors.factors import accepted_factors
from declarations.states import PetitionState
from figures.messages import Message
from figures.trace import Figure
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
        return UnitYear(self.year, self.unit.in_service_on, self.unit.capacity_mw, monthly)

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
        own = {it.year: it.value for it in accepted_factors(OmFactor.objects.filter(unit=self.unit))}
        history = History(own, self._peers() if case is SpecialCase.NOT_DISPATCHED else (), design, expected)
        edition, grounds = edition_for(self.year), permitted_grounds(case, self.service)
        return {ground: factor_on(ground, case, self.year, history, edition) for ground in grounds}

    def _peers(self) -> list[PeerFactor]:
        """List each other plant's latest factor, since this year's are decided together. Only the CND learns whose."""
        alike = OmFactor.objects.filter(
            technology=self.unit.technology, unit__fuel=self.unit.fuel, year__in=(self.year - 1, self.year)
        )
        factors = sorted(accepted_factors(alike.exclude(unit__plant=self.unit.plant)), key=lambda it: it.year)
        return [
            PeerFactor(f"{it.unit} · {it.year}", it.value, it.case.number)
            if self.viewer.is_operator
            else PeerFactor("", it.value)
            for it in {it.unit_id: it for it in factors}.values()
        ]
