import html
import re

from django.utils.html import strip_tags

from tests.annual import filed_report, plain_ledger


def page_of(case, act):
    return f"/cases/{case.pk}/acts/{act}/"


def words(page):
    """Of a response or a letter, as they read."""
    text = page.body if hasattr(page, "body") else page.text[page.text.index("<main") :]
    return re.sub(r"\s+", " ", html.unescape(strip_tags(text.replace("<", " <"))))


def letter(case, kind):
    return case.notices.filter(kind=kind).latest("pk")


def recipients(notice):
    return [(it.organisation.short_name, it.is_copy) for it in notice.recipients.all()]


def slipped_report(people, unit):
    """74.30 declared on a ledger that gives 7.43: 66.87 × 24,000 MWh = 1,604,880.00 at stake."""
    return filed_report(people, [unit], plain_ledger([unit], "7.43"), "74.30")


def open_terms(case):
    terms = case.obligations.filter(state="open")
    return sorted((term.code, case.workflow.market.day_of(term.due_at).isoformat()) for term in terms)
