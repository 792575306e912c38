"""The performance factor of the 2012 edition: actual fuel over theoretical fuel (MCV.3)."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

from efficiency.rules.curve_checks import check_points
from efficiency.rules.curves import LoadPoint, Polynomial
from efficiency.rules.heat_rates import heat_of
from efficiency.rules.wording import percent, shown
from figures.editions import DEFAULT_EDITION, Edition
from figures.findings import Finding, Severity
from figures.messages import LabelledEnum, Message
from figures.trace import Figure
from figures.units import BTU_PER_MMBTU

# Neither is in the regulation.
UNUSUAL_DEPARTURE = Decimal("0.10")
SUPPORTED_WITHIN = Decimal("0.005")

_WITH_FACTOR = DEFAULT_EDITION.providing(lambda rules: rules.has_performance_factor)


class Method(LabelledEnum):
    TOTAL_FUEL = "total_fuel", Message("Total fuel consumption")
    LOAD_TESTS = "load_tests", Message("Tests at specific load points")


@dataclass(frozen=True)
class OperatingPeriod:
    """Hours on line, with the net energy made and the fuel burnt in them."""

    hours: Decimal
    mwh: Decimal
    fuel: Decimal
    heat_value: Decimal
    cell: str | None = None

    @property
    def point(self) -> LoadPoint:
        return LoadPoint(self.mwh / self.hours, heat_of(self.fuel, self.heat_value) / self.hours, self.cell)


def performance_factor(
    runs: Sequence[OperatingPeriod], curve: Polynomial, fuel_unit: str, edition: Edition = _WITH_FACTOR
) -> Figure:
    """Divide the fuel burnt by what the curve burns in the same hours at each period's mean load."""
    burnt = tuple(
        Figure(Message("Period {number}", number=number), run.fuel, fuel_unit, source=run.cell or "")
        for number, run in enumerate(runs, 1)
    )
    expected = tuple(_theoretical(number, run, curve, fuel_unit) for number, run in enumerate(runs, 1))
    actual, theoretical = _total(Message("Actual fuel"), burnt), _total(Message("Theoretical fuel"), expected)
    value = actual.value / theoretical.value if actual.value and theoretical.value and theoretical.value > 0 else None
    formula, article = Message("Actual fuel ÷ theoretical fuel"), edition.rules.has_performance_factor.article
    return Figure(Message("Performance factor"), value, "", 4, formula, article, (actual, theoretical))


def check_factor(
    factor: Decimal | None,
    runs: Sequence[OperatingPeriod],
    curve_points: Sequence[LoadPoint],
    edition: Edition = _WITH_FACTOR,
) -> list[Finding]:
    article = edition.rules.has_performance_factor.article
    findings = [finding for run in runs for finding in check_points([run.point], edition)]
    lowest, highest = min(point.mw for point in curve_points), max(point.mw for point in curve_points)
    for run in runs:
        if not lowest <= run.point.mw <= highest:
            message = Message(
                "A mean load of {mw} MW lies outside the curve, which runs from {lowest} to {highest} MW.",
                mw=shown(run.point.mw),
                lowest=shown(lowest),
                highest=shown(highest),
            )
            findings.append(Finding("outside_curve", Severity.WARNING, article, message, run.cell))
    if factor is None:
        message = Message("These periods give no factor: both the actual and the theoretical fuel must be positive.")
        findings.append(Finding("no_factor", Severity.ERROR, article, message))
    elif abs(factor - 1) > UNUSUAL_DEPARTURE:
        message = Message("Actual fuel differs from the curve's by {change}.", change=percent(factor - 1))
        findings.append(Finding("unusual_factor", Severity.WARNING, article, message))
    return findings


def check_declared_change(
    change: Decimal, factor: Decimal, factor_in_force: Decimal, edition: Edition = _WITH_FACTOR
) -> list[Finding]:
    """Check a declared rise in specific consumption, given as a share of the one in force, against the factor."""
    computed = factor / factor_in_force - 1
    if abs(change - computed) <= SUPPORTED_WITHIN:
        return []
    message = Message(
        "The declared change in consumption is {declared}, but the performance factor supports {computed}.",
        declared=percent(change, 2),
        computed=percent(computed, 2),
    )
    return [Finding("change_not_supported", Severity.ERROR, edition.rules.declared_change_article, message)]


def _theoretical(number: int, run: OperatingPeriod, curve: Polynomial, fuel_unit: str) -> Figure:
    heat_input = curve.heat_input(run.point.mw)
    return Figure(
        Message("Period {number}", number=number),
        heat_input * run.hours * BTU_PER_MMBTU / run.heat_value,
        fuel_unit,
        formula=Message("The curve's heat input × hours × 1,000,000 ÷ heat value"),
        inputs=(
            Figure(Message("The curve's heat input at {mw} MW", mw=shown(run.point.mw)), heat_input, "MMBtu/h", 3),
            Figure(Message("Operating hours"), run.hours, "h"),
            Figure(Message("Heat value"), run.heat_value, f"BTU/{fuel_unit}", 0),
        ),
        source=run.cell or "",
    )


def _total(label: Message, parts: tuple[Figure, ...]) -> Figure:
    value = sum((part.value or Decimal(0) for part in parts), Decimal(0))
    return Figure(label, value, parts[0].unit if parts else "", formula=Message("Sum of the periods"), inputs=parts)
