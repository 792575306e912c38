"""What each unit lacks before a week can be published with the record's own values."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from django.urls import reverse

from casework.models import Obligation
from declarations.models import (
    AccountsPeriod,
    EfficientCost,
    ExpectedMarginalCost,
    FirstWeeklyFactor,
    FuelMovement,
    ImportedAssociatedCost,
    ImportedMethod,
    ImportedMovement,
    MethodRequest,
)
from declarations.rules.fuel import Method, Movement, value_movements
from declarations.rules.fuel_price import declared_price, fuel_account, price_window
from declarations.rules.governing.facts import Reason
from declarations.rules.start_stop import untested_article
from declarations.selectors.fuel import kept_stocks
from declarations.selectors.governing import FactorRecord
from declarations.selectors.record import Slot, slots_by_unit
from declarations.selectors.weeks import upcoming_week
from declarations.services.imported import ENTER_REPORT
from declarations.states import PetitionState
from efficiency.models import Curve, ImportedStartStop, StartStopFigure
from efficiency.rules.manoeuvres import Manoeuvre, manoeuvres_of
from efficiency.selectors.in_force import only_in_force
from figures.messages import Message
from figures.units import FuelUnit
from portal.locale import today
from registry.models import Fuel, Unit, User
from registry.selectors import edition_for
from takeover.services.parts.names import of_plant, of_unit


@dataclass(frozen=True)
class Lack:
    code: str
    """The key of the workbook's sheet that supplies it, if one does."""
    label: Message
    address: str
    is_covered: bool = False
    """A fallback stands in for it, so it stops no publication."""
    row: dict[str, Any] = field(default_factory=dict)
    """The beginning of that sheet's row."""


@dataclass(frozen=True)
class UnitReadiness:
    unit: Unit
    lacks: list[Lack]

    @property
    def is_ready(self) -> bool:
        return all(lack.is_covered for lack in self.lacks)

    @property
    def has_its_record(self) -> bool:
        """At most its agent's declaration stops it."""
        return all(lack.is_covered or lack.code == "declaration" for lack in self.lacks)


class Readiness:
    """For the first week that can still be declared. Its queries do not grow with the units."""

    def __init__(self) -> None:
        self.week = upcoming_week()
        self._edition, self._slots = edition_for(self.week.year), slots_by_unit(self.week)

    @cached_property
    def units(self) -> list[UnitReadiness]:
        found = [UnitReadiness(unit, list(self._lacks(unit, slots))) for unit, slots in self._slots.items()]
        return sorted(found, key=_most_lacking_first)

    @cached_property
    def of_the_market(self) -> list[Lack]:
        lacks = [] if self._slots else [_of_a_sheet("units", Message("No unit is in service that week"))]
        if not ExpectedMarginalCost.objects.filter(first_day__lte=self.week).exists():
            address = reverse("declarations:new_marginal_cost")
            lacks.append(Lack("marginal_costs", Message("No expected marginal cost is set"), address))
        terms = Obligation.objects.filter(code=ENTER_REPORT, state=Obligation.State.OPEN)
        return [*lacks, *(Lack("report", term.label, term.address, is_covered=True) for term in terms)]

    @property
    def ready(self) -> int:
        return sum(it.is_ready for it in self.units)

    @property
    def is_ready(self) -> bool:
        return self.ready == len(self.units) and all(lack.is_covered for lack in self.of_the_market)

    def rows_lacking(self, sheet: str) -> list[dict[str, Any]]:
        rows = (lack.row for it in self.units for lack in it.lacks if lack.code == sheet)
        return list({tuple(row.items()): row for row in rows}.values())

    def _lacks(self, unit: Unit, slots: list[Slot]) -> Iterator[Lack]:
        agent, with_curves = unit.plant.organisation, [slot for slot in slots if _key(slot) in self._curves]
        yield from self._factor(unit)
        if not with_curves:
            yield _of_a_sheet("curves", Message("Consumption curve"), _of_slot(slots[0]))
        for slot in with_curves or slots[:1]:
            yield from self._starts(slot, is_one_of_several=len(with_curves) > 1)
        if agent.pk not in self._with_a_method:
            yield _of_a_sheet("fuel_methods", Message("Valuation method"), {"agent": agent.short_name})
        for fuel in dict.fromkeys(slot.fuel for slot in with_curves or slots[:1]):
            yield from self._fuel(slots[0], fuel)
        if unit.pk not in self._declared:
            label = Message("A first weekly declaration")
            if agent.pk not in self._with_people:
                label = Message("A first weekly declaration: nobody at the agent has joined yet")
            yield Lack("declaration", label, reverse("declarations:open_paper", args=[agent.pk, "weekly"]))

    def _factor(self, unit: Unit) -> Iterator[Lack]:
        answer = self._record.for_week(unit.pk, self.week)
        if answer and not answer.decision and answer.reason not in (Reason.PREDECESSOR, Reason.LAST_YEAR):
            label, row = Message("O&M factor of {year}", year=answer.year), of_unit(unit) | {"year": answer.year}
            yield _of_a_sheet("factors", label, row, is_covered=not answer.needs_decision)

    def _starts(self, slot: Slot, *, is_one_of_several: bool) -> Iterator[Lack]:
        agent_id = slot.unit.plant.organisation_id
        for kind in manoeuvres_of(slot.technology):
            if kind is not Manoeuvre.BANKING and (*_key(slot), kind) not in self._tested:
                others = self._tested_by[slot.technology, kind] - {agent_id}
                has_fallback = bool(others) or (slot.technology, kind) in self._efficient
                is_covered = has_fallback and bool(untested_article(kind, self._edition))
                label = Message("Test: {kind}", kind=kind)
                if is_one_of_several:
                    which = list(filter(None, (slot.line.configuration, slot.fuel.name)))
                    label = Message("Test: {kind} ({which})", kind=kind, which=which)
                yield _of_a_sheet("starts", label, _of_slot(slot) | {"kind": kind}, is_covered=is_covered)

    def _fuel(self, slot: Slot, fuel: Fuel) -> Iterator[Lack]:
        plant, account = slot.unit.plant, fuel_account(slot.technology)
        row = of_plant(plant) | {"fuel": fuel.name}
        if (plant.pk, fuel.pk) not in self._priced:
            yield _of_a_sheet("stocks", Message("Stock of {fuel}", fuel=fuel.name), row)
        if (plant.pk, fuel.pk, account) not in self._with_associated_costs:
            label = Message("Associated cost of {fuel}", fuel=fuel.name)
            yield _of_a_sheet("associated_costs", label, row | {"account": account})

    @cached_property
    def _record(self) -> FactorRecord:
        return FactorRecord()

    @cached_property
    def _curves(self) -> set[tuple[Any, ...]]:
        return set(only_in_force(Curve.objects.all(), self.week).values_list("unit", "configuration", "fuel"))

    @cached_property
    def _tested(self) -> set[tuple[Any, ...]]:
        imported = ImportedStartStop.objects.filter(valid_from__lte=self.week)
        tested = StartStopFigure.objects.filter(curve__valid_from__lte=self.week, curve__revocation=None)
        return {
            *imported.values_list("unit", "configuration", "fuel", "kind"),
            *tested.values_list("curve__unit", "curve__configuration", "curve__fuel", "kind"),
        }

    @cached_property
    def _tested_by(self) -> dict[tuple[str, str], set[int]]:
        units, agents = {unit.pk: unit for unit in self._slots}, defaultdict(set)
        for unit_id, *_subject, kind in self._tested:
            if unit := units.get(unit_id):
                agents[unit.technology, kind].add(unit.plant.organisation_id)
        return agents

    @cached_property
    def _efficient(self) -> set[tuple[str, str]]:
        return set(EfficientCost.objects.filter(first_day__lte=self.week).values_list("technology", "concept"))

    @cached_property
    def _with_a_method(self) -> set[int]:
        granted = MethodRequest.objects.filter(case__state=PetitionState.GRANTED)
        return {
            *granted.values_list("case__organisation", flat=True),
            *ImportedMethod.objects.values_list("agent", flat=True),
        }

    @cached_property
    def _priced(self) -> set[tuple[int, int]]:
        """The stocks that give a price, which does not depend on their method."""
        opened, day = set(kept_stocks().values_list("plant", "fuel")), today()
        movements: dict[tuple[int, int], list[Movement]] = defaultdict(list)
        for imported in ImportedMovement.objects.select_related("origin"):
            if (imported.plant_id, imported.fuel_id) not in opened:
                movements[imported.plant_id, imported.fuel_id].append(imported.movement)
        for row in FuelMovement.objects.filter(voided_at=None).select_related("stock"):
            movements[row.stock.plant_id, row.stock.fuel_id].append(row.movement)
        measures = dict(Fuel.objects.values_list("pk", "measure"))
        valued = {key: value_movements(its, Method.FIFO, FuelUnit(measures[key[1]])) for key, its in movements.items()}
        first_day = price_window(day)[0]
        return {key for key, it in valued.items() if declared_price(it, first_day, "", self._edition).value is not None}

    @cached_property
    def _with_associated_costs(self) -> set[tuple[int, int, str]]:
        recorded = AccountsPeriod.objects.filter(last_day__lte=today())
        return {
            *ImportedAssociatedCost.objects.values_list("plant", "fuel", "account"),
            *recorded.values_list("stock__plant", "stock__fuel", "account"),
        }

    @cached_property
    def _declared(self) -> set[int]:
        return set(FirstWeeklyFactor.objects.values_list("unit", flat=True))

    @cached_property
    def _with_people(self) -> set[int | None]:
        people = User.objects.filter(is_active=True, awaits_invitation=False)
        return set(people.exclude(principal__awaits_invitation=True).values_list("organisation", flat=True))


def _most_lacking_first(it: UnitReadiness) -> tuple[bool, bool, bool, str]:
    return it.has_its_record, it.is_ready, not it.lacks, it.unit.plant.organisation.short_name


def _key(slot: Slot) -> tuple[int, int | None, int]:
    return slot.unit.pk, slot.configuration.pk if slot.configuration else None, slot.fuel.pk


def _of_slot(slot: Slot) -> dict[str, Any]:
    return of_unit(slot.unit) | {"configuration": slot.line.configuration, "fuel": slot.fuel.name}


def _of_a_sheet(sheet: str, label: Message, row: dict[str, Any] | None = None, *, is_covered: bool = False) -> Lack:
    return Lack(sheet, label, f"{reverse('takeover:send')}?sheet={sheet}", is_covered, row or {})
