"""The load points that a curve must include (MCV.2.4 and MCV.2.5)."""

from collections import Counter
from collections.abc import Iterable, Sequence
from decimal import Decimal

from efficiency.rules.curves import LoadPoint
from efficiency.rules.wording import shown
from figures.editions import Edition
from figures.editions.rulebook import Provision
from figures.findings import Finding, Severity
from figures.messages import LabelledEnum, Message
from figures.technology import Technology


class Load(LabelledEnum):
    """From the lowest to the highest."""

    ZERO = "zero", Message("Zero load")
    MINIMUM = "minimum", Message("Minimum load")
    INTERMEDIATE = "intermediate", Message("Intermediate load")
    BASE = "base", Message("Base load")
    MAXIMUM = "maximum", Message("Maximum load")
    EMERGENCY = "emergency", Message("Emergency maximum")


OVERLOAD = Decimal("1.25")
"""A load above this multiple of the registered capacity is probably in the wrong unit."""


def required_loads(technology: Technology, edition: Edition) -> tuple[Load, ...]:
    loaded = tuple(map(Load, _loaded(technology, edition).value))
    return (Load.ZERO, *loaded) if edition.rules.requires_zero_load else loaded


def loads_article(technology: Technology, edition: Edition) -> str:
    return _loaded(technology, edition).article


def _loaded(technology: Technology, edition: Edition) -> Provision[tuple[str, ...]]:
    return edition.rules.steam_loads if technology is Technology.STEAM else edition.rules.other_loads


def check_required_loads(loads: Iterable[Load], technology: Technology, edition: Edition) -> list[Finding]:
    required, present = Counter(required_loads(technology, edition)), Counter(loads)
    return [
        Finding(
            "load_point_missing",
            Severity.ERROR,
            loads_article(technology, edition),
            Message(
                "Load points are missing. {load}: {needed} required, {given} given.",
                load=load,
                needed=required[load],
                given=present[load],
            ),
            subject=load.value,
        )
        for load in required - present
    ]


def check_load_levels(
    points: Sequence[tuple[Load, LoadPoint]], capacity_mw: Decimal, technology: Technology, edition: Edition
) -> list[Finding]:
    """Check that each point is what it is called: an intermediate load lies above the minimum, and so on."""
    article = loads_article(technology, edition)
    findings = []
    for index, (load, point) in enumerate(points):
        if clash := _out_of_order(load, point, points):
            message = Message(
                "{load} ({mw} MW) is not above {other} ({other_mw} MW).",
                load=load,
                mw=shown(point.mw),
                other=clash[0],
                other_mw=shown(clash[1].mw),
            )
            findings.append(Finding("loads_out_of_order", Severity.ERROR, article, message, point.cell))
        if load is Load.INTERMEDIATE and any(kind is load and each.mw == point.mw for kind, each in points[:index]):
            message = Message("Two intermediate points are at the same load, {mw} MW.", mw=shown(point.mw))
            findings.append(Finding("load_repeated", Severity.ERROR, article, message, point.cell))
        if load is Load.ZERO and point.mw:
            message = Message("The zero-load point is at {mw} MW.", mw=shown(point.mw))
            findings.append(Finding("zero_load_not_zero", Severity.ERROR, article, message, point.cell))
        if point.mw > capacity_mw * OVERLOAD:
            message = Message(
                "{mw} MW is far above the registered capacity of {capacity} MW: check the units.",
                mw=shown(point.mw),
                capacity=shown(capacity_mw),
            )
            findings.append(Finding("above_capacity", Severity.WARNING, article, message, point.cell))
    return findings


def _out_of_order(
    load: Load, point: LoadPoint, points: Sequence[tuple[Load, LoadPoint]]
) -> tuple[Load, LoadPoint] | None:
    for other_load, other in points:
        if other_load not in _BELOW[load]:
            continue
        # A unit with no overload reaches its emergency maximum at base load.
        may_equal = other_load in (Load.BASE, Load.MAXIMUM)
        if point.mw < other.mw or (point.mw == other.mw and not may_equal):
            return other_load, other
    return None


_BELOW: dict[Load, set[Load]] = {
    Load.ZERO: set(),
    Load.MINIMUM: {Load.ZERO},
    Load.INTERMEDIATE: {Load.MINIMUM},
    Load.BASE: {Load.MINIMUM},
    Load.MAXIMUM: {Load.MINIMUM, Load.INTERMEDIATE, Load.BASE},
    Load.EMERGENCY: {Load.MINIMUM, Load.INTERMEDIATE, Load.BASE, Load.MAXIMUM},
}
