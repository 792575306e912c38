"""The append-only log of a case."""

import secrets
from collections.abc import Mapping
from datetime import datetime
from typing import Any

from django.db import transaction
from django.utils import timezone

from casework import chain
from casework.audience import SHARED
from casework.models import Case, Event
from figures.messages import Message
from registry.models import User


def lock(case: Case) -> None:
    """Hold the case until the transaction ends, and bring this copy of it up to date."""
    case.refresh_from_db(from_queryset=Case.objects.select_for_update(no_key=True))


@transaction.atomic
def record(
    case: Case,
    actor: User | None,
    kind: str,
    summary: Message,
    *,
    text: str = "",
    data: Mapping[str, Any] | None = None,
    audience: str = SHARED,
    at: datetime | None = None,
    request_key: str = "",
) -> Event:
    lock(case)
    event = Event(
        case=case,
        sequence=case.event_count + 1,
        at=at or timezone.now(),
        actor=actor,
        actor_name=name_of(actor),
        kind=kind,
        summary=summary,
        text=text,
        data=chain.as_json(data or {}),
        state=case.state,
        audience=audience,
        request_key=request_key,
        salt=secrets.token_hex(16),
    )
    event.digest = chain.digest_of(event.hashed_content())
    event.chain_hash = chain.link(case.chain_head, event.digest)
    event.save()
    case.event_count, case.chain_head = event.sequence, event.chain_hash
    case.save(update_fields=["event_count", "chain_head"])
    return event


def name_of(actor: User | None) -> str:
    if actor is None:
        return ""
    office = actor.clerk_of or actor.organisation
    return f"{actor.name} ({office.short_name})" if office else actor.name
