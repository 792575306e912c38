"""The words with which a row calls itself a total or a balance."""

import re
from collections.abc import Collection
from dataclasses import dataclass, replace
from itertools import compress, repeat
from operator import contains

from figures.text import fold
from sheets.values.cells import unspaced

_TOTAL_WORD = r"(?:gran |grand )?(?:sub[ -]*)?total(?:es|s)?|sumas?|sum|sumatoria"
_TOTAL = re.compile(rf"\W*(?:{_TOTAL_WORD})(?![^\W\d])", re.IGNORECASE)
_TOTAL_AT_END = re.compile(r"\s(?:sub)?total\W*$", re.IGNORECASE)
_SUBTOTAL = re.compile(r"\bsub ?total")
_BALANCE = re.compile(
    r"(?:nuevo )?saldos?(?: (?:inicial|anterior|final|actual|apertura|cierre))*|van|vienen|pasan"
    r"|(?:(?:opening|beginning|closing|ending|previous|fiscal end) )?balance(?: inicial| final| forward| [bc] ?[fd])?"
    r"|(?:balance )?(?:brought|carried) forward|(?:current|net) change|cambio(?: actual| neto)|neto"
)
_FILLERS = re.compile(
    r"\b(?:general(?:es)?|anual|annual|mensual|monthly|acumulado|iguales|y|sigue|del?|al?|la|el|por|for|of|at|as"
    r"|cuentas?|cta|accounts?|mes|month|ano|year|periodo|period|pagina|page|planta|plant|unidad|unit|gastos|expenses"
    r"|movimientos|mayor|ledger|b|usd|us|\d+|enero|febrero|marzo|abril|mayo|junio|julio|agosto|septiembre|octubre"
    r"|noviembre|diciembre|january|february|march|april|may|june|july|august|september|october|november|december)\b"
)
_ONLY_TOTAL = re.compile(rf"(?:(?:{_TOTAL_WORD}|final) ?)+")
_LABEL_START = re.compile(
    r"\W*(?:gran|sub|total|sum|saldo|nuevo s|van\b|vienen|pasan|opening|beginning|closing|ending|previous|fiscal"
    r"|balance|brought|carried|current|net|cambio (?:del? (?:per|mes)|actual|neto))"
)
_LONGEST_BALANCE = 60
_OPENING = re.compile(
    r"(?:saldos? (?:de |del |al )?(?:inicial(?:es)?|anterior(?:es)?|apertura|inicio"
    r"|(?:mes|periodo|ejercicio|ano) anterior|que viene|arrastrado|previo)"
    r"|(?:asiento|balance|partida|poliza) (?:de )?(?:apertura|inicial)|apertura del ejercicio"
    r"|(?:opening|beginning|initial|starting|previous|prior(?: year)?|begin|beg)"
    r" (?:bal(?:ances?)?|entry)|opening$|apertura$"
    r"|(?:balance )?brought forward|bal(?:ance)? (?:forward|fwd|b ?[fd](?:wd)?)|b f(?:wd)?$|vienen$"
    r"|s(?:do|ld)? (?:inic?|inicial|ant|anterior)|saldo (?:inic?|ant)|carry ?forward"
    r"|sumas? anterior(?:es)?|acumulado anterior"
    r"|(?:saldo|balance) (?:al?|at|as of|as at) (?:0?1 (?:0?1|(?:de )?ene\w*|jan\w*)|jan\w* 0?1))\b"
)
_ENDING = re.compile(
    r"(?:saldos? (?:de |al )?(?:final(?:es)?|actual|cierre)|nuevo saldo|carried over|(?:closing|ending) balance)\b"
)
_OWED = re.compile(r"\b(fact\w*|invoice|inv|pago|payment|contrato|contract|orden|order|proveedor|supplier)\b")
_ACTIVITY = re.compile(
    r"(?:(?:net|neto|current|total) )?(?:movimientos?|movements?|actividad|activity|resumen|summary|acumulado|mtd|ytd"
    r"|to date|change)(?: (?:netos?|total))?"
)
_PERIOD = re.compile(
    r"\b(mes|mensual|month|monthly|periodo|period|ano|anual|year|ejercicio|net|netos?|acumulado|.td)\b"
)
_LOOSE_START = re.compile(
    r"\W*(?:saldo|s(?:do|ld)?[. ]|asiento|bal|b/f|carr"
    r"|partida|p[oó]liza|apertura|opening|beg|initial|starting|pr[ei]|brought|sum|acumul"
    r"|nuevo s|closing|ending|net|current|mov|activi|resumen|month|period|year|[my]td|\w \w \w )"
)
_ANY_START = re.compile(f"{_LABEL_START.pattern}|{_LOOSE_START.pattern}")


@dataclass(frozen=True)
class Label:
    text: str
    is_bare: bool
    """It names nothing that could have been bought: "Total cuenta 553", but not "Total overhaul"."""
    is_balance: bool = False
    is_loose: bool = False
    """Its words are not among those that release 0.1.0 knew."""
    opens: bool = False
    """Its place shows it to be an opening balance, whatever its words."""

    @property
    def is_opening(self) -> bool:
        return self.opens or (self.is_balance and bool(_OPENING.match(fold(self.text))))

    @property
    def is_ending(self) -> bool:
        return self.is_balance and bool(_ENDING.match(fold(self.text)))

    @property
    def is_subtotal(self) -> bool:
        return bool(_SUBTOTAL.search(fold(self.text)))


def label_of(text: str) -> Label | None:
    lowered = text.lower()
    if _TOTAL.match(text) or ("total" in lowered[-12:] and _TOTAL_AT_END.search(text)):
        words = _telling_words(text)
        return Label(text, bool(_ONLY_TOTAL.fullmatch(words) or _SUBTOTAL.match(words)))
    if len(text) <= _LONGEST_BALANCE and _LABEL_START.match(lowered) and _BALANCE.fullmatch(_telling_words(text)):
        return Label(text, is_bare=True, is_balance=True)
    return _loose_label(text) if _LOOSE_START.match(lowered) else None


def _loose_label(text: str) -> Label | None:
    if (joined := unspaced(text)) != text:
        return replace(label, is_loose=True) if (label := label_of(joined)) else None
    words = fold(text)
    if _OPENING.match(words) or _ENDING.match(words):
        return None if _OWED.search(words) else Label(text, is_bare=True, is_balance=True, is_loose=True)
    is_activity = _PERIOD.search(words) and _ACTIVITY.fullmatch(
        _telling_words(text.lower().replace("acumulado", "ytd"))
    )
    return Label(text, is_bare=True, is_loose=True) if is_activity else None


def labels_among(texts: Collection[str]) -> set[str]:
    """Patterns alone rule out nearly every text of a long column."""
    lowered = list(map(str.lower, texts))
    likely = [
        *compress(texts, map(_ANY_START.match, lowered)),
        *compress(texts, map(contains, lowered, repeat("total"))),
    ]
    return set(filter(label_of, likely))


def _telling_words(text: str) -> str:
    return " ".join(_FILLERS.sub(" ", fold(text)).split())
