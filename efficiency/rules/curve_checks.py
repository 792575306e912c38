"""What there is to say about load points and the curve fitted to them."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import pairwise

from efficiency.rules.curves import LoadPoint, Polynomial
from efficiency.rules.fitting import Candidate, Fit, deviation
from efficiency.rules.heat_rates import HEAT_RATE_FLOOR, is_impossible
from efficiency.rules.wording import percent, shown
from figures.editions import Edition
from figures.findings import Finding, Severity
from figures.messages import Message
from figures.plausibility import MOST_HEAT_RATE

# These only prompt a second look; the regulation sets none of them.
POOR_FIT = Decimal("0.03")
NOTABLE_CHANGE = Decimal("0.05")
IMPLAUSIBLE_HEAT_RATE = MOST_HEAT_RATE


def check_points(points: Sequence[LoadPoint], edition: Edition) -> list[Finding]:
    ordered = sorted(points, key=lambda point: point.mw)
    return [*_heat_rates(ordered, edition), *_falling_heat_input(ordered, edition)]


def check_candidate(fit: Fit, candidate: Candidate | None, edition: Edition) -> list[Finding]:
    article = edition.rules.fit_article
    if candidate is None:
        message = Message(
            "No curve is admissible. One needs at least three points, at two loads or more, and a heat input that "
            "rises with load."
        )
        return [Finding("no_admissible_curve", Severity.ERROR, article, message)]
    findings = [
        Finding(
            flaw.value,
            Severity.ERROR,
            article,
            Message("The curve of degree {degree} is not admissible. {reason}", degree=candidate.degree, reason=flaw),
        )
        for flaw in candidate.flaws
    ]
    if candidate.polynomial:
        findings += _poor_fit(candidate.polynomial, fit.points, article)
    return findings


def compare_with_previous(
    points: Sequence[LoadPoint], previous: Polynomial, previous_points: Sequence[LoadPoint], edition: Edition
) -> list[Finding]:
    """Find the largest change at a load that the previous curve covers, if it is notable."""
    highest = max(point.mw for point in previous_points)
    lowest = min(point.mw for point in previous_points)
    changes = [
        (point.heat_input / before - 1, point)
        for point in points
        if point.mw > 0 and lowest <= point.mw <= highest and (before := previous.heat_input(point.mw)) > 0
    ]
    change, point = max(changes, key=lambda pair: abs(pair[0]), default=(Decimal(0), None))
    if point is None or abs(change) <= NOTABLE_CHANGE:
        return []
    message = Message(
        "At {mw} MW the heat rate differs from the previous curve's by {change}.",
        mw=shown(point.mw),
        change=percent(change),
    )
    return [Finding("differs_from_previous", Severity.WARNING, edition.rules.fit_article, message, point.cell)]


def _heat_rates(points: Sequence[LoadPoint], edition: Edition) -> Iterator[Finding]:
    article = edition.rules.specific_consumption_article
    for point in points:
        if (heat_rate := point.heat_rate) is None:
            continue
        if is_impossible(heat_rate):
            message = Message(
                "At {mw} MW the heat rate is {heat_rate} BTU/kWh. Anything under {floor} is impossible: check the "
                "units.",
                mw=shown(point.mw),
                heat_rate=shown(heat_rate, 1),
                floor=shown(HEAT_RATE_FLOOR, 0),
            )
            yield Finding("impossible_heat_rate", Severity.ERROR, article, message, point.cell)
        elif heat_rate > IMPLAUSIBLE_HEAT_RATE:
            message = Message(
                "At {mw} MW the heat rate is {heat_rate} BTU/kWh, far above a thermal unit's: check the units.",
                mw=shown(point.mw),
                heat_rate=shown(heat_rate, 0),
            )
            yield Finding("implausible_heat_rate", Severity.WARNING, article, message, point.cell)


def _falling_heat_input(points: Sequence[LoadPoint], edition: Edition) -> Iterator[Finding]:
    for lower, higher in pairwise(points):
        if higher.mw > lower.mw and higher.heat_input < lower.heat_input:
            message = Message(
                "The unit burns less at {higher} MW than at {lower} MW.", higher=shown(higher.mw), lower=shown(lower.mw)
            )
            yield Finding("heat_input_falls", Severity.WARNING, edition.rules.curves_article, message, higher.cell)


def _poor_fit(polynomial: Polynomial, points: Sequence[LoadPoint], article: str) -> Iterator[Finding]:
    for point in points:
        miss = abs(deviation(polynomial, point) or Decimal(0))
        if miss > POOR_FIT:
            message = Message(
                "The curve misses the point at {mw} MW by {miss}.", mw=shown(point.mw), miss=percent(miss)
            )
            yield Finding("poor_fit", Severity.WARNING, article, message, point.cell)
