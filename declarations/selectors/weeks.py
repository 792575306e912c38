"""Dispatch weeks, each known by its first day, as the settings and the clock place them."""

from datetime import date, datetime, time, timedelta

from django.conf import settings
from django.utils import timezone

from declarations.rules.deadlines import WEEKDAYS
from declarations.selectors.annual import dispatch_weeks
from figures.markets import Market
from portal.locale import today

WEEK = timedelta(weeks=1)


def week_of(day: date) -> date:
    return dispatch_weeks().week_of(day)


def last_day_of(week: date) -> date:
    return week + timedelta(days=6)


def filing_due(week: date) -> datetime:
    """Return the filing hour of the last filing day before the week begins."""
    days_before = (week.weekday() - WEEKDAYS.index(settings.VEEDOR_FILING_DAY) - 1) % 7 + 1
    hour = time.fromisoformat(settings.VEEDOR_FILING_HOUR)
    return datetime.combine(week - timedelta(days=days_before), hour, Market.PANAMA.zone)


def next_week() -> date:
    return week_of(today()) + WEEK


def upcoming_week() -> date:
    """Return the first week whose declarations are not yet due."""
    return next_week() if timezone.now() <= filing_due(next_week()) else next_week() + WEEK


def declarable_weeks() -> list[date]:
    """List the weeks from the one in progress to the upcoming one."""
    return sorted({week_of(today()), next_week(), upcoming_week()})
