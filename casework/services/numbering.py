"""Numbers without gaps, for cases and for each office's letters."""

import re

from django.db import transaction
from django.utils.text import slugify

from casework.models import Counter, Notice, Numbering
from figures.messages import Message
from portal.errors import RefusedError
from registry.models import Organisation, User
from registry.services.records import discard, keep, note

_GAP = re.compile(r"\{(year|yy|n(?::([1-9]))?)\}")
_FIXED_PART = re.compile(r"[\w ./º°()-]*")


def next_number(series: str) -> str:
    """`series-0001`, `series-0002`… Call it in the transaction that uses the number, after locking any case."""
    return f"{series}-{_count(series):04}"


def next_notice_number(sender: Organisation, year: int, *, is_receipt: bool = False) -> str:
    """Take the sender's next number, passing over any that an earlier pattern has already given."""
    pattern, counter = _series_of(sender, Numbering.Series.RECEIPTS if is_receipt else Numbering.Series.LETTERS, year)
    while Notice.objects.filter(number=(number := written(pattern, _count(counter), year))).exists():
        pass
    return number


def upcoming(sender: Organisation, series: str, year: int) -> tuple[str, int]:
    """Give a series' pattern and next number, without taking it."""
    pattern, counter = _series_of(sender, series, year)
    return pattern, 1 + (Counter.objects.filter(name=counter).values_list("value", flat=True).first() or 0)


def written(pattern: str, number: int, year: int) -> str:
    years = {"year": str(year), "yy": f"{year % 100:02}"}
    return _GAP.sub(lambda gap: years.get(gap[1]) or str(number).zfill(int(gap[2] or 1)), pattern)


def is_a_pattern(pattern: str) -> bool:
    numbers = [gap for gap in _GAP.finditer(pattern) if gap[1].startswith("n")]
    return len(numbers) == 1 and bool(_FIXED_PART.fullmatch(_GAP.sub("", pattern)))


def set_numbering(actor: User, series: str, pattern: str, next_one: int | None, year: int) -> None:
    """Set the pattern of the actor's office, and where it goes on from. With none, receipts are numbered as letters."""
    set_numbering_of(actor.employer, actor, series, pattern, next_one, year)


@transaction.atomic
def set_numbering_of(
    office: Organisation, actor: User | None, series: str, pattern: str, next_one: int | None, year: int
) -> None:
    others = Numbering.objects.exclude(organisation=office, series=series)
    stored = Numbering.objects.filter(organisation=office, series=series).first()
    if not pattern:
        if stored:
            discard(stored, actor)
        return
    is_that_of_letters = series == Numbering.Series.RECEIPTS and pattern == _series_of(office, "letters", year)[0]
    usual = map(_usual_pattern, Organisation.objects.exclude(pk=office.pk))
    taken = {written(it, 1000, year) for it in (*others.values_list("pattern", flat=True), *usual)}
    if is_that_of_letters or written(pattern, 1000, year) in taken:
        raise RefusedError(Message("Another series has the pattern “{pattern}”.", pattern=pattern))
    before = upcoming(office, series, year)
    numbering = stored or Numbering(organisation=office, series=series)
    numbering.pattern = pattern
    keep(numbering, actor)
    if next_one is None:
        next_one = before[1] if stored or series == Numbering.Series.LETTERS else 1
    if Notice.objects.filter(number=(number := written(pattern, next_one, year))).exists():
        raise RefusedError(Message("Notice {number} has already been issued.", number=number))
    Counter.objects.update_or_create(name=_series_of(office, series, year)[1], defaults={"value": next_one - 1})
    if before != (pattern, next_one):
        note(numbering, actor, Message("The next number is {number}", number=number))


def _series_of(sender: Organisation, series: str, year: int) -> tuple[str, str]:
    """Give the pattern and its counter's name. A pattern with no year never starts again."""
    patterns = dict(Numbering.objects.filter(organisation=sender).values_list("series", "pattern"))
    series = series if series in patterns else Numbering.Series.LETTERS
    if series not in patterns:
        return _usual_pattern(sender), f"{slugify(sender.short_name).upper()}-{year}"
    is_yearly = "{year}" in patterns[series] or "{yy}" in patterns[series]
    return patterns[series], f"{series}:{sender.pk}:{year if is_yearly else ''}"


def _usual_pattern(sender: Organisation) -> str:
    return f"{slugify(sender.short_name).upper()}-{{year}}-{{n:4}}"


def _count(name: str) -> int:
    counter, _created = Counter.objects.select_for_update().get_or_create(name=name)
    counter.value += 1
    counter.save(update_fields=["value"])
    return counter.value
