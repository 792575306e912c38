"""A format's own checks on a table that has been read."""

from collections.abc import Iterable

from figures.messages import Message
from sheets.problems import Problem, ReadError
from sheets.table import Table


def negatives(table: Table, keys: str | Iterable[str] = (), *more_keys: str) -> list[Problem]:
    """Find the negative figures in some columns, given one by one or as a collection."""
    return [
        table.problem(number, key, Message("{value} cannot be negative here.", value=value))
        for key in (*([keys] if isinstance(keys, str) else keys), *more_keys)
        for number, value in table.records(key)
        if value is not None and value < 0
    ]


def refuse(table: Table, problems: list[Problem]) -> None:
    """Raise `ReadError` if there is any problem."""
    if problems:
        raise ReadError(table.source_name, problems)
