"""Whether a description points to corrective work, and on what."""

from collections.abc import Iterable
from typing import NamedTuple

from declarations.rules.descriptions.senses import Term, affirmed, judge_each, neighbours
from declarations.rules.descriptions.vocabulary import Sense

_CUES = (
    Sense.DAMAGED,
    Sense.FAULT,
    Sense.INCIDENT,
    Sense.CORRECTIVE,
    Sense.REPAIR,
    Sense.URGENT,
    Sense.UNPLANNED,
)


class Corrective(NamedTuple):
    names_damage: bool
    names_machine: bool
    is_of_premises: bool
    """It concerns buildings or the like, and no generating equipment."""


def corrective_texts(texts: Iterable[str]) -> dict[str, Corrective]:
    return judge_each(texts, _CUES, _judge)


def _judge(terms: list[Term]) -> Corrective | None:
    senses = affirmed(terms)
    stated = [at for at, term in enumerate(terms) if not term.is_denied]
    names_damage = any(_is_damage(terms, at, Sense.PLANNED in senses) for at in stated)
    is_repair = Sense.CORRECTIVE in senses or (Sense.REPAIR in senses and not _is_foreseen(terms, senses))
    if not (names_damage or is_repair or any(_is_emergency_work(terms, at) for at in stated)):
        return None
    names_machine = Sense.MACHINE in senses
    return Corrective(names_damage, names_machine, Sense.PREMISES in senses and not names_machine)


def _is_damage(terms: list[Term], at: int, is_planned: bool) -> bool:
    sense = terms[at].sense
    if sense not in (Sense.FAULT, Sense.INCIDENT):
        return sense is Sense.DAMAGED
    before = [term.sense for term in neighbours(terms, at, -3)]
    after = list(neighbours(terms, at, 2))
    # In English the fault comes first: "leak test", "fault relay", "fire pump".
    qualifies_next = [term.sense for term in after if not after[0].is_linked]
    if Sense.CHECK in qualifies_next or Sense.SAFEGUARD in qualifies_next[:1]:
        return False
    if sense is Sense.INCIDENT:
        return Sense.CAUSE in before and not is_planned and not _is_topic_of_check(before)
    if before[:1] == [Sense.CAUSE]:
        return True
    is_object = terms[at].is_linked or Sense.PURPOSE in before[:1]
    if Sense.CHECK in before or (Sense.SAFEGUARD in before and is_object):
        return False
    senses = affirmed(terms)
    only_looks = Sense.CHECK in senses and senses.isdisjoint({Sense.WORK, Sense.REPAIR, Sense.CAUSE})
    return not (only_looks and (is_planned or is_object))


def _is_topic_of_check(before: list[Sense]) -> bool:
    """Say whether damage is only what is checked for, as in “protección por sobrevelocidad”, which gives no cause."""
    return Sense.SAFEGUARD in before or Sense.CHECK in before[:2] or before[1:2] == [Sense.INCIDENT]


def _is_foreseen(terms: list[Term], senses: set[Sense]) -> bool:
    denies_damage = any(term.is_denied and term.sense in (Sense.FAULT, Sense.CORRECTIVE) for term in terms)
    return Sense.UNPLANNED not in senses and (Sense.PLANNED in senses or denies_damage)


def _is_emergency_work(terms: list[Term], at: int) -> bool:
    """Say whether the work is urgent: “cambio de emergencia”, not “cambio de aceite del generador de emergencia”."""
    term = terms[at]
    if term.sense is not Sense.URGENT and term.first_word != "emergencia":
        return False
    before = [other.sense for other in neighbours(terms, at, -1)]
    after = [other.sense for other in neighbours(terms, at, 1)]
    return Sense.WORK in (after if term.first_word == "emergency" else before + after * (not term.is_linked))
