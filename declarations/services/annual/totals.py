"""Keeping each unit's totals, and its part of the shared ones, in step with the draft's files and its key."""

from collections import defaultdict

from casework.models import Version
from declarations.formats.totals import owner_key, pool_to_json, totals_from_json, totals_to_json, units_in
from declarations.models import UnitReport
from declarations.rules.ledger import Total, reclassified
from declarations.rules.sharing import Key, Member, Pool
from declarations.selectors.annual import files_of


def add_up(version: Version) -> None:
    units = {unit.unit_id: unit for unit in version.unit_reports.all()}
    files, key = list(files_of(units.values()).defer("findings")), Key(version.backing.sharing_key)
    parts: dict[str, list[Total]] = defaultdict(list)
    for file in files:
        for owner, stored in file.totals.items():
            parts[owner] += totals_from_json(stored)
    totals = {owner: reclassified(found, ()) for owner, found in parts.items()}
    pools = {
        owner: Pool(key, tuple(_member(unit, key) for unit in members), tuple(found), members[0].scope)
        for owner, found in totals.items()
        if len(members := [units[pk] for pk in units_in(owner)]) > 1
    }
    for pk, unit in units.items():
        now = unit.with_files([file.pk for file in files if pk in file.unit_ids]) | {
            "totals": totals_to_json(totals.get(owner_key([pk]), ())),
            "shared": {owner: pool_to_json(pool) for owner, pool in pools.items() if pk in units_in(owner)},
        }
        if any(getattr(unit, name) != value for name, value in now.items()):
            version.unit_reports.filter(pk=unit.pk).update(**now)


def _member(unit: UnitReport, key: Key) -> Member:
    weight = key.weight_of(unit.monthly_mwh.values(), unit.capacity_mw, unit.sharing_weight)
    return Member(unit.name, unit.scope.technology, weight)
