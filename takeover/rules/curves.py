"""An accepted curve from its points, its coefficients or both."""

from collections.abc import Sequence
from decimal import Decimal
from typing import Any

from efficiency.rules.curves import LoadPoint, Polynomial
from efficiency.rules.loads import Load
from figures.technology import Technology


def standard_error(polynomial: Polynomial, points: Sequence[LoadPoint]) -> Decimal:
    freedom = len(points) - polynomial.degree - 1
    squares = sum(((polynomial.heat_input(point.mw) - point.heat_input) ** 2 for point in points), Decimal(0))
    return (squares / freedom).sqrt() if freedom > 0 else Decimal(0)


def named_points(points: Sequence[LoadPoint], technology: Technology) -> list[dict[str, Any]]:
    """Give points, which are in order of load, as a `Curve` stores them. Their order alone names their loads."""
    loaded = [point.mw for point in points if point.mw]
    highest = Load.MAXIMUM if technology is Technology.STEAM else Load.BASE
    names = {loaded[0]: Load.MINIMUM, loaded[-1]: highest, Decimal(0): Load.ZERO}
    return [{"load": names.get(it.mw, Load.INTERMEDIATE), "mw": it.mw, "heat_input": it.heat_input} for it in points]
