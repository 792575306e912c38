"""When reports are due and reviewed, and when their factor is in force. `year` is always the year reported."""

from calendar import SATURDAY
from dataclasses import dataclass
from datetime import date, datetime, timedelta

from figures.calendars import ONE_DAY, WorkingDays
from figures.editions import DEFAULT_EDITION, Edition
from figures.findings import Finding, Severity
from figures.markets import Market
from figures.messages import LabelledEnum, Message

WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
FIRST_WEEK_RULES = ("starts", "contains")


class FilingKind(LabelledEnum):
    ANNUAL = "annual", Message("Annual variable-cost report")
    QUARTERLY = "quarterly", Message("Quarterly report")
    PROGRAMME = "programme", Message("Maintenance programme")


@dataclass(frozen=True)
class DispatchWeeks:
    """The methodology relies on dispatch weeks but does not define them, so both fields are settings."""

    first_weekday: int = SATURDAY
    first_week_rule: str = "starts"
    """A month's first week either "starts" in it, or "contains" its first day."""

    @classmethod
    def named(cls, first_weekday: str, first_week_rule: str) -> "DispatchWeeks":
        if first_weekday not in WEEKDAYS or first_week_rule not in FIRST_WEEK_RULES:
            raise ValueError(f"A dispatch week starts on one of {WEEKDAYS}, by one of the rules {FIRST_WEEK_RULES}.")
        return cls(WEEKDAYS.index(first_weekday), first_week_rule)

    def week_of(self, day: date) -> date:
        """Return the first day of the week that holds `day`."""
        return day - timedelta(days=(day.weekday() - self.first_weekday) % 7)

    def first_week_of(self, year: int, month: int) -> date:
        return self.week_of(date(year, month, 7 if self.first_week_rule == "starts" else 1))


@dataclass(frozen=True)
class Validity:
    first_day: date
    last_day: date

    def __contains__(self, day: date) -> bool:
        return self.first_day <= day <= self.last_day


def annual_report_due(year: int, edition: Edition = DEFAULT_EDITION) -> date:
    return date(year + 1, *edition.rules.annual_report_due.value)


def is_late(year: int, received: datetime, edition: Edition = DEFAULT_EDITION) -> bool:
    return Market.PANAMA.day_of(received) > annual_report_due(year, edition)


def late_filing(year: int, received: datetime, edition: Edition) -> list[Finding]:
    message = Message("The report was received after {day}.", day=annual_report_due(year, edition))
    finding = Finding("late_filing", Severity.WARNING, edition.rules.annual_report_due.article, message)
    return [finding] if is_late(year, received, edition) else []


def review_due(received: datetime, edition: Edition) -> date | None:
    """Return the review's last day, if the edition sets a term. Day 1 is the day after receipt."""
    days = edition.rules.review_days.value
    return Market.PANAMA.day_of(received) + timedelta(days=days) if days else None


def yearly_audit_due(year: int, edition: Edition) -> date | None:
    """Return the end of the year in which the report falls due, if the edition has each generator audited yearly."""
    return date(year + 1, 12, 31) if edition.rules.requires_yearly_audit else None


def quarterly_due(year: int, edition: Edition, working_days: WorkingDays) -> list[date]:
    return [working_days.last_in(year, month) for month in edition.rules.quarterly_months.value or ()]


def validity(year: int, edition: Edition, weeks: DispatchWeeks) -> Validity:
    return Validity(_takes_effect(year + 1, edition, weeks), _takes_effect(year + 2, edition, weeks) - ONE_DAY)


def _takes_effect(year: int, edition: Edition, weeks: DispatchWeeks) -> date:
    month = edition.rules.first_month_in_force.value
    return weeks.first_week_of(year, month) if edition.rules.starts_with_dispatch_week else date(year, month, 1)
