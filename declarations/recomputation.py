"""A dossier's figures, computed again from its original files."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace
from datetime import date
from decimal import Decimal
from itertools import chain
from typing import Any

from casework.evidence.recomputation import Comparison, Filing, recomputes
from declarations.formats.balances import mapped_as, read_balances
from declarations.formats.costs import read_tariffs
from declarations.formats.declaration import read_declaration
from declarations.formats.filing import results_of
from declarations.formats.ledger import LEDGER, ledger_layout, read_lines
from declarations.formats.post_dispatch import POST_DISPATCH, stored_event, stored_marginal_costs
from declarations.formats.quarterly import edition_of
from declarations.formats.totals import owner_key, pool_from_json, units_in
from declarations.formats.trial_balance import TRIAL_BALANCE
from declarations.rules.ledger import Line, Scope, Total, amount_of, totals_of
from declarations.rules.lines import LineName
from declarations.rules.om_factor import Calculation
from declarations.rules.post_dispatch import value_events
from declarations.rules.quarterly import UnitCosts
from declarations.rules.sharing import Key, Member, Pool, SharedScope
from declarations.rules.trial_balance import ties_of
from figures.editions import Edition
from figures.technology import Technology
from sheets import JsonValue, Options


@recomputes("annual_report")
def annual_report(filing: Filing) -> Iterator[Comparison]:
    """Compute each unit's factor from the ledgers as uploaded, and the generation and the key as certified."""
    units = {unit["unit_id"]: unit for unit in filing.content["units"]}
    scopes = {pk: Scope(it["year"], Technology(it["technology"]), Edition(it["edition"])) for pk, it in units.items()}
    totals = {owner: totals_of(lines) for owner, lines in _lines_by_owner(filing).items()}
    key = Key(filing.content.get("sharing_key", Key.MWH))
    pools = {
        owner: Pool(key, tuple(_member(units[pk], key) for pk in members), tuple(found), scopes[members[0]])
        for owner, found in totals.items()
        if len(members := units_in(owner)) > 1
    }
    for pk, unit in units.items():
        parts = {owner: pool.parts[unit["name"]] for owner, pool in pools.items() if pk in units_in(owner)}
        own, mwh = totals.get(owner_key([pk]), []), sum(map(Decimal, unit["generation"].values()), Decimal(0))
        calculation = Calculation(scopes[pk], [*own, *chain.from_iterable(parts.values())], mwh)
        for name in ("eligible", "excluded", "by_account", "mwh", "factor"):
            yield Comparison(f"{unit['name']} {name}", unit[name], getattr(calculation, name))
        if parts or unit.get("shared"):
            shared = {owner: amount_of(found) for owner, found in parts.items()}
            yield Comparison(f"{unit['name']} shared", unit["shared"], shared)
    if (books := filing.content.get("trial_balance")) and totals:
        balances = read_balances(filing.table(books, TRIAL_BALANCE))
        balances = mapped_as(balances, (Options.from_json(one["options"]) for one in filing.content["ledgers"]))
        ties = ties_of([*chain.from_iterable(totals.values())], balances, SharedScope.of([*scopes.values()]))
        yield Comparison("trial_balance", books["accounts"], {it.account: [it.in_ledger, it.in_books] for it in ties})


def _lines_by_owner(filing: Filing) -> dict[str, list[Line]]:
    lines, units = defaultdict(list), filing.content["units"]
    for ledger in filing.content["ledgers"]:
        by_name = {unit["name"]: owner_key([unit["unit_id"]]) for unit in units}
        owners = ledger.get("owners") or {text: by_name.get(name) for text, name in ledger["units"].items()}
        for line in _lines(filing, ledger, units[0]["year"]):
            if owner := owners.get(line.unit):
                lines[owner].append(line)
    return lines


def _lines(filing: Filing, file: Mapping[str, Any], year: int) -> list[Line]:
    return read_lines(filing.table(file, ledger_layout(year) if "reader" in file else LEDGER))


def _member(unit: Mapping[str, Any], key: Key) -> Member:
    typed = None if unit["sharing_weight"] is None else Decimal(unit["sharing_weight"])
    weight = key.weight_of([*map(Decimal, unit["generation"].values())], Decimal(unit["capacity_mw"]), typed)
    return Member(unit["name"], Technology(unit["technology"]), weight)


@recomputes("quarterly")
def quarterly_report(filing: Filing) -> Iterator[Comparison]:
    """Sum each unit's accounts from its ledger as it was uploaded, with its part of the shared lines."""
    last_day, files = date.fromisoformat(filing.content["last_day"]), filing.content["given"]["files"]

    def totals(unit_id: int, owner: int | str) -> list[Total]:
        source = files.get(f"totals-{unit_id}")
        read = _lines(filing, source, last_day.year) if source else []
        return totals_of(it for it in read if source["units"].get(it.unit) == owner and it.day <= last_day)

    pools = filing.content.get("pools", {})
    shared = {owner: tuple(totals(units_in(owner)[0], owner)) for owner in pools}
    for unit in filing.content["units"]:
        scope = Scope(last_day.year, Technology(unit["technology"]), edition_of(unit))
        split = (replace(pool_from_json(stored, scope), totals=shared[owner]) for owner, stored in pools.items())
        own = UnitCosts(unit["name"], Calculation(scope, totals(unit["unit"], unit["unit"]), Decimal(0)))
        yield Comparison(
            f"{unit['name']} by_account", unit["by_account"], own.with_parts_of(split).calculation.by_account
        )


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
