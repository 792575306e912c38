"""Where a weekly declaration departs from the inventory, the tests and the values in force."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from decimal import Decimal

from declarations.rules.start_stop import (
    article_of,
    earns_credit,
    pays_auxiliaries,
    untested_article,
)
from declarations.rules.weekly import STYLE, Consumption, Declaration, Item, Point
from efficiency.rules.curves import Polynomial
from efficiency.rules.manoeuvres import Manoeuvre, manoeuvres_of
from figures.findings import Finding, Severity
from figures.messages import Message
from figures.numbers import round_half_up
from figures.trace import Figure

HEAT_RATE_PLACES = 3
"""Of BTU/kWh, which makes a whole number of the BTU/MWh that the form asks for."""
CONSUMPTION_PLACES = 3

_ALWAYS_SUPPORTED = (Item.FUEL_PRICE, Item.HEAT_VALUE, Item.ASSOCIATED_COST, Item.OM_FACTOR)


@dataclass(frozen=True)
class Reference:
    """What the record says that a unit should declare. Whatever it lacks is absent."""

    items: Mapping[Item, Figure] = field(default_factory=dict)
    curve: Polynomial | None = None
    loads: tuple[Decimal, ...] = ()
    """The curve's tested loads above zero, in MW."""
    curve_source: str = ""
    tested: Mapping[Manoeuvre, Consumption] = field(default_factory=dict)
    test_source: str = ""
    notes: tuple[Finding, ...] = ()
    """What is amiss in the record itself."""

    def value(self, item: Item) -> Decimal | None:
        """Give an item's value as the form is prefilled with it."""
        figure = self.items.get(item)
        return None if figure is None or figure.value is None else round_half_up(figure.value, item.places)

    def point_at(self, mw: Decimal) -> Point | None:
        if self.curve is None or (heat_rate := self.curve.heat_rate(mw)) is None:
            return None
        incremental = round_half_up(self.curve.incremental(mw), HEAT_RATE_PLACES)
        return Point(mw, round_half_up(heat_rate, HEAT_RATE_PLACES), incremental if incremental > 0 else None)

    @property
    def points(self) -> tuple[Point, ...]:
        return tuple(point for point in map(self.point_at, self.loads) if point)


def on_curve(declaration: Declaration, reference: Reference) -> Declaration:
    """Put the points in order of load. They take the curve's derivative only if every one of them lies on it."""
    follows = not any(_off_curve(declaration, reference))
    points = (
        replace(point, incremental=found.incremental if follows and (found := reference.point_at(point.mw)) else None)
        for point in sorted(declaration.points, key=lambda point: point.mw)
    )
    return replace(declaration, points=tuple(points))


def departures(declaration: Declaration, reference: Reference) -> list[Finding]:
    return [
        *_items(declaration, reference),
        *_curve(declaration, reference),
        *_manoeuvres(declaration, reference),
        *reference.notes,
    ]


def _items(declaration: Declaration, reference: Reference) -> Iterator[Finding]:
    rules = declaration.edition.rules
    articles = {
        Item.FUEL_PRICE: rules.valuation_article,
        Item.HEAT_VALUE: rules.heat_value_article,
        Item.ASSOCIATED_COST: rules.associated_cost_article,
        Item.OM_FACTOR: rules.factor_in_force_article,
        Item.CIM: rules.cim_technologies.article,
        Item.PERFORMANCE_FACTOR: rules.declared_change_article,
        Item.NO_LOAD_HEAT_INPUT: rules.curves_article,
    }
    for item in Item:
        declared, expected = declaration.value(item), reference.value(item)
        article = articles.get(item) or rules.form_article
        if expected is None:
            claims_ageing = item is Item.PERFORMANCE_FACTOR and rules.has_performance_factor
            if item in _ALWAYS_SUPPORTED or (claims_ageing and declared not in (None, 1)):
                message = Message("{item}: nothing on record supports the declared value.", item=item)
                yield Finding(f"{item}_unsupported", Severity.WARNING, article, message)
        elif declared is None or round_half_up(declared, item.places) != expected:
            message = _differs(item.label, declared, expected, item.unit(declaration.fuel_symbol))
            severity = Severity.ERROR if item is Item.OM_FACTOR else Severity.WARNING
            yield Finding(f"{item}_differs", severity, article, message)


def _curve(declaration: Declaration, reference: Reference) -> Iterator[Finding]:
    article = declaration.edition.rules.declared_change_article or declaration.edition.rules.curves_article
    if reference.curve is None:
        message = Message("No accepted curve supports the declared heat rates.")
        yield Finding("heat_rate_unsupported", Severity.WARNING, article, message)
        return
    for point, expected in _off_curve(declaration, reference):
        label = Message("Heat rate at {mw} MW", mw=STYLE.number(point.mw))
        message = _differs(label, point.heat_rate, expected, "BTU/kWh")
        yield Finding("heat_rate_differs", Severity.WARNING, article, message)
    declared = {point.mw for point in declaration.points if point.mw}
    if declared != set(reference.loads):
        message = Message(
            "The declared loads are not the curve's tested ones: {loads} MW.",
            loads="; ".join(STYLE.number(mw) for mw in reference.loads),
        )
        yield Finding("loads_differ", Severity.WARNING, declaration.edition.rules.form_article, message)


def _off_curve(declaration: Declaration, reference: Reference) -> Iterator[tuple[Point, Decimal]]:
    for point in declaration.points:
        found = reference.point_at(point.mw)
        expected = found.heat_rate if found else None
        if expected and point.heat_rate and round_half_up(point.heat_rate, HEAT_RATE_PLACES) != expected:
            yield point, expected


def _manoeuvres(declaration: Declaration, reference: Reference) -> Iterator[Finding]:
    technology, edition = declaration.technology, declaration.edition
    for kind in manoeuvres_of(technology):
        declared, tested = declaration.manoeuvres.get(kind), reference.tested.get(kind)
        article = article_of(kind, technology, edition)
        if declared is None and (tested or kind is not Manoeuvre.BANKING):
            yield Finding("manoeuvre_missing", Severity.WARNING, article, Message("{kind}: not declared.", kind=kind))
        elif declared and tested:
            for label, field_name, unit in _consumption_terms(kind, declaration):
                given, expected = (
                    round_half_up(getattr(x, field_name), CONSUMPTION_PLACES) for x in (declared, tested)
                )
                if given != expected:
                    message = _differs(Message("{kind}, {term}", kind=kind, term=label), given, expected, unit)
                    yield Finding("manoeuvre_differs", Severity.WARNING, article, message)
        elif declared and untested_article(kind, edition):
            message = Message("{kind}: no test supports it, so the fallback applies.", kind=kind)
            yield Finding("manoeuvre_untested", Severity.WARNING, untested_article(kind, edition), message)


def _consumption_terms(kind: Manoeuvre, declaration: Declaration) -> Iterator[tuple[Message, str, str]]:
    yield Message("Fuel burnt"), "fuel", declaration.fuel_symbol
    if pays_auxiliaries(kind, declaration.technology):
        yield Message("Auxiliary energy"), "auxiliary_mwh", "MWh"
    if earns_credit(kind, declaration.technology):
        yield Message("Net generation"), "net_generation_mwh", "MWh"


def _differs(label: Message, declared: Decimal | None, expected: Decimal, unit: str) -> Message:
    def shown(value: Decimal | None) -> str:
        return "—" if value is None else f"{STYLE.number(value.normalize(), None)} {unit}".strip()

    return Message(
        "{item}: {declared} declared, but the record gives {expected}.",
        item=label,
        declared=shown(declared),
        expected=shown(expected),
    )
