"""Accepted curves, their performance factors, and start and stop tests."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from decimal import Decimal
from itertools import pairwise
from typing import Any

from casework import chain
from casework.models import Origin
from declarations.rules.start_stop import earns_credit, pays_auxiliaries
from efficiency.models import (
    Curve,
    CurveRevocation,
    FactorFiling,
    ImportedStartStop,
    PerformanceFactor,
    PerformanceRevocation,
    StartStop,
    StartStopFigure,
)
from efficiency.rules.bases import Basis
from efficiency.rules.curve_checks import check_candidate, check_points
from efficiency.rules.curves import LoadPoint, Polynomial
from efficiency.rules.fitting import fit_curve
from efficiency.rules.loads import OVERLOAD
from efficiency.rules.manoeuvres import Manoeuvre, manoeuvres_of
from efficiency.selectors import curve_in_force
from figures import plausibility
from figures.editions import Edition
from figures.findings import Severity
from figures.messages import Message
from figures.technology import Technology
from figures.trace import Figure
from figures.units import FuelUnit, MixedDimensionsError, convert_quantity
from registry.models import Configuration, Fuel, Unit
from registry.selectors import edition_for
from sheets import Problem
from takeover.formats.figure_sheets import COEFFICIENTS, CURVES, PERFORMANCE_FACTORS, STARTS
from takeover.formats.workbook import Line, RowError
from takeover.rules.curves import named_points, standard_error
from takeover.services.parts.base import Item, Part, case_of
from takeover.services.parts.names import burns, of_unit, was_ever_in_service

_RELATED = ("unit__plant__organisation", "configuration", "fuel", "case", "origin")
_OF_THE_WHOLE_CURVE = ("reference", "tested_on", "basis", "generation_tests_began")
_CONSUMED = ("fuel_quantity", "auxiliary_mwh", "net_generation_mwh", "minutes")


class _OfACurve(Part):
    is_dated = True

    def identify(self, line: Line) -> Item:
        unit = self.names.unit(line)
        configuration, fuel = self.names.configuration(line, unit), self.names.fuel_of(line, [unit], unit)
        kind = {"kind": line["kind"]} if "kind" in line.table.columns else {}
        return self._item(unit, configuration, fuel, self.first_day(line), **kind)

    def _item(self, unit: Unit, configuration: Configuration | None, fuel: Fuel, day: date, **kind: Manoeuvre) -> Item:
        key = (unit.pk, configuration.pk if configuration else None, fuel.pk, *kind.values(), day)
        names = {"configuration": configuration and configuration.name, "fuel": fuel.name, **kind, "valid_from": day}
        return Item(key, of_unit(unit) | names, {"unit": unit, "configuration": configuration, "fuel": fuel})

    def _held(self, of: Any, day: date, values: dict[str, Any], **more: Any) -> Iterator[Item]:
        """`of` is a curve, or anything else with its subject."""
        if was_ever_in_service(unit := self.names.units[of.unit_id]) and burns(unit, of.fuel):
            kind = {"kind": more.pop("kind")} if "kind" in more else {}
            yield replace(self._item(of.unit, of.configuration, of.fuel, day, **kind), values=values, **more)


class Curves(_OfACurve):
    form, main_column, has_several_rows = CURVES, "heat_input", True
    labels = {"points": Message("Load points"), "coefficients": Message("Coefficients")}

    def in_order(self, items: list[Item]) -> list[Item]:
        self._edition: Edition = edition_for(self.today.year)
        self._configured = {it.subject["unit"] for it in items if it.subject["configuration"]}
        return items

    def read(self, item: Item) -> dict[str, Any]:
        values = {key: _agreed(item, key) for key in _OF_THE_WHOLE_CURVE if item.lines[0].table.has(key)}
        for line in item.lines:
            self.require_past(line, "tested_on")
        if values.get("generation_tests_began") and (values.get("basis") or Basis.EARLIER_TEST).is_test:
            raise item.error("basis", Message("Only a curve that rests on no test has a day of generation tests."))
        if not (values.get("basis") or Basis.EARLIER_TEST).is_test and self._edition.rules.first_test_months:
            self._require_first_test_term(item, values)
        polynomial = self._given_polynomial(item)
        points = sorted(self._points(item, polynomial), key=lambda point: (point.mw, point.heat_input))
        polynomial = polynomial or self._fitted(item, points)
        on_the_curve = [replace(point, heat_input=polynomial.heat_input(point.mw)) for point in points]
        for finding in (*check_points(points, self._edition), *check_points(on_the_curve, self._edition)):
            if finding.severity is Severity.ERROR:
                raise RowError(Problem(finding.message, finding.cell))
        return values | {"points": [(it.mw, it.heat_input) for it in points], "coefficients": polynomial.coefficients}

    def held(self) -> Iterator[Item]:
        for curve in Curve.objects.filter(revocation=None).select_related(*_RELATED).order_by("valid_from", "pk"):
            values: dict[str, Any] = {"reference": curve.approval, "tested_on": curve.tested_on}
            values |= {"basis": Basis(curve.basis), "generation_tests_began": curve.generation_tests_began}
            values |= {"points": sorted((it.mw, it.heat_input) for it in curve.load_points)}
            values |= {"coefficients": curve.polynomial.coefficients}
            yield from self._held(curve, curve.valid_from, values, row=curve, decided_in=case_of(curve))

    def rows_of(self, held: Item) -> Iterator[dict[str, Any]]:
        whole = dict(zip(COEFFICIENTS, held.values["coefficients"], strict=False))
        for mw, heat_input in held.values["points"]:
            yield held.names | held.values | whole | {"mw": mw, "heat_input": heat_input}

    def obstacle(self, item: Item, held: Item | None) -> Message | None:
        if held and (filing := FactorFiling.objects.filter(curve=held.row).select_related("case").first()):
            return Message("Case {number} rests on this curve.", number=filing.case.number)
        return super().obstacle(item, held)

    def review(self, item: Item, held: Item | None) -> None:
        unit, polynomial = item.subject["unit"], Polynomial(item.values["coefficients"])
        points = [LoadPoint(mw, heat, item.cell("heat_input")) for mw, heat in item.values["points"]]
        highest, capacity = points[-1].mw, _capacity(item)
        band = plausibility.heat_rate(Technology(unit.technology))
        self.ask(item, "heat_input", queries := band.query("", "", polynomial.heat_rate(highest)))
        if highest > capacity * OVERLOAD or highest * 2 < capacity:
            message = Message(
                "Its highest load is {mw} MW, and the registered capacity {capacity} MW.", mw=highest, capacity=capacity
            )
            self.warn(item, "mw", plausibility.IMPLAUSIBLE, message)
        if unit in self._configured and not item.subject["configuration"]:
            message = Message("Its other curves name a configuration. This one is taken for the whole unit.")
            self.warn(item, "unit", "curve_without_configuration", message)
        if repeated := [lower.mw for lower, higher in pairwise(points) if lower.mw == higher.mw]:
            self.warn(item, "mw", "load_repeated", Message("The load of {mw} MW appears twice.", mw=repeated[0]))
        if not any(line["mw"] for line in item.lines):
            message = Message("No load is given, so the unit declares only its full capacity. Add a row for each.")
            self.warn(item, "mw", "curve_without_loads", message)
        fit = fit_curve(points)
        candidate = replace(fit.candidates[0], polynomial=polynomial, flaws=())
        found = [*check_points(points, self._edition), *check_candidate(fit, candidate, self._edition)]
        for finding in () if queries else {it.code: it for it in found}.values():
            self.warn(item, "heat_input", finding.code, finding.message)

    def write(self, item: Item, origin: Origin) -> None:
        values, points = item.values, [LoadPoint(*point) for point in item.values["points"]]
        Curve.objects.create(
            origin=origin,
            basis=values.get("basis") or Basis.EARLIER_TEST,
            valid_from=item.names["valid_from"],
            tested_on=values.get("tested_on"),
            generation_tests_began=values.get("generation_tests_began"),
            coefficients=chain.as_json(values["coefficients"]),
            standard_error=standard_error(Polynomial(values["coefficients"]), points),
            points=chain.as_json(named_points(points, Technology(item.subject["unit"].technology))),
            **item.subject,
        )
        self.context.touched.add(item.subject["unit"].pk)

    def remove(self, held: Item) -> None:
        """A filed week keeps its own heat rates, so the curve can be taken back whole."""
        CurveRevocation.objects.create(curve=held.row, day=min(self.today, held.row.valid_from))
        self.context.touched.add(held.row.unit_id)

    def _require_first_test_term(self, item: Item, values: dict[str, Any]) -> None:
        if not values.get("generation_tests_began"):
            message = Message("A curve that rests on no test needs the day on which generation tests began.")
            raise item.error("generation_tests_began", message)

    def _given_polynomial(self, item: Item) -> Polynomial | None:
        given = [_agreed(item, key) for key in COEFFICIENTS]
        if all(it is None for it in given):
            return None
        while given[-1] is None and len(given) > 2:
            given.pop()
        if None in given:
            raise item.error(COEFFICIENTS[given.index(None)], Message("This coefficient is missing. Write 0 if it is."))
        return Polynomial(tuple(given))

    def _points(self, item: Item, polynomial: Polynomial | None) -> Iterator[LoadPoint]:
        for line in item.lines:
            mw, heat_input = line["mw"], line["heat_input"]
            if mw is not None and heat_input is not None:
                yield LoadPoint(mw, heat_input, line.cell("heat_input"))
            elif mw is not None and polynomial:
                yield LoadPoint(mw, polynomial.heat_input(mw), line.cell("c1"))
            elif heat_input is not None or polynomial is None:
                message = Message("A point needs its load and its heat input, unless the coefficients are given.")
                raise line.error("mw" if mw is None else "heat_input", message)
        if polynomial and not any(line["mw"] for line in item.lines):
            for mw in (Decimal(0), _capacity(item)) if polynomial.coefficients[0] >= 0 else (_capacity(item),):
                yield LoadPoint(mw, polynomial.heat_input(mw), item.cell("c1"))

    def _fitted(self, item: Item, points: list[LoadPoint]) -> Polynomial:
        fit = fit_curve(points)
        if fit.proposed is None or fit.proposed.polynomial is None:
            fault = check_candidate(fit, None, self._edition)[0].message
            raise item.error("heat_input", Message("{fault} Or give the approved coefficients.", fault=fault))
        return fit.proposed.polynomial


def _capacity(item: Item) -> Decimal:
    capacity: Decimal = (item.subject["configuration"] or item.subject["unit"]).capacity_mw
    return capacity


def _agreed(item: Item, key: str) -> Any:
    """Give what the rows say of the whole curve. Any of them may leave it empty."""
    given = [line for line in item.lines if line[key] not in (None, "")]
    if other := next((line for line in given if line[key] != given[0][key]), None):
        raise other.error(key, Message("It differs from {cell}, which is of the same curve.", cell=given[0].cell(key)))
    return given[0][key] if given else None


class PerformanceFactors(_OfACurve):
    form, main_column = PERFORMANCE_FACTORS, "factor"

    def read(self, item: Item) -> dict[str, Any]:
        [line] = item.lines
        self.require_past(line, "measured_to")
        return line.given("factor", "reference", "measured_to")

    def held(self) -> Iterator[Item]:
        related = (f"curve__{name}" for name in _RELATED)
        factors = PerformanceFactor.objects.filter(revocation=None).select_related("case", "origin", *related)
        for factor in factors.exclude(case__isnull=False, curve__revocation__isnull=False).order_by("pk"):
            values = {"factor": factor.value, "reference": factor.approval, "measured_to": factor.measured_to}
            day = factor.valid_from if factor.origin else max(factor.valid_from, factor.curve.valid_from)
            yield from self._held(factor.curve, day, values, row=factor, decided_in=case_of(factor))

    def review(self, item: Item, held: Item | None) -> None:
        self.ask(item, "factor", plausibility.PERFORMANCE_FACTOR.query("", "", item.values["factor"]))

    def write(self, item: Item, origin: Origin) -> None:
        day, value, unit = item.names["valid_from"], item.values["factor"], item.subject["unit"]
        if (curve := self._curve(item)) is None:
            if ("curves", "") in self.context.refused:
                raise RowError
            message = Message("The performance factor of {name} has no curve in force on its day.", name=item.title)
            raise RowError(Problem(message, item.cell("valid_from") or None))
        PerformanceFactor.objects.create(
            origin=origin,
            curve=curve,
            value=value,
            figure=Figure(Message("Performance factor"), value, "", 4, origin.citation),
            measured_to=item.values.get("measured_to") or min(day, self.today),
            valid_from=day,
        )
        self.context.touched.add(unit.pk)

    def remove(self, held: Item) -> None:
        PerformanceRevocation.objects.create(factor=held.row, day=min(self.today, held.row.valid_from))
        self.context.touched.add(held.subject["unit"].pk)

    def outdated(self) -> Iterator[Item]:
        """A factor belongs to one curve, so it follows that curve's correction."""
        for held in self.held() if self.context.touched else ():
            if (
                held.row.origin
                and held.row.curve.unit_id in self.context.touched
                and held.row.curve != self._curve(held)
            ):
                yield held

    def _curve(self, item: Item) -> Curve | None:
        return curve_in_force(day=item.names["valid_from"], **item.subject)


class Starts(_OfACurve):
    form, main_column = STARTS, "fuel_quantity"

    def read(self, item: Item) -> dict[str, Any]:
        [line] = item.lines
        technology, kind = Technology(item.subject["unit"].technology), line["kind"]
        if kind not in manoeuvres_of(technology):
            message = Message("For this technology it is one of: {kinds}.", kinds=list(manoeuvres_of(technology)))
            raise line.error("kind", message)
        needed = {
            "auxiliary_mwh": pays_auxiliaries(kind, technology),
            "net_generation_mwh": earns_credit(kind, technology),
            "minutes": kind is Manoeuvre.BANKING,
        }
        if lacking := next((key for key, is_needed in needed.items() if is_needed and line[key] is None), ""):
            label = self.form.layout.column(lacking).label
            raise line.error(lacking, Message("Its cost depends on “{column}”. Write 0 if it is.", column=label))
        measure = FuelUnit(item.subject["fuel"].measure)
        try:
            quantity = convert_quantity(line["fuel_quantity"], line["fuel_unit"] or measure, measure)
        except MixedDimensionsError as error:
            raise line.error("fuel_unit", error.message) from None
        return line.given(*_CONSUMED, "reference") | {"fuel_quantity": quantity, "fuel_unit": measure}

    def held(self) -> Iterator[Item]:
        for row in ImportedStartStop.objects.select_related(*_RELATED[:3], "origin"):
            yield from self._held(
                row, row.valid_from, _consumed(row, row.origin.reference), kind=Manoeuvre(row.kind), row=row
            )
        tested = StartStopFigure.objects.filter(curve__revocation=None)
        for figure in tested.select_related(*(f"curve__{name}" for name in _RELATED)):
            curve, kind = figure.curve, Manoeuvre(figure.kind)
            values = _consumed(figure, curve.approval)
            yield from self._held(curve, curve.valid_from, values, kind=kind, row=figure, decided_in=case_of(curve))

    def review(self, item: Item, held: Item | None) -> None:
        capacity = _capacity(item)
        band = plausibility.start_fuel(item.names["kind"].label, item.values["fuel_unit"], capacity)
        self.ask(item, "fuel_quantity", band.query("", "", item.values["fuel_quantity"]))
        bands = plausibility.start_energy(Technology(item.subject["unit"].technology), capacity)
        for key, band in zip(("auxiliary_mwh", "net_generation_mwh"), bands, strict=True):
            self.ask(item, key, band.named(self.form.layout.column(key).label).query("", "", item.values.get(key)))

    def write(self, item: Item, origin: Origin) -> None:
        consumed = {key: item.values.get(key) or 0 for key in _CONSUMED}
        names = {key: item.names[key] for key in ("kind", "valid_from")}
        ImportedStartStop.objects.create(
            origin=origin, fuel_unit=item.values["fuel_unit"], **consumed, **names, **item.subject
        )


def _consumed(row: StartStop, reference: str) -> dict[str, Any]:
    return {key: getattr(row, key) for key in _CONSUMED} | {
        "fuel_unit": FuelUnit(row.fuel_unit),
        "reference": reference,
    }
