"""Descriptions of expenses that another declared cost may pay for too."""

import re
from collections.abc import Iterable

from declarations.rules.descriptions.senses import affirmed, terms_of
from declarations.rules.descriptions.vocabulary import Sense
from figures.text import fold


def _any_of(words: str) -> re.Pattern[str]:
    """Make a pattern that finds any of these at the start of a word."""
    return re.compile(rf"\b(?:{'|'.join(word.strip() for word in words.split(','))})")


_ADDITIVE = _any_of(r"aditiv, adit\b, additiv")
_ONLY_FOR_FUEL = _any_of("""
    cetan, asfalten, asphalten, antiescori, anti ?slag, vanadi, lubricidad, lubricity, punto de fluidez, pour point,
    cold flow, (?:mejorador|catalizador) de (?:la )?combusti, combustion (?:improver|catalyst|enhancer), antihollin,
    (?:sulfonato|carboxilato|oxido|hidroxido) de magnesio, magnesium (?:sul[fp]|carbox|oxide|hydrox|based)
""")
_TREATMENT = _any_of("""
    biocid, bactericid, dispersa, estabiliza, stabili[sz], catali[sz]ador, catalyst, des?emulsi, demulsi, emulsi,
    depres, secuestra, scavenger, inhibid, inhibit, mejorador, improver, acondicionador, conditioner, antioxida,
    detergen, tratamiento, tratar, treatment, dosific, dosed, dosing, anti ?(?:gel|cera|wax|humo|smoke|lodo|sludge)
""")
_FUEL = _any_of(
    r"combust[io][bl], comb\b, diesel, bunker, gas ?oil, gasoleo, fuel, [hlim][fd]o\b, carbon\b, coal, crud"
)
_NOT_FUEL = _any_of(
    "agua, aceite, lubrica, refrigera, enfria, torre, water, (?<!fuel )oil, lube, cool, tower, engranaje"
)
_IS_EQUIPMENT_WORK = _any_of("bomba, pump, modulo, module, skid, planta, plant, mant, mtto, servicio, service, kit")
_IS_ANALYSIS = _any_of("anali, analy, muestr, sampl, ensayo, prueba, test, laborator")

_BY_STARTS = _any_of(r"""
    arranques, arrancadas, (?:por|x|cada|tanto|ciclos? de) (?:arranque|partida|encendido), partidas, encendidos,
    entradas y salidas, paros y, arranque y par, arranque par, ciclado, ciclaje, ciclico, ciclica, ciclos termicos,
    fatiga termica, starts\b, per start, start (?:count|based|stop|cycl|related|limit), start ?ups\b, cycling, cyclic,
    two shift, low cycle fatigue, thermal (?:fatigue|cycl), cim\b, (?:costo|mantenimiento) incremental,
    sobremantenimiento, incremental maintenance
""")
_COUNTS_STARTS = _any_of("contador, counter")


def fuel_additive_texts(texts: Iterable[str]) -> set[str]:
    """Find fuel additives: not those for oil or water, nor a fuel's analysis, nor work on the dosing equipment."""
    return {text for text in texts if _is_additive(fold(text))}


def _is_additive(text: str) -> bool:
    if _ADDITIVE.search(text):
        return bool(_FUEL.search(text) or not _NOT_FUEL.search(text))
    is_treatment = _ONLY_FOR_FUEL.search(text) or (_TREATMENT.search(text) and _FUEL.search(text))
    return bool(is_treatment and not _IS_EQUIPMENT_WORK.match(text) and not _IS_ANALYSIS.search(text))


def start_wear_texts(texts: Iterable[str]) -> set[str]:
    """Find maintenance that falls due by the number of starts, as against what a start consumes."""
    cued = (text for text in texts if _BY_STARTS.search(folded := fold(text)) and not _COUNTS_STARTS.search(folded))
    return {text for text in cued if _is_upkeep(affirmed(terms_of(text)))}


def _is_upkeep(senses: set[Sense]) -> bool:
    return Sense.ENERGY not in senses or not senses.isdisjoint({Sense.WORK, Sense.CHECK, Sense.MACHINE})
