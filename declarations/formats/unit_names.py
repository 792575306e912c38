"""Which of an agent's units each row of a table is about."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from declarations.formats.ledger import SHARED
from figures.messages import Message
from figures.text import fold
from sheets import Problem, Question, ReadError, Table

_SAYS_SHARED = (SHARED, "common", "compartido", "compartida", "compartidos", "comun", "comunes")


@dataclass(frozen=True)
class UnitNames:
    names: tuple[str, ...]
    """Of the units and joint groups that declare."""
    aliases: Mapping[str, str] = field(default_factory=dict)
    """Other ways to write one, such as the code of a group's member."""
    default: str | None = None
    """The unit of the rows that name none."""
    plants: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    """The names of each plant's units."""

    def match(self, table: Table) -> dict[str, str]:
        """The name that each text of the unit column stands for. An unknown text becomes a question."""
        known, written = self._known(), list(dict.fromkeys(table.columns["unit"]))
        if unknown := [text for text in written if _key(text) not in known]:
            raise ReadError(table.source_name, [self._problem(table, text) for text in unknown[:50]])
        return {text: known[_key(text)] for text in written}

    def owners(self, table: Table, plant: str = "") -> dict[str, tuple[str, ...]]:
        """Give the units that bear the lines of each text of a ledger's unit column.

        A plant's units share the lines that name it. Those that name nothing are shared within `plant`, or else
        within the only plant that the file names, or else by all the units.
        """
        known = {_key(name): units for name, units in self.plants.items()}
        known |= {key: (name,) for key, name in self._known().items()}
        written = list(dict.fromkeys(table.columns["unit"]))
        named = {unit for text in written for unit in known.get(_key(text), ())}
        only = [units for units in self.plants.values() if named and named <= set(units)]
        sharing = self.plants.get(plant) or next(iter(only), self.names)
        known = dict.fromkeys(("", *_SAYS_SHARED), sharing) | known
        if unknown := [text for text in written if _key(text) not in known]:
            more = [(SHARED, Message("Shared by the units"))] if len(self.names) > 1 else []
            raise ReadError(table.source_name, [self._problem(table, text, *more) for text in unknown[:50]])
        return {text: known[_key(text)] for text in written}

    def _known(self) -> dict[str, str]:
        known = {
            _key(written): name for written, name in (*self.aliases.items(), *zip(self.names, self.names, strict=True))
        }
        if default := self.default or (self.names[0] if len(self.names) == 1 else None):
            known[""] = default
        return known

    def _problem(self, table: Table, text: str, *more: tuple[str, Message]) -> Problem:
        cell = table.cell(table.numbers[table.columns["unit"].index(text)], "unit")
        if not text:
            message = Message(
                "The row names no unit. Add one of {units}, or choose the unit when you upload the file.",
                units=self.names,
            )
            return Problem(message, cell)
        choices = (*((name, Message.verbatim(name)) for name in self.names), *more)
        message = Message("“{text}” is not one of your units of that year: {units}.", text=text, units=self.names)
        return Problem(message, cell, Question("values", choices, "unit", text))


def _key(name: str) -> str:
    return fold(name).replace(" ", "") or name
