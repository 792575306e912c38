"""The calendar of obligations, and its feed for calendar programs."""

from datetime import date, timedelta
from typing import Any

from django.conf import settings
from django.db.models import QuerySet
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils import timezone
from django.utils.cache import add_never_cache_headers
from django.utils.dates import WEEKDAYS_ABBR
from django.utils.translation import gettext_lazy as _
from django.views import View

from casework.columns import OBLIGATION_COLUMNS, standing, standing_tone
from casework.desk.calendar import Day, calendar_file, hour_of, month_of, own_obligations, visible_obligations
from casework.models import Obligation
from figures.messages import MONTHS
from portal.access import Page
from portal.exports import attachment
from portal.forms import Form
from portal.locale import current_market
from portal.pages import FormPage, TemplatePage
from portal.tables import Table
from registry.models import Token
from registry.roles import PARTIES
from registry.services.tokens import LONGEST_DAYS, issue_token, revoke, token_with

_SHOWN_IN_A_DAY, _SHOWN_OVERDUE = 3, 10


class CalendarPage(TemplatePage):
    roles = PARTIES
    title = _("Calendar")
    template_name = "casework/calendar.html"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        now, is_wide = timezone.now(), self.request.GET.get("whose") == "all"
        today = current_market().day_of(now)
        month = _month_named(self.request.GET.get("month", "")) or today.replace(day=1)
        terms = (visible_obligations if is_wide else own_obligations)(self.viewer)
        days = month_of(terms, month)
        return super().get_context_data(**kwargs) | {
            "month": month,
            "month_name": f"{str(MONTHS[month.month - 1]).capitalize()} {month.year}",
            "previous": f"{month - timedelta(days=1):%Y-%m}",
            "next": f"{month + timedelta(days=31):%Y-%m}",
            "today": today,
            "is_wide": is_wide,
            "weekdays": WEEKDAYS_ABBR.values(),
            "days": [self._cell(day) for day in days],
            "is_empty": not any(day.terms for day in days),
            **self._overdue(terms.filter(state=Obligation.State.OPEN, due_at__lt=now)),
        }

    def _cell(self, day: Day) -> dict[str, Any]:
        entries = [
            {
                "term": term,
                "url": term.address_for(term.owner_id == self.viewer.organisation_id),
                "about": (term.case.organisation if term.case else term.owner).short_name,
                "hour": hour_of(term),
                "standing": standing(term),
                "tone": standing_tone(term),
            }
            for term in sorted(day.terms, key=lambda term: term.state != Obligation.State.OPEN)
        ]
        return {"day": day.day, "entries": entries[:_SHOWN_IN_A_DAY], "more": entries[_SHOWN_IN_A_DAY:]}

    def _overdue(self, terms: QuerySet[Obligation]) -> dict[str, Any]:
        count = terms.count()
        table = Table(OBLIGATION_COLUMNS, terms[:_SHOWN_OVERDUE])
        return {"overdue": table, "overdue_count": count, "has_more_overdue": count > _SHOWN_OVERDUE}


def _month_named(text: str) -> date | None:
    try:
        month = date.fromisoformat(f"{text}-01")
    except ValueError:
        return None
    return month if 1900 < month.year < 9000 else None


class CalendarFile(Page):
    roles = PARTIES

    def get(self, request: HttpRequest) -> HttpResponse:
        return attachment("veedor.ics", calendar_file(self.viewer))


class SubscribePage(FormPage):
    roles = PARTIES
    form_class = Form
    title = _("Subscribe from your calendar program")
    submit_label = _("Create my address")
    intro = _(
        "You get a private address for Outlook, Thunderbird or your phone. Whoever has it can read your pending "
        "deadlines, and nothing else. It replaces any that you had."
    )
    back_route = "casework:calendar"

    def form_valid(self, form: Form) -> HttpResponse:
        scope = Token.Scope.CALENDAR
        revoke(self.viewer.tokens.filter(scope=scope))
        token, secret = issue_token(self.viewer, str(scope.label), LONGEST_DAYS, scope)
        address = f"{settings.VEEDOR_URL}{reverse('casework:feed', args=[secret])}"
        response = render(self.request, "casework/feed_address.html", {"token": token, "secret": address})
        add_never_cache_headers(response)
        return response


class Feed(View):
    """Calendar programs cannot sign in, so the secret in the address is the only proof."""

    def get(self, request: HttpRequest, secret: str) -> HttpResponse:
        token = token_with(secret, Token.Scope.CALENDAR)
        if token is None or token.person.party is None:
            raise Http404
        return attachment("veedor.ics", calendar_file(token.person, token.expires_at))
