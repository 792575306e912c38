"""Writing to people about what they must do, each in their own language."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import Any

from django.conf import settings
from django.template.loader import render_to_string

from casework.models import Reminder, TurnMessage
from casework.services.outbox import queue_mail
from figures.markets import Market
from figures.messages import Message
from portal.locale import localised
from registry.models import User


def send_alert(
    market: Market,
    people: Iterable[User],
    mailbox: str,
    subject: Message,
    template: str,
    context: Mapping[str, Any],
    **cause: Reminder | TurnMessage,
) -> None:
    """Queue one mail for each language. `mailbox` is an organisation's own address, if it should get a copy."""
    languages = {mailbox: settings.LANGUAGE_CODE} | {
        person.address: person.language for person in people if person.has_joined
    }
    addresses = defaultdict(list)
    for address in filter(None, languages):
        addresses[languages[address]].append(address)
    for language, readers in addresses.items():
        with localised(market, language):
            body = render_to_string(template, {**context, "site": settings.VEEDOR_URL})
            queue_mail(readers, str(subject), body, (), None, **cause)
