"""What the key for shared lines does to each unit."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

from declarations.models import UnitReport
from declarations.rules.sharing import Key, Pool
from declarations.selectors.annual import pools_of


@dataclass(frozen=True)
class UnitShare:
    """One unit's part of one pool, as filed. Its figures are None while the key cannot split the pool."""

    unit: UnitReport
    pool: Pool
    weight: Decimal | None
    eligible: Decimal | None
    eligible_by_mwh: Decimal | None
    """What the default key would have given."""

    @property
    def share(self) -> Decimal | None:
        return None if self.pool.obstacle or self.weight is None else self.weight / self.pool.weight

    @property
    def in_factor(self) -> Decimal | None:
        mwh = self.unit.total_mwh
        return self.eligible / mwh if mwh and self.eligible is not None else None


def shares_of(units: Sequence[UnitReport]) -> Iterator[UnitShare]:
    by_name = {unit.name: unit for unit in units}
    for pool in pools_of(units).values():
        members = [by_name[member.name] for member in pool.members]
        mwh = (Key.MWH.weight_of(unit.monthly_mwh.values(), unit.capacity_mw, None) for unit in members)
        by_mwh = replace(
            pool, members=tuple(one._replace(weight=it) for one, it in zip(pool.members, mwh, strict=True))
        )
        for unit, member in zip(members, pool.members, strict=True):
            yield UnitShare(unit, pool, member.weight, _eligible(pool, unit), _eligible(by_mwh, unit))


def _eligible(pool: Pool, unit: UnitReport) -> Decimal | None:
    return None if pool.obstacle else pool.eligible(unit.name)
