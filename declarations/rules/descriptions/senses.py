"""Turning a description into the senses of its words, with what it denies marked."""

import re
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator
from functools import cache, lru_cache
from typing import NamedTuple, TypeVar

from declarations.rules.descriptions.vocabulary import ENTRIES, LINKS, OFTEN_MISSPELT, SKIPPED, Sense
from figures.text import fold

Verdict = TypeVar("Verdict")

_PAUSE = ";"
_PUNCTUATION = re.compile(r"[,;:()\[\]|]|^[-–—]$")
_WORD = re.compile(r"[a-z]+|\d[\d ]*")
_ZERO_DIGITS = bytes.maketrans(b"123456789", b"0" * 9)
_UNLISTED = {_PAUSE: Sense.PAUSE, "0": Sense.NUMBER}
_DENIALS = frozenset({Sense.NEGATION, Sense.AVOIDANCE, Sense.ABSENT})
_PASS_DENIAL_ON = frozenset({Sense.NEGATION, Sense.CAUSE, Sense.FAULT, Sense.REPAIR, Sense.STOP, Sense.ENERGY})
_REACH_OF_DENIAL = 5


class Term(NamedTuple):
    sense: Sense
    first_word: str
    is_linked: bool
    """It follows "de" or "of"."""
    is_denied: bool = False


class _Phrase(NamedTuple):
    words: tuple[str, ...]
    sense: Sense


def judge_each(
    texts: Iterable[str], cues: Collection[Sense], judge: Callable[[list[Term]], Verdict | None]
) -> dict[str, Verdict]:
    """Judge the texts that hold a cue. Those that differ only in digits are read once."""
    alike: dict[bytes, list[str]] = defaultdict(list)
    for text in texts:
        alike[text.encode(errors="replace").translate(_ZERO_DIGITS)].append(text)
    cue_words = _cue_words(frozenset(cues))
    chunks = set(b" ".join(alike).split())
    cued = {chunk for chunk in chunks if any(_patterns(word) & cue_words for word in _words(chunk.decode()))}
    verdicts = ((shape, judge(terms_of(shape.decode()))) for shape in alike if not cued.isdisjoint(shape.split()))
    return {text: verdict for shape, verdict in verdicts if verdict is not None for text in alike[shape]}


def terms_of(text: str) -> list[Term]:
    words: list[str] = []
    linked = set()
    for word in (word for chunk in text.split() for word in _words(chunk)):
        if word in LINKS:
            linked.add(len(words))
        elif word not in SKIPPED:
            words.append(word)
    terms, at = [], 0
    while at < len(words):
        length, sense = _longest_entry(words, at)
        terms.append(Term(sense, words[at], at in linked))
        at += length
    return list(_with_denials(terms)) if any(term.sense in _DENIALS for term in terms) else terms


def affirmed(terms: Iterable[Term]) -> set[Sense]:
    return {term.sense for term in terms if not term.is_denied}


def neighbours(terms: list[Term], at: int, reach: int) -> Iterator[Term]:
    """Yield the terms after one in its clause, or with a negative reach those before it, nearest first."""
    for term in terms[at + 1 : at + 1 + reach] if reach > 0 else reversed(terms[max(at + reach, 0) : at]):
        if term.sense is Sense.PAUSE:
            return
        yield term


def _with_denials(terms: list[Term]) -> Iterator[Term]:
    reach = 0
    for at, term in enumerate(terms):
        follows_negation = at > 0 and terms[at - 1].sense is Sense.NEGATION
        if term.sense in (Sense.NEGATION, Sense.AVOIDANCE):
            reach = _REACH_OF_DENIAL + 1
        elif term.sense is Sense.PLANNED and follows_negation:
            term, reach = term._replace(sense=Sense.UNPLANNED), 0
        elif term.sense is Sense.PAUSE or (term.sense is Sense.CAUSE and _ends_denial(terms, at)):
            reach = 0
        after = next((later for later in terms[at + 1 : at + 3] if later.sense is not Sense.PAUSE), None)
        yield term._replace(is_denied=True) if reach or (after and after.sense is Sense.ABSENT) else term
        reach = max(reach - 1, 0)


def _ends_denial(terms: list[Term], at: int) -> bool:
    """Say whether a denial ends here, as in “sin presión por rotura” but not in “no causado por falla”."""
    return not any(term.sense in _PASS_DENIAL_ON for term in neighbours(terms, at, -1))


def _longest_entry(words: list[str], at: int) -> tuple[int, Sense]:
    for phrase in _phrases_from(words[at], words[at + 1] if at + 1 < len(words) else ""):
        rest = phrase.words[2:]
        following = words[at + 2 : at + len(phrase.words)]
        if not rest or (len(following) == len(rest) and all(map(_may_be, following, rest))):
            return len(phrase.words), phrase.sense
    return 1, _UNLISTED.get(words[at], Sense.OTHER)


def _may_be(word: str, pattern: str) -> bool:
    return pattern in _patterns(word)


@lru_cache(maxsize=65536)
def _words(chunk: str) -> tuple[str, ...]:
    words: list[str] = []
    # A comma between digits is part of a number, and "N°" is not the word "no".
    for piece in _PUNCTUATION.split(re.sub(r"(?<=\d),(?=\d)|[º°]", "", chunk)):
        words += (*("0" if word[0].isdigit() else word for word in _WORD.findall(fold(piece))), _PAUSE)
    ends_sentence = chunk.endswith(".") and len(chunk) > 7
    return tuple(words if ends_sentence else words[:-1])


@lru_cache(maxsize=65536)
def _phrases_from(word: str, second: str) -> list[_Phrase]:
    """List the phrases that may begin so: the longest first, then the one that spells the word most fully."""
    begun = (phrase for pattern in _patterns(word) for phrase in _phrases().get(pattern, ()))
    found = [phrase for phrase in begun if len(phrase.words) == 1 or _may_be(second, phrase.words[1])]
    return sorted(found, key=lambda one: (-len(one.words), one.words[0] != word, -len(one.words[0]), one.words))


@lru_cache(maxsize=65536)
def _patterns(word: str) -> frozenset[str]:
    """Return the vocabulary's words that this one may be."""
    singulars = (word.removesuffix("s"), word.removesuffix("es")) if len(word) > 3 or word == "hrs" else ()
    found = _known().intersection((word, *singulars, *(f"{word[:end]}*" for end in range(3, min(len(word), 16) + 1))))
    meant = None if found else next((right for right in OFTEN_MISSPELT if _is_slip_for(word, right)), None)
    return _patterns(meant) if meant and meant != word else found


def _is_slip_for(word: str, right: str) -> bool:
    """Say whether one letter but the first was added, lost, changed or swapped: "preparación" is no "reparación"."""
    if word[:1] != right[0] or abs(len(word) - len(right)) > 1:
        return False
    at = next((at for at, (one, other) in enumerate(zip(word, right, strict=False)) if one != other), len(word) - 1)
    typed, meant = word[at:], right[at:]
    return meant in (typed[1:], meant[:1] + typed, meant[:1] + typed[1:], typed[1:2] + typed[:1] + typed[2:])


@cache
def _phrases() -> dict[str, list[_Phrase]]:
    by_first_word = defaultdict(list)
    for sense, entries in ENTRIES.items():
        for words in (tuple(entry.split()) for entry in entries.split(",")):
            by_first_word[words[0]].append(_Phrase(words, sense))
    return dict(by_first_word)


@cache
def _known() -> frozenset[str]:
    return frozenset(word for phrases in _phrases().values() for phrase in phrases for word in phrase.words)


@cache
def _cue_words(cues: frozenset[Sense]) -> frozenset[str]:
    """Return a word of each entry with one of these senses: its longest, which is seldom a common one."""
    phrases = (phrase for phrases in _phrases().values() for phrase in phrases if phrase.sense in cues)
    return frozenset(max(phrase.words, key=len) for phrase in phrases)
