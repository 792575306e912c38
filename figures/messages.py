"""Text for people, written in English and translated when shown, with the catalogues that the pages use."""

import gettext
from collections.abc import Callable, Mapping
from datetime import date
from enum import StrEnum
from functools import cache
from typing import Self

from figures.assets import catalogue_folders

LANGUAGES = ("es", "en")
DEFAULT_LANGUAGE = "es"

_language_source: Callable[[], str | None] = lambda: DEFAULT_LANGUAGE  # noqa: E731


def follow_language(source: Callable[[], str | None]) -> None:
    """Make `str(message)` ask `source` for the language. No language means the English original."""
    global _language_source
    _language_source = source


def current_language() -> str:
    return (_language_source() or "en")[:2]


@cache
def _translate(template: str, language: str) -> str:
    return _catalogue(language).gettext(template)


@cache
def _catalogue(language: str) -> gettext.NullTranslations:
    merged = gettext.NullTranslations()
    for folder in catalogue_folders():
        path = folder / language / "LC_MESSAGES" / "django.mo"
        if path.exists():
            with path.open("rb") as file:
                merged.add_fallback(gettext.GNUTranslations(file))
    return merged


class Message:
    """A sentence with `{named}` gaps. Dates, messages and lists of them are put in the reader's language."""

    __slots__ = ("template", "values")

    def __init__(self, template: str, /, **values: object) -> None:
        self.template = template
        self.values = values

    def render(self, language: str) -> str:
        text = _translate(self.template, language)
        if not self.values:
            return text
        return text.format_map({name: _render_value(value, language) for name, value in self.values.items()})

    def to_json(self) -> dict[str, str]:
        """Render every language, so that what is stored reads the same after a catalogue changes."""
        return {language: self.render(language) for language in LANGUAGES}

    @staticmethod
    def from_json(texts: Mapping[str, str]) -> "Message":
        return _StoredMessage(texts)

    @staticmethod
    def verbatim(text: str) -> "Message":
        """Wrap text that is the same in every language, such as a name."""
        return _StoredMessage(dict.fromkeys(LANGUAGES, text))

    def __str__(self) -> str:
        return self.render(current_language())

    def __repr__(self) -> str:
        return f"Message({self.render('en')!r})"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Message) and self.to_json() == other.to_json()

    def __hash__(self) -> int:
        return hash(self.render("en"))


class _StoredMessage(Message):
    __slots__ = ()

    def __init__(self, texts: Mapping[str, str]) -> None:
        super().__init__("", **texts)

    def render(self, language: str) -> str:
        return str(self.values.get(language, self.values[DEFAULT_LANGUAGE]))


class LabelledEnum(StrEnum):
    """A set of stable codes, each declared as `NAME = "code", Message("Label")`."""

    label: Message

    def __new__(cls, code: str, label: Message | None = None, *_more: object) -> Self:
        member = str.__new__(cls, code)
        member._value_ = code
        member.label = label or Message.verbatim(code)
        return member


MONTHS = (
    Message("January"),
    Message("February"),
    Message("March"),
    Message("April"),
    Message("May"),
    Message("June"),
    Message("July"),
    Message("August"),
    Message("September"),
    Message("October"),
    Message("November"),
    Message("December"),
)


def long_date(day: date) -> Message:
    """Write a date with its month spelt out, because Panama writes numeric dates in both orders."""
    return Message("{day} {month} {year}", day=day.day, month=MONTHS[day.month - 1], year=day.year)


def _render_value(value: object, language: str) -> str:
    if isinstance(value, Message):
        return value.render(language)
    if isinstance(value, LabelledEnum):
        return value.label.render(language)
    if isinstance(value, date):
        return long_date(value).render(language)
    if isinstance(value, list | tuple):
        return ", ".join(_render_value(item, language) for item in value)
    return str(value)
