"""Declared generation and fuel against the CND's meters, the accepted curves and the inventory."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from audits.rules.checks.subject import Clue, NotChecked, Outcome, Subject
from declarations.rules.weekly import STYLE
from figures.editions import Edition
from figures.findings import Finding, Severity
from figures.messages import MONTHS, Message
from figures.numbers import round_half_up

DIFFERS_FROM_METER = "differs_from_meter"
FUEL_OFF_CURVE = "fuel_off_curve"
PRICE_OFF_INVENTORY = "price_off_inventory"

_METER_TOLERANCE = Decimal("0.01")
_CURVE_MARGIN = Decimal("0.05")
_PRICE_TOLERANCE = Decimal("0.005")


class PlantMonth(NamedTuple):
    """In MMBtu. The curves give `least` at their best tested load, and `most` at their worst."""

    month: int
    least: Decimal
    most: Decimal
    burnt: Decimal
    cost: Decimal


class WeekPrice(NamedTuple):
    week: date
    declared: Decimal
    by_inventory: Decimal
    quantity: Decimal
    """Issued for generation in that dispatch week."""


def differs_from_meter(unit: Subject, metered: Mapping[int, Decimal]) -> Iterator[Outcome]:
    declared, mwh = unit.calculation.monthly_mwh, unit.calculation.mwh
    if not metered:
        yield NotChecked(unit.name, Message("No meter data have been uploaded."))
        return
    if lacking := [MONTHS[month - 1] for month in sorted(declared) if month not in metered]:
        yield NotChecked(unit.name, Message("There are no meter data for {months}.", months=lacking))
    gaps = {month: value - declared.get(month, 0) for month, value in sorted(metered.items())}
    # A month of next to nothing may differ by a large share and matter not at all.
    usual_month = sum(metered.values(), Decimal(0)) / len(metered)
    if off := [month for month, gap in gaps.items() if abs(gap) > _METER_TOLERANCE * max(metered[month], usual_month)]:
        gap = sum(gaps.values())
        message = Message(
            "Generation differs from the meters in {months}: {declared} MWh declared, {metered} MWh metered.",
            months=[MONTHS[month - 1] for month in off],
            declared=STYLE.number(sum(declared.get(month, Decimal(0)) for month in off)),
            metered=STYLE.number(sum(metered[month] for month in off)),
        )
        # The filed factor less the factor on the metered energy, over the year's declared energy.
        yield unit.clue(
            DIFFERS_FROM_METER, message, unit.calculation.eligible * gap / (mwh + gap) if mwh + gap else None
        )


def fuel_off_curve(plant: str, months: Sequence[PlantMonth], edition: Edition) -> Iterator[Outcome]:
    """Compare a whole plant's fuel with its curves, in the `months` that have both: its units share the tanks."""
    if not months:
        yield NotChecked(plant, Message("No whole month has both a fuel inventory and accepted curves."))
        return
    if len(months) < 12:
        covered = [MONTHS[one.month - 1] for one in months]
        yield NotChecked(plant, Message("Fuel was compared with the curves only for {months}.", months=covered))
    least, most, burnt, cost = (sum(values, Decimal(0)) for values in list(zip(*months, strict=True))[1:])
    if not least * (1 - _CURVE_MARGIN) <= burnt <= most * (1 + _CURVE_MARGIN):
        message = Message(
            "The inventory issued {burnt} MMBtu for generation in {count} months. The declared generation takes "
            "between {least} and {most} by the accepted curves.",
            burnt=STYLE.number(burnt, 0),
            count=len(months),
            least=STYLE.number(least, 0),
            most=STYLE.number(most, 0),
        )
        # Dispatch pays for the fuel that the curve gives, so the agent gains by burning less.
        amount = round_half_up((min(max(burnt, least), most) - burnt) * cost / burnt) if burnt else None
        yield Clue(
            Finding(FUEL_OFF_CURVE, Severity.WARNING, edition.rules.curves_article, message, None, plant, amount)
        )


def price_off_inventory(stock: str, weeks: Sequence[WeekPrice], edition: Edition) -> Iterator[Outcome]:
    if not weeks:
        yield NotChecked(stock, Message("No week of the year has both a declared price and one from the inventory."))
    elif off := [one for one in weeks if abs(one.declared - one.by_inventory) > _PRICE_TOLERANCE * one.by_inventory]:
        widest = max(off, key=lambda one: abs(one.declared - one.by_inventory))
        message = Message(
            "The declared fuel price differs from the inventory's in {count} of {weeks} weeks, most in that of {week}: "
            "{declared} against {expected}.",
            count=len(off),
            weeks=len(weeks),
            week=widest.week,
            declared=STYLE.money(widest.declared, 4),
            expected=STYLE.money(widest.by_inventory, 4),
        )
        amount = round_half_up(sum(((one.declared - one.by_inventory) * one.quantity for one in off), Decimal(0)))
        article = edition.rules.valuation_article
        yield Clue(Finding(PRICE_OFF_INVENTORY, Severity.WARNING, article, message, None, stock, amount))
