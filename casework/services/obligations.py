"""Opening and closing legal terms."""

from datetime import date, datetime

from django.db.models import QuerySet
from django.utils import timezone

from casework.models import Case, Obligation
from figures.markets import Market
from figures.messages import Message
from registry.models import Organisation


def open_obligation(
    code: str,
    owner: Organisation,
    label: Message,
    due: date | datetime,
    article: str,
    *,
    case: Case | None = None,
    subject: str = "",
    consequence: Message | None = None,
    address: str = "",
) -> Obligation:
    """A date is due until its midnight. Outside a case, `subject` tells terms apart, and each opens only once."""
    market = Market(owner.market)
    scope = f"case-{case.pk}-{case.revision}" if case else f"owner-{owner.pk}"
    obligation, _created = Obligation.objects.get_or_create(
        key=f"{code}:{scope}:{subject}",
        defaults={
            "code": code,
            "market": market,
            "owner": owner,
            "case": case,
            "label": label,
            "article": article,
            "consequence": consequence,
            "address": address,
            "opened_at": timezone.now(),
            "due_at": due if isinstance(due, datetime) else market.end_of(due),
        },
    )
    return obligation


def obligation_on(code: str, owner: Organisation, subject: str) -> QuerySet[Obligation]:
    """The term that was opened outside a case for this subject, if any."""
    return Obligation.objects.filter(key=f"{code}:owner-{owner.pk}:{subject}")


def meet(obligations: QuerySet[Obligation], at: datetime) -> None:
    obligations.filter(state=Obligation.State.OPEN).update(state=Obligation.State.MET, closed_at=at)


def meet_on_receipt(obligations: QuerySet[Obligation], received_at: datetime) -> None:
    """Meet them, and also any that was given up after a paper had come in that nobody had yet entered."""
    given_up = obligations.filter(state=Obligation.State.CANCELLED, is_void=False, closed_at__gt=received_at)
    given_up.update(state=Obligation.State.OPEN)
    meet(obligations, received_at)


def void(obligations: QuerySet[Obligation], at: datetime) -> None:
    """End them so that they count against nobody, however late they ran."""
    obligations.update(is_void=True)
    cancel(obligations, at)


def cancel(obligations: QuerySet[Obligation], at: datetime) -> None:
    obligations.filter(state=Obligation.State.OPEN).update(state=Obligation.State.CANCELLED, closed_at=at)
