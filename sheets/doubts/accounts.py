"""Codes that could be read as more than one account."""

from collections.abc import Callable, Mapping
from dataclasses import replace

from figures.messages import Message
from figures.numbers import round_half_up
from sheets.code_forms import account_like, from_segment, is_only_padded, segments_of
from sheets.converting import Converted
from sheets.doubts.lines import Cause, Lines
from sheets.doubts.signs import AS_WRITTEN, SIGN_CHOICES, SIGN_OUTCOMES
from sheets.layout import Chart, Kind

_ALIKE = "alike"


def accounts_in_doubt(lines: Lines) -> None:
    for check in (_segments, _run_together, _subdivisions):
        account = lines.of_kind(Kind.CODE)
        if account and account.column.chart:
            mapped = {own.account for own in account.own_codes}
            codes = {code for code in account.meanings.values() if code and isinstance(code, str)} - mapped
            check(lines, account, account.column.chart, sorted(codes))
    _weigh_mappings(lines)


def _weigh_mappings(lines: Lines) -> None:
    """Give each mapped code's finding the money that it moves."""
    account, findings = lines.of_kind(Kind.CODE), lines.placement.findings
    places = lines.under_own_codes(account) if account and any(own.account for own in account.own_codes) else {}
    for at, one in enumerate(findings):
        if one.code == "code_mapped":
            moved = lines.total(places.get(str(one.message.values["code"]), []))
            findings[at] = replace(one, amount=round_half_up(moved))


def _segments(lines: Lines, account: Converted, chart: Chart, codes: list[str]) -> None:
    if (segments := segments_of(codes, chart)) is None:
        return
    example = max(codes, key=lambda code: all(chart.knows(from_segment(code, at)) for at in segments.places[1:]))
    read = {str(place + 1): from_segment(example, place) for place in segments.places}
    choices = {
        place: Message("Segment {place}: account {account}", place=place, account=code) for place, code in read.items()
    }
    outcomes = {place: Message("The account was read from segment {place}.", place=place) for place in read}
    message = Message("In codes such as {code}, more than one segment could be the account.", code=example)
    if places := _places(lines, account, set(codes).__contains__):
        cause = Cause("account_segment", message, places, account.position)
        place = int(lines.ask(cause, choices, str(segments.likeliest + 1), outcomes)) - 1
        _recode(lines, account, {code: new for code in codes if chart.knows(new := from_segment(code, place))})


def _run_together(lines: Lines, account: Converted, chart: Chart, codes: list[str]) -> None:
    """Only if every unknown code begins with an account, most with zeros after it. Else they are the sender's own."""
    alike = {code: account_like(code, chart) for code in codes if not chart.knows(code)}
    padded = sum(is_only_padded(code, like) for code, like in alike.items())
    if 2 * padded > len(alike) and all(code.isdigit() and chart.lists(like) for code, like in alike.items()):
        _offer(lines, account, alike, "account_padded", _ALIKE)


def _subdivisions(lines: Lines, account: Converted, chart: Chart, codes: list[str]) -> None:
    alike = {code: like for code in codes if chart.knows(code) and "." in (like := account_like(code, chart))}
    unlike = {
        code: like for code, like in alike.items() if code[len(like) - 1 : len(like) + 1].rstrip(".-/_ ") != like[-1]
    }
    _offer(lines, account, unlike, "account_in_doubt", AS_WRITTEN)


def _offer(lines: Lines, account: Converted, alike: Mapping[str, str], code: str, default: str) -> None:
    if places := _places(lines, account, alike.__contains__) if alike else []:
        pairs = [f"{own} → {like}" for own, like in alike.items()]
        message = Message("These codes look like accounts with zeros added: {pairs}.", pairs=pairs[:5])
        choices = {_ALIKE: Message("Read them as those accounts"), AS_WRITTEN: SIGN_CHOICES[AS_WRITTEN]}
        outcomes = SIGN_OUTCOMES | {_ALIKE: Message("They were read as those accounts.")}
        if lines.ask(Cause(code, message, places, account.position), choices, default, outcomes) == _ALIKE:
            _recode(lines, account, alike)


def _places(lines: Lines, account: Converted, is_wanted: Callable[[str], bool]) -> list[int]:
    return [place for place in lines.counted if is_wanted(account.values[place])]


def _recode(lines: Lines, account: Converted, codes: Mapping[str, str]) -> None:
    lines.converted[account.column.key] = replace(
        account,
        meanings={cell: codes.get(code, code) for cell, code in account.meanings.items()},
        values=[codes.get(code, code) for code in account.values],
        own_codes=[own for own in account.own_codes if own.code not in codes],
    )
