"""A unit's factor beside those that it should resemble."""

from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from typing import Any

from declarations.models import OmFactor, UnitReport
from declarations.rules.om_factor import FACTOR_PLACES
from declarations.rules.queries import declared_query, generation_query
from declarations.rules.weekly import PER_MWH, Item
from declarations.selectors.factors import settled_factors
from declarations.selectors.governing import FactorRecord
from figures.plausibility import Query
from portal.locale import today
from portal.rehearsal import Comparison
from registry.models import User
from registry.roles import Party


def last_factors(unit_ids: Iterable[int], year: int) -> dict[int, OmFactor]:
    """Give each unit's settled factor of the latest year before this one."""
    earlier = settled_factors(OmFactor.objects.filter(unit__in=list(unit_ids), year__lt=year))
    return {factor.unit_id: factor for factor in earlier.order_by("year").defer("figure")}


def report_queries(units: Sequence[UnitReport], *, factors: bool = True, generation: bool = True) -> list[Query]:
    last, found = last_factors((unit.unit_id for unit in units), units[0].year) if units else {}, []
    for unit in units:
        before, declaration = last.get(unit.unit_id), unit.declaration
        found += generation_query(unit.unit_id, declaration, before.mwh if before else None) if generation else []
        found += declared_query(unit.unit_id, declaration, before.value if before else None) if factors else []
    return found


class Resemblance:
    """Compares factors of a year for one viewer. Give it the record as it stood before the act."""

    def __init__(self, viewer: User, record: FactorRecord, unit_ids: Iterable[int], year: int) -> None:
        self._viewer, self._record = viewer, record
        # An audit firm is engaged on one case, and the unit's other factors are no part of it.
        self._is_outsider = viewer.party is Party.AUDIT_FIRM
        self._last = {} if self._is_outsider or viewer.party is Party.REGULATOR else last_factors(unit_ids, year)

    def of(self, unit_id: int, name: str, value: Decimal | None, **beside: Any) -> Comparison:
        last = self._last[unit_id].value if unit_id in self._last else None
        label, in_force = Item.OM_FACTOR.label, self._in_force(unit_id)
        return Comparison(name, label, value, PER_MWH, FACTOR_PLACES, last=last, in_force=in_force, **beside)

    def _in_force(self, unit_id: int) -> Decimal | None:
        answer = None if self._is_outsider else self._record.on(unit_id, today())
        if answer and self._viewer.party is Party.AGENT:
            answer = self._record.as_told(unit_id, answer)
        return answer.value if answer else None


def compare_revoked(factors: Sequence[OmFactor], before: FactorRecord, viewer: User) -> Iterator[Comparison]:
    """Compare what will govern in the place of revoked factors."""
    after = FactorRecord()
    for factor in {(it.unit_id, it.year): it for it in factors if it.last_day >= today()}.values():
        day = max(today(), factor.first_day or today())
        answer, resemblance = after.on(factor.unit_id, day), Resemblance(viewer, before, [factor.unit_id], factor.year)
        value = answer.value if answer else None
        yield resemblance.of(factor.unit_id, str(factor.unit), value, declared=factor.value, first_day=day)


def compare_stored(factors: Sequence[OmFactor], record: FactorRecord, viewer: User) -> Iterator[Comparison]:
    for factor in factors:
        resemblance = Resemblance(viewer, record, [factor.unit_id], factor.year)
        days = {"first_day": factor.first_day, "last_day": factor.last_day}
        yield resemblance.of(factor.unit_id, str(factor.unit), factor.value, **days)
