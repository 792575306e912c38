"""A thing's values in words."""

from collections.abc import Mapping
from typing import Any

from figures.messages import LANGUAGES, Message
from takeover.rules.comparing import written
from takeover.services.parts.base import Part

_DIGITS_SHOWN = 12
_MOST_LISTED = 8


def values_of(part: Part | type[Part], values: Mapping[str, Any]) -> Message:
    """They may be as they were read, or as an origin stores them."""
    given = {key: value for key, value in values.items() if written(value) is not None}
    return _joined([(_label(part, key), _shown(part, key, value)) for key, value in given.items()])


def changes_in(part: Part, before: Mapping[str, Any], changed: Mapping[str, Any]) -> Message:
    def change(key: str) -> Message:
        old, new = _shown(part, key, before.get(key)), _shown(part, key, changed[key])
        return Message.from_json(
            {language: f"{text} → {new.render(language)}" for language, text in old.to_json().items()}
        )

    return _joined([(_label(part, key), change(key)) for key in changed])


def _joined(pairs: list[tuple[Message, Message]]) -> Message:
    return Message.from_json(
        {
            language: "; ".join(f"{label.render(language)}: {text.render(language)}" for label, text in pairs)
            for language in LANGUAGES
        }
    )


def _label(part: Part | type[Part], key: str) -> Message:
    return part.labels.get(key) or part.form.layout.column(key).label


def _shown(part: Part | type[Part], key: str, value: object) -> Message:
    choices = None if key in part.labels else part.form.layout.column(key).choices
    if choices and value:
        return choices(str(value)).label
    plain = written(value)
    return Message.verbatim(_text(part.abridged(key, plain)) if plain else "—")


def _text(value: Any) -> str:
    if not isinstance(value, list):
        whole, point, decimals = str(value).partition(".")
        is_long = decimals.isdigit() and len(decimals) > _DIGITS_SHOWN
        return f"{whole}{point}{decimals[:_DIGITS_SHOWN]}…" if is_long else str(value)
    parts = [f"({_text(it)})" if isinstance(it, list) else _text(it) for it in value[:_MOST_LISTED] if it is not None]
    return ", ".join([*parts, "…"] if len(value) > _MOST_LISTED else parts)
