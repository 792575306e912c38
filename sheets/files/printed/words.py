"""The words of a printed line, and what kind each is."""

import re
from collections.abc import Collection, Iterator
from typing import NamedTuple

from figures.messages import Message

DATE = re.compile(r"(?<!\S)(?:\d\d?([-/.])(?:\d\d?|[a-z]{3})\1(?:\d{4}|\d\d)|\d{4}([-/.])\d\d\2\d\d)(?![\d.,/-])", re.I)
FIGURE = re.compile(r"[-+(]?(?:\$|B/\.)?[-(]?[.,]?\d[\d.,']*[-)]?(?:[CD][RB]?|H)?", re.IGNORECASE)
AMOUNT = re.compile(r"[-+(]?(?:\$|B/\.)?[-(]?\d[\d.,']*[.,]\d\d[-)]?(?:[CD][RB]?|H)?", re.IGNORECASE)
"""A figure with cents, which is no code, year or number of a page."""
SIGN = re.compile(r"[-+(]?(?:\$|B/\.)[-(]?|[-+()]")
PHRASE = re.compile(r"\S+(?: \S+)*")
RULE = re.compile(r"[ +|:]*(?:[-=_*~─═][ +|:┌┐└┘├┤┬┴┼╔╗╚╝╠╣╦╩╬]*){4,}|\s*[┌└├╔╚╠╟╞][─-╿]+\s*")
_WORD = re.compile(r"\S+")
_THOUSANDS, _HUNDREDS = re.compile(r"(?:.*[^\d.,/])?\d{1,3}"), re.compile(r"\d{3}(?:[.,]\d.*|[-)]?)")


class Word(NamedTuple):
    start: int
    end: int
    text: str


class UnclearColumnError(Exception):
    def __init__(self, word: Word) -> None:
        self.message = Message(
            "In this fixed-width text it is not clear in which column “{text}” stands. "
            "Export the report as a workbook, or with a separator between its columns.",
            text=word.text[:60],
        )
        self.word = word
        super().__init__(word)


def words_of(text: str, offset: int = 0, column_starts: Collection[int] = ()) -> Iterator[Word]:
    """Excel leaves no space between a number and the text after it, as in "553Filtro"."""
    for found in _WORD.finditer(text):
        start, word = found.start() + offset, found[0]
        if column_starts and not word[0].isalpha() and not FIGURE.fullmatch(word):
            for at in [at - start for at in column_starts if start < at < start + len(word)]:
                if word[at].isalpha() and is_value(word[:at]):
                    yield Word(start, start + at, word[:at])
                    start, word = start + at, word[at:]
                    break
        yield Word(start, start + len(word), word)


def is_value(text: str) -> bool:
    return bool(FIGURE.fullmatch(text) or DATE.fullmatch(text))


def may_be_one_figure(left: str, right: str) -> bool:
    """As "1 480,00" is, where spaces group the thousands."""
    return bool(_THOUSANDS.fullmatch(left) and _HUNDREDS.fullmatch(right)) and not DATE.fullmatch(left)
