"""Whether a description points to what a unit uses to start or stop, rather than to its starting equipment."""

from collections.abc import Iterable

from declarations.rules.descriptions.senses import Term, affirmed, judge_each, neighbours
from declarations.rules.descriptions.vocabulary import Sense

_CUES = (Sense.START, Sense.IGNITION, Sense.STOP, Sense.MANOEUVRE)
_SPANISH = (
    *("arr", "parada", "paro", "encend", "ignicion", "sincron", "apag", "puesta", "partida", "prend", "poner"),
    *("lanzamiento", "rodaje", "levantar", "subir", "entra", "deten", "sacar", "salida", "calentamiento"),
)
_EQUIPMENT = frozenset({Sense.MACHINE, Sense.DEVICE, Sense.SAFEGUARD})
_CONSUMED = frozenset({Sense.ENERGY, Sense.SUPPLY, Sense.ADDITIVE})
_UPKEEP = frozenset({Sense.WORK, Sense.CHECK, Sense.REPAIR, Sense.CORRECTIVE, Sense.PLANNED})


def start_stop_texts(texts: Iterable[str]) -> set[str]:
    return set(judge_each(texts, _CUES, _judge))


def _judge(terms: list[Term]) -> bool | None:
    senses = affirmed(terms)
    cues = (at for at, term in enumerate(terms) if term.sense in _CUES and not term.is_denied)
    return any(_is_use(terms, at, senses) for at in cues if not _names_equipment(terms, at)) or None


def _is_use(terms: list[Term], at: int, senses: set[Sense]) -> bool:
    sense = terms[at].sense
    before = [term.sense for term in neighbours(terms, at, -2)]
    beside = {*before[:1], *(term.sense for term in neighbours(terms, at, 1))}
    is_upkeep = not senses.isdisjoint(_UPKEEP)
    if sense is Sense.MANOEUVRE:
        return not (Sense.PLANNED in beside and Sense.ENERGY not in senses)
    if sense is Sense.START:
        if not is_upkeep or Sense.ENERGY in senses or beside & _CONSUMED:
            return True
        # "Inspección de 900 arranques" names a maintenance interval.
        is_occasion = Sense.PURPOSE in before or Sense.CAUSE in before
        return Sense.NUMBER not in before[:1] and (is_occasion or Sense.SUPPLY in senses)
    if sense is Sense.IGNITION:
        return Sense.ENERGY in senses or (Sense.SUPPLY in senses and not is_upkeep)
    # A stop with maintenance in it is an outage, whose cost the methodology counts.
    return not is_upkeep and not senses.isdisjoint(_CONSUMED) and Sense.UNPLANNED not in senses


def _names_equipment(terms: list[Term], at: int) -> bool:
    """Say whether it names equipment: “motor de arranque”, “válvula de gas de encendido”, “starting air compressor”."""
    term = terms[at]
    before, after = list(neighbours(terms, at, -2)), list(neighbours(terms, at, 2))
    if term.first_word.startswith(_SPANISH):
        if before and before[0].sense in _EQUIPMENT:
            return term.is_linked or term.first_word in ("arranque", "arranq", "arr", "parada", "paro", "encendido")
        return len(before) == 2 and before[1].sense in _EQUIPMENT and before[0].is_linked and term.is_linked
    if term.first_word in ("ignitor", "igniter", "ignitors", "igniters", "ignitores"):
        return not any(other.sense is Sense.ENERGY for other in (*before, *after[:1]))
    compound = [other.sense for other in after if not (other.is_linked or after[0].is_linked)]
    if compound[:1] and compound[0] in _EQUIPMENT:
        return compound[1:] != [Sense.ENERGY]
    return len(compound) == 2 and compound[0] in _CONSUMED and compound[1] in _EQUIPMENT
