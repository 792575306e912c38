"""How a version differs from the one before."""

from dataclasses import dataclass
from typing import Any

from audits.rules.line_changes import Change, line_changes
from casework.models import Version
from declarations.models import UnitReport
from declarations.rules.accounts import account_label
from declarations.rules.annual import DeclaredFrom, Opinion
from declarations.rules.om_factor import FACTOR_PLACES
from declarations.rules.weekly import PER_MWH, STYLE
from declarations.selectors.annual import rule_lines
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
    earlier = {unit.unit_id: unit for unit in UnitReport.objects.filter(version=version.previous_id or 0)}
    changes = []
    for unit in version.unit_reports.all():
        old = earlier.pop(unit.unit_id, None)
        if (old.ledger_id if old else None) != unit.ledger_id:
            changes += line_changes(rule_lines(old) if old else [], rule_lines(unit), unit.scope)
    return changes + [change for old in earlier.values() for change in line_changes(rule_lines(old), [], old.scope)]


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
    return facts


def _unit_facts(unit: UnitReport) -> dict[Message, Any]:
    def measured(label: object, symbol: str) -> Message:
        return Message("{label} ({unit})", label=label, unit=symbol)

    calculation = unit.calculation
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
        **{
            Message("Generation of {month} (MWh)", month=MONTHS[month - 1]): mwh
            for month, mwh in sorted(unit.monthly_mwh.items())
        },
    }
