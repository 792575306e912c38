"""Expenses against the outages and the maintenance that the report records."""

from collections.abc import Iterator
from decimal import Decimal

from audits.rules.checks.subject import Clue, Subject, total
from declarations.rules.accounts import MAINTENANCE_ACCOUNTS, PURCHASED_ENERGY, Category
from declarations.rules.annual import MaintenanceKind
from figures.calendars import last_of_month
from figures.messages import MONTHS, Message

ENERGY_WHILE_OUT = "energy_while_out"
MAINTENANCE_NOT_RECORDED = "maintenance_not_recorded"

_OUT_CATEGORIES = (Category.OUT_OF_SERVICE, Category.OUT_OF_SERVICE_DAMAGE)


def energy_while_out(unit: Subject) -> Iterator[Clue]:
    """Find energy counted while the unit was out. In 2012 none counts; the revised text excludes it only for damage."""
    bought = [line for line in unit.lines if line.account == PURCHASED_ENERGY and line.day.year == unit.scope.year]
    for month in range(1, 13):
        of_month = [line for line in bought if line.day.month == month]
        counted = [line for line in of_month if unit.scope.counts(line)]
        if total(counted) <= 0:
            continue
        length, name = last_of_month(unit.scope.year, month).day, MONTHS[month - 1]
        days, is_idle = _days_out(unit, month), unit.calculation.monthly_mwh.get(month) == 0
        is_set_apart = any(line.category in _OUT_CATEGORIES and not unit.scope.counts(line) for line in of_month)
        if days and (is_idle or (2 * days >= length and not is_set_apart)):
            message = Message(
                "Account 555 counts in {month}, when the unit was out for {days} days of {length} for this "
                "maintenance: {kinds}.",
                month=name,
                days=days,
                length=length,
                kinds=sorted({work.kind for work in unit.maintenance if work.days_in(unit.scope.year, month)}),
            )
            yield unit.clue(
                ENERGY_WHILE_OUT, message, total(counted) * (1 if is_idle else Decimal(days) / length), counted
            )
        elif is_idle and not _is_explained(unit, month, {line.category for line in counted}):
            message = Message("Account 555 counts in {month}, when the unit generated nothing.", month=name)
            yield unit.clue(ENERGY_WHILE_OUT, message, total(counted), counted)


def _days_out(unit: Subject, month: int) -> int:
    """Count the days out of service whose energy does not count."""
    only_damage = Category.OUT_OF_SERVICE in unit.scope.categories
    works = (work for work in unit.maintenance if work.kind is MaintenanceKind.CORRECTIVE or not only_damage)
    return len({day for work in works for day in work.days_in(unit.scope.year, month)})


def _is_explained(unit: Subject, month: int, categories: set[Category]) -> bool:
    return categories == {Category.OUT_OF_SERVICE} or any(
        work.days_in(unit.scope.year, month) for work in unit.maintenance
    )


def maintenance_not_recorded(unit: Subject) -> Iterator[Clue]:
    upkeep = (line for line in unit.counted if line.account in MAINTENANCE_ACCOUNTS)
    spent = [line for line in upkeep if line.category is not Category.CORRECTIVE_OTHER]
    if total(spent) > 0 and not any(work.kind is not MaintenanceKind.CORRECTIVE for work in unit.maintenance):
        message = Message(
            "Maintenance counts in accounts {accounts}, but the report records no routine or major maintenance.",
            accounts=sorted({line.account for line in spent}),
        )
        article = unit.scope.edition.rules.annual_report_due.article
        yield unit.clue(MAINTENANCE_NOT_RECORDED, message, total(spent), spent, article)
