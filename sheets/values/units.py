"""Currencies, units and scales, as they appear in headers, titles and cells."""

import re
from decimal import Decimal
from functools import lru_cache

from figures.text import fold
from sheets.layout import Column

# The balboa is at par with the dollar. Any other currency must be among a column's units.
CURRENCY = re.compile(
    r"(?<![a-z])(?:B/\.?|US ?\$|U\$[SD]|USD|PAB|balboas?|d[oó]lar(?:es)?|dollars?)(?![a-z])|\$", re.IGNORECASE
)
BALANCE_WORDS = {"saldo", "saldos", "balance", "bal", "acumulado", "acumulada", "acum", "sdo", "cumulative", "ytd"}
PRICE_WORDS = {"precio", "price", "costo", "cost", "tarifa", "rate", "precios", "prices", "costos", "costs"}
_SCALE = re.compile(r"\b(miles|mil|millones|thousands?|millions?|000s?|[km]{1,2}usd|centavos|cents|k|m|mm)\b")
_CENTS = re.compile(r"¢|\b(?:centavos|cents|ctv?s\.?|ctvos)(?!\w)(?: de)?", re.IGNORECASE)
_SCALE_IN_TITLE = re.compile(
    r"\b(en (miles|millones)|in (thousands|millions)|(miles|millones) de (b|us|usd|balboas|dolares|pesos)"
    r"|(thousands|millions) of (b|us|usd|balboas|dollars)|(b|us|usd) (000s?(?! ?\d)|miles|thousands|millions)"
    r"|(cifras|valores|montos|importes|expresad[oa]s?|amounts|figures|expressed) (en|in) (euros?|pesos|eur|cop|ars))\b"
)
# Codes that are also words, such as PEN or TRY, count only in capitals.
_OTHER_CURRENCY = re.compile(
    r"[€£¥₡₲₹]|\b(?:R|C|CA|MX|COL|AR|RD|A|NZ)\$"
    r"|\b(?:BOB|BRL|CAD|CHF|CLP|CNY|DKK|DOP|GTQ|HNL|INR|JPY|KRW|NIO|NOK|PEN|PYG|RMB|SEK|UYU|VES|AUD)\b"
    r"|(?i:\b(?:eur|euros?|cop|ars|mxn|mxp|pesos|gbp|crc|colones|quetzal(?:es)?|lempiras?|c[oó]rdobas|soles|yen(?:es)?"
    r"|yuan(?:es)?|bol[ií]vares|sterling|libras esterlinas|francos suizos|peso (?:colombiano|mexicano|argentino|chileno"
    r"|dominicano|uruguayo)|(?:colombian|mexican|argentine|chilean) peso|d[oó]lar(?:es)? canadienses?"
    r"|canadian dollars?|real(?:es)? brasile[nñ]os?)\b)"
)
_SPEAKS_OF_CURRENCY = re.compile(
    r"\b(monedas?|divisas?|currency|curr|cifras|valores|montos|importes|expresad[oa]s?|amounts?|figures|expressed"
    r"|stated|reported|precios|prices)\b|\b(en|in) \w+( \w+)?$"
)
_LOCAL_CODES = ("DOL", "BAL", "DLS", "LOC", "NAC")
_FOREIGN_SIGNS = ("Q", "Q.", "S/", "S/.", "Bs", "Bs.", "Gs", "Gs.", "L.", "Lps", "kr", "Fr.")
_FOREIGN_NAMES = ("peso", "real", "reales", "sol", "libra", "libras", "franco", "francos", "colon")
_MEASURES = {
    *("wh", "kwh", "mwh", "gwh", "kw", "mw", "gw", "btu", "mbtu", "mmbtu", "kj", "mj", "gj", "kcal", "therm", "therms"),
    *("gal", "gals", "gln", "galon", "galones", "gallon", "gallons", "bbl", "bbls", "barril", "barriles", "barrel"),
    *("barrels", "l", "lt", "lts", "litro", "litros", "litre", "litres", "liter", "liters", "m3", "ft3", "mcf", "kpc"),
    *("kg", "t", "tm", "ton", "tons", "tonne", "tonnes", "tonelada", "toneladas", "lb", "lbs", "libra", "libras"),
}
_WATTS = re.compile(r"\b((?:kilo|mega|giga)(?:vatio|watt)s?|[kmg]w)([ .·-]?(?:horas?|hours?|hrs?|h))?\b", re.IGNORECASE)
_FILLERS = {"en", "in", "net", "neto", "neta", "netos", "per", "por", "x", "cada"}
_SYNONYMS = {"hr": "h", "hora": "h", "hour": "h"}


def in_symbols(text: str) -> str:
    """Write `kilovatios-hora` and `kW h` as `kWh`."""
    return _WATTS.sub(lambda found: f"{found[1][0]}W{'h' if found[2] else ''}", text)


@lru_cache(maxsize=4096)
def unit_name(text: str) -> str:
    """`US$ / Hr` and `B/. por hora` alike give "h"; a bare currency gives nothing."""
    words = fold(CURRENCY.sub(" ", in_symbols(text)).replace("%", " percent ")).split()
    return "".join(_SYNONYMS.get(word, word) for word in words if word not in _FILLERS)


def factor_of(unit: str, column: Column) -> Decimal | None:
    """What turns a figure in this unit into the column's own. None for a unit that the column does not know."""
    known = known_unit(unit, column)
    return Decimal(1 if column.keeps_unit else column.units[known]) if known else None


def known_unit(unit: str, column: Column) -> str:
    """Give the column's own name for a unit, or ""."""
    name = unit_name(_CENTS.sub(" ", unit) if column.in_dollars else unit) if column.units else ""
    return next((known for known in column.units if name and unit_name(known) == name), "")


def measures_in(text: str) -> set[str]:
    """Give the words of a text that are units of measure of any kind."""
    return _MEASURES.intersection(fold(in_symbols(text)).split())


def is_misleading(unit: str, column: Column) -> bool:
    """Whether figures under a header with this unit would be wrong if they were taken as they stand."""
    if factor_of(unit, column) is not None:
        return False
    if column.is_money and _OTHER_CURRENCY.search(unit):
        return True
    if column.units and not column.keeps_unit:
        return bool(unit_name(unit))
    return is_scale(unit)


def is_scale(unit: str) -> bool:
    if _CENTS.search(unit):
        return True
    scale = _SCALE.search(fold(unit))
    return scale is not None and (len(scale[0]) > 2 or CURRENCY.search(unit) is not None)


def announces_other_money(title: str) -> bool:
    """Such as "Cifras en miles de balboas" or "Expresado en euros"."""
    return _SCALE_IN_TITLE.search(fold(title)) is not None


def announces_scale(title: str) -> bool:
    found = _SCALE_IN_TITLE.search(fold(title))
    return found is not None and _SCALE.search(found[0]) is not None


def other_currency(text: str) -> str:
    """The currency other than the dollar and the balboa that a text names, or ""."""
    return found[0] if (found := _OTHER_CURRENCY.search(text)) else ""


def currency_of_title(title: str) -> str:
    """The other currency that a title gives for the figures. "Euro Repuestos, S.A." gives none."""
    currency = other_currency(title)
    rest = fold(title.replace(currency, " x ")) if currency else ""
    is_set_apart = rest == "x" or re.search(rf"[(\[-] ?{re.escape(currency)} ?([)\]]|$)", title)
    if currency and (is_set_apart or _SPEAKS_OF_CURRENCY.search(rest)):
        return currency
    labelled = re.search(r"\b(?:moneda|divisa|currency)\W+(peso|real|sol|libra|franco|colon)\b", title, re.IGNORECASE)
    return labelled[1] if labelled else ""


def is_foreign(currency: str) -> bool:
    """Whether a currency column's cell names one other than the dollar and the balboa. "Local" and "1" name none."""
    is_code = re.fullmatch(r"[A-Z]{3}", currency) and not CURRENCY.match(currency) and currency not in _LOCAL_CODES
    return bool(
        is_code or _OTHER_CURRENCY.search(currency) or fold(currency) in _FOREIGN_NAMES or currency in _FOREIGN_SIGNS
    )
