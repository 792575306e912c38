"""How a version differs from the one before."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any

from audits.rules.line_changes import Change, Kind, line_changes
from casework.models import Version
from declarations.formats.totals import owner_key
from declarations.models import UnitReport
from declarations.rules.accounts import account_label
from declarations.rules.annual import DeclaredFrom, Opinion
from declarations.rules.ledger import Line, amount_of
from declarations.rules.om_factor import FACTOR_PLACES
from declarations.rules.sharing import SharedScope
from declarations.rules.weekly import PER_MWH, STYLE
from declarations.selectors.annual import locator_of, rule_lines, shared_rule_lines
from declarations.selectors.books import books_of
from declarations.services.annual.drafts import FILE_LABELS
from figures.messages import MONTHS, Message
from figures.numbers import round_half_up


@dataclass(frozen=True)
class Difference:
    unit: str
    label: Message
    before: object
    after: object


def differences(version: Version) -> list[Difference]:
    """List every figure and fact that is not as it was in the version before."""
    before, after = _facts(version.previous) if version.previous else {}, _facts(version)
    keys = dict.fromkeys([*after, *before])
    return [
        Difference(unit, label, before.get((unit, label)), after.get((unit, label)))
        for unit, label in keys
        if before.get((unit, label)) != after.get((unit, label))
    ]


def ledger_changes(version: Version) -> list[Change]:
    """List the changed lines of each unit, and of each pool of shared lines."""
    before, after = (_holders(UnitReport.objects.filter(version=pk)) for pk in (version.previous_id or 0, version.pk))
    changes = []
    for owner, holder in (before | after).items():
        old, new = before.get(owner), after.get(owner)
        if not (old and new and old.ledger_ids == new.ledger_ids):
            scope = SharedScope.of(holder.pools[owner].scopes) if owner in holder.shared else holder.scope
            locate_old, locate_new = locator_of(old or holder), locator_of(holder)
            changes += [
                replace(one, cell=(locate_old if one.kind is Kind.REMOVED else locate_new)(one.line.row, "amount"))
                for one in line_changes(_lines(old, owner), _lines(new, owner), scope)
            ]
    return changes


def _holders(units: Iterable[UnitReport]) -> dict[str, UnitReport]:
    """Give, for each `owner_key`, a unit that has its lines."""
    return {owner: unit for unit in units for owner in (owner_key([unit.unit_id]), *unit.shared)}


def _lines(unit: UnitReport | None, owner: str) -> list[Line]:
    if unit is None:
        return []
    return shared_rule_lines(unit, owner) if owner in unit.shared else rule_lines(unit)


def _facts(version: Version) -> dict[tuple[str, Message], Any]:
    facts: dict[tuple[str, Message], Any] = {}
    for unit in version.unit_reports.all():
        facts |= {(unit.name, label): value for label, value in _unit_facts(unit).items()}
    for work in version.maintenance_done.select_related("unit"):
        label = Message("Maintenance from {first} to {last}", first=work.first_day, last=work.last_day)
        described = f"{work.get_kind_display()}: {work.description}"
        facts[work.unit.code, label] = "; ".join(filter(None, [facts.get((work.unit.code, label)), described]))
    backing = version.backing
    facts["", Message("Audit firm")] = backing.audit_firm.name if backing.audit_firm else None
    facts["", Message("Kind of opinion")] = Opinion(backing.opinion) if backing.opinion else None
    for name, label in FILE_LABELS.items():
        facts["", label] = f"{file.name} ({file.sha256[:8]})" if (file := getattr(backing, name)) else None
    file = books.upload.document if (books := books_of(version, [])) else None
    facts["", Message("Trial balance")] = f"{file.name} ({file.sha256[:8]})" if file else None
    return facts


def _unit_facts(unit: UnitReport) -> dict[Message, Any]:
    def measured(label: object, symbol: str) -> Message:
        return Message("{label} ({unit})", label=label, unit=symbol)

    calculation, pools = unit.calculation, list(unit.pools.values())
    shared = [part for pool in pools for part in pool.parts[unit.name]]
    factor = None if calculation.factor is None else round_half_up(calculation.factor, FACTOR_PLACES)
    return {
        measured(Message("Declared factor"), PER_MWH): unit.declared,
        Message("Based on"): DeclaredFrom(unit.declared_from),
        measured(Message("Recomputed factor"), PER_MWH): factor,
        measured(Message("Eligible expenses"), STYLE.currency): calculation.eligible,
        **{
            measured(account_label(account), STYLE.currency): amount
            for account, amount in calculation.by_account.items()
        },
        measured(Message("Excluded expenses"), STYLE.currency): calculation.excluded,
        Message("Key for shared costs"): pools[0].key if pools else None,
        measured(Message("Part of the shared costs"), STYLE.currency): amount_of(shared) if pools else None,
        **{
            Message("Generation of {month} (MWh)", month=MONTHS[month - 1]): mwh
            for month, mwh in sorted(unit.monthly_mwh.items())
        },
    }
