"""The values that each hold from a day: CIMs, efficient costs and the expected marginal cost."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from typing import Any

from casework.models import Origin
from declarations.models import CimRequest, EfficientCost, ExpectedMarginalCost, ImportedCim
from declarations.rules import weekly
from declarations.rules.start_stop import allows_cim
from declarations.states import PetitionState
from efficiency.rules.manoeuvres import manoeuvres_of
from figures import plausibility
from figures.messages import Message
from figures.numbers import round_half_up
from figures.technology import Technology
from registry.models import Unit
from registry.selectors import edition_for
from takeover.formats.choices import Concept
from takeover.formats.figure_sheets import CIMS, EFFICIENT_COSTS, MARGINAL_COSTS
from takeover.formats.workbook import Line
from takeover.services.parts.base import Item, Part, case_of, entered
from takeover.services.parts.names import of_unit, was_ever_in_service


class Cims(Part):
    form, main_column, is_dated = CIMS, "cim", True

    def identify(self, line: Line) -> Item:
        return self._item(self.names.unit(line), self.first_day(line))

    def read(self, item: Item) -> dict[str, Any]:
        [line] = item.lines
        return {"cim": round_half_up(line["cim"]), "reference": line["reference"]}

    def held(self) -> Iterator[Item]:
        granted = CimRequest.objects.filter(case__state=PetitionState.GRANTED).select_related("case").order_by("pk")
        rows: list[Any] = [*ImportedCim.objects.select_related("origin"), *granted]
        for row in rows:
            if was_ever_in_service(unit := self.names.units[row.unit_id]):
                is_imported = isinstance(row, ImportedCim)
                values = {"cim": row.amount, "reference": row.origin.reference if is_imported else row.source}
                decided_in = "" if is_imported else case_of(row)
                yield replace(self._item(unit, row.effective_on), values=values, row=row, decided_in=decided_in)

    def review(self, item: Item, held: Item | None) -> None:
        unit = item.subject["unit"]
        band = plausibility.start_cost(weekly.Item.CIM.label, unit.capacity_mw)
        self.ask(item, "cim", band.query("", "", item.values["cim"]))
        if not allows_cim(Technology(unit.technology), edition_for(self.today.year)):
            self.warn(item, "cim", "cim_not_allowed", Message("The edition in force gives this technology no CIM."))

    def write(self, item: Item, origin: Origin) -> None:
        ImportedCim.objects.create(origin=origin, amount=item.values["cim"], **item.subject)

    def _item(self, unit: Unit, day: date) -> Item:
        return Item((unit.pk, day), of_unit(unit) | {"valid_from": day}, {"unit": unit, "effective_on": day})


class _Recorded(Part):
    is_dated = True

    def read(self, item: Item) -> dict[str, Any]:
        return item.lines[0].given(self.main_column, "reference")

    def _as_held(self, item: Item, row: EfficientCost | ExpectedMarginalCost) -> Item:
        values = {self.main_column: row.value, "reference": row.source}
        return replace(item, values=values, row=row, decided_in=entered(row))

    def _fields(self, item: Item, origin: Origin | None = None) -> dict[str, Any]:
        stated = {"value": item.values[self.main_column], "source": item.values["reference"][:200], **item.subject}
        return stated | {"origin": origin, "recorded_by": self.batch.actor, "recorded_at": self.batch.at}


class EfficientCosts(_Recorded):
    form, main_column = EFFICIENT_COSTS, "value"

    def identify(self, line: Line) -> Item:
        technology, concept = line["technology"], line["concept"]
        if concept not in (kinds := [Concept.OM_FACTOR, *manoeuvres_of(technology)]):
            raise line.error("concept", Message("For this technology it is one of: {kinds}.", kinds=kinds))
        return self._item(technology, concept, self.first_day(line))

    def held(self) -> Iterator[Item]:
        for row in EfficientCost.objects.order_by("first_day", "pk"):
            yield self._as_held(self._item(Technology(row.technology), Concept(row.concept), row.first_day), row)

    def obstacle(self, item: Item, held: Item | None) -> Message | None:
        if not (item.values or self.batch.is_retroactive):
            return Message("An efficient cost may have been applied by now, so it can only be corrected.")
        return super().obstacle(item, held)

    def review(self, item: Item, held: Item | None) -> None:
        self.ask(item, "value", EfficientCost(**self._fields(item)).queries())

    def write(self, item: Item, origin: Origin) -> None:
        EfficientCost.objects.create(**self._fields(item, origin))

    def _item(self, technology: Technology, concept: Concept, day: date) -> Item:
        names = {"technology": technology, "concept": concept}
        return Item((technology, concept, day), names | {"valid_from": day}, names | {"first_day": day})


class MarginalCosts(_Recorded):
    form, main_column = MARGINAL_COSTS, "marginal_cost"

    def identify(self, line: Line) -> Item:
        return self._item(self.first_day(line))

    def held(self) -> Iterator[Item]:
        return (self._as_held(self._item(row.first_day), row) for row in ExpectedMarginalCost.objects.reverse())

    def review(self, item: Item, held: Item | None) -> None:
        band = plausibility.VARIABLE_COST.named(weekly.Item.MARGINAL_COST.label)
        self.ask(item, "marginal_cost", band.query("", "", item.values["marginal_cost"]))

    def write(self, item: Item, origin: Origin) -> None:
        ExpectedMarginalCost.objects.create(**self._fields(item, origin))

    def _item(self, day: date) -> Item:
        return Item((day,), {"valid_from": day}, {"first_day": day})
