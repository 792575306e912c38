"""A legal number, kept beside the article that sets it."""

from dataclasses import dataclass
from typing import Generic, TypeVar

Value = TypeVar("Value")
Source = TypeVar("Source")


@dataclass(frozen=True)
class Parameter(Generic[Value, Source]):
    value: Value
    article: Source
