"""A dossier's figures, computed again from its original files."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from decimal import Decimal

from casework.evidence.recomputation import Comparison, Filing, recomputes
from declarations.formats.costs import read_tariffs
from declarations.formats.declaration import read_declaration
from declarations.formats.filing import results_of
from declarations.formats.ledger import LEDGER, read_lines
from declarations.formats.post_dispatch import POST_DISPATCH, stored_event, stored_marginal_costs
from declarations.formats.quarterly import edition_of
from declarations.rules.ledger import Line, Scope, totals_of
from declarations.rules.lines import LineName
from declarations.rules.om_factor import Calculation
from declarations.rules.post_dispatch import value_events
from figures.editions import Edition
from figures.technology import Technology
from sheets import JsonValue, Options, read_table


@recomputes("annual_report")
def annual_report(filing: Filing) -> Iterator[Comparison]:
    """Compute each unit's factor from the ledgers as uploaded, and the monthly generation as certified."""
    lines: dict[tuple[int, str], list[Line]] = defaultdict(list)
    for ledger in filing.content["ledgers"]:
        table = read_table(filing.source(ledger["document"]), LEDGER, Options.from_json(ledger["options"]))
        for line in read_lines(table):
            lines[ledger["id"], ledger["units"].get(line.unit, line.unit)].append(line)
    for unit in filing.content["units"]:
        scope = Scope(unit["year"], Technology(unit["technology"]), Edition(unit["edition"]))
        mwh = sum(map(Decimal, unit["generation"].values()), Decimal(0))
        calculation = Calculation(scope, totals_of(lines[unit["ledger_id"], unit["name"]]), mwh)
        for name in ("eligible", "excluded", "by_account", "mwh", "factor"):
            yield Comparison(f"{unit['name']} {name}", unit[name], getattr(calculation, name))


@recomputes("quarterly")
def quarterly_report(filing: Filing) -> Iterator[Comparison]:
    """Sum each unit's accounts from its ledger as it was uploaded."""
    last_day = date.fromisoformat(filing.content["last_day"])
    for unit in filing.content["units"]:
        lines = []
        if source := filing.content["given"]["files"].get(f"totals-{unit['unit']}"):
            table = read_table(filing.source(source["document"]), LEDGER, Options.from_json(source["options"]))
            lines = [it for it in read_lines(table) if source["units"][it.unit] == unit["unit"] and it.day <= last_day]
        scope = Scope(last_day.year, Technology(unit["technology"]), edition_of(unit))
        by_account = Calculation(scope, totals_of(lines), Decimal(0)).by_account
        yield Comparison(f"{unit['name']} by_account", unit["by_account"], by_account)


@recomputes("weekly")
@recomputes("dispatch_week")
def line_costs(filing: Filing) -> Iterator[Comparison]:
    """Compute each line's costs from the values declared, or from those in force."""
    for stored in filing.content["lines"]:
        for name, cost in results_of(read_declaration(JsonValue("", stored["values"]))).items():
            yield Comparison(f"{LineName(**stored['line']).name} {name}", stored["costs"].get(name), cost)


@recomputes("dispatch_week", POST_DISPATCH)
def post_dispatch(filing: Filing) -> Iterator[Comparison]:
    """Value the events from the hourly marginal costs and the publication that then stood."""
    events, earlier = ([stored_event(it) for it in filing.content[key]] for key in ("events", "earlier"))
    marginal_costs = stored_marginal_costs(filing.content["marginal_costs"])
    valued = value_events(events, read_tariffs(filing.latest("").content), marginal_costs, earlier)
    for it, recorded in zip(valued, filing.content["costs"], strict=False):
        yield Comparison(f"{it.event.line} {it.event.kind} {it.event.begins}", recorded, it.cost.value)
