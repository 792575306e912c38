"""The editions of Panama's variable-cost methodology. Every module here but `rulebook` is one edition."""

from collections.abc import Callable
from enum import unique
from importlib import import_module
from pkgutil import iter_modules

from figures.editions.rulebook import Provision, Rulebook, Value
from figures.messages import LabelledEnum

_NAMES = [module.name for module in iter_modules(__path__) if module.name != "rulebook"]
_RULEBOOKS: dict[str, Rulebook] = {name.upper(): import_module(f"{__name__}.{name}").RULEBOOK for name in _NAMES}
_IN_ORDER = sorted(_RULEBOOKS.items(), key=lambda entry: entry[1].order)


@unique
class Edition(LabelledEnum):
    vars().update({name: (rules.code, rules.label) for name, rules in _IN_ORDER})

    @property
    def rules(self) -> Rulebook:
        return _RULEBOOKS[self.name]

    def cite(self, *articles: str) -> str:
        """Cite articles for a letter, in Spanish. One number means different things in different editions."""
        cited = ", ".join(dict.fromkeys(filter(None, articles)))
        return f"{cited} de la {self.rules.title}" if cited else ""

    def providing(self, entry: Callable[[Rulebook], object]) -> "Edition":
        """Return this edition if it has the entry, or else the first that does, for a case that outlives its own."""
        return next(edition for edition in (self, *Edition) if entry(edition.rules))


DEFAULT_EDITION = Edition("revised")


def in_every_edition(entry: Callable[[Rulebook], Provision[Value]]) -> Value:
    """Return a value that is used with no edition at hand, and refuse editions that disagree on it."""
    first, *others = filter(None, (entry(edition.rules) for edition in Edition))
    if other := next((other for other in others if other.value != first.value), None):
        raise ValueError(f"Every edition must give the same value here, but {first} and {other} differ.")
    return first.value
