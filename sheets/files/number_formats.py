"""What a number format prints beside the figure, which the stored value does not tell."""

import operator
import re
from collections.abc import Callable
from functools import lru_cache

from sheets.values.units import CURRENCY

INVISIBLE = "\x00"
"""The remark of a figure that its format does not print at all."""

Remarker = Callable[[float], str]

_TOKEN = re.compile(r'"[^"]*"?|\[[^\]]*\]?|[\\_*].|general|standard|.', re.IGNORECASE | re.DOTALL)
_DIGITS = ("0", "#", "?", "@", "general", "standard")
_CONDITION = re.compile(r"\[(<=|>=|<>|<|>|=) *(-?\d+(?:\.\d+)?)\]")
_COMPARISONS = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "=": operator.eq,
    "<>": operator.ne,
}
_DATE = re.compile(r"[^0#?]*(?:s[.,]0+)?[^0#?]*", re.IGNORECASE)
_MINUS_BEFORE = re.compile(r"^[-−–]|(?<![a-z])[-−–]$", re.IGNORECASE)
_SCALE_WORDS = {"k", "m", "mm", "mn", "b", "bn", "mil", "miles", "mill", "millones", "thousand", "million"}
_LONGEST = 255
# HTML and XML workbooks give Excel's own formats by name.
_NAMED = {
    **dict.fromkeys(("general number", "standard", "fixed", "currency", "scientific"), "0"),
    **dict.fromkeys(("general date", "short date", "medium date", "long date"), "d/m/y"),
    **dict.fromkeys(("short time", "medium time", "long time"), "h:m"),
    "percent": "0%",
    "euro currency": '0"€"',
}
# The countries whose "$" is not the US dollar, by Windows' locale number and by their own letters.
_OTHER_DOLLARS = (
    (0x080A, "MX", "MXN"),
    (0x240A, "CO", "COP"),
    (0x2C0A, "AR", "ARS"),
    (0x340A, "CL", "CLP"),
    (0x380A, "UY", "UYU"),
    (0x1C0A, "DO", "DOP"),
    (0x5C0A, "CU", "CUP"),
    (0x4C0A, "NI", "NIO"),
    (0x0416, "BR", "BRL"),
    (0x1009, "CA", "CAD"),
    (0x0C0C, "CA", "CAD"),
    (0x0C09, "AU", "AUD"),
    (0x1409, "NZ", "NZD"),
    (0x2009, "JM", "JMD"),
    (0x2809, "BZ", "BZD"),
    (0x2C09, "TT", "TTD"),
    (0x4809, "SG", "SGD"),
    (0x1004, "SG", "SGD"),
    (0x0C04, "HK", "HKD"),
    (0x3C09, "HK", "HKD"),
    (0x0404, "TW", "TWD"),
)


@lru_cache(maxsize=1024)
def remarker(code: str) -> Remarker | None:
    """What gives each figure's remark under an Excel format. None for a format that never has one."""
    sections = _sections(code)
    if not code.strip() or _is_date(sections[0]):
        return None
    sections = [one for one in sections[:3] if "@" not in one or one is sections[0]]
    usual = [[], [(">=", "0")], [(">", "0"), ("<", "0")]][len(sections) - 1]
    tests = [
        next((found.groups() for found in map(_CONDITION.fullmatch, section) if found), default)
        for section, default in zip(sections, [*usual, ("<>", "nan")], strict=True)
    ]
    choices = [
        (_COMPARISONS[sign], float(bound), _remarks(section))
        for section, (sign, bound) in zip(sections, tests, strict=True)
    ]

    def remark(value: float) -> str:
        for holds, bound, (of_positive, of_negative) in choices:
            if value and holds(value, bound):
                return of_positive if value > 0 else of_negative
        return ""

    probes = [bound + step for _, bound, _ in choices for step in (-0.001, 0, 0.001)]
    return remark if any(map(remark, [-1e15, 1e15, *probes])) else None


@lru_cache(maxsize=1024)
def is_date_format(code: str) -> bool:
    return _is_date(_sections(code)[0])


def _sections(code: str) -> list[list[str]]:
    sections: list[list[str]] = [[]]
    for token in _TOKEN.findall(_NAMED.get(code.lower(), code)[:_LONGEST]):
        if token == ";":
            sections.append([])
        else:
            sections[-1].append(token)
    return sections


def _is_date(section: list[str]) -> bool:
    bare = "".join(token for token in section if len(token) == 1)
    return bool(re.search("[dmyhs]", bare, re.IGNORECASE) and _DATE.fullmatch(bare))


def _remarks(section: list[str]) -> tuple[str, str]:
    """For a positive figure, and for a negative one, whose sign is no news."""
    digits = [at for at, token in enumerate(section) if token.lower() in _DIGITS]
    first, last = (digits[0], digits[-1] + 1) if digits else (0, 0)
    before, after = ("".join(map(_printed, part)).strip() for part in (section[:first], section[last:]))
    if not digits and not after:
        return INVISIBLE, INVISIBLE
    words = [word for part in (before, after) for word in _words(part)]
    if section[last : last + 1] == [","]:
        # The figure is printed in thousands. "K" only says so, but "MWh" is then not the unit of what is stored.
        plain = [word for word in words if word.lower() not in _SCALE_WORDS]
        words = [*words, "÷1000"] if words and plain == words else plain
    has_minus = _MINUS_BEFORE.search(before) or after.endswith(("-", "−")) or ("(" in before and ")" in after)
    return " ".join(["-", *words] if has_minus else words), " ".join(words)


def _words(text: str) -> list[str]:
    words = (word.strip("-−–+()[]<>:,'*_").lstrip(".") for word in re.sub(r"US \$", "$", text).split())
    return [word for word in words if word and not CURRENCY.fullmatch(word)]


def _printed(token: str) -> str:
    if token.startswith("[$"):
        symbol, _, locale = token[2:].rstrip("]").partition("-")
        return f" {currency_of(symbol, locale)} "
    if token[0] in "[_*":
        return ""
    return token.strip('"') if token[0] == '"' else token[-1]


def currency_of(symbol: str, locale: str) -> str:
    """A bare "$" is the currency of its locale, which is given as `240A` or as `es-CO`."""
    number = int(locale, 16) & 0xFFFF if re.fullmatch("[0-9A-Fa-f]{1,8}", locale) else None
    country = locale.upper().partition("-")[2]
    named = (name for known, letters, name in _OTHER_DOLLARS if known == number or letters == country)
    return next(named, symbol) if symbol.strip() == "$" else symbol
