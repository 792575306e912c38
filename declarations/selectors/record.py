"""What the record gives for each line of a weekly declaration."""

from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property

from declarations.models import ExpectedMarginalCost, FuelStock
from declarations.rules.departures import CONSUMPTION_PLACES, Reference
from declarations.rules.fuel_price import fuel_account
from declarations.rules.governing.answer import Governing
from declarations.rules.governing.facts import Reason
from declarations.rules.lines import LineName
from declarations.rules.queries import Source
from declarations.rules.weekly import PER_MWH, STYLE, Consumption, Item
from declarations.selectors.fuel import Inventory, kept_stocks
from declarations.selectors.governing import FactorRecord
from declarations.selectors.petitions import approved_cim
from declarations.selectors.weeks import last_day_of
from efficiency.models import Curve, StartStop
from efficiency.selectors import curve_in_force, performance_factor_in_force, start_stop_in_force
from figures.editions import Edition
from figures.findings import Finding, Severity
from figures.messages import Message
from figures.numbers import round_half_up
from figures.technology import Technology
from figures.trace import Figure
from figures.units import FuelUnit, convert_quantity
from registry.history import as_they_stood
from registry.models import Configuration, Fuel, Unit
from registry.selectors import declaring_units


@dataclass(frozen=True)
class Slot:
    """The records behind a line."""

    unit: Unit
    configuration: Configuration | None
    fuel: Fuel

    @cached_property
    def line(self) -> LineName:
        configuration, plant = self.configuration, self.unit.plant
        return LineName(
            f"{self.unit.pk}-{configuration.pk if configuration else 0}-{self.fuel.pk}",
            plant.organisation.short_name,
            plant.name,
            self.unit.code,
            configuration.name if configuration else "",
            self.fuel.name,
        )

    @property
    def source(self) -> Source:
        return Source(self.line.name, self.unit.pk, self.unit.plant_id, self.fuel.pk, self.unit.capacity_mw)

    @property
    def technology(self) -> Technology:
        return Technology(self.unit.technology)

    @property
    def measure(self) -> FuelUnit:
        return FuelUnit(self.fuel.measure)


def slots_by_unit(week: date, agent_id: int | None = None) -> dict[Unit, list[Slot]]:
    """List every way in which each unit could run that week. The first is the whole unit on its base fuel."""
    units = declaring_units(week, last_day_of(week)).prefetch_related("configurations", "other_fuels")
    return {
        unit: [
            Slot(unit, configuration, fuel)
            for fuel in dict.fromkeys([unit.fuel, *unit.other_fuels.all()])
            for configuration in (None, *unit.configurations.all())
        ]
        for unit in as_they_stood(units.filter(plant__organisation=agent_id) if agent_id else units, week)
    }


def standing_reference(
    slot: Slot, week: date, edition: Edition, record: FactorRecord | None = None, *, for_agent: bool = False
) -> Reference:
    """Gather the tests and the values in force on the week's first day."""
    items, record, notes = {}, record or FactorRecord(), tuple[Finding, ...]()
    if answer := record.for_week(slot.unit.pk, week):
        answer = record.as_told(slot.unit.pk, answer) if for_agent else answer
        if answer.value is not None:
            items[Item.OM_FACTOR] = replace(record.figure_of(slot.unit.pk, answer), label=Item.OM_FACTOR.label)
        notes = _on_the_factor(answer, for_agent)
    if expected := ExpectedMarginalCost.objects.filter(first_day__lte=week).first():
        formula = Message("Expected by the CND from {day}", day=expected.first_day)
        label = Item.MARGINAL_COST.label
        items[Item.MARGINAL_COST] = Figure(label, expected.value, PER_MWH, formula=formula, source=expected.cited)
    if cim := approved_cim(slot.unit, week):
        article = edition.rules.cim_technologies.article
        items[Item.CIM] = Figure(Item.CIM.label, cim.amount, STYLE.currency, article=article, source=cim.source)
    tests = start_stop_in_force(slot.unit, slot.fuel, week, slot.configuration)
    reference = Reference(
        items,
        tested={kind: _consumption(test, slot.measure) for kind, test in tests.items()},
        test_source=", ".join(sorted({test.source for test in tests.values()})),
        notes=notes,
    )
    curve = curve_in_force(slot.unit, slot.fuel, week, slot.configuration)
    return _with_curve(reference, curve, week, edition) if curve else reference


class FuelRecord:
    """What the inventories give on one day. The units of a plant share theirs, so each is valued once an account."""

    def __init__(self, priced_to: date, edition: Edition) -> None:
        self.priced_to, self.edition = priced_to, edition
        self._read: dict[tuple[int, int, str], Reference] = {}

    def added_to(self, reference: Reference, slot: Slot) -> Reference:
        key = (slot.unit.plant_id, slot.fuel.pk, fuel_account(slot.technology))
        if key not in self._read:
            stock = kept_stocks().filter(plant=key[0], fuel=key[1]).first()
            self._read[key] = self._of_stock(stock or FuelStock(plant=slot.unit.plant, fuel=slot.fuel), key[2])
        fuel = self._read[key]
        return replace(reference, items={**reference.items, **fuel.items}, notes=reference.notes + fuel.notes)

    def _of_stock(self, stock: FuelStock, account: str) -> Reference:
        inventory = Inventory(stock)
        notes = inventory.evidence_findings(self.priced_to, self.edition)
        if period := inventory.latest_accounts(self.priced_to).get(account):
            notes += inventory.accounts_findings(period)
        return Reference(inventory.items(self.priced_to, self.edition, account), notes=tuple(notes))


def _on_the_factor(answer: Governing, for_agent: bool) -> tuple[Finding, ...]:
    if for_agent and answer.value is None:
        message = Message("The CND sets this unit's O&M factor. The one declared governs only if nothing else can.")
        return (Finding("factor_set_by_operator", Severity.INFO, answer.article, message),)
    if for_agent or answer.reason is Reason.LAST_YEAR or not answer.is_unsettled:
        return ()
    code, severity = (
        ("factor_unapproved", Severity.WARNING) if answer.needs_decision else ("factor_unsettled", Severity.INFO)
    )
    return (Finding(code, severity, answer.article, Message("O&M factor: {why}.", why=answer.why)),)


def _with_curve(reference: Reference, curve: Curve, week: date, edition: Edition) -> Reference:
    items, notes, source = dict(reference.items), list(reference.notes), curve.source
    loads = sorted({round_half_up(point.mw, CONSUMPTION_PLACES) for point in curve.load_points})
    if 0 in loads and (heat_input := curve.polynomial.heat_input(loads[0])) >= 0:
        item = Item.NO_LOAD_HEAT_INPUT
        items[item] = Figure(item.label, heat_input, item.unit(""), item.places, source=source)
    if factor := performance_factor_in_force(curve, week):
        items[Item.PERFORMANCE_FACTOR] = factor.figure
    if curve.has_lapsed(week):
        message = Message("The curve rests on design data, and the unit's test was due on {day}.", day=curve.test_due)
        notes.append(Finding("design_data_lapsed", Severity.WARNING, edition.rules.design_data_article, message))
    return replace(
        reference,
        items=items,
        curve=curve.polynomial,
        loads=tuple(mw for mw in loads if mw > 0),
        curve_source=source,
        notes=tuple(notes),
    )


def _consumption(test: StartStop, measure: FuelUnit) -> Consumption:
    fuel = convert_quantity(test.fuel_quantity, FuelUnit(test.fuel_unit), measure)
    amounts = (fuel, test.auxiliary_mwh, test.net_generation_mwh, test.hours)
    fuel, auxiliary, generated, hours = (round_half_up(amount, CONSUMPTION_PLACES) for amount in amounts)
    return Consumption(fuel, auxiliary, generated, hours or None)
