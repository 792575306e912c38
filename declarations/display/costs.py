"""A week's costs as a chart, a table, a workbook, a CSV file and a PDF."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import TYPE_CHECKING, Any

from declarations.models import Publication
from declarations.rules.costs_in_force import CostBasis, LineCosts
from declarations.selectors.dispatch import costs_of, findings_of
from efficiency.rules.manoeuvres import Manoeuvre
from figures.messages import Message
from figures.numbers import round_half_up
from figures.technology import Technology
from figures.trace import Figure
from portal.charts import COLOURS, Chart, draw_chart
from portal.display import moment
from registry.models import Organisation
from sheets import Sheet, write_csv, write_xlsx

if TYPE_CHECKING:
    from matplotlib.axes import Axes

BASIS_TONES = {
    CostBasis.DECLARED: "good",
    CostBasis.AGREED: "info",
    CostBasis.FALLBACK: "warn",
    CostBasis.PROVISIONAL: "warn",
    CostBasis.INHERITED: "info",
    CostBasis.APPROVED: "good",
    CostBasis.UNAPPROVED: "bad",
    CostBasis.MISSING: "bad",
}
_TOTAL_COST = Message("Total variable cost (B/./MWh)")
_NARROWEST_NAMED_SHARE = 0.012


def merit_rows(costs: Sequence[LineCosts]) -> list[dict[str, Any]]:
    return [
        {
            "costs": line,
            "tone": BASIS_TONES[line.basis],
            "points": line.points or [None],
            "manoeuvres": [
                {
                    "kind": kind,
                    "cost": cost,
                    "basis": line.manoeuvre_bases[kind],
                    "tone": BASIS_TONES[line.manoeuvre_bases[kind]],
                }
                for kind, cost in line.manoeuvres.items()
            ],
        }
        for line in costs
    ]


def merit_order_chart(costs: Sequence[LineCosts]) -> Chart | None:
    """Each unit once: in its largest configuration, on its cheapest fuel."""
    priced = [
        (line, float(point.mw), float(point.total_cost.value))
        for line in costs
        if (point := line.full_load) and point.total_cost.value is not None
    ]
    largest = {bar[0].line.unit_key: bar for bar in sorted(priced, key=lambda bar: (bar[1], -bar[2]))}
    bars = sorted(largest.values(), key=lambda bar: bar[2])
    if not bars:
        return None
    colours, total = dict(zip(Technology, COLOURS, strict=False)), sum(mw for _, mw, _ in bars)

    def draw(axes: "Axes") -> None:
        left, seen = 0.0, set()
        for line, mw, cost in bars:
            label = None if line.technology in seen else str(line.technology.label)
            axes.bar(left, cost, mw, align="edge", color=colours[line.technology], edgecolor="white", label=label)
            if mw / total >= _NARROWEST_NAMED_SHARE:
                name = f" {line.line.plant} {line.line.unit}"[:28]
                axes.text(left + mw / 2, cost, name, rotation=90, ha="center", va="bottom", fontsize=7)
            left += mw
            seen.add(line.technology)
        axes.margins(x=0.005, y=0.55)

    return draw_chart(Message("Merit order at full load"), Message("Cumulative MW"), _TOTAL_COST, draw, (9.5, 3.6))


def costs_file(publication: Publication, costs: Sequence[LineCosts], extension: str) -> tuple[str, bytes]:
    """Its name and content. A CSV file is the workbook's first sheet."""
    titles = [
        Message("Costs for the week of {week}", week=publication.dispatch_week.week),
        Message(
            "Publication {number}, {at}", number=publication.version.number, at=moment(publication.version.submitted_at)
        ),
    ]
    points = _points_sheet(costs, titles)
    content = write_csv(points) if extension == "csv" else write_xlsx([points, *_source_sheets(costs)])
    return file_name(publication, extension), content


def file_name(publication: Publication, extension: str) -> str:
    return f"costos-{publication.dispatch_week.week}-v{publication.version.number}.{extension}"


def print_context(publication: Publication, reader: Organisation) -> dict[str, Any]:
    costs = costs_of(publication, reader)
    return {
        "sender": publication.dispatch_week.case.organisation,
        "publication": publication,
        "reader": reader,
        "rows": merit_rows(costs),
        "chart": merit_order_chart(costs),
        "findings": findings_of(costs),
    }


def _points_sheet(costs: Sequence[LineCosts], titles: Sequence[Message]) -> Sheet:
    names = (Message("Agent"), Message("Plant"), Message("Unit"), Message("Configuration"), Message("Fuel"))
    headers = [*names, Message("Technology"), Message("Basis"), Message("Carried forward from"), Message.verbatim("MW")]
    headers += [_TOTAL_COST, Message("Incremental cost (B/./MWh)"), Message("Hourly cost (B/./h)")]
    headers.append(Message("{label} (B/./h)", label=Message("Hourly cost at zero load")))
    for kind in Manoeuvre:
        headers += [Message("{label} (B/.)", label=kind), Message("{label}: basis", label=kind)]
    places = dict.fromkeys(range(headers.index(_TOTAL_COST), len(headers)), 2)
    headers += [Message("Only from"), Message("Only until")]
    return Sheet(
        Message("Costs in force"), headers, [row for line in costs for row in _point_rows(line)], titles, places=places
    )


def _point_rows(costs: LineCosts) -> Iterator[list[object]]:
    line = costs.line
    head = [line.agent, line.plant, line.unit, line.configuration, line.fuel, costs.technology, costs.basis]
    tail: list[object] = [_value(costs.no_load)]
    for kind in Manoeuvre:
        tail += [_value(costs.manoeuvres.get(kind)), costs.manoeuvre_bases.get(kind)]
    points = [
        [it.mw, _value(it.total_cost), _value(it.incremental_cost), _rounded(it.hourly_cost)] for it in costs.points
    ]
    for point in points or [[None] * 4]:
        yield [*head, costs.carried_from, *point, *tail, *(costs.days or (None, None))]


def _source_sheets(costs: Sequence[LineCosts]) -> list[Sheet]:
    unit = Message("Unit")
    items = [[line.line.name, it.label, _value(it), it.unit, it.source] for line in costs for it in line.items]
    findings = [[it.subject, it.severity, it.message, it.article] for it in findings_of(costs)]
    return [
        Sheet(
            Message("Values used"),
            [unit, Message("Item of the form"), Message("Value"), Message("Unit of measure"), Message("Source")],
            items,
        ),
        Sheet(Message("Findings"), [unit, Message("Severity"), Message("Finding"), Message("Article")], findings),
    ]


def _value(figure: Figure | None) -> Decimal | None:
    return _rounded(figure.value) if figure else None


def _rounded(value: Decimal | None) -> Decimal | None:
    """A quotient has 28 digits, and a spreadsheet keeps 15."""
    return None if value is None else round_half_up(value, 6)
