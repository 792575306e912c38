"""Comparing what a file says with what Veedor holds, and with what the last file said."""

from collections.abc import Mapping
from datetime import date
from decimal import Decimal
from typing import Any

from figures.numbers import plain

Values = Mapping[str, Any]


def written(value: object) -> Any:
    """Give one spelling of a value, fit for JSON. Every kind of nothing is None."""
    match value:
        case None | "" | [] | ():
            return None
        case Decimal():
            text = str(plain(value))
            return text.rstrip("0").rstrip(".") if "." in text else text
        case date():
            return value.isoformat()
        case list() | tuple():
            return list(map(written, value))
    return str(value)


def as_written(values: Values) -> dict[str, Any]:
    return {key: written(value) for key, value in values.items()}


def differences(new: Values, held: Values, said: Values) -> dict[str, Any]:
    """Pick the values that change what is held. `said` is what the last file said, as written.

    What that file also said changes nothing, so a change made since in Veedor stays. An empty cell clears only what
    that file gave.
    """
    return {
        key: value
        for key, value in new.items()
        if written(value) != said.get(key) and written(value) != written(held.get(key))
    }
