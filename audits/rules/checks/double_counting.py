"""Expenses that are paid for twice: in two units or years, or in the O&M factor and in another declared cost."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from string import digits

from audits.rules.checks.subject import Clue, Subject, total
from declarations.rules.accounts import FUEL_ACCOUNTS, MAINTENANCE_ACCOUNTS, SUPPLIES_ACCOUNTS, Category
from declarations.rules.descriptions.topics import fuel_additive_texts, start_wear_texts
from declarations.rules.duplicates import repeats
from declarations.rules.ledger import Line
from declarations.rules.left_out import LISTED_SINGLY, line_findings, rows_in
from declarations.rules.line_checks import DUPLICATE_DOCUMENT, quoted
from declarations.rules.weekly import STYLE
from figures.findings import Finding, Severity
from figures.messages import Message

ADDITIVES_TWICE = "additives_twice"
CIM_ALSO_IN_OM = "cim_also_in_om"


def duplicate_elsewhere(
    units: Sequence[Subject], other_years: Sequence[Line], their_cells: Mapping[Line, str] | None = None
) -> Iterator[Clue]:
    """Find lines that `other_years`, the agent's other reports, counted too. A unit's repeats are found on upload."""
    locators = {unit.name: unit.locate for unit in units}

    def cell_of(line: Line) -> str:
        if line.day.year == units[0].scope.year:
            return locators[line.unit](line.row, "amount")
        return (their_cells or {}).get(line, str(line.row))

    lines = [*other_years, *(line for unit in units for line in unit.counted)]
    originals: dict[str, dict[Line, Line]] = defaultdict(dict)
    for later, earlier in repeats(lines):
        line, original = lines[later], lines[earlier]
        if later >= len(other_years) and (earlier < len(other_years) or line.unit != original.unit):
            originals[line.unit][line] = original
    for unit in units:
        for finding in _duplicates_of(unit, originals[unit.name], cell_of):
            yield Clue(replace(finding, lines={}), tuple(rows_in(finding)[:LISTED_SINGLY]))


def _duplicates_of(unit: Subject, originals: dict[Line, Line], cell_of: Callable[[Line], str]) -> Iterator[Finding]:
    def describe(line: Line) -> Finding:
        original = originals[line]
        there = cell_of(original)
        values = {
            "document": quoted(line.document),
            "other": quoted(original.document),
            "unit": original.unit,
            "year": original.day.year,
        }
        if there[len(there.rstrip(digits)) :] == str(original.row) and not there.startswith("["):
            message = Message(
                "Document {document} also counts for {unit} in {year}, as {other} in row {row}, for the same amount.",
                row=original.row,
                **values,
            )
        else:
            message = Message(
                "Document {document} also counts for {unit} in {year}, as {other} at {cell}, for the same amount.",
                cell=there,
                **values,
            )
        cell = unit.locate(line.row, "document")
        return Finding(DUPLICATE_DOCUMENT, Severity.WARNING, unit.scope.article, message, cell, unit.name, line.amount)

    return line_findings(list(originals), describe)


def additives_twice(unit: Subject, has_associated_costs: bool) -> Iterator[Clue]:
    """Find fuel additives in the supplies account, since the associated costs may hold them too."""
    supplies = _additives([line for line in unit.counted if line.account in SUPPLIES_ACCOUNTS])
    fuel = _additives(
        [line for line in unit.lines if line.account in FUEL_ACCOUNTS and line.day.year == unit.scope.year]
    )
    if total(supplies) <= 0:
        return
    article, account = unit.scope.edition.rules.associated_cost_article, supplies[0].account
    if total(fuel) > 0:
        message = Message(
            "Fuel additives are in account {account} ({supplies}) and in account {other} ({fuel}), which makes the "
            "associated costs.",
            account=account,
            supplies=STYLE.money(total(supplies)),
            other=fuel[0].account,
            fuel=STYLE.money(total(fuel)),
        )
        yield unit.clue(ADDITIVES_TWICE, message, total(supplies), [*supplies, *fuel], article)
    elif has_associated_costs:
        message = Message(
            "Fuel additives count in account {account}, and the plant also declares associated costs, which by "
            "definition hold its additives.",
            account=account,
        )
        yield unit.clue(ADDITIVES_TWICE, message, total(supplies), supplies, article, Severity.INFO)


def _additives(lines: Sequence[Line]) -> list[Line]:
    texts = fuel_additive_texts({line.description for line in lines})
    return [line for line in lines if line.description in texts]


def cim_also_in_om(unit: Subject, cim: Decimal, starts: int) -> Iterator[Clue]:
    """Find start wear in the ledger of a unit that charges a `cim`. `starts` are those on record, or 0."""
    if not cim:
        return
    article = unit.scope.edition.rules.cim_technologies.article
    upkeep = [line for line in unit.counted if line.account in MAINTENANCE_ACCOUNTS]
    texts = start_wear_texts({line.description for line in unit.counted})
    wear = [line for line in unit.counted if line.description in texts]
    set_apart = (line for line in unit.lines if line.category is Category.START_STOP)
    if total(wear) > 0:
        message = Message(
            "The unit charges a CIM of {cim} a start, yet maintenance due to starts counts in the factor: {text}.",
            cim=STYLE.money(cim),
            text=quoted(max(wear, key=lambda line: line.amount).description),
        )
        yield unit.clue(CIM_ALSO_IN_OM, message, total(wear), wear, article)
    elif total(upkeep) > 0 and not any(line.account in MAINTENANCE_ACCOUNTS for line in set_apart):
        message = Message(
            "The unit charges a CIM of {cim} a start, yet no maintenance is set apart as due to starts.",
            cim=STYLE.money(cim),
        )
        yield unit.clue(CIM_ALSO_IN_OM, message, min(cim * starts, total(upkeep)) or None, (), article)
