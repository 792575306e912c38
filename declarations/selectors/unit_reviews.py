"""A version's units: as filed, and with the lines that a reviewer has reclassified."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from django.db.models import Case as Switch
from django.db.models import F, QuerySet, Value, When

from casework.models import Case, Version
from declarations.models import LedgerLine, UnitReport
from declarations.rules.annual import UnitDeclaration
from declarations.rules.ledger import Line, Scope
from declarations.rules.sharing import SharedScope
from declarations.selectors.annual import has_several_files, lines_of
from figures.messages import Message
from figures.trace import Figure

RECLASSIFICATION_SOURCES: list[Callable[[Case], Iterable[Any]]] = []
"""The app that reviews reports adds its own, which yields them oldest first: each has a `line` and its `change`."""


@dataclass(frozen=True)
class UnitReview:
    row: UnitReport
    reclassifications: Sequence[Any]

    @cached_property
    def filed(self) -> UnitDeclaration:
        return self.row.declaration

    @cached_property
    def reviewed(self) -> UnitDeclaration:
        return self.with_changes([])

    def with_changes(self, changes: Iterable[tuple[Line, Line]]) -> UnitDeclaration:
        """Return the unit after the reclassifications, and these further ones."""
        every = [*(one.change for one in self.reclassifications), *changes]
        return replace(self.filed, calculation=self.row.calculation_with(every)) if every else self.filed

    @property
    def selection(self) -> dict[str, str]:
        return {"version": str(self.row.version.number), "unit": str(self.row.unit_id)}

    @cached_property
    def figure(self) -> Figure:
        figure = self.reviewed.calculation.figure(self.selection)
        if not self.reclassifications:
            return figure
        return replace(figure, label=Message("Recomputed factor, with the lines reclassified"))


def unit_reviews(version: Version) -> list[UnitReview]:
    """List a version's units. A reclassification lasts as long as later versions keep its file."""
    latest = {one.line_id: one for source in RECLASSIFICATION_SOURCES for one in source(version.case)}
    standing = [one for one in latest.values() if one.change[0] != one.change[1]]
    rows = list(version.unit_reports.select_related("unit__plant"))
    for one in standing:
        one.line.is_among_files = has_several_files(rows)
    return [UnitReview(row, [one for one in standing if row.holds(one.line)]) for row in rows]


def reviewed_lines(reviews: Sequence[UnitReview]) -> QuerySet[LedgerLine]:
    """Return the units' lines, each with its `reviewed_account`, `reviewed_category` and `reviewed_treatment`."""
    changed = {
        one.line_id: {
            "account": one.account,
            "category": one.category,
            "treatment": _scope(review.row, one.line)
            .treat(one.line.day.year, one.account, one.change[1].category)
            .value,
        }
        for review in reviews
        for one in review.reclassifications
    }
    overlays = {
        f"reviewed_{name}": Switch(
            *(When(pk=pk, then=Value(now[name])) for pk, now in changed.items()), default=F(name)
        )
        for name in ("account", "category", "treatment")
    }
    return lines_of(review.row for review in reviews).annotate(**overlays).prefetch_related("ledger", "unit")


def _scope(unit: UnitReport, line: LedgerLine) -> Scope:
    return SharedScope.of(unit.pools[line.shared_by].scopes) if line.shared_by else unit.scope
