"""0.1.0's constants, each of which held both editions' articles, made from the rulebooks on request."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from figures.editions import Edition
from figures.editions.rulebook import Rulebook
from figures.parameters import Parameter
from figures.technology import Technology

QUARTERLY_ARTICLE = Edition("revised").rules.quarterly_months.article
_EDITIONS = (Edition("revised"), Edition("2012"))  # In the order of the fields of `Article`.
# The constants that held only the article of an entry with another name.
_ENTRIES = {
    "AUDIT_FIRM_ARTICLE": "requires_audit_firm",
    "FACTOR": "has_performance_factor",
    "FACTOR_RENEWAL": "factor_months",
    "FUEL_AUDIT_ARTICLE": "fuel_support_article",
    "OTHER_LOADS": "other_loads",
    "PROGRAMME_ARTICLE": "requires_programme",
    "RETEST": "large_unit_hours",
    "SPECIAL_CASES_ARTICLE": "has_special_cases",
    "STEAM_LOADS": "steam_loads",
    "SUPPORT_ARTICLE": "fuel_support_article",
    "UNCHANGED_FOR_A_YEAR_ARTICLE": "fixes_factor_for_a_year",
    "YEARLY_AUDIT_ARTICLE": "requires_yearly_audit",
}


@dataclass(frozen=True)
class Article:
    revised: str
    of_2012: str = ""

    @classmethod
    def asking(cls, article_in: Callable[[Rulebook], str]) -> "Article":
        return cls(*(article_in(edition.rules) for edition in _EDITIONS))

    def of(self, edition: Edition) -> str:
        return self(edition.rules)

    def __call__(self, rules: Rulebook) -> str:
        return self.revised if rules.code == "revised" else self.of_2012


def __getattr__(name: str) -> Any:
    if name == "ELIGIBLE_ACCOUNTS":
        return {it: __getattr__("boiler_accounts" if it.has_boiler else "combustion_accounts") for it in Technology}
    entry = _ENTRIES.get(name, name.lower())
    entry += "" if entry in Rulebook.__annotations__ else "_article"
    found = {edition: getattr(edition.rules, entry) for edition in _EDITIONS}
    article = Article(*(getattr(one, "article", one) for one in found.values()))
    if name in _ENTRIES or entry.endswith("_article"):
        return article
    if entry == "counted_categories":
        return {edition: frozenset(one.value) for edition, one in found.items()}
    values = {edition: one.value for edition, one in found.items()}
    return Parameter(values if entry == "cim_technologies" else next(filter(None, values.values())), article)
