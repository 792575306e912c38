"""How the time left of a term is shown."""

from datetime import datetime

from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from portal.locale import current_market

URGENT_DAYS = 7


def days_left(due_at: datetime) -> int:
    market = current_market()
    return (market.day_of(due_at) - market.day_of(timezone.now())).days


def time_left(due_at: datetime | None) -> str:
    if due_at is None:
        return ""
    days = days_left(due_at)
    if days > 0:
        return ngettext("%(days)s day left", "%(days)s days left", days) % {"days": days}
    if days < 0:
        return ngettext("%(days)s day overdue", "%(days)s days overdue", -days) % {"days": -days}
    return _("Overdue") if timezone.now() > due_at else _("Due today")


def urgency(due_at: datetime | None) -> str:
    if due_at is None:
        return ""
    return "bad" if timezone.now() > due_at else "warn" if days_left(due_at) <= URGENT_DAYS else "plain"
