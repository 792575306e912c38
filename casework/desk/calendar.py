"""A person's obligations, by month and as an iCalendar file."""

import calendar
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from urllib.parse import urlsplit

import icalendar
from django.conf import settings
from django.db.models import Q, QuerySet
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from casework.models import Obligation
from casework.selectors import obligations_for
from figures.markets import Market
from portal.locale import current_market, localised, today
from registry.models import User
from registry.roles import Role
from registry.services.absences import stood_in_for

_REFRESH = timedelta(hours=1)
_RENEWAL_NOTICE = timedelta(days=7)


def visible_obligations(viewer: User) -> QuerySet[Obligation]:
    return obligations_for(viewer).select_related("owner", "case__organisation")


def own_obligations(viewer: User) -> QuerySet[Obligation]:
    """Those of the person's organisation. An analyst is spared others' cases, unless as their deputy."""
    terms = visible_obligations(viewer).filter(owner=viewer.organisation)
    if viewer.role == Role.ANALYST:
        return terms.filter(Q(case__assignee=None) | Q(case__assignee__in=stood_in_for(viewer, today())))
    return terms


def hour_of(term: Obligation) -> str:
    """Empty for a term that runs until midnight."""
    market = Market(term.market)
    return "" if term.due_at == market.end_of(market.day_of(term.due_at)) else f"{market.local(term.due_at):%H:%M}"


@dataclass(frozen=True)
class Day:
    day: date
    terms: list[Obligation]


def month_of(terms: QuerySet[Obligation], first_day: date) -> list[Day]:
    """Whole weeks, from Monday. The days that pad them are left empty."""
    market, by_day = current_market(), defaultdict(list)
    last_day = first_day.replace(day=calendar.monthrange(first_day.year, first_day.month)[1])
    within = terms.filter(due_at__gt=market.end_of(first_day - timedelta(days=1)), due_at__lte=market.end_of(last_day))
    for term in within.exclude(state=Obligation.State.CANCELLED):
        by_day[market.day_of(term.due_at)].append(term)
    return [Day(day, by_day[day]) for day in calendar.Calendar().itermonthdates(first_day.year, first_day.month)]


def calendar_file(person: User, feed_ends_at: datetime | None = None) -> bytes:
    """Only what is still pending, so that a term that is met leaves the subscriber's calendar."""
    with localised(person.market, person.language):
        events = [_term_event(term) for term in own_obligations(person).filter(state=Obligation.State.OPEN)]
        return _as_icalendar([*events, _renewal_event(person, feed_ends_at)] if feed_ends_at else events)


def _as_icalendar(events: Iterable[icalendar.Event]) -> bytes:
    feed = icalendar.Calendar()
    name = f"Veedor · {_('Deadlines')}"
    for key, value in {"prodid": "-//Veedor//Deadlines//ES", "version": "2.0", "x-wr-calname": name}.items():
        feed.add(key, value)
    feed.add("refresh-interval", icalendar.vDuration(_REFRESH), {"VALUE": "DURATION"})
    for event in events:
        feed.add_component(event)
    return bytes(feed.to_ical())


def _term_event(term: Obligation) -> icalendar.Event:
    about = term.case.organisation if term.case else term.owner
    when = term.due_at if hour_of(term) else Market(term.market).day_of(term.due_at)
    event = _event(f"obligation-{term.pk}", f"{term.label} ({about.short_name})", when, term.get_absolute_url())
    context = {"obligation": term, "address": term.get_absolute_url(), "site": settings.VEEDOR_URL}
    event.add("description", render_to_string("casework/mail/reminder.txt", context).strip())
    return event


def _renewal_event(person: User, ends_at: datetime) -> icalendar.Event:
    """Calendar programs say nothing when a feed stops."""
    day = current_market().day_of(ends_at) - _RENEWAL_NOTICE
    return _event(f"renewal-{person.pk}", _("Renew your Veedor calendar address"), day, reverse("casework:subscribe"))


def _event(key: str, summary: str, when: date, path: str) -> icalendar.Event:
    event = icalendar.Event()
    event.add("uid", f"{key}@{urlsplit(settings.VEEDOR_URL).hostname}")
    event.add("dtstamp", timezone.now())
    event.add("summary", summary)
    event.add("url", f"{settings.VEEDOR_URL}{path}")
    event.add("transp", "TRANSPARENT")
    event.add("dtstart", when)
    if not isinstance(when, datetime):
        event.add("dtend", when + timedelta(days=1))
    return event
